"""How much of each part a plan may have standing, and in what steps it is bought."""

from dataclasses import dataclass

import numpy as np

from mgcore.inputs.series import Floats
from mgcore.model.design import Design
from mgcore.project import Project
from mgcore.project.planning import LARGEST_SIZE, SIZES
from mgcore.sizing.space import NEAR_EDGE, space_of
from mgcore.studies.lifetime.horizon import Horizon
from mgcore.studies.lifetime.plan import BATTERY, GENERATOR

HEADROOM = 1.5
"""Of a generator or a converter over the largest peak: room for the reserve and for charging."""


@dataclass(frozen=True, eq=False)
class Ranges:
    """One entry a part. Sizes are `low` plus a multiple of `1 / per_unit`, or `high`."""

    low: Floats
    high: Floats
    per_unit: Floats

    def snap(self, totals: Floats) -> Floats:
        steps = np.maximum(np.rint((totals - self.low) * self.per_unit), 0.0)
        return np.asarray(np.minimum(self.low + steps / self.per_unit, self.high))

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
    for at in (GENERATOR, GENERATOR + 1):
        if low[at] > 0 and not (at == GENERATOR and project.search.generator_kw):
            high[at] = max(low[at], HEADROOM * peak_kw * growth + 1)
    high = np.maximum(np.minimum(high, LARGEST_SIZE), low)

    # Later purchases come in round sizes: whole kW and kWh for a village.
    per_unit = np.append(space.per_unit, 0.0)
    per_unit[BATTERY] = max(1.0, per_unit[BATTERY] / 10)
    per_unit[GENERATOR:] = 10.0 ** max(0, np.ceil(1 - np.log10(peak_kw)))
    if project.search.whole_units:
        high[:BATTERY] = np.floor(high[:BATTERY])
    return Ranges(low, high, per_unit)
