"""Rows of numbers as people type and paste them: twelve months, or twenty-four hours."""

import math
import re
import reprlib
from datetime import date, datetime
from typing import Any

from mgcore.errors import InputError
from mgcore.project.numbers import decimal_marks, number_in
from mgcore.words import Text

MONTHS = tuple(Text("{month:MMMM}", month=date(2018, month, 1)) for month in range(1, 13))
HOURS = tuple(Text("{hour:HH:mm}", hour=datetime(2018, 1, 1, hour)) for hour in range(24))
_LABEL = re.compile(r"""^\s*(["']?([^\W\d]|[(\[°])[^\s,;|]*[\s,;|]*)+""")


def parse_numbers(key: str, text: str) -> list[float]:
    """The numbers in a row or column from a spreadsheet, a web page or a keyboard.

    A comma is a decimal mark when something else parts the numbers. Words before the first number
    are a label, and so is a word that starts a line, such as a month's name.
    """
    text = " ".join(_LABEL.sub("", line) for line in text.strip().strip("[]()").splitlines())
    cells = [cell.strip(",\"'") for cell in re.split(r"[\s;|]+", text)]
    cells = [cell for cell in cells if cell]
    if all(map(_LABEL.fullmatch, cells[1::2])) and len(cells) > 3:
        cells = cells[::2]  # two columns pasted into a box of one line; the first label is gone
    if all(cell.count(",") <= 1 and "." not in cell for cell in cells):
        marks = decimal_marks(cells) if len(cells) > 1 else {","}
    else:
        cells, marks = ",".join(cells).split(","), {"."}
    numbers = []
    for cell in cells:
        # Two points are two numbers run together, more likely than millions.
        if cell.count(".") > 1 or (number := number_in(key, cell, marks)) is None:
            raise InputError(
                "list.not_a_number",
                "{key} holds {cell}, which is not a number. Give numbers only, parted by spaces or "
                "semicolons.",
                key=key,
                cell=reprlib.repr(cell),
            )
        numbers.append(number)
    return numbers


def typed_numbers(key: str, text: str) -> list[float]:
    """As `parse_numbers`, but "7,5; 1 200" and "7,5, 1 200" are two numbers each."""
    cells = re.split(r";|,\s", text)
    numbers = [number_in(key, cell, decimal_marks(cells)) for cell in cells] if cells[1:] else []
    read = [number for number in numbers if number is not None]
    return read if len(read) == len(cells) else parse_numbers(key, text)


def number_row(
    key: str, value: object, names: tuple[Text, ...], low: float, high: float, unit: str | Text
) -> tuple[float, ...]:
    """One number for each of `names`, from a list or text. A lone number stands for them all."""
    if isinstance(value, str):
        value = parse_numbers(key, value)
    items: list[Any] = list(value) if isinstance(value, list | tuple) else [value]
    if len(items) == 1:
        items *= len(names)
    counts = {"key": key, "count": len(items), "wanted": len(names), "first": names[0]}
    if len(items) == len(names) + 1:
        raise InputError(
            "list.one_too_many",
            "{key} has {count} numbers. Give {wanted}, starting with {first}, and leave out the "
            "total or mean.",
            **counts,
        )
    if len(items) != len(names):
        raise InputError(
            "list.wrong_length",
            "{key} has {count} numbers. Give {wanted}, starting with {first}.",
            **counts,
        )
    for name, item in zip(names, items, strict=True):
        missing = item is None or (isinstance(item, float) and math.isnan(item))
        if missing or isinstance(item, bool) or not isinstance(item, int | float):
            raise InputError(
                "list.missing",
                "{key} has no number for {name}. Give all {wanted}.",
                key=key,
                name=name,
                wanted=len(names),
            )
        if not low <= item <= high:
            raise InputError(
                "list.out_of_range",
                "{key} is {value!s} for {name}. Give a number from {low:,.12g} to {high:,.12g} "
                "({unit}).",
                key=key,
                value=item if abs(item) < 1e30 else reprlib.repr(item),
                name=name,
                low=low,
                high=high,
                unit=unit,
            )
    return tuple(map(float, items))
