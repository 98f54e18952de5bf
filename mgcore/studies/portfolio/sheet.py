"""The cells of a table of sites, from CSV or xlsx as people save them."""

import csv
import io
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple, TypeAlias

from mgcore.errors import InputError
from mgcore.project.datafile import MAX_FILE_BYTES, DataFile, decode_text, too_large

MOST_TITLE_ROWS = 50
MOST_COLUMNS = 1000
MOST_ROWS = 200_000

Row: TypeAlias = tuple[int, Sequence[Any]]
"""Its number, as a spreadsheet shows it, and its cells: text, numbers, or None."""


class Uncalculated(NamedTuple):
    """A formula that was saved without its value."""

    formula: str


def read_rows(file: DataFile) -> list[Row]:
    """The row that has the heading `name`, then each later row that is not empty."""
    if file.content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{file.name} is an old or locked workbook. Save it as .xlsx or CSV.")
    tables = _sheets(file) if file.content.startswith(b"PK\x03\x04") else _splittings(file)
    found = [rows for table in tables if (rows := _from_headings(table, file.name))]
    if not found:
        raise InputError(
            f"{file.name} has no column headed name. Give one row a site, under headings such as "
            "name, load.kwh_per_day and grid.distance_km."
        )
    return max(found, key=lambda rows: len(rows[0][1]) > 1 and len(rows) > 1)


def is_blank(cell: Any) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def heading(cell: Any) -> str:
    return "" if cell is None else str(cell).strip().strip("\ufeff\u200b\"'").strip().lower()


def _from_headings(table: Iterable[Sequence[Any]], name: str) -> list[Row]:
    rows = enumerate(table, 1)
    top = islice(rows, MOST_TITLE_ROWS)
    headings = next((row for row in top if "name" in map(heading, row[1])), None)
    if headings is None:
        return []
    filled = (row for row in rows if not all(map(is_blank, row[1])))
    sites = list(islice(filled, MOST_ROWS + 1))
    if len(sites) > MOST_ROWS:
        raise InputError(f"{name} has more than {MOST_ROWS:,} rows. Split it into several tables.")
    return [headings, *sites]


def _splittings(file: DataFile) -> Iterator[Iterator[list[str]]]:
    """Headings hold no delimiter, so only the right one finds `name` among others."""
    text = decode_text(file.content).rstrip("\x1a\0")
    for delimiter in ",;\t|":
        yield _split(text, delimiter, file.name)


def _split(text: str, delimiter: str, name: str) -> Iterator[list[str]]:
    lines = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    try:
        yield from lines
    except csv.Error:
        raise InputError(
            f"{name} cannot be read as CSV near line {lines.line_num}. Look for a quotation mark "
            "that is not closed, or save it as .xlsx."
        ) from None


def _sheets(file: DataFile) -> list[list[list[Any]]]:
    try:
        with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MAX_FILE_BYTES:
                raise too_large(file.name)
        values, formulas = _cells(file, values=True), _cells(file, values=False)
    except InputError:
        raise
    except Exception:  # openpyxl has no one error for a damaged workbook
        raise InputError(
            f"{file.name} cannot be opened as a workbook. Save it again as .xlsx or CSV."
        ) from None
    return [
        [
            [
                Uncalculated(str(formula)) if value is None and formula is not None else value
                for value, formula in zip(*row, strict=True)
            ]
            for row in zip(*sheet, strict=True)
        ]
        for sheet in zip(values, formulas, strict=True)
    ]


def _cells(file: DataFile, values: bool) -> list[list[list[Any]]]:
    """Of each visible sheet: the values, or else the formulas."""
    from openpyxl import load_workbook

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which are not read
        book = load_workbook(io.BytesIO(file.content), read_only=True, data_only=values)
        sheets: list[Any] = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        for sheet in sheets:
            sheet.reset_dimensions()  # some programs state them wrongly
        most = MOST_TITLE_ROWS + MOST_ROWS + 1
        return [
            [[_value(cell) for cell in row[:MOST_COLUMNS]] for row in islice(sheet.rows, most)]
            for sheet in sheets
        ]


def _value(cell: Any) -> Any:
    """A formula whose value is empty text has been calculated."""
    return "" if cell.value is None and cell.data_type == "str" else cell.value
