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
from mgcore.project.parts import GENERATOR, SEARCHED_PARTS, SIZES
from mgcore.project.planning import OwnDesign
from mgcore.sizing.merit import INFEASIBLE
from mgcore.sizing.problem import EXPLORING, POLISHING, Problem
from mgcore.sizing.solvers import solver
from mgcore.sizing.space import Space, range_notices, space_of
from mgcore.words import Notice

MOST_GROWTHS = 4
_NO_DESIGN = Notice(
    "search.no_design",
    "No design that was tried keeps the limits; this is the nearest. Relax a limit, or allow a "
    "larger plant or generator.",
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
    if isinstance(design, OwnDesign):
        own = {f"design.{name}": getattr(design, name) for name in SIZES}
        project, design = project.with_values(own), None
    if design is None:
        outcome = current_outcome(project)
    else:
        model = Model(project)
        outcome = model.simulate(as_design(design, model.generator_kw, project.design.converter_kw))
    return Simulation(**vars(outcome), hourly=hourly_table(project, outcome.design))


def current_outcome(project: Project) -> Outcome:
    """Of the user's own design if there is one, or else of the best."""
    if not project.design.is_chosen:
        return size(project)
    model = Model(project)
    return model.simulate(as_design(project.design.given(), model.generator_kw))


def without_own_design(project: Project) -> Project:
    """The project as sizing sees it: of the user's design, only ratings that they fixed count."""
    if not project.design.is_chosen:
        return project
    sizes = dict.fromkeys(part.size for part in SEARCHED_PARTS)
    sizes |= project.adopted.users_ratings(project.design)
    record = dict.fromkeys(("adopted.study", "adopted.sizes", "adopted.fixed"))
    return project.with_values({f"design.{name}": size for name, size in sizes.items()} | record)


def at_least_cost(project: Project) -> Project:
    """The same question with cost as the only goal."""
    return without_own_design(project).with_values(goal_settings("least-cost"))


def search(model: Model, space: Space | None = None, *, finished: bool = True) -> Problem:
    """The project's solver and the local finish; or, not `finished`, a quick look by the solver."""
    project, rng = model.project, np.random.default_rng(model.project.search.seed)
    space = space or space_of(model)
    problem = attempt(Problem(model, space, screening=True), rng, finished)
    if not finished:
        return problem
    for _ in range(attempts_of(project) - 1 if problem.dimensions else 0):
        other = attempt(Problem(model, space, screening=True), rng, finished)
        if other.best_merit < problem.best_merit:
            problem.space = other.space
        problem.adopt(other.operations())
    problem.confirm()
    # Screening tries fewer outages, so the true limit on them may lie some way off.
    problem.evolve(
        replace(POLISHING, patience=3) if project.objective.ride_through_h else POLISHING, rng
    )
    if problem.best_merit >= INFEASIBLE and (freed := with_free_generator(model, space)):
        other = search(model, freed)
        return other if other.best_merit < INFEASIBLE else problem
    return problem


def attempts_of(project: Project) -> int:
    """Some problems have narrow valleys far apart, and one attempt can settle in the wrong one."""
    if _is_limited(project) or project.operation.strategy == "cycle-charging":
        return 5
    return 2 if project.search.sizes_generator else 1


def _is_limited(project: Project) -> bool:
    goal = project.objective
    return (goal.min_renewable, goal.min_renewable_served, goal.max_capex) != (None,) * 3


def _is_automatic(project: Project) -> bool:
    return project.design.generator_kw is None and not project.search.sizes_generator


def with_free_generator(model: Model, space: Space) -> Space | None:
    """The automatic rating is no wish of the user's, and may be all that breaks a limit."""
    if space.free[GENERATOR.place] or not (
        _is_limited(model.project) and _is_automatic(model.project)
    ):
        return None
    low = space.low.copy()
    low[GENERATOR.place] = 0
    return replace(space, low=low)


def attempt(problem: Problem, rng: np.random.Generator, finished: bool = False) -> Problem:
    """The solver, and again in wider ranges while its answer is at their top."""
    if not problem.dimensions:
        problem.score(problem.space.low[np.newaxis])
        return problem
    for growths in range(MOST_GROWTHS + 1):
        before = problem.best_merit
        solver(problem.model.project.search.solver)(problem, rng)
        if finished:
            problem.evolve(EXPLORING, rng)
        wider = problem.space.grown(problem.best)
        if wider is None or growths == MOST_GROWTHS or problem.best_merit >= before:
            break
        problem.space = wider
    return problem


def conclude(problem: Problem) -> Outcome:
    return explained(problem.model.simulate(Design.of(problem.best)), problem.model, problem.space)


def explained(outcome: Outcome, model: Model, space: Space) -> Outcome:
    """The outcome of a search's best design, with what the user should know of the search."""
    notices = [*([] if outcome.feasible else [_NO_DESIGN]), *outcome.notices]
    notices += freed_notices(model, space)
    notices += range_notices(model.project, space, outcome.design.row[0], outcome.feasible)
    return replace(outcome, notices=notices)


def freed_notices(model: Model, space: Space) -> list[Notice]:
    automatic_kw = model.conditions.automatic_generator_kw
    freed = Notice(
        "search.generator_freed",
        "No design keeps the limits with the automatic generator of {automatic_kw:,g} kW, so the "
        "generator was sized too. A smaller one may not carry the peak load alone. To hold a "
        "rating, set design.generator_kw.",
        automatic_kw=automatic_kw,
    )
    is_freed = _is_automatic(model.project) and space.low[GENERATOR.place] < automatic_kw
    return [freed] if is_freed else []
