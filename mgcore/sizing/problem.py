"""What a solver sees: one number to minimise, and a record of all that it has tried."""

import numpy as np

from mgcore.inputs.series import Floats
from mgcore.model.operation import Columns
from mgcore.model.plant import Model
from mgcore.project.parts import SIZES
from mgcore.sizing.space import Space

INFEASIBLE = 1000.0
"""Every merit below this keeps the limits."""
TIE_BREAK = 1e-7
"""Of designs that the goal cannot tell apart, the cheaper wins."""


def merit_of(model: Model, results: Columns) -> Floats:
    """Lower is better: the objective, or when a limit is missed, a penalty graded by how far."""
    lcoe_ratio = results["lcoe"] / (model.baseline.lcoe or 1.0)
    cheap = results["objective"] + TIE_BREAK * np.fmin(lcoe_ratio, INFEASIBLE)
    # The logarithm keeps absurd objectives in order, and below every penalty.
    feasible = np.fmin(np.fmin(cheap, 10 + np.log1p(cheap)), INFEASIBLE - 1)
    excess = model.excess(results)
    penalty = INFEASIBLE * (1 + excess) + 1e-3 * feasible
    return np.asarray(np.where(excess > 0, penalty, feasible))


def designs_of(operation: Columns) -> Floats:
    return np.column_stack([operation[name] for name in SIZES])


def joined(tables: list[Columns]) -> Columns:
    return {name: np.concatenate([table[name] for table in tables]) for name in tables[0]}


class Problem:
    """Call it with an (n, `dimensions`) array of points in the unit cube to get n merits."""

    def __init__(self, model: Model, space: Space) -> None:
        self.model = model
        self.space = space
        self.evaluations = 0
        self.best = space.low
        self.best_merit = np.inf
        self.history: list[tuple[int, float]] = []
        """(evaluations, best merit) after each call that improved on the best."""
        self._operations: list[Columns] = []
        self._designs: list[Floats] = []
        self._merits: list[Floats] = []

    @property
    def dimensions(self) -> int:
        return int(self.space.free.sum())

    def __call__(self, points: Floats) -> Floats:
        return self.score(self.space.designs(np.atleast_2d(points)))

    def score(self, designs: Floats) -> Floats:
        """Simulate rows of sizes, and give their merits."""
        self.evaluations += len(designs)
        return self.adopt(self.model.operate(designs))

    def adopt(self, operation: Columns) -> Floats:
        """Score designs that are already simulated, perhaps at other prices."""
        merits, designs = merit_of(self.model, self.model.score(operation)), designs_of(operation)
        self._operations.append(operation)
        self._designs.append(designs)
        self._merits.append(merits)
        winner = int(np.argmin(merits))
        if merits[winner] < self.best_merit:
            self.best, self.best_merit = designs[winner], float(merits[winner])
            self.history.append((self.evaluations, self.best_merit))
        return merits

    def tried(self) -> tuple[Floats, Floats]:
        """Every design so far, and its merit."""
        return np.concatenate(self._designs), np.concatenate(self._merits)

    def operations(self) -> Columns:
        """The operation of every design so far, for another problem to `adopt`."""
        return joined(self._operations)
