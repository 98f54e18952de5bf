"""From a project to a plan, and what is said when the limits cannot be kept."""

import json

import numpy as np
import pytest

import mgcore
from mgcore.dayahead.almanac import almanac_of
from mgcore.dayahead.forecast import day_of
from mgcore.dayahead.plan import plan_day
from tests.dayahead.days import LOSSLESS, MIXED, typed_day


def dispatch(**settings):
    return mgcore.dispatch(MIXED.with_values({f"dispatch.{k}": v for k, v in settings.items()}))


def test_defaults_come_from_the_years_simulation():
    plan, year = dispatch(), mgcore.simulate(MIXED).hourly
    assert plan.day == year["load_kw"].idxmax().day_of_year
    hours = year.iloc[(plan.day - 1) * 24 - 1 : plan.day * 24]
    assert plan.schedule.soc[0] == hours["soc"].iloc[0]
    assert plan.schedule.load_kw == pytest.approx(hours["load_kw"].iloc[1:])
    assert plan.schedule.renewable_kw == pytest.approx(hours["renewable_kw"].iloc[1:])
    assert plan.results.end_soc >= plan.rule_results.end_soc - 1e-7
    assert plan.objective < plan.rule_objective
    assert day_of(MIXED.with_values({"dispatch.day": 1}), plan.design).start_soc == 0.9


def test_json_has_the_promised_shape():
    data = json.loads(json.dumps(dispatch(day=40).to_dict(), allow_nan=False))
    assert {"objective", "rule_objective", "results", "schedule", "warnings"} <= set(data)
    powers = "load_kw renewable_kw generator_kw battery_kw dump_kw unmet_kw"
    lengths = {name: len(row) for name, row in data["schedule"].items()}
    assert lengths == dict.fromkeys(powers.split(), 24) | {"soc": 25}


def test_a_project_without_a_design_is_sized_first():
    project = mgcore.Project(dispatch={"day": 40})
    assert mgcore.dispatch(project).design == mgcore.size(project).design


def test_a_sub_hourly_project_is_planned_on_hourly_means():
    project = MIXED.with_values({"operation.step_minutes": 15, "dispatch.day": 40})
    plan, hours = mgcore.dispatch(project), mgcore.simulate(project).hourly.iloc[39 * 24 : 40 * 24]
    assert plan.schedule.renewable_kw == pytest.approx(hours["renewable_kw"])
    assert plan.schedule.load_kw == pytest.approx(hours["load_kw"])
    assert any("hourly means" in warning for warning in plan.warnings)


def test_typed_hours_replace_the_days_own():
    # On paper: at 800 W/m² in air at 1.87 °C the cell is at 25 °C.
    sun = [800] * 23 + [0]
    plan = dispatch(load_kw=" ".join(["5"] * 24), irradiance_w_m2=sun, temp_c=1.87, wind_ms=0)
    assert plan.schedule.load_kw == pytest.approx(np.full(24, 5))
    assert plan.schedule.renewable_kw == pytest.approx([150 * 0.255 * 0.8818 * 0.8] * 23 + [0])
    assert plan.results.generator_hours == 0


def test_a_day_with_no_load_needs_nothing():
    plan = dispatch(load_kw=0)
    assert plan.feasible and plan.results.fuel == 0 and plan.results.unmet_fraction == 0


def test_a_load_that_is_nothing_beside_the_plant_is_still_planned():
    settings = {"dispatch.load_kw": 1e-5, "design.battery_kwh": 1e6, "dispatch.day": 100}
    plan = mgcore.dispatch(MIXED.with_values(settings | {"converter.inverter_efficiency": 1}))
    assert plan.feasible and plan.results.fuel == 0


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"end_soc": 0.95}, r"dispatch.end_soc is 95 %.*90 % \(battery.soc_max\)"),
        ({"start_soc": 1}, "dispatch.start_soc is 100 %"),
        ({"load_kw": [1, 2, 3]}, "dispatch.load_kw has 3 numbers. Give 24"),
        ({"irradiance_w_m2": [5000] * 24}, "dispatch.irradiance_w_m2 is 5000 for 00:00"),
    ],
)
def test_bad_settings_name_the_key(settings, message):
    with pytest.raises(mgcore.InputError, match=message):
        dispatch(**settings)


def test_a_small_generator_sheds_least_and_names_one_that_would_do():
    # On paper: 6 kW leaves 4 of 20 kWh unmet. With 1 kWh allowed, 9 kW would do.
    plan = plan_day(typed_day([4, 10, 6], [0] * 3, 0, 6, max_unmet=0.05))
    assert plan.schedule.unmet_kw == pytest.approx([0, 4, 0])
    assert not plan.feasible and plan.enough_generator_kw == 9
    assert "4 kWh must be shed, which is 20 %" in plan.missed[0]
    assert "limit of 5 % (dispatch.max_unmet)" in plan.missed[0]
    assert "9 kW would be enough for this day; the plant has 6 kW" in plan.warnings[1]


def test_the_battery_is_charged_ahead_to_shed_least():
    # On paper: 2 spare kWh are stored before the peak. At 7 kW, 3 would be, and cover it.
    plan = plan_day(typed_day([4, 10], [0, 0], 10, 6, LOSSLESS))
    assert (plan.results.unmet_kwh, plan.rule_results.unmet_kwh) == pytest.approx((2, 4))
    assert plan.enough_generator_kw == 7


def test_shedding_for_the_sake_of_the_end_charge_is_explained():
    plan = plan_day(typed_day([2, 2], [0, 0], 10, 0, LOSSLESS, start_soc=0.5, end_soc=0.4))
    assert plan.results.unmet_kwh == pytest.approx(3)
    assert "end below 40 % (dispatch.end_soc) would bring that down to 0 kWh" in plan.missed[0]


def test_an_end_charge_out_of_reach_sheds_nothing_and_says_how_far_it_is():
    settings = LOSSLESS | {"operation.generator_charges_battery": False}
    plan = plan_day(typed_day([2, 2], [0, 5], 10, 4, settings, end_soc=0.8))
    assert (plan.results.unmet_kwh, plan.results.end_soc) == pytest.approx((0, 0.3))
    assert "reaches 30 %, which is 5 kWh short" in plan.missed[0]
    assert plan.enough_generator_kw is None and "may not charge" in plan.warnings[1]


def test_the_almanac_sums_the_year_by_days():
    year = mgcore.simulate(MIXED)
    almanac, days = almanac_of(MIXED, year.design), year.hourly.resample("D").sum()
    assert almanac.generator_kwh == pytest.approx(days["generator_kw"])
    assert almanac.dullest == days["pv_kw"].idxmin().day_of_year
    assert 0.3 < days["renewable_kw"].rank(pct=True).iloc[almanac.typical - 1] < 0.7


def test_one_number_for_sunshine_is_refused_as_it_would_shine_at_night():
    with pytest.raises(mgcore.InputError, match=r"irradiance_w_m2 is 150 W/m² in every hour"):
        mgcore.Project(dispatch={"irradiance_w_m2": 150})
    assert mgcore.Project(dispatch={"irradiance_w_m2": 0}).dispatch.irradiance_w_m2 == (0,) * 24


def test_a_start_far_below_the_lowest_charge_is_doubted():
    plan = mgcore.dispatch(mgcore.Project(dispatch={"start_soc": 0.0045, "time_limit_s": 0.1}))
    assert any("0.45 %, far below" in warning for warning in plan.warnings)
