"""Turns a validation failure into one message that names the key and the remedy."""

import reprlib
from collections.abc import Mapping

from pydantic import ValidationError

from mgcore.project.fields import FRACTION
from mgcore.project.keys import Key, unknown_key

_KINDS: dict[type, str] = {
    float: "a number",
    int: "a whole number",
    str: "text in quotes",
    tuple: "a list in square brackets",
    dict: "a table such as { name = 1.5 }",
}


def explain(failure: ValidationError, keys: Mapping[str, Key]) -> str:
    error = failure.errors(include_url=False)[0]
    path = error["loc"]
    name = ".".join(map(str, path[:2]))
    value = error["input"]
    reason = error["msg"].removeprefix("Value error, ").rstrip(".")
    own_rule = error["type"] == "value_error"
    key = keys.get(name)
    if key is None:
        if error["type"] == "extra_forbidden":
            return unknown_key(name, keys)
        if name == "format":
            return f"format is {reprlib.repr(value)}. Set format = 1."
        if own_rule and isinstance(value, Mapping):
            return f"{reason}."
        return f"{name} is {reprlib.repr(value)}, but it is a table. Put its keys under [{name}]."
    if len(path) > 2:
        place = ", ".join(f"item {at + 1}" if isinstance(at, int) else at for at in path[2:])
        if error["type"] == "extra_forbidden":
            reason = "no such key. Check its spelling"
        return f"{name}, {place}: {reason[0].lower()}{reason[1:]}. {key.about.help}"
    if own_rule:
        remedy = f" Give {_wanted(key)}." if isinstance(value, bool) else ""
        return f"{name} {reason}.{remedy}"
    message = f"{name} ({key.about.label}) is {reprlib.repr(value)}. Give {_wanted(key)}."
    if key.about.unit == FRACTION and isinstance(value, int | float) and 1 < value <= 100:
        message += f" It is a fraction: {value:g} % is {value / 100:g}."
    if key.kind in (tuple, dict):
        message += f" {key.about.help}"
    return message


def _wanted(key: Key) -> str:
    if key.choices or key.kind is bool:
        return key.allowed
    unit = f"({key.about.unit})" if key.about.unit not in ("", FRACTION) else ""
    return " ".join(filter(None, (_KINDS[key.kind], key.allowed, unit)))
