"""An outage log with a row for each outage: its start, and its end or its length."""

from dataclasses import dataclass, fields

import numpy as np

from mgcore.errors import InputError
from mgcore.inputs.readers.cells import Ints
from mgcore.inputs.readers.date_order import OrderKey, days_of
from mgcore.inputs.readers.dates import DAY_S, NO_DAY, NO_ZONE, Dates, dates_of_numbers, read_dates
from mgcore.inputs.readers.headings import says, stated_zone_h
from mgcore.inputs.readers.numbers import read_numbers
from mgcore.inputs.readers.remarks import Remarks
from mgcore.inputs.readers.table import SUMMARY, Kind, Table
from mgcore.words import Counted, Notice

_START = r"start\w*|from|beg[aiu]n\w*|off|out|cut|lost|failed|debut|inicio|von"
_END = r"end\w*|to|until|on|restor\w*|back|stop\w*|finish\w*|fin|fim|bis"
_LENGTH = r"duration|length|lasted|duree|duracion|duracao|dauer"
_LENGTH_UNITS_S = {
    "h|hrs?|hours?|heures?|horas?": 3600,
    "mins?|minutes?|minutos?": 60,
    "secs?|seconds?": 1,
}


@dataclass(frozen=True, eq=False)
class Spells:
    """In order of time, as seconds since 1970 on the clock `zone_h`, if the file states one."""

    rows: Ints
    starts_s: Ints
    ends_s: Ints
    has_years: bool
    zone_h: float | None

    @property
    def follow_on(self) -> bool:
        """As the steps of a series do, and outages do not."""
        return 2 * int(np.sum(self.starts_s[1:] == self.ends_s[:-1])) > len(self.rows)

    def check_apart(self) -> None:
        if len(early := np.flatnonzero(self.starts_s[1:] < self.ends_s[:-1])):
            raise InputError(
                "outages.overlap",
                "The outage in row {row} starts before the one in row {other_row} has ended. Join "
                "them into one, or correct the times.",
                row=int(self.rows[early[0] + 1]) + 1,
                other_row=int(self.rows[early[0]]) + 1,
            )


def find_spells(table: Table, order: OrderKey, remarks: Remarks) -> Spells | None:
    """None if its rows do not each have a start, and an end or a length."""
    lengths = [c for c, heading in enumerate(table.headings) if says(heading, _LENGTH)]
    written = {
        column: found
        for column in range(len(table.kinds))
        if column not in lengths and (found := _dates(table, column))
    }
    dated = _start_first(table, [c for c, found in written.items() if found.month.max() > 0])
    timed = [c for c, found in written.items() if found.second.max() > 0]
    timed = _start_first(table, timed or dated)
    if not dated or (len(timed) < 2 and not lengths):
        return None
    both = [written[dated[0]], written[dated[-1]]]
    joined = Dates(*(np.concatenate([getattr(d, f.name) for d in both]) for f in fields(Dates)))
    days = days_of(joined, order, remarks).reshape(2, -1)
    clocks = np.array([_clock_s(written[c]) for c in (timed[0], timed[-1])])
    moments, known = days * DAY_S + clocks, (days != NO_DAY) & (clocks >= 0)
    zone_h = stated_zone_h(table.headings[timed[0]])
    zones = np.array([written[c].zone_min for c in (timed[0], timed[-1])], np.int64)
    if (stated := zones > NO_ZONE).any():
        zone_h = int(zones[stated].min()) / 60
        moments -= np.where(stated, zones - zones[stated].min(), 0) * 60
    if len(timed) < 2:
        lengths_s = _lengths_s(table, lengths[0])
        moments[1], known[1] = moments[0] + np.nan_to_num(lengths_s), ~np.isnan(lengths_s)
    elif len(dated) < 2 and (overnight := known.all(axis=0) & (moments[1] < moments[0])).any():
        moments[1] += DAY_S * overnight
        note = Counted(
            "An outage that ends at an earlier hour than it starts runs past midnight: {count:,} "
            "row, from row {row}.",
            "An outage that ends at an earlier hour than it starts runs past midnight: {count:,} "
            "rows, from row {row}.",
            int(overnight.sum()),
            row=int(table.rows[overnight][0]) + 1,
        )
        remarks.notes.append(Notice("outages.overnight", note))
    whole = known.all(axis=0)
    _check_left_out(table, table.rows[~whole], [*dated, *timed], whole.any())
    rows, (starts_s, ends_s) = table.rows[whole], moments[:, whole]
    if len(backward := rows[ends_s < starts_s]):
        raise InputError(
            "outages.backward",
            "The outage in row {row} ends before it starts. Correct its dates or times.",
            row=int(backward[0]) + 1,
        )
    at = np.lexsort((ends_s, starts_s))
    return Spells(rows[at], starts_s[at], ends_s[at], bool(joined.year.max() >= 0), zone_h)


def _dates(table: Table, column: int) -> Dates | None:
    if table.kinds[column] is Kind.STAMP:
        return read_dates(table.cells(column))
    if table.kinds[column] is Kind.NUMBER and says(table.headings[column], f"{_START}|{_END}|date"):
        return dates_of_numbers(read_numbers(table.cells(column), lax=True).values)
    return None


def _start_first(table: Table, columns: list[int]) -> list[int]:
    """The two that headings call start and end, or else the first two."""
    starts, ends = (
        [c for c in columns if says(table.headings[c], one) and not says(table.headings[c], other)]
        for one, other in ((_START, _END), (_END, _START))
    )
    return [starts[0], ends[0]] if starts and ends else columns[:2]


def _clock_s(dates: Dates) -> Ints:
    """Midnight is often left off a date."""
    return np.where((dates.second == -1) & (dates.month > 0), 0, dates.second).astype(np.int64)


def _lengths_s(table: Table, column: int) -> np.ndarray:
    heading = table.headings[column]
    if table.kinds[column] is Kind.STAMP:
        seconds = read_dates(table.cells(column)).second
        return np.where(seconds >= 0, seconds, np.nan)
    numbers = read_numbers(table.cells(column))
    for pattern, unit_s in _LENGTH_UNITS_S.items():
        if says(numbers.unit or heading, pattern):
            return np.clip(np.round(numbers.values * unit_s), -1e12, 1e12)
    raise InputError(
        "outages.length_unit",
        'The column "{column}" does not say its unit. Head it "Duration (h)" or "Duration (min)".',
        column=heading,
    )


def _check_left_out(table: Table, rows: Ints, columns: list[int], has_others: bool) -> None:
    """Totals, notes and the headings again may go. An outage that is half written may not."""
    for row in rows:
        cells = table.grid.row(row)
        written = [cells[c] for c in dict.fromkeys(columns) if c < len(cells) and cells[c]]
        is_outage = any(cell[0].isdigit() or any(map(str.isdigit, cell[3:6])) for cell in written)
        if not has_others or (is_outage and not says(" ".join(cells[:2]), SUMMARY)):
            raise InputError(
                "outages.incomplete",
                'Row {row} has "{cells}", which is not both a start and an end. Write each as a '
                "date and time, such as 2024-01-31 13:00.",
                row=int(row) + 1,
                cells=written,
            )
