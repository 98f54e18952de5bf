"""Listed sets, a utility, AC coupling, hydro and a load that can wait."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import mgcore
from mgcore import Design, Project
from mgcore.model.conditions import conditions_of
from mgcore.model.operation import operate, operate_plants, plants_of, ride_through, trace
from tests.model.plain import plain_steps
from tests.model.test_operation import LOSSLESS
from tests.words import codes, refused, values_of

STEADY = {"load.day_kw": [10] * 24, "load.daily_variation": 0, "load.hourly_variation": 0}
NO_INTEREST = {"finance.interest_rate": 0, "finance.inflation_rate": 0}
FREE_TO_RUN = {
    f"generator.{key}": 0 for key in ("fuel_price", "om_per_hour", "start_cost", "stop_cost")
}


def steady(*settings):
    """10 kW all year: 87,600 kWh."""
    return Project().with_values({k: v for some in (STEADY, *settings) for k, v in some.items()})


def random_plant(seed):
    """Twelve days of any mix of parts."""
    rng = np.random.default_rng(seed)

    def pick(*values):
        return values[rng.integers(len(values))]

    cycle_charging, has_river = rng.random() < 0.3, rng.random() < 0.4
    sets = [
        {
            "rated_kw": pick(3, 3, 5.5, 9),
            "min_load": pick(0, 0.3, 0.5),
            "fuel_per_kwh": pick(0.22, 0.3),
            "fuel_per_rated_kwh": pick(0, 0.08),
        }
        for _ in range(pick(0, 1, 2, 3, 6))
    ]
    project = Project(
        generators=sets,
        pv={"ac_fraction": pick(0, 0.4, 1), "dc_ac_ratio": pick(1, 1.8)},
        wind={"ac_coupled": pick(False, True), "hub_height_m": 60},
        battery={"round_trip": pick(0.8, 1), "kw_per_kwh": pick(0.1, 1), "fade_per_cycle": 0.002},
        converter={"rated_kw": pick(5, 20), "rectifier_efficiency": pick(0.8, 1)},
        utility={
            "max_import_kw": pick(0, 5, 30),
            "max_export_kw": pick(0, 4),
            "outages_per_week": pick(0, 14),
            "seed": seed,
            "keep_soc": pick(0, 0.5, 1),
            "charges_battery": pick(False, True),
            "outage_load_fraction": pick(0.5, 1),
        },
        hydro={"head_m": 20, "monthly_flow_l_s": pick(8, 150)} if has_river else {},
        deferrable={"kwh_per_day": pick(0, 48), "max_kw": pick(2, 9), "storage_kwh": pick(0, 60)},
        operation={
            "strategy": "cycle-charging" if cycle_charging else "load-following",
            "generator_charges_battery": bool(cycle_charging or rng.random() < 0.5),
            "generators_in_parallel": pick(False, True, True),
            "generator_always_on": pick(False, False, True),
            "step_minutes": pick(60, 30),
            **{f"reserve_{what}_fraction": pick(0, 0.3) for what in ("load", "pv", "wind")},
        },
    )
    sizes = rng.uniform(0, (300, 4, 100, 12, 0, 12 * has_river)) * (rng.random(6) < 0.75)
    design = Design(*sizes[:4], hydro_kw=sizes[5])
    conditions = conditions_of(project).with_series(lambda values: values[:288])
    converter_kw = plants_of(conditions, design.row)["converter_kw"][0]
    return project, replace(conditions, converter_kw=converter_kw), design


def by_set(project, steps):
    names = [f"set_{n}" for n, _ in enumerate(project.generators, 1)] + ["generator"]
    return {name: steps.get(f"generator_kw_{name}", steps["generator_kw"]) for name in names}


@pytest.mark.parametrize("seed", range(120))
def test_the_kernel_follows_the_rule_as_written(seed):
    project, conditions, design = random_plant(seed)
    steps, plain = trace(conditions, design), plain_steps(project, design, conditions)
    for name in plain.keys() & steps.keys():
        np.testing.assert_allclose(steps[name], plain[name], atol=1e-8, err_msg=name)
    step_h, totals = conditions.rule.step_h, operate(conditions, design.row)
    powers = {"imported": "import", "exported": "export", "dumped": "dump"}
    powers |= {name: name for name in ("hydro", "deferrable", "unmet", "reserve_short")}
    expected = {f"{total}_kwh": sum(plain[f"{kw}_kw"]) * step_h for total, kw in powers.items()}
    expected["unmet_hours"] = sum(kw > 1e-9 for kw in plain["unmet_kw"]) * step_h
    expected["generator_hours"], expected["generator_starts"] = sum(plain["on"]) * step_h, 0
    for at, (name, kw) in enumerate(by_set(project, steps).items()):
        own_kw = [sets.get(at, 0) for sets in plain["sets"]]
        np.testing.assert_allclose(kw, own_kw, atol=1e-8, err_msg=name)
        on = np.array([at in sets for sets in plain["sets"]], dtype=int)
        expected["generator_starts"] += (starts := (np.diff(on, prepend=0) == 1).sum())
        if project.generators:
            expected[f"generator_kwh_{name}"] = sum(own_kw) * step_h
            expected[f"generator_hours_{name}"] = on.sum() * step_h
            expected[f"generator_starts_{name}"] = starts
    assert {name: totals[name][0] for name in expected} == approx(expected, abs=1e-7)


@pytest.mark.parametrize("seed", range(1000, 1120))
def test_the_laws_hold_in_every_step(seed):
    project, conditions, design = random_plant(seed)
    rule, steps = conditions.rule, trace(conditions, design)

    def kw(name):
        return steps.get(f"{name}_kw", 0 * steps["load_kw"])

    # What the AC bus lacks comes through the converter, and what the DC bus has over is dumped.
    served = kw("load") - kw("unmet")
    on_ac = kw("pv_ac") + kw("wind_ac") + kw("hydro") + kw("generator") + kw("import")
    on_dc = kw("pv") - kw("pv_ac") + (kw("wind") - kw("wind_ac")) * rule.rectifier
    flow = served + kw("export") - on_ac
    drawn = np.where(flow > 0, flow / rule.inverter, flow * rule.rectifier)
    np.testing.assert_allclose(on_dc + kw("battery"), drawn + kw("dump"), atol=1e-8)
    before = np.append(rule.soc_max * design.battery_kwh, steps["stored_kwh"][:-1]) * rule.kept
    taken = np.maximum(kw("battery") / rule.efficiency, kw("battery") * rule.efficiency)
    np.testing.assert_allclose(steps["stored_kwh"], before - taken * rule.step_h, atol=1e-8)
    assert min(served.min(), kw("dump").min(), steps["stored_kwh"].min()) > -1e-9
    assert flow.max() <= conditions.converter_kw + 1e-9

    ratings = [each.rated_kw for each in project.generators] + [design.generator_kw]
    outputs, machines = by_set(project, steps).values(), [*project.machines, project.generator]
    for output, rated_kw, machine in zip(outputs, ratings, machines, strict=True):
        assert output.max() <= rated_kw + 1e-9
        assert (output[output > 0] >= machine.min_load * rated_kw - 1e-9).all()
    if not project.operation.generators_in_parallel:
        assert (sum(output > 0 for output in outputs) <= 1).all()

    up, utility, deferrable = steps.get("utility_up", 0), project.utility, project.deferrable
    assert (kw("import") <= up * utility.max_import_kw + 1e-9).all()
    assert (kw("export") <= up * utility.max_export_kw + 1e-9).all()
    assert np.minimum(kw("import"), kw("export")).max() <= 1e-9
    behind_kwh = np.cumsum(deferrable.kwh_per_day / 24 - kw("deferrable")) * rule.step_h
    assert behind_kwh.min() >= -1e-8 and behind_kwh.max() <= deferrable.storage_kwh + 1e-8
    assert kw("deferrable").max() <= deferrable.max_kw + 1e-9


@pytest.mark.parametrize("seed", range(12))
def test_a_grown_load_meets_the_same_sets_utility_and_river(seed):
    project, conditions, design = random_plant(seed)
    plant = plants_of(conditions, design.row)
    grown = operate_plants(conditions, plant | {"load_scale": np.array([2.0])})
    extras = conditions.extras and conditions.extras._replace(
        drip_kw=2 * conditions.drip_kw,
        storage_kwh=2.0 * project.deferrable.storage_kwh,
        max_deferrable_kw=2.0 * project.deferrable.max_kw,
    )
    doubled = replace(conditions, load_kw=2 * conditions.load_kw, extras=extras)
    for name, total in operate_plants(doubled, plant).items():
        assert name == "switched_off_kwh" or grown[name] == approx(total, abs=1e-7), name


def test_a_design_gives_the_same_bits_in_any_batch():
    project = Project(generators=[{"rated_kw": 4}, {"rated_kw": 9}], deferrable={"kwh_per_day": 9})
    designs = np.random.default_rng(0).uniform(0, (400, 3, 200, 9), (70, 4)).round()
    table = mgcore.evaluate(project, designs)
    for row in (0, 63, 69):
        assert table.iloc[row].equals(mgcore.evaluate(project, designs[[row]]).iloc[0].rename(row))


def test_the_sets_that_burn_least_run():
    # For 10 kW: the 12 kW set burns 2.46 + 0.98 L, the two small ones 2 + 0.4, and all three more.
    small = {"rated_kw": 5, "fuel_per_kwh": 0.2, "fuel_per_rated_kwh": 0.04}
    sets = [{"name": "Old", "rated_kw": 12}, small, small]
    outcome = mgcore.simulate(steady({"generators": sets}), {})
    assert [(each.name, each.kwh, each.hours, each.fuel) for each in outcome.generators] == [
        ("Old", 0, 0, 0),
        ("Set 2", approx(43_800), 8760, approx(1.2 * 8760)),
        ("Set 3", approx(43_800), 8760, approx(1.2 * 8760)),
    ]
    alone = steady({"generators": sets, "operation.generators_in_parallel": False})
    assert mgcore.simulate(alone, {}).results.fuel == approx((2.46 + 0.9774) * 8760)


@pytest.mark.parametrize(
    ("settings", "rating_kw"),
    [
        ({"generators": [{"rated_kw": 4}, {"rated_kw": 3}]}, 4),
        ({"generators": [{"rated_kw": 11}]}, 0),
        ({"generators": [{"rated_kw": 9}] * 2, "operation.generators_in_parallel": False}, 11),
        ({"utility.max_import_kw": 6}, 5),
        ({"utility.max_import_kw": 60}, 0),
        ({"utility.max_import_kw": 60, "utility.outage_hours": [3]}, 11),
        (
            {
                "utility.max_import_kw": 60,
                "utility.outage_hours": 3,
                "utility.outage_load_fraction": 0.5,
            },
            6,
        ),
        ({"deferrable.kwh_per_day": 48}, 13),
    ],
)
def test_the_new_set_makes_up_what_is_lacking(settings, rating_kw):
    assert mgcore.simulate(steady(settings), {}).design.generator_kw == rating_kw


@pytest.mark.parametrize(
    ("listed", "capex", "npc"),
    [
        ({"hours_run": 0}, 0, 0),  # it outlasts the four years, and has no salvage
        ({"hours_run": 4 * 8760}, 0, 8000 * (1 - 2 / 5)),  # replaced after one year of five
        ({"owned": False}, 10_000, 10_000 - 8000 / 5),
    ],
)
def test_what_a_listed_set_costs(listed, capex, npc):
    machine = {
        "rated_kw": 20,
        "capex_per_kw": 500,
        "replacement_fraction": 0.8,
        "om_fraction": 0.01,
    }
    sets = [machine | {"life_hours": 5 * 8760} | listed]
    project = steady(NO_INTEREST, FREE_TO_RUN, {"generators": sets, "finance.years": 4})
    own = project.with_values({"design.pv_modules": 0})
    for results in (mgcore.simulate(own).results, mgcore.lifetime(own).results):
        assert (results.capex, results.npc) == approx((capex, npc + 4 * 100))


def test_the_utilitys_bill_and_its_co2():
    # A river of 14.715 kW in January, and none after: 744 h sell 3 kW, and 8,016 h buy 10.
    utility = {"max_import_kw": 20, "max_export_kw": 3, "price_per_kwh": 0.2, "annual_charge": 50}
    settings = {f"utility.{key}": value for key, value in utility.items()}
    river = {"hydro.head_m": 25, "hydro.monthly_flow_l_s": [110] + [0] * 11}
    river |= {"hydro.residual_flow_l_s": 10, "hydro.capex_per_kw": 0, "design.hydro_kw": 20}
    project = steady(settings, river, {"utility.export_price_per_kwh": 0.1})
    results, life = mgcore.simulate(project).results, mgcore.lifetime(project)
    assert (results.hydro_kwh, results.exported_kwh) == approx((14.715 * 744, 3 * 744))
    assert results.annualized_cost == approx(0.2 * 80_160 - 0.1 * 2232 + 50)
    assert list(life.years.utility_cost) == approx([results.annualized_cost] * 25)
    assert results.co2_kg == approx(0.5 * 80_160)
    assert results.renewable_served_fraction == approx(1 - 80_160 / (87_600 + 2232))


def test_random_outages_are_as_many_and_as_long_as_asked():
    project = steady({"utility.max_import_kw": 20, "utility.outages_per_week": 7})
    fine = project.with_values({"utility.mean_outage_h": 6, "operation.step_minutes": 5})
    up = conditions_of(fine).site["utility_up"]
    assert 1 - up.mean() == approx(0.25, abs=0.002)
    assert (np.diff(up) < 0).sum() == approx(365, rel=0.03)


def test_a_fuel_curve_from_a_data_sheet():
    # 5 L/h and 0.25 L/kWh, so 7.5 L an hour at 10 kW.
    listed = {"rated_kw": 40, "min_load": 0, "fuel_curve": [[0.25, 7.5], [0.5, 10], [1, 15]]}
    assert mgcore.simulate(steady({"generators": [listed]}), {}).results.fuel == approx(7.5 * 8760)
    new = Project(generator={"fuel_curve": listed["fuel_curve"], "fuel_curve_kw": 40}).generator
    assert (new.fuel_per_kwh, new.fuel_per_rated_kwh) == approx((0.25, 0.125))


def test_pv_inverters_are_bought_and_need_no_converter():
    project = steady({"pv.ac_fraction": 1, "pv.module_kw": 0.6, "pv.capex_per_kw": 0})
    outcome = mgcore.simulate(project, [100, 0, 0, 0])
    assert (outcome.design.converter_kw, outcome.results.capex) == approx((0, 50 * 100))


def test_the_automatic_converter_has_its_margin_and_whole_units():
    project = steady({"converter.peak_margin": 0.3, "converter.unit_kw": 6})
    assert mgcore.simulate(project, [1, 0, 0, 0]).design.converter_kw == 18


def test_riding_through_an_outage():
    # The utility keeps 45 kWh in the battery, which carry the critical 5 kW for nine hours.
    utility = {
        "utility.max_import_kw": 99,
        "utility.keep_soc": 1,
        "utility.outage_load_fraction": 0.5,
    }
    project = steady(LOSSLESS, utility)
    conditions = conditions_of(project)
    lasting = ride_through(conditions, plants_of(conditions, Design(0, 0, 45, 0).row), 12)
    assert lasting[:, 0].tolist() == [1] * 9 + [0] * 3
    limited = project.with_values({"objective.ride_through_h": 12, "design.generator_kw": 0})
    missed = mgcore.simulate(limited, [0, 0, 45, 0]).notices
    assert values_of(missed, "limit.min_ride_through") == {"share": 0, "limit": 0.95}
    assert mgcore.simulate(limited, [0, 0, 0, 5]).feasible
    no_sun = {"search.pv_modules": [0, 0], "search.turbines": [0, 0]}
    assert mgcore.size(limited.with_values(no_sun)).design.battery_kwh == approx(60, abs=0.11)


def test_with_no_utility_the_outage_is_of_the_generators():
    # Sun for twelve hours a day and no battery: an outage of h hours must start by 18:00 − h.
    conditions = conditions_of(steady(LOSSLESS))
    sun = {"pv": np.tile([0.0] * 6 + [1.0] * 12 + [0.0] * 6, 365), "wind": np.zeros(8760)}
    conditions = replace(conditions, unit_kw=sun)
    lasting = ride_through(conditions, plants_of(conditions, Design(10, 0, 0, 11).row), 14)
    assert lasting[:, 0] == approx(np.maximum(13 - np.arange(1, 15), 0) / 24)


def test_the_limit_on_the_renewable_share_served():
    project = Project(objective={"min_renewable_served": 0.99})
    best = mgcore.size(project)
    assert best.feasible and best.results.renewable_served_fraction == approx(0.99, abs=1e-3)
    assert codes(mgcore.simulate(project, [283, 0, 205, 16]).notices) == [
        "limit.min_renewable_served"
    ]


@pytest.mark.parametrize(
    ("settings", "code"),
    [
        ({"generators": [{"rated_kw": 5}] * 7}, "generators.too_many"),
        ({"generators": [{"rated_kw": 5, "hours_run": 15_001}]}, "generators.worn_out"),
        (
            {"generators": [{"rated_kw": 5, "fuel_curve": [[25, 1], [50, 2]]}]},
            "generator.bad_fuel_curve",
        ),
        ({"generator.fuel_curve": [[0.5, 1], [1, 2]]}, "generator.bad_fuel_curve"),
        ({"hydro.head_m": 9, "hydro.monthly_flow_l_s": [5] * 11}, "list.wrong_length"),
        ({"hydro.head_m": 9}, "hydro.incomplete"),
        ({"design.hydro_kw": 9}, "hydro.no_river"),
        ({"utility.outage_hours": [24]}, "utility.bad_hour"),
        ({"utility.outage_hours": [2], "utility.outages_per_week": 1}, "utility.outages_twice"),
        ({"utility.outages_per_week": 50}, "utility.never_up"),
        ({"deferrable.kwh_per_day": 100, "deferrable.max_kw": 4}, "deferrable.too_slow"),
        ({"battery.unit_kwh": 50, "search.battery_kwh": [0, 40]}, "search.no_whole_unit"),
        (
            {"search.generator_choices_kw": [9], "search.generator_kw": [0, 5]},
            "search.no_whole_unit",
        ),
    ],
)
def test_bad_plants_are_refused(settings, code):
    with refused(code):
        mgcore.size(Project().with_values(settings))


def test_hydro_needs_a_river_in_any_design():
    with refused("hydro.no_river"):
        mgcore.simulate(Project(), {"hydro_kw": 5})
