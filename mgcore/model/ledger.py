"""Money as dated entries, by item and kind. Every cost that is shown is a sum of them."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mgcore.inputs.series import Floats, Indices
from mgcore.project.money import Finance
from mgcore.project.parts import PARTS

KINDS = ("capital", "replacements", "upkeep", "fuel", "utility", "salvage")
"""Salvage comes back, so its amounts are negative."""
UTILITY, OTHER = "utility", "other"
ITEMS = (*(part.name for part in PARTS), UTILITY, OTHER)
"""What money is spent on."""
ROUNDING_YEARS = 1e-9


def real_rate(finance: Finance) -> float:
    return (finance.interest_rate - finance.inflation_rate) / (1 + finance.inflation_rate)


class Dates(NamedTuple):
    """So many payments, `every_years` apart, the first at `year`. Years count from the start."""

    year: Floats | float
    times: Floats | int | None = None
    """None is a single payment."""
    every_years: Floats | float = 1.0

    def worth(self, finance: Finance) -> Floats:
        """What 1 on each of these dates is worth now."""
        decay = -math.log1p(real_rate(finance))
        first: Floats = np.exp(decay * self.year)
        if self.times is None:
            return first
        if decay == 0:
            return first * self.times
        step = decay * self.every_years  # a geometric sum; expm1 keeps it exact at rates near zero
        return np.asarray(first * np.expm1(step * self.times) / np.expm1(step))

    def due_by(self, year: Floats) -> Floats:
        """How many have fallen due by the end of each year."""
        passed = np.floor((year - self.year) / self.every_years + ROUNDING_YEARS) + 1
        return np.asarray(np.clip(passed, 0, 1 if self.times is None else self.times))


def annuity(finance: Finance) -> float:
    """Present value of 1 at the end of each of the project's years. Its inverse is the CRF."""
    return float(Dates(1, finance.years).worth(finance))


def discounts(finance: Finance) -> Floats:
    """What 1 is worth now, when paid at the end of year 0, 1, 2, ..."""
    return Dates(np.arange(finance.years + 1.0)).worth(finance)


class Entry(NamedTuple):
    """`amount[row, plant]` is paid on each date, for the row's place in `ITEMS`."""

    kind: str
    item: Indices | int
    amount: Floats
    dates: Dates


@dataclass(frozen=True, eq=False)
class Ledger:
    """In today's prices, for many plants at once: the last axis of every sum is the plant."""

    finance: Finance
    entries: tuple[Entry, ...]

    @property
    def kinds(self) -> list[str]:
        """Those that it has entries of, in their usual order."""
        return [kind for kind in KINDS if any(entry.kind == kind for entry in self.entries)]

    def present(self, kind: str | None = None, item: str | None = None) -> Floats:
        """The present value of all the entries, or of those of one kind or item."""
        return self._total(lambda dates: dates.worth(self.finance), kind, item)

    def up_front(self) -> Floats:
        return self._total(lambda dates: np.equal(dates.year, 0), "capital", None)

    def by_year(self, kind: str | None = None, item: str | None = None) -> Floats:
        """One row a year from 0, undiscounted. A payment counts in the year that it falls in."""
        years = np.arange(-1.0, self.finance.years + 1).reshape(-1, 1, 1)
        paid = self._total(lambda dates: np.diff(dates.due_by(years), axis=0), kind, item)
        return paid + np.zeros((self.finance.years + 1, 1))  # also when there is no such entry

    def _total(
        self, weight: Callable[[Dates], Floats], kind: str | None, item: str | None
    ) -> Floats:
        total: Floats = np.zeros(1)
        for entry in self.entries:
            if kind in (None, entry.kind):
                paid = entry.amount * weight(entry.dates)
                if item:
                    paid = paid * np.reshape(entry.item == ITEMS.index(item), (-1, 1))
                total = total + np.add.reduce(paid, axis=-2)
        return total
