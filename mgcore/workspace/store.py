"""Projects on disk. Each is a folder: one file of its steps, and its data files by their digests.

Data files are written before the steps that name them, and removed after the last such step has
gone. The steps are replaced in one rename, so at every instant the folder holds a whole project.
"""

import json
import re
import secrets
import shutil
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from mgcore.errors import InputError
from mgcore.project import DataFile
from mgcore.project.storage import flush_folder, write_whole
from mgcore.workspace.folder import data_folder
from mgcore.workspace.steps import Step

STEPS = "steps.jsonl"
LAYOUT = 1
DAY_S = 86_400
UNTOUCHED_DAYS = 1
"""How long a project that nobody edited is kept."""
_ID = re.compile(r"[0-9a-f]{32}")
_LOCKS = [threading.Lock() for _ in range(64)]


def new_id() -> str:
    """128 random bits, so that it cannot be guessed."""
    return secrets.token_hex(16)


@dataclass(frozen=True)
class Limits:
    project_mb: float
    total_mb: float
    projects: int
    days: float
    """Since a project was last changed or opened."""


WORKSHOP = Limits(project_mb=50, total_mb=2000, projects=2000, days=14)


@dataclass(frozen=True)
class Saved:
    """`owner` is shared by the projects that one visitor started from one another."""

    owner: str
    opened: Step
    now: Step
    past: Sequence[Step] = ()
    future: Sequence[Step] = ()


@dataclass(frozen=True)
class Listed:
    id: str
    name: str
    owner: str
    untouched: bool
    used_s: float


class Overtaken(Exception):
    """Someone else has saved the project since it was read."""


