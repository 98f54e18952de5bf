"""Tables as CSV and xlsx, in which users' text can never become a formula."""

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    import pandas as pd

Rows: TypeAlias = Iterable[Sequence[Any]]
"""The headings first, then the rows. It may be a generator, so a long table is never held."""

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def rows_of(frame: "pd.DataFrame") -> Rows:
    yield [str(name) for name in frame.columns]
    yield from frame.itertuples(index=False, name=None)


def csv_cell(value: Any) -> Any:
    """A spreadsheet runs a CSV cell that starts like a formula, unless an apostrophe leads."""
    value = _plain(value)
    risky = isinstance(value, str) and value.lstrip(" ").startswith(tuple("=+-@\t\r"))
    return f"'{value}" if risky else value


def csv_bytes(rows: Rows) -> bytes:
    """UTF-8 with a mark, without which Excel garbles accents."""
    text = io.StringIO(newline="")
    csv.writer(text).writerows([csv_cell(value) for value in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def xlsx_bytes(sheets: Mapping[str, Rows], widths: Mapping[str, Sequence[int]] = {}) -> bytes:
    """A sheet for each table, its headings bold and frozen. `widths` are in characters."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def cell(sheet: Any, value: Any, bold: bool = False) -> Any:
        value = _plain(value)
        if not isinstance(value, str):
            return value
        text = WriteOnlyCell(sheet, _NOT_IN_XML.sub(" ", value))
        text.data_type = "s"
        if bold:
            text.font = Font(bold=True)
        return text

    book = Workbook(write_only=True)
    for name, table in sheets.items():
        sheet = book.create_sheet(re.sub(r"[\[\]:*?/\\]", " ", name)[:31])
        rows = iter(table)
        headings = next(rows)
        fitting = [max(12, len(str(heading)) + 3) for heading in headings]
        for at, width in enumerate(widths.get(name, fitting), 1):
            sheet.column_dimensions[get_column_letter(at)].width = width
        sheet.freeze_panes = "A2"
        sheet.append([cell(sheet, heading, bold=True) for heading in headings])
        for row in rows:
            sheet.append([cell(sheet, value) for value in row])
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _plain(value: Any) -> Any:
    """A number, text, a date, or None for what is missing."""
    if hasattr(value, "item"):
        value = value.item()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if value is None or isinstance(value, str | int):
        return value
    if str(value) in ("<NA>", "NaT"):
        return None
    return value if isinstance(value, datetime) else str(value)
