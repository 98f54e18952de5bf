"""What a reader has to say, gathered as it goes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from mgcore.words import Notice, Text

LOAD, WEATHER = Text("load"), Text("weather")


@dataclass
class Remarks:
    """`notes` say what was understood of a file of this `kind`; `warnings`, what to doubt."""

    kind: Text
    notes: list[Notice] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)

    def said(self) -> tuple[tuple[Notice, ...], tuple[Notice, ...]]:
        return tuple(dict.fromkeys(self.notes)), tuple(dict.fromkeys(self.warnings))


def in_file(name: str, notice: Notice) -> Notice:
    """Led by the file's name. Its code and values stay."""
    values = {**notice.values, "file": name, "problem": notice.text}
    return Notice(notice.code, "{file}: {problem}", **values)


def summary_of(figures: Mapping[str, Any], notices: Sequence[Notice]) -> dict[str, Any]:
    """What `mgcore read --json` prints."""
    coded = [notice.to_dict() for notice in notices]
    return {**figures, "notes": [notice["text"] for notice in coded], "notices": coded}


def zone_name(offset_h: float) -> Text:
    return Text("UTC{offset_h:+g}", offset_h=offset_h) if offset_h else Text("UTC")
