"""SciPy's Nelder-Mead simplex, from several starts. The objective's ledges rule out gradients."""

import numpy as np
from scipy.optimize import minimize

from mgcore.sizing.problem import Problem
from mgcore.sizing.solvers.cube import Cube

SAMPLE = 64
STARTS = 6
EVALUATIONS = 130
"""For each start."""
FIRST_STEP = 0.15


def solve(problem: Problem, rng: np.random.Generator) -> None:
    cube = Cube(problem)
    points, _ = cube.sample(rng, SAMPLE)
    for start in points[:STARTS]:
        inward = np.where(start > FIRST_STEP, -FIRST_STEP, FIRST_STEP)
        options = {
            "initial_simplex": np.vstack([start, start + np.diag(inward)]),
            "maxfev": EVALUATIONS,
            "xatol": 2e-3,
            "fatol": 1e-4,
        }
        minimize(cube, start, method="Nelder-Mead", bounds=cube.bounds, options=options)
