import pytest

from tests.ui.pages import checked, open_script, text_of, widget
from tests.ui.studies import project_of

OWN_DESIGN = {"design.pv_modules": 100, "design.battery_kwh": 50}


def tab(name, settings=None):
    return open_script(
        "pages/technologies.py", OWN_DESIGN | (settings or {}), ("technologies", name)
    )


def click(page, label):
    checked(widget(page, "button", label).click().run())


def upload(page, text):
    checked(page.main.file_uploader[0].set_value(("mine.csv", text.encode(), "text/csv")).run())


def test_a_rack_is_picked_quoted_edited_and_removed():
    page = tab("battery")
    checked(widget(page, "selectbox", "Rack from").select("Generic, 5.12 kWh").run())
    assert project_of(page).battery.unit_kwh == 5.12
    checked(widget(page, "toggle", "Add or edit").set_value(True).run())
    for label, text in {"Name": "*Q* 17", "Size": "0", "Price of one": "2500,0"}.items():
        widget(page, "text_input", label).set_value(text)
    click(page, "Add")
    assert page.main.error and project_of(page).typed.equipment is None
    widget(page, "text_input", "Size").set_value("10")
    click(page, "Add")
    assert project_of(page).battery.capex_per_kwh == 250
    assert widget(page, "selectbox", "Rack from").value == "*Q* 17 (10 kWh)"
    click(page, "Edit")
    widget(page, "text_input", "Price of one").set_value("2000")
    click(page, "Keep the changes")
    assert project_of(page).battery.capex_per_kwh == 200
    upload(page, "kind,name,size\nset,Spare,30\n")
    click(page, "Remove")
    assert [item.name for item in project_of(page).typed.equipment] == ["Spare"]
    assert project_of(page).battery.unit_kwh == 10


def test_a_set_from_the_catalogue_joins_the_list():
    page = tab("generators", {"generators": [{"rated_kw": 5}]})
    checked(widget(page, "selectbox", "Add a set").select("Generic, 20 kW").run())
    assert [each.rated_kw for each in project_of(page).generators] == [5, 20]
    assert widget(page, "selectbox", "Add a set").value is None


def test_a_log_takes_the_place_of_dark_hours_unless_it_is_refused():
    page = tab("utility", {"utility.max_import_kw": 20, "utility.outage_hours": [3]})
    upload(page, "start,end\n2024-01-20 10:00,2024-01-20 09:00\n")
    assert "row 2" in page.main.error[0].value and project_of(page).utility.outage_hours == (3,)
    upload(page, "start,end\n01/02/2024 10:00,01/02/2024 14:00\n")
    click(page, "day-first")
    utility = project_of(page).utility
    assert (utility.outage_file, utility.outage_hours) == ("mine.csv", None)
    assert "1 outage, of 4 hours" in text_of(page)


def test_a_flow_file_asks_its_unit_and_leaves_its_means_when_removed():
    page = tab("hydro", {"hydro.head_m": 20, "hydro.monthly_flow_l_s": 9})
    upload(page, "flow\n" + "0.02\n0.05\n" * 6)
    assert project_of(page).hydro.flow_file is None
    click(page, "m3/s")
    assert project_of(page).hydro.flow_file == "mine.csv"
    click(page, "Remove the file")
    assert project_of(page).hydro.monthly_flow_l_s == (20, 50) * 6


@pytest.mark.parametrize("view", ["designs", "reliability"])
def test_sizing_offers_the_whole_life_when_growth_outruns_the_design(view):
    growth = {"lifetime.load_growth": 0.5, "finance.years": 4}
    page = open_script("pages/sizing.py", growth, ("sizing", view))
    assert any("worst year" in warning.value for warning in page.main.warning)
    checked(widget(page, "toggle", "Size for the whole life").set_value(True).run())
    assert project_of(page).lifetime.build_years == (0,)
    assert not any("worst year" in warning.value for warning in page.main.warning)
