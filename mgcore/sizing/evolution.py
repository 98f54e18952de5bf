"""The one local search: differential evolution, for one goal or for many at once.

The objective has ledges, where one more hour of the generator falls, and its optimum often lies on
a limit. So the search uses no gradient: its steps are differences between good candidates, which
line up with a valley or a limit on their own.

An optimum can jump between unlike plants, such as a small battery and a large one. So beside the
best of all, each goal keeps the best that share a trait, until they stop catching up.

When goals differ only in how they judge a simulated design (at other prices, or under other
limits), a trial that is made for one is judged by all. A hundred goals then cost little more than a
few, and their winners lie on one smooth curve. Neither SciPy's nor pymoo's can share trials so,
and for one goal SciPy's alone takes longer to reach the optimum than a whole sizing does here.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from mgcore.inputs.series import Flags, Floats, Indices
from mgcore.model.conditions import Columns
from mgcore.model.kernel import BLOCK
from mgcore.model.operation import joined, rows
from mgcore.sizing.merit import INFEASIBLE
from mgcore.sizing.space import Space

CLOSE = 0.004
"""Within this share of the best, a rival population has the patience of a winner."""
RIVAL_PATIENCE = 2
MOST_TRIALS = 7 * BLOCK
ONE_GOAL = np.arange(1)


@dataclass(frozen=True)
class Effort:
    rounds: int
    patience: int
    """Rounds without a gain that end a population's search."""
    gain: float
    """The least that counts, as a share of the merit."""
    population: int = 8
    trials: int = 24
    """A round, for each population. The total is rounded to whole blocks of the kernel."""
    rivals: int = 0
    margin: float = np.inf
    """Rivals are a goal's next best populations, within this share of its best."""


