import pytest
from pytest import approx

import mgcore
from mgcore import Design, Project
from tests.words import codes, values_of

# 87,600 kWh a year, through a converter and a battery that lose nothing.
STEADY = Project(
    load={"day_kw": [10] * 24, "daily_variation": 0, "hourly_variation": 0},
    battery={"round_trip": 1, "self_discharge_per_month": 0, "fade_per_cycle": 0},
    converter={"inverter_efficiency": 1},
)


def test_a_year_on_the_batterys_first_charge_is_not_feasible():
    outcome = mgcore.simulate(STEADY, [0, 0, 250_000, 0])
    assert outcome.results.unmet_kwh == 0 and not outcome.feasible
    assert values_of(outcome.notices, "battery.first_charge") == {"kwh": approx(87_600 - 720)}
    assert values_of(outcome.notices, "limit.max_unmet")["share"] == approx(362 / 365)


@pytest.mark.parametrize(
    ("battery_kwh", "said"),
    [
        (899, []),  # 0.8 of it is drawn: just under three days' 720 kWh
        (1900, ["battery.first_charge"]),  # 800 kWh more, under the 876 that may go unmet
        (2100, ["limit.max_unmet", "battery.first_charge"]),
    ],
)
def test_three_days_of_load_are_free(battery_kwh, said):
    assert codes(mgcore.simulate(STEADY, [0, 0, battery_kwh, 11]).notices) == said


def test_the_first_charge_counts_in_every_year_of_a_life():
    life = mgcore.lifetime(STEADY.with_values(Design(0, 0, 250_000, 0).settings()))
    assert not life.years.keeps_limits.any() and "battery.first_charge" in codes(life.notices)


def test_a_goal_without_cost_does_not_live_on_the_first_charge():
    best = mgcore.size(Project(objective={"cost": 0}))
    year = mgcore.simulate(Project(), best.design)
    short_kwh = 0.9 * best.design.battery_kwh - year.hourly.stored_kwh.iloc[-1]
    assert best.feasible
    assert short_kwh <= (3 / 365 + 0.01 + 1e-9) * best.results.load_kwh


@pytest.mark.parametrize(
    ("settings", "warned"),
    [
        ({"operation.charge_setpoint": 0.95}, True),
        ({"operation.charge_setpoint": 0.9, "operation.strategy": "cycle-charging"}, False),
        ({"battery.soc_max": 0.7, "operation.strategy": "cycle-charging"}, True),
        ({"battery.soc_max": 0.7}, False),
    ],
)
def test_a_setpoint_that_the_battery_never_reaches(settings, warned):
    outcome = mgcore.simulate(Project().with_values(settings), [283, 0, 212, 16])
    assert codes(outcome.notices) == ["operation.setpoint_unreachable"] * warned


def test_each_missed_limit_says_how_far():
    limits = {"objective.min_renewable": 0.5, "objective.max_capex": 5000}
    missed = mgcore.simulate(STEADY.with_values(limits), [0, 0, 0, 8]).limits_missed
    assert {notice.code: notice.values for notice in missed} == {
        "limit.max_unmet": {"share": approx(0.2), "limit": 0.01},
        "limit.min_renewable": {"share": approx(0), "limit": 0.5},
        "limit.max_capex": {"excess": approx(0.25)},  # 8 kW at 781.25
    }


def test_reserve_that_is_not_held_counts_as_unmet():
    wanting = STEADY.with_values({"operation.reserve_load_fraction": 0.2})
    outcome = mgcore.simulate(wanting, [0, 0, 0, 11])
    assert outcome.results.unmet_kwh == 0
    assert values_of(outcome.notices, "limit.max_unmet")["share"] == approx(0.1)
