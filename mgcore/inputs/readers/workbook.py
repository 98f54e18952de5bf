"""The sheets of an xlsx workbook."""

import io
import warnings
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from itertools import islice
from typing import Any, TypeVar

from mgcore.errors import InputError
from mgcore.inputs.readers.cells import MAX_COLUMNS, CellGrid
from mgcore.project.datafile import MAX_FILE_BYTES

T = TypeVar("T")
_DAY_ZERO = datetime(1899, 12, 31)


@dataclass(frozen=True)
class Uncalculated:
    """A formula that was saved without its value."""

    formula: str

    def __str__(self) -> str:
        return self.formula


def sheet_grids(content: bytes) -> dict[str, CellGrid]:
    """Each visible sheet as text, by its name."""
    return _sheets(content, _grid)


def sheet_cells(content: bytes, rows: int, columns: int) -> list[list[list[Any]]]:
    """The first rows and columns of each visible sheet, with each cell of its own type."""

    def cells(sheet: Any) -> list[list[Any]]:
        return [[_value(cell) for cell in row[:columns]] for row in islice(sheet.rows, rows)]

    values, formulas = _sheets(content, cells), _sheets(content, cells, formulas=True)
    return [list(map(_marked, values[name], formulas[name])) for name in values]


def _value(cell: Any) -> Any:
    """A formula whose value is empty text has been calculated."""
    return "" if cell.value is None and cell.data_type == "str" else cell.value


def _marked(values: list[Any], formulas: list[Any]) -> list[Any]:
    return [
        Uncalculated(str(formula)) if value is None and formula is not None else value
        for value, formula in zip(values, formulas, strict=True)
    ]


def _sheets(content: bytes, take: Callable[[Any], T], formulas: bool = False) -> dict[str, T]:
    try:
        _check_archive(content)
        from openpyxl import load_workbook

        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            book = load_workbook(io.BytesIO(content), read_only=True, data_only=not formulas)
            sheets: list[Any] = [s for s in book.worksheets if s.sheet_state == "visible"]
            for sheet in sheets:
                sheet.reset_dimensions()  # some programs state them wrongly
            return {sheet.title: take(sheet) for sheet in sheets}
    except InputError:
        raise
    except Exception:  # openpyxl has no one error for a damaged workbook
        raise InputError(
            "file.damaged_workbook", "It is a damaged workbook. Save it again as .xlsx or CSV."
        ) from None


def _check_archive(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        entries = archive.infolist()
    if sum(entry.file_size for entry in entries) > MAX_FILE_BYTES:
        raise InputError(
            "file.workbook_too_large",
            "Unpacked, it is larger than the limit of {most_mb} MB. Keep only the columns and "
            "years that you need, or save it as CSV, which is smaller.",
            most_mb=MAX_FILE_BYTES // 10**6,
        )
    if not any(entry.filename.startswith("xl/") for entry in entries):
        raise InputError(
            "file.archive",
            "It is an archive, not an .xlsx workbook. Unpack it, or save it as .xlsx or CSV.",
        )


def _grid(sheet: Any) -> CellGrid:
    return CellGrid.of([_text(value) for value in row[:MAX_COLUMNS]] for row in sheet.values)


def _text(value: object) -> str:
    if isinstance(value, datetime) and value < _DAY_ZERO + timedelta(days=2):
        value = value - _DAY_ZERO  # 24:00 in a column of times
    if isinstance(value, time):
        value = datetime.combine(_DAY_ZERO, value) - _DAY_ZERO
    # A workbook keeps times as fractions of a day, so 01:00 may come back as 00:59:59.999.
    if isinstance(value, timedelta):
        seconds = round(value.total_seconds())
        return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    if isinstance(value, datetime):
        return (value + timedelta(seconds=0.5)).isoformat(" ", "seconds")
    return "" if value is None else str(value)
