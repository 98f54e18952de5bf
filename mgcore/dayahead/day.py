"""One day's problem: the plant, the hours that it meets, and the limits that it must keep."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from mgcore.inputs.series import Floats
from mgcore.model.conditions import Conditions
from mgcore.model.design import Design
from mgcore.model.operation import plants_of
from mgcore.model.wiring import Wiring
from mgcore.project import Project
from mgcore.project.parts import (
    CONVERTER,
    UNIT_SOURCES,
)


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
    running: bool = False
    """Whether the generator ran in the hour before, so that going on needs no start."""

    @property
    def load_kw(self) -> Floats:
        return self.conditions.load_kw

    @property
    def hours(self) -> int:
        return len(self.load_kw)

    @cached_property
    def load_kwh(self) -> float:
        return float(self.load_kw.sum())

    @property
    def wiring(self) -> Wiring:
        return self.conditions.wiring

    @cached_property
    def renewable_kw(self) -> Floats:
        """On the DC bus."""
        return self.conditions.outputs_kw(self.design)["renewable_kw"]

    @cached_property
    def firm_renewable_kw(self) -> Floats:
        """The renewables, less the share of each that a cloud or a lull may take."""
        made = self.conditions.outputs_kw(self.design)
        for part, at_risk in zip(UNIT_SOURCES, self.conditions.rule.reserve_sources, strict=True):
            made[f"{part.name}_kw"] *= 1 - at_risk
        return np.asarray(self.wiring.renewable(made, "kw"))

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

    @property
    def most_load_kw(self) -> Floats:
        """No load is moved into an hour beyond what the converter and generator can carry."""
        return np.maximum(self.load_kw, self.converter_kw + self.design.generator_kw)

    @cached_property
    def scale_kw(self) -> float:
        """The size of the day's powers, by which tolerances are measured.

        It is the peak load, unless that would be lost in the rounding of a far larger plant.
        """
        plant = max(self.design.battery_kwh, self.design.generator_kw, self.renewable_kw.max())
        peak_kw = self.load_kw.max() or self.conditions.automatic_generator_kw
        return float(max(peak_kw, 1e-4 * plant))

    def with_load(self, load_kw: Floats) -> "Day":
        return replace(self, conditions=replace(self.conditions, load_kw=np.array(load_kw)))

    def with_generator(self, generator_kw: float) -> "Day":
        return replace(self, design=replace(self.design, generator_kw=generator_kw))
