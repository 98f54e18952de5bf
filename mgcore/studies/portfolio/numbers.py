"""Numbers in a table's cells, whichever mark the table uses for decimals."""

import re
from collections.abc import Iterable

_GAPS = re.compile(r"(?<=\d)[\s'’_](?=\d{3}(?!\d))")
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_FORMS = {
    mark: re.compile(
        rf"[-+]?(\d+|[1-9]\d{{0,2}}(\{group}\d{{2,3}})*\{group}\d{{3}}|(?=\{mark}\d))"
        rf"(\{mark}\d*)?(e[-+]?\d+)?",
        re.IGNORECASE,
    )
    for mark, group in (".,", ",.")
}


def _tidy(text: str) -> str:
    return _GAPS.sub("", text.strip().lstrip("'")).replace("−", "-")


def decimal_marks(texts: Iterable[str]) -> frozenset[str]:
    """The marks that these cells prove to be decimal ones."""
    marks = set()
    for text in map(_tidy, texts):
        fitting = [mark for mark, form in _FORMS.items() if form.fullmatch(text)]
        if len(fitting) == 1:
            marks.add(fitting[0])
    return frozenset(marks)


def number_in(text: str, marks: frozenset[str]) -> float | None:
    """None if it is no number. One such as 1,500 is read as the rest of the table settles it."""
    text = _tidy(text)
    fitting = [mark for mark, form in _FORMS.items() if form.fullmatch(text)]
    if either := _EITHER.fullmatch(text):
        # 1.125 amid decimal commas is as often a pasted decimal as a thousand: that is not settled.
        fitting = list(marks or {"."} & {either[1]})
        if len(fitting) != 1 or (either[1], fitting[0]) == (".", ","):
            raise ValueError(
                f"is {text}, whose mark may be for decimals or for thousands. Write it as "
                f"{text.replace(either[1], '')} or as {text}0"
            )
    if not fitting:
        return None
    group = "," if fitting[0] == "." else "."
    return float(text.replace(group, "").replace(",", "."))
