"""Stamps in any order, with repeats and holes, as slots of equal length."""

from dataclasses import dataclass

import numpy as np

from mgcore.errors import InputError
from mgcore.inputs.readers.cells import MAX_ROWS, Ints
from mgcore.inputs.readers.date_order import date_of
from mgcore.inputs.readers.dates import DAY_S, calendar_parts, day_numbers
from mgcore.inputs.readers.daylight_saving import daylight_saving_rows
from mgcore.inputs.readers.headings import says
from mgcore.inputs.readers.remarks import Remarks
from mgcore.inputs.readers.stamps import FIRST_DAY, Stamps
from mgcore.inputs.series import CALENDAR_YEAR, DAYS, Floats
from mgcore.project.sources import Mark
from mgcore.words import Counted, Notice, Text

SHARE_OF_STEP = {"start": 0, "middle": 0.5, "end": 1}
_MOST_CLASHES = 0.02


@dataclass(frozen=True, eq=False)
class Timeline:
    """Slot i starts `(first + i) × step_s + phase_s` seconds after 1970 began, on the file's clock.

    Reading `order[i]` falls in slot `slots[i]`; None stands for 0, 1, 2…
    """

    first: int
    step_s: int
    phase_s: float
    mark: Mark
    is_typical: bool
    order: Ints | None
    slots: Ints | None

    def place(self, values: Floats, rows: Ints, remarks: Remarks) -> Floats:
        """One value a slot, NaN where there is none."""
        if self.order is not None:
            values, rows = values[self.order], rows[self.order]
        if self.slots is None:
            return values
        placed = np.full(self.slots[-1] + 1, np.nan)
        known = ~np.isnan(values)
        slots, values = self.slots[known], values[known]
        placed[slots] = values
        again = np.flatnonzero(slots[1:] == slots[:-1]) + 1
        if not len(again):
            return placed
        clashes = again[values[again] != values[again - 1]]
        if len(clashes) > max(3600 // self.step_s, _MOST_CLASHES * len(values)):
            row, other = sorted((rows[known][clashes[0] - 1 : clashes[0] + 1] + 1).tolist())
            raise InputError(
                "file.clashing_stamps",
                "Rows {row} and {other_row} give different readings for the same time, as do "
                "{more:,} more. Keep one series, with a stamp for each reading.",
                row=row,
                other_row=other,
                more=len(clashes) - 1,
            )
        counts = np.bincount(slots)
        placed[slots[again]] = np.bincount(slots, values)[slots[again]] / counts[slots[again]]
        note = Counted(
            "The {kind} file's repeated stamps count once, at their mean: {count:,} row, from row "
            "{row}.",
            "The {kind} file's repeated stamps count once, at their mean: {count:,} rows, from row "
            "{row}.",
            len(again),
            kind=remarks.kind,
            row=int(rows[known][again].min()) + 1,
        )
        remarks.notes.append(Notice("file.repeated_stamps", note))
        return placed


def mark_notes(mark: Mark, kind: Text) -> list[Notice]:
    """Nothing is said of stamps that mark the start, as most do."""
    if mark == "start":
        return []
    if mark == "middle":
        return [
            Notice(
                "file.stamps_middle",
                "The {kind} file's stamps mark the middle of each step.",
                kind=kind,
            )
        ]
    return [
        Notice("file.stamps_end", "The {kind} file's stamps mark the end of each step.", kind=kind)
    ]


def usual_step_s(seconds: Ints) -> int:
    """0 if the stamps are all the same."""
    if (seconds[1:] < seconds[:-1]).any():
        seconds = np.sort(seconds, kind="stable")
    every = len(seconds) // 20_000 * 2 + 1
    steps = seconds[1::every] - seconds[:-1:every]
    if not steps.any():
        steps = np.diff(seconds)
    if not steps.any():
        return 0
    step = int(np.sort(steps[steps > 0])[(np.count_nonzero(steps) - 1) // 2])
    minutes = round(step / 60)
    return minutes * 60 if abs(step - minutes * 60) <= 0.05 * step else step


def lay_out(
    stamps: Stamps, step_s: int, mark: Mark | None, remarks: Remarks, lead_s: float = 0
) -> Timeline:
    """`mark` is what the stamps mark, if known; `lead_s` is added to each of them."""
    seconds, order = stamps.seconds, None
    blocks = (seconds[at : at + 100_001] for at in range(0, len(seconds), 100_000))
    is_even = all((np.diff(block) == step_s).all() for block in blocks)
    if not is_even:
        order = np.argsort(seconds, kind="stable")
        if np.sum(seconds[1:] < seconds[:-1]) > np.sum(seconds[1:] > seconds[:-1]):
            order = len(seconds) - 1 - np.argsort(seconds[::-1], kind="stable")
        seconds = seconds[order]
        _check_one_step(seconds, step_s, stamps.rows[order])
        if stamps.zone_h is None and stamps.has_dates:
            summer = daylight_saving_rows(seconds, step_s)
            if summer.any():
                seconds, order = _sorted(seconds - 3600 * summer, order)
                remarks.notes.append(
                    Notice(
                        "file.daylight_saving",
                        "The {kind} file's clock keeps daylight saving, so it is put back on "
                        "standard time.",
                        kind=remarks.kind,
                    )
                )
    phase_s = _phase_s(seconds, step_s)
    if is_even:
        slots = np.round((seconds[[0, -1]] - phase_s) / step_s).astype(np.int64)
    else:
        slots = (seconds - phase_s + step_s // 2) // step_s
    mark = mark or _likely_mark(stamps.heading, slots, step_s, phase_s)
    start_s = phase_s + lead_s - SHARE_OF_STEP[mark] * step_s
    whole = round(start_s / step_s - 1e-9)
    slots += whole
    is_typical = False
    if order is not None and (typical := _as_one_year(slots, step_s)):
        is_typical = True
        slots, order = _sorted(typical[0], order[typical[1]])
    if slots[-1] - slots[0] > 2 * MAX_ROWS:
        at = int(np.diff(slots).argmax())
        before, after = (date_of(slot * step_s // DAY_S) for slot in slots[at : at + 2])
        raise InputError(
            "file.dates_far_apart",
            "It has no readings between {start:d MMM y} and {end:d MMM y}. Check those dates.",
            start=before,
            end=after,
        )
    return Timeline(
        *(int(slots[0]), step_s, start_s - whole * step_s, mark, is_typical, order),
        slots=None if is_even else slots - slots[0],
    )


def _sorted(times: Ints, order: Ints) -> tuple[Ints, Ints]:
    again = np.argsort(times, kind="stable")
    return times[again], order[again]


def _phase_s(seconds: Ints, step_s: int) -> int:
    """How far past the round times the stamps usually fall, less a logger's few seconds' drift."""
    sample = seconds[:: len(seconds) // 1000 + 1]
    near_first = (sample - sample[0] + step_s // 2) % step_s - step_s // 2
    phase_s = int(sample[0] + np.median(near_first)) % step_s
    return phase_s if min(phase_s, step_s - phase_s) > step_s / 50 else 0


def _likely_mark(heading: str, slots: Ints, step_s: int, phase_s: int) -> Mark:
    if says(heading, "start|starting|begin|beginning|from"):
        return "start"
    if says(heading, "end|ending|endtime|he"):
        return "end"
    if 2 * phase_s == step_s and slots[0] * step_s % DAY_S == 0:
        return "middle"
    # Whole days that run from the end of the first step to midnight, as hours 1 to 24 do.
    first_s, last_s = slots[0] * step_s % DAY_S, slots[-1] * step_s % DAY_S
    return "end" if (first_s, last_s, phase_s) == (step_s, 0, 0) else "start"


def _check_one_step(seconds: Ints, step_s: int, rows: Ints) -> None:
    """Energy in each step would be misread if the step changed."""
    steps = np.diff(seconds)
    odd = np.flatnonzero((np.abs(steps - step_s) > 0.3 * step_s) & (steps > 0))
    run = 12
    lasting = odd[:-run][(odd[run:] - odd[:-run] == run) & (steps[odd[run:]] == steps[odd[:-run]])]
    if len(lasting):
        raise InputError(
            "file.step_changes",
            "Its step is mostly {step_minutes:g} minutes, but {other_minutes:g} minutes from row "
            "{row}. Export it at one step throughout.",
            step_minutes=step_s / 60,
            other_minutes=int(steps[lasting[0]]) / 60,
            row=int(rows[lasting[0]]) + 1,
        )


def _as_one_year(slots: Ints, step_s: int) -> tuple[Ints, Ints] | None:
    """If each month is from another year: the slots within one year, and which are kept."""
    per_day = DAY_S // step_s
    if DAY_S % step_s or not 360 * per_day < len(slots) <= 366 * per_day:
        return None
    if slots[-1] - slots[0] < 367 * per_day:
        return None
    days, within = np.divmod(slots, per_day)
    _, month, day = (part.astype(np.int16) for part in calendar_parts(days))
    days = day_numbers(np.full_like(month, CALENDAR_YEAR), month, day)
    kept = np.flatnonzero((days >= FIRST_DAY) & (days < FIRST_DAY + DAYS))
    folded = (days * per_day + within)[kept]
    return (folded, kept) if len(np.unique(folded)) == len(folded) else None
