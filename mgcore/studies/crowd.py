"""One local search that serves many goals at once.

When goals differ only in how they judge a simulated design (at other prices, or under other
limits), a design that is bred for one of them is judged by all. So a hundred goals cost little
more than a few, and their winners lie on one smooth curve.

A goal's optimum can jump between unlike plants, such as a small battery and a large one. So designs
are sorted into niches, and each goal breeds in every niche that is still catching up with its best.
"""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from mgcore.inputs.series import Floats
from mgcore.model.operation import Columns
from mgcore.model.plant import Model
from mgcore.sizing import finish
from mgcore.sizing.problem import INFEASIBLE, designs_of, joined
from mgcore.sizing.space import Space

Indices = NDArray[np.intp]
Judge = Callable[[Columns, Sequence[int]], Floats]
"""From simulated designs and some goals' numbers to merits: a row a goal, a column a design."""

FAMILY = 6
BROOD = 448
"""Designs simulated in a round, unless there are very few families or very many."""
FEWEST_CHILDREN, MOST_CHILDREN = 6, 48
MARGIN = 0.1
"""A niche is bred only while it is within this share of a goal's best."""
CLOSE = 0.004
"""Within this share, a niche has the patience of a winner."""
PATIENCE, RIVAL_PATIENCE = 3, 2
"""Rounds without a gain that end a niche's breeding."""
GAIN = 2e-4


def rows(table: Columns, chosen: Indices | NDArray[np.bool_]) -> Columns:
    return {name: column[chosen] for name, column in table.items()}


def distinct(table: Columns) -> Columns:
    return rows(table, np.unique(_names(designs_of(table)), return_index=True)[1])


def refine(
    model: Model,
    space: Space,
    judge: Judge,
    goals: Sequence[int],
    pool: Columns,
    rng: np.random.Generator,
    rounds: int,
) -> tuple[Columns, Columns]:
    """Breed from a pool of simulated designs, for at most so many rounds.

    Gives the designs that another search could start from, and the winners among them.
    """
    merits, niches = judge(pool, goals), finish.niches(model, space, designs_of(pool))
    chosen = _elite(merits, niches)
    pool, merits, niches = rows(pool, chosen), merits[:, chosen], niches[chosen]
    everyone = np.arange(len(goals))
    busy, winners = everyone, merits.argmin(axis=1)
    marks: dict[int, Floats] = {}
    idle: dict[int, Floats] = {}
    for _ in range(rounds):
        designs, best = designs_of(pool), merits.min(axis=1)
        scale = best % INFEASIBLE + 1e-12
        families, breeding = [], np.zeros(len(busy), dtype=bool)
        near = (merits <= (best + MARGIN * scale)[:, np.newaxis]).any(axis=0)
        for niche in np.unique(niches[near]).tolist():
            members = np.flatnonzero(niches == niche)
            own = merits[:, members]
            lead = own.min(axis=1)
            mark = marks.setdefault(niche, np.full(len(goals), np.inf))
            waited = idle.setdefault(niche, np.zeros(len(goals)))
            gap = (lead - best) / scale
            gained = (mark[busy] - lead) / scale > np.maximum(GAIN, gap / 4)
            mark[busy[gained]] = lead[gained]
            waited[busy] = np.where(gained, 0, waited[busy] + 1)
            patience = np.where(gap < CLOSE, PATIENCE, RIVAL_PATIENCE)
            live = (gap <= MARGIN) & (waited[busy] < patience)
            if live.any():
                families.append(members[_best_few(own[live])])
                breeding |= live
        if not families:
            break
        children = _children(space, designs, np.concatenate(families), rng)
        if not len(children):
            break
        busy, brood = busy[breeding], model.operate(children)
        merits = np.hstack([merits[breeding], judge(brood, [goals[at] for at in busy.tolist()])])
        pool, niches = (
            joined([pool, brood]),
            np.append(niches, finish.niches(model, space, children)),
        )
        winners[busy] = merits.argmin(axis=1)
    return pool, rows(pool, np.unique(winners))


def _names(designs: Floats) -> NDArray[np.void]:
    """Each row as one value that can be sorted and compared."""
    return np.ascontiguousarray(designs).view("V32").ravel()


def _elite(merits: Floats, niches: Indices) -> Indices:
    """For any goal, the best few of each niche that is not far behind."""
    best = merits.min(axis=1)
    bar = best + 2 * MARGIN * (best % INFEASIBLE)
    chosen = []
    for niche in np.unique(niches[(merits <= bar[:, np.newaxis]).any(axis=0)]):
        members = np.flatnonzero(niches == niche)
        own = merits[:, members]
        chosen.append(members[_best_few(own[own.min(axis=1) <= bar])].ravel())
    return np.unique(np.concatenate(chosen))


def _best_few(merits: Floats) -> Indices:
    """Each row's best columns, best first. It spoils `merits`."""
    ranked = np.empty((len(merits), FAMILY), dtype=np.intp)
    for place in range(FAMILY):
        ranked[:, place] = merits.argmin(axis=1)
        merits[np.arange(len(merits)), ranked[:, place]] = np.inf
    ranked[:, merits.shape[1] :] = ranked[:, :1]
    return ranked


def _children(space: Space, designs: Floats, families: Indices, rng: np.random.Generator) -> Floats:
    """Half step along a difference within a family, as differential evolution does; half stray."""
    _, led = np.unique(families[:, 0], return_index=True)
    each = min(max(BROOD // len(led), FEWEST_CHILDREN), MOST_CHILDREN)
    families = np.repeat(families[led], each, axis=0)
    count, leaders = len(families), designs[families[:, 0]]
    reach = 10 ** rng.uniform(-2, -0.4, (count, 1))
    scale = np.maximum(leaders, 0.03 * (space.high - space.low)) * reach
    scale = np.maximum(scale, 0.4 / space.per_unit)
    stray = scale * rng.standard_normal((count, 4)) * (rng.random((count, 4)) < 0.7)
    first, second = families[np.arange(count), rng.integers(FAMILY, size=(2, count))]
    along = (designs[first] - designs[second]) * rng.uniform(0.3, 1.8, (count, 1))
    steps = np.where(rng.random((count, 1)) < 0.5, along + 0.1 * stray, stray)
    # A fixed size is inherited, so a family of plants without the generator stays without it.
    children = np.where(space.free, space.snap(leaders + steps), leaders)
    _, firsts = np.unique(_names(np.vstack([designs, children])), return_index=True)
    return children[firsts[firsts >= len(designs)] - len(designs)]
