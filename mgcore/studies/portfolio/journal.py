"""Finished sites, kept on disk as each arrives, so that an interrupted run loses none."""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, Protocol

from mgcore.errors import InputError


class Journal(Protocol):
    """Cells by a digest of all that they depend on: an edited row or file is simply not found."""

    def find(self, digest: str, /) -> dict[str, Any] | None: ...

    def put(self, digest: str, cells: dict[str, Any], /) -> None: ...


class _OnDisk:
    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database
        database.execute("CREATE TABLE IF NOT EXISTS sites (digest TEXT PRIMARY KEY, cells TEXT)")

    def find(self, digest: str) -> dict[str, Any] | None:
        row = self._database.execute(
            "SELECT cells FROM sites WHERE digest = ?", [digest]
        ).fetchone()
        return dict(json.loads(row[0])) if row else None

    def put(self, digest: str, cells: dict[str, Any]) -> None:
        self._database.execute("REPLACE INTO sites VALUES (?, ?)", [digest, json.dumps(cells)])


@contextmanager
def open_journal(path: str | Path | None) -> Iterator[Journal]:
    """With no path, a temporary one. Each `put` is a transaction, which a crash cannot tear."""
    try:
        with closing(sqlite3.connect(path or "", isolation_level=None)) as database:
            yield _OnDisk(database)
    except sqlite3.Error as error:
        raise InputError(
            f"The progress cannot be kept in {path or 'a temporary file'} ({error}). Choose a "
            "folder that exists and has room, or delete that file to start afresh."
        ) from None
