"""The problem as the solvers that try one design at a time see it."""

import numpy as np
from scipy.stats import qmc

from mgcore.inputs.series import Floats
from mgcore.sizing.problem import Problem

FACE = 0.1
"""This share of each axis stands for its lowest size, so that leaving a part out can be found."""


class Cube:
    """The unit cube, stretched at small sizes, with merits on a logarithmic scale.

    On that scale a step means the same whatever the goal, and a penalty is a step, not a cliff.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.dimensions = problem.dimensions
        self.bounds = [(0.0, 1.0)] * problem.dimensions

    def __call__(self, point: Floats) -> float:
        return float(self.many(point[np.newaxis])[0])

    def many(self, points: Floats) -> Floats:
        shares = (np.maximum(0.0, points - FACE) / (1 - FACE)) ** 1.5
        return np.asarray(np.log(self._problem(shares) + 1e-12))

    def sample(self, rng: np.random.Generator, count: int) -> tuple[Floats, Floats]:
        """A Latin hypercube and its merits, best first."""
        points = qmc.LatinHypercube(self.dimensions, rng=rng).random(count)
        merits = self.many(points)
        order = np.argsort(merits, kind="stable")
        return points[order], merits[order]
