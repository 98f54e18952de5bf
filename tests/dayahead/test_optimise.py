import os
import threading
import warnings
from dataclasses import replace

import numpy as np
import pytest

from mgcore.dayahead.check import faults, missed_limits
from mgcore.dayahead.optimise import GAP
from mgcore.dayahead.plan import plan_day
from tests.dayahead.days import COST_ONLY, LOSSLESS, random_day, typed_day, with_rule
from tests.dayahead.peers import Peer
from tests.words import values_of


def test_one_full_hour_beats_four_idle_ones():
    # On paper: 2 kW for four hours. One hour at 8 kW burns 8 × 0.246 + 10 × 0.08145 litres.
    plan = plan_day(typed_day([2] * 4, [0] * 4, 10, 10, LOSSLESS | COST_ONLY, converter_kw=10))
    assert plan.schedule.generator_kw == pytest.approx([8, 0, 0, 0])
    assert plan.schedule.soc == pytest.approx([0, 0.6, 0.4, 0.2, 0])
    assert plan.results.fuel == pytest.approx(2.7825)
    upkeep = (10 * 781.25 * 0.02 + 10 * 300 * 0.01) * 4 / 8760
    cost = 2.7825 * 0.8454 + 0.24 + 0.68 + upkeep
    assert plan.results.running_cost == pytest.approx(cost)
    # The baseline is 3 kW, running for all four hours.
    alone = (8 * 0.246 + 12 * 0.08145) * 0.8454 + 4 * 0.24 + 0.68 + 3 * 781.25 * 0.02 * 4 / 8760
    assert plan.objective == pytest.approx(cost / alone)


def test_the_ramp_limit_binds_only_while_the_generator_runs():
    # On paper: to reach 10 kW in the second hour it must make 8 in the first; then it may stop.
    plan = plan_day(typed_day([4, 10, 0], [0] * 3, 0, 10, COST_ONLY, ramp_kw_per_h=2))
    assert plan.schedule.generator_kw == pytest.approx([8, 10, 0])


def test_the_battery_is_not_cycled_to_hide_dump():
    # On paper: with a full battery, 10 kW of sun less 0.9 / 0.9 for the load are dumped.
    settings = {"dispatch.cost": 0, "battery.self_discharge_per_month": 0}
    plan = plan_day(typed_day([0.9] * 3, [10] * 3, 50, 0, settings, start_soc=0.9))
    assert plan.schedule.dump_kw == pytest.approx([9, 9, 9])


def test_load_is_not_shed_when_that_gains_nothing():
    day = typed_day([2, 2], [0, 0], 50, 5, start_soc=0.9, max_unmet=0.5)
    assert plan_day(day).results.unmet_kwh == 0
    # Here the solver's first optimum leaves the battery idle in the last hour, and sheds.
    assert plan_day(random_day(10)).results.unmet_kwh == 0


def test_movable_load_goes_to_the_sun_as_far_as_the_plant_reaches():
    # On paper: half of 4 + 4 could move, but the 3 kW converter has room for only 2 more.
    day = typed_day([4, 1, 4], [0, 20, 0], 0, 4, LOSSLESS, converter_kw=3, movable_fraction=0.5)
    plan = plan_day(day)
    assert plan.schedule.load_kw[1] == pytest.approx(3)
    assert (plan.results.moved_kwh, plan.results.generator_kwh) == pytest.approx((2, 6))
    assert plan.unmoved.generator_kwh == pytest.approx(8)


def test_a_generator_that_is_already_running_needs_no_start():
    day = typed_day([5, 5], [0, 0], 0, 10)
    assert plan_day(day).results.generator_starts == 1
    assert plan_day(replace(day, running=True)).results.generator_starts == 0


@pytest.mark.parametrize("seed", range(35))
def test_random_days_keep_the_physics_and_beat_the_rule(seed):
    day = random_day(seed)
    plan = plan_day(day)
    schedule, rule = plan.schedule, day.conditions.rule
    assert faults(day, schedule) == []
    # Conservation of energy on the DC bus, written out again.
    flow = schedule.load_kw - schedule.unmet_kw - schedule.generator_kw
    drawn = np.where(flow > 0, flow / rule.inverter, flow * rule.rectifier)
    given = day.renewable_kw + schedule.battery_kw - schedule.dump_kw
    assert given == pytest.approx(drawn, abs=1e-6 * day.scale_kw)
    assert plan.feasible == (not missed_limits(day, schedule))
    assert "ramp_kw_per_h" not in missed_limits(day, schedule)
    assert plan.gap <= GAP
    if not missed_limits(day, plan.rule_schedule):
        assert plan.feasible and plan.objective <= plan.rule_objective


