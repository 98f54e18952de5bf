"""The yardstick: every design on a lattice over the whole space, then finer ones at its best."""

import numpy as np

from mgcore.inputs.series import Floats
from mgcore.sizing.problem import Problem

LEVELS = {1: 2000, 2: 120, 3: 36, 4: 15, 5: 9}
"""Values of each size on the first lattice, by the number of sizes that are free."""
FINE_LEVELS = {1: 64, 2: 25, 3: 13, 4: 9}
ZOOMS = 4
CHUNK = 2048


def solve(problem: Problem, rng: np.random.Generator) -> None:
    space, count = problem.space, LEVELS.get(problem.dimensions, 6)
    # Closer together at small sizes, where one turbine more matters most.
    shares = np.linspace(0, 1, count)[:, np.newaxis] ** 1.5
    _try_all(problem, space.low + shares * (space.high - space.low))
    reach = 2.5 * (space.high - space.low) / count
    offsets = np.linspace(-1, 1, FINE_LEVELS.get(problem.dimensions, 5))[:, np.newaxis]
    for _ in range(ZOOMS):
        _try_all(problem, problem.best + offsets * reach)
        reach = reach / 2.5


def _try_all(problem: Problem, levels: Floats) -> None:
    """Every combination of the values in each column."""
    axes = [np.unique(column) for column in problem.space.snap(levels).T]
    designs = np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, len(axes))
    for first in range(0, len(designs), CHUNK):
        problem.score(designs[first : first + CHUNK])
