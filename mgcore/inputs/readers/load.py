"""A load file: its readings as kW at equal steps, and what was understood."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from mgcore.errors import InputError
from mgcore.inputs.readers.ambiguous import Ambiguous
from mgcore.inputs.readers.gaps import Run, known_span, run_of, shifted
from mgcore.inputs.readers.grid import Cells, Ints
from mgcore.inputs.readers.load_rows import LoadCells, find_load
from mgcore.inputs.readers.load_year import year_of_load
from mgcore.inputs.readers.numbers import read_numbers
from mgcore.inputs.readers.opening import naming, open_table
from mgcore.inputs.readers.remarks import Remarks
from mgcore.inputs.readers.stamps import Stamps
from mgcore.inputs.readers.table import Table
from mgcore.inputs.readers.timeline import lay_out, usual_step_s
from mgcore.inputs.readers.totals import differences, is_running_total
from mgcore.inputs.readers.unstamped import as_meant, numbered, step_of
from mgcore.inputs.readers.words import LOAD_UNITS, counted, load_unit, says, zone_name
from mgcore.inputs.series import DAYS, Floats, LoadYear
from mgcore.project.datafile import DataFile
from mgcore.project.sources import LoadSource

_KILO = {"W": 0.001, "k": 1.0, "M": 1000.0}
_FILL_VALUES = (-99, -99.9, -999, -999.9, -9900, -9999, -99999)
_LARGEST = 1e12
_MARKS = {"point": ".", "comma": ","}


@dataclass(frozen=True, eq=False)
class LoadReading:
    """`utc_offset_h` is the clock that the stamps state; None means the site's own."""

    name: str
    figures: dict[str, float]
    load_kw: Floats | None
    utc_offset_h: float | None
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    def summary(self) -> dict[str, Any]:
        """Of the data as given, before any gap is filled."""
        return {**self.figures, "notes": [*self.notes, *self.warnings]}

    def year(self, utc_offset_h: float | None = None) -> LoadYear:
        """On the site's clock, which is `utc_offset_h`."""
        if self.load_kw is None:
            raise InputError(
                f"{self.name}: It covers only {self.figures['days'] * 24:.3g} hours. A year of "
                "load needs at least one whole day."
            )
        if self.utc_offset_h is None or utc_offset_h is None or utc_offset_h == self.utc_offset_h:
            return LoadYear(self.load_kw, self.notes, self.warnings)
        note = f"The load is moved to the site's clock, {zone_name(utc_offset_h)}."
        moved = shifted(self.load_kw, utc_offset_h - self.utc_offset_h)
        return LoadYear(moved, (*self.notes, note), self.warnings)


def read_load(file: DataFile, load: LoadSource) -> LoadReading:
    with naming(file):
        remarks = Remarks("load")
        values, stamps, unit = _readings(file, load, remarks)
        step_s = _step_s(stamps, load, remarks)
        line = lay_out(stamps, step_s, load.stamps)
        values, repeats = line.place(values, stamps.rows)
        remarks.of_file([*line.notes, *repeats])
        if is_total := is_running_total(values, unit, load, remarks):
            # A total belongs to the instant of its stamp, whatever the heading says.
            first = line.first + (line.mark == "end")
            values = differences(values, step_s, remarks)
        else:
            first = line.first
            if line.mark != "start":
                remarks.of_file([f"stamps mark the {line.mark} of each step."])
        start, stop = known_span(values, step_s)
        if start == stop:
            raise InputError("It has no readings of load. Check load.column.")
        kw = values[start:stop]
        kw *= _KILO[unit[0]] * (3600 / step_s if unit.endswith("h") else 1)
        what = "a running total" if is_total else "energy" if unit.endswith("h") else "power"
        remarks.notes.insert(0, f"The load is {what} in {unit}, at {step_s / 60:.3g}-minute steps.")
        has_years = stamps.has_years and not line.is_typical
        run = run_of(first + start, step_s, kw, has_years)
        if left_out := len(values) - len(kw):
            remarks.of_file([f"start or end has no load: {counted(left_out, 'step')} left out."])
        if len(run.leap_days):
            remarks.notes.append("29 February is left out of the year of load.")
        if stamps.zone_h is not None:
            remarks.of_file([f"stamps are in {zone_name(stamps.zone_h)}."])
        year = year_of_load(run, stamps.has_dates, remarks)
        if year is not None and run.per_day > 1440:
            year = _by_minute(year)
        figures = _figures(kw, first + start, step_s)
        remarks.warnings += _doubts(run, figures, unit)
        return LoadReading(file.name, figures, year, stamps.zone_h, *remarks.said())


def _readings(file: DataFile, load: LoadSource, remarks: Remarks) -> tuple[Floats, Stamps, str]:
    table = open_table(file, load.sheet, "load.sheet")
    found = find_load(table, load, remarks)

    def ask(mark: str, where: str) -> None:
        # Three decimals are usual in kW, and odd in W.
        if mark == "," or (load.unit or _stated_unit(found.names, table)) in ("W", "Wh"):
            raise Ambiguous(
                "load.decimal_mark",
                f"{where}, and no number shows whether that is decimals or thousands. Which mark "
                "does the file use for decimals?",
                list(_MARKS),
            )

    numbers = read_numbers(found.cells, _MARKS.get(load.decimal_mark or "", ""), ask)
    values = _checked(numbers.values, found.cells, remarks)
    unit = _unit(load, _stated_unit([numbers.unit, *found.names], table), remarks)
    if found.stamps:
        return values, found.stamps, unit
    return *_stamp(values, found, unit, load, remarks), unit


