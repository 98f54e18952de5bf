"""Day first or month first: settled by the dates themselves, or else asked."""

from typing import NamedTuple

import numpy as np

from mgcore.inputs.readers.ambiguous import Ambiguous
from mgcore.inputs.readers.dates import NO_DAY, Dates, day_numbers
from mgcore.inputs.readers.grid import Ints
from mgcore.inputs.series import CALENDAR_YEAR
from mgcore.project.sources import DateOrder

LEAP_YEAR = 2024
"""Stands in for CALENDAR_YEAR when there is a 29 February. It starts on a Monday too."""


class OrderKey(NamedTuple):
    """The project's key for the date order, and its value."""

    name: str
    value: DateOrder | None


def days_of(dates: Dates, order: OrderKey, notes: list[str]) -> Ints:
    """Days since 1970. A date with no day is the 15th."""
    parts = (dates.year, dates.month, dates.day, dates.open_order)
    # Each date is worked out once for its run of rows.
    changes = np.logical_or.reduce([part[1:] != part[:-1] for part in parts])
    firsts = np.r_[0, np.flatnonzero(changes) + 1]
    lengths = np.diff(firsts, append=len(dates.day))
    year, month, day = dates.year[firsts], dates.month[firsts], dates.day[firsts]
    swap = dates.open_order[firsts]
    if day.max() < 0:
        day = np.full_like(day, 15)
    if year.max() < 0:
        leap = ((month == 2) & (day == 29) | swap & (month == 29) & (day == 2)).any()
        year = np.full_like(year, LEAP_YEAR if leap else CALENDAR_YEAR)
    if not swap.any():
        return np.repeat(day_numbers(year, month, day), lengths)
    readings = {
        "day-first": day_numbers(year, month, day),
        "month-first": day_numbers(year, np.where(swap, day, month), np.where(swap, month, day)),
    }
    if year[swap].max() < 100:
        readings["year-first"] = day_numbers(
            np.where(swap, day, year), month, np.where(swap, year, day)
        )
    chosen = order.value if order.value in readings else _likely_order(readings, order.name, notes)
    return np.repeat(readings[chosen], lengths)


def _likely_order(readings: dict[str, Ints], key: str, notes: list[str]) -> str:
    """The order in which most dates exist; of several, the only one whose days follow on."""
    real = {order: np.unique(days[days != NO_DAY]) for order, days in readings.items()}
    most = max(map(len, real.values()))
    fitting = [order for order, days in real.items() if len(days) == most]
    if all(np.array_equal(readings[order], readings[fitting[0]]) for order in fitting):
        return fitting[0]
    unbroken = [order for order in fitting if 2 * np.sum(np.diff(real[order]) == 1) >= most]
    # 1 to 12 January could as well be the first of each month.
    monthly = [order for order in fitting if most >= 12 and (np.diff(real[order]) // 28 == 1).all()]
    likely = unbroken + monthly if most == 12 or not monthly else monthly
    if len(likely) != 1:
        firsts = [f"{day_name(real[order][0])} to {day_name(real[order][-1])}" for order in fitting]
        raise Ambiguous(key, f"Its dates could run from {' or from '.join(firsts)}.", fitting)
    notes.append(f"dates are read {likely[0]}, as only then do they follow on. If not, set {key}.")
    return likely[0]


def day_name(day: int) -> str:
    date = np.datetime64(int(day), "D").item()
    return f"{date.day} {date:%b %Y}"
