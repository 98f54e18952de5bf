"""Equal steps on a calendar with no 29 February: their gaps, and the whole years among them."""

from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from math import gcd

import numpy as np

from mgcore.errors import InputError
from mgcore.inputs.readers.cells import Flags, Ints
from mgcore.inputs.readers.dates import DAY_S
from mgcore.inputs.readers.remarks import Remarks
from mgcore.inputs.series import CALENDAR_YEAR, DAYS, Floats
from mgcore.words import Counted, Notice, Text

LONGEST_GAP_H = 24
LONGEST_SHORTFALL_H = 12
"""What a year may lack at its ends, as one cut on another clock does."""
_LONGEST_LINE_H = 2
_MOST_FILLED = 0.25
_MOST_FILLED_UNWARNED = 0.05
_EPOCH = date(1970, 1, 1)


@dataclass(frozen=True, eq=False)
class TimeSeries:
    """Values from slot `first`, counted from 1970 in years of 365 days. NaN marks a gap."""

    first: int
    per_day: int
    values: Floats
    has_years: bool
    leap_days: Floats
    """The values of any 29 February, which are kept apart."""

    @property
    def per_year(self) -> int:
        return DAYS * self.per_day

    def date_of(self, at: int) -> date:
        years, day = divmod(int(self.first + at) // self.per_day, DAYS)
        return (date(CALENDAR_YEAR, 1, 1) + timedelta(day)).replace(year=1970 + years)

    def when(self, at: int) -> Text:
        minutes = int(self.first + at) % self.per_day * 1440 // self.per_day
        moment = datetime.combine(self.date_of(at), time(*divmod(minutes, 60)))
        if self.has_years:
            return Text("{moment:d MMM y HH:mm}", moment=moment)
        return Text("{moment:d MMM HH:mm}", moment=moment)

    def span(self) -> Text:
        start, end = (
            Text("{day:d MMM y}", day=day) if self.has_years else Text("{day:d MMM}", day=day)
            for day in (self.date_of(0), self.date_of(len(self.values) - 1))
        )
        return start if start == end else Text("{start} to {end}", start=start, end=end)

    def part(self, start: int, stop: int) -> "TimeSeries":
        """NaN where it reaches beyond the values."""
        values = self.values[max(start, 0) : stop]
        ends = (max(-start, 0), stop - max(start, 0) - len(values))
        if any(ends):
            values = np.pad(values, ends, constant_values=np.nan)
        return replace(self, first=self.first + start, values=values)

    def by_day(self) -> Floats:
        """A row for each day that it touches."""
        start = -(self.first % self.per_day)
        days = -(-(len(self.values) - start) // self.per_day)
        return self.part(start, start + days * self.per_day).values.reshape(days, self.per_day)

    def from_january(self) -> Floats:
        """Of a series of 365 days, whatever day it starts on."""
        return np.roll(self.values, self.first % self.per_year)


def series_of(first: int, step_s: int, values: Floats, has_years: bool) -> TimeSeries:
    """Of values from slot `first` of the real calendar."""
    parts = step_s // gcd(step_s, DAY_S)  # such as 7 for 7-minute steps, which fit no day
    if parts > 1:
        if len(values) * parts > 20_000_000 or parts > 60:
            raise InputError(
                "file.odd_step",
                "Its step of {step_s} seconds does not divide a day. Use whole minutes.",
                step_s=step_s,
            )
        first, step_s, values = first * parts, step_s // parts, np.repeat(values, parts)
    per_day = DAY_S // step_s
    start = _EPOCH + timedelta(first // per_day)
    leap_days: list[int] = []
    for year in range(start.year, start.year + len(values) // per_day // DAYS + 2):
        if (day := date(year, 3, 1) - timedelta(1)).day == 29:
            at = (day - _EPOCH).days * per_day - first
            leap_days += range(max(at, 0), min(at + per_day, len(values)))
    within = first % per_day
    if (start.month, start.day) == (2, 29):
        start, within = start + timedelta(1), 0
    day_of_year = start.replace(year=CALENDAR_YEAR).timetuple().tm_yday - 1
    first = ((start.year - 1970) * DAYS + day_of_year) * per_day + within
    kept = np.delete(values, leap_days) if leap_days else values
    apart = values[leap_days]
    return TimeSeries(first, per_day, kept, has_years, apart[~np.isnan(apart)])


def known_span(values: Floats, step_s: int) -> tuple[int, int]:
    """Less a long stretch with no values at either end; a short one is a gap like any other."""
    known = ~np.isnan(values)
    if not known.any():
        return 0, 0
    ends = int(known.argmax()), int(known[::-1].argmax())
    before, after = (count * (count * step_s > LONGEST_SHORTFALL_H * 3600) for count in ends)
    return before, len(values) - after


def _stretches(flags: Flags) -> Ints:
    """The start and stop of each stretch of true."""
    return np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2)


def long_gaps(series: TimeSeries) -> Ints:
    gaps = _stretches(np.isnan(series.values))
    return np.asarray(gaps[(gaps[:, 1] - gaps[:, 0]) * 24 > LONGEST_GAP_H * series.per_day])


def completed(series: TimeSeries, what: Text, remedy: Text, remarks: Remarks) -> TimeSeries:
    """With its gaps filled and noted, if they are all short and few enough. Else it is refused."""
    if len(gaps := long_gaps(series)):
        spans = [
            Text("from {start} to {end}", start=series.when(a), end=series.when(b))
            for a, b in gaps[:3]
        ]
        if len(gaps) > 3:
            spans.append(Counted("in {count:,} more gap", "in {count:,} more gaps", len(gaps) - 3))
        raise InputError(
            "file.long_gap",
            "The {what} is missing {spans:and}. Only gaps of up to {most_h} hours are filled. "
            "{remedy}",
            what=what,
            spans=spans,
            most_h=LONGEST_GAP_H,
            remedy=remedy,
        )
    missing = np.isnan(series.values)
    if (share := float(missing.mean())) > _MOST_FILLED:
        raise InputError(
            "file.many_gaps",
            "The {what} is missing for {share:.0%} of the time, first on {start}. That is too much "
            "to fill. {remedy}",
            what=what,
            share=share,
            start=series.when(int(missing.argmax())),
            remedy=remedy,
        )
    if share:
        gaps = _stretches(missing)
        start, stop = gaps[np.diff(gaps).argmax()]
        note = Counted(
            "The {what} has {count:,} gap, filled from the readings around: {missing} in all. The "
            "longest lasts {longest} from {start}.",
            "The {what} has {count:,} gaps, filled from the readings around: {missing} in all. The "
            "longest lasts {longest} from {start}.",
            len(gaps),
            what=what,
            missing=missing_readings(int(missing.sum())),
            longest=_duration(float(stop - start) * 1440 / series.per_day),
            start=series.when(start),
        )
        told = remarks.warnings if share > _MOST_FILLED_UNWARNED else remarks.notes
        told.append(Notice("file.gaps_filled", note))
    return filled(series)


def missing_readings(count: int) -> Text:
    return Counted("{count:,} missing reading", "{count:,} missing readings", count)


def filled(series: TimeSeries) -> TimeSeries:
    """A brief gap is bridged by a line; a longer one takes the same hours of the nearest days."""
    missing = np.isnan(series.values)
    if not missing.any():
        return series
    gaps, values = _stretches(missing), series.values.copy()
    lengths = gaps[:, 1] - gaps[:, 0]
    holes, known = np.flatnonzero(missing), np.flatnonzero(~missing)
    values[holes] = np.interp(holes, known, values[known])
    holes = holes[np.repeat(lengths * 24 > _LONGEST_LINE_H * series.per_day, lengths)]
    for days in range(1, 8):
        near = holes + np.array([[-days], [days]]) * series.per_day
        alike = np.where(
            (near >= 0) & (near < len(values)), series.values.take(near, mode="clip"), np.nan
        )
        counts = np.sum(~np.isnan(alike), axis=0)
        values[holes[counts > 0]] = np.nansum(alike, axis=0)[counts > 0] / counts[counts > 0]
        holes = holes[counts == 0]
    return replace(series, values=values)


def _duration(minutes: float) -> Text:
    if minutes < 60:
        return Text("{minutes:.3g} min", minutes=minutes)
    return Text("{hours:.3g} h", hours=minutes / 60)


def whole_years(all_series: list[TimeSeries]) -> list[int]:
    """Where calendar years with no long gap in any series start; or else any such 365 days."""
    series, length = all_series[0], len(all_series[0].values)
    gaps = np.concatenate([*map(long_gaps, all_series), [[length, length]]])
    # 365 days that include 29 February are a year too, though a day short without it.
    allowed_h = 24 if len(series.leap_days) >= series.per_day else LONGEST_SHORTFALL_H
    found, start = [], 0
    for stop, resumes in sorted(gaps.tolist()):
        januaries = range(-(series.first % series.per_year), stop, series.per_year)
        for at in (*januaries, max(start, stop - series.per_year)):
            lacking = series.per_year - (min(stop, at + series.per_year) - max(start, at))
            if lacking * 24 <= allowed_h * series.per_day:
                found.append(((lacking, at not in januaries), at))
        start = max(start, resumes)
    return sorted({at for rank, at in found if rank == min(found)[0]})


def shifted(year: Floats, hours: float, blend: bool = True) -> Floats:
    """A year moved later, around its ends. Part of a step is shared with the next, or rounded."""
    steps = round(hours * len(year) / (DAYS * 24), 6)
    whole, part = divmod(steps if blend else round(steps), 1)
    moved = np.roll(year, int(whole))
    return (1 - part) * moved + part * np.roll(moved, 1) if part else moved
