"""Hooke and Jeeves' pattern search, from pymoo."""

import numpy as np
from pymoo.algorithms.soo.nonconvex.pattern import PatternSearch
from pymoo.optimize import minimize

from mgcore.sizing.problem import Problem
from mgcore.sizing.solvers.cube import Cube
from mgcore.sizing.solvers.for_pymoo import UnitCube

SAMPLE = 64
STARTS = 3
EVALUATIONS = 130
"""For each start."""


def solve(problem: Problem, rng: np.random.Generator) -> None:
    cube = Cube(problem)
    points, _ = cube.sample(rng, SAMPLE)
    for start in points[:STARTS]:
        minimize(
            UnitCube(cube.dimensions, cube.many),
            PatternSearch(x0=start),
            ("n_eval", EVALUATIONS),
            seed=int(rng.integers(2**31)),
            copy_algorithm=False,
        )
