"""Seeded randomness with memory, for weather and demand."""

from functools import cache
from itertools import accumulate
from statistics import NormalDist

import numpy as np

from mgcore.inputs.series import Floats


def autocorrelated(rng: np.random.Generator, count: int, correlation: float) -> Floats:
    """Standard normal values, each correlated with the one before (a first-order Markov chain)."""
    shocks = rng.standard_normal(count)
    shocks[1:] *= np.sqrt(1 - correlation**2)
    return np.fromiter(accumulate(shocks.tolist(), lambda a, b: correlation * a + b), float, count)


def ranks(values: Floats) -> Floats:
    """Each value's place among all, spread evenly between 0 and 1.

    Drawing through ranks gives every seed the intended distribution; only the order is luck.
    """
    return np.asarray((np.argsort(np.argsort(values)) + 0.5) / len(values))


def normal_scores(values: Floats) -> Floats:
    """The standard normal values of the same ranks."""
    return _normal_quantiles(len(values))[np.argsort(np.argsort(values))]


@cache
def _normal_quantiles(count: int) -> Floats:
    return np.array([NormalDist().inv_cdf((index + 0.5) / count) for index in range(count)])
