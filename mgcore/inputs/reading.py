"""`mgcore.read`: what is understood of a weather or load file."""

from pathlib import Path
from typing import Any, Literal

from mgcore.errors import InputError
from mgcore.inputs.readers import LoadReading, WeatherReading, read_load, read_weather
from mgcore.project import DataFile, Project


def read(
    path: str | Path, kind: Literal["weather", "load"], project: Project | None = None
) -> dict[str, Any]:
    """The figures, `notes` and `notices` that `mgcore read --json` prints for a file.

    The `site` and `load` keys of `project` say how to read it, where the file leaves that open:
    `mgcore.read("meter.csv", "load", mgcore.Project(load={"unit": "W"}))`.
    """
    return reading_of(path, kind, project or Project()).summary()


def reading_of(path: str | Path, kind: str, project: Project) -> WeatherReading | LoadReading:
    if kind == "weather":
        return read_weather(DataFile.read(path), project.site)
    if kind == "load":
        return read_load(DataFile.read(path), project.load)
    raise InputError(
        "file.unknown_kind",
        'A file cannot be read as {kind!r}. Choose "weather" or "load".',
        kind=kind,
    )