@dataclass(frozen=True, eq=False)
class Evolution:
    """`simulate` turns rows of sizes into a table, which has them as its column `sizes`.

    `judge` turns such a table and some goals' numbers into merits, with a row a goal. `traits`
    tells, for rows of sizes, which traits each has, with a row a trait. All have the first.
    """

    space: Space
    simulate: Callable[[Floats], Columns]
    judge: Callable[[Columns, Indices], Floats]
    rng: np.random.Generator
    traits: Callable[[Floats], Flags] = lambda sizes: np.ones((1, len(sizes)), dtype=bool)

    def run(self, pool: Columns, goals: Indices, effort: Effort) -> tuple[Columns, Columns]:
        """From simulated candidates: the last populations, and all the trials."""
        tables, sizes, seen = [pool], pool["sizes"], set(names_of(pool["sizes"]))
        goal, trait, members, merits = _start(self.judge(pool, goals), self.traits(sizes), effort)
        mark, idle = merits[:, 0].copy(), np.zeros(len(goal))
        for _ in range(effort.rounds):
            lead, best = merits[:, 0], np.full(len(goals), np.inf)
            np.minimum.at(best, goal, lead)
            scale = best[goal] % INFEASIBLE + 1e-12
            gap = (lead - best[goal]) / scale
            gained = (mark - lead) / scale > np.maximum(effort.gain, gap / 4)
            mark[gained], idle[gained] = lead[gained], 0
            patience = np.where(gap < CLOSE, effort.patience, RIVAL_PATIENCE)
            live = np.flatnonzero((idle < patience) & (gap <= effort.margin))
            if not len(live):
                break
            idle += 1
            trials = self._trials(sizes, members[live], seen, effort)
            if not len(trials):
                break
            tables.append(self.simulate(trials))
            busy, place = np.unique(goal[live], return_inverse=True)
            found = self.judge(tables[-1], goals[busy])[place]
            found[~self.traits(trials)[trait[live]]] = np.inf
            numbers = np.broadcast_to(len(sizes) + np.arange(len(trials)), found.shape)
            members[live], merits[live] = _fittest(
                np.hstack([members[live], numbers]), np.hstack([merits[live], found]), effort
            )
            sizes = np.concatenate([sizes, trials])
        everything = joined(tables)
        return rows(everything, np.unique(members)), rows(
            everything, slice(len(pool["sizes"]), None)
        )

    def _trials(self, sizes: Floats, members: Indices, seen: set[bytes], effort: Effort) -> Floats:
        """Sizes that were never tried, from each population in turn."""
        rng, space = self.rng, self.space
        _, distinct = np.unique(members[:, 0], return_index=True)
        wanted = min(-(-len(distinct) * effort.trials // BLOCK) * BLOCK, MOST_TRIALS)
        wanted = max(wanted, 6 * len(distinct))
        parents = np.resize(distinct, 2 * wanted)  # many will prove to be repeats
        count, free = len(parents), np.flatnonzero(space.free)
        picks = rng.integers(effort.population, size=(4, count))
        picks[0] //= 5  # one of the best fifth
        drawn = sizes[members[parents, picks]]
        leader, own, first, second = drawn[:, :, free]
        dice, dimensions = rng.random((4, count, 1)), max(4, len(free))
        step = (0.4 + 0.9 * dice[0]) * (first - second) + 0.6 * dice[1] * (own - leader)
        reach = np.maximum(leader, 0.03 * (space.high - space.low)[free]) * 10 ** (
            1.8 * dice[2] - 2.2
        )
        moved = rng.random(leader.shape) < min(0.7, 2.5 / dimensions)
        jolt = (
            moved
            * np.maximum(reach, 0.5 / space.per_unit[free])
            * rng.standard_normal(leader.shape)
        )
        trials = drawn[0].copy()
        trials[:, free] += np.where(dice[3] < min(0.4, 1.6 / dimensions), jolt, step + 0.1 * jolt)
        # A fixed size is inherited, so plants without the generator stay without it.
        trials = np.where(space.free, space.snap(trials), drawn[0])
        new = {name: at for at, name in enumerate(names_of(trials)) if name not in seen}
        chosen = list(new.values())[:wanted]
        seen.update(list(new)[:wanted])
        return trials[chosen]


def names_of(sizes: Floats) -> list[bytes]:
    """Each row as one value that can be looked up."""
    names: list[bytes] = np.ascontiguousarray(sizes).view(f"V{8 * sizes.shape[1]}")[:, 0].tolist()
    return names


def distinct(table: Columns) -> Columns:
    return rows(
        table, list({name: at for at, name in enumerate(names_of(table["sizes"]))}.values())
    )


def _start(
    merits: Floats, traits: Flags, effort: Effort
) -> tuple[Indices, Indices, Indices, Floats]:
    """One row a population: its goal, its trait, its members and their merits, best first."""
    chosen, held = [], np.flatnonzero(traits.any(axis=1))
    groups = [np.flatnonzero(traits[trait]) for trait in held]
    leaders = np.transpose([group[merits[:, group].argmin(axis=1)] for group in groups])
    for at, own in enumerate(merits):
        unlike, first = np.unique(leaders[at], return_index=True)
        ranked = np.argsort(own[unlike], kind="stable")[: 1 + effort.rivals]
        leads = own[unlike[ranked]]
        near = leads <= leads[0] + effort.margin * (leads[0] % INFEASIBLE + 1e-12)
        chosen += [(at, trait) for trait in held[first[ranked[near]]].tolist()]
    goal, trait = np.transpose(chosen)
    own = np.where(traits[trait], merits[goal], np.inf)
    return goal, trait, *_fittest(np.broadcast_to(np.arange(own.shape[1]), own.shape), own, effort)


def _fittest(members: Indices, merits: Floats, effort: Effort) -> tuple[Indices, Floats]:
    """Each row's best, in order. Where there are too few, its leader fills the rest."""
    size, row = effort.population, np.arange(len(merits))[:, np.newaxis]
    if merits.shape[1] < size:
        members = np.pad(members, ((0, 0), (0, size)))
        merits = np.pad(merits, ((0, 0), (0, size)), constant_values=np.inf)
    few = np.argpartition(merits, size - 1, axis=1)[:, :size]
    few = few[row, np.lexsort((few, merits[row, few]))]
    members, merits = members[row, few], merits[row, few]
    return np.where(merits < np.inf, members, members[:, :1]), merits
