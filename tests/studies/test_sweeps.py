import numpy as np
import pytest

import mgcore
from mgcore.model import kernel
from mgcore.present.common.units import Units
from mgcore.present.sensitivity.sweep_figures import MEASURES, figures
from mgcore.present.sensitivity.sweeps import Sweep
from mgcore.project.goals import goal_settings
from mgcore.studies.price_map import price_map
from mgcore.studies.resizing import is_price
from mgcore.studies.sweeps import spaced, sweepable, usual_range
from tests.words import refused

BALANCED = mgcore.Project()
CHEAPEST = BALANCED.with_values(goal_settings("least-cost"))
FUEL = "generator.fuel_price"


def sized_alone(project, changes):
    return mgcore.size(project.with_values(changes)).results.objective


@pytest.mark.parametrize("key", [FUEL, "battery.capex_per_kwh", "finance.interest_rate"])
def test_least_cost_never_falls_as_a_price_rises_and_matches_a_sizing(key):
    points = mgcore.sweep(CHEAPEST, key)
    costs = np.array([point.results.lcoe for point in points])
    assert len(points) == 21 and (np.diff(costs) >= 0).all()
    assert (costs <= [point.kept.results.lcoe + 1e-12 for point in points]).all()
    for point in points[1::4]:
        alone = sized_alone(CHEAPEST, {key: point.value})
        assert point.results.objective == pytest.approx(alone, rel=0.0025)


def test_a_budget_binds_at_every_price():
    project = CHEAPEST.with_values({"objective.max_capex": 100_000})
    points = mgcore.sweep(project, "battery.capex_per_kwh", [100, 200, 300])
    assert all(95_000 < point.results.capex <= 100_000.01 for point in points)
    assert (np.diff([point.results.lcoe for point in points]) > 0).all()


def test_a_price_sweep_simulates_far_fewer_designs_than_its_sizings_would(monkeypatch):
    counts, run = [], kernel.run_totals
    monkeypatch.setattr(kernel, "run_totals", lambda *a: counts.append(len(a[-1])) or run(*a))
    mgcore.size(BALANCED)
    one = sum(counts)
    counts.clear()
    mgcore.sweep(BALANCED, FUEL)
    assert sum(counts) < 6 * one


def test_no_key_that_is_re_costed_changes_how_a_design_runs():
    project = BALANCED.with_values({"finance.connections": 100})
    design, running = [(150, 2, 80, 10)], ["generator_kwh", "dumped_kwh", "pv_kwh", "wind_kwh"]
    before = mgcore.evaluate(project, design)[running]
    prices = [key for key in sweepable() if is_price(key)]
    assert len(prices) > 30
    for key in prices:
        value = project.value(key)
        changed = project.with_values({key: value - 1 if value > 2 else value + 0.01})
        assert mgcore.evaluate(changed, design)[running].equals(before), key


def test_todays_design_is_the_users_own_and_costs_its_fuel_more():
    project = BALANCED.with_values({"design.pv_modules": 100, "design.battery_kwh": 50})
    cheap, dear = (point.kept for point in mgcore.sweep(project, FUEL, [1, 2]))
    assert cheap.design == dear.design == mgcore.Design(100, 0, 50, 16)
    one_dollar_more = cheap.results.fuel / cheap.results.served_kwh
    assert dear.results.lcoe - cheap.results.lcoe == pytest.approx(one_dollar_more)


def test_points_with_no_feasible_design_are_marked_not_dropped():
    project = BALANCED.with_values({"search.battery_kwh": (0, 0), "search.turbines": (0, 0)})
    points = mgcore.sweep(project, "design.generator_kw", [2, 6, 16])
    assert [(point.design.generator_kw, point.feasible) for point in points] == [
        (2, False),
        (6, False),
        (16, True),
    ]
    swept = Sweep(project, "design.generator_kw", points, Units())
    assert "2 of the 3" in swept.lead()
    assert swept.table().data.iloc[:, -1].tolist() == [False, False, True]
    for figure in (one for name in MEASURES for one in figures(swept, name)):
        assert set(figure.chart.layer[-1].data.x) == {2, 6} and figure.note  # the crosses


def test_no_other_points_winner_is_better_and_the_weights_share_the_rest():
    points = mgcore.sweep(BALANCED, "objective.dump", [0.0, 0.2, 0.6], share_rest=True)
    winners = [np.asarray(point.design) for point in points]
    for point, rest in zip(points, (0.25, 0.2, 0.1), strict=True):
        weights = dict.fromkeys(("cost", "emissions", "unmet", "fossil"), rest)
        scores = mgcore.evaluate(mgcore.Project(objective=weights | {"dump": point.value}), winners)
        assert point.results.objective == pytest.approx(scores.objective.min())


def test_the_studys_ranges_are_ready_made():
    litres = 3.785411784
    assert usual_range(BALANCED, FUEL) == pytest.approx((0.2 / litres, 12 / litres))
    assert spaced(BALANCED, "design.generator_kw") == list(range(21))
    assert spaced(BALANCED, "finance.interest_rate", steps=3) == [0, 0.1, 0.2]
    assert usual_range(BALANCED, "finance.inflation_rate") == (0, 0.15)
    assert usual_range(BALANCED, "battery.capex_per_kwh") == (50, 300)
    assert spaced(BALANCED, "finance.years", 10, 12, 9) == [10, 11, 12]


@pytest.mark.parametrize(
    ("key", "values", "code"),
    [
        ("generator.fuel_prize", [1], "key.unknown"),
        ("battery.preset", [1], "sweep.not_a_number"),
        (FUEL, [1, float("nan")], "sweep.bad_values"),
        (FUEL, [], "sweep.value_count"),
        (FUEL, [-1, 1], "key.bad_value"),
        ("battery.max_kw", None, "sweep.no_range"),
    ],
)
def test_bad_input_is_refused(key, values, code):
    with refused(code, key=key):
        mgcore.sweep(BALANCED, key, values)


def test_the_map_rises_both_ways_and_drops_the_generator_where_that_is_cheaper():
    cells = price_map(CHEAPEST, side=5)
    costs = np.reshape([cell.results.lcoe for cell in cells], (5, 5))
    assert (np.diff(costs, axis=0) >= 0).all() and (np.diff(costs, axis=1) >= 0).all()
    assert {cell.design.generator_kw for cell in cells} == {0, 16}
    for cell in cells[4], cells[11], cells[21]:
        prices = {FUEL: cell.fuel_price, "finance.interest_rate": cell.interest_rate}
        alone = min(sized_alone(CHEAPEST, prices | {"design.generator_kw": kw}) for kw in (0, 16))
        assert cell.results.objective == pytest.approx(alone, rel=0.0025)
