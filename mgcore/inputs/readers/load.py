"""A load file: its readings as kW at equal steps, and what was understood."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from mgcore.errors import InputError
from mgcore.inputs.readers.ambiguous import Ambiguous
from mgcore.inputs.readers.gaps import LONGEST_GAP_H, Run, known_span, run_of, shifted
from mgcore.inputs.readers.grid import Cells, Ints
from mgcore.inputs.readers.load_rows import LoadCells, find_load
from mgcore.inputs.readers.load_year import year_of_load
from mgcore.inputs.readers.numbers import read_numbers
from mgcore.inputs.readers.opening import naming, open_table
from mgcore.inputs.readers.remarks import Remarks
from mgcore.inputs.readers.stamps import Stamps
from mgcore.inputs.readers.table import Table
from mgcore.inputs.readers.timeline import lay_out, usual_step_s
from mgcore.inputs.readers.unstamped import numbered, step_of, without_extras
from mgcore.inputs.readers.words import LOAD_UNITS, counted, load_unit, says, zone_name
from mgcore.inputs.series import DAYS, Floats, LoadYear
from mgcore.project.datafile import DataFile
from mgcore.project.sources import LoadSource

_KILO = {"W": 0.001, "k": 1.0, "M": 1000.0}
_FILL_VALUES = (-99, -99.9, -999, -999.9, -9900, -9999, -99999)
_LARGEST = 1e12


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
        if self.utc_offset_h is None or utc_offset_h in (None, self.utc_offset_h):
            return LoadYear(self.load_kw, self.notes, self.warnings)
        assert utc_offset_h is not None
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
        if is_total := _is_running_total(values, unit, load, remarks):
            # A total belongs to the instant of its stamp, whatever the heading says.
            first = line.first + (line.mark == "end")
            values = _differences(values, step_s, remarks)
        else:
            first = line.first
            if line.mark != "start":
                remarks.of_file([f"stamps mark the {line.mark} of each step."])
        start, stop = known_span(values, step_s)
        if start == stop:
            raise InputError("It has no readings of load. Check load.column.")
        kw = values[start:stop] * (_KILO[unit[0]] * (3600 / step_s if unit.endswith("h") else 1))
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

    def settle(mark: str, where: str) -> str:
        if load.decimal_mark:
            return {"point": ".", "comma": ","}[load.decimal_mark]
        unit = load.unit or _stated_unit(found.names, table)
        if mark == "." and unit not in ("W", "Wh"):
            return mark
        raise Ambiguous(
            "load.decimal_mark",
            f"{where}, and no number shows whether that is decimals or thousands. Which mark "
            "does the file use for decimals?",
            ("point", "comma"),
        )

    numbers = read_numbers(found.cells, settle)
    values = _checked(numbers.values, found.cells, remarks)
    unit = _unit(load, _stated_unit([numbers.unit, *found.names], table), remarks)
    if found.stamps:
        return values, found.stamps, unit
    values, stamps = _stamp(values, found, unit, load, remarks)
    return values, stamps, unit


def _stamp(
    values: Floats, found: LoadCells, unit: str, load: LoadSource, remarks: Remarks
) -> tuple[Floats, Stamps]:
    rows: Ints = np.repeat(found.cells.rows, len(found.cells.columns))
    if found.by_hour:
        values, rows = values.reshape(24, 12).T.ravel(), rows.reshape(24, 12).T.ravel()
    if found.per_day:
        return values, numbered(rows, 86_400 // found.per_day, len(rows) == 12 * found.per_day)
    values, rows = without_extras(values, rows, remarks)
    closing = len(values) % 24 == 1 and _is_running_total(values, unit, load, Remarks(""))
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


def _is_running_total(values: Floats, unit: str, load: LoadSource, remarks: Remarks) -> bool:
    is_energy = unit.endswith("h")
    if load.readings == "running-total" and not is_energy:
        raise Ambiguous("load.unit", f"A running total is energy, not {unit}.", ("Wh", "kWh"))
    if load.readings:
        return load.readings == "running-total"
    known = values[~np.isnan(values)]
    falls = np.flatnonzero(known[1:] < known[:-1])
    rises = int(np.sum(known[1:] > known[:-1]))
    if rises < 12 or len(falls) > 0.1 * rises:
        return False
    if len(falls) <= 0.01 * rises:
        if not is_energy:
            remarks.warnings.append(
                f"The load only ever rises, as a meter's total does, but is read as power in "
                f'{unit}. If it is a total, set load.unit to "kWh" or "Wh".'
            )
        return is_energy
    if is_energy and np.median(known[falls + 1] / known[falls]) < 0.2:
        raise Ambiguous(
            "load.readings",
            "Its numbers climb and then drop, like a meter's total that is often reset.",
            ("running-total", "each-step"),
        )
    return False


def _differences(totals: Floats, step_s: int, remarks: Remarks) -> Floats:
    """The energy of each step. What is used across a short gap is spread over it."""
    at = np.flatnonzero(~np.isnan(totals))
    known = totals[at]
    # A total that drops and then carries on where it was is a failed reading, not a reset.
    for drop in np.flatnonzero(known[1:] < known[:-1])[:10_000] + 1:
        ahead = known[drop : drop + max(1, LONGEST_GAP_H * 3600 // step_s)]
        back = int(np.argmax(ahead != ahead[0]))
        if back and ahead[back] >= known[drop - 1] > 0 and ahead[back] < 2 * known[drop - 1]:
            known[drop : drop + back] = np.nan
    at, known = at[~np.isnan(known)], known[~np.isnan(known)]
    if len(at) < 2:
        return np.zeros(0)
    lengths, used = np.diff(at), np.diff(known)
    each = np.where(
        (used < 0) | (lengths * step_s > (LONGEST_GAP_H + 1) * 3600), np.nan, used / lengths
    )
    if resets := int(np.sum(used < 0)):
        remarks.of_file([f"total starts again {counted(resets, 'time')}."])
    if spread := int(np.sum(lengths[~np.isnan(each)] - 1)):
        remarks.of_file([f"total has gaps, filled evenly: {counted(spread, 'missing reading')}."])
    return np.concatenate([np.full(at[0], np.nan), np.repeat(each, lengths)])


def _by_minute(year: Floats) -> Floats:
    energy = np.r_[0, np.cumsum(year)]
    edges = np.linspace(0, len(year), DAYS * 1440 + 1)
    return np.asarray(np.diff(np.interp(edges, np.arange(len(energy)), energy)) / edges[1])


def _figures(kw: Floats, first: int, step_s: int) -> dict[str, float]:
    known = ~np.isnan(kw)
    hours = np.arange(first, first + len(kw))[known] * step_s // 3600
    hours -= hours[0]
    kw = kw[known]
    counts = np.bincount(hours)
    # An hour that is mostly missing would pass a moment's peak off as an hour's.
    hourly = np.bincount(hours, kw)[2 * counts >= counts.max()] / counts[2 * counts >= counts.max()]
    return {
        "step_minutes": step_s // 60 if step_s % 60 == 0 else step_s / 60,
        "days": len(kw) * step_s / 86_400,
        "mean_kw": float(kw.mean()),
        "peak_kw": float(hourly.max()),
        "kwh_per_day": float(kw.mean() * 24),
    }


def _doubts(run: Run, figures: dict[str, float], unit: str) -> list[str]:
    mean, peak = figures["mean_kw"], figures["peak_kw"]
    if not peak:
        return ["The load is zero throughout. Check load.column."]
    doubts = []
    if not 0.02 <= mean <= 2000:
        doubts.append(
            f"The mean load, {mean:,.6g} kW, is unusually {'small' if mean < 1 else 'large'} for a "
            f"microgrid. Check that the file is in {unit}, or set load.unit."
        )
    days = run.by_day()
    highest = np.fmax.reduce(days, axis=1)
    highest = highest[~np.isnan(highest)]
    if len(highest) > 6 and peak > 5 * np.quantile(highest, 0.9, method="lower") > 0:
        doubts.append(
            f"The load peaks at {peak:,.4g} kW on {run.when(int(np.nanargmax(run.values)), True)}, "
            "over five times its usual daily peak. The generator and converter are sized for it, "
            "so check that it is real."
        )
    if idle := int(np.sum(highest[1:-1] == 0)):
        doubts.append(
            f"The load is zero on {counted(idle, 'whole day')}. If the meter or the supply was "
            "off, the demand is understated."
        )
    return doubts
