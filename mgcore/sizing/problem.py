"""What a solver sees: one number to minimise, and a record of all that it has tried."""

from functools import partial

import numpy as np

from mgcore.inputs.series import Floats
from mgcore.model.conditions import Columns
from mgcore.model.kernel import BLOCK
from mgcore.model.operation import joined
from mgcore.model.plant import Model
from mgcore.sizing.evolution import ONE_GOAL, Effort, Evolution, names_of
from mgcore.sizing.merit import merit_of
from mgcore.sizing.space import Space, traits_of, without_parts

EXPLORING = Effort(rounds=40, patience=8, gain=2e-5, population=12, rivals=11, trials=16)
POLISHING = Effort(rounds=20, patience=1, gain=2e-5)


class Problem:
    """Call it with an (n, `dimensions`) array of points in the unit cube to get n merits.

    While it is `screening`, designs are simulated in single precision, and a solver need only
    find the right valley. `confirm` ends that. No design is simulated twice in one precision.
    """

    def __init__(self, model: Model, space: Space, *, screening: bool = False) -> None:
        self.model = model
        self.space = space
        self.screening = screening
        self.evaluations = 0
        self.best = space.low
        self.best_merit = np.inf
        self.history: list[tuple[int, float]] = []
        """(evaluations, best merit) after each call that improved on the best."""
        self._operations: list[Columns] = []
        self._merits: dict[bytes, float] = {}

    @property
    def dimensions(self) -> int:
        return int(self.space.free.sum())

    def __call__(self, points: Floats) -> Floats:
        return self.score(self.space.designs(np.atleast_2d(points)))

    def score(self, designs: Floats) -> Floats:
        """The merits of rows of sizes."""
        self.evaluations += len(designs)
        names = names_of(designs)
        if new := {name: at for at, name in enumerate(names) if name not in self._merits}:
            self.adopt(self.model.operate(designs[list(new.values())], screening=self.screening))
        return np.array([self._merits[name] for name in names])

    def adopt(self, operation: Columns) -> None:
        """Score designs that are already simulated, perhaps at other prices."""
        merits, designs = merit_of(self.model, self.model.score(operation)), operation["sizes"]
        self._operations.append(operation)
        self._merits.update(zip(names_of(designs), merits.tolist(), strict=True))
        winner = int(np.argmin(merits))
        if merits[winner] < self.best_merit:
            self.best, self.best_merit = designs[winner], float(merits[winner])
            self.history.append((self.evaluations, self.best_merit))

    def operations(self) -> Columns:
        """Of every design so far, for another search to start from. Most are only screened."""
        return joined(self._operations)

    def evolve(self, effort: Effort, rng: np.random.Generator) -> None:
        """From the best that has been tried to the best that can be bought."""
        if effort.rivals:
            self.score(without_parts(self.model, self.space, self.best))
        evolution = Evolution(
            self.space,
            lambda designs: {"sizes": designs, "merit": self.score(designs)},
            lambda table, _: table["merit"][np.newaxis],
            rng,
            partial(traits_of, self.model, self.space),
        )
        evolution.run(self._tried(), ONE_GOAL, effort)

    def confirm(self) -> None:
        """Keep only the best few, and judge them again in double precision."""
        tried = self._tried()
        self.screening, self.best_merit, self._merits = False, np.inf, {}
        self.score(tried["sizes"][np.argsort(tried["merit"], kind="stable")[:BLOCK]])

    def _tried(self) -> Columns:
        sizes = np.frombuffer(b"".join(self._merits)).reshape(len(self._merits), -1)
        return {"sizes": sizes, "merit": np.array(list(self._merits.values()))}
