"""A genetic algorithm, from pymoo."""

from typing import Any

import numpy as np
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.problem import Problem as PymooProblem
from pymoo.optimize import minimize

from mgcore.inputs.series import Floats
from mgcore.sizing.problem import Problem
from mgcore.sizing.solvers import first_points

POPULATION = 64
GENERATIONS = 30


class UnitCube(PymooProblem):  # type: ignore[misc]
    """A sizing problem as pymoo wants it."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(n_var=problem.dimensions, n_obj=1, xl=0.0, xu=1.0)
        self._problem = problem

    def _evaluate(self, points: Floats, out: dict[str, Floats], *_: Any, **__: Any) -> None:
        out["F"] = self._problem(points)


def solve(problem: Problem, rng: np.random.Generator) -> None:
    start = first_points(rng, POPULATION, problem.dimensions)
    algorithm = GA(POPULATION, sampling=start, eliminate_duplicates=False)
    seed = int(rng.integers(2**31))
    minimize(UnitCube(problem), algorithm, ("n_gen", GENERATIONS), seed=seed, copy_algorithm=False)