def _stamp(
    values: Floats, found: LoadCells, unit: str, load: LoadSource, remarks: Remarks
) -> tuple[Floats, Stamps]:
    rows: Ints = np.repeat(found.cells.rows, len(found.cells.columns))
    if found.by_hour:
        values, rows = values.reshape(24, 12).T.ravel(), rows.reshape(24, 12).T.ravel()
    if found.per_day:
        return values, numbered(rows, 86_400 // found.per_day, len(rows) == 12 * found.per_day)
    values, rows = as_meant(values, rows, remarks)
    # A running total has one reading more than it has steps.
    closing = len(values) % 24 == 1 and is_running_total(values, unit, load, remarks)
    return values, numbered(rows, *step_of(values, len(values) - closing, load.step_minutes))


def _checked(values: Floats, cells: Cells, remarks: Remarks) -> Floats:
    """Fill values become gaps, and a meter's flicker below zero becomes zero."""
    odd = np.flatnonzero((values < 0) | (values > _LARGEST))
    is_fill = np.isin(values[odd], _FILL_VALUES) | (values[odd] > _LARGEST)
    values[odd[is_fill]] = np.nan
    if not len(below := odd[~is_fill]):
        return values
    if len(real := below[values[below] < -0.001 * np.nanmean(np.abs(values))]):
        raise InputError(
            f"{cells.where(real[0])}, a negative load ({counted(len(real), 'reading')} in all). "
            "Give the demand alone, with no export taken off it, or leave the cell empty."
        )
    values[below] = 0
    remarks.notes.append(
        f"A slightly negative load is taken as 0: {counted(len(below), 'reading')}."
    )
    return values


def _stated_unit(names: list[str], table: Table) -> str | None:
    """Beside the numbers or over them; else in a title, but not as in "Transformer: 50 kW"."""
    titles = [" ".join(row) for row in table.titles]
    titles = [title for title in titles if not says(title, r"\d+ ?[km]?wh?")]
    return next(filter(None, map(load_unit, [*names, " ; ".join(titles)])), None)


def _unit(load: LoadSource, stated: str | None, remarks: Remarks) -> str:
    if load.unit and stated and load.unit != stated:
        remarks.warnings.append(
            f"The load file says {stated}, but is read in {load.unit} because load.unit is set."
        )
    if unit := load.unit or stated:
        return unit
    question = "It does not say what unit the load is in: power, or energy in each step."
    raise Ambiguous("load.unit", question, LOAD_UNITS)


def _step_s(stamps: Stamps, load: LoadSource, remarks: Remarks) -> int:
    step_s = usual_step_s(stamps.seconds)
    if 0 < step_s < 10:
        raise InputError(f"Its readings are {step_s} s apart. Export them as means of a minute.")
    if not 0 < step_s <= 3600:
        found = f"readings {step_s / 3600:.3g} hours apart" if step_s else "only one time"
        raise InputError(
            f"Its stamps show {found}. The load needs a date and time for at least every hour. "
            "With only daily or monthly totals, set load.kwh_per_day and use no file."
        )
    if load.step_minutes and load.step_minutes * 60 != step_s:
        remarks.warnings.append(
            "load.step_minutes is not used, as the load file shows another step."
        )
    return step_s


def _by_minute(year: Floats) -> Floats:
    energy = np.r_[0, np.cumsum(year)]
    edges = np.linspace(0, len(year), DAYS * 1440 + 1)
    return np.asarray(np.diff(np.interp(edges, np.arange(len(energy)), energy)) / edges[1])


def _figures(kw: Floats, first: int, step_s: int) -> dict[str, float]:
    known = ~np.isnan(kw)
    hours = np.arange(first * step_s // 3600, (first + len(kw) - 1) * step_s // 3600 + 1)
    starts = np.maximum(-(-hours * 3600 // step_s) - first, 0)
    sums = np.add.reduceat(kw if known.all() else np.nan_to_num(kw), starts)
    counts = np.add.reduceat(known, starts, dtype=np.int16)
    # An hour that is mostly missing would pass a moment's peak off as an hour's.
    full = 2 * counts >= counts.max()
    mean_kw = float(sums.sum() / counts.sum())
    return {
        "step_minutes": step_s // 60 if step_s % 60 == 0 else step_s / 60,
        "days": int(counts.sum()) * step_s / 86_400,
        "mean_kw": mean_kw,
        "peak_kw": float((sums[full] / counts[full]).max()),
        "kwh_per_day": mean_kw * 24,
    }


def _doubts(run: Run, figures: dict[str, float], unit: str) -> list[str]:
    mean, peak = figures["mean_kw"], figures["peak_kw"]
    if not peak:
        return ["The load is zero throughout. Check load.column."]
    doubts = []
    if not 0.02 <= mean <= 2000:
        doubts.append(
            f"The mean load, {_kw(mean)}, is unusually {'small' if mean < 1 else 'large'} for "
            f"a microgrid. Check that the file is in {unit}, or set load.unit."
        )
    days = run.by_day()
    highest = np.fmax.reduce(days, axis=1)
    highest = highest[~np.isnan(highest)]
    if len(highest) > 6 and peak > 5 * np.quantile(highest, 0.9, method="lower") > 0:
        doubts.append(
            f"The load peaks at {_kw(peak)} on {run.when(int(np.nanargmax(run.values)), True)}, "
            "over five times its usual daily peak. The generator and converter are sized for it, "
            "so check that it is real."
        )
    if idle := int(np.sum(highest[1:-1] == 0)):
        doubts.append(
            f"The load is zero on {counted(idle, 'whole day')}. If the meter or the supply was "
            "off, the demand is understated."
        )
    return doubts


def _kw(power_kw: float) -> str:
    return f"{power_kw:,.0f} kW" if power_kw >= 100 else f"{power_kw:.3g} kW"
