"""The day on real plants: listed sets, a utility, AC sources and a load that can wait."""

import json
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from pytest import approx

import mgcore
from mgcore.dayahead.check import faults, missed_limits, unreserved_hours
from mgcore.dayahead.follow import followed
from mgcore.dayahead.forecast import day_of
from mgcore.dayahead.generators import generator_options
from mgcore.dayahead.lookahead import look_ahead
from mgcore.dayahead.optimise import GAP, POOLED_GAP
from mgcore.dayahead.plan import plan_day
from mgcore.dayahead.schedule import by_rule
from mgcore.dayahead.stress import stress_test
from mgcore.present.common.units import Units
from mgcore.present.dayahead import lookahead
from mgcore.present.dayahead.instructions import hour_columns, hours_table, orders
from mgcore.present.dayahead.sheet import wall_sheet
from tests.dayahead.days import COST_ONLY, MIXED, random_real_day, with_load
from tests.model.test_plants import LOSSLESS, steady
from tests.words import codes, refused, values_of

NOTHING_NEW = {"design.pv_modules": 0, "design.generator_kw": 0, "dispatch.max_unmet": 0}
SMALL = {"rated_kw": 5, "fuel_per_kwh": 0.2, "fuel_per_rated_kwh": 0.04}
FLEET = {
    "generators": [{"name": "Old", "rated_kw": 12}, SMALL | {"name": "A"}, SMALL | {"name": "B"}]
}
GRID = {
    "utility.max_import_kw": 20,
    "utility.price_per_kwh": 0.1,
    "utility.outage_hours": [18, 19, 20, 21],
    "utility.keep_soc": 0.2,
    "design.battery_kwh": 50,
    "design.converter_kw": 10,
    "dispatch.start_soc": 0.2,
}
PUMP = {"deferrable.kwh_per_day": 24, "deferrable.max_kw": 6, "deferrable.storage_kwh": 24}


def plant(*settings):
    """10 kW all day, at the least cost."""
    return steady(LOSSLESS, COST_ONLY, NOTHING_NEW, {"dispatch.day": 1}, *settings)


def words(plan):
    return [text for _, _, text in orders(plan)]


@pytest.mark.parametrize("seed", range(40))
def test_on_random_plants_the_optimum_keeps_the_laws_and_is_never_worse_than_the_rule(seed):
    day = random_real_day(seed, hours=5)
    project, rule = day.project, day.conditions.rule
    assert faults(day, by_rule(day)) == [] and missed_limits(day, by_rule(day)) == {}
    plan = plan_day(day)
    assert plan.feasible and plan.objective <= plan.rule_objective
    assert plan.gap <= (POOLED_GAP if len(day.sets) > 4 else GAP)

    # The laws, written out again from the JSON and the project.
    hours, made = plan.to_dict()["schedule"], day.conditions.outputs_kw(day.design)

    def kw(name):
        return np.array(hours.get(f"{name}_kw", made.get(f"{name}_kw", np.zeros(5))))

    on_ac = kw("pv_ac") + kw("wind_ac") + kw("hydro") + kw("generator") + kw("import")
    on_dc = kw("pv") - kw("pv_ac") + (kw("wind") - kw("wind_ac")) * rule.rectifier
    flow = kw("load") - kw("unmet") + kw("export") - on_ac
    drawn = np.where(flow > 0, flow / rule.inverter, flow * rule.rectifier)
    assert on_dc + kw("battery") == approx(drawn + kw("dump"), abs=1e-4)
    for number, machine in enumerate(project.generators, 1):
        loading = np.array(hours[f"generator_kw_set_{number}"]) / machine.rated_kw
        assert all(one == 0 or machine.min_load - 1e-6 <= one <= 1 + 1e-6 for one in loading)
    assert (kw("import") <= np.array(hours.get("utility_up", 0)) * 30 + 1e-6).all()
    assert kw("deferrable").sum() >= plan.rule_results.deferrable_kwh - 1e-4

    heavier = with_load(day, 1.4 * day.load_kw)
    assert faults(heavier, followed(plan, heavier)) == []
    assert unreserved_hours(heavier, followed(plan, heavier, backed_up=True)) == []
    assert followed(plan, day).unmet_kw.sum() <= plan.results.unmet_kwh + 1e-4


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("most_apart", [0, 15])
def test_the_choice_of_sets_equals_brute_force(seed, most_apart, monkeypatch):
    monkeypatch.setattr("mgcore.dayahead.formulation.MOST_APART", most_apart)
    monkeypatch.setattr("mgcore.dayahead.optimise.POOLED_GAP", GAP)
    rng = np.random.default_rng(seed)
    rated, slope, start = np.array([4, 7, 12]), rng.uniform(0.2, 0.3, 3), rng.uniform(0, 0.6, 3)
    keys = ("rated_kw", "fuel_per_kwh", "start_cost")
    sets = [dict(zip(keys, map(float, row), strict=True)) for row in np.c_[rated, slope, start]]
    free = {f"generator.{key}": 0 for key in ("om_per_hour", "om_fraction", "stop_cost")}
    load_kw = rng.uniform(1, 20, 4)
    project = plant(free, {"generators": sets, "dispatch.load_kw": [*load_kw, *[0] * 20]})
    best = np.inf
    for on in np.array(list(product((0, 1), repeat=12))).reshape(-1, 4, 3):
        rating = on @ rated
        if (rating >= load_kw).all():
            output = np.maximum(load_kw, 0.3 * rating)
            litres = (output / rating * (on @ (rated * slope)) + 0.08145 * rating).sum()
            starts = np.diff(on, axis=0, prepend=0) == 1
            best = min(best, 0.8454 * litres + (starts @ start).sum())
    assert mgcore.dispatch(project).results.running_cost == approx(best, rel=GAP)


