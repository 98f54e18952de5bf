"""What a row takes from the base project. Its own weather and load always go first."""

from collections.abc import Iterator, Mapping
from typing import Any

from mgcore.project import Project
from mgcore.words import Notice

_MEANS = "site.monthly_ghi_kwh_m2_day"
_SHAPES = {"load.customers": "survey", "load.appliances": "survey", "load.day_kw": "typed"}
_SELDOM_SHARED = {
    _MEANS: ("site.monthly_temp_c", "site.monthly_wind_ms", "site.latitude"),
    "site.weather_file": ("site.latitude",),
    "load.file": ("load.kwh_per_day",),
    "load.day_kw": ("load.kwh_per_day",),
    "load.customers": ("load.kwh_per_day", "load.appliances"),
    "load.appliances": ("load.kwh_per_day", "load.customers"),
}
"""A row with the first key seldom means to inherit the others, and is told when it does."""


def overrides(given: Mapping[str, Any]) -> dict[str, Any]:
    """The row's values, and the changes that keep the project's sources from outranking them."""
    implied: dict[str, Any] = {}
    if _MEANS in given:
        implied["site.weather_file"] = None
    if shapes := [shape for key, shape in _SHAPES.items() if key in given]:
        implied["load.shape"] = shapes[0]
    if shapes or "load.shape" in given:
        implied["load.file"] = None
    return implied | dict(given)


def inherited(given: Mapping[str, Any], base: Project, project: Project) -> Iterator[Notice]:
    """A warning for each value that the site inherits, though it is likely to have its own."""
    if not given:
        yield Notice(
            "sites.empty_row", "The row gives no values, so this site is the project itself."
        )
    taken = base.settings().keys() - given.keys()
    for own, others in _SELDOM_SHARED.items():
        for key in (key for key in others if own in given and key in taken):
            yield Notice(
                "sites.inherited",
                "The row gives {own} but not {key}, so the project's is used.",
                own=own,
                key=key,
            )
    if base.load.file and given.get("load.file", base.load.file) != base.load.file:
        for key in (key for key in ("load.unit", "load.step_minutes") if key in taken):
            yield Notice(
                "sites.inherited_reading",
                "The row's load file is read with the {key} of the project's own file.",
                key=key,
            )
    if "site.latitude" in given and not {_MEANS, "site.weather_file"} & given.keys():
        yield Notice(
            "sites.inherited_weather",
            "The row gives a position but no weather, so the project's is used.",
        )
    finance = project.finance
    if (
        (finance.capex_per_connection or finance.annual_cost_per_connection)
        and {"load.file", *_SHAPES, "load.kwh_per_day"} & given.keys()
        and "finance.connections" not in given
        and (finance.connections or (base.load.customers and "load.customers" not in given))
    ):
        yield Notice(
            "sites.inherited_connections",
            "The row gives its own load but not finance.connections, so it pays for the project's "
            "{connections:,}.",
            connections=project.connections,
        )
