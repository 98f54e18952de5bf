"""A table of sites: each row is the base project with some of its keys changed."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property
from pathlib import Path, PureWindowsPath
from typing import TYPE_CHECKING, Any

from mgcore.errors import InputError
from mgcore.project import DataFile, Project
from mgcore.project.fields import FRACTION
from mgcore.project.keys import Key
from mgcore.project.root import FILE_KEYS
from mgcore.shipped import DATA
from mgcore.studies.portfolio.inheritance import doubts, overruling
from mgcore.studies.portfolio.numbers import decimal_marks, number_in
from mgcore.studies.portfolio.sheet import Row, Uncalculated, heading, is_blank, read_rows

if TYPE_CHECKING:
    import pandas as pd

_TOTAL = re.compile(r"((grand|sub) ?)?totals?:?|sum|mean|average", re.IGNORECASE)
_FIGURES_OR_FILE = re.compile(r"\W*\d[\d\s.,;%\]]*(\s?[a-zA-Z/]{1,7})?|.*\.(csv|xlsx|epw|json)")


@dataclass(frozen=True)
class Column:
    """`item` counts from 1 when a list, such as twelve months, is spread over columns."""

    at: int
    key: Key
    item: int | None

    @property
    def heading(self) -> str:
        return self.key.name if self.item is None else f"{self.key.name}.{self.item}"


class Sites:
    """Data files are looked for in `folder`, or among `uploads` by their bare names.

    With no folder the disk is never touched. A row's files are read only when its project is made.
    """

    def __init__(
        self,
        source: str,
        rows: list[Row],
        folder: Path | None = None,
        uploads: Sequence[DataFile] = (),
    ) -> None:
        (_, headings), *rest = rows
        self.source, self._folder = source, folder
        self._uploads = {upload.name: upload for upload in uploads}
        self._headings = list(map(heading, headings))
        self._name_at = self._headings.index("name")
        self._rows = [row for row in rest if list(map(heading, row[1])) != self._headings]
        if not self._rows:
            raise InputError(f"{source} has headings but no sites. Add one row a site.")
        self.remarks = [text for at, text in enumerate(self._headings) if self._are_remarks(at)]
        """The headings of columns that are passed over, though no # says so."""
        self._columns = [column for column in self._read_headings() if column.key.name != "name"]
        self._marks = decimal_marks(
            cell
            for column in self._columns
            if column.key.is_number or column.item
            for _, cells in self._rows
            if isinstance(cell := _cell(cells, column.at), str)
        )

    @classmethod
    def read(cls, path: str | Path) -> "Sites":
        return cls(str(path), read_rows(DataFile.read(path)), Path(path).parent)

    @classmethod
    def uploaded(cls, file: DataFile, uploads: Sequence[DataFile] = ()) -> "Sites":
        return cls(file.name, read_rows(file), None, uploads)

    @classmethod
    def of_frame(cls, frame: "pd.DataFrame") -> "Sites":
        if "name" not in map(heading, frame.columns):
            raise InputError("The table of sites has no column headed name. Add one.")
        cells = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
        return cls("The table of sites", list(enumerate([list(frame.columns), *cells])), Path())

    def __len__(self) -> int:
        return len(self._rows)

    @property
    def keys(self) -> list[str]:
        """Those that have a column."""
        return list(dict.fromkeys(column.key.name for column in self._columns))

    def name(self, index: int) -> str:
        number, cells = self._rows[index]
        cell = _cell(cells, self._name_at)
        if isinstance(cell, Uncalculated):
            return cell.formula
        return f"Row {number}" if is_blank(cell) else str(_whole(cell)).strip()

    def place(self, index: int) -> str:
        return f"Row {self._rows[index][0]}"

    def project(self, index: int, base: Project) -> tuple[Project, list[str]]:
        """The site's project, and warnings about what it takes from the base."""
        if _TOTAL.fullmatch(self.name(index)):
            raise InputError("It looks like a total. Remove it, or rename it if it is a site.")
        given = self._changes(self._rows[index][1])
        folders = [] if self._folder is None else [self._folder]
        project = base.with_values(overruling(given), self._files(given), folders)
        return project, doubts(given, base, project)

    def _are_remarks(self, at: int) -> bool:
        """Words under a heading like no key's. Numbers might be meant as input, and are refused."""
        text = self._headings[at]
        fields = [key.field for key in Project.keys().values()]
        if (
            not text
            or "." in text
            or text.startswith("#")
            or get_close_matches(text, fields, 1, 0.8)
        ):
            return False
        cells = [str(cell) for _, row in self._rows if not is_blank(cell := _cell(row, at))]
        return 2 * sum(bool(_FIGURES_OR_FILE.fullmatch(cell)) for cell in cells) < max(
            len(cells), 1
        )

    def _read_headings(self) -> list[Column]:
        columns = []
        for at, text in enumerate(self._headings):
            if not text or text.startswith("#") or text in self.remarks:
                continue
            if self._headings.count(text) > 1:
                raise InputError(f"{self.source} has two columns headed {text}. Remove one.")
            spread = re.fullmatch(r"(.+)\.(\d{1,2})", text)
            try:
                key = Project.key(spread[1] if spread else text)
            except InputError as error:
                raise InputError(
                    f"{self.source}, column {at + 1}: {error} To keep a column of notes, start its "
                    "heading with #."
                ) from None
            if spread and (key.kind is not tuple or key.name in self._headings):
                raise InputError(
                    f"{self.source}, column {at + 1}: {text} is not wanted. Give {key.name} in one "
                    "column, or, if it is a list, in numbered columns alone."
                )
            columns.append(Column(at, key, int(spread[2]) if spread else None))
        return sorted(columns, key=lambda column: column.item or 0)

    def _changes(self, cells: Sequence[Any]) -> dict[str, Any]:
        for at, cell in enumerate(cells):
            if not is_blank(cell) and not _cell(self._headings, at):
                raise InputError(
                    f"Column {at + 1} holds {str(cell)[:40]!r} but has no heading. Give it one, or "
                    "put a value with commas in quotes."
                )
        changes: dict[str, Any] = {}
        for column in self._columns:
            try:
                value = self._value(column, _cell(cells, column.at))
            except ValueError as error:
                raise InputError(f"{column.heading} {error}.") from None
            if column.item is None:
                changes[column.key.name] = value
            else:
                changes.setdefault(column.key.name, []).append(value)
        return {name: value for name, value in changes.items() if not _is_empty(value)}

    def _value(self, column: Column, cell: Any) -> Any:
        key = column.key
        if is_blank(cell):
            return None
        if isinstance(cell, Uncalculated):
            raise ValueError(
                "is a formula with no value. Open the file in a spreadsheet and save it"
            )
        if key.kind is str:
            return str(_whole(cell)).strip()
        if not isinstance(cell, str):
            return _whole(cell.tolist() if hasattr(cell, "tolist") else cell)
        if key.kind not in (int, float) and column.item is None:
            return key.parse(cell)
        in_percent = key.about.unit == FRACTION and cell.rstrip().endswith("%")
        number = number_in(cell.rstrip(" %") if in_percent else cell, self._marks)
        if number is None:
            return cell.strip()  # validation says what is wanted
        return number / 100 if in_percent else _whole(number)

    @cached_property
    def _paths(self) -> dict[str, set[tuple[str, ...]]]:
        """Every path in the table, by its bare name."""
        paths = defaultdict(set)
        for column in self._columns:
            for _, cells in self._rows if column.key.name in FILE_KEYS else ():
                parts = _parts(str(_whole(_cell(cells, column.at))).strip())
                paths[parts[-1]].add(parts)
        return paths

    def _files(self, changes: Mapping[str, Any]) -> list[DataFile]:
        """The row's own files, which go before any of the same name in the base project."""
        own = []
        for name in filter(None, map(changes.get, FILE_KEYS)):
            if upload := self._uploads.get(_parts(name)[-1]):
                if len(self._paths[upload.name]) > 1:
                    raise InputError(
                        f"The table names {upload.name} in several folders, which uploads cannot "
                        "tell apart. Give each of those files a name of its own."
                    )
                own.append(DataFile(name, upload.content))
            elif self._folder is not None:
                with suppress(InputError):  # the project tries again, and names the key
                    own.append(DataFile.read(self._folder / name.replace("\\", "/"), name))
        return own


def example_file() -> DataFile:
    """A few made-up sites, which share the project's weather and the shape of its load."""
    return DataFile("sites.csv", (DATA / "sites.csv").read_bytes())


def _parts(path: str) -> tuple[str, ...]:
    return PureWindowsPath(path).parts or (path,)  # which takes either kind of slash


def _cell(cells: Sequence[Any], at: int) -> Any:
    return cells[at] if at < len(cells) else None


def _whole(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _is_empty(value: Any) -> bool:
    return value is None or (isinstance(value, list) and all(item is None for item in value))
