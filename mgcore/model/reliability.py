"""How often the lights go out under one design, and how long it lasts on its own."""

from dataclasses import dataclass

import numpy as np

from mgcore.inputs.series import DAYS, Floats
from mgcore.model import kernel
from mgcore.model.conditions import Conditions, conditions_of
from mgcore.model.design import Design
from mgcore.model.operation import plants_of, ride_through, trace
from mgcore.project import Project
from mgcore.project.planning import LONGEST_OUTAGE_H
from mgcore.words import Notice

MANY_DAYS = 12
"""Load that is shed on more days than this, over once a month, is worth a warning."""


@dataclass(frozen=True, eq=False)
class Shedding:
    """A step counts when any of its load goes unmet. What an outage switches off does not."""

    hours_by_day: Floats
    longest_h: float
    longest_day: int
    """On which the longest unbroken spell starts, from 0."""

    @classmethod
    def of(cls, unmet_kw: Floats) -> "Shedding":
        shed, per_day = unmet_kw > kernel.TOLERANCE, len(unmet_kw) // DAYS
        starts, stops = np.flatnonzero(np.diff(shed, prepend=False, append=False)).reshape(-1, 2).T
        lengths, step_h = stops - starts, 24 / per_day
        return cls(
            shed.reshape(DAYS, per_day).sum(axis=1) * step_h,
            float(lengths.max(initial=0)) * step_h,
            int(starts[lengths.argmax()]) // per_day if len(starts) else 0,
        )

    @property
    def hours(self) -> float:
        return float(self.hours_by_day.sum())

    @property
    def days(self) -> int:
        return int(np.count_nonzero(self.hours_by_day))


@dataclass(frozen=True, eq=False)
class Reliability:
    shedding: Shedding
    critical_kw: float
    """The mean of the load that stays on in an outage."""
    autonomy_h: float
    """How long a full, new battery alone carries `critical_kw`; 0 if it lacks the power to."""
    utility_off_h: float | None


def reliability(project: Project, design: Design) -> Reliability:
    conditions = conditions_of(project)
    rule, up = conditions.rule, conditions.site.get("utility_up")
    critical_kw = float(conditions.in_outage[1].load_kw.mean())
    usable_kwh = design.battery_kwh * (rule.soc_max - rule.soc_min) * rule.efficiency
    battery_kw = min(design.battery_kwh * rule.kw_per_kwh, rule.max_battery_kw) * rule.inverter
    most_kw = min(battery_kw, float(plants_of(conditions, design.row)["converter_kw"][0]))
    can_carry = 0 < critical_kw <= most_kw + kernel.TOLERANCE
    return Reliability(
        Shedding.of(trace(conditions, design)["unmet_kw"]),
        critical_kw,
        usable_kwh * rule.inverter / critical_kw if can_carry else 0.0,
        None if up is None else float(np.sum(1 - up)) * rule.step_h,
    )


def ride_through_chances(project: Project, design: Design) -> Floats:
    """Of carrying the critical load through an outage of 1, 2, … 72 hours that starts at any hour.

    Its first call ever compiles for some seconds.
    """
    conditions = conditions_of(project)
    return ride_through(conditions, plants_of(conditions, design.row), LONGEST_OUTAGE_H)[:, 0]


def longest_ridden_h(chances: Floats, least_chance: float) -> int:
    return int(np.sum(chances >= least_chance - 1e-9))


def shedding_notices(conditions: Conditions, design: Design, unmet_hours: float) -> list[Notice]:
    """A small share of the energy can be many evenings. Only such a design is traced."""
    if unmet_hours <= MANY_DAYS * conditions.rule.step_h:
        return []
    shedding = Shedding.of(trace(conditions, design)["unmet_kw"])
    if shedding.days <= MANY_DAYS:
        return []
    return [
        Notice(
            "reliability.frequent_shedding",
            "Load is shed on {days} days of the year, for {hours:,.0f} hours in all. If that is "
            "too often, lower objective.max_unmet, or choose a larger generator, battery or "
            "converter.",
            days=shedding.days,
            hours=shedding.hours,
        )
    ]