@pytest.mark.parametrize("seed", range(100, 128))
def test_agrees_with_a_plain_program_branched_on_generator_energy(seed):
    day = random_day(seed, hours=6)
    plan, peer = plan_day(day), Peer(day)
    dumped_kwh = plan.schedule.dump_kw.sum()
    assert plan.objective == pytest.approx(peer.objective(plan.schedule.generator_kw, dumped_kwh))
    if plan.feasible:
        bound, best = peer.branch(gap=0.002)
        assert bound - 1e-6 <= plan.objective <= best * (1 + GAP) + 1e-6
    elif (least_kwh := peer.least_unmet_kwh()) is None:
        assert "end_soc" in missed_limits(day, plan.schedule)
    else:
        assert plan.results.unmet_kwh == pytest.approx(least_kwh, abs=1e-5 * day.scale_kw)


@pytest.mark.parametrize("seed", range(200, 214))
def test_equals_brute_force_when_the_generator_is_only_on_or_off(seed):
    day = with_rule(random_day(seed, hours=8), min_load=1.0)
    day = replace(day, max_unmet=0.0, movable_fraction=0.0)
    plan, best = plan_day(day, gap=0), Peer(day).brute_force([day.design.generator_kw])
    assert (plan.objective if plan.feasible else np.inf) == pytest.approx(best, abs=1e-6)


@pytest.mark.parametrize("seed", range(6))
def test_equals_brute_force_over_whole_kilowatts(seed):
    # Without losses, and with whole numbers throughout, an optimum lies at whole kW.
    rng = np.random.default_rng(seed)
    load_kw, pv_kw = rng.integers(1, 6, 5), rng.integers(0, 9, 5) * (rng.random(5) < 0.5)
    settings = LOSSLESS | {"generator.min_load": 0.4, "dispatch.dump": 0}
    day = typed_day(load_kw, pv_kw, 6, 5, settings, start_soc=0.5, end_soc=0.5)
    day = replace(day, ramp_kw_per_h=1.0 if seed % 2 else None)
    best = Peer(day).brute_force([2, 3, 4, 5])
    assert plan_day(day, gap=0).objective == pytest.approx(best, abs=1e-6)


@pytest.mark.parametrize("seed", range(300, 314))
def test_movable_load_never_raises_the_objective(seed):
    day = replace(random_day(seed, hours=12), movable_fraction=0.0)
    fixed, moved = plan_day(day), plan_day(replace(day, movable_fraction=0.25))
    assert moved.schedule.load_kw.sum() == pytest.approx(day.load_kwh)
    assert np.all(moved.schedule.load_kw >= 0.75 * day.load_kw - 1e-6 * day.scale_kw)
    if fixed.feasible:
        assert moved.feasible and moved.objective <= fixed.objective
    elif "end_soc" not in missed_limits(day, fixed.schedule):
        allowed_kwh = max(fixed.results.unmet_kwh, day.max_unmet * day.load_kwh)
        assert moved.results.unmet_kwh <= allowed_kwh + 1e-5 * day.scale_kw


def test_out_of_time_gives_a_schedule_that_keeps_the_limits_and_says_so():
    day = typed_day([2] * 4, [0] * 4, 10, 10, {"dispatch.time_limit_s": 1e-9}, start_soc=0.1)
    plan = plan_day(day)
    assert plan.feasible and plan.timed_out and plan.gap > GAP
    told = values_of(plan.notices, "dispatch.time_limit")
    assert told == pytest.approx({"seconds": 1e-9, "gap": plan.gap}, rel=0.005)


def test_planning_on_threads_gives_the_same_plans_and_leaves_the_process_alone(capfd):
    days = [random_day(seed, hours=12) for seed in (3, 4, 5, 6)]
    alone = [plan_day(day).schedule.generator_kw.tolist() for day in days]
    filters, together, written = list(warnings.filters), {}, 0

    def work(at):
        together[at] = plan_day(days[at]).schedule.generator_kw.tolist()

    threads = [threading.Thread(target=work, args=[at]) for at in range(len(days))]
    for thread in threads:
        thread.start()
    for thread in threads:
        while thread.is_alive():
            written += os.write(1, b"#")
            thread.join(0.002)
    assert [together[at] for at in range(len(days))] == alone
    assert capfd.readouterr().out.count("#") == written > 0
    assert warnings.filters == filters
