"""The solvers. Each is a module named as in `search.solver`, with one function, `solve`.

It calls the problem on whole populations where it can, draws only from the generator that it is
given, and returns nothing: the problem remembers the best design.
"""

from collections.abc import Callable
from importlib import import_module

import numpy as np

from mgcore.inputs.series import Floats
from mgcore.sizing.problem import Problem

Solver = Callable[[Problem, np.random.Generator], None]


def solver(name: str) -> Solver:
    solve: Solver = import_module(f"{__name__}.{name}").solve
    return solve


def first_points(rng: np.random.Generator, count: int, dimensions: int) -> Floats:
    """A Latin hypercube, crowded toward small sizes and with some of each part left out.

    Ranges are generous, so good designs lie in their lower half, and often on a face.
    """
    strata = rng.permuted(np.tile(np.arange(count), (dimensions, 1)), axis=1).T
    even = (strata + rng.random((count, dimensions))) / count
    return np.asarray(np.maximum(0.0, (even - 0.1) / 0.9) ** 1.5)
