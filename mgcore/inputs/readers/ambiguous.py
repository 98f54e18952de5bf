"""The question that a file leaves open."""

from collections.abc import Sequence

from mgcore.errors import InputError
from mgcore.words import Notice, Text

MAX_LISTED = 12


class Ambiguous(InputError):
    """A file that can be read in several ways. Setting `key`, a dotted project key, settles it.

    `options` are the values that fit, or empty when any number may be typed. It has the code and
    the values of its `question`.
    """

    def __init__(self, key: str, question: Notice, options: Sequence[str | float] = ()) -> None:
        self.key, self.question, self.options = key, question, tuple(options)
        typed = [f'"{o}"' if isinstance(o, str) else f"{o:g}" for o in self.options[:MAX_LISTED]]
        if len(options) > MAX_LISTED:
            more = len(options) - MAX_LISTED
            remedy = Text(
                "Set {key} to one of {options}, and {more} more.", key=key, options=typed, more=more
            )
        elif options:
            remedy = Text("Set {key} to one of {options}.", key=key, options=typed)
        else:
            remedy = Text("Set {key}.", key=key)
        values = {**question.values, "key": key, "question": question.text, "remedy": remedy}
        super().__init__(Notice(question.code, "{question} {remedy}", **values))

    def __reduce__(self) -> tuple[type["Ambiguous"], tuple[object, ...]]:
        return type(self), (self.key, self.question, self.options)
