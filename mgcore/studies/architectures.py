"""The best design of each kind of plant: generator alone, PV and generator, PV and battery, ..."""

from dataclasses import replace
from itertools import product

import numpy as np
from numpy.typing import NDArray

from mgcore.model.design import Design
from mgcore.model.outcome import Outcome
from mgcore.model.plant import Model
from mgcore.parallel import Progress, run_all
from mgcore.project import Project
from mgcore.project.parts import SIZES
from mgcore.sizing.finish import finish
from mgcore.sizing.problem import Problem
from mgcore.sizing.search import conclude, search
from mgcore.sizing.solvers import solver
from mgcore.sizing.space import Space, space_of

Parts = tuple[bool, ...]
"""Whether a plant has each of `SIZES`."""

SMALLEST = 0.01
"""A part that must be there is at least one unit, or this share of its first range."""
_TOKEN = "The {} is as small as it can be: this plant would do better without it."
_PART_NAMES = ("array", "wind turbine", "battery", "generator")


def architecture(project: Project, design: Design) -> str:
    """Such as "PV + battery + diesel"."""
    return _name(project, tuple(np.asarray(design) > 0))


def _name(project: Project, parts: Parts) -> str:
    names = ("PV", "wind", "battery", project.generator.preset)
    present = [name for name, there in zip(names, parts, strict=True) if there]
    text = " + ".join(present) + (" only" if len(present) == 1 else "") or "nothing"
    return text[0].upper() + text[1:]


def best_of_each(
    project: Project, jobs: int | None = None, progress: Progress | None = None
) -> dict[str, Outcome]:
    """Every plant with a source, and a battery or a generator, that the project's ranges allow."""
    if project.design.generator_kw == 0 and project.search.generator_kw is None:
        project = project.with_values({"design.generator_kw": None})
    model = Model(project)
    space = space_of(model)
    must = (space.low > 0) & np.array([getattr(project.search, n) is not None for n in SIZES])
    kinds = [
        parts
        for parts in sorted(product((True, False), repeat=len(SIZES)), key=sum)
        if (parts[3] or (parts[2] and any(parts[:2])))
        and not (must & ~np.array(parts)).any()
        and (space.high > 0)[np.array(parts)].all()
    ]
    problems = run_all(lambda parts: _search(project, parts), kinds, jobs, progress)
    return {
        _name(project, parts): _conclude(problem, space)
        for parts, problem in zip(kinds, problems, strict=True)
    }


def _search(project: Project, parts: Parts) -> Problem:
    absent = {f"search.{name}": (0, 0) for name, has in zip(SIZES, parts, strict=True) if not has}
    model = Model(project.with_values(absent))
    free = search(model)
    if tuple(free.best > 0) == parts:
        return free
    # The best plant would leave a part out: search again with each held to its least size.
    low = _least(space_of(model), np.array(parts))
    problem = Problem(model, replace(free.space, low=low))
    rng = np.random.default_rng(project.search.seed)
    problem.score(np.maximum(free.best, low)[np.newaxis])
    if problem.dimensions:
        solver(project.search.solver)(problem, rng)
        finish(problem, rng)
    return problem


def _least(space: Space, present: NDArray[np.bool_]) -> NDArray[np.float64]:
    token = np.ceil(SMALLEST * space.high * space.per_unit) / space.per_unit
    token[:2] = np.where(space.per_unit[:2] == 1, 1, token[:2])
    return np.where(present & (space.low == 0), np.minimum(token, space.high), space.low)


def _conclude(problem: Problem, asked: Space) -> Outcome:
    outcome = conclude(problem)
    forced = (problem.space.low > asked.low) & (problem.best == problem.space.low)
    notes = [_TOKEN.format(_PART_NAMES[at]) for at in np.flatnonzero(forced)]
    return replace(outcome, warnings=outcome.warnings + notes)
