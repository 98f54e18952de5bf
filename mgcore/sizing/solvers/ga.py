"""A genetic algorithm, from pymoo."""

import numpy as np
from pymoo.algorithms.soo.nonconvex.ga import GA

from mgcore.sizing.problem import Problem
from mgcore.sizing.solvers import first_points
from mgcore.sizing.solvers.for_pymoo import UnitCube, run_pymoo

POPULATION = 64
GENERATIONS, SCREENING_GENERATIONS = 30, 12


def solve(problem: Problem, rng: np.random.Generator) -> None:
    start = first_points(rng, POPULATION, problem.dimensions)
    algorithm = GA(POPULATION, sampling=start, eliminate_duplicates=False)
    generations = SCREENING_GENERATIONS if problem.screening else GENERATIONS
    run_pymoo(UnitCube(problem.dimensions, problem), algorithm, ("n_gen", generations), rng)
