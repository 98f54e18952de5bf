"""The cost of every mix of PV and battery around a design."""

import numpy as np

from mgcore.inputs.series import Floats
from mgcore.model.conditions import Columns
from mgcore.model.design import Design
from mgcore.model.plant import Model
from mgcore.project import Project
from mgcore.project.parts import BATTERY, PV, Part
from mgcore.sizing.space import space_of

PV_POINTS, BATTERY_POINTS = 29, 21


def landscape(project: Project, design: Design) -> Columns:
    """Results on an even grid, with the design's other sizes, and `excess`."""
    model = Model(project)
    tops = space_of(model).high

    def axis(part: Part, points: int) -> Floats:
        return np.linspace(0, 2 * max(design.size(part), tops[part.place] / 5) or 1, points)

    modules, kwh = np.meshgrid(axis(PV, PV_POINTS), axis(BATTERY, BATTERY_POINTS))
    designs = np.repeat(design.row, modules.size, axis=0)
    designs[:, PV.place], designs[:, BATTERY.place] = modules.ravel(), kwh.ravel()
    results = model.score(model.operate(designs))
    return results | {"excess": model.excess(results)}
