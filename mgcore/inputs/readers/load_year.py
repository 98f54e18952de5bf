"""A year of load from more than a year, or from less."""

from dataclasses import replace

import numpy as np

from mgcore.errors import InputError
from mgcore.inputs.months import MONTH_OF_DAY
from mgcore.inputs.readers.gaps import Run, filled, refuse_gaps, whole_years
from mgcore.inputs.readers.remarks import Remarks
from mgcore.inputs.readers.words import counted
from mgcore.inputs.series import DAYS, Floats

_REMEDY = "Fill it in, or keep only the rows before or after it."


def year_of_load(run: Run, has_dates: bool, remarks: Remarks) -> Floats | None:
    """365 days from 1 January; None if there is not even one day."""
    if len(run.values) < run.per_day:
        return None
    if (months := _day_of_each_month(run, remarks)) is not None:
        return months
    if starts := whole_years([run]):
        year = run.part(starts[-1], starts[-1] + run.per_year)
        if len(run.values) > run.per_year + run.per_day:
            which = year.span() if has_dates else "its last 365 days"
            remarks.notes.append(f"The load file has more than a year, so {which} is used.")
        return _complete(year, remarks).from_january()
    return _from_some_days(_complete(run, remarks), has_dates, remarks)


def _complete(run: Run, remarks: Remarks) -> Run:
    refuse_gaps(run, "load", _REMEDY)
    whole, notes = filled(run, "load")
    (remarks.warnings if np.isnan(run.values).mean() > 0.05 else remarks.notes).extend(notes)
    return whole


def _day_of_each_month(run: Run, remarks: Remarks) -> Floats | None:
    if not 300 * run.per_day < len(run.values) <= run.per_year:
        return None
    days = run.by_day()
    given = np.flatnonzero(~np.isnan(days).all(axis=1))
    months = MONTH_OF_DAY[(run.first // run.per_day + given) % DAYS]
    if sorted(months) != [*range(12)]:
        return None
    if len(holes := np.flatnonzero(np.isnan(days[given]))):
        day, slot = divmod(int(holes[0]), run.per_day)
        raise InputError(
            f"The day for month {months[day] + 1} has no load in hour {slot * 24 // run.per_day}. "
            "Give every hour of every month."
        )
    remarks.notes.append("The load file has one day for each month, which is repeated through it.")
    return np.asarray(days[given[np.argsort(months)]][MONTH_OF_DAY].ravel())


def _from_some_days(run: Run, has_dates: bool, remarks: Remarks) -> Floats:
    start = -run.first % run.per_day
    count = (len(run.values) - start) // run.per_day
    if count <= 1:
        remarks.notes.append("The load file has one whole day, which is repeated all year.")
        day = run.part(start, start + run.per_day) if count else run.part(0, run.per_day)
        return np.tile(np.roll(day.values, day.first % run.per_day), DAYS)
    whole = replace(run, first=run.first + start, values=run.values[start:])
    days = whole.values[: count * run.per_day].reshape(count, run.per_day)
    weekdays = np.array([whole.date_of(day * run.per_day).weekday() for day in range(count)])
    places = whole.first // run.per_day + np.arange(count)
    if 2 * count < DAYS:
        # Up to three days earlier or later, to fall on the weekdays of the year that is shown.
        wanted = np.arange(DAYS) % 7
        places = (places + (weekdays - places % DAYS + 3) % 7 - 3) % DAYS
        own = wanted[places] == weekdays
    else:
        places, own = places % DAYS, np.ones(count, bool)
        wanted = np.roll((weekdays[-1] + np.arange(DAYS)) % 7, places[-1])
    source = np.empty(DAYS, int)
    copied = np.isin(np.arange(DAYS), places[own], invert=True)
    for is_weekend in (False, True):
        alike = (weekdays >= 5) == is_weekend
        pool = np.flatnonzero(alike) if alike.any() else np.arange(count)
        needed = np.flatnonzero(copied & ((wanted >= 5) == is_weekend))
        turns = np.arange(len(needed))
        if 0 < len(needed) < len(pool):
            turns = (2 * turns + 1) * len(pool) // (2 * len(needed))  # spread over the seasons
        source[needed] = pool[turns % len(pool)]
    source[places[own]] = np.flatnonzero(own)
    remarks.warnings.append(_short_warning(run, count, weekdays >= 5, has_dates))
    return np.asarray(days[source].ravel())


def _short_warning(run: Run, count: int, weekend: np.ndarray, has_dates: bool) -> str:
    span = f" ({run.span()})" if has_dates else ", with no dates, taken to start on a Monday"
    how = "weekdays from weekdays and weekends from weekends"
    if weekend.all() or not weekend.any():
        how = f"though none is a {'weekday' if weekend.all() else 'weekend day'}"
    return (
        f"The load file has only {counted(count, 'whole day')}{span}. The rest of the year is "
        f"made from them, {how}. Other seasons may differ."
    )
