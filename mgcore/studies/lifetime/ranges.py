"""How much of each part a plan may have standing, and in what steps it is bought."""

from dataclasses import dataclass

import numpy as np

from mgcore.inputs.series import Floats
from mgcore.model.design import Design
from mgcore.project import Project
from mgcore.project.parts import SIZES
from mgcore.project.planning import LARGEST_SIZE
from mgcore.sizing.space import NEAR_EDGE, space_of
from mgcore.studies.lifetime.horizon import Horizon
from mgcore.studies.lifetime.plan import BATTERY, CONVERTER, GENERATOR

HEADROOM = 1.5
"""Of a generator or a converter over the largest peak and its reserve: room for charging."""


@dataclass(frozen=True, eq=False)
class Ranges:
    """One entry a part. Purchases are multiples of `1 / per_unit`, or reach a range's end."""

    low: Floats
    high: Floats
    per_unit: Floats

    def snap(self, totals: Floats, start: Floats | None) -> Floats:
        """`totals[plan, stage, part]` as they can be bought. `start` is a first stage to keep."""
        first = np.clip(self._whole(totals[:, :1]), self.low, self.high) if start is None else start
        snapped = np.minimum(first + self._whole(np.maximum(totals - first, 0.0)), self.high)
        snapped[:, :1] = first
        return np.asarray(snapped + 0.0)  # no negative zero

    def _whole(self, sizes: Floats) -> Floats:
        return np.asarray(np.rint(sizes * self.per_unit) / self.per_unit)

    def notes(self, project: Project, standing: Floats) -> list[str]:
        """A sentence for each size that a plan has pushed to the top of its range."""
        notes = []
        for at, name in enumerate(SIZES):
            key, low, high = f"search.{name}", self.low[at], self.high[at]
            if high > low and project.value(key) and standing[at] >= high:
                notes.append(
                    f"The plan reaches the top of {key} ({high:,.10g}). A wider range may hold a "
                    "better one."
                )
            elif high > low and not project.value(key) and standing[at] >= NEAR_EDGE * high:
                notes.append(
                    f"The search for a plan stopped at {high:,.0f} for "
                    f"{Project.key(key).about.label.lower()}. To allow more, set {key}."
                )
        return notes


def ranges_of(horizon: Horizon, today: Design) -> Ranges:
    """Sizing's ranges, stretched by the growth unless the user set them.

    The generator and the converter start no smaller than today's, as one year's sizing does not
    choose them either; `search.generator_kw` frees the generator. A rating of 0 stays 0.
    """
    project, conditions = horizon.project, horizon.conditions
    space, growth = space_of(horizon.model), horizon.load_scale.max()
    peak_kw = conditions.load_kw.max()
    stretched = np.maximum(space.high, 2 * np.asarray(today)) * growth
    low = np.append(space.low, conditions.converter_kw)
    high = np.append(np.where(space.may_grow, stretched, space.high), low[-1])
    run = project.operation
    reserve = run.reserve_load_fraction + run.reserve_pv_fraction + run.reserve_wind_fraction
    for at in (GENERATOR, CONVERTER):
        if low[at] > 0 and not (at == GENERATOR and project.search.generator_kw):
            high[at] = max(low[at], (HEADROOM + reserve) * peak_kw * growth + 1)
    high = np.maximum(np.minimum(high, LARGEST_SIZE), low)

    # Purchases come in round sizes: whole kW and kWh for a village.
    per_unit = np.append(space.per_unit, 0.0)
    per_unit[BATTERY] = max(1.0, per_unit[BATTERY] / 10)
    per_unit[GENERATOR:] = 10.0 ** max(0, np.ceil(1 - np.log10(peak_kw)))
    if project.search.whole_units:
        high[:BATTERY] = np.floor(high[:BATTERY])
    return Ranges(low, high, per_unit)