def test_orders_and_json_name_the_sets():
    # On paper: the two small sets burn 2.4 L an hour for 10 kW, and the old one 3.4.
    project = plant(FLEET)
    plan = mgcore.dispatch(project)
    assert words(plan) == ["Run A and B together all day at 10 kW"]
    printed = json.loads(json.dumps(plan.to_dict()))
    assert [(one["name"], one["fuel"], one["starts"]) for one in printed["generators"]] == [
        ("Old", 0, 0),
        ("A", approx(28.8), 1),
        ("B", approx(28.8), 1),
    ]
    assert "import_kw" not in printed["schedule"] and wall_sheet(project, plan).startswith(b"%PDF")
    assert hours_table(plan.problem, plan.schedule).headings == [
        "From",
        *(f"{name} (kW)" for name in ("Load", "Old", "A", "B", "Dumped", "Unmet")),
    ]
    alone = mgcore.dispatch(plant(FLEET, {"operation.generators_in_parallel": False}))
    assert words(alone) == ["Run Old all day at 10 kW"]


@pytest.mark.parametrize(("in_parallel", "enough_kw"), [(True, 8), (False, 30)])
def test_the_new_set_that_would_be_enough(in_parallel, enough_kw):
    settings = {"dispatch.load_kw": 30, "operation.generators_in_parallel": in_parallel}
    plan = mgcore.dispatch(plant(FLEET, settings))
    assert values_of(plan.notices, "dispatch.new_set_needed") == {"enough_kw": enough_kw}


def test_the_battery_is_filled_for_an_outage_that_is_known():
    # On paper: the outage takes 40 kWh. The rule has kept 10, and its set makes the other 30.
    plan = mgcore.dispatch(plant(GRID, {"design.generator_kw": 10}))
    assert (plan.results.generator_kwh, plan.rule_results.generator_kwh) == approx((0, 30))
    assert plan.schedule.soc[18] >= 0.8 - 1e-6 and plan.results.imported_kwh == approx(240)
    assert "Expect an outage 18:00 to 22:00" in words(plan)
    forbidden = plant(GRID, {"design.generator_kw": 10, "utility.charges_battery": False})
    assert mgcore.dispatch(forbidden).results.generator_kwh == approx(30)
    # With the utility down unannounced, 10 kWh in the battery serve one hour of the 24.
    assert stress_test(plan, "outage").unforeseen_results.unmet_kwh == approx(230)


def test_charge_is_kept_for_an_outage_that_is_not_known():
    settings = {"utility.outage_hours": [], "dispatch.start_soc": 1, "dispatch.end_soc": 0}
    plan = mgcore.dispatch(plant(GRID, settings))
    assert (plan.results.end_soc, plan.results.imported_kwh) == approx((0.2, 200))


def test_only_the_critical_load_is_served_in_an_outage():
    plan = mgcore.dispatch(plant(GRID, {"utility.outage_load_fraction": 0.25}))
    assert plan.feasible and plan.schedule.load_kw[17:19] == approx([10, 2.5])
    assert "Expect an outage 18:00 to 22:00: supply only the critical load" in words(plan)


