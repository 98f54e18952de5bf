"""What an engineer does on the Site and load page. Each step opens the tab that it needs."""

from mgcore.project.survey import customer_kinds
from mgcore.ui.site.survey import ROW_PX

WEATHER, LOAD = "Site and weather", "Load"
HEADER_PX = 35


def _on(app, tab, source=None):
    if "/site_and_load" not in app.page.url:
        app.go("Site and load")
    if app.page.get_by_role("tab", name=tab).get_attribute("aria-selected") != "true":
        app.tab(tab)
    if source and not app.main.get_by_role("radio", name=source).is_checked():
        app.pick(source)


def enter_position(app, latitude, longitude, utc_offset_h=None):
    _on(app, WEATHER)
    app.fill("Latitude", latitude)
    app.fill("Longitude", longitude)
    if utc_offset_h is not None:
        app.fill("Site clock", utc_offset_h)


def enter_monthly_means(app, sunshine, temperature=None, wind=None):
    _on(app, WEATHER, "Monthly means")
    for name, means in [("sunshine", sunshine), ("temperature", temperature), ("wind", wind)]:
        if means is not None:
            app.fill(f"Monthly {name}", " ".join(map(str, means)))


def enter_survey(app, counts):
    """`counts` is by kind, as in {"household-2": 80, "mill": 1}."""
    _on(app, LOAD, "A survey")
    for kind, count in counts.items():
        type_in_cell(app, 0, list(customer_kinds()).index(kind), 0.4, count)


def type_in_cell(app, table, row, across, value):
    """The tables are drawn on a canvas, so a cell is found by its row and how far `across`."""
    grid = app.main.get_by_test_id("stDataFrame").nth(table).locator(".dvn-scroller")
    grid.scroll_into_view_if_needed()
    spot = {"x": grid.bounding_box()["width"] * across, "y": HEADER_PX + (row + 0.5) * ROW_PX}
    editor = app.page.locator("#portal input, #portal textarea")
    grid.click(position=spot)
    app.page.wait_for_function("document.activeElement.closest('canvas, #portal')")
    if not editor.count():
        app.page.keyboard.press("Enter")
    with app.rerun():
        editor.fill(str(value))
        editor.press("Enter")


def upload_weather(app, path):
    _on(app, WEATHER, "A weather file")
    _upload(app, path)


def upload_load(app, path):
    _on(app, LOAD, "A load file")
    _upload(app, path)


def _upload(app, path):
    with app.rerun():
        app.main.locator("input[type=file]").set_input_files(path)
