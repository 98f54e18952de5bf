"""The designs that cannot be bettered in cost, emissions, unmet load and dump all at once."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from mgcore.errors import InputError
from mgcore.inputs.series import Flags, Floats, Indices
from mgcore.model.conditions import Columns
from mgcore.model.limits import overshoots
from mgcore.model.operation import joined
from mgcore.model.outcome import Outcome
from mgcore.model.plant import Model
from mgcore.parallel import Progress
from mgcore.project import Project
from mgcore.project.choices import MOST_PARETO_POINTS, PARETO_POINTS
from mgcore.project.planning import Objective
from mgcore.sizing.evolution import distinct
from mgcore.sizing.problem import Problem
from mgcore.sizing.search import at_least_cost, freed_notices, search
from mgcore.sizing.solvers import first_points
from mgcore.studies.ladders import Rung, climb

POINTS, MOST_POINTS = PARETO_POINTS, MOST_PARETO_POINTS
OBJECTIVES = ("lcoe", "emissions_kg", "unmet_fraction", "dump_fraction")
POPULATION, GENERATIONS = 192, 16
MOST_UNMET = 0.1
"""Beyond the limit on unmet load. Without a cap, a plant that serves almost nobody is optimal."""
MOST_COST_RATIO = 2.5
"""Times the least cost per kWh. Dearer plants buy only the last traces of emissions or dump."""
EDGE_SHARE = 0.2
"""Of the points, this share lies where only cost and emissions, or cost and unmet load, count."""


@dataclass(frozen=True)
class TradeOffs:
    """The Pareto set, cheapest first, and the least cost of each step in two ladders."""

    points: list[Outcome]
    renewables: list[Rung]
    reliability: list[Rung]


def pareto(
    project: Project,
    points: int = POINTS,
    *,
    generator_kw: float | None = None,
    progress: Progress | None = None,
) -> list[Outcome]:
    """Designs of which none beats another in cost, emissions, unmet load and dump; cheapest first.

    Some may leave more load unmet than the project allows: check `.feasible`. There are fewer
    than `points` only when fewer such designs were found. `generator_kw` fixes that rating.
    """
    return trade_offs(project, points, generator_kw, progress).points


def trade_offs(
    project: Project,
    points: int = POINTS,
    generator_kw: float | None = None,
    progress: Progress | None = None,
) -> TradeOffs:
    if not isinstance(points, int | np.integer) or not 1 <= points <= MOST_POINTS:
        raise InputError(
            "pareto.points",
            "points is {points!s}. Give a whole number from 1 to {most:,}.",
            points=points,
            most=MOST_POINTS,
        )
    if generator_kw is not None:
        project = project.with_values(
            {
                "design.generator_kw": generator_kw,
                "search.generator_kw": None,
                "search.generator_choices_kw": None,
            }
        )
    tell = progress or (lambda done, total: None)
    model = Model(project)
    problem = search(Model(at_least_cost(project)))
    rng = np.random.default_rng(project.search.seed)
    tell(1, 4)
    window = _Window.around(model, model.score(model.operate(problem.best[np.newaxis])))
    pool = [problem.operations()]
    if problem.dimensions:
        pool.append(_evolve(problem, window, rng, GENERATIONS * -(-points // POINTS)))
    tell(2, 4)
    found, renewables, reliability = climb(model, problem.space, distinct(joined(pool)), rng)
    tell(3, 4)
    screened = model.score(distinct(joined([*pool, found])))
    candidates = np.vstack([problem.best, screened["sizes"][_front(model, screened, window)]])
    results = model.score(model.operate(candidates))
    front = _front(model, results, window)
    chosen = front[_spread(_objectives(results)[front], points)]
    chosen = chosen[np.argsort(results["lcoe"][chosen], kind="stable")]
    outcomes = [model.outcome(results, row) for row in chosen.tolist()]
    freed = freed_notices(model, problem.space)
    outcomes = [replace(each, notices=each.notices + freed) for each in outcomes]
    tell(4, 4)
    return TradeOffs(outcomes, renewables, reliability)


def _objectives(results: Columns, names: Sequence[str] = OBJECTIVES) -> Floats:
    """Rounded, so that an error in the last digits does not count as an advantage."""
    table = np.column_stack([results[name] for name in names])
    return np.asarray(np.nan_to_num(table, nan=1e15).round(9), dtype=float)


@dataclass(frozen=True)
class _Window:
    """Which designs are worth showing. The cheapest one always is."""

    goal: Objective
    most_lcoe: float
    most_unmet: float
    forgiven: float

    @classmethod
    def around(cls, model: Model, cheapest: Columns) -> "_Window":
        goal, lcoe = model.project.objective, float(cheapest["lcoe"][0])
        unmet = max(goal.max_unmet, float(cheapest["unmet_fraction"][0]))
        forgiven = float(np.max(_other_limits(goal, cheapest)))
        return cls(
            goal, MOST_COST_RATIO * lcoe if lcoe > 0 else np.inf, MOST_UNMET + unmet, forgiven
        )

    def beyond(self, results: Columns) -> Floats:
        """Positive for a design that is too dear, serves too little or misses another limit."""
        dear = np.nan_to_num(results["lcoe"], nan=1e15) / self.most_lcoe - 1
        dark = results["unmet_fraction"] - self.most_unmet
        missed = _other_limits(self.goal, results) - self.forgiven
        return np.asarray(np.maximum(np.maximum(dear, dark), missed))


def _other_limits(goal: Objective, results: Columns) -> Floats:
    """Unmet load is one of the objectives, so its limit alone is not kept."""
    over = overshoots(goal, results)
    return np.asarray(sum(over.values()) - over["max_unmet"])


def _evolve(
    problem: Problem, window: _Window, rng: np.random.Generator, generations: int
) -> Columns:
    """Every design that pymoo's NSGA-II tries. Keeping them all beats its last population."""
    from pymoo.algorithms.moo.nsga2 import NSGA2

    from mgcore.sizing.solvers.for_pymoo import UnitCube, run_pymoo

    model, space, tried = problem.model, problem.space, []

    def judge(points: Floats) -> tuple[Floats, Floats]:
        tried.append(model.operate(space.designs(points), screening=True))
        results = model.score(tried[-1])
        return _objectives(results), window.beyond(results)

    start = first_points(rng, POPULATION, problem.dimensions)
    start[0] = (problem.best - space.low)[space.free] / (space.high - space.low)[space.free]
    cube = UnitCube(problem.dimensions, judge, n_obj=len(OBJECTIVES), n_ieq_constr=1)
    algorithm = NSGA2(POPULATION, sampling=start, eliminate_duplicates=False)
    run_pymoo(cube, algorithm, ("n_gen", generations), rng)
    return joined(tried)


