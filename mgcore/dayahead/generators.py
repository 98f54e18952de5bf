"""The study's comparison of generator sizes, on the chosen day and over the year."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from mgcore.dayahead.forecast import day_of
from mgcore.dayahead.plan import Plan, plan_day
from mgcore.errors import InputError
from mgcore.model.conditions import conditions_of
from mgcore.model.design import Design
from mgcore.model.outcome import Outcome
from mgcore.model.plant import Model
from mgcore.parallel import each
from mgcore.project import Project
from mgcore.sizing.search import size

OPTIONS = ("full", "half", "resized")
"""The full rating, half of it on the same plant, and half of it on a plant sized for that."""


@dataclass(frozen=True, eq=False)
class GeneratorOption:
    name: str
    plan: Plan
    year: Outcome


def full_rating_kw(project: Project, design: Design) -> float:
    """Of the design's new set, or else the automatic one. At 0 there is nothing to study."""
    return design.generator_kw or conditions_of(project).automatic_generator_kw


def generator_options(
    project: Project, design: Design, jobs: int | None = None
) -> Iterator[GeneratorOption]:
    """Each of `OPTIONS` in turn, as soon as it is ready."""
    model, full_kw = Model(project), full_rating_kw(project, design)
    if not full_kw:
        raise InputError(
            "dispatch.no_new_set",
            "This plant needs no new generator, so there are no sizes to compare. Give {key} to "
            "study one.",
            key="design.generator_kw",
        )

    def option(name: str) -> GeneratorOption:
        rating_kw = full_kw / (1 if name == "full" else 2)
        if name == "resized":
            unsized = dict.fromkeys(("search.generator_kw", "search.generator_choices_kw"))
            year = size(project.with_values({"design.generator_kw": rating_kw, **unsized}))
        else:
            year = model.simulate(replace(design, generator_kw=rating_kw))
        return GeneratorOption(name, plan_day(day_of(project, year.design)), year)

    return each(option, OPTIONS, jobs)
