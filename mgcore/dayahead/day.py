"""One day's problem: the plant, the hours that it meets, and the limits that it must keep."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mgcore.inputs.series import Floats
from mgcore.model.conditions import Columns, Conditions
from mgcore.model.design import Design
from mgcore.model.kernel import NO_EXTRAS, Extras
from mgcore.model.operation import plants_of, trace
from mgcore.model.wiring import Wiring
from mgcore.project import Project
from mgcore.project.parts import CONVERTER, GENERATOR, SETS, UNIT_SOURCES, Part


class Set(NamedTuple):
    part: Part
    rated_kw: float
    min_load: float


class Sources(NamedTuple):
    """Renewable power on each side of the converter."""

    dc_kw: Floats
    ac_kw: Floats


@dataclass(frozen=True, eq=False)
class Day:
    """Steps are hours, so a sum of kW is kWh. Any number of them will do.

    The limits are here, not read from `project`, which supplies only prices and weights.
    """

    project: Project
    design: Design
    conditions: Conditions
    start_soc: float
    end_soc: float
    max_unmet: float
    movable_fraction: float = 0.0
    ramp_kw_per_h: float | None = None
    running: int = 0
    """A bit for each of `sets` that ran in the hour before, so that going on needs no start."""
    start_owed_kwh: float = 0.0
    """The deferrable load's work that is waiting at midnight."""
    yardstick: "Day | None" = None
    """The day whose rule sets `kept_soc` and `end_owed_kwh`, if not this one."""

    @property
    def load_kw(self) -> Floats:
        """Without the deferrable load, and without what is switched off in an outage."""
        return self.conditions.load_kw

    @property
    def hours(self) -> int:
        return len(self.load_kw)

    @cached_property
    def load_kwh(self) -> float:
        return float(self.load_kw.sum())

    @property
    def demand_kwh(self) -> float:
        """With the deferrable load's daily energy. Unmet load is a share of this."""
        return self.load_kwh + self.extras.drip_kw * self.hours

    @property
    def wiring(self) -> Wiring:
        return self.conditions.wiring

    @property
    def extras(self) -> Extras:
        return self.conditions.extras or NO_EXTRAS

    @cached_property
    def sets(self) -> tuple[Set, ...]:
        """The listed ones, and then the new one if there is one."""
        listed = zip(SETS, self.extras.sets[:-1].tolist(), strict=False)
        new = Set(GENERATOR, self.design.generator_kw, self.conditions.rule.min_load)
        sets = *(Set(part, *row[:2]) for part, row in listed), new
        return tuple(each for each in sets if each.rated_kw)

    @property
    def lists_sets(self) -> bool:
        return len(self.extras.sets) > 1

    @property
    def most_generator_kw(self) -> float:
        """The largest rating that may run at once."""
        ratings_kw = [each.rated_kw for each in self.sets]
        return sum(ratings_kw) if self.extras.in_parallel else max(ratings_kw, default=0.0)

    @property
    def has_utility(self) -> bool:
        return "utility_up" in self.conditions.site

    @cached_property
    def utility_up(self) -> Floats:
        """1 or 0."""
        return self.conditions.site.get("utility_up", np.zeros(self.hours))

    @cached_property
    def most_import_kw(self) -> Floats:
        return self.utility_up * self.extras.max_import_kw

    @cached_property
    def most_export_kw(self) -> Floats:
        return self.utility_up * self.extras.max_export_kw

    @property
    def most_deferrable_kw(self) -> float:
        extras = self.extras
        most_kw = min(extras.max_deferrable_kw, extras.storage_kwh + extras.drip_kw)
        return most_kw if extras.drip_kw else 0.0

    @cached_property
    def renewable_kw(self) -> Floats:
        """All of it, counted as DC."""
        return self.conditions.outputs_kw(self.design)["renewable_kw"]

    @cached_property
    def sources(self) -> Sources:
        return self._sources((0.0,) * len(UNIT_SOURCES))

    @cached_property
    def firm_sources(self) -> Sources:
        """Less the share of each that a cloud or a lull may take."""
        return self._sources(self.conditions.rule.reserve_sources)

    def _sources(self, at_risk: tuple[float, ...]) -> Sources:
        made = self.conditions.outputs_kw(self.design)
        on_dc, ac_kw = {}, made.get("hydro_kw", np.zeros(self.hours))
        for part, lost in zip(UNIT_SOURCES, at_risk, strict=True):
            coupled_kw = made.get(f"{part.name}_ac_kw", 0.0)
            on_dc[f"{part.name}_kw"] = (made[f"{part.name}_kw"] - coupled_kw) * (1 - lost)
            ac_kw = ac_kw + coupled_kw * (1 - lost)
        return Sources(np.asarray(self.wiring.renewable(on_dc, "kw")), ac_kw)

    @property
    def has_reserve(self) -> bool:
        rule = self.conditions.rule
        return bool(rule.reserve_load or any(rule.reserve_sources))

    @cached_property
    def converter_kw(self) -> float:
        return float(plants_of(self.conditions, self.design.row)[CONVERTER.size][0])

    @property
    def battery_limit_kw(self) -> float:
        rule = self.conditions.rule
        return min(rule.kw_per_kwh * self.design.battery_kwh, rule.max_battery_kw)

    @cached_property
    def under_the_rule(self) -> Columns:
        soc, owed_kwh = self.start_soc, self.start_owed_kwh
        return trace(self.conditions, self.design, start_soc=soc, start_owed_kwh=owed_kwh)

    @cached_property
    def kept_soc(self) -> Floats:
        """The least charge after each hour, for an outage that comes unannounced.

        While the utility is up it is `keep_soc`, or what the rule has if that is less.
        """
        if not self.has_utility:
            return np.zeros(self.hours)
        soc = (self.yardstick or self).under_the_rule["soc"]
        return self.utility_up * np.minimum(soc, self.extras.keep_soc)

    @property
    def end_owed_kwh(self) -> float:
        """No more of the deferrable load is left for tomorrow than the rule leaves."""
        if not self.extras.drip_kw:
            return 0.0
        return float((self.yardstick or self).under_the_rule["owed_kwh"][-1])

    @cached_property
    def most_load_kw(self) -> Floats:
        """No load is moved into an hour beyond what the plant and the utility can carry.

        Nor is any moved into an outage that has only its critical load on.
        """
        carried_kw = self.converter_kw + self.most_generator_kw + self.sources.ac_kw
        is_whole = self.conditions.site.get("switched_off_kw", 0) == 0
        return np.asarray(np.maximum(self.load_kw, is_whole * (carried_kw + self.most_import_kw)))

    @cached_property
    def scale_kw(self) -> float:
        """The size of the day's powers, by which tolerances are measured.

        It is the peak load, unless that would be lost in the rounding of a far larger plant.
        """
        plant = max(self.design.battery_kwh, self.most_generator_kw, self.renewable_kw.max())
        peak_kw = self.load_kw.max() + self.extras.drip_kw
        return float(max(peak_kw or self.conditions.automatic_generator_kw or 1, 1e-4 * plant))

    def with_generator(self, generator_kw: float) -> "Day":
        """In place of all its sets."""
        extras = self.conditions.extras and self.extras._replace(sets=self.extras.sets[-1:])
        design = replace(self.design, generator_kw=generator_kw)
        return replace(self, design=design, conditions=replace(self.conditions, extras=extras))