def _undominated(table: Floats) -> Flags:
    """Of equal rows, only the first."""
    from moocore import is_nondominated

    return np.asarray(is_nondominated(table))


def _front(model: Model, results: Columns, window: _Window) -> Indices:
    """The rows of the Pareto set. The first is the cheapest design within the limits."""
    table = _objectives(results)
    front = np.lexsort((*table.T[::-1], model.excess(results)))
    front = front[np.append(True, window.beyond(results)[front[1:]] <= 0)]
    # People are shown CO2, which ranks designs a little differently from all emissions.
    for measures in (table, _objectives(results, ("lcoe", "co2_kg", *OBJECTIVES[2:]))):
        # A design that misses a limit may not push the first one out.
        front = front[np.append(True, (measures[front[1:]] > measures[front[0]]).any(axis=1))]
        front = front[_undominated(measures[front])]
    return np.asarray(front)


def _spread(table: Floats, count: int) -> Indices:
    """Rows that lie far apart: the first, each objective's best, the edges, then the rest."""
    span = np.ptp(table, axis=0)
    # The root widens the cheap, clean, reliable corner, where choices are made.
    scaled = np.sqrt((table - table.min(axis=0)) / np.where(span > 0, span, 1.0))
    edges = _undominated(table[:, [0, 1]]) | _undominated(table[:, [0, 2]])
    musts = list(dict.fromkeys([0, *table.argmin(axis=0).tolist()]))
    distance = np.full(len(table), np.inf)
    chosen: list[int] = []
    while len(chosen) < min(count, len(table)):
        if len(chosen) < len(musts):
            pick = musts[len(chosen)]
        elif len(chosen) < EDGE_SHARE * count and distance[edges].max() > 0:
            pick = int(np.argmax(np.where(edges, distance, -1)))
        else:
            pick = int(np.argmax(distance))
        chosen.append(pick)
        distance = np.minimum(distance, ((scaled - scaled[pick]) ** 2).sum(axis=1))
        distance[pick] = -1
    return np.array(chosen)


def correlations(outcomes: Sequence[Outcome], names: Sequence[str]) -> Floats:
    """Pearson's coefficients between results or sizes; NaN for one that does not vary."""
    merged = [vars(outcome.results) | vars(outcome.design) for outcome in outcomes]
    table = np.array([[values[name] for name in names] for values in merged], dtype=float)
    centred = table - table.mean(axis=0)
    spread = np.where(np.ptp(table, axis=0) > 1e-9, np.linalg.norm(centred, axis=0), np.nan)
    return np.asarray(centred.T @ centred / np.outer(spread, spread))
