"""Where the search may look, and which sizes can be bought."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from mgcore.inputs.series import DAYS, HOURS, Floats
from mgcore.model.plant import Model
from mgcore.project.parts import SIZES
from mgcore.project.planning import LARGEST_SIZE

YEARS_OF_LOAD = 2.5
"""A source's first range ends where it alone makes this many times the year's load."""
POOREST_CAPACITY_FACTOR = 0.08
"""A poorer source gets this one's range, or it would be nearly all hopeless designs."""
DAYS_OF_STORAGE = 2.5
GROWTH = 3
NEAR_EDGE = 0.95


@dataclass(frozen=True, eq=False)
class Space:
    """One entry for each of `SIZES`. Sizes are multiples of `1 / per_unit`, or a range's end."""

    low: Floats
    high: Floats
    per_unit: Floats
    may_grow: NDArray[np.bool_]

    @property
    def free(self) -> NDArray[np.bool_]:
        """The sizes with more than one value. Solvers see only these."""
        return self.high > self.low

    def snap(self, designs: Floats) -> Floats:
        rounded = np.rint(designs * self.per_unit) / self.per_unit
        return np.minimum(np.maximum(rounded, self.low), self.high) + 0.0  # no negative zero

    def designs(self, points: Floats) -> Floats:
        """From points in the unit cube of the free sizes."""
        shares = np.zeros((len(points), len(SIZES)))
        shares[:, self.free] = points
        return self.snap(self.low + shares * (self.high - self.low))

    def holds(self, designs: Floats) -> NDArray[np.bool_]:
        """Whether each design keeps the user's ranges; those that may grow have no top."""
        inside = (designs >= self.low) & ((designs <= self.high) | self.may_grow)
        return np.asarray(inside.all(axis=1))

    def touched(self, design: Floats) -> NDArray[np.bool_]:
        return self.free & (design >= self.low + NEAR_EDGE * (self.high - self.low))

    def grown(self, design: Floats) -> "Space | None":
        """A larger space, if the design is at the top of a range that the user did not set."""
        growing = self.touched(design) & self.may_grow & (self.high < LARGEST_SIZE)
        if not growing.any():
            return None
        high = np.minimum(np.maximum(self.high, design) * GROWTH, LARGEST_SIZE)
        return replace(self, high=np.where(growing, high, self.high))


def space_of(model: Model) -> Space:
    project, conditions = model.project, model.conditions
    load_kwh, module_kwh, turbine_kwh = conditions.energies_kwh
    tops = (
        _most_units(load_kwh, module_kwh, project.pv.module_kw),
        _most_units(load_kwh, turbine_kwh, project.wind.turbine_kw),
        DAYS_OF_STORAGE * load_kwh / DAYS / (project.battery.soc_max - project.battery.soc_min),
    )
    whole = project.search.whole_units
    if whole:
        tops = (max(math.ceil(tops[0]), 2 * (tops[0] > 0)), math.ceil(tops[1]), tops[2])
    automatic = [(0.0, min(top, LARGEST_SIZE)) for top in tops] + [(model.generator_kw,) * 2]
    given = [getattr(project.search, name) for name in SIZES]
    low, high = np.array([own or auto for own, auto in zip(given, automatic, strict=True)], float).T
    # About four significant digits: finer steps change no decision, and print badly.
    scales = np.array([*tops, conditions.load_kw.max()])
    scales = np.where(high > 0, np.minimum(np.where(scales > 0, scales, high), high), 1.0)
    per_unit = 10.0 ** np.maximum(0, np.ceil(3.3 - np.log10(scales)))
    if whole:
        low[:2], high[:2], per_unit[:2] = np.ceil(low[:2]), np.floor(high[:2]), 1
    may_grow = np.array([own is None for own in given[:3]] + [False])
    return Space(low, high, per_unit, may_grow)


def _most_units(load_kwh: float, unit_kwh: float, unit_kw: float) -> float:
    if unit_kwh <= 0:
        return 0.0
    return YEARS_OF_LOAD * load_kwh / max(unit_kwh, POOREST_CAPACITY_FACTOR * unit_kw * HOURS)
