"""The ways in which a plant's sets can run together."""

from itertools import combinations
from typing import NamedTuple

from mgcore.dayahead.day import Day
from mgcore.project.parts import Part

IDLE = 1e-4
"""Of the day's scale. Sets with no minimum load make this much, so that they show as running."""
_RUNNING_KEYS = (
    "fuel_per_kwh",
    "fuel_per_rated_kwh",
    "om_per_hour",
    "om_per_kwh",
    "om_per_rated_kwh",
    "start_cost",
    "stop_cost",
    "pollutants_g_per_kwh",
)


class Combination(NamedTuple):
    """Sets in parallel share the output in proportion to their ratings."""

    shares: dict[Part, float]
    least_kw: float
    rated_kw: float


OFF = Combination({}, 0.0, 0.0)


def allowed(day: Day) -> list[Combination]:
    """All that may run, those of fewer sets first."""
    found = []
    for count in range(1, len(day.sets) + 1 if day.extras.in_parallel else 2):
        for sets in combinations(day.sets, count):
            rated_kw = sum(each.rated_kw for each in sets)
            least_kw = max(max(each.min_load for each in sets) * rated_kw, IDLE * day.scale_kw)
            shares = {each.part: each.rated_kw / rated_kw for each in sets}
            found.append(Combination(shares, min(least_kw, rated_kw), rated_kw))
    return found


def largest(day: Day) -> Combination:
    return max(allowed(day), key=lambda one: one.rated_kw, default=OFF)


def distinct(day: Day) -> list[Combination]:
    """Of sets that are alike, the later runs only with the earlier. That loses no optimum."""
    kinds = {
        each.part: (
            *each[1:],
            day.running >> at & 1,
            *(getattr(each.part.table(day.project), key) for key in _RUNNING_KEYS),
        )
        for at, each in enumerate(day.sets)
    }
    twins = [(one, later) for one, later in combinations(kinds, 2) if kinds[one] == kinds[later]]
    return [
        each
        for each in allowed(day)
        if all(one in each.shares for one, later in twins if later in each.shares)
    ]
