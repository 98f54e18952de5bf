"""The search for what to build at each stage."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from mgcore.inputs.series import Floats
from mgcore.model.conditions import Columns
from mgcore.project.parts import SIZES
from mgcore.sizing.evolution import ONE_GOAL, Effort, Evolution, distinct
from mgcore.sizing.merit import INFEASIBLE, merit
from mgcore.sizing.solvers import first_points
from mgcore.studies.lifetime.model import LifetimeModel, excess
from mgcore.studies.lifetime.plan import Plans
from mgcore.studies.lifetime.space import PlanSpace

FIRST_TRIES = 192
LEAST_GAIN = 5e-4
"""A purchase that improves the goal by less than this share is not worth a trip to the site."""


def effort_for(stages: int) -> Effort:
    return Effort(30 * (1 + stages), 3 * (1 + stages), 1e-4, population=16 * stages + 8, trials=64)


@dataclass(frozen=True, eq=False)
class Staging:
    """One search, over rows of its `space`."""

    model: LifetimeModel
    space: PlanSpace
    build_years: tuple[int, ...]
    rival: Columns = field(default_factory=dict)
    """The costs of another plan, which may not be exceeded."""

    def best(self, guesses: Floats, rng: np.random.Generator, tick: Callable[[], None]) -> Plans:
        """The best plan found from `guesses[plan, stage, part]` of what stands. Rounds tick."""

        def screen(totals: Floats) -> Columns:
            tick()
            return {"sizes": totals, "merit": self._merits(totals, screening=True)}

        tries = self.space.snap(np.concatenate([guesses, self._scattered(guesses, rng)]))
        evolution = Evolution(self.space, screen, lambda table, _: table["merit"][np.newaxis], rng)
        effort = effort_for(len(self.build_years))
        found, _ = evolution.run(distinct(screen(tries)), ONE_GOAL, effort)
        finalists = np.concatenate([tries[: len(guesses)], found["sizes"]])
        merits = self._merits(finalists)
        return self._plans(self._simplified(finalists[[merits.argmin()]], merits.min()))

    def _plans(self, totals: Floats) -> Plans:
        totals = totals.reshape(len(totals), -1, len(SIZES))
        later = np.round(np.diff(totals, axis=1), 9)  # or 17 kW would print as 16.999999999999996
        return Plans(self.build_years, np.concatenate([totals[:, :1], later], axis=1))

    def _merits(self, totals: Floats, screening: bool = False) -> Floats:
        life = self.model.run(self._plans(totals), screening=screening)
        results, over = self.model.score(life), excess(life).sum(axis=0)
        for name, most in self.rival.items():
            dearer = (results[name] - most) / (abs(most) + 1e-12)
            over += np.where(dearer > 1e-12, dearer, 0.0)
        cost_ratio = results["npc"] / (self.model.baseline.results["npc"][0] or 1.0)
        return merit(results["objective"], over, cost_ratio)

    def _scattered(self, guesses: Floats, rng: np.random.Generator) -> Floats:
        """Plans near the guesses, and quite other plants that grow with the load."""
        count, stages = FIRST_TRIES // 2, len(self.build_years)
        near = guesses[rng.integers(len(guesses), size=count)]
        near = near * np.exp(0.2 * rng.standard_normal((count, 1, len(SIZES))))
        low, high = self.space.low[: len(SIZES)], self.space.high[: len(SIZES)]
        last = low + first_points(rng, count, len(SIZES)) * (high - low)
        scale = stage_loads(self.model, self.build_years)
        far = last[:, np.newaxis] * (scale / scale.max())[:, np.newaxis]
        tries = np.concatenate([near, far])
        return np.asarray(tries * np.exp(0.1 * rng.standard_normal((len(tries), stages, 1))))

    def _simplified(self, plan: Floats, own_merit: float) -> Floats:
        """Fold later purchases into a neighbouring stage, while the goal hardly suffers."""
        allowed = own_merit + LEAST_GAIN * own_merit * (own_merit < INFEASIBLE)
        while True:
            totals, tries = plan.reshape(-1, len(SIZES)), []
            for stage, part in np.argwhere(np.diff(totals, axis=0) > 0):
                column = totals[:, part]
                before, after = column[stage], column[stage + 1]
                for old, new in ((after, before), (before, after)):
                    tries.append(totals.copy())
                    tries[-1][column == old, part] = new
            if not tries:
                return plan
            simpler = self.space.snap(np.array(tries))
            simpler = simpler[self._purchases(simpler) < self._purchases(plan)]
            if not len(simpler) or (merits := self._merits(simpler)).min() > allowed:
                return plan
            plan = simpler[[merits.argmin()]]

    def _purchases(self, totals: Floats) -> Floats:
        return np.asarray((self._plans(totals).added[:, 1:] > 0).sum(axis=(1, 2)))


def stage_loads(model: LifetimeModel, build_years: tuple[int, ...]) -> Floats:
    """The largest load that each stage must serve, over the first year's."""
    return np.maximum.reduceat(model.load_scale, build_years)
