"""From a file's bytes to its one table."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from mgcore.errors import InputError
from mgcore.inputs.readers.ambiguous import Ambiguous
from mgcore.inputs.readers.cells import CellGrid
from mgcore.inputs.readers.dialects import in_common_form
from mgcore.inputs.readers.headings import same_name
from mgcore.inputs.readers.json_table import json_grid
from mgcore.inputs.readers.remarks import in_file
from mgcore.inputs.readers.table import Kind, Table, find_table
from mgcore.inputs.readers.text import text_grid, tidy_bytes
from mgcore.inputs.readers.workbook import sheet_grids
from mgcore.memo import Memo
from mgcore.project.datafile import MAX_FILE_BYTES, DataFile
from mgcore.words import Notice

_OTHER_FILES = {
    b"\xd0\xcf\x11\xe0": Notice(
        "file.old_workbook", "It is an old or locked workbook. Save it as .xlsx or CSV."
    ),
    b"\x1f\x8b": Notice("file.gzip", "It is packed with gzip. Unpack it first."),
    b"%PDF": Notice("file.pdf", "It is a PDF. Ask its source for CSV or .xlsx."),
}
_FEWEST_NUMBERS = 24

# A workbook takes seconds to open, and is opened again after each question about it.
_workbooks: Memo[dict[str, CellGrid]] = Memo(
    MAX_FILE_BYTES // 5, lambda sheets: sum(grid.size + 10_000 for grid in sheets.values())
)


@contextmanager
def naming(file: DataFile) -> Iterator[None]:
    """Starts each refusal and question with the file's name."""
    try:
        yield
    except Ambiguous as asked:
        raise Ambiguous(asked.key, in_file(file.name, asked.question), asked.options) from None
    except InputError as error:
        raise InputError(in_file(file.name, error.notice)) from None


def is_workbook(file: DataFile) -> bool:
    """Or else text. Files of other well-known kinds are refused."""
    for start, refusal in _OTHER_FILES.items():
        if file.content.startswith(start):
            raise InputError(refusal)
    return file.content.startswith(b"PK\x03\x04")


def grids_of(file: DataFile) -> dict[str, CellGrid]:
    """A workbook's sheets by name, or any other file's one grid."""
    if is_workbook(file):
        return _workbooks.get(file.digest, lambda: sheet_grids(file.content))
    data = tidy_bytes(file.content)
    # JSON may have been pasted with a code fence or a comment above it.
    before = re.match(rb'\s*(?:(?:```|//).*\n\s*)?(?=\{\s*["}]|\[\s*[-\d\[{"])', data[:2000])
    return {"": json_grid(data[before.end() :].rstrip(b"`\n")) if before else text_grid(data)}


def open_table(
    file: DataFile,
    sheet: str | None,
    sheet_key: str,
    rewrite: Callable[[CellGrid], CellGrid] = lambda grid: grid,
) -> Table:
    grids = grids_of(file)
    if sheet is not None and "" not in grids:
        names = list(grids)
        if (at := same_name(sheet, names)) is None:
            question = Notice(
                "file.no_such_sheet", 'It has no sheet called "{sheet}".', sheet=sheet
            )
            raise Ambiguous(sheet_key, question, names)
        grids = {names[at]: grids[names[at]]}
    if not any(len(grid.filled_rows) for grid in grids.values()):
        raise InputError("file.empty", "It is empty. Export or download it again.")
    tables = {name: find_table(rewrite(in_common_form(grid))) for name, grid in grids.items()}
    found = {name: table for name, table in tables.items() if table}
    if not found:
        raise InputError(
            "file.no_numbers",
            "It has no rows of numbers. Give a table with a row for each reading. If its cells are "
            "formulas, open it in a spreadsheet and save it again.",
        )
    large = [name for name, table in found.items() if _numbers_in(table) >= _FEWEST_NUMBERS]
    if len(large) > 1:
        question = Notice("file.which_sheet", "Several sheets hold numbers. Which is to be read?")
        raise Ambiguous(sheet_key, question, large)
    return max(found.values(), key=_numbers_in)


def _numbers_in(table: Table) -> int:
    return len(table.rows) * len(table.columns(Kind.NUMBER))
