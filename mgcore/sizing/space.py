"""Where the search may look, and which sizes can be bought."""

import math
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from mgcore.errors import InputError
from mgcore.inputs.series import DAYS, HOURS, Flags, Floats
from mgcore.model.design import AUTOMATIC
from mgcore.model.plant import Model
from mgcore.project import Project
from mgcore.project.parts import (
    BATTERY,
    COUNTED_PARTS,
    DESIGN_PARTS,
    GENERATOR,
    SEARCHED_PARTS,
    SIZES,
    Part,
)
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
    whole: Flags
    """Those that come in the units of a supplier, not only rounded."""
    generator_choices_kw: Floats | None

    @property
    def free(self) -> Flags:
        """The sizes with more than one value. Solvers see only these."""
        return self.high > self.low

    def snap(self, designs: Floats) -> Floats:
        snapped = np.minimum(np.maximum(self.in_units(designs), self.low), self.high)
        if (offered := self.generator_choices_kw) is not None:
            at = GENERATOR.place
            allowed = offered[(offered >= self.low[at]) & (offered <= self.high[at])]
            snapped[..., at] = nearest(allowed, designs[..., at])
        return snapped + 0.0  # no negative zero

    def in_units(self, sizes: Floats) -> Floats:
        rounded = np.rint(sizes * self.per_unit) / self.per_unit
        return np.where(self.whole, rounded.round(6), rounded)  # or 153.6 would end in 02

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


def nearest(choices: Floats, sizes: Floats) -> Floats:
    return np.asarray(choices[np.searchsorted((choices[1:] + choices[:-1]) / 2, sizes)])


def space_of(model: Model) -> Space:
    project = model.project
    low, high, per_unit, whole = np.array([_axis(model, part) for part in DESIGN_PARTS]).T
    may_grow = [bool(p.search_days) and not getattr(project.search, p.size) for p in DESIGN_PARTS]
    offered, at = None, GENERATOR.place
    if choices := project.search.generator_choices_kw:
        least, most = project.search.generator_kw or (0, np.inf)
        offered = np.array([kw for kw in choices if least <= kw <= most])
        if not len(offered):
            raise _nothing_fits("search.generator_choices_kw", choices[0], "search.generator_kw")
        low[at], high[at] = offered[0], offered[-1]
        per_unit[at] = (len(offered) - 1) / (high[at] - low[at] or 1) or 1
    return Space(low, high, per_unit, np.array(may_grow), whole > 0, offered)


def _axis(model: Model, part: Part) -> tuple[float, float, float, bool]:
    """A size's ends, its steps to the unit, and whether those are a supplier's."""
    project, top = model.project, _first_top(model, part)
    given, step = getattr(project.search, part.size), part.step(part.table(project))
    if not given and part not in SEARCHED_PARTS:
        converter_kw = (
            AUTOMATIC if project.design.converter_kw is None else project.design.converter_kw
        )
        fixed = model.generator_kw if part is GENERATOR else converter_kw
        return fixed, fixed, _fineness(top, fixed), False
    if not step or (part in COUNTED_PARTS and not project.search.whole_units):
        low, high = given or (0.0, min(top, LARGEST_SIZE))
        return low, high, _fineness(top, high), False
    low, high = given or (0, min(max(math.ceil(top / step), 2 * (top > 0)) * step, LARGEST_SIZE))
    fewest, most = math.ceil(round(low / step, 9)), math.floor(round(high / step, 9))
    if fewest > most or (high and not most and part not in COUNTED_PARTS):
        raise _nothing_fits(part.name, step, f"search.{part.size}")
    return round(fewest * step, 6), round(most * step, 6), 1 / step, True


def _fineness(top: float, high: float) -> float:
    """About four significant digits: finer steps change no decision, and print badly."""
    scale = min(top or high, high) if high > 0 else 1.0
    return float(10 ** max(0, math.ceil(3.3 - math.log10(scale))))


def _nothing_fits(what: str, size: float, key: str) -> InputError:
    return InputError(
        "search.no_whole_unit",
        "{key} holds no whole number of the units of {size:,g} that are given under {what}. Widen "
        "it, or choose another unit.",
        key=key,
        size=size,
        what=what,
    )


def _first_top(model: Model, part: Part) -> float:
    project, conditions = model.project, model.conditions
    if part.resource == "river":  # a larger turbine would have nothing more to take
        return float(f"{np.max(conditions.site.get('river_kw', 0)):.3g}")
    if not part.search_days:
        return float(conditions.load_kw.max()) + conditions.drip_kw
    wanted_kwh = part.search_days * conditions.demand_kwh / DAYS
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
    hours = sizes[BATTERY.place] * (HOURS / model.conditions.demand_kwh)
    counts = np.rint(designs * space.per_unit).T[space.whole]
    grades = [np.digitize(hours, STORAGE_HOURS), *np.digitize(counts, FEW_UNITS)]
    if space.generator_choices_kw is not None:
        grades.append(np.searchsorted(space.generator_choices_kw, sizes[GENERATOR.place]))
    has_grade = np.array(grades)[:, np.newaxis] == np.arange(len(FEW_UNITS))[:, np.newaxis]
    return np.vstack([sizes[0] >= 0, sizes > 0, sizes == 0, *has_grade])


def without_parts(model: Model, space: Space, design: Floats) -> Floats:
    """The design with any of its parts left out, and the generator alone.

    Leaving a part out can save its converter or its idling: a step that no solver sees.
    """
    kept = np.array(list(product((False, True), repeat=len(SIZES))))
    kept = kept[~kept[:, ~space.free].any(axis=1)]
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
