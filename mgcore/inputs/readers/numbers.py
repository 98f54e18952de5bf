"""A column's cells as numbers, with its decimal mark settled by the whole column."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from mgcore.errors import InputError
from mgcore.inputs.readers.cells import CellGroup, Cells, Flags
from mgcore.inputs.series import Floats
from mgcore.project.numbers import number_form

FILL_VALUES = (-99, -99.9, -999, -999.9, -9900, -9999, -99999)
"""What loggers write for a missing reading."""
_SPREADSHEET_ERROR = re.compile(r"\s*#[A-Z]+/0!\s*")


@dataclass(frozen=True, eq=False)
class Numbers:
    """NaN where a cell holds no figure. `unit` is what is written beside the numbers."""

    values: Floats
    unit: str


def read_numbers(
    cells: Cells,
    decimal: str = "",
    ask: Callable[[str, int], None] | None = None,
    lax: bool = False,
) -> Numbers:
    """A mistyped number is refused, unless `lax`.

    `decimal` is the user's mark, for the likes of 1,250. If nothing else shows what such a mark is
    for, `ask(mark, at)` may raise a question about that cell; otherwise it is for decimals.
    """
    values = np.full(len(cells), np.nan)
    proven: set[str] = set()
    open_marks: dict[str, Flags] = {}
    units: dict[str, int] = {}
    hundreds = False
    for group in cells.by_shape():
        form = number_form(group.shape)
        if form is None:
            if not lax:
                _check_is_gap(group, cells)
            continue
        values[group.at] = found = _values(group, form.match)
        if form.match["unit"]:
            units.setdefault(form.match["unit"].lower(), group.at[0])
        if not form.mark:
            hundreds |= bool((found >= 100).any())
        elif form.also and not form.match["power"] and (np.abs(found) >= 1).all():
            open_marks.setdefault(form.mark, np.zeros(len(cells), bool))[group.at] = True
        else:
            proven.add(form.mark)
    for mark, among in open_marks.items():
        at = int(among.argmax())
        if len(proven) > 1 or (len(open_marks) > 1 and not proven):
            raise InputError(
                "file.mixed_decimal_marks",
                'Row {row} has "{cell}", and other rows use both points and commas for decimals. '
                "Save the column with one kind of decimal mark.",
                row=cells.row_number(at),
                cell=cells.text(at),
            )
        thousands = mark not in proven if proven else _is_grouping(mark, hundreds, cells)
        if decimal and not proven:
            thousands = mark != decimal
        if thousands is None and ask:
            ask(mark, at)
        if thousands:
            values[among] = np.round(values[among] * 1000)
    if len(units) > 1:
        raise mixed_units(cells, list(units.values())[1])
    values[np.isinf(values)] = np.nan
    return Numbers(values, next(iter(units), "").encode("latin-1").decode(errors="ignore"))


def mixed_units(cells: Cells, at: int) -> InputError:
    return InputError(
        "file.mixed_units",
        'Row {row} has "{cell}", in another unit than the rows above it. Use one unit throughout.',
        row=cells.row_number(at),
        cell=cells.text(at),
    )


def _is_grouping(mark: str, hundreds: bool, cells: Cells) -> bool | None:
    """Of a column whose only marks are as in 1,250. `hundreds`: it also has the likes of 980."""
    origin = cells.grid.origin
    if mark == "." and origin not in (";", "\t", ""):
        return False
    if hundreds:
        return True
    return False if mark == "," and origin == ";" else None


def _values(group: CellGroup, match: re.Match[str]) -> Floats:
    end = match.end("part" if match["part"] else "whole")
    values = group.number((match.start("whole"), end)) / 10.0 ** len(match["part"] or "")
    if match["power"]:
        power = group.number(match.span("power")) * (-1 if "-" in match["power"] else 1)
        with np.errstate(over="ignore", invalid="ignore"):
            values *= 10.0**power
    return -values if match["minus"] or match["bracket"] or match["trailing"] else values


def _check_is_gap(group: CellGroup, cells: Cells) -> None:
    """Words such as n/a or OFFLINE mark a gap. Anything with a digit may be a mistyped reading."""
    text = group.shape.encode("latin-1").decode(errors="ignore")
    if any(map(str.isdigit, text)) and not _SPREADSHEET_ERROR.fullmatch(text):
        raise InputError(
            "file.not_a_number",
            'Row {row} has "{cell}", which is not a number. Correct it, or leave it empty.',
            row=cells.row_number(group.at[0]),
            cell=cells.text(group.at[0]),
        )
