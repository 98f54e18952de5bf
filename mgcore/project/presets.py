"""Starting values kept as text in `data`, each with its source."""

import tomllib
from functools import cache
from typing import Any

from mgcore.shipped import DATA


@cache
def shipped(name: str) -> dict[str, Any]:
    """The contents of `data/<name>.toml`. Treat the result as read-only."""
    return tomllib.loads((DATA / f"{name}.toml").read_text(encoding="utf-8"))


def preset(table: str, name: object) -> dict[str, Any]:
    """What a battery or generator preset changes from the table's defaults."""
    values: dict[str, Any] = shipped("presets")[table].get(str(name).strip().lower(), {})
    return values


def price_set(name: object, table: str, preset_name: object) -> dict[str, Any]:
    """What a set of starting prices changes in one table, for the preset chosen there."""
    prices = shipped("prices").get(str(name).strip().lower(), {}).get(table, {})
    values: dict[str, Any] = (
        prices if preset_name is None else prices.get(str(preset_name).strip().lower(), {})
    )
    return values
