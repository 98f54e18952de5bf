"""One day's plan through the year, against Microgrids.py."""

from statistics import median

import numpy as np

import mgcore
from mgcore.dayahead.stress import stress_tests
from tests.benchmark.timing import Measure, case, one_peer_simulation, race, seconds
from tests.dayahead.days import MIXED

DAYS = np.linspace(1, 365, 30).round().astype(int).tolist()


def mixed():
    """On the measured year if it is at hand, or else on the built-in one."""
    half_full = {"dispatch.start_soc": 0.5, "dispatch.end_soc": 0.5}
    return case("dispatch_mixed") or MIXED.with_values(half_full)


def through_the_year(settings):
    """Each day's seconds, plan, and time in simulations, of which a few are run beside it."""
    for day in DAYS:
        project, plans = mixed().with_values({"dispatch.day": day} | settings), []
        (peer_s,) = race(one_peer_simulation, rounds=3)
        day_s = seconds(lambda: plans.append(mgcore.dispatch(project)))  # noqa: B023
        yield day_s, plans[0], day_s / peer_s


def run():
    first = mgcore.dispatch(mixed())
    times_s, plans, ratios = zip(*through_the_year({}), strict=True)
    yield Measure(
        "A day's plan, median of 30 days, in Microgrids.py simulations",
        median(ratios),
        at_most=80,
        detail=f"{median(times_s):.2f} s",
    )
    yield Measure(
        "The worst of those days", max(ratios), at_most=400, detail=f"{max(times_s):.2f} s"
    )
    yield Measure("Their widest gap", 100 * max(plan.gap for plan in plans), "%", at_most=0.5)

    harder = {"dispatch.movable_fraction": 0.2, "dispatch.ramp_kw_per_h": 4}
    times_s, _, ratios = zip(*through_the_year(harder), strict=True)
    yield Measure(
        "The median day with a fifth of the load movable and a ramp limit",
        median(ratios),
        detail=f"{median(times_s):.2f} s; the worst {max(times_s):.2f} s",
    )

    tests = stress_tests(first)
    first_s, rest_s = seconds(lambda: next(tests)), seconds(lambda: list(tests))
    yield Measure(
        "Wait for the stress table's first row, as a share of all six",
        100 * first_s / (first_s + rest_s),
        "%",
        detail=f"{first_s:.2f} s of {first_s + rest_s:.2f} s",
    )
