"""How much of each part a plan may have standing, and in what steps it is bought."""

from dataclasses import dataclass

import numpy as np

from mgcore.inputs.series import Floats
from mgcore.model.design import Design
from mgcore.model.wiring import DC_PARTS
from mgcore.project.parts import BATTERY, CONVERTER, COUNTED_PARTS, GENERATOR, PARTS, places
from mgcore.project.planning import LARGEST_SIZE
from mgcore.sizing.space import Space, space_of
from mgcore.studies.lifetime.model import LifetimeModel

HEADROOM = 1.5
"""Of a generator or a converter over the largest peak and its reserve: room for charging."""


@dataclass(frozen=True, eq=False)
class PlanSpace(Space):
    """A row holds `PARTS` for one stage after another: all that stands once the stage is built."""

    start: Floats | None
    """The first stage, when it is not to be chosen."""

    @classmethod
    def of(cls, ranges: Space, stages: int, start: Floats | None = None) -> "PlanSpace":
        low, high, per_unit, may_grow = (np.tile(each, stages) for each in vars(ranges).values())
        return cls(low, high, per_unit, may_grow, start)

    def snap(self, designs: Floats) -> Floats:
        """Whole purchases within the ranges, which never shrink, with a converter if it is used."""
        totals = designs.reshape(len(designs), -1, len(PARTS))
        low, high, per_unit = (each[: len(PARTS)] for each in (self.low, self.high, self.per_unit))
        first = np.clip(np.rint(totals[:, :1] * per_unit) / per_unit, low, high)
        first = first if self.start is None else self.start
        totals = first + np.rint(np.maximum(totals - first, 0.0) * per_unit) / per_unit
        totals[:, :1] = first
        totals = np.maximum.accumulate(np.minimum(totals, high), axis=1) + 0.0  # no negative zero
        totals[:, :, CONVERTER.place] *= totals[:, :, places(DC_PARTS)].any(axis=2)
        return np.asarray(totals.reshape(len(designs), -1))


def ranges_of(model: LifetimeModel, today: Design) -> Space:
    """Sizing's ranges, stretched by the growth unless the user set them, and the converter's.

    The generator and the converter start no smaller than today's, as one year's sizing does not
    choose them either; `search.generator_kw` frees the generator. A rating of 0 stays 0.
    """
    project, conditions = model.project, model.conditions
    space, growth = space_of(model.one_year), model.load_scale.max()
    peak_kw = conditions.load_kw.max()
    stretched = np.maximum(space.high, 2 * np.asarray(today)) * growth
    low = np.append(space.low, conditions.converter_kw)
    high = np.append(np.where(space.may_grow, stretched, space.high), low[-1])
    reserve = conditions.rule.reserve_load + sum(conditions.rule.reserve_sources)
    rated = places([GENERATOR, CONVERTER])
    for at in places([CONVERTER]) if project.search.generator_kw else rated:
        high[at] = low[at] and max(low[at], (HEADROOM + reserve) * peak_kw * growth + 1)
    if not project.search.generator_kw:  # sizing may have freed it, to keep a limit
        low[GENERATOR.place] = min(low[GENERATOR.place], today.generator_kw)
    high = np.maximum(np.minimum(high, LARGEST_SIZE), low)

    # Purchases come in round sizes: whole kW and kWh for a village.
    per_unit = np.append(space.per_unit, 0.0)
    per_unit[BATTERY.place] = max(1.0, per_unit[BATTERY.place] / 10)
    per_unit[rated] = 10.0 ** max(0, np.ceil(1 - np.log10(peak_kw)))
    if project.search.whole_units:
        high[places(COUNTED_PARTS)] //= 1
    return Space(low, high, per_unit, np.append(space.may_grow, False))
