"""What each further percent of renewables, or of reliability, costs."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from mgcore.inputs.series import Flags, Floats, Indices
from mgcore.model.conditions import Columns
from mgcore.model.limits import SLACK, borrowed_kwh, overshoots
from mgcore.model.outcome import Outcome
from mgcore.model.plant import Model
from mgcore.sizing.evolution import Evolution
from mgcore.sizing.merit import INFEASIBLE, merit
from mgcore.sizing.space import Space, traits_of
from mgcore.studies.resizing import SHARED

RENEWABLE_STEPS = tuple(
    percent / 100 for percent in (*range(10, 90, 10), 85, 90, 93, 95, 96, 97, 98, 99, 99.5, 100)
)
SERVED_STEPS = (0.9, 0.95, 0.97, 0.98, 0.99, 0.995, 0.999, 1.0)


@dataclass(frozen=True)
class Rung:
    """The cheapest design that reaches a `level`, a fraction.

    `step_cost` is what each percentage point since the rung below adds to a kWh. The first rung is
    the cheapest design of all, and has none.
    """

    level: float
    step_cost: float | None
    outcome: Outcome


def climb(
    model: Model, space: Space, pool: Columns, rng: np.random.Generator
) -> tuple[Columns, list[Rung], list[Rung]]:
    """The designs tried, and two ladders: of the renewable share of the load, and of load served.

    The first keeps every limit of the project. The second sets its own limit on unmet load.
    """
    targets = np.array([0.0, *RENEWABLE_STEPS, *SERVED_STEPS])[:, np.newaxis]
    green = np.arange(len(targets))[:, np.newaxis] <= len(RENEWABLE_STEPS)

    def merits(results: Columns, goals: Indices) -> Floats:
        over = overshoots(model.project.objective, results)
        own = green[goals]
        missed = np.where(own, over.pop("max_unmet"), 0.0) + sum(over.values())
        level = np.where(own, results["renewable_served_fraction"], _served(results))
        missed = missed + np.maximum(targets[goals] - level - SLACK, 0.0)
        cost_ratio = results["lcoe"] / (model.baseline.lcoe or 1.0)
        return merit(cost_ratio, missed, cost_ratio)

    goals, screen = np.arange(len(targets)), partial(model.operate, screening=True)
    traits = partial(traits_of, model, space)
    evolution = Evolution(space, screen, lambda new, at: merits(model.score(new), at), rng, traits)
    finalists, found = evolution.run(pool, goals, SHARED)
    results = model.score(model.operate(finalists["sizes"]))
    table = merits(results, goals)

    def ladder(goals: Flags, levels: Floats) -> list[Rung]:
        best = [int(row.argmin()) for row in table[goals] if row.min() < INFEASIBLE]
        return _rungs([(float(levels[at]), model.outcome(results, at)) for at in best])

    renewables = ladder(green[:, 0], results["renewable_served_fraction"])
    return found, renewables, ladder(~green[:, 0], _served(results))


def _served(results: Columns) -> Floats:
    """The share of the load that is served, and not by the battery's first charge."""
    return 1 - results["unmet_fraction"] - borrowed_kwh(results) / results["load_kwh"]


def _rungs(steps: list[tuple[float, Outcome]]) -> list[Rung]:
    rungs: list[Rung] = []
    for level, outcome in steps:
        if not rungs:
            rungs.append(Rung(level, None, outcome))
        elif level > rungs[-1].level + 1e-6:
            dearer = outcome.results.lcoe - rungs[-1].outcome.results.lcoe
            rungs.append(Rung(level, dearer / (100 * (level - rungs[-1].level)), outcome))
    return rungs
