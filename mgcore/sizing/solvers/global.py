"""Global search by dividing rectangles (DIRECT), from SciPy. It draws no random numbers."""

import numpy as np
from scipy.optimize import direct

from mgcore.sizing.problem import Problem
from mgcore.sizing.solvers.cube import Cube

EVALUATIONS = 900


def solve(problem: Problem, rng: np.random.Generator) -> None:
    cube = Cube(problem)
    direct(cube, cube.bounds, maxfun=EVALUATIONS, eps=1e-3, len_tol=1e-4, locally_biased=False)
