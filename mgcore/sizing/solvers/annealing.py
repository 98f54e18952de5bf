"""Generalised simulated annealing, from SciPy, without its local search."""

import numpy as np
from scipy.optimize import dual_annealing

from mgcore.sizing.problem import Problem
from mgcore.sizing.solvers.cube import Cube

EVALUATIONS = 1000
TEMPERATURE = 10.0
"""SciPy's default suits wide ranges; in the unit cube it would never cool."""


def solve(problem: Problem, rng: np.random.Generator) -> None:
    cube = Cube(problem)
    dual_annealing(
        cube,
        cube.bounds,
        maxfun=EVALUATIONS,
        initial_temp=TEMPERATURE,
        no_local_search=True,
        rng=rng,
    )
