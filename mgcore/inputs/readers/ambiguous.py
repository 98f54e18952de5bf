"""The question that a file leaves open."""

from collections.abc import Sequence

from mgcore.errors import InputError

MAX_LISTED = 12


class Ambiguous(InputError):
    """A file that can be read in several ways. Setting `key`, a dotted project key, settles it.

    `options` are the values that fit, or empty when any number may be typed.
    """

    def __init__(self, key: str, question: str, options: Sequence[str | float] = ()) -> None:
        self.key, self.question, self.options = key, question, tuple(options)
        listed = [f'"{o}"' if isinstance(o, str) else f"{o:g}" for o in self.options[:MAX_LISTED]]
        if len(options) > MAX_LISTED:
            listed.append(f"and {len(options) - MAX_LISTED} more")
        choice = f" to one of {', '.join(listed)}" if listed else ""
        super().__init__(f"{question} Set {key}{choice}.")

    def __reduce__(self) -> tuple[type["Ambiguous"], tuple[object, ...]]:
        return type(self), (self.key, self.question, self.options)
