"""The year by days, for choosing one to plan."""

from dataclasses import dataclass

import numpy as np

from mgcore.dayahead.forecast import peak_day
from mgcore.inputs.series import DAYS, Floats
from mgcore.inputs.year import build_year
from mgcore.model.conditions import conditions_of
from mgcore.model.design import Design
from mgcore.model.operation import trace
from mgcore.project import Project


@dataclass(frozen=True, eq=False)
class DailyEnergy:
    """Each day's energies under the priority rule. Day numbers start at 1."""

    load_kwh: Floats
    renewable_kwh: Floats
    generator_kwh: Floats
    unmet_kwh: Floats
    imported_kwh: Floats | None
    peak: int
    dullest: int
    """The day of least sunshine."""
    typical: int
    """The day whose load and renewable energy are together nearest to their medians."""

    @property
    def telling(self) -> int:
        """The peak day; but if no generator runs on it, the day on which one gives most."""
        runs = self.generator_kwh > 1e-9 * self.load_kwh.max()
        return (
            self.peak
            if runs[self.peak - 1] or not runs.any()
            else int(self.generator_kwh.argmax()) + 1
        )


def on_a_telling_day(project: Project, design: Design) -> Project:
    """For the page and its report, until a day is chosen: a day with something to plan."""
    if project.dispatch.day:
        return project
    return project.with_values({"dispatch.day": daily_energy(project, design).telling})


def daily_energy(project: Project, design: Design) -> DailyEnergy:
    year, steps = build_year(project), trace(conditions_of(project), design)

    def by_day(values: Floats) -> Floats:
        return np.asarray(values.reshape(DAYS, -1).sum(axis=1) * year.step_h)

    load, renewable = by_day(steps["load_kw"]), by_day(steps["renewable_kw"])
    distance = np.hypot(load - np.median(load), renewable - np.median(renewable))
    return DailyEnergy(
        load,
        renewable,
        by_day(steps["generator_kw"]),
        by_day(steps["unmet_kw"]),
        by_day(steps["import_kw"]) if "import_kw" in steps else None,
        peak_day(year),
        int(by_day(year.irradiance_w_m2).argmin()) + 1,
        int(distance.argmin()) + 1,
    )
