"""Hooke and Jeeves' pattern search, from pymoo."""

from typing import Any

import numpy as np
from pymoo.algorithms.soo.nonconvex.pattern import PatternSearch
from pymoo.core.problem import Problem as PymooProblem
from pymoo.optimize import minimize

from mgcore.inputs.series import Floats
from mgcore.sizing.problem import Problem
from mgcore.sizing.solvers.cube import Cube

SAMPLE = 64
STARTS = 3
EVALUATIONS = 130
"""For each start."""


class _Wrapped(PymooProblem):  # type: ignore[misc]
    def __init__(self, cube: Cube) -> None:
        super().__init__(n_var=cube.dimensions, n_obj=1, xl=0.0, xu=1.0)
        self._cube = cube

    def _evaluate(self, points: Floats, out: dict[str, Floats], *_: Any, **__: Any) -> None:
        out["F"] = self._cube.many(points)


def solve(problem: Problem, rng: np.random.Generator) -> None:
    cube = Cube(problem)
    points, _ = cube.sample(rng, SAMPLE)
    for start in points[:STARTS]:
        minimize(
            _Wrapped(cube),
            PatternSearch(x0=start),
            ("n_eval", EVALUATIONS),
            seed=int(rng.integers(2**31)),
            copy_algorithm=False,
        )
