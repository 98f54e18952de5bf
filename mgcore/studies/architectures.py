"""The best design of each kind of plant: generator alone, PV and generator, PV and battery, ..."""

import math
from dataclasses import replace
from itertools import combinations

import numpy as np

from mgcore.model.design import Design
from mgcore.model.outcome import Outcome
from mgcore.model.plant import Model
from mgcore.parallel import Progress, run_all
from mgcore.project import Project
from mgcore.project.parts import (
    BATTERY,
    CONVERTER,
    DESIGN_PARTS,
    GENERATOR,
    HYDRO,
    SOURCES,
    Part,
    places,
)
from mgcore.sizing.search import conclude, search
from mgcore.sizing.space import space_of
from mgcore.words import Notice, Text, say

Parts = tuple[Part, ...]
"""Those that a plant has."""

SMALLEST = 0.01
"""A part that must be there is at least one unit, or this share of its first range."""
FUELS = {"diesel": Text("diesel"), "microturbine": Text("microturbine")}


OPTIONS = [part for part in DESIGN_PARTS if part is not CONVERTER]
"""The parts that a plant may have or do without."""


def _order(part: Part) -> bool:
    return not part.resource


class Architecture(Text):
    """Such as "PV + battery + diesel"."""

    def __init__(self, project: Project, parts: Parts) -> None:
        fuel = FUELS[project.generator.preset]
        names = [fuel if p is GENERATOR else p.short_label for p in sorted(parts, key=_order)]
        names += [Text("your generators")] * bool(project.generators)
        super().__init__("", names=names + [Text("grid")] * bool(project.utility.max_import_kw))

    def __str__(self) -> str:
        text = " + ".join(map(str, self.values["names"])) or say("nothing")
        if len(self.values["names"]) == 1:
            text = say("{part} only", part=text)
        return text[0].upper() + text[1:]


def architecture(project: Project, design: Design) -> Architecture:
    return Architecture(project, tuple(part for part in OPTIONS if design.size(part)))


def best_of_each(
    project: Project, jobs: int | None = None, progress: Progress | None = None
) -> dict[Text, Outcome]:
    """Every plant that has something to carry the night, and that the project's ranges allow."""
    if project.design.generator_kw == 0 and not project.search.sizes_generator:
        project = project.with_values({"design.generator_kw": None})
    space = space_of(Model(project))
    allowed = [part for part in OPTIONS if space.high[part.place]]
    sized = [p for p in allowed if p is not GENERATOR or project.search.sizes_generator]
    must = {part for part in sized if space.low[part.place]}
    is_supplied = project.generators or project.utility.max_import_kw
    kinds = [
        parts
        for count in range(len(allowed) + 1)
        for parts in combinations(allowed, count)
        if must <= set(parts)
        and (
            is_supplied
            or {GENERATOR, HYDRO} & set(parts)
            or (BATTERY in parts and set(SOURCES) & set(parts))
        )
    ]
    outcomes = run_all(lambda parts: _best_with(project, parts), kinds, jobs, progress)
    return {Architecture(project, p): best for p, best in zip(kinds, outcomes, strict=True)}


def _best_with(project: Project, parts: Parts) -> Outcome:
    absent = {f"search.{part.size}": (0, 0) for part in OPTIONS if part not in parts}
    model = Model(project.with_values(absent))
    free = search(model)
    if free.best[places(parts)].all():
        return conclude(free)
    # The best plant would leave a part out: search again with each held to its least size.
    first, low = space_of(model), free.space.low.copy()
    for part in parts:
        top, per_unit = first.high[part.place], first.per_unit[part.place]
        units = 1 if first.whole[part.place] else math.ceil(SMALLEST * top * per_unit)
        least = round(units / per_unit, 9)
        if part is GENERATOR and first.generator_choices_kw is not None:
            least = min(kw for kw in first.generator_choices_kw if kw)
        low[part.place] = low[part.place] or min(least, top)
    held = search(model, replace(free.space, low=low))
    held.score(np.maximum(free.best, low)[np.newaxis])
    outcome = conclude(held)
    notices = [
        Notice(
            "architecture.token_part",
            "{part} is as small as it can be here: this plant would do better without it.",
            part=part.label,
        )
        for part in parts
        if free.space.low[part.place] < low[part.place] == held.best[part.place]
    ]
    return replace(outcome, notices=outcome.notices + notices)
