"""Sizing many variants of one project, so that their answers can be set side by side."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mgcore.inputs.series import Floats
from mgcore.model.operation import Columns
from mgcore.model.outcome import Outcome
from mgcore.model.plant import Model
from mgcore.parallel import Progress, run_all
from mgcore.project import Project
from mgcore.project.work import Work
from mgcore.sizing.finish import polish
from mgcore.sizing.problem import Problem, joined, merit_of
from mgcore.sizing.search import conclude, search
from mgcore.sizing.space import Space
from mgcore.studies.crowd import distinct, refine

MOST_SCOUTS = 18
SCOUT_ROUNDS = 4
ROUNDS = 16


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
        return size_at_prices(models, extremes, today, jobs, progress)
    return size_each([model.project for model in models], jobs, progress)


def _same_limits(models: Sequence[Model], today: Model) -> bool:
    """A budget buys other designs when equipment's prices move, so each needs its own search."""
    if today.project.objective.max_capex is None:
        return True
    ones = today.operate(np.ones((1, 4)))
    return all(model.score(ones)["capex"] == today.score(ones)["capex"] for model in models)


def size_each(
    projects: Sequence[Project], jobs: int | None = None, progress: Progress | None = None
) -> list[Outcome]:
    """A sizing of each project, bettered where another's winner suits it more."""
    problems = run_all(_search, projects, jobs, progress)
    for problem in _exchange(problems):
        polish(problem, np.random.default_rng(problem.model.project.search.seed))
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
    jobs: int | None = None,
    progress: Progress | None = None,
    rivals: Sequence[Problem] = (),
) -> list[Outcome]:
    """The best design for each of many models that differ from `known`'s only in prices.

    The solver runs only for the models at `extremes`. All that it simulated is re-costed for the
    rest, and one search refines their winners together. Each winner is the best of one shared set
    of designs, which is why cost cannot fall as a price rises. `rivals` are searches whose designs
    compete too, though they hold a fixed size at another value.
    """
    steps = len(extremes) + 3
    tell = progress or (lambda done, total: None)
    anchors = run_all(
        lambda at: search(models[at], finished=False),
        extremes,
        jobs,
        lambda done, _: tell(done, steps),
    )
    anchors += [known, *rivals]
    space = replace(known.space, high=np.max([anchor.space.high for anchor in anchors], axis=0))
    rng = np.random.default_rng(known.model.project.search.seed)
    stride = max(3, -(-len(models) // MOST_SCOUTS))
    scouts = sorted({*range(0, len(models), stride), *extremes})
    model, everyone = known.model, range(len(models))

    def judge(operation: Columns, goals: Sequence[int]) -> Floats:
        return np.array([merit_of(models[at], models[at].score(operation)) for at in goals])

    pool = [anchor.operations() for anchor in anchors]
    pool.append(model.operate(_without_parts(space, anchors)))
    found, _ = refine(model, space, judge, scouts, distinct(joined(pool)), rng, SCOUT_ROUNDS)
    tell(steps - 2, steps)
    _, winners = refine(model, space, judge, everyone, found, rng, ROUNDS)
    tell(steps - 1, steps)
    winners = joined([winners, model.operate(known.best[np.newaxis])])
    outcomes = [_best_of(winners, model, space) for model in models]
    tell(steps, steps)
    return outcomes


def _best_of(designs: Columns, model: Model, space: Space) -> Outcome:
    results = model.score(designs)
    outcome = model.outcome(results, int(np.argmin(merit_of(model, results))))
    if outcome.feasible and not space.touched(np.asarray(outcome.design)).any():
        return outcome
    problem = Problem(model, space)  # for what a sizing would say of its ranges
    problem.adopt(designs)
    return conclude(problem)


def _without_parts(space: Space, anchors: Sequence[Problem]) -> Floats:
    """Each winner with any of its parts left out, and the generator alone."""
    kept = np.indices((2, 2, 2, 2)).reshape(4, -1).T.astype(bool)
    alone = space.snap(anchors[0].model.baseline_design.row)
    return np.vstack([alone, *(np.where(kept, anchor.best, space.low) for anchor in anchors)])
