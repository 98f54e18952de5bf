"""The project file: TOML, with the data files either beside it or inside it."""

import re
import tomllib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import tomli_w

from mgcore.errors import InputError
from mgcore.project.datafile import DataFile, decode_text
from mgcore.project.root import FILE_KEYS, FORMAT, Project


def load_project(path: str | Path) -> Project:
    """Open a project file. Paths in it are relative to its folder."""
    return open_project(DataFile.read(path), folders=[Path(path).parent])


def open_project(
    file: DataFile, beside: Sequence[DataFile] = (), folders: Sequence[Path] = ()
) -> Project:
    """A project from a file's content. `beside` are uploads, matched by their bare names."""
    try:
        settings = _parse(decode_text(file.content))
        _check_format(settings.get("format"))
        named = _file_names(settings)
        packed = settings.pop("files", {})
        if not isinstance(packed, dict):
            raise InputError("files must be a table of packed data. Save the project again.")
        files = [DataFile.unpack(name, packed[name]) for name in named if name in packed]
        files += [
            DataFile(name, upload.content)
            for name in named
            for upload in beside
            if upload.name == re.split(r"[/\\]", name)[-1]
        ]
        return Project.build(settings, files, folders)
    except InputError as error:
        raise InputError(f"{file.name}: {error}") from None


def dump_project(project: Project) -> str:
    """The project as one TOML text: the keys that were given, and the data files inside."""
    text = tomli_w.dumps({"format": FORMAT} | project.nest(project.settings()))
    if project.files:
        packed = {file.name: file.packed() for file in project.files}
        text += "\n" + tomli_w.dumps({"files": packed}, multiline_strings=True)
    return text


def save_project(project: Project, path: str | Path) -> None:
    """Write the project as one file that opens anywhere with the same result."""
    write_file(Path(path), dump_project(project).encode("utf-8"))


def write_file(path: Path, content: bytes) -> None:
    """Write a whole file or none of it, so that a failure never costs the one that was there."""
    draft = path.parent / f"{path.name}.partial"
    try:
        try:
            draft.write_bytes(content)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"{path} cannot be written ({error.strerror}). Close it if it is open, or choose "
            "another name or folder."
        ) from None


def _parse(text: str) -> dict[str, Any]:
    text = re.sub(r"\r+\n?", "\n", text).rstrip("\x1a")
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError("Its brackets are nested too deeply. Is it a project file?") from None
    except ValueError as error:
        place = re.search(r"line (\d+)", str(error))
        lines = text.split("\n")
        line = (lines[int(place[1]) - 1] if place else lines[-1]).strip(" \t")[:80]
        remedy = "Write each line as key = value, with text in straight quotes"
        if "\\" in line:
            remedy = "Write paths with / in place of \\"
        elif "\xa0" in line:
            remedy = "Type its spaces again: one of them is a no-break space"
        elif re.search(r"=\s*-?\d+,\d", line):
            remedy = "Write numbers with a decimal point and no thousands separator"
        raise InputError(f"This is not valid TOML: {error}: {line!r}. {remedy}.") from None


def _check_format(version: object) -> None:
    if version is None:
        raise InputError(f"The key format is missing. Put format = {FORMAT} on the first line.")
    if isinstance(version, int) and version > FORMAT:
        raise InputError(
            f"It is in format {version}, from a newer mgcore; this one reads up to format "
            f"{FORMAT}. Update mgcore to open it."
        )


def _file_names(settings: dict[str, Any]) -> list[str]:
    names = []
    for key in FILE_KEYS:
        table, field = key.split(".")
        if isinstance(settings.get(table), dict) and isinstance(settings[table].get(field), str):
            names.append(settings[table][field])
    return names
