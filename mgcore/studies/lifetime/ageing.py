"""How equipment wears out. Each purchase ages on its own, and is replaced when it falls due."""

import numpy as np

from mgcore.inputs.series import Floats
from mgcore.model.conditions import Columns
from mgcore.model.costs import Equipment, Purchases, hours_run, is_owned
from mgcore.model.ledger import ROUNDING_YEARS, Dates
from mgcore.project import Project
from mgcore.project.parts import BATTERY, PARTS, SIZES, parts_in, places
from mgcore.studies.lifetime.plan import Plans

NEVER = 1e12
"""A life that nothing reaches. Infinity would put NaN into the arithmetic."""


class AssetRegister:
    """The purchases of many plans: one row a purchase (a part at a stage), one column a plan."""

    def __init__(self, project: Project, plans: Plans) -> None:
        self._project = project
        parts, sizes = parts_in(project), dict(zip(SIZES, plans.added.T, strict=True))
        added = np.stack([part.amount(project, sizes) for part in parts], axis=1)
        added[1:, [part.set_number is not None for part in parts]] = 0  # listed sets come once
        stages, rows = np.nonzero(added.any(axis=2))
        self._parts, self._size = [parts[row] for row in rows], added[stages, rows]
        self._part = np.array(places(self._parts), dtype=np.intp)
        self._built = np.array(plans.build_years, dtype=float)[stages, np.newaxis]
        self._is_part = (self._part == np.arange(len(PARTS))[:, np.newaxis]).astype(float)
        facts = [
            (*part.life(part.table(project)), part.resource == "sun", hours_run(project, part))
            for part in parts
        ]
        self._life_years, self._life_use, degrades, used = np.minimum(facts, NEVER)[rows].T[
            ..., None
        ]
        self._kept = 1 - project.lifetime.pv_degradation * degrades
        self._age_years = np.zeros_like(self._size)
        self._used = used + self._age_years
        """Running hours of a generator, or cycles of a battery."""
        self._last_bought = np.broadcast_to(self._built, self._size.shape).copy()
        self.replaced = np.zeros((project.finance.years, len(PARTS), len(plans)))
        """[year from 1, part, plan]: the size that is bought again."""

    def installed(self, year: int) -> Columns:
        """Nameplate sizes during a year, counted from 1."""
        return self._by_part(self._size * (self._built < year))

    def working(self, year: int) -> Columns:
        """The new plant that would run alike: fewer modules, and one battery as faded as all."""
        standing = self._size * (self._built < year)
        plant = self._by_part(standing * self._kept**self._age_years)
        if fade := self._project.battery.fade_per_cycle:
            kwh = plant[BATTERY.size]
            cycled = self._is_part[BATTERY.place] @ (standing * np.minimum(self._used, 1 / fade))
            plant["start_cycles"] = cycled / np.where(kwh > 0, kwh, 1.0)
        return plant

    def _by_part(self, values: Floats) -> Columns:
        return dict(zip(SIZES, self._is_part[: len(SIZES)] @ values, strict=True))

    def wear(self, year: int, operation: Columns) -> None:
        """Age through a year whose use is spread evenly. Nothing is replaced on the last day."""
        rows = slice(int((self._built < year).sum()))  # purchases are in order of their stage
        rate = np.full(self._size[rows].shape, 1 / NEVER)
        for row, part in zip(rate, self._parts, strict=False):
            if part.worn_by:
                np.maximum(row, part.own(operation, part.worn_by), out=row)
        life_years, life_use = self._life_years[rows], self._life_use[rows]
        age_years, used = self._age_years[rows], self._used[rows]

        due_years = np.minimum(life_years - age_years, (life_use - used) / rate)
        every_years = np.minimum(life_years, life_use / rate)
        end = 1 + (ROUNDING_YEARS if year < self._project.finance.years else -ROUNDING_YEARS)
        renewed = due_years <= end
        count = np.where(renewed, 1 + np.floor((end - due_years) / every_years), 0.0)
        since_years = np.maximum(1 - due_years - (count - 1) * every_years, 0.0)

        self._age_years[rows] = np.where(renewed, since_years, age_years + 1)
        self._used[rows] = np.where(renewed, since_years * rate, used + rate)
        self._last_bought[rows][renewed] = year
        self.replaced[year - 1] = self._is_part[:, rows] @ (count * self._size[rows])

    def equipment(self) -> Equipment:
        """At the project's end. A replacement is booked at the end of its year."""
        year, part = np.nonzero(self.replaced.any(axis=2))
        worn = np.maximum(self._age_years / self._life_years, self._used / self._life_use)
        return Equipment(
            Purchases(self._part, self._size, Dates(self._built)),
            Purchases(
                part, self.replaced[year, part], Dates(year[:, np.newaxis].astype(float) + 1)
            ),
            self._last_bought,
            np.maximum(1 - worn, 0.0),
            np.array([is_owned(self._project, part) for part in self._parts], dtype=bool),
        )
