"""The search for what to build at each stage."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from mgcore.inputs.series import Floats
from mgcore.model.costs import PARTS
from mgcore.model.operation import Columns
from mgcore.sizing.problem import INFEASIBLE, TIE_BREAK
from mgcore.sizing.solvers import first_points
from mgcore.studies.lifetime.horizon import Horizon
from mgcore.studies.lifetime.plan import CONVERTER, GENERATOR, Plans
from mgcore.studies.lifetime.ranges import Ranges

POPULATION = 64
ELITE = 12
FIRST_TRIES = 192
ROUNDS_A_STAGE = 30
SETTLED = 3e-4
"""The search ends when half of its plans are within this share of the best."""
PATIENCE_A_STAGE = 5
"""Or, since whole turbines may keep them apart, after so many rounds without a gain."""
GAIN = 1e-4
TRIFLE = 5e-4
"""A purchase that improves the goal by less than this share is not worth a trip to the site."""


@dataclass(frozen=True, eq=False)
class Staging:
    """One search. It moves `totals[plan, stage, part]`: all that stands once a stage is built."""

    horizon: Horizon
    ranges: Ranges
    build_years: tuple[int, ...]
    start: Floats | None = None
    """The first stage, when it is not to be chosen."""
    rival: Columns | None = None
    """The results of a plan whose costs may not be exceeded."""

    def best(self, guesses: Floats, rng: np.random.Generator, tick: Callable[[], None]) -> Plans:
        """The best plan found, starting from `guesses`, which are totals. Each round ticks."""
        totals = self._buyable(np.concatenate([guesses, self._scattered(guesses, rng)]))
        merits = self._merits(totals)
        fittest = np.argsort(merits, kind="stable")[:POPULATION]
        totals, merits = totals[fittest], merits[fittest]
        mark, idle, patience = merits.min(), 0, PATIENCE_A_STAGE * (1 + len(self.build_years))
        for _ in range(most_rounds(len(self.build_years))):
            tick()
            children = self._buyable(self._children(totals, merits, rng))
            totals = np.concatenate([totals, children])
            # Equal merits are copies, which would crowd out the rest.
            merits, distinct = np.unique(
                np.append(merits, self._merits(children)), return_index=True
            )
            totals, merits = totals[distinct[:POPULATION]], merits[:POPULATION]
            idle += 1
            if mark - merits[0] > GAIN * (mark % INFEASIBLE):
                mark, idle = merits[0], 0
            spread = merits[len(merits) // 2] - merits[0]
            if idle == patience or (merits[0] < INFEASIBLE and 0 < spread <= SETTLED * merits[0]):
                break
        return self._plans(self._without_trifles(totals[0], merits[0])[np.newaxis])

    def _plans(self, totals: Floats) -> Plans:
        later = np.round(np.diff(totals, axis=1), 9)  # or 17 kW would print as 16.999999999999996
        return Plans(self.build_years, np.concatenate([totals[:, :1], later], axis=1))

    def _buyable(self, totals: Floats) -> Floats:
        """Whole sizes within the ranges, which never shrink, with a converter where one is used."""
        totals = np.maximum.accumulate(self.ranges.snap(totals, self.start), axis=1)
        totals[:, :, CONVERTER] *= totals[:, :, :GENERATOR].any(axis=2)
        return totals

    def _merits(self, totals: Floats) -> Floats:
        """Lower is better: the objective, or when a limit is missed, a penalty by how far."""
        course = self.horizon.run(self._plans(totals))
        results, excess = self.horizon.score(course), self.horizon.excess(course)
        if self.rival:
            for name in ("npc", "lcoe"):
                dearer = (results[name] - self.rival[name]) / (abs(self.rival[name]) + 1e-12)
                excess += np.where(dearer > 1e-12, dearer, 0.0)
        cheap = results["objective"] + TIE_BREAK * np.log1p(np.abs(results["npc"]))
        feasible = np.fmin(np.fmin(cheap, 10 + np.log1p(np.abs(cheap))), INFEASIBLE - 1)
        penalty = INFEASIBLE * (1 + excess) + 1e-3 * feasible
        return np.asarray(np.where(excess > 0, penalty, feasible))

    def _scattered(self, guesses: Floats, rng: np.random.Generator) -> Floats:
        """Plans near the guesses, and quite other plants that grow with the load."""
        count, stages = FIRST_TRIES // 2, len(self.build_years)
        near = guesses[rng.integers(len(guesses), size=count)]
        near = near * np.exp(0.2 * rng.standard_normal((count, 1, len(PARTS))))
        low, high = self.ranges.low, self.ranges.high
        last = low + first_points(rng, count, len(PARTS)) * (high - low)
        scale = stage_loads(self.horizon, self.build_years)
        far = last[:, np.newaxis] * (scale / scale.max())[:, np.newaxis]
        tries = np.concatenate([near, far])
        return np.asarray(tries * np.exp(0.1 * rng.standard_normal((len(tries), stages, 1))))

    def _children(self, totals: Floats, merits: Floats, rng: np.random.Generator) -> Floats:
        """Differential evolution toward the best few, with a rare jolt to free a stuck size."""
        shape = (POPULATION, *totals.shape[1:])
        own, first, second = totals[rng.integers(len(totals), size=(3, POPULATION))]
        leader = totals[rng.integers(min(ELITE, len(totals)), size=POPULATION)]
        pull = rng.uniform(0.4, 1.0, (POPULATION, 1, 1))
        children = own + pull * (leader - own + first - second)
        reach = np.maximum(0.05 * children, 1 / self.ranges.per_unit)
        jolted = rng.random(shape) < 0.5 / totals[0].size
        return np.asarray(children + jolted * reach * rng.standard_normal(shape))

    def _without_trifles(self, totals: Floats, merit: float) -> Floats:
        """Fold later purchases into a neighbouring stage, while the goal hardly suffers."""
        allowed = merit + TRIFLE * merit * (merit < INFEASIBLE)
        while True:
            tries = []
            for stage, part in np.argwhere(np.diff(totals, axis=0) > 0):
                column = totals[:, part]
                before, after = column[stage], column[stage + 1]
                for old, new in ((after, before), (before, after)):
                    tries.append(totals.copy())
                    tries[-1][column == old, part] = new
            if not tries:
                return totals
            simpler = self._buyable(np.array(tries))
            simpler = simpler[_purchases(simpler) < _purchases(totals)]
            if not len(simpler) or (merits := self._merits(simpler)).min() > allowed:
                return totals
            totals = simpler[np.argmin(merits)]


def most_rounds(stages: int) -> int:
    return ROUNDS_A_STAGE * (1 + stages)


def _purchases(totals: Floats) -> Floats:
    return np.asarray((np.diff(totals, axis=-2) > 0).sum(axis=(-2, -1)))


def stage_loads(horizon: Horizon, build_years: tuple[int, ...]) -> Floats:
    """The largest load that each stage must serve, over the first year's."""
    return np.maximum.reduceat(horizon.load_scale, build_years)
