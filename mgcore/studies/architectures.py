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
    COUNTED_PARTS,
    DESIGN_PARTS,
    GENERATOR,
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


class Architecture(Text):
    """Such as "PV + battery + diesel"."""

    def __init__(self, project: Project, parts: Parts) -> None:
        fuel = FUELS[project.generator.preset]
        super().__init__("", names=[fuel if p is GENERATOR else p.short_label for p in parts])

    def __str__(self) -> str:
        text = " + ".join(map(str, self.values["names"])) or say("nothing")
        if len(self.values["names"]) == 1:
            text = say("{part} only", part=text)
        return text[0].upper() + text[1:]


def architecture(project: Project, design: Design) -> Architecture:
    return Architecture(project, tuple(part for part in DESIGN_PARTS if design.size(part)))


def best_of_each(
    project: Project, jobs: int | None = None, progress: Progress | None = None
) -> dict[Text, Outcome]:
    """Every plant with a source, and a battery or a generator, that the project's ranges allow."""
    if project.design.generator_kw == 0 and project.search.generator_kw is None:
        project = project.with_values({"design.generator_kw": None})
    space = space_of(Model(project))
    allowed = [part for part in DESIGN_PARTS if space.high[part.place]]
    must = {p for p in allowed if space.low[p.place] and getattr(project.search, p.size)}
    kinds = [
        parts
        for count in range(len(allowed))
        for parts in combinations(allowed, count + 1)
        if must <= set(parts)
        and (GENERATOR in parts or (BATTERY in parts and set(SOURCES) & set(parts)))
    ]
    outcomes = run_all(lambda parts: _best_with(project, parts), kinds, jobs, progress)
    return {Architecture(project, p): best for p, best in zip(kinds, outcomes, strict=True)}


def _best_with(project: Project, parts: Parts) -> Outcome:
    absent = {f"search.{part.size}": (0, 0) for part in DESIGN_PARTS if part not in parts}
    model = Model(project.with_values(absent))
    free = search(model)
    if free.best[places(parts)].all():
        return conclude(free)
    # The best plant would leave a part out: search again with each held to its least size.
    first, low = space_of(model), free.space.low.copy()
    for part in parts:
        top, per_unit = first.high[part.place], first.per_unit[part.place]
        is_count = part in COUNTED_PARTS and per_unit == 1
        least = 1 if is_count else math.ceil(SMALLEST * top * per_unit) / per_unit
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