@dataclass(frozen=True)
class Store:
    """With `limits` it is shared among strangers, each of whom sees only their own projects."""

    folder: Path
    limits: Limits | None = None

    @classmethod
    def of(cls, *, shared: bool) -> "Store":
        """A workshop has a folder apart, so that no link to it reaches the trainer's own work."""
        if shared:
            return cls(data_folder() / "workshop", WORKSHOP)
        return cls(data_folder() / "projects")

    def save(self, id: str, saved: Saved, after: str | None) -> str:
        """Replace the revision `after`, and return the new one.

        Raises `Overtaken`, an `OSError`, or an `InputError` if it is past the limits.
        """
        folder = self._folder(id)
        lines, files = self._fitted(saved)
        revision = new_id()
        head = {
            "layout": LAYOUT,
            "revision": revision,
            "owner": saved.owner,
            "name": saved.now.project.name,
            "untouched": not (saved.past or saved.future or _holds_anything(saved.now)),
            "past": len(lines[1]),
        }
        content = "\n".join([json.dumps(head), *(line for part in lines for line in part)]).encode()
        with _LOCKS[hash(id) % len(_LOCKS)]:
            if self.revision(id) not in (after, None):
                raise Overtaken
            there = {path.name for path in folder.iterdir()} if folder.is_dir() else set()
            missing = {digest: data for digest, data in files.items() if digest not in there}
            if missing or not there:
                self._make_room(len(content) + sum(map(len, missing.values())), new=not there)
                self.folder.mkdir(0o700, parents=True, exist_ok=True)
                folder.mkdir(exist_ok=True)
                flush_folder(self.folder)
            for digest, data in missing.items():
                write_whole(folder / digest, data)
            write_whole(folder / STEPS, content)
            for name in there - {STEPS, *files}:
                with suppress(OSError):
                    (folder / name).unlink()
        return revision

    def load(self, id: str) -> tuple[Saved, str]:
        """A project and its revision."""
        folder = self._folder(id)
        listed = self._listed(id)
        if listed and self._has_expired(listed):
            raise self._missing()

        @cache
        def find(name: str, digest: str) -> DataFile:
            file = DataFile(name, (folder / digest).read_bytes())
            if file.digest != digest:
                raise ValueError(digest)
            return file

        try:
            with _LOCKS[hash(id) % len(_LOCKS)]:
                if not (folder / STEPS).exists():
                    raise self._missing()
                first, *lines = (folder / STEPS).read_text(encoding="utf-8").split("\n")
                head = json.loads(first)
                if head["layout"] != LAYOUT:
                    raise ValueError(head["layout"])
                opened, now, *others = (Step.read(line, find) for line in lines)
            past, future = others[: head["past"]], others[head["past"] :]
            return Saved(head["owner"], opened, now, past, future), head["revision"]
        except (OSError, ValueError, KeyError, TypeError) as error:
            if isinstance(error, InputError) and error.code == "workspace.missing":
                raise
            raise InputError(
                "workspace.unreadable",
                "That project is damaged, or was saved by a newer mgcore. It is left as it is. "
                "Update mgcore, or open a project file.",
            ) from None

    def revision(self, id: str) -> str | None:
        return self._head(id).get("revision")

    def mark_used(self, id: str) -> None:
        """Put it first in the list, and put off its expiry."""
        with suppress(OSError):
            if (path := self._folder(id) / STEPS).exists():
                path.touch()

    def recent(self, owner: str | None = None) -> list[Listed]:
        """Last used first. In a shared store, only the `owner`'s."""
        mine = (one for one in self._all() if not self.limits or one.owner == owner)
        kept = (one for one in mine if not self._has_expired(one))
        return sorted(kept, key=lambda one: -one.used_s)

    def delete(self, id: str) -> None:
        """The steps go first, so that no half of a project is ever listed."""
        folder = self._folder(id)
        (folder / STEPS).unlink(missing_ok=True)
        shutil.rmtree(folder, ignore_errors=True)

    def _folder(self, id: str) -> Path:
        if not _ID.fullmatch(id):
            raise self._missing()
        return self.folder / id

    def _missing(self) -> InputError:
        if self.limits:
            return InputError(
                "workspace.missing",
                "This server holds no project at that link. It keeps each for {days:g} days after "
                "its last use. Check the link, or open a project file.",
                days=self.limits.days,
            )
        return InputError(
            "workspace.missing",
            "This computer holds no project at that link. It was deleted, or made elsewhere. "
            "Choose one of your projects, or open a project file.",
        )

    def _head(self, id: str) -> dict[str, Any]:
        try:
            with (self._folder(id) / STEPS).open("rb") as stream:
                return dict(json.loads(stream.readline()))
        except (OSError, ValueError, TypeError):
            return {}

    def _listed(self, id: str) -> Listed | None:
        head = self._head(id)
        try:
            used_s = (self.folder / id / STEPS).stat().st_mtime
            return Listed(id, head["name"], head["owner"], head["untouched"], used_s)
        except (OSError, KeyError):
            return None

    def _all(self) -> Iterator[Listed]:
        with suppress(OSError):
            yield from filter(None, [self._listed(path.name) for path in self.folder.iterdir()])

    def _has_expired(self, one: Listed) -> bool:
        idle_days = (time.time() - one.used_s) / DAY_S
        return bool(self.limits and idle_days > self.limits.days)

    def _fitted(self, saved: Saved) -> tuple[list[list[str]], dict[str, bytes]]:
        """Its lines and files, less as many of the farthest steps as the limit takes."""
        past, future = list(saved.past), list(saved.future)
        while True:
            parts = [[saved.opened, saved.now], past, future]
            lines = [[step.written[0] for step in part] for part in parts]
            files = {f.digest: f.content for part in parts for s in part for f in s.written[1]}
            size = sum(map(len, files.values())) + sum(len(one) for part in lines for one in part)
            if not self.limits or size <= self.limits.project_mb * 1e6:
                return lines, files
            if not (past or future):
                raise InputError(
                    "workspace.too_large",
                    "This server keeps up to {limit_mb:g} MB of a project, and this one is larger.",
                    limit_mb=self.limits.project_mb,
                )
            (past or future).pop(0)

    def _make_room(self, size: int, *, new: bool) -> None:
        kept = 0
        for one in self._all():
            unused = one.untouched and time.time() - one.used_s > UNTOUCHED_DAYS * DAY_S
            if unused or self._has_expired(one):
                self.delete(one.id)
            else:
                kept += 1
        if not self.limits:
            return
        for path in self.folder.glob("*/*"):
            with suppress(OSError):  # others are saving meanwhile
                size += path.stat().st_size
        if size > self.limits.total_mb * 1e6 or kept + new > self.limits.projects:
            raise InputError("workspace.full", "This server's room for projects is used up.")


def _holds_anything(step: Step) -> bool:
    return bool(step.project.settings() or step.project.pins or step.drafts)
