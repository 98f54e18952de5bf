"""The switches of the Technologies page, and the tabs that they bring."""

from pytest import approx

from tests.ui.pages import checked, open_script
from tests.ui.studies import press, project_of

PAGE = "pages/technologies.py"
DESIGN = {"design.pv_modules": 200, "design.battery_kwh": 100}


def tick(page, label, on):
    return checked(next(one for one in page.checkbox if one.label == label).set_value(on).run())


def fill(page, label, text):
    box = next(one for one in page.main.text_input if one.label.startswith(label))
    return checked(box.set_value(text).run())


def test_a_switch_opens_its_tab_and_keeps_what_was_typed():
    page = open_script(PAGE, DESIGN)
    assert "Utility" not in [tab.label for tab in page.tabs]
    fill(tick(page, "Utility", True), "Connection", "7,5")
    assert project_of(tick(page, "Utility", False)).utility.max_import_kw == 0
    assert "Utility" not in [tab.label for tab in page.tabs]
    assert project_of(tick(page, "Utility", True)).utility.max_import_kw == 7.5


def test_sets_are_edited_by_name_with_a_data_sheet():
    page = tick(open_script(PAGE, DESIGN), "Your generators", True)
    fill(fill(page, "Name", "Old blue"), "Rating", "100")
    page.session_state["more-set_1"] = True
    for load, litres in (("25", ""), ("50", "14"), ("75", "20"), ("100", "26")):
        page.session_state["more-set_1"] = True
        checked(page.run())
        fill(page, f"Fuel at {load} ", litres)
    project = project_of(press(page, "Add a set"))
    assert [(one.name, one.rated_kw) for one in project.generators] == [
        ("Old blue", 100),
        ("", 100),
    ]
    assert project.machines[0].fuel_per_kwh == approx(0.24)
    assert fill(page, "Hours run", "99999").error and project_of(page) == project


def test_a_rating_is_left_to_sizing_and_its_range_is_remembered():
    page = open_script(PAGE, DESIGN, ("technologies", "converter"))

    def rate(way):
        box = next(one for one in page.main.selectbox if one.label == "How it is rated")
        return checked(box.set_value(way).run())

    fill(rate("range"), "Lowest, highest", "4, 32")
    assert project_of(rate("fixed")).search.converter_kw is None
    assert project_of(rate("range")).search.converter_kw == (4, 32)


def test_the_sidebar_offers_no_fuel_price_when_nothing_burns_fuel():
    page = tick(open_script(PAGE, DESIGN), "New generator", False)
    assert not [one for one in page.sidebar.slider if one.label.startswith("Fuel")]
    assert project_of(page).design.generator_kw == 0
