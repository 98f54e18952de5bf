"""A design: the sizes that the search chooses."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

import numpy as np

from mgcore.errors import InputError
from mgcore.inputs.series import Floats
from mgcore.project.parts import CONVERTER, GENERATOR, SIZES, Part
from mgcore.project.planning import LARGEST_SIZE

AUTOMATIC = -1.0
"""In a row of sizes: a converter that follows the load."""


class Automatic(float):
    """A converter's rating that followed the load, and so follows it again in another project."""


@dataclass(frozen=True, eq=False)
class Design:
    """Programs give the first four sizes by position, and `numpy.asarray` gives them back."""

    pv_modules: float
    turbines: float
    battery_kwh: float
    generator_kw: float
    converter_kw: float | None = None
    """None follows the load. In an outcome, it is the rating that this came to."""
    hydro_kw: float = 0

    @classmethod
    def of(cls, row: Floats, converter_kw: float | None = None) -> "Design":
        """From a row of sizes. Whole numbers become ints, so that they print as counts."""
        sizes: list[Any] = [int(size) if size.is_integer() else size for size in row.tolist()]
        if sizes[CONVERTER.place] == AUTOMATIC:
            sizes[CONVERTER.place] = None if converter_kw is None else Automatic(converter_kw)
        elif converter_kw == 0:
            sizes[CONVERTER.place] = 0
        return cls(*sizes)

    def size(self, part: Part) -> float:
        return float(getattr(self, part.size) or 0)

    def _chosen(self) -> list[Any]:
        sizes = [getattr(self, name) for name in SIZES]
        return [
            AUTOMATIC if size is None or isinstance(size, Automatic) else size for size in sizes
        ]

    def __eq__(self, other: object) -> bool:
        return self._chosen() == other._chosen() if isinstance(other, Design) else NotImplemented

    def __hash__(self) -> int:
        return hash(tuple(self._chosen()))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Floats:
        return np.array(self._chosen()[:_FIRST], dtype=dtype or float)

    @property
    def row(self) -> Floats:
        """All of `SIZES`, as a table of one design."""
        return np.array([self._chosen()], dtype=float)

    def settings(self) -> dict[str, float | None]:
        """The project keys that make this the user's own design."""
        sizes = zip(SIZES, self._chosen(), _USUAL, strict=True)
        return {f"design.{name}": None if size == usual else size for name, size, usual in sizes}


_FIRST = 4
_USUAL = (*[None] * _FIRST, AUTOMATIC, *[0.0] * (len(SIZES) - _FIRST - 1))
"""The later sizes, when they are not given."""


def as_design(given: Any, generator_kw: float, converter_kw: float | None = None) -> Design:
    """From a `Design`, four numbers, or a mapping in which a missing size is 0 or as given here."""
    if isinstance(given, Mapping):
        _check_names(given)
        columns = {name: [size] for name, size in given.items() if size is not None}
        return Design.of(_by_name(columns, 1, generator_kw, converter_kw)[0])
    return Design.of(as_designs([given], generator_kw, converter_kw)[0])


def as_designs(given: Any, generator_kw: float, converter_kw: float | None = None) -> Floats:
    """A checked array with a column for each of `SIZES`. Named columns are taken by name."""
    names = list(getattr(given, "columns", ()))
    if any(isinstance(name, str) for name in names):
        # Beside the first four, other columns may ride along, unless they look like a slip.
        is_whole = set(SIZES[:_FIRST]) <= set(names)
        _check_names(name for name in names if not is_whole or _looks_like_size(str(name), names))
        columns = {name: given[name] for name in SIZES if name in names}
        return _by_name(columns, len(given), generator_kw, converter_kw)
    if isinstance(given, list | tuple) and any(isinstance(each, Design) for each in given):
        sized = [each.row[0] for each in given if isinstance(each, Design)]
        if len(sized) == len(given):
            designs = np.array(sized)
            _checked(
                np.where((designs == AUTOMATIC) & (np.array(SIZES) == CONVERTER.size), 0, designs)
            )
            return designs
        return np.vstack([as_designs([each], generator_kw, converter_kw) for each in given])
    designs = _numbers(given)
    if designs.shape == (0,):
        designs = designs.reshape(0, _FIRST)
    if designs.ndim != 2 or designs.shape[1] not in (_FIRST, len(SIZES)):
        raise _not_a_table()
    columns = dict(zip(SIZES, designs.T, strict=False))
    return _by_name(columns, len(designs), generator_kw, converter_kw)


def _by_name(
    columns: Mapping[str, Any], count: int, generator_kw: float, converter_kw: float | None
) -> Floats:
    designs = np.zeros((count, len(SIZES)))
    designs[:, GENERATOR.place] = generator_kw
    for name, sizes in columns.items():
        if (numbers := _numbers(sizes)).shape != (count,):
            raise _not_a_table()
        designs[:, SIZES.index(name)] = numbers
    _checked(designs)
    if CONVERTER.size not in columns:
        designs[:, CONVERTER.place] = AUTOMATIC if converter_kw is None else converter_kw
    return designs


def _numbers(given: Any) -> Floats:
    try:
        return np.asarray(given, dtype=float)
    except (TypeError, ValueError):
        raise _not_a_table() from None


def _not_a_table() -> InputError:
    return InputError(
        "design.not_a_table",
        "The designs are not a table of numbers with four columns. Give one row a design, with "
        "{sizes:and}.",
        sizes=SIZES[:_FIRST],
    )


def _looks_like_size(name: str, names: list[Any]) -> bool:
    missing = [size for size in SIZES if size not in names]
    return not name.endswith("_kwh") and bool(get_close_matches(name.lower(), missing, 1, 0.85))


def _checked(designs: Floats) -> None:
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


def _check_names(names: Iterable[Any]) -> None:
    if unknown := [str(name) for name in names if name not in SIZES]:
        raise InputError(
            "design.unknown_size",
            "A design has no {name}. Did you mean {nearest}? Its sizes are {sizes:and}.",
            name=unknown[0],
            nearest=get_close_matches(unknown[0].lower(), SIZES, 1, 0)[0],
            sizes=SIZES,
        )
