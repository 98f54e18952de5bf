import pytest

import mgcore
from mgcore.present.common.blocks import Figure
from mgcore.present.sensitivity.summary import sensitivity_section
from mgcore.project.goals import goal_settings
from mgcore.sizing.search import current_outcome
from mgcore.studies.tornado import resized_tornado, tornado
from tests.ui import studies
from tests.ui.pages import EXTREMES

rough = studies.rough


def test_diesel_alone_depends_most_on_fuel_and_not_at_all_on_solar():
    result = tornado(mgcore.Project(), mgcore.Design(0, 0, 0, 16))
    fuel, today = result.swings[0], result.today.results
    assert fuel.key == "generator.fuel_price"
    assert (fuel.low.value, fuel.high.value) == pytest.approx((0.8 * 0.8454, 1.2 * 0.8454))
    assert fuel.width == pytest.approx(0.4 * 0.8454 * today.fuel / today.served_kwh)
    assert not [swing for swing in result.swings if swing.key.startswith(("pv", "wind", "battery"))]
    widths = [swing.width for swing in result.swings]
    assert widths == sorted(widths, reverse=True)


def test_re_sizing_for_least_cost_never_costs_more_than_keeping_the_design():
    project = mgcore.Project().with_values(goal_settings("least-cost"))
    resized = resized_tornado(project)
    kept = {swing.key: swing for swing in tornado(project, resized.today.design).swings}
    prices = [swing for swing in resized.swings if "capex" in swing.key and swing.key in kept]
    assert len(prices) == 3
    for swing in prices:
        assert swing.low.outcome.results.lcoe <= kept[swing.key].low.outcome.results.lcoe
        assert swing.high.outcome.results.lcoe <= kept[swing.key].high.outcome.results.lcoe


@pytest.mark.parametrize("name", EXTREMES)
def test_the_reports_section_holds_for_extreme_projects(name, rough):
    project = mgcore.Project().with_values(rough(name))
    outcome = current_outcome(project)
    section = sensitivity_section(project, outcome)
    serves = outcome.results.served_kwh > 1
    assert section.lead.count("/kWh") == 3 * serves  # at either end, and today
    figures = [block for block in section.blocks if isinstance(block, Figure)]
    # A tornado needs a design that serves something; the sweep, that re-sizing finds one.
    assert len(figures) == serves + (name != "no feasible design")
