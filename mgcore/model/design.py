"""A design: the four sizes that the search chooses."""

from collections.abc import Mapping
from dataclasses import astuple, dataclass
from typing import Any

import numpy as np

from mgcore.errors import InputError
from mgcore.inputs.series import Floats
from mgcore.project.parts import SIZES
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

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Floats:
        return np.array(astuple(self), dtype=dtype or float)

    @property
    def row(self) -> Floats:
        """As a table of one design."""
        return np.asarray(self)[np.newaxis]

    def settings(self) -> dict[str, float]:
        """The project keys that make this the user's own design."""
        return {f"design.{name}": getattr(self, name) for name in SIZES}


def as_design(given: Any, automatic_generator_kw: float) -> Design:
    """From a `Design`, four numbers, or a mapping in which a missing size is 0 or automatic."""
    if isinstance(given, Mapping):
        if unknown := [name for name in given if name not in SIZES]:
            raise InputError(f"A design has no {unknown[0]}. Its keys are {', '.join(SIZES)}.")
        sizes = dict.fromkeys(SIZES, 0.0) | {"generator_kw": automatic_generator_kw}
        given = [sizes[name] if given.get(name) is None else given[name] for name in SIZES]
    return Design.of(as_designs([given])[0])


def as_designs(given: Any) -> Floats:
    """A checked (n, 4) array. A table's columns are taken by name when it has all four."""
    wanted = f"Give one row a design, with the four numbers {', '.join(SIZES)}."
    if set(SIZES) <= set(getattr(given, "columns", ())):
        given = given[list(SIZES)]
    try:
        designs = np.asarray(given, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"The designs are not a table of numbers. {wanted}") from None
    if designs.shape == (0,):
        designs = designs.reshape(0, len(SIZES))
    if designs.ndim != 2 or designs.shape[1] != len(SIZES):
        raise InputError(f"The designs have the shape {designs.shape}. {wanted}")
    wrong = ~((designs >= 0) & (designs <= LARGEST_SIZE))
    if wrong.any():
        row, column = np.argwhere(wrong)[0]
        raise InputError(
            f"Row {row} of the designs has {SIZES[column]} = {designs[row, column]:g}. Give a "
            f"number from 0 to {LARGEST_SIZE:,.0f}."
        )
    return designs
