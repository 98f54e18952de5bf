"""Any file's cells, kept as bytes so that millions of rows need no Python object each."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import SupportsIndex, TypeAlias

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from mgcore.errors import InputError
from mgcore.project.datafile import MAX_FILE_BYTES

Ints: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]
Letters: TypeAlias = NDArray[np.uint8]

MAX_ROWS = 6_000_000
MAX_TITLE_ROWS = 1000
MAX_COLUMNS = 3000
NATIVE = "\x1f"
"""Separates cells that were never text with a separator: a workbook's, or JSON's."""

_LONGEST_CELL = 64
_BLOCK_BYTES = 1 << 18
_BLOCK_CELLS = 1 << 15
_STAND_INS = {"\xa0": " ", "\u202f": " ", "\u2009": " ", "−": "-", "–": "-", "’": "'"}
_STAND_INS |= dict.fromkeys("\ufeff\u200b\u200e\u200f", "")


def too_many_rows() -> InputError:
    return InputError(
        "file.too_many_rows",
        "It has more than the limit of {millions} million rows. Keep only the years that you need, "
        "or export it at a longer step.",
        millions=MAX_ROWS // 10**6,
    )


class CellGrid:
    """Lines of UTF-8, split at `separator`. `origin` is the separator that the file itself used."""

    def __init__(self, data: bytes, separator: str, origin: str | None = None) -> None:
        if not data.isascii():
            for odd, usual in _STAND_INS.items():
                data = data.replace(odd.encode(), usual.encode())
        if b"\xef\xbc" in data:  # full-width digits and their marks
            for code in range(ord("-"), ord(":") + 1):
                data = data.replace(chr(code + 0xFEE0).encode(), bytes([code]))
        self.origin = separator if origin is None else origin
        self._separator = separator
        self._data = data if data.endswith(b"\n") else data + b"\n"
        self._bytes = np.frombuffer(self._data, np.uint8)
        # Cell i lies between the separators or line ends at _edges[i] and _edges[i + 1], and row r
        # starts with cell _firsts[r]. Small blocks spare the memory, and with it the time.
        rows = self._data.count(b"\n")
        self._edges = np.full(rows + data.count(separator.encode()) + 1, -1, np.int32)
        self._firsts = np.zeros(rows + 1, np.int32)
        cell = row = 1
        for start in range(0, len(self._bytes), _BLOCK_BYTES):
            block = self._bytes[start : start + _BLOCK_BYTES]
            edges = np.flatnonzero((block == ord("\n")) | (block == ord(separator)))
            ends = np.flatnonzero(block[edges] == ord("\n"))
            self._edges[cell : cell + len(edges)] = edges + start
            self._firsts[row : row + len(ends)] = ends + cell
            cell, row = cell + len(edges), row + len(ends)
        letters_before = self._edges[self._firsts]
        letters_before -= self._firsts
        self.filled_rows = np.flatnonzero(letters_before[1:] > letters_before[:-1])
        self.size = len(data)

    @classmethod
    def of(cls, rows: Iterable[Sequence[str]], origin: str = NATIVE) -> "CellGrid":
        data = bytearray()
        for count, row in enumerate(rows):
            data += NATIVE.join(row).replace("\n", " ").encode(errors="replace") + b"\n"
            if count > MAX_ROWS + MAX_TITLE_ROWS:
                raise too_many_rows()
            if len(data) > MAX_FILE_BYTES + 1:
                raise InputError(
                    "file.cells_too_large",
                    "Its cells hold more than the limit of {most_mb} MB. Keep only the columns and "
                    "years that you need.",
                    most_mb=MAX_FILE_BYTES // 10**6,
                )
        return cls(bytes(data), NATIVE, origin)

    def row(self, index: SupportsIndex) -> list[str]:
        """A row's cells, less the empty ones at its end."""
        first, after = self._firsts[index:][:2].tolist()
        last = min(after, first + MAX_COLUMNS)
        start = self._edges[first] + 1
        line = self._data[start : min(self._edges[last], start + _LONGEST_CELL * MAX_COLUMNS)]
        cells = [
            cell.strip()[:300] for cell in line.decode(errors="replace").split(self._separator)
        ]
        while cells and not cells[-1]:
            cells.pop()
        return cells

    def rows_wider_than(self, width: int, rows: Ints) -> Ints:
        return rows[(np.diff(self._firsts) > width)[rows]]

    def letters(self, rows: Ints, columns: Ints) -> Letters:
        """The bytes of these cells, one cell a line, padded with zeros to whole 8-byte words."""
        cells = self._firsts[rows][:, None] + columns
        limit = self._firsts[rows + 1][:, None]
        present = cells < limit
        cells = np.minimum(cells, limit - 1).ravel()
        starts = self._edges[cells] + 1
        lengths = np.minimum(self._edges[cells + 1] - starts, _LONGEST_CELL) * present.ravel()
        width = max(8, -(-int(lengths.max()) // 8) * 8)
        source = self._bytes
        if starts.max() + width > len(source):
            source, starts = np.pad(source[starts.min() :], (0, width)), starts - starts.min()
        letters: Letters = sliding_window_view(source, width)[starts]
        letters *= np.arange(width, dtype=np.uint8) < lengths.astype(np.uint8)[:, None]
        return letters


@dataclass(frozen=True, eq=False)
class CellGroup:
    """Cells that differ only in their digits, so that one regular expression reads them all.

    `shape` has 0 for each digit and a character for each byte; `at` is their places in `Cells`.
    """

    shape: str
    at: Ints
    letters: Letters

    def number(self, span: tuple[int, int]) -> NDArray[np.float64]:
        """The whole number that the digits within this span of the shape make."""
        total = np.zeros(len(self.at))
        for place in range(*span):
            if self.shape[place] == "0":
                total *= 10
                total += self.letters[:, place] & 15
        return total


@dataclass(frozen=True, eq=False)
class Cells:
    """Some columns of some rows, taken row by row."""

    grid: CellGrid
    rows: Ints
    columns: Sequence[int]

    def __len__(self) -> int:
        return len(self.rows) * len(self.columns)

    def text(self, at: int) -> str:
        row, column = divmod(at, len(self.columns))
        cells = self.grid.row(self.rows[row])
        return cells[self.columns[column]][:60] if self.columns[column] < len(cells) else ""

    def row_number(self, at: int) -> int:
        """As an editor shows it."""
        return int(self.rows[at // len(self.columns)]) + 1

    def by_shape(self) -> Iterator[CellGroup]:
        for start, letters in self._blocks():
            digits = letters - np.uint8(ord("0"))
            shapes = letters - digits * (digits < 10)
            for group in _equal_lines(shapes):
                shape = shapes[group[0]].tobytes().rstrip(b"\0").decode("latin-1")
                yield CellGroup(shape, group + start, letters.take(group, axis=0))

    def labels(self, most: int) -> tuple[list[str], Ints] | None:
        """The different texts, and which of them each cell has; None if more than `most`."""
        found: dict[str, int] = {}
        codes = np.empty(len(self), np.int64)
        for start, letters in self._blocks():
            for group in _equal_lines(letters):
                text = letters[group[0]].tobytes().rstrip(b"\0").decode(errors="ignore").strip()
                codes[group + start] = found.setdefault(text, len(found))
                if len(found) > most:
                    return None
        return list(found), codes

    def _blocks(self) -> Iterator[tuple[int, Letters]]:
        columns = np.array(self.columns)
        count = max(1, _BLOCK_CELLS // len(columns))
        for row in range(0, len(self.rows), count):
            yield row * len(columns), self.grid.letters(self.rows[row : row + count], columns)


def _equal_lines(letters: Letters) -> list[Ints]:
    """The places of each set of equal lines, in the order of their first appearance."""
    keys = np.zeros(len(letters), np.uint64)
    for word in letters.view(np.uint64).T:
        keys = (keys ^ word) * np.uint64(0x9E3779B97F4A7C15)
        keys ^= keys >> np.uint64(29)
    groups: list[Ints] = []
    left = np.arange(len(keys))
    while len(left) and len(groups) < 8:  # the usual few are quicker picked out than sorted
        same = keys[left] == keys[left[0]]
        groups.append(left[same])
        left = left[~same]
    if len(left):
        left = left[np.argsort(keys[left], kind="stable")]
        rest = np.split(left, np.flatnonzero(np.diff(keys[left])) + 1)
        groups += sorted(rest, key=lambda group: int(group[0]))
    return groups
