import re

import pytest

from mgcore.present.common import pictures
from mgcore.present.common.blocks import Figure
from mgcore.present.sensitivity.sweep_figures import MEASURES
from tests.ui import studies
from tests.ui.pages import EXTREMES, checked, open_script
from tests.ui.studies import is_stale, lead_of, press, reported, tick_for_report, type_in

rough = studies.rough

KES_AND_GALLONS = {
    "display.currency": "KES",
    "display.exchange_rate": 100,
    "display.fuel_unit": "gallon",
}


def sensitivity(view, settings=None):
    return open_script("pages/sensitivity.py", settings, ("sensitivity", view))


def vary(page, key):
    return checked(page.main.selectbox[0].set_value(key).run())


@pytest.mark.parametrize("name", EXTREMES)
def test_sweeps_of_extreme_projects(name, rough):
    page = sensitivity("sweep", rough(name))
    start = {
        "no feasible design": "No design keeps",
        "no generator": "With the solar price from",
        "nothing built": "With the solar price from",
    }.get(name, "With the fuel price from")
    for measure in MEASURES:
        page.session_state["sweep-measure"] = measure
        assert lead_of(checked(page.run())).startswith(start)
        no_cost = (measure, name) == ("lcoe", "no feasible design")
        assert len(page.get("vega_lite_chart")) == 1 + (measure == "sizes") - no_cost


@pytest.mark.parametrize("name", EXTREMES)
def test_tornadoes_of_extreme_projects(name, rough):
    page = sensitivity("tornado", rough(name))
    dark = name in ("no feasible design", "nothing built")
    assert ("serves none" if dark else "matters most: the design in force") in lead_of(page)
    checked(page.main.toggle[0].set_value(True).run())
    dark = name == "no feasible design"
    assert ("serves none" if dark else "matters most: a re-sized plant") in lead_of(page)


@pytest.mark.parametrize("name", EXTREMES)
def test_maps_of_extreme_projects(name, rough):
    lead = lead_of(sensitivity("map", rough(name)))
    assert ("at any fuel price" if name == "no feasible design" else "is best at") in lead
    assert ("PV" in lead) == (name not in ("no sun", "no feasible design"))


def test_a_range_is_typed_in_the_users_units_and_waits_for_the_button(rough):
    page = sensitivity("sweep", rough() | KES_AND_GALLONS)
    assert "from KES 20.00/gal to KES 1,200/gal" in lead_of(page)
    assert is_stale(type_in(page, From=378.5411784, To=757.0823568, Points=2))
    assert "from KES 379/gal to KES 757/gal" in lead_of(press(page, "Sweep"))
    swept = page.session_state["mgcore"].results["sweep-generator.fuel_price"][1].result.points
    assert [point.value for point in swept] == [1, 2]
    chart = reported(tick_for_report(page))["sweep"].blocks[0]
    assert "Fuel price (KES/gal)" in pictures.svg(chart)


def test_a_value_out_of_range_is_refused_in_the_users_units(rough):
    page = sensitivity("sweep", rough())
    vary(page, "finance.interest_rate")
    assert re.findall(r"\d+ %", type_in(page, To=150).error[0].value) == ["150 %", "100 %"]
    vary(page, "objective.cost")
    assert re.findall(r"\d+", type_in(page, To=2).error[0].value) == ["2", "1"]


def test_an_input_with_no_value_asks_for_a_range(rough):
    page = sensitivity("sweep", rough())
    vary(page, "objective.max_capex")
    assert "Give the first and last values" in lead_of(page)
    type_in(page, From=1000, To=200_000, Points=3)
    assert lead_of(page).endswith("No design keeps the limits at 1 of the 3 points.")


def test_the_map_reaches_the_reports_without_its_long_table(rough):
    page = sensitivity("map", rough("no sun"))
    blocks = reported(tick_for_report(page))["price-map"].blocks
    assert [type(block) for block in blocks] == [Figure, Figure]
    assert all("Interest rate (%)" in pictures.svg(block) for block in blocks)
