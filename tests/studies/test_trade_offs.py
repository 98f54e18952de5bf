from functools import cache

import numpy as np
import pytest

import mgcore
from mgcore.present.common.units import Units
from mgcore.present.explore.ladders import lead
from mgcore.sizing.search import at_least_cost
from mgcore.studies.trade_offs import correlations, trade_offs
from tests.words import refused


def project_with(generator_kw):
    return mgcore.Project(design={"generator_kw": generator_kw})


@cache
def study(generator_kw):
    return trade_offs(mgcore.Project(), generator_kw=generator_kw)


@pytest.mark.parametrize("generator_kw", [0, 7, 16])
def test_the_pareto_set(generator_kw):
    project, points = project_with(generator_kw), study(generator_kw).points
    assert len({point.design for point in points}) == 200
    assert {point.design.generator_kw for point in points} == {generator_kw}
    again = mgcore.evaluate(project, [np.asarray(point.design) for point in points])
    for name in again:
        assert [getattr(one.results, name) for one in points] == pytest.approx(list(again[name]))
    assert mgcore.simulate(project, points[77].design).results == points[77].results
    for emissions in ("emissions_kg", "co2_kg"):
        table = again[["lcoe", emissions, "unmet_fraction", "dump_fraction"]].to_numpy()
        no_worse = (table[:, np.newaxis] <= table).all(axis=2)
        assert not (no_worse & (table[:, np.newaxis] < table).any(axis=2)).any()
    assert again.lcoe.is_monotonic_increasing
    assert [point.feasible for point in points] == list(again.unmet_fraction <= 0.01 + 1e-9)
    cheapest = min(point.results.lcoe for point in points if point.feasible)
    assert cheapest == pytest.approx(mgcore.size(at_least_cost(project)).results.lcoe, rel=0.01)


def test_each_step_of_a_ladder_costs_more_and_its_price_adds_up():
    for rungs in study(7).renewables, study(7).reliability:
        levels = np.array([rung.level for rung in rungs])
        costs = np.array([rung.outcome.results.lcoe for rung in rungs])
        assert levels[-1] == pytest.approx(1) and (np.diff(costs) > 0).all()
        steps = [rung.step_cost for rung in rungs[1:]]
        assert costs[0] + np.dot(steps, 100 * np.diff(levels)) == pytest.approx(costs[-1])


def test_a_step_of_reliability_costs_what_a_sizing_to_that_limit_does():
    rung = next(rung for rung in study(0).reliability if rung.level > 0.9949)
    limited = at_least_cost(project_with(0)).with_values({"objective.max_unmet": 0.005})
    assert rung.outcome.results.lcoe == pytest.approx(mgcore.size(limited).results.lcoe, rel=0.01)


def test_reliability_is_free_only_with_a_generator_that_covers_the_peak():
    assert [rung.level for rung in study(16).reliability] == [pytest.approx(1)]
    assert lead(study(16), Units()).endswith("costs nothing extra.")
    first, *_, last = (rung.outcome.results.lcoe for rung in study(7).reliability)
    assert lead(study(7), Units()).endswith(f"100 % adds ${last - first:.3f} a kWh.")


def test_correlations_are_pearsons():
    points = study(16).points
    found = correlations(points, ["lcoe", "battery_kwh", "generator_kw"])
    pairs = [(point.results.lcoe, point.design.battery_kwh) for point in points]
    assert found[:2, :2] == pytest.approx(np.corrcoef(np.transpose(pairs)))
    assert np.isnan(found[2]).all()


def test_one_possible_design_is_the_whole_set():
    fixed = {"pv_modules": (50, 50), "turbines": (0, 0), "battery_kwh": (0, 0)}
    (only,) = mgcore.pareto(mgcore.Project(search=fixed))
    assert only.design == mgcore.Design(50, 0, 0, 16)


@pytest.mark.parametrize("points", [0, 2.5, 10_000])
def test_a_bad_number_of_points_is_refused(points):
    with refused("pareto.points", most=2000):
        mgcore.pareto(mgcore.Project(), points)


def test_no_step_of_reliability_lives_on_the_batterys_first_charge():
    nearly_free = {"battery.capex_per_kwh": 1, "battery.self_discharge_per_month": 0}
    project = project_with(0).with_values(nearly_free)
    rungs = trade_offs(project, 5).reliability
    assert rungs[-1].level == pytest.approx(1)
    for rung in rungs:
        year = mgcore.simulate(project, rung.outcome.design)
        drawn_kwh = 0.9 * year.design.battery_kwh - year.hourly.stored_kwh.iloc[-1]
        made_kwh = year.results.served_kwh - max(drawn_kwh - 3 / 365 * year.results.load_kwh, 0)
        assert rung.level == pytest.approx(made_kwh / year.results.load_kwh)
