"""Finished sites, kept on disk as each arrives, so that an interrupted run loses none."""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import date, datetime
from pathlib import Path
from typing import Any, TypeAlias

from mgcore.errors import InputError
from mgcore.memo import Memo
from mgcore.words import Notice, Text


class _OnDisk:
    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database
        database.execute("CREATE TABLE IF NOT EXISTS sites (digest TEXT PRIMARY KEY, cells TEXT)")

    def find(self, digest: str) -> dict[str, Any] | None:
        row = self._database.execute(
            "SELECT cells FROM sites WHERE digest = ?", [digest]
        ).fetchone()
        return dict(json.loads(row[0], object_hook=_decoded)) if row else None

    def put(self, digest: str, cells: dict[str, Any]) -> None:
        saved = json.dumps(cells, default=_encoded)
        self._database.execute("REPLACE INTO sites VALUES (?, ?)", [digest, saved])


Journal: TypeAlias = _OnDisk | Memo[dict[str, Any]]
"""Cells by a digest of all that they depend on: an edited row or file is simply not found."""


@contextmanager
def open_journal(path: str | Path | None) -> Iterator[Journal]:
    """With no path, a temporary one. Each `put` is a transaction, which a crash cannot tear."""
    try:
        with closing(sqlite3.connect(path or "", isolation_level=None)) as database:
            yield _OnDisk(database)
    except sqlite3.Error as error:
        raise InputError(
            "sites.progress_file",
            "The progress cannot be kept in {file} ({reason}). Choose a folder that exists and has "
            "room, or delete that file to start afresh.",
            file=path or Text("a temporary file"),
            reason=str(error),
        ) from None


def _encoded(value: Any) -> Any:
    """Notices keep their templates and values, for a run that resumes in another language."""
    if isinstance(value, Notice | Text):
        return {"@": type(value).__name__, **vars(value)}
    if isinstance(value, date):
        return {"@": "date", "iso": value.isoformat()}
    return value.tolist() if hasattr(value, "tolist") else str(value)


def _decoded(fields: dict[str, Any]) -> Any:
    kinds = {kind.__name__: kind for kind in (Notice, Text, *Text.__subclasses__())}
    if (name := fields.pop("@", None)) not in kinds:
        return datetime.fromisoformat(fields["iso"]) if name == "date" else fields
    words: object = object.__new__(kinds[name])
    vars(words).update(fields)
    return words
