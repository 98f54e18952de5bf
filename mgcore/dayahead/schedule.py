"""A schedule, and the two ways to get one without an optimiser."""

from dataclasses import dataclass, replace

import numpy as np

from mgcore.dayahead.day import Day
from mgcore.inputs.series import Floats
from mgcore.model.conditions import Columns
from mgcore.model.operation import trace
from mgcore.project.parts import UNIT_SOURCES


@dataclass(frozen=True, eq=False)
class Schedule:
    """Mean powers in each hour. `soc` has one value more: the first is the day's start.

    `load_kw` is the load after any has been moved, and before any is shed. `renewable_kw`,
    `battery_kw` and `dump_kw` are on the DC bus; the battery's is positive when it discharges.
    """

    load_kw: Floats
    renewable_kw: Floats
    generator_kw: Floats
    battery_kw: Floats
    dump_kw: Floats
    unmet_kw: Floats
    soc: Floats

    @property
    def on(self) -> np.typing.NDArray[np.bool_]:
        return self.generator_kw > 0


def by_rule(day: Day) -> Schedule:
    """The day under the project's own priority rule."""
    return _traced(day, trace(day.conditions, day.design, start_soc=day.start_soc))


def following(day: Day, least_kw: Floats, most_kw: Floats | None = None) -> Schedule:
    """The generator gives at least `least_kw`, and the rule absorbs whatever that leaves.

    It takes from the battery first, then raises the generator as far as `most_kw`, then sheds.
    """
    plain = day.conditions.rule._replace(
        cycle_charging=False, reserve_load=0.0, reserve_sources=(0.0,) * len(UNIT_SOURCES)
    )
    conditions = replace(day.conditions, rule=plain)
    return _traced(
        day,
        trace(conditions, day.design, start_soc=day.start_soc, least_kw=least_kw, most_kw=most_kw),
    )


def _traced(day: Day, columns: Columns) -> Schedule:
    rounding_kw = 1e-12 * day.scale_kw
    return Schedule(
        columns["load_kw"],
        columns["renewable_kw"],
        columns["generator_kw"],
        zeroed_below(columns["battery_kw"], rounding_kw),
        zeroed_below(columns["dump_kw"], rounding_kw),
        zeroed_below(columns["unmet_kw"], rounding_kw),
        np.append(day.start_soc if day.design.battery_kwh else 0.0, columns["soc"]),
    )


def zeroed_below(values: Floats, smallest: float) -> Floats:
    """Rounding error around zero becomes zero."""
    return np.where(np.abs(values) < smallest, 0.0, values)
