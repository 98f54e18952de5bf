"""How equipment wears out. Each purchase ages on its own, and is replaced when it falls due."""

import numpy as np

from mgcore.inputs.series import Floats
from mgcore.model.costs import PARTS
from mgcore.project import Project
from mgcore.studies.lifetime.plan import BATTERY, GENERATOR, PV, Plans

ROUNDING_YEARS = 1e-9
NEVER = 1e12
"""A life that nothing reaches. Infinity would put NaN into the arithmetic."""


class Fleet:
    """The purchases of many plans: one row a purchase (a part at a stage), one column a plan."""

    def __init__(self, project: Project, plans: Plans) -> None:
        self._project = project
        stages, self.part = np.nonzero(plans.added.any(axis=0))
        self.size = np.ascontiguousarray(plans.added[:, stages, self.part].T)
        self.built = np.array(plans.build_years)[stages, np.newaxis]
        self._is_part = (self.part == np.arange(len(PARTS))[:, np.newaxis]).astype(float)
        life_years, life_use = _lives(project)
        self._life_years = life_years[self.part, np.newaxis]
        self._life_use = life_use[self.part, np.newaxis]
        self._age_years = np.zeros_like(self.size)
        self._used = np.zeros_like(self.size)
        """Running hours of a generator, or cycles of a battery."""
        self.last_bought = np.broadcast_to(self.built, self.size.shape).copy()
        """The year in whose accounts each was last bought."""

    def by_part(self, values: Floats) -> Floats:
        """Sum rows of purchases into one row for each of `PARTS`."""
        return np.asarray(self._is_part @ values)

    def installed(self, year: int) -> Floats:
        """Nameplate sizes during a year, counted from 1."""
        return self.by_part(self.size * (self.built < year))

    def working_modules(self, year: int) -> Floats:
        """As many new modules as would give the same output."""
        rows = (self.part == PV) & (self.built[:, 0] < year)
        kept = (1 - self._project.lifetime.pv_degradation) ** self._age_years[rows]
        return np.asarray((self.size[rows] * kept).sum(axis=0))

    def battery_cycles(self, battery_kwh: Floats) -> Floats:
        """The cycles at which one battery would have faded as much as the banks together."""
        rows, fade = self.part == BATTERY, self._project.battery.fade_per_cycle
        if not fade:
            return np.zeros_like(battery_kwh)
        kwh_cycles = (self.size[rows] * np.minimum(self._used[rows], 1 / fade)).sum(axis=0)
        return np.asarray(kwh_cycles / np.where(battery_kwh > 0, battery_kwh, 1.0))

    def wear(self, year: int, cycles: Floats, hours: Floats) -> Floats:
        """Age through a year whose use is spread evenly. Returns the size replaced of each part.

        Nothing is replaced on the project's last day.
        """
        use = np.zeros((len(PARTS), len(cycles)))
        use[BATTERY], use[GENERATOR] = cycles, hours
        rows = slice(int((self.built < year).sum()))  # purchases are in order of their stage
        rate = np.maximum(use[self.part[rows]], 1 / NEVER)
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
        self.last_bought[rows][renewed] = year
        return np.asarray(self._is_part[:, rows] @ (count * self.size[rows]))

    def unused_life(self) -> Floats:
        """The share of each purchase's life that is left."""
        worn = np.maximum(self._age_years / self._life_years, self._used / self._life_use)
        return np.asarray(np.maximum(1 - worn, 0.0))


def _lives(project: Project) -> tuple[Floats, Floats]:
    """Each part's life in years, and in hours or cycles."""
    life_years = np.array([getattr(project, part).life_years for part in PARTS], dtype=float)
    life_use = np.full(len(PARTS), NEVER)
    life_use[GENERATOR] = project.generator.life_hours
    if project.battery.replace_by != "years":
        life_use[BATTERY] = project.battery.life_cycles
    if project.battery.replace_by == "cycles":
        life_years[BATTERY] = NEVER
    return life_years, life_use
