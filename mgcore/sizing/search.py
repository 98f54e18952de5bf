"""One sizing, from a project to its best design."""

from dataclasses import replace
from typing import Any

import numpy as np

from mgcore.model.design import Design, as_design
from mgcore.model.hourly import Simulation, hourly_table
from mgcore.model.outcome import Outcome
from mgcore.model.plant import Model
from mgcore.project import Project
from mgcore.project.goals import goal_settings
from mgcore.project.parts import SIZES
from mgcore.sizing.finish import finish
from mgcore.sizing.problem import Problem
from mgcore.sizing.solvers import solver
from mgcore.sizing.space import space_of

MOST_GROWTHS = 4
RETRIES = 2
_NO_DESIGN = (
    "No design that was tried keeps the limits; this is the nearest. Relax a limit, or allow a "
    "larger plant or generator."
)


def size(project: Project) -> Outcome:
    """The design with the lowest objective that keeps the limits, or else the nearest to them.

    Check `.feasible`. The same project and seed always give the same design.
    """
    return conclude(search(Model(project)))


def simulate(project: Project, design: Any = None) -> Simulation:
    """One design through the year: a `Design`, a mapping of sizes, or four numbers.

    With none, the project's own design; and with none there either, the best one.
    """
    if design is None:
        outcome = current_outcome(project)
    else:
        model = Model(project)
        outcome = model.simulate(as_design(design, model.generator_kw))
    return Simulation(**vars(outcome), hourly=hourly_table(project, outcome.design))


def current_outcome(project: Project) -> Outcome:
    """Of the user's own design if there is one, or else of the best."""
    if not project.design.is_chosen:
        return size(project)
    model = Model(project)
    return model.simulate(as_design(project.design.given(), model.generator_kw))


def without_own_design(project: Project) -> Project:
    """The project as sizing sees it: of the user's design, only the generator counts."""
    if not project.design.is_chosen:
        return project
    return project.with_values({f"design.{name}": None for name in SIZES[:3]})


def at_least_cost(project: Project) -> Project:
    """The same question with cost as the only goal."""
    return without_own_design(project).with_values(goal_settings("least-cost"))


def search(model: Model, *, finished: bool = True) -> Problem:
    """Run the project's solver; `finished` adds the local finish, and retries a rough problem."""
    rng = np.random.default_rng(model.project.search.seed)
    problem = _attempt(model, rng, finished)
    if finished and problem.dimensions and _is_rough(model.project):
        for _ in range(RETRIES):
            other = _attempt(model, rng, finished)
            problem.evaluations += other.evaluations
            if other.best_merit < problem.best_merit:
                problem.space = other.space
            problem.adopt(other.operations())
    return problem


def _is_rough(project: Project) -> bool:
    """These have narrow valleys far apart, of which one attempt can settle in the wrong one."""
    goal = project.objective
    limited = goal.min_renewable is not None or goal.max_capex is not None
    return limited or project.operation.strategy == "cycle-charging"


def _attempt(model: Model, rng: np.random.Generator, finished: bool) -> Problem:
    """The solver, and again in wider ranges while its answer is at their top."""
    settings = model.project.search
    problem = Problem(model, space_of(model))
    if not problem.dimensions:
        problem.score(problem.space.low[np.newaxis])
        return problem
    for growths in range(MOST_GROWTHS + 1):
        before = problem.best_merit
        solver(settings.solver)(problem, rng)
        if finished:
            finish(problem, rng)
        wider = problem.space.grown(problem.best)
        if wider is None or growths == MOST_GROWTHS or problem.best_merit >= before:
            break
        problem.space = wider
    return problem


def conclude(problem: Problem) -> Outcome:
    """The outcome of a problem's best design, with what the user should know of the search."""
    outcome = problem.model.simulate(Design.of(problem.best))
    space, notes = problem.space, []
    for at in np.flatnonzero(space.touched(problem.best)):
        key = f"search.{SIZES[at]}"
        if space.may_grow[at] and outcome.feasible:
            notes.append(
                f"The goal keeps rewarding more {Project.key(key).about.label.lower()}, so the "
                f"search stopped at {space.high[at]:,.0f}. Give cost some weight, or set {key}."
            )
        elif not space.may_grow[at] and problem.best[at] == space.high[at]:
            notes.append(
                f"The design is at the top of {key} ({space.high[at]:,.10g}). A wider range may "
                "hold a better one."
            )
    lead = [] if outcome.feasible else [_NO_DESIGN]
    return replace(outcome, warnings=[*lead, *outcome.warnings, *notes])
