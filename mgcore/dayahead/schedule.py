"""A schedule, and the two ways to get one without an optimiser."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from mgcore.dayahead.day import Day
from mgcore.inputs.series import Flags, Floats
from mgcore.model.conditions import Columns
from mgcore.model.operation import trace
from mgcore.project.parts import UNIT_SOURCES, Part


@dataclass(frozen=True, eq=False)
class Schedule:
    """Mean powers in each hour. `soc` has one value more: the first is the day's start.

    `load_kw` is the load after any has been moved, and before any is shed; the deferrable load is
    part of it. `renewable_kw`, `battery_kw` and `dump_kw` are counted as DC; the battery's is
    positive when it discharges.
    """

    load_kw: Floats
    renewable_kw: Floats
    generator_kw: Floats
    battery_kw: Floats
    dump_kw: Floats
    unmet_kw: Floats
    soc: Floats
    extras: Columns = field(default_factory=dict)
    """The columns that only some plants have, named as in the year's trace."""

    @classmethod
    def of(cls, day: Day, hours: Mapping[str, Floats]) -> "Schedule":
        """From columns like a trace's. Those of parts that the plant lacks are left out."""
        names = ["import_kw", "export_kw"] if day.has_utility else []
        names += ["deferrable_kw", "owed_kwh"] if day.extras.drip_kw else []
        extras = {name: zeroed_below(hours[name], 1e-12 * day.scale_kw) for name in names}
        for each in day.sets if day.lists_sets else ():
            extras[set_column(each.part)] = hours[set_column(each.part)]
        return cls(
            hours["load_kw"],
            day.renewable_kw,
            hours["generator_kw"],
            zeroed_below(hours["battery_kw"], 1e-12 * day.scale_kw),
            zeroed_below(hours["dump_kw"], 1e-12 * day.scale_kw),
            zeroed_below(hours["unmet_kw"], 1e-12 * day.scale_kw),
            np.append(day.start_soc if day.design.battery_kwh else 0.0, hours["soc"]),
            extras,
        )

    @property
    def columns(self) -> Columns:
        return {name: kw for name, kw in vars(self).items() if name != "extras"} | self.extras

    @property
    def on(self) -> Flags:
        return self.generator_kw > 0

    @property
    def import_kw(self) -> Floats:
        return self._extra("import_kw")

    @property
    def export_kw(self) -> Floats:
        return self._extra("export_kw")

    @property
    def deferrable_kw(self) -> Floats:
        return self._extra("deferrable_kw")

    @property
    def owed_kwh(self) -> Floats:
        """The deferrable load's work that is waiting after each hour."""
        return self._extra("owed_kwh")

    @property
    def ordinary_kw(self) -> Floats:
        """The load without the deferrable load."""
        return self.load_kw - self.deferrable_kw

    def moved_kw(self, day: Day) -> Floats:
        """Into each hour."""
        return zeroed_below(self.ordinary_kw - day.load_kw, 1e-12 * day.scale_kw)

    def set_kw(self, part: Part) -> Floats:
        """Of one of the day's `sets`."""
        return self.extras.get(set_column(part), self.generator_kw)

    def _extra(self, name: str) -> Floats:
        return self.extras[name] if name in self.extras else np.zeros(len(self.load_kw))


def set_column(part: Part) -> str:
    return f"generator_kw_{part.name}"


def by_rule(day: Day) -> Schedule:
    """The day under the project's own priority rule."""
    return Schedule.of(day, day.under_the_rule)


def following(day: Day, least_kw: Floats) -> Schedule:
    """The simple plant's generator gives at least `least_kw`, and the rule absorbs the rest."""
    plain = day.conditions.rule._replace(
        cycle_charging=False, reserve_load=0.0, reserve_sources=(0.0,) * len(UNIT_SOURCES)
    )
    conditions = replace(day.conditions, rule=plain)
    return Schedule.of(
        day, trace(conditions, day.design, start_soc=day.start_soc, least_kw=least_kw)
    )


def zeroed_below(values: Floats, smallest: float) -> Floats:
    """Rounding error around zero becomes zero."""
    return np.where(np.abs(values) < smallest, 0.0, values)
