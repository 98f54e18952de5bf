"""What is on the site and what may be built: one switch for each, and the keys that go with it.

A switch is no key of its own. It reads the keys that the engine reads, and what it must overwrite
waits in `typed.set_aside` until it is switched back.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from mgcore.project.parts import BATTERY, GENERATOR, HYDRO, PV, WIND, Part
from mgcore.project.root import Project
from mgcore.words import Text

GRAVITY = 9.81
_HEAD_M = 20


@dataclass(frozen=True)
class Demand:
    """What starting values are scaled to."""

    peak_kw: float
    kwh_per_day: float


@dataclass(frozen=True, eq=False)
class Switch:
    label: Text
    part: Part | None = None
    """The part that sizing may choose. Off, its range is from 0 to 0."""
    key: str = ""
    """For what is simply there or not: the key that says so."""
    start: Callable[[Project, Demand], dict[str, Any]] = lambda project, demand: {}
    """Values for when nothing was ever given."""

    def is_on(self, project: Project) -> bool:
        return self.part.is_allowed(project) if self.part else bool(project.value(self.key))


def _round(value: float) -> float:
    return float(f"{value:.2g}")


def _covering_kw(demand: Demand) -> float:
    return _round(math.ceil(1.2 * demand.peak_kw))


def _river(project: Project, demand: Demand) -> dict[str, Any]:
    """One that could carry the mean load."""
    flow_l_s = 1000 * demand.kwh_per_day / 24 / (GRAVITY * _HEAD_M * project.hydro.efficiency)
    return {"hydro.head_m": _HEAD_M, "hydro.monthly_flow_l_s": [_round(flow_l_s)] * 12}


def _pump(project: Project, demand: Demand) -> dict[str, Any]:
    """A tenth of the load, which takes six hours a day and can wait for one day."""
    given = project.deferrable
    kwh = min(_round(demand.kwh_per_day / 10), 24 * (given.max_kw or math.inf))
    values = {"kwh_per_day": kwh, "max_kw": _round(kwh / 6), "storage_kwh": kwh}
    return {
        f"deferrable.{name}": value
        for name, value in values.items()
        if name == "kwh_per_day" or not given.is_given(name)
    }


SWITCHES = {
    "pv": Switch(PV.label, PV),
    "wind": Switch(WIND.label, WIND),
    "battery": Switch(BATTERY.label, BATTERY),
    "generator": Switch(Text("New generator"), GENERATOR),
    "generators": Switch(
        Text("Your generators"),
        key="generators",
        start=lambda _, demand: {"generators": [{"rated_kw": _covering_kw(demand)}]},
    ),
    "utility": Switch(
        Text("Utility"),
        key="utility.max_import_kw",
        start=lambda _, demand: {"utility.max_import_kw": _covering_kw(demand)},
    ),
    "hydro": Switch(Text("River"), HYDRO, start=_river),
    "deferrable": Switch(
        Text("Load that can wait"),
        key="deferrable.kwh_per_day",
        start=_pump,
    ),
}
"""By the name of the table, or key, that describes each."""


def is_on(project: Project, name: str) -> bool:
    return SWITCHES[name].is_on(project)


def may_have_generator(project: Project) -> bool:
    return is_on(project, "generator") or is_on(project, "generators")


def burns_fuel(project: Project) -> bool:
    """Whether the plant may have a generator, other than one that the user holds at 0 kW."""
    is_free = project.search.sizes_generator or project.adopted.source_of(project.design)
    has_new = is_on(project, "generator") and (project.design.generator_kw != 0 or bool(is_free))
    return has_new or is_on(project, "generators")


def has_supply(project: Project) -> bool:
    """Whether the site has electricity before anything is built."""
    return is_on(project, "generators") or is_on(project, "utility")


def switched(project: Project, name: str, on: bool, demand: Demand) -> Project:
    switch = SWITCHES[name]
    if switch.is_on(project) == on:
        return project
    if not on:
        return set_aside(project, name, _when_off(project, switch))
    back = dict.fromkeys(_when_off(project, switch)) | kept_aside(project, name)
    if (part := switch.part) and part is not GENERATOR and not project.design.is_chosen:
        back[f"design.{part.size}"] = None  # the design that it was a size of is gone
    elif part and part is not GENERATOR:
        back[f"design.{part.size}"] = back[f"design.{part.size}"] or 0
    is_known = part.is_in(project) if part else back[switch.key]
    return brought_back(project, name, back | ({} if is_known else switch.start(project, demand)))


def _when_off(project: Project, switch: Switch) -> dict[str, Any]:
    if not (part := switch.part):
        return {switch.key: None}
    is_fixed = project.design.is_chosen or part is GENERATOR
    off = {f"search.{part.size}": (0, 0), f"design.{part.size}": 0 if is_fixed else None}
    return off | ({"search.generator_choices_kw": None} if part is GENERATOR else {})


def set_aside(project: Project, name: str, changes: Mapping[str, Any]) -> Project:
    """With these changes. What they overwrite is kept under `name`."""
    given = project.settings()
    kept = {key: given[key] for key in changes if key in given}
    shelf = {**(project.typed.set_aside or {}), **({name: kept} if kept else {})}
    return project.with_values({**changes, "typed.set_aside": shelf or None})


def kept_aside(project: Project, name: str) -> dict[str, Any]:
    return dict((project.typed.set_aside or {}).get(name, {}))


def brought_back(project: Project, name: str, changes: Mapping[str, Any]) -> Project:
    """With these changes, and nothing kept under `name` any more."""
    shelf = {key: kept for key, kept in (project.typed.set_aside or {}).items() if key != name}
    return project.with_values({**changes, "typed.set_aside": shelf or None})
