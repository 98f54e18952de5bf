"""The cost of every mix of PV and battery around a design."""

import numpy as np

from mgcore.inputs.series import Floats
from mgcore.model.design import Design
from mgcore.model.operation import Columns
from mgcore.model.plant import Model
from mgcore.project import Project
from mgcore.sizing.space import space_of

PV_POINTS, BATTERY_POINTS = 29, 21


def landscape(project: Project, design: Design) -> Columns:
    """Results on an even grid, with the design's own turbines and generator, and `excess`."""
    model = Model(project)
    tops = space_of(model).high

    def axis(own: float, top: float, points: int) -> Floats:
        return np.linspace(0, 2 * max(own, top / 5) or 1, points)

    modules, kwh = np.meshgrid(
        axis(design.pv_modules, tops[0], PV_POINTS),
        axis(design.battery_kwh, tops[2], BATTERY_POINTS),
    )
    designs = np.repeat(design.row, modules.size, axis=0)
    designs[:, 0], designs[:, 2] = modules.ravel(), kwh.ravel()
    results = model.score(model.operate(designs))
    return results | {"excess": model.excess(results)}
