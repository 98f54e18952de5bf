"""Where the search may look, and which sizes can be bought."""

import math
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from mgcore.inputs.series import DAYS, HOURS, Flags, Floats
from mgcore.model.plant import Model
from mgcore.project import Project
from mgcore.project.parts import BATTERY, COUNTED_PARTS, DESIGN_PARTS, SIZES, Part, places
from mgcore.project.planning import LARGEST_SIZE
from mgcore.words import Notice, Text

POOREST_CAPACITY_FACTOR = 0.08
"""A poorer source gets this one's range, or it would be nearly all hopeless designs."""
GROWTH = 3
NEAR_EDGE = 0.95
STORAGE_HOURS = (0.5, 2, 5, 10, 20)
FEW_UNITS = (1, 2, 3, 4, 5, 6, 8, 11, 16)


@dataclass(frozen=True, eq=False)
class Space:
    """One entry for each of `SIZES`. Sizes are multiples of `1 / per_unit`, or a range's end."""

    low: Floats
    high: Floats
    per_unit: Floats
    may_grow: Flags

    @property
    def free(self) -> Flags:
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

    def touched(self, design: Floats) -> Flags:
        return self.free & (design >= self.low + NEAR_EDGE * (self.high - self.low))

    def grown(self, design: Floats) -> "Space | None":
        """A larger space, if the design is at the top of a range that the user did not set."""
        growing = self.touched(design) & self.may_grow & (self.high < LARGEST_SIZE)
        if not growing.any():
            return None
        high = np.minimum(np.maximum(self.high, design) * GROWTH, LARGEST_SIZE)
        return replace(self, high=np.where(growing, high, self.high))


def space_of(model: Model) -> Space:
    project, ends, steps = model.project, [], []
    for part in DESIGN_PARTS:
        whole = project.search.whole_units and part in COUNTED_PARTS
        top = _first_top(model, part)
        top = max(math.ceil(top), 2 * (top > 0)) if whole else top
        automatic = (0.0, min(top, LARGEST_SIZE)) if part.search_days else (model.generator_kw,) * 2
        low, high = getattr(project.search, part.size) or automatic
        ends.append((math.ceil(low), math.floor(high)) if whole else (low, high))
        # About four significant digits: finer steps change no decision, and print badly.
        scale = min(top or high, high) or 1.0
        steps.append(1 if whole else 10 ** max(0, math.ceil(3.3 - math.log10(scale))))
    may_grow = [bool(p.search_days) and not getattr(project.search, p.size) for p in DESIGN_PARTS]
    lows, highs = np.array(ends, dtype=float).T
    return Space(lows, highs, np.array(steps, dtype=float), np.array(may_grow))


def _first_top(model: Model, part: Part) -> float:
    project, conditions = model.project, model.conditions
    if not part.search_days:
        return float(conditions.load_kw.max())
    wanted_kwh = part.search_days * conditions.load_kwh / DAYS
    if not part.resource:
        return wanted_kwh / (project.battery.soc_max - project.battery.soc_min)
    unit_kwh = conditions.unit_kwh[part.name]
    poorest_kwh = POOREST_CAPACITY_FACTOR * part.rating(project) * HOURS
    return unit_kwh and wanted_kwh / max(unit_kwh, poorest_kwh)


def traits_of(model: Model, space: Space, designs: Floats) -> Flags:
    """A row a trait: any plant, each part there or not, some hours of storage, or a few units.

    With a turbine more or less, the other sizes must move too.
    """
    sizes = designs.T
    hours = sizes[BATTERY.place] * (HOURS / model.conditions.load_kwh)
    counts = sizes[[at for at in places(COUNTED_PARTS) if space.per_unit[at] == 1]]
    grades = [np.digitize(hours, STORAGE_HOURS), *np.digitize(counts, FEW_UNITS)]
    has_grade = np.array(grades)[:, np.newaxis] == np.arange(len(FEW_UNITS))[:, np.newaxis]
    return np.vstack([sizes[0] >= 0, sizes > 0, sizes == 0, *has_grade])


def without_parts(model: Model, space: Space, design: Floats) -> Floats:
    """The design with any of its parts left out, and the generator alone.

    Leaving a part out can save its converter or its idling: a step that no solver sees.
    """
    kept = np.array(list(product((False, True), repeat=len(SIZES))))
    return np.vstack([np.where(kept, design, space.low), space.snap(model.baseline_design.row)])


def range_notices(project: Project, space: Space, sizes: Floats, feasible: bool) -> list[Notice]:
    """One for each size that a search has pushed to the top of its range."""
    notices = []
    for at in np.flatnonzero(space.touched(sizes)[: len(SIZES)]):
        key, top = f"search.{SIZES[at]}", float(space.high[at])
        if space.may_grow[at] and feasible:
            text = Text(
                "The goal keeps rewarding a larger size, so the search stopped at {top:,.0f} for "
                "{key}. Give cost some weight, or set that range.",
                top=top,
                key=key,
            )
            notices.append(Notice("search.unbounded", text))
        elif project.value(key) and sizes[at] >= top:
            text = Text(
                "The design is at the top of {key} ({top:,.10g}). A wider range may hold a better "
                "one.",
                key=key,
                top=top,
            )
            notices.append(Notice("search.at_top", text))
    return notices
