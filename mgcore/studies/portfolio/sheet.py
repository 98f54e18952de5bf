"""The cells of a table of sites, from CSV or xlsx as people save them.

`inputs.readers` looks for long columns of figures and shortens text; here every cell is kept whole.
"""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any, NamedTuple, TypeAlias

from mgcore.errors import InputError
from mgcore.inputs.readers.opening import naming
from mgcore.inputs.readers.text import tidy_bytes
from mgcore.project.datafile import MAX_FILE_BYTES, DataFile, too_large

MOST_TITLE_ROWS = 50
MOST_COLUMNS = 1000
MOST_ROWS = 200_000
_END = "\x03"

Row: TypeAlias = tuple[int, Sequence[Any]]
"""Its number, as a spreadsheet shows it, and its cells: text, numbers, or None."""


class Uncalculated(NamedTuple):
    """A formula that was saved without its value."""

    formula: str


def read_rows(file: DataFile) -> list[Row]:
    """The row that has the heading `name`, then each later row that is not empty."""
    if file.content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{file.name} is an old or locked workbook. Save it as .xlsx or CSV.")
    tables: Sequence[Iterable[Sequence[Any]]]
    tables = _sheets(file) if file.content.startswith(b"PK\x03\x04") else [_csv(file)]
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
    text = "" if cell is None else str(cell).strip().strip("\ufeff\u200b\"'").strip().lower()
    return re.sub(r"\s+", "_", text)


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


def _csv(file: DataFile) -> Iterator[list[str]]:
    """Headings hold no delimiter, so only the right one finds `name` among others."""
    with naming(file):
        text = tidy_bytes(file.content).decode()
    top = text.split("\n", MOST_TITLE_ROWS)[:MOST_TITLE_ROWS]

    def headings(delimiter: str) -> int:
        rows = (list(map(heading, line.split(delimiter))) for line in top)
        return max((len(row) for row in rows if "name" in row), default=0)

    return _split(text, max(",;\t|", key=headings), file.name)


def _split(text: str, delimiter: str, name: str) -> Iterator[list[str]]:
    """A quotation mark that is left open would swallow the sites after it, so it is refused."""
    lines = csv.reader(
        io.StringIO(f"{text}\n{_END}", newline=""), delimiter=delimiter, skipinitialspace=True
    )
    done = 0
    with suppress(csv.Error):
        for row in lines:
            if row == [_END]:
                return
            if row and row[-1].endswith(_END):
                break
            done = lines.line_num
            yield row
    raise InputError(
        f"{name} has a quotation mark on line {done + 1} that is not closed. Remove it."
    )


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
