"""The one number that every search minimises."""

import numpy as np

from mgcore.inputs.series import Floats
from mgcore.model.conditions import Columns
from mgcore.model.plant import Model

INFEASIBLE = 1000.0
"""Every merit below this keeps the limits."""
TIE_BREAK = 1e-7
"""Of designs that the goal cannot tell apart, the cheaper wins."""


def merit(objective: Floats, excess: Floats, cost_ratio: Floats) -> Floats:
    """Lower is better: the objective, or when a limit is missed, a penalty graded by how far."""
    cheap = objective + TIE_BREAK * np.fmin(cost_ratio, INFEASIBLE)
    # The logarithm keeps absurd objectives in order, and below every penalty.
    feasible = np.fmin(np.fmin(cheap, 10 + np.log1p(np.abs(cheap))), INFEASIBLE - 1)
    penalty = INFEASIBLE * (1 + excess) + 1e-3 * feasible
    return np.asarray(np.where(excess > 0, penalty, feasible))


def merit_of(model: Model, results: Columns) -> Floats:
    """Of scored designs, under a project's own goal and limits."""
    cost_ratio = results["lcoe"] / (model.baseline.lcoe or 1.0)
    return merit(results["objective"], model.excess(results), cost_ratio)
