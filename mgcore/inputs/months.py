"""Between days and months."""

from collections.abc import Sequence

import numpy as np

from mgcore.inputs.series import DAYS, MONTH_DAYS, Floats

MONTH_OF_DAY = np.repeat(np.arange(12), MONTH_DAYS)


def month_means(values: Floats) -> Floats:
    """The twelve means of a year of values at any step."""
    daily = values.reshape(DAYS, -1).mean(axis=1)
    return np.asarray(np.bincount(MONTH_OF_DAY, daily) / MONTH_DAYS)


def by_day(monthly: Sequence[float] | Floats) -> Floats:
    """Each day's own month's value."""
    return np.asarray(monthly, dtype=float)[MONTH_OF_DAY]


def ratio(top: Floats, bottom: Floats) -> Floats:
    """`top / bottom`, and 0 where there is nothing to divide by, as in a polar night."""
    out = np.zeros(np.broadcast_shapes(top.shape, bottom.shape))
    return np.asarray(np.divide(top, bottom, out=out, where=bottom > 1e-12))
