"""The engine's messages for people who see labels on a page, never the project file's keys."""

import re

from mgcore.project import Project


def in_labels(message: str) -> str:
    """Each dotted key as the app labels it."""
    keys = Project.keys()

    def label(found: re.Match[str]) -> str:
        return f"“{keys[found[1]].about.label}”" if found[1] in keys else found[0]

    return re.sub(r"\b([a-z]+\.[a-z0-9_]+)(?: \([A-Z][^()]*\))?", label, message)
