"""Phrases that the day's presenters share."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import groupby
from typing import TypeVar

from mgcore.dayahead.check import TOLERANCE
from mgcore.dayahead.day import Day
from mgcore.dayahead.plan import Plan
from mgcore.present.common.units import mass, number
from mgcore.present.plant.answer import listed
from mgcore.present.plant.operation import day_name
from mgcore.project import Project

Value = TypeVar("Value", bound=Hashable)

SERIES_NAMES = {
    "load_kw": "load",
    "irradiance_w_m2": "sunshine",
    "temp_c": "temperature",
    "wind_ms": "wind",
}


def typed_series(project: Project) -> str:
    """As in "load and sunshine"; empty when the day's own hours are all in force."""
    return listed([word for key, word in SERIES_NAMES.items() if getattr(project.dispatch, key)])


def when(plan: Plan) -> str:
    """As in "8 June", or "your forecast for 8 June"."""
    name = day_name(plan.day - 1)
    return f"your forecast for {name}" if typed_series(plan.problem.project) else name


def clock(hour: int) -> str:
    return f"{hour:02d}:00"


def period(start: int, end: int) -> str:
    return f"{clock(start)} to {clock(end)}"


def kwh(energy: float) -> str:
    return f"{number(energy)} kWh"


def co2(kg: float) -> str:
    """To three figures, as two schedules of one day may differ only in the third."""
    return f"{number(kg)} kg" if kg < 1000 else mass(kg)


def significant(day: Day, energy_kwh: float) -> bool:
    """Whether it is more than the solver's rounding."""
    return energy_kwh > 10 * TOLERANCE * day.scale_kw


def spans(values: Sequence[Value], first: int = 0) -> Iterator[tuple[int, int, Value]]:
    """The start, end and value of each stretch of hours in which the value stays the same."""
    for value, group in groupby(values):
        end = first + len(list(group))
        yield first, end, value
        first = end
