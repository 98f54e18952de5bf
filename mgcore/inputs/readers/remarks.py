"""What a reader has to say, gathered as it goes."""

from collections.abc import Iterable
from dataclasses import dataclass, field


@dataclass
class Remarks:
    """`notes` say what was understood of the `subject` file; `warnings`, what to doubt."""

    subject: str
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def of_file(self, endings: Iterable[str]) -> None:
        """Notes from the steps that weather and load share, each ending "The … file's"."""
        self.notes += [f"The {self.subject} file's {ending}" for ending in endings]

    def said(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        return tuple(dict.fromkeys(self.notes)), tuple(dict.fromkeys(self.warnings))
