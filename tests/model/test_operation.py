import numpy as np
import pytest
from pytest import approx

import mgcore
from mgcore import Design, Project
from mgcore.model.conditions import Conditions, conditions_of, rule_of
from mgcore.model.curves import path_efficiencies
from mgcore.model.design import as_designs
from mgcore.model.operation import operate, operate_plants, plants_of, trace
from tests.model.plain import plain_steps

RESERVES = ("load", "pv", "wind")
LOSSLESS = {
    "battery.soc_min": 0,
    "battery.soc_max": 1,
    "battery.round_trip": 1,
    "battery.self_discharge_per_month": 0,
    "battery.fade_per_cycle": 0,
    "battery.kw_per_kwh": 10,
    "converter.inverter_efficiency": 1,
    "converter.rectifier_efficiency": 1,
}


def hours(settings, load_kw, pv_kw=None, converter_kw=1000):
    """A few hours, in which one module gives `pv_kw`."""
    load = np.array(load_kw, dtype=float)
    sun = 0 * load if pv_kw is None else np.array(pv_kw, dtype=float)
    rule = rule_of(Project().with_values(LOSSLESS | settings), 1)
    return Conditions(rule, load, {"pv": sun, "wind": 0 * load}, converter_kw, 10)


def random_case(seed):
    rng = np.random.default_rng(seed)
    cycle_charging = rng.random() < 0.4
    project = Project(
        battery={
            "soc_min": rng.choice([0, 0.2, 0.5]),
            "soc_max": rng.choice([0.9, 1]),
            "round_trip": rng.choice([0.7, 0.9, 1]),
            "self_discharge_per_month": rng.choice([0, 0.075, 0.9]),
            "fade_per_cycle": rng.choice([0, 0.002]),
            "kw_per_kwh": rng.choice([0.1, 0.3, 2]),
            "max_kw": [None, 3.0][rng.integers(2)],
        },
        generator={"min_load": rng.choice([0, 0.3, 0.9])},
        converter={
            "inverter_efficiency": rng.choice([0.85, 1]),
            "rectifier_efficiency": rng.choice([0.8, 1]),
        },
        operation={
            "strategy": "cycle-charging" if cycle_charging else "load-following",
            "generator_charges_battery": bool(cycle_charging or rng.random() < 0.5),
            "charge_setpoint": rng.uniform(0.3, 1),
            **{f"reserve_{what}_fraction": rng.choice([0, 0, 0.2, 1]) for what in RESERVES},
        },
    )
    step_h, count = rng.choice([1, 0.25, 1 / 12]), 400
    load = rng.uniform(0, 12, count) * (rng.random(count) < 0.95)
    sun = np.maximum(0, np.sin(np.arange(count) / 8)) * rng.uniform(0, 0.25, count)
    wind = rng.uniform(0, 2, count) ** 2
    sizes = rng.uniform(0, (150, 3, 100, 16)) * (rng.random(4) < 0.75)
    converter_kw = rng.choice([4.0, 12.0]) if sizes[:3].any() else 0.0
    conditions = Conditions(
        rule_of(project, step_h), load, {"pv": sun, "wind": wind}, converter_kw, 13
    )
    return project, conditions, Design(*sizes)


@pytest.mark.parametrize("seed", range(150))
def test_the_kernel_follows_the_rule_as_written(seed):
    project, conditions, design = random_case(seed)
    step_h, steps = conditions.rule.step_h, trace(conditions, design)
    plain = plain_steps(project, design, conditions)
    for name in ("generator_kw", "unmet_kw", "dump_kw", "battery_kw", "stored_kwh"):
        np.testing.assert_allclose(steps[name], plain[name], atol=1e-8, err_msg=name)
    on = np.array(plain["on"], dtype=int)
    expected = {
        "generator_kwh": sum(plain["generator_kw"]) * step_h,
        "unmet_kwh": sum(plain["unmet_kw"]) * step_h,
        "dumped_kwh": sum(plain["dump_kw"]) * step_h,
        "generator_hours": on.sum() * step_h,
        "generator_starts": (np.diff(on, prepend=0) == 1).sum(),
        "battery_cycles": plain["cycles"][-1],
        "reserve_short_kwh": sum(plain["reserve_short_kw"]) * step_h,
        "drawn_down_kwh": project.battery.soc_max * design.battery_kwh - plain["stored_kwh"][-1],
    }
    totals = operate(conditions, design.row)
    assert {name: totals[name][0] for name in expected} == approx(expected, abs=1e-7)


@pytest.mark.parametrize("seed", range(1000, 1150))
def test_energy_is_conserved_in_every_step(seed):
    project, conditions, design = random_case(seed)
    rule, steps = conditions.rule, trace(conditions, design)
    before = np.append(rule.soc_max * design.battery_kwh, steps["stored_kwh"][:-1])
    served = steps["load_kw"] - steps["unmet_kw"]
    flow, battery = served - steps["generator_kw"], steps["battery_kw"]
    losses = [
        steps["wind_kw"] * (1 - rule.rectifier),
        np.where(flow > 0, flow * (1 / rule.inverter - 1), -flow * (1 - rule.rectifier)),
        np.where(battery > 0, battery * (1 / rule.efficiency - 1), battery * (rule.efficiency - 1)),
        before * (1 - rule.kept) / rule.step_h,
    ]
    sources = steps["pv_kw"] + steps["wind_kw"] + steps["generator_kw"]
    uses = served + (steps["stored_kwh"] - before) / rule.step_h + steps["dump_kw"] + sum(losses)
    np.testing.assert_allclose(sources, uses, atol=1e-8)
    assert min(np.min(losses), served.min(), steps["dump_kw"].min(), before.min()) > -1e-9
    assert flow.max() <= conditions.converter_kw + 1e-9
    assert np.abs(battery).max() <= project.battery.kw_per_kwh * design.battery_kwh + 1e-9


