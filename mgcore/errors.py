"""The one error that users are meant to see."""

from collections.abc import Mapping
from typing import Any

from mgcore.words import Notice, Text


class InputError(ValueError):
    """Bad input. The message is plain text that names the file, row or key, and the remedy.

    It is made as a `Notice` is, and has its `code` and `values`. A program may give a bare message.
    """

    def __init__(self, code: object = "", template: Any = None, /, **values: Any) -> None:
        if isinstance(code, Notice):
            self.notice = code
        elif isinstance(template, str | Text):
            self.notice = Notice(str(code), template, **values)
        else:
            self.notice = Notice("input", "{message}", message=code)
        super().__init__(str(self.notice))

    @property
    def code(self) -> str:
        return self.notice.code

    @property
    def values(self) -> Mapping[str, Any]:
        return self.notice.values

    def __str__(self) -> str:
        return str(self.notice)
