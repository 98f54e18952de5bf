"""A year of means at one step, as means at another, with the energy of every step conserved."""

from math import lcm

import numpy as np

from mgcore.inputs.months import ratio
from mgcore.inputs.series import Floats


def resample(values: Floats, count: int) -> Floats:
    """`count` means, taking each of `values` as steady through its step. Peaks never grow."""
    if len(values) == count:
        return values
    return np.asarray(
        np.repeat(values, lcm(len(values), count) // len(values)).reshape(count, -1).mean(axis=1)
    )


def interpolate(values: Floats, count: int, *, signed: bool = False) -> Floats:
    """`count` means that run smoothly through `values`, and keep the mean of each of their steps.

    Unless `signed`, nothing goes below zero and a step of zero stays so: the night stays dark.
    """
    if count <= len(values):
        return resample(values, count)
    parts = lcm(len(values), count) // len(values)
    toward_next = (np.arange(parts) + 0.5) / parts - 0.5
    own = values[:, None]
    lines = own + np.maximum(toward_next, 0) * (np.roll(own, -1) - own)
    lines += np.maximum(-toward_next, 0) * (np.roll(own, 1) - own)
    mean = lines.mean(axis=1, keepdims=True)
    fine = lines + own - mean if signed else lines * ratio(own, mean)
    return resample(fine.ravel(), count)
