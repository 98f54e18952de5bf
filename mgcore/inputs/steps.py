"""A year of means at one step, as means at another, with the energy of every step conserved."""

from math import lcm

import numpy as np

from mgcore.inputs.series import Floats


def restep(values: Floats, count: int) -> Floats:
    """`count` means, taking each of `values` as steady through its step. Peaks never grow."""
    if len(values) == count:
        return values
    return np.asarray(
        np.repeat(values, lcm(len(values), count) // len(values)).reshape(count, -1).mean(axis=1)
    )
