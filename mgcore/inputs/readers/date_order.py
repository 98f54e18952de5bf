"""Day first or month first: settled by the dates themselves, or else asked."""

from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from mgcore.inputs.readers.ambiguous import Ambiguous
from mgcore.inputs.readers.cells import Ints
from mgcore.inputs.readers.dates import NO_DAY, Dates, day_numbers
from mgcore.inputs.readers.remarks import Remarks
from mgcore.inputs.series import CALENDAR_YEAR
from mgcore.project.sources import DateOrder
from mgcore.words import Notice, Text

LEAP_YEAR = 2024
"""Stands in for CALENDAR_YEAR when there is a 29 February. It starts on a Monday too."""


class OrderKey(NamedTuple):
    """The project's key for the date order, and its value."""

    name: str
    value: DateOrder | None


def days_of(dates: Dates, order: OrderKey, remarks: Remarks) -> Ints:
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
    if order.value in readings:
        return np.repeat(readings[order.value], lengths)
    return np.repeat(readings[_likely_order(readings, order.name, remarks)], lengths)


def _likely_order(readings: dict[str, Ints], key: str, remarks: Remarks) -> str:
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
        ends = [map(date_of, real[order][[0, -1]]) for order in fitting]
        spans = [Text("from {start:d MMM y} to {end:d MMM y}", start=a, end=b) for a, b in ends]
        question = Notice("file.which_date_order", "Its dates could run {spans:or}.", spans=spans)
        raise Ambiguous(key, question, fitting)
    remarks.notes.append(
        Notice(
            "file.date_order",
            "The {kind} file's dates are read {order}, as only then do they follow on. If not, set "
            "{key}.",
            kind=remarks.kind,
            order=likely[0],
            key=key,
        )
    )
    return likely[0]


def date_of(day: int) -> date:
    """Of a count of days since 1970."""
    return date(1970, 1, 1) + timedelta(int(day))
