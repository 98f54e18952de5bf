"""The plan holds the operating reserve that the year's rule holds."""

from dataclasses import replace

import numpy as np
import pytest

import mgcore
from mgcore.dayahead.check import faults, missed_limits, unreserved_hours
from mgcore.dayahead.follow import followed
from mgcore.dayahead.optimise import GAP
from mgcore.dayahead.plan import plan_day
from mgcore.dayahead.schedule import by_rule, following
from mgcore.dayahead.score import Scorer
from mgcore.model.operation import operate_plants, plants_of
from tests.dayahead.days import (
    COST_ONLY,
    LOSSLESS,
    MIXED,
    random_day,
    typed_day,
    with_load,
    with_rule,
)
from tests.dayahead.peers import Peer
from tests.words import codes, values_of

HALF_OF_LOAD = LOSSLESS | COST_ONLY | {"operation.reserve_load_fraction": 0.5}
HALF_OF_PV = LOSSLESS | COST_ONLY | {"operation.reserve_pv_fraction": 0.5}


def reserved_day(seed, hours=24):
    rng = np.random.default_rng([seed, 1])
    shares = rng.uniform(0.05, 1, 3) * (0.6, 1, 1) * (np.arange(3) != seed % 4)
    load, pv, wind = shares.tolist()
    return with_rule(random_day(seed, hours), reserve_load=load, reserve_sources=(pv, wind))


def test_the_generator_leaves_the_last_hour_its_reserve():
    # On paper: 2 kW for four hours takes 8 kWh. The last must start with 2 + 1 in store, so 9.
    plan = plan_day(typed_day([2] * 4, [0] * 4, 10, 10, HALF_OF_LOAD, converter_kw=10))
    assert plan.schedule.generator_kw == pytest.approx([9, 0, 0, 0])
    assert plan.schedule.soc == pytest.approx([0, 0.7, 0.5, 0.3, 0.1])
    assert plan.results.fuel == pytest.approx(9 * 0.246 + 10 * 0.08145)
    assert plan.results.reserve_short_kwh == 0 and plan.notices == []


def test_the_checker_names_the_hour_that_lacks_its_reserve():
    # On paper: after one hour at 8 kW, the last starts with 2 kWh, and needs 3.
    day = typed_day([2] * 4, [0] * 4, 10, 10, HALF_OF_LOAD, converter_kw=10)
    schedule = following(day, np.array([8.0, 0, 0, 0]))
    assert faults(day, schedule) == [] and unreserved_hours(day, schedule) == [3]
    assert missed_limits(day, schedule) == pytest.approx({"reserve": 1})


@pytest.mark.parametrize(("start_soc", "on"), [(0.1, False), (0.09, True)])
def test_a_cloud_is_held_against_the_battery_and_not_the_converter(start_soc, on):
    # On paper: half of 6 kW of sun is firm, so the 4 kW load needs 1 kWh in store, and no more
    # converter than it has.
    day = typed_day([4], [6], 10, 10, HALF_OF_PV, converter_kw=4, start_soc=start_soc)
    plan = plan_day(day)
    assert plan.schedule.on.tolist() == plan.rule_schedule.on.tolist() == [on]


@pytest.mark.parametrize("limit", [{"converter_kw": 5.9}, {"battery.max_kw": 5.9}])
def test_a_full_battery_holds_no_more_than_the_ratings_allow(limit):
    settings = HALF_OF_LOAD | limit
    converter_kw = settings.pop("converter_kw", 10)
    day = typed_day([2, 4, 2], [0] * 3, 50, 10, settings, converter_kw, start_soc=0.9)
    assert plan_day(day).schedule.on.tolist() == [False, True, False]


def test_nobody_is_switched_off_to_hold_the_reserve():
    # On paper: 5 kWh in store carry 4 kW but not 6. Shedding a sixth of the load would do.
    day = typed_day([4], [0], 10, 10, HALF_OF_LOAD, converter_kw=10, start_soc=0.5, max_unmet=0.5)
    assert plan_day(day).schedule.on.tolist() == [True]


def test_load_takes_its_reserve_with_it_when_it_moves():
    # On paper: 6 and 12 kW of sun hold loads of 4 and 8 with their reserve, so 2 kWh must move.
    day = typed_day([6, 6], [6, 12], 0, 10, HALF_OF_LOAD, converter_kw=20, movable_fraction=0.5)
    plan = plan_day(day)
    assert plan.schedule.load_kw == pytest.approx([4, 8])
    assert (plan.results.generator_hours, plan.unmoved.generator_hours) == (0, 1)


