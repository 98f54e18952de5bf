"""What outage logs and flow files share: readings at any moments, each held until the next."""

from collections.abc import Callable, Mapping

import numpy as np

from mgcore.errors import InputError
from mgcore.inputs.readers.ambiguous import Ambiguous
from mgcore.inputs.readers.cells import CellGrid, Ints
from mgcore.inputs.readers.dates import DAY_S
from mgcore.inputs.readers.gaps import TimeSeries, series_of, whole_years
from mgcore.inputs.readers.opening import open_table
from mgcore.inputs.readers.remarks import Remarks
from mgcore.inputs.readers.stamps import FIRST_DAY, LEAP_FIRST_DAY, Stamps
from mgcore.inputs.readers.table import Table
from mgcore.inputs.series import DAYS, HOURS, Floats
from mgcore.project.datafile import DataFile
from mgcore.words import Notice

MOST_YEARS = 60
_BY_COUNT = {
    days * DAY_S // step_s: step_s
    for days in (DAYS, DAYS + 1)
    for step_s in (3600, 1800, 900, 600, 300, 60)
}


def only_table(file: DataFile, rewrite: Callable[[CellGrid], CellGrid] = lambda g: g) -> Table:
    try:
        return open_table(file, None, "", rewrite)
    except Ambiguous as asked:
        raise InputError(
            "file.several_sheets",
            "The sheets {sheets:and} all hold numbers. Keep one of them.",
            sheets=asked.options,
        ) from None


def by_count(rows: Ints, others: Mapping[int, int]) -> Stamps:
    """For rows with no stamps, if there are a year's worth. `others` are more counts and steps."""
    if not (step_s := {**_BY_COUNT, **others}.get(len(rows))):
        raise InputError(
            "file.no_stamps",
            "It has {count:,} readings with no dates. Add a column of dates and times, or give "
            "{counts:or} readings from 1 January.",
            count=len(rows),
            counts=[count for count in (*others, HOURS) if count != DAYS + 1],
        )
    first_day = LEAP_FIRST_DAY if len(rows) * step_s > DAYS * DAY_S else FIRST_DAY
    seconds = first_day * DAY_S + np.arange(len(rows)) * step_s
    return Stamps(rows, seconds, [], "start", False, False, True, None)


def in_order(stamps: Stamps, values: Floats) -> tuple[Ints, Floats]:
    """The known readings by time, each moment once."""
    known = np.flatnonzero(~np.isnan(values))
    order = known[np.argsort(stamps.seconds[known], kind="stable")]
    seconds, values = stamps.seconds[order], values[order]
    again = np.diff(seconds) == 0
    clashes = np.flatnonzero(again & (np.diff(values) != 0))
    if len(clashes) > len(values) // 1000:  # a few are the hour that daylight saving repeats
        row, other = sorted((stamps.rows[order][clashes[0] : clashes[0] + 2] + 1).tolist())
        raise InputError(
            "file.two_readings",
            "Rows {row} and {other_row} give different readings for the same time. Keep one.",
            row=row,
            other_row=other,
        )
    first = np.r_[True, ~again]
    return seconds[first], values[first]


def held(edges_s: Ints, values: Floats, step_s: int, has_years: bool) -> TimeSeries:
    """Means over equal steps, where value i lasts from edge i to the next. NaN stays a gap."""
    if edges_s[-1] - edges_s[0] > MOST_YEARS * DAYS * DAY_S:
        raise InputError(
            "file.too_many_years",
            "Its dates span more than {most} years. Check them, or keep fewer years.",
            most=MOST_YEARS,
        )
    first, last = edges_s[0] // step_s, -(-edges_s[-1] // step_s)
    slots_s, lengths_s = np.arange(first, last + 1) * step_s, np.diff(edges_s)
    total, known_s = (
        np.diff(np.interp(slots_s, edges_s, np.r_[0, np.cumsum(each * lengths_s)]))
        for each in (np.nan_to_num(values), ~np.isnan(values))
    )
    means = np.divide(total, known_s, out=np.full(len(total), np.nan), where=known_s > 0)
    return series_of(int(first), step_s, means, has_years)


def last_year(series: TimeSeries, remarks: Remarks) -> TimeSeries | None:
    """Its last whole year, if it has one."""
    if not (starts := whole_years([series])):
        return None
    year = series.part(starts[-1], starts[-1] + series.per_year)
    if len(series.values) > series.per_year + series.per_day:
        remarks.notes.append(
            Notice(
                "file.year_chosen",
                "The {kind} file has more than a year, so {span} is used.",
                kind=remarks.kind,
                span=year.span(),
            )
        )
    return year
