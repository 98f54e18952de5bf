import re

import pytest

from mgcore.ui.shell import PAGES
from tests.ui.pages import EXTREMES, ROOT, open_script, text_of


def test_the_menu_lists_every_page():
    scripts = {f"pages/{path.name}" for path in (ROOT / "pages").glob("*.py")}
    assert set(PAGES.values()) == {"app.py", *scripts}


@pytest.mark.parametrize("extreme", EXTREMES)
@pytest.mark.parametrize("name", ["app", "technologies", "sizing", "report"])
def test_every_view_says_something_of_an_extreme_project(name, extreme):
    script = "app.py" if name == "app" else f"pages/{name}.py"
    first = open_script(script, EXTREMES[extreme])
    others = (open_script(script, EXTREMES[extreme], (name, tab.label)) for tab in first.tabs[1:])
    for page in (first, *others):
        assert not page.error
        assert re.search('mg-(lead|title|note)"', text_of(page)) or page.number_input[3:]
        assert not re.search(r"\b(nan|inf|None)\b", text_of(page))


def test_the_overview_says_what_is_synthetic_and_what_the_cost_includes():
    text = text_of(open_script("app.py"))
    assert "The weather is a synthetic year" in text
    assert "It leaves out wires and meters" in text
    assert "fuel, wires and meters" in text_of(open_script("app.py", {"prices": "today"}))


def test_undo_walks_back_through_changes_and_a_reset():
    page = open_script("app.py")
    for price in (1.0, 2.0):
        page.sidebar.number_input[0].set_value(price).run()
    prices = []
    for label in ("Reset", "Undo", "Undo", "Undo"):
        next(button for button in page.sidebar.button if button.label == label).click().run()
        prices.append(page.session_state["mgcore"].project.generator.fuel_price)
    assert prices == [0.8454, 2, 1, 0.8454]