def test_an_80_percent_battery_stores_89_of_100_kwh_and_gives_back_80():
    """From HOMER's manual."""
    conditions = hours({"battery.round_trip": 0.8}, [0, 500], [100, 0])
    steps = trace(conditions, Design(1, 0, 200, 0), start_soc=0)
    assert steps["stored_kwh"] == approx([89.44, 0], abs=0.005)
    assert steps["battery_kw"] == approx([-100, 80])


def test_a_generator_asked_for_15_percent_runs_at_its_minimum_of_30():
    """From HOMER's manual."""
    steps = trace(hours({}, [1.5]), Design(0, 0, 0, 10))
    assert (steps["generator_kw"][0], steps["dump_kw"][0]) == approx((3, 1.5))


def test_self_discharge_is_not_refunded_at_the_lowest_charge():
    settings = {"battery.soc_min": 0.5, "battery.self_discharge_per_month": 0.1}
    steps = trace(hours(settings, [1] * 730), Design(0, 0, 100, 0), start_soc=0.5)
    assert steps["stored_kwh"][-1] == approx(45)


def test_cycle_charging_keeps_the_generator_on_until_the_setpoint():
    conditions = hours({"operation.strategy": "cycle-charging"}, [2] * 5)
    steps = trace(conditions, Design(0, 0, 20, 8), start_soc=0)
    assert steps["generator_kw"] == approx([8, 8, 8, 0, 0])
    assert steps["stored_kwh"] == approx([6, 12, 18, 16, 14])


def test_a_reserve_starts_the_generator_while_the_sun_still_covers_the_load():
    # 16 kW of sun has 6 in hand and needs 1 + 4; 12 kW has 2 and needs 1 + 3.
    settings = {"operation.reserve_load_fraction": 0.1, "operation.reserve_pv_fraction": 0.25}
    conditions = hours(settings, [10, 10], [16, 12])
    assert trace(conditions, Design(1, 0, 0, 10))["generator_kw"] == approx([0, 3])
    assert operate(conditions, Design(1, 0, 0, 10).row)["reserve_short_kwh"] == approx(0)
    assert operate(conditions, Design(1, 0, 0, 0).row)["reserve_short_kwh"] == approx(1 + 3 - 2)


def test_a_cloud_over_the_array_asks_nothing_more_of_the_converter():
    # A quarter of 40 kW of sun may go, and the other 30 still fill the converter's 11 kW.
    settings = {"operation.reserve_load_fraction": 0.1, "operation.reserve_pv_fraction": 0.25}
    conditions = hours(settings, [10, 10.5], [40, 40], converter_kw=11)
    assert trace(conditions, Design(1, 0, 0, 10))["generator_kw"] == approx([0, 3])


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"operation.step_minutes": 15, "operation.reserve_pv_fraction": 0.25},
        {"operation.strategy": "cycle-charging", "operation.charge_setpoint": 0.9},
    ],
)
def test_screening_agrees_with_double_precision(settings):
    conditions = conditions_of(Project().with_values(settings))
    designs = as_designs(np.random.default_rng(0).uniform(0, (400, 4, 300, 20), (64, 4)), 0)
    exact, screened = operate(conditions, designs), operate(conditions, designs, screening=True)
    for name in ("generator_kwh", "unmet_kwh", "dumped_kwh", "generator_hours", "battery_cycles"):
        errors = np.abs(screened[name] - exact[name]) / exact[name].mean()
        assert 0 <= np.median(errors) < 1e-4 and errors.max() < 0.02, name
    assert not np.array_equal(screened["dumped_kwh"], exact["dumped_kwh"])


@pytest.mark.parametrize("step_minutes", [60, 30, 15, 10, 5])
def test_a_steady_10_kw_burns_26280_litres_at_any_step(step_minutes):
    project = Project(
        load={"day_kw": [10] * 24, "daily_variation": 0, "hourly_variation": 0},
        generator={"fuel_per_kwh": 0.3, "fuel_per_rated_kwh": 0, "fuel_price": 1.5},
        operation={"step_minutes": step_minutes},
    )
    free = project.with_values({"generator.fuel_price": 0})
    results, without_fuel = (mgcore.simulate(p, [0, 0, 0, 11]).results for p in (project, free))
    assert (results.fuel, results.generator_hours) == approx((26_280, 8760))
    assert results.annualized_cost - without_fuel.annualized_cost == approx(39_420)


@pytest.mark.parametrize(("peak_kw", "rating_kw"), [(14.9, 16), (20, 21), (100, 105), (0.1, 1)])
def test_the_automatic_rating(peak_kw, rating_kw):
    steady = Project(load={"day_kw": [peak_kw] * 24, "daily_variation": 0, "hourly_variation": 0})
    assert conditions_of(steady).automatic_generator_kw == rating_kw


def test_a_faded_battery_is_drawn_down_by_what_it_gave():
    conditions = hours({"battery.fade_per_cycle": 0.002}, [10] * 3)
    plant = plants_of(conditions, Design(0, 0, 100, 0).row) | {"start_cycles": 100}
    assert operate_plants(conditions, plant)["drawn_down_kwh"] == approx(30)  # from 80 to 50


def test_what_each_source_loses_on_its_way_to_the_load():
    project = Project(
        converter={"inverter_efficiency": 0.9, "rectifier_efficiency": 0.8},
        battery={"round_trip": 0.5},
    )
    paths = {part.name: shares for part, shares in path_efficiencies(project).items()}
    assert paths == {
        "pv": approx((0.9, 0.45)),
        "wind": approx((0.72, 0.36)),
        "generator": approx((1, 0.36)),
    }
