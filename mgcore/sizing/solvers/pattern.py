"""Hooke and Jeeves' pattern search, from pymoo."""

import numpy as np
from pymoo.algorithms.soo.nonconvex.pattern import PatternSearch

from mgcore.sizing.problem import Problem
from mgcore.sizing.solvers.cube import Cube
from mgcore.sizing.solvers.for_pymoo import UnitCube, run_pymoo

SAMPLE = 64
STARTS = 3
EVALUATIONS = 130
"""For each start."""


def solve(problem: Problem, rng: np.random.Generator) -> None:
    cube = Cube(problem)
    points, _ = cube.sample(rng, SAMPLE)
    for start in points[:STARTS]:
        search = PatternSearch(x0=start)
        run_pymoo(UnitCube(cube.dimensions, cube.many), search, ("n_eval", EVALUATIONS), rng)
