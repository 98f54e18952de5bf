"""The study's comparison of generator sizes, on the chosen day and over the year."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from mgcore.dayahead.forecast import day_of
from mgcore.dayahead.plan import Plan, plan_day
from mgcore.model.design import Design
from mgcore.model.outcome import Outcome
from mgcore.model.plant import Model
from mgcore.parallel import each
from mgcore.project import Project
from mgcore.sizing.search import size

OPTIONS = ("automatic", "half", "resized")
"""The automatic rating, half of it on the same plant, and half of it on a plant sized for that."""


@dataclass(frozen=True, eq=False)
class GeneratorOption:
    name: str
    plan: Plan
    year: Outcome


def generator_options(
    project: Project, design: Design, jobs: int | None = None
) -> Iterator[GeneratorOption]:
    """Each of `OPTIONS` in turn, as soon as it is ready."""
    model = Model(project)

    def option(name: str) -> GeneratorOption:
        rating_kw = model.conditions.automatic_generator_kw / (1 if name == "automatic" else 2)
        if name == "resized":
            fixed = {"design.generator_kw": rating_kw, "search.generator_kw": None}
            year = size(project.with_values(fixed))
        else:
            year = model.simulate(replace(design, generator_kw=rating_kw))
        return GeneratorOption(name, plan_day(day_of(project, year.design)), year)

    return each(option, OPTIONS, jobs)
