"""Rows of numbers as people type and paste them: twelve months, or twenty-four hours."""

import math
import re
import reprlib
from typing import Any

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", re.IGNORECASE)
_LABEL = re.compile(r"""^\s*(["']?([^\W\d]|[(\[°])[^\s,;|]*[\s,;|]*)+""")
_GROUPED = re.compile(r"[1-9]\d{0,2},\d{3}")


def parse_numbers(text: str) -> list[float]:
    """The numbers in a row or column from a spreadsheet, a web page or a keyboard.

    A comma is a decimal mark when something else parts the numbers. Words before the first number
    are a label, and so is a word that starts a line, such as a month's name.
    """
    text = text.replace("−", "-").strip().strip("[]()")
    text = " ".join(_LABEL.sub("", line) for line in text.splitlines())
    cells = [cell.strip(",\"'") for cell in re.split(r"[\s;|]+", text)]
    cells = [cell for cell in cells if cell]
    if all(map(_LABEL.fullmatch, cells[1::2])) and len(cells) > 3:
        cells = cells[::2]  # two columns pasted into a box of one line; the first label is gone
    if len(cells) > 1 and all(cell.count(",") <= 1 and "." not in cell for cell in cells):
        _refuse_thousands(cells)
        cells = [cell.replace(",", ".") for cell in cells]
    elif len(cells) == 1 and re.fullmatch(r"-?\d+,\d+", cells[0]):
        cells = [cells[0].replace(",", ".")]
    else:
        cells = [part for cell in cells for part in cell.split(",")]
    for cell in cells:
        if not _NUMBER.fullmatch(cell):
            raise ValueError(
                f"holds {reprlib.repr(cell)}, which is not a number. Give numbers only, parted by "
                "spaces or semicolons"
            )
    return [float(cell) for cell in cells]


def _refuse_thousands(cells: list[str]) -> None:
    with_comma = [cell for cell in cells if "," in cell]
    if with_comma and all(_GROUPED.fullmatch(cell) for cell in with_comma):
        raise ValueError(
            f"holds {with_comma[0]}, whose comma may mark decimals or thousands. Write it with a "
            "decimal point, or with no comma"
        )


def number_row(
    value: object, names: tuple[str, ...], low: float, high: float, hint: str = ""
) -> tuple[float, ...]:
    """One number for each of `names`, from a list or text. A lone number stands for them all."""
    if isinstance(value, str):
        value = parse_numbers(value)
    items: list[Any] = list(value) if isinstance(value, list | tuple) else [value]
    if len(items) == 1:
        items *= len(names)
    if len(items) != len(names):
        extra = ", and leave out the total or mean" if len(items) == len(names) + 1 else ""
        raise ValueError(
            f"has {len(items)} numbers. Give {len(names)}, starting with {names[0]}{extra}"
        )
    for name, item in zip(names, items, strict=True):
        missing = item is None or (isinstance(item, float) and math.isnan(item))
        if missing or isinstance(item, bool) or not isinstance(item, int | float):
            raise ValueError(f"has no number for {name}. Give all {len(names)}")
        if not low <= item <= high:
            raise ValueError(
                f"is {reprlib.repr(item)} for {name}. Give a number from {low:,.12g} to "
                f"{high:,.12g}{hint}"
            )
    return tuple(map(float, items))
