"""Stress tests, generator sizes and look-ahead control."""

from dataclasses import replace

import numpy as np
import pytest

import mgcore
from mgcore.dayahead.check import faults
from mgcore.dayahead.follow import followed
from mgcore.dayahead.generators import generator_options
from mgcore.dayahead.lookahead import look_ahead
from mgcore.dayahead.plan import plan_day
from mgcore.dayahead.stress import CASES, endurance, shifted, stress_tests
from tests.dayahead.days import LOSSLESS, MIXED, random_day, typed_day, with_load

EVEN_DAYS = {"load.day_kw": [5] * 24, "load.hourly_variation": 0, "load.daily_variation": 0}


def test_the_six_cases_change_what_they_say():
    plan = mgcore.dispatch(MIXED.with_values({"dispatch.day": 260, "dispatch.start_soc": 0.5}))
    tests = {test.case: test for test in stress_tests(plan)}
    assert tuple(tests) == CASES
    given = plan.problem.conditions
    sun, wind, both, varied, moved, cut = (t.replanned.problem.conditions for t in tests.values())
    # A cooler cell is a little more efficient, and a tenth of this wind is below cut-in.
    assert 0.1 < sun.unit_kw["pv"].sum() / given.unit_kw["pv"].sum() < 0.115
    assert given.unit_kw["wind"].any() and np.array_equal(
        sun.unit_kw["wind"], given.unit_kw["wind"]
    )
    assert not wind.unit_kw["wind"].any() and np.array_equal(
        wind.unit_kw["pv"], given.unit_kw["pv"]
    )
    assert not both.unit_kw["wind"].any() and np.array_equal(both.unit_kw["pv"], sun.unit_kw["pv"])
    assert 0.25 < np.abs(varied.load_kw / given.load_kw - 1).max() <= 0.3
    assert moved.load_kw.sum() == pytest.approx(given.load_kw.sum())
    assert moved.load_kw[10:15].sum() > given.load_kw[10:15].sum()
    assert cut.load_kw == pytest.approx(0.9 * moved.load_kw)
    dark = tests["both"]
    assert np.array_equal(dark.unforeseen.generator_kw > 0, plan.schedule.generator_kw > 0)
    assert dark.unforeseen_results.unmet_fraction > 0.3
    assert dark.replanned.feasible and dark.replanned.results.fuel > plan.results.fuel
    assert dark.with_fuel.hours is None and dark.without_fuel.hours < 24


def test_shifted_load_follows_the_renewables_within_reach():
    # On paper: 8 kWh move 1 to 3, which would put 8 kW in an hour that can carry 7.
    day = typed_day([4] * 4, [0, 1, 3, 0], 0, 0, converter_kw=7)
    assert shifted(day, 0.5) == pytest.approx([2, 5, 7, 2])
    assert shifted(typed_day([1, 3], [0, 0], 0, 5), 0.5) == pytest.approx([1, 3])


def test_a_plan_followed_into_darkness_sheds_what_the_battery_cannot_give():
    day = typed_day([2] * 4, [0, 4, 4, 0], 10, 5, LOSSLESS, start_soc=0.3)
    dark = replace(
        day, conditions=replace(day.conditions, unit_kw=dict.fromkeys(["pv", "wind"], np.zeros(4)))
    )
    assert followed(plan_day(day), dark).unmet_kw == pytest.approx([0, 1, 2, 2])
    # Backed up, the 5 kW generator starts at its least, 1.5 kW, when the battery runs short.
    backed_up = followed(plan_day(day), dark, backed_up=True)
    assert (
        backed_up.generator_kw == pytest.approx([0, 1.5, 1.5, 2]) and not backed_up.unmet_kw.any()
    )


