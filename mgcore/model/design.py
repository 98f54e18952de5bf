"""A design: the sizes that the search chooses."""

from collections.abc import Iterable, Mapping
from dataclasses import MISSING, dataclass, fields
from difflib import get_close_matches
from typing import Any

import numpy as np

from mgcore.errors import InputError
from mgcore.inputs.series import Floats
from mgcore.project.parts import GENERATOR, SIZES, Part
from mgcore.project.planning import LARGEST_SIZE


@dataclass(frozen=True)
class Design:
    pv_modules: float
    turbines: float
    battery_kwh: float
    generator_kw: float

    @classmethod
    def of(cls, row: Floats) -> "Design":
        """From a row of sizes. Whole numbers become ints, so that they print as counts."""
        return cls(*(int(size) if size.is_integer() else size for size in row.tolist()))

    def size(self, part: Part) -> float:
        return float(getattr(self, part.size))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Floats:
        return np.array([getattr(self, name) for name in SIZES], dtype=dtype or float)

    @property
    def row(self) -> Floats:
        """As a table of one design."""
        return np.asarray(self)[np.newaxis]

    def settings(self) -> dict[str, float]:
        """The project keys that make this the user's own design."""
        return {f"design.{name}": getattr(self, name) for name in SIZES}


_FIRST_SIZES = tuple(field.name for field in fields(Design) if field.default is MISSING)
"""Programs give these by position. A later size has a default of 0, so they keep working."""


def as_design(given: Any, automatic_generator_kw: float) -> Design:
    """From a `Design`, four numbers, or a mapping in which a missing size is 0 or automatic."""
    if isinstance(given, Mapping):
        _check_names(given)
        sizes = dict.fromkeys(SIZES, 0.0) | {GENERATOR.size: automatic_generator_kw}
        given = [sizes[name] if given.get(name) is None else given[name] for name in SIZES]
    return Design.of(as_designs([given])[0])


def as_designs(given: Any) -> Floats:
    """A checked array with a column for each of `SIZES`. Named columns are taken by name."""
    names = list(getattr(given, "columns", ()))
    if any(isinstance(name, str) for name in names):
        if missing := [name for name in _FIRST_SIZES if name not in names]:
            _check_names(names)
            raise InputError(
                "design.missing_column",
                "The designs have no column {name}. Give the columns {sizes}.",
                name=missing[0],
                sizes=_FIRST_SIZES,
            )
        given = given[[name for name in SIZES if name in names]]
    try:
        designs = np.asarray(given, dtype=float)
    except (TypeError, ValueError):
        designs = np.empty(())
    if designs.shape == (0,):
        designs = designs.reshape(0, len(SIZES))
    if designs.ndim != 2 or designs.shape[1] not in (len(_FIRST_SIZES), len(SIZES)):
        raise InputError(
            "design.not_a_table",
            "The designs are not a table of numbers with four columns. Give one row a design, "
            "with {sizes:and}.",
            sizes=_FIRST_SIZES,
        )
    wrong = ~((designs >= 0) & (designs <= LARGEST_SIZE))
    if wrong.any():
        row, column = np.argwhere(wrong)[0].tolist()
        raise InputError(
            "design.out_of_range",
            "Row {row} of the designs has {name} = {size:g}. Give a number from 0 to {most:,.0f}.",
            row=row,
            name=SIZES[column],
            size=designs[row, column],
            most=LARGEST_SIZE,
        )
    later = len(SIZES) - designs.shape[1]
    return np.pad(designs, ((0, 0), (0, later))) if later else designs


def _check_names(names: Iterable[Any]) -> None:
    if unknown := [str(name) for name in names if name not in SIZES]:
        raise InputError(
            "design.unknown_size",
            "A design has no {name}. Did you mean {nearest}? Its sizes are {sizes:and}.",
            name=unknown[0],
            nearest=get_close_matches(unknown[0].lower(), SIZES, 1, 0)[0],
            sizes=SIZES,
        )
