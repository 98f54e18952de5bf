"""The engine's messages for people who see labels on a page, never the project file's keys."""

import re

from mgcore.project import Project
from mgcore.project.keys import Key
from mgcore.project.parts import PARTS
from mgcore.words import Notice, Text, say

_DOTTED = re.compile(r"\b[a-z][a-z0-9_]*\.[a-z0-9_]+")
_SETTING = re.compile(rf'({_DOTTED.pattern}) = (true|false|"[\w-]+")')


def group_title(key: Key) -> str:
    """A part's keys go under its own label, since two parts may share one kind of table."""
    return next((str(part.label) for part in PARTS if part.name == key.table), key.table_title)


def full_label(key: Key) -> str:
    """As in "Battery: Price"."""
    return say("{name}: {text}", name=group_title(key), text=key.about.label)


def in_labels(message: Notice | Text | str) -> str:
    """Each dotted key as the app labels it. Keys are not words, so this holds in any language."""
    text, keys = str(message), Project.keys()

    def labelled(found: re.Match[str]) -> str:
        return say("“{label}”", label=keys[found[0]].about.label) if found[0] in keys else found[0]

    def chosen(found: re.Match[str]) -> str:
        key, value = keys.get(found[1]), found[2].strip('"')
        if key and key.kind is bool:
            if value == "true":
                return say("{key} switched on", key=key.name)
            return say("{key} switched off", key=key.name)
        if key and value in key.choices:
            return say("“{choice}” as {key}", choice=key.choice_label(value), key=key.name)
        return found[0]

    text = _SETTING.sub(chosen, text)
    for name in _DOTTED.findall(text):
        if name in keys:  # a message may give the label too, which would then be said twice
            text = text.replace(f"{name} ({keys[name].about.label})", name)
    return _DOTTED.sub(labelled, text)