def test_a_rivers_surplus_is_pumped_and_exported():
    # On paper: 14.715 kW leave 4.715, of which the pump needs 1 and 3 may be sold at 10 cents.
    river = {"hydro.head_m": 25, "hydro.monthly_flow_l_s": 100, "design.hydro_kw": 20}
    sold = {"utility.max_import_kw": 9, "utility.max_export_kw": 3, "hydro.om_fraction": 0}
    plan = mgcore.dispatch(plant(river, sold, PUMP, {"utility.export_price_per_kwh": 0.1}))
    assert (plan.results.running_cost, plan.results.deferrable_kwh) == approx((-7.2, 24))
    assert words(plan) == [
        "Export 3 kW all day (72 kWh)",
        "Run the pump or other load that can wait all day at 1 kW (24 kWh)",
    ]


@pytest.mark.parametrize(
    ("column", "hour", "kw", "law"),
    [
        ("import_kw", 18, 1, "import keeps its limit"),
        ("export_kw", 0, 1, "export keeps its limit"),
        ("export_kw", 0, 1, "one way"),
        ("deferrable_kw", 0, 7, "keeps its rating"),
        ("deferrable_kw", 0, 5, "work that waits is owed"),
        ("owed_kwh", 0, 25, "no more waits"),
        ("generator_kw_set_2", 0, 1, "off or within its range"),
        ("generator_kw_set_2", 0, 2, "the sets make"),
        ("generator_kw_set_1", 20, 5, "in proportion"),
    ],
)
def test_the_checker_catches_each_new_fault(column, hour, kw, law):
    project = plant(FLEET, GRID, PUMP)
    day = day_of(project, mgcore.simulate(project).design)
    sound = by_rule(day)
    spoilt = sound.extras[column].copy()
    spoilt[hour] = kw
    assert faults(day, sound) == []
    found = faults(day, replace(sound, extras=sound.extras | {column: spoilt}))
    assert any(fault.startswith(f"hour {hour}:") and law in fault for fault in found)


@pytest.mark.parametrize("seed", range(12))
def test_the_hour_table_adds_up(seed):
    day = random_real_day(seed)
    columns = hour_columns(day, by_rule(day))

    def summed(*names):
        return sum(kw for name, kw in columns.items() if name.startswith(names))

    given = summed("renewable", "generator", "import", "battery", "unmet")
    assert given - summed("export", "dump", "losses") == approx(columns["load_kw"], abs=1e-4)
    assert np.min(summed("losses")) >= 0


def test_the_losses_are_the_converters():
    # On paper: 10 kW through an inverter of 80 % take 12.5 from the battery.
    battery = {"design.battery_kwh": 400, "converter.inverter_efficiency": 0.8}
    plan = mgcore.dispatch(plant(battery))
    assert hour_columns(plan.problem, plan.schedule)["losses_kw"] == approx([2.5] * 24)


def test_a_plant_sized_to_shed_nothing_is_told_why_its_plan_sheds():
    sized = {"design.generator_kw": 11, "objective.max_unmet": 0}
    plan = mgcore.dispatch(plant(sized, {"dispatch.max_unmet": 0.01}))
    assert values_of(plan.notices, "dispatch.sheds_by_choice") == {"unmet_kwh": 2.4, "limit": 0.01}
    strict = mgcore.dispatch(plant(sized))
    assert strict.results.unmet_kwh == 0 and codes(strict.notices) == []


def test_look_ahead_carries_the_plant_across_midnight_and_owns_up_to_a_typed_forecast():
    # On paper: each day the plan buys 30 kWh more, and the rule's set makes them.
    project = plant(GRID, {"design.generator_kw": 10, "dispatch.load_kw": 3})
    ahead = look_ahead(project, mgcore.simulate(project).design, 1, 2, jobs=1)
    made = [ahead.controls[name].results.generator_kwh for name in ("rule", "perfect")]
    assert made == approx([60, 0])
    assert "Your own forecast is not used" in lookahead.section(ahead, Units.of(project)).blocks[0]


def test_generator_sizes_start_from_the_design_in_force():
    adopted = MIXED.with_values({"design.generator_kw": 9, "dispatch.day": 1})
    design = mgcore.simulate(adopted).design
    full, half, resized = (one.plan.design for one in generator_options(adopted, design, 1))
    assert (full, half) == (design, replace(design, generator_kw=4.5))
    assert resized.generator_kw == 4.5
    with refused("dispatch.no_new_set"):
        generator_options(plant(FLEET), mgcore.Design(0, 0, 0, 0))
