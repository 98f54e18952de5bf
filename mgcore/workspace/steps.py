"""The states of a project that Undo and Redo move between, and their form on disk."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from mgcore.project import DataFile, Project
from mgcore.project.root import Pin

_FILE = "data file"


@dataclass(frozen=True, eq=False)
class Step:
    project: Project
    drafts: Mapping[str, Any] = field(default_factory=dict)
    """Entries that are no part of the project yet: plain values, with data files among them."""

    @cached_property
    def written(self) -> tuple[str, frozenset[DataFile]]:
        """One line of JSON, and the files that it names by their digests. A step never changes."""
        files: set[DataFile] = set()

        def named(value: Any) -> Any:
            if not isinstance(value, DataFile):
                return value.tolist()  # a table's cell may be one of NumPy's numbers
            files.add(value)
            return {_FILE: [value.name, value.digest]}

        record = _record(self.project) | {"drafts": self.drafts}
        return json.dumps(record, default=named), frozenset(files)

    def is_like(self, other: "Step") -> bool:
        return self.written[0] == other.written[0]

    @classmethod
    def read(cls, line: str, find: Callable[[str, str], DataFile]) -> "Step":
        """`find` takes a file's name and digest."""

        def with_files(item: dict[str, Any]) -> Any:
            return find(*item[_FILE]) if isinstance(item.get(_FILE), list) else item

        record = json.loads(line, object_hook=with_files)
        return cls(_project(record), record["drafts"])


def _record(project: Project) -> dict[str, Any]:
    pins = [[pin.name, _record(pin.project)] for pin in project.pins]
    return {"settings": project.settings(), "files": project.files, "pins": pins}


def _project(record: Mapping[str, Any]) -> Project:
    project = Project.build(Project.nest(record["settings"]), record["files"])
    return project.with_pins([Pin(name, _project(pinned)) for name, pinned in record["pins"]])
