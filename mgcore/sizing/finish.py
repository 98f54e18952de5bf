"""The local finish: from the best that a solver found to the best that can be bought.

The objective has ledges, where one more hour of the generator falls, and its optimum often lies on
a limit or on a face of the space. So this search uses no gradient. It keeps a small family of
designs around each promising start, and breeds them by differential evolution, whose steps line
up with a valley or a limit on their own.
"""

import numpy as np
from numpy.typing import NDArray

from mgcore.inputs.series import HOURS, Floats
from mgcore.model.kernel import BLOCK
from mgcore.model.plant import Model
from mgcore.sizing.problem import INFEASIBLE, Problem
from mgcore.sizing.space import Space

FAMILY = 10
RIVALS = 3
OUTSIDERS = 2
FAR = 0.15
"""As a share of a size's range."""
RIVAL_ROUNDS = 9
ROUNDS = 40
PATIENCE = 6
"""Rounds without a gain that end the search."""
GAIN = 2e-5


def finish(problem: Problem, rng: np.random.Generator) -> None:
    """Race the best plant against other kinds of plant, then refine the winner."""
    _try_without_parts(problem)
    families = [_Family(problem, start, rng) for start in _starts(problem)]
    for _ in range(RIVAL_ROUNDS):
        _breed(problem, families, 3 * BLOCK)
    _refine(problem, min(families, key=lambda family: family.merits[0]))


def polish(problem: Problem, rng: np.random.Generator) -> None:
    """Refine the best design alone. Enough when it comes from a neighbouring problem's search."""
    _refine(problem, _Family(problem, problem.best, rng))


def _refine(problem: Problem, family: "_Family") -> None:
    mark, idle = problem.best_merit, 0
    for _ in range(ROUNDS):
        _breed(problem, [family], BLOCK)
        idle += 1
        if mark - problem.best_merit > GAIN * (mark % INFEASIBLE):
            mark, idle = problem.best_merit, 0
        if idle == PATIENCE:
            return


def _try_without_parts(problem: Problem) -> None:
    """Leaving a part out can save its converter or its idling: a step that no solver sees."""
    space = problem.space
    kept = np.indices((2, 2, 2, 2)).reshape(4, -1).T.astype(bool)
    generator_alone = space.snap(problem.model.baseline_design.row)
    problem.score(np.vstack([np.where(kept, problem.best, space.low), generator_alone]))


def niches(model: Model, space: Space, designs: Floats) -> NDArray[np.intp]:
    """Kinds of plant, by the parts that they have, their turbines, and their hours of storage."""
    hours = designs[:, 2] * (HOURS / model.conditions.energies_kwh[0])
    kinds = (designs > 0) @ (1, 2, 4, 8) + 16 * np.digitize(hours, (0.5, 2, 5, 10))
    if space.per_unit[1] == 1:  # with a few turbines more or less, the other sizes must move too
        kinds = kinds + 128 * np.rint(3 * np.log1p(designs[:, 1])).astype(int)
    return np.asarray(kinds)


def _starts(problem: Problem) -> list[Floats]:
    """The best design of each of the best few kinds of plant, and the best that lie far off."""
    designs, merits = problem.tried()
    space, ranked = problem.space, designs[np.argsort(merits, kind="stable")]
    _, firsts = np.unique(niches(problem.model, space, ranked), return_index=True)
    starts = list(ranked[np.sort(firsts)[: 1 + RIVALS]])
    # The best kinds are often neighbours in one valley.
    for _ in range(OUTSIDERS):
        for start in starts:
            ranked = ranked[(np.abs(ranked - start) > FAR * (space.high - space.low)).any(axis=1)]
        starts.extend(ranked[:1])
    return starts


def _breed(problem: Problem, families: list["_Family"], count: int) -> None:
    """One call of the kernel serves every family."""
    broods = [family.children(count // len(families)) for family in families]
    merits = problem.score(np.concatenate(broods)).reshape(len(families), -1)
    for family, brood, own in zip(families, broods, merits, strict=True):
        family.select(brood, own)


class _Family:
    """The best few designs near a start, best first."""

    def __init__(self, problem: Problem, start: Floats, rng: np.random.Generator) -> None:
        self._space: Space = problem.space
        self._rng = rng
        self._reach = 0.25
        self.designs = start[np.newaxis]
        self.merits = np.array([np.inf])
        self._fresh = True

    def children(self, count: int) -> Floats:
        rng, space, best = self._rng, self._space, self.designs[0]
        scale = np.maximum(best, 0.03 * (space.high - space.low)) * self._reach
        spread = np.maximum(scale, 0.6 / space.per_unit)
        steps = spread * rng.standard_normal((count, 4)) * (rng.random((count, 4)) < 0.6)
        if self._fresh:
            steps[0] = 0
        else:
            bred = 2 * count // 3
            first, second = rng.integers(len(self.designs), size=(2, bred))
            along = (self.designs[first] - self.designs[second]) * rng.uniform(0.3, 1.5, (bred, 1))
            steps[:bred] = along + steps[:bred] * 10 ** rng.uniform(-2, -0.3, (bred, 1))
        self._fresh = False
        return space.snap(best + steps)

    def select(self, designs: Floats, merits: Floats) -> None:
        improved = merits.min() < self.merits[0]
        self._reach = max(self._reach * (0.85 if improved else 0.6), 0.004)
        merits, distinct = np.unique(np.concatenate([self.merits, merits]), return_index=True)
        self.designs = np.concatenate([self.designs, designs])[distinct[:FAMILY]]
        self.merits = merits[:FAMILY]
