import numpy as np
import pytest
from pytest import approx

import mgcore
from mgcore import Design, Project
from mgcore.model import reliability as module
from mgcore.model.reliability import Shedding, longest_ridden_h, reliability, ride_through_chances
from mgcore.present.plant.reliability import report_section, section
from mgcore.studies.lifetime.outgrowing import missed_later, sized_for_life
from mgcore.words import speaking
from tests.words import PSEUDO, codes, values_of

SHED = "reliability.frequent_shedding"
STEADY = {"load.daily_variation": 0, "load.hourly_variation": 0}
EVENING = Project().with_values(STEADY | {"load.day_kw": [10] * 19 + [11, 11] + [10] * 3})
FLAT = Project().with_values(STEADY | {"load.day_kw": [10] * 24})
BACKED_UP = FLAT.with_values(
    {
        "utility.max_import_kw": 50,
        "utility.outage_hours": [12],
        "utility.outage_load_fraction": 0.5,
        "utility.keep_soc": 1,
        "battery.soc_min": 0.2,
        "battery.soc_max": 1,
        "battery.round_trip": 0.81,
        "battery.kw_per_kwh": 1,
        "battery.self_discharge_per_month": 0,
        "battery.fade_per_cycle": 0,
        "converter.inverter_efficiency": 0.8,
    }
)


def test_spells_are_counted_across_midnight_at_any_step():
    unmet_kw = np.zeros(365 * 96)
    unmet_kw[5:7] = unmet_kw[10 * 96 + 90 : 11 * 96 + 4] = 0.1
    shedding = Shedding.of(unmet_kw)
    assert (shedding.hours, shedding.days) == (3, 3)
    assert (shedding.longest_h, shedding.longest_day) == (2.5, 10)


def test_a_set_below_the_evening_peak_is_warned_of_though_it_keeps_the_limit():
    outcome = mgcore.simulate(EVENING, Design(0, 0, 0, 10))  # 2 of 242 kWh a day is 0.83 %
    assert outcome.feasible
    assert values_of(outcome.notices, SHED) == {"days": 365, "hours": 730}
    assert reliability(EVENING, outcome.design).shedding.longest_h == 2
    assert SHED not in codes(mgcore.simulate(EVENING, Design(0, 0, 0, 11)).notices)


def test_a_search_traces_only_its_answer(monkeypatch):
    traced, trace = [], module.trace
    monkeypatch.setattr(module, "trace", lambda *args: traced.append(args[1]) or trace(*args))
    best = mgcore.size(Project(design={"generator_kw": 0}, objective={"max_unmet": 0.05}))
    assert len(traced) == 1 and SHED in codes(best.notices)


@pytest.mark.parametrize(("converter_kw", "hours"), [(10, 5.76), (4.9, 0)])
def test_autonomy_is_the_usable_charge_over_the_critical_load(converter_kw, hours):
    found = reliability(BACKED_UP, Design(0, 0, 50, 0, converter_kw))  # 50 × 0.8 × 0.9 × 0.8 / 5
    assert (found.critical_kw, found.autonomy_h, found.utility_off_h) == approx((5, hours, 365))


def test_the_curve_falls_where_the_battery_runs_out():
    """It is full at 23 of the 24 starting hours, and an hour down at 13:00."""
    chances = ride_through_chances(BACKED_UP, Design(0, 0, 50, 0, 20))
    assert chances == approx([1, 1, 1, 1, 23 / 24] + [0] * 67)
    assert (longest_ridden_h(chances, 0.95), longest_ridden_h(chances, 1)) == (5, 4)


def test_the_simple_plants_report_has_no_curve(monkeypatch):
    monkeypatch.delattr(module, "ride_through")
    assert len(report_section(FLAT, mgcore.simulate(FLAT, Design(0, 0, 0, 10))).blocks) == 1


def test_another_language_has_the_same_figures():
    outcome = mgcore.simulate(EVENING, Design(0, 0, 0, 10))
    with speaking(PSEUDO):
        _, curve, months = section(EVENING, outcome, np.linspace(1, 0.29, 72)).blocks
    assert curve.data.iloc[11].tolist() == approx([12, 89])
    assert months.data.iloc[:2, 1].tolist() == [62, 56]


def test_a_design_that_growth_outruns_is_sized_for_its_worst_year():
    growing = FLAT.with_values(
        {"lifetime.load_growth": 0.1, "lifetime.growth_years": 2, "finance.years": 4}
    )
    missed = values_of(missed_later(growing, Design(0, 0, 0, 11)), "limit.max_unmet")
    assert (missed["year"], missed["share"]) == (3, approx(1.1 / 12.1))
    assert missed_later(growing, Design(0, 0, 0, 12.1)) == []
    assert mgcore.lifetime(sized_for_life(growing, True)).years["keeps_limits"].all()
