"""The studies that have settings, as a project's `[studies]` table asks for them."""

from dataclasses import dataclass
from typing import NamedTuple

from mgcore.errors import InputError
from mgcore.model.design import Design
from mgcore.parallel import Progress
from mgcore.project import Project
from mgcore.project.goals import goal_of, goal_settings
from mgcore.project.parts import SEARCHED_PARTS
from mgcore.project.relevance import applies
from mgcore.project.switches import burns_fuel
from mgcore.studies.in_force import as_sized
from mgcore.studies.resizing import is_price
from mgcore.studies.sweeps import Point, for_same_customers, is_weight, spaced, sweep, usual_range

Ends = tuple[float | None, float | None]


class Swept(NamedTuple):
    points: list[Point]
    cheapest: list[Point]
    """For a price, under a goal that is not cost alone: the same sweep at least cost."""


@dataclass(frozen=True, eq=False)
class SweepAsked:
    project: Project
    key: str
    values: tuple[float, ...]

    def run(self, jobs: int | None = None, progress: Progress | None = None) -> Swept:
        project, key, values = self.project, self.key, self.values
        points = sweep(
            project, key, values, share_rest=is_weight(key), jobs=jobs, progress=progress
        )
        if not is_price(key) or goal_of(project) == "least-cost":
            return Swept(points, [])
        cheapest = project.with_values(goal_settings("least-cost"))
        return Swept(points, sweep(cheapest, key, values, jobs=jobs))


def main_price(project: Project) -> str:
    """The key of what the plant buys to run on, or else of the first part that it may have."""
    if burns_fuel(project):
        return "generator.fuel_price"
    prices = ["utility.price_per_kwh", *(f"{p.name}.{p.price_key}" for p in SEARCHED_PARTS)]
    paid = (key for key in prices if applies(project, key) and project.value(key))
    return next(paid, "finance.interest_rate")


def sweep_key(project: Project) -> str:
    given, key = project.studies.is_given("sweep_key"), project.studies.sweep_key
    return key if given and applies(project, key) else main_price(project)


def sweep_asked(project: Project, today: Design) -> SweepAsked | None:
    """None while an input that has no value lacks an end of its range."""
    key = sweep_key(project)
    ends = zip(typed_ends(project), usual_ends(project, today), strict=True)
    first, last = (usual if typed is None else typed for typed, usual in ends)
    if first is None or last is None:
        return None
    values = spaced(project, key, first, last, project.studies.sweep_points)
    if key == "load.kwh_per_day":
        project = for_same_customers(project)  # as the tornado does
    return SweepAsked(project, key, tuple(values))


def range_name(project: Project) -> str:
    """Under which the sweep's ends are kept. A price a litre must not be read as one of gas."""
    key, preset = sweep_key(project), project.generator.preset
    other_fuel = "fuel" in project.key(key).about.unit and preset != "diesel"
    return f"{key} {preset}" if other_fuel else key


def typed_ends(project: Project) -> Ends:
    name, given = range_name(project), project.studies
    return (given.sweep_from or {}).get(name), (given.sweep_to or {}).get(name)


def usual_ends(project: Project, today: Design) -> Ends:
    try:
        return usual_range(project, sweep_key(project), today)
    except InputError as error:
        if error.code != "sweep.no_range":
            raise
        return None, None


def for_trade_offs(project: Project) -> Project:
    sized, rating_kw = as_sized(project), project.studies.pareto_generator_kw
    if rating_kw is None:
        return sized
    unsized = dict.fromkeys(("search.generator_kw", "search.generator_choices_kw"))
    return sized.with_values({"design.generator_kw": rating_kw} | unsized)
