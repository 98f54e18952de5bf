"""The projects that ship with mgcore: every TOML file in `mgcore/data/examples`."""

from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from itertools import takewhile

from mgcore.project.datafile import DataFile, decode_text
from mgcore.project.root import Project
from mgcore.project.storage import open_project


@dataclass(frozen=True)
class Example:
    """`key` is the file's stem, `title` the project's name, `sentence` its opening comment."""

    key: str
    title: str
    sentence: str
    project: Project


@cache
def examples() -> tuple[Example, ...]:
    """The built-in case first, then the others by title."""
    found = [
        _example(DataFile(entry.name, entry.read_bytes()))
        for entry in (files("mgcore") / "data" / "examples").iterdir()
        if entry.name.endswith(".toml")
    ]
    return tuple(sorted(found, key=lambda example: (example.key != "timbila", example.title)))


def _example(file: DataFile) -> Example:
    project = open_project(file)
    comment = takewhile(lambda line: line.startswith("# "), decode_text(file.content).splitlines())
    sentence = " ".join(line.removeprefix("# ").strip() for line in comment)
    return Example(file.name.removesuffix(".toml"), project.name, sentence, project)