def test_a_battery_below_its_floor_is_not_asked_for_what_the_sun_holds():
    settings = HALF_OF_PV | {"battery.soc_min": 0.3}
    day = typed_day([2, 2], [4, 4], 100, 10, settings, start_soc=0.1, movable_fraction=0.5)
    assert plan_day(day).results.generator_hours == 0


@pytest.mark.parametrize(("generator_kw", "battery_kwh", "short_kwh"), [(5, 0, 1), (0, 4.5, 1.5)])
def test_reserve_beyond_the_plant_is_a_warning(generator_kw, battery_kwh, short_kwh):
    # On paper: the 4 kW load and its reserve are 6 kW.
    day = typed_day([4], [0], battery_kwh, generator_kw, HALF_OF_LOAD, 10, start_soc=1.0)
    plan = plan_day(day)
    assert plan.feasible and plan.results.unmet_kwh == 0
    assert plan.results.reserve_short_kwh == pytest.approx(short_kwh)
    told = values_of(plan.notices, "dispatch.reserve_short")
    assert told == {"short_kwh": short_kwh, "rule_short_kwh": short_kwh}


def test_a_followed_plan_is_backed_up_for_its_reserve():
    # On paper: with 2.5 kW in the third hour, the fourth starts with 2.5 kWh, and needs 3.
    day = typed_day([2] * 4, [0] * 4, 10, 10, HALF_OF_LOAD, converter_kw=10)
    plan, heavier = plan_day(day), with_load(day, np.array([2, 2, 2.5, 2]))
    assert followed(plan, heavier).generator_kw == pytest.approx([9, 0, 0, 0])
    assert followed(plan, heavier, backed_up=True).generator_kw == pytest.approx([9, 0, 0, 3])


def test_the_checker_and_the_operating_rule_agree_on_the_reserve():
    started = short = 0
    for seed in range(150):
        day = with_rule(reserved_day(seed), cycle_charging=False)
        rule = by_rule(day)
        assert faults(day, rule) == [] and unreserved_hours(day, rule) == [], seed
        stopped = replace(rule, generator_kw=np.zeros(24))
        assert unreserved_hours(day, stopped) == np.flatnonzero(rule.on).tolist(), seed
        plant = plants_of(day.conditions, day.design.row) | {"start_soc": day.start_soc}
        (kwh,) = operate_plants(day.conditions, plant)["reserve_short_kwh"]
        found = Scorer(day).score(rule).reserve_short_kwh
        assert found == pytest.approx(kwh, abs=1e-5 * day.scale_kw), seed
        started += rule.on.sum() > following(day, np.zeros(24)).on.sum()
        short += kwh > 1e-3 * day.scale_kw
    assert started > 30 and short > 30


@pytest.mark.parametrize("seed", range(500, 528))
def test_random_days_hold_the_reserve_and_beat_the_rule(seed):
    day = reserved_day(seed, hours=24 if seed % 3 == 0 else 12)
    plan = plan_day(day)
    assert faults(day, plan.schedule) == [] and unreserved_hours(day, plan.schedule) == []
    assert plan.gap <= GAP
    broken = missed_limits(day, plan.rule_schedule)
    assert "reserve" not in broken
    if not broken:
        assert plan.feasible and plan.objective <= plan.rule_objective
    other = with_load(day, day.load_kw * np.random.default_rng(seed).uniform(0, 3, day.hours))
    assert unreserved_hours(other, followed(plan, other, backed_up=True)) == []


@pytest.mark.parametrize("seed", range(600, 621))
def test_agrees_with_a_plain_program(seed):
    day = replace(reserved_day(seed, hours=6), end_soc=0.0, movable_fraction=0.3 * (seed % 2))
    plan, peer = plan_day(day), Peer(day)
    if plan.feasible:
        bound, best = peer.branch(gap=0.002)
        assert bound - 1e-6 <= plan.objective <= best * (1 + GAP) + 1e-6
    else:
        least_kwh = peer.least_unmet_kwh()
        assert plan.results.unmet_kwh == pytest.approx(least_kwh, abs=1e-5 * day.scale_kw)


def test_a_project_with_the_customary_reserves():
    shares = {"load": 0.1, "pv": 0.25, "wind": 0.5}
    free = MIXED.with_values({"dispatch.start_soc": 0.5, "dispatch.end_soc": 0.1})
    project = free.with_values({f"operation.reserve_{k}_fraction": v for k, v in shares.items()})
    plan = mgcore.dispatch(project)
    assert plan.feasible and plan.objective <= plan.rule_objective
    assert unreserved_hours(plan.problem, plan.schedule) == []
    assert unreserved_hours(plan.problem, mgcore.dispatch(free).schedule) != []
    assert set(codes(plan.notices)) <= {"dispatch.reserve_short"}
