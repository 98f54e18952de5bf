"""Sizing many variants of one project, so that their answers can be set side by side."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from mgcore.inputs.series import Floats, Indices
from mgcore.model.conditions import Columns
from mgcore.model.operation import joined
from mgcore.model.outcome import Outcome
from mgcore.model.plant import Model
from mgcore.parallel import Progress, run_all
from mgcore.project import Project
from mgcore.project.parts import DESIGN_PARTS
from mgcore.project.work import Work
from mgcore.sizing.evolution import Effort, Evolution, distinct
from mgcore.sizing.merit import merit_of
from mgcore.sizing.problem import EXPLORING, Problem
from mgcore.sizing.search import conclude, explained, search
from mgcore.sizing.space import traits_of, without_parts

MOST_SAMPLED = 18
"""So many of the variants are searched first, to give all the rest a start."""
SHARED = Effort(rounds=16, patience=3, gain=2e-4, population=6, trials=48, rivals=5, margin=0.1)
SAMPLED = replace(SHARED, rounds=4, margin=0.2)


def is_price(key: str) -> bool:
    """Whether a key changes only what designs cost or emit: not how they run, nor the goal."""
    return Project.key(key).feeds in (Work.COSTS, Work.BEST_OUTCOME)


def size_variants(
    models: Sequence[Model],
    keys: Sequence[str],
    extremes: Sequence[int],
    today: Problem,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> list[Outcome]:
    """The best design of each model. They differ from today's in `keys`, most at `extremes`."""
    if all(map(is_price, keys)) and _same_limits(models, today.model):
        return size_at_prices(models, extremes, today, progress)
    return size_each([model.project for model in models], jobs, progress)


def _same_limits(models: Sequence[Model], today: Model) -> bool:
    """A budget buys other designs when equipment's prices move, so each needs its own search."""
    if today.project.objective.max_capex is None:
        return True
    ones = today.operate(np.array([[float(part.is_in(today.project)) for part in DESIGN_PARTS]]))
    return all(model.score(ones)["capex"] == today.score(ones)["capex"] for model in models)


def size_each(
    projects: Sequence[Project], jobs: int | None = None, progress: Progress | None = None
) -> list[Outcome]:
    """A sizing of each project, bettered where another's winner suits it more."""
    problems = run_all(_search, projects, jobs, progress)
    for problem in _exchange(problems):
        rng = np.random.default_rng(problem.model.project.search.seed)
        problem.evolve(replace(EXPLORING, rivals=0), rng)
    _exchange(problems)
    return [conclude(problem) for problem in problems]


def _search(project: Project) -> Problem:
    """Only the winner is kept, as a long study would otherwise hold a million designs."""
    found = search(Model(project))
    problem = Problem(found.model, found.space)
    problem.score(found.best[np.newaxis])
    return problem


def _exchange(problems: Sequence[Problem]) -> list[Problem]:
    """Try every winner in every problem, within its ranges. Gives the problems that gained."""
    winners = np.unique([problem.best for problem in problems], axis=0)
    gainers = []
    for problem in problems:
        space, before = problem.space, problem.best_merit
        problem.score(np.clip(winners, space.low, np.where(space.may_grow, np.inf, space.high)))
        if problem.best_merit < before:
            problem.space = replace(space, high=np.maximum(space.high, problem.best))
            gainers.append(problem)
    return gainers


def size_at_prices(
    models: Sequence[Model],
    extremes: Sequence[int],
    known: Problem,
    progress: Progress | None = None,
    rivals: Sequence[Problem] = (),
) -> list[Outcome]:
    """The best design for each of many models that differ from `known`'s only in prices.

    The solver runs only for the models at `extremes`. All that it simulated is re-costed for the
    rest, and one search refines their winners together. Each winner is the best of one shared set
    of designs, which is why cost cannot fall as a price rises. `rivals` are searches whose designs
    compete too, though they hold a fixed size at another value.
    """
    tell = progress or (lambda done, total: None)
    searches = [search(models[at], known.space, finished=False) for at in extremes]
    searches += [known, *rivals]
    tell(1, 4)
    model = known.model
    space = replace(known.space, high=np.max([each.space.high for each in searches], axis=0))

    def judge(operation: Columns, goals: Indices) -> Floats:
        return np.array([merit_of(models[at], models[at].score(operation)) for at in goals])

    screen = partial(model.operate, screening=True)
    rng = np.random.default_rng(model.project.search.seed)
    evolution = Evolution(space, screen, judge, rng, partial(traits_of, model, space))
    bare = screen(np.vstack([without_parts(model, space, each.best) for each in searches]))
    pool = distinct(joined([bare, *(each.operations() for each in searches)]))
    stride = max(3, -(-len(models) // MOST_SAMPLED))
    sample = np.array(sorted({*range(0, len(models), stride), *extremes}))
    passes = (sample, SAMPLED), (np.arange(len(models)), SHARED)
    for done, (goals, effort) in enumerate(passes, 2):
        pool, _ = evolution.run(pool, goals, effort)
        tell(done, 4)
    finalists = model.operate(np.vstack([known.best, pool["sizes"]]))
    outcomes = [explained(_best_of(each, finalists), each, space) for each in models]
    tell(4, 4)
    return outcomes


def _best_of(model: Model, operation: Columns) -> Outcome:
    results = model.score(operation)
    return model.outcome(results, int(np.argmin(merit_of(model, results))))