@pytest.mark.parametrize("seed", range(400, 420))
def test_a_followed_plan_repeats_itself_and_keeps_the_physics_in_another_day(seed):
    day = random_day(seed, hours=8)
    plan = plan_day(day)
    same = followed(plan, day)
    assert same.generator_kw == pytest.approx(plan.schedule.generator_kw)
    assert np.array_equal(followed(plan, day, backed_up=True).generator_kw, same.generator_kw)
    assert same.load_kw == pytest.approx(plan.schedule.load_kw)
    assert same.unmet_kw.sum() <= plan.results.unmet_kwh + 1e-5 * day.scale_kw
    other = with_load(day, day.load_kw * np.random.default_rng(seed).uniform(0, 3, 8))
    assert faults(other, followed(plan, other)) == []


def test_the_plant_holds_until_the_battery_is_empty():
    # On paper: 60 kWh at 1 kW. A 0.5 kW generator is started only when the battery is empty.
    day = typed_day([1] * 24, [0] * 24, 60, 0, LOSSLESS, start_soc=1.0)
    assert endurance(day).hours == endurance(day.with_generator(0.5)).hours == 60
    held = endurance(day.with_generator(1))
    assert held.hours is None and held.fuel_a_day == pytest.approx(24 * (0.246 + 0.08145))


def test_generator_sizes_are_the_automatic_rating_and_half_of_it():
    project = MIXED.with_values({"dispatch.day": 40})
    plant = mgcore.simulate(project)
    automatic, half, resized = generator_options(project, plant.design)
    rating_kw = np.ceil(1.05 * plant.hourly["load_kw"].max())
    assert automatic.plan.design == replace(plant.design, generator_kw=rating_kw)
    assert half.plan.design == replace(plant.design, generator_kw=rating_kw / 2)
    sized = mgcore.size(mgcore.Project(design={"generator_kw": rating_kw / 2}))
    assert resized.plan.design == sized.design


def test_look_ahead_carries_the_charge_and_wraps_round_the_year():
    told = []
    result = look_ahead(
        MIXED, mgcore.simulate(MIXED).design, 364, 3, 1, lambda *at: told.append(at)
    )
    assert told == [(1, 3), (2, 3), (3, 3)]
    hourly = mgcore.simulate(MIXED).hourly
    load_kw = np.roll(hourly["load_kw"], 48)[:72]
    for control in result.controls.values():
        schedule = control.schedule
        assert schedule.load_kw == pytest.approx(load_kw)
        assert schedule.soc[0] == hourly["soc"].iloc[-49]
        # Conservation of energy in the store, across the midnights.
        one_way, kept = 0.9**0.5, 0.925 ** (1 / 730)
        gained = -np.maximum(schedule.battery_kw * one_way, schedule.battery_kw / one_way) / 100
        assert schedule.soc[1:] == pytest.approx(schedule.soc[:-1] * kept + gained, abs=1e-7)
        assert control.results.unmet_kwh == pytest.approx(0, abs=1e-5)
        assert control.daily_fuel.sum() == pytest.approx(control.results.fuel)
    assert result.saving("perfect") > 0

    def bill(use):
        return use.fuel * 0.8454 + use.generator_hours * 0.24 + use.generator_starts * 0.68

    share = 1 - bill(result.controls["perfect"].results) / bill(result.controls["rule"].results)
    year = bill(mgcore.simulate(MIXED).results)
    assert result.yearly_saving("perfect") == pytest.approx(share * year)


def test_yesterday_is_a_perfect_forecast_when_all_days_are_alike():
    project = mgcore.Project().with_values(EVEN_DAYS)
    controls = look_ahead(project, mgcore.Design(0, 0, 60, 12), 10, 2).controls
    assert controls["yesterday"].results.fuel == pytest.approx(controls["perfect"].results.fuel)
    # On paper, the rule runs 12 kW of generator at 5 kW for all 48 hours.
    assert controls["rule"].results.fuel == pytest.approx(48 * (5 * 0.246 + 12 * 0.08145), rel=1e-3)
    assert controls["perfect"].results.fuel < 0.95 * controls["rule"].results.fuel
