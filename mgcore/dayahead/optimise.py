"""The search for a day's best schedule, and for the proof that nothing is much better."""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass

from mgcore.dayahead.bands import Bands
from mgcore.dayahead.check import faults, missed_limits
from mgcore.dayahead.day import Day
from mgcore.dayahead.fleet import OFF
from mgcore.dayahead.formulation import Formulation
from mgcore.dayahead.program import total
from mgcore.dayahead.ratio import Ratio, Terms
from mgcore.dayahead.schedule import Schedule
from mgcore.dayahead.score import Scorer
from mgcore.dayahead.ties import ties_broken, without_idle_shedding
from mgcore.inputs.series import Floats

GAP = 0.001
"""The search stops when no schedule can be better by more than this share."""
POOLED_GAP = 0.02
"""For five or more sets in parallel, where proving `GAP` outlasts the time limit."""
NEGLIGIBLE = 1e-7
"""Of the objective, which is about 1 for the generator alone."""
MOST_ROUNDS = 12
ABOVE_RELAXATION = 1.02


@dataclass(frozen=True)
class Optimum:
    """No schedule is better than `objective` × (1 − `gap`)."""

    schedule: Schedule
    objective: float
    gap: float
    timed_out: bool


def optimise(
    day: Day, known: Sequence[Schedule], seconds: float = math.inf, gap: float = GAP
) -> Optimum:
    """The best schedule that keeps the day's limits. One of those `known` must keep them."""
    search = _Search(day, seconds, gap)
    for schedule in known:
        search.offer(schedule)
    return search.run()


class _Search:
    def __init__(self, day: Day, seconds: float, gap: float) -> None:
        self.day, self.gap = day, gap
        self.deadline = time.monotonic() + seconds
        self.scorer = Scorer(day)
        self.schedule: Schedule | None = None
        self.best = self._cost = math.inf

    @property
    def seconds(self) -> float:
        return self.deadline - time.monotonic()

    @property
    def good_enough(self) -> float:
        """The bound that ends the search."""
        return self.best - max(self.gap * abs(self.best), NEGLIGIBLE)

    def offer(self, schedule: Schedule) -> None:
        """Keep the better schedule; of two that the weights cannot tell apart, the cheaper."""
        if not self._keeps_limits(schedule):
            return
        results = self.scorer.score(schedule)
        cheaper = results.objective <= self.best and results.running_cost < self._cost * (1 - 1e-9)
        if cheaper or results.objective < self.best - NEGLIGIBLE / 10:
            self.schedule, self.best, self._cost = schedule, results.objective, results.running_cost

    def _keeps_limits(self, schedule: Schedule) -> bool:
        return not faults(self.day, schedule) and not missed_limits(self.day, schedule)

    def run(self) -> Optimum:
        if self.day.has_utility or len(self.day.sets) > 1:
            bound = self._by_bands()
        else:
            bound = self._without_generator()
            if self.day.sets:
                bound = min(bound, self._with_generator())
        if self.schedule is None:
            raise RuntimeError("No schedule passed the check, though one was known to exist.")
        # Only exports can take the objective below zero.
        left = self.best - max(bound, -math.inf if self.day.most_export_kw.any() else 0)
        gap = min(left / max(abs(self.best), NEGLIGIBLE), 1.0) if left > NEGLIGIBLE else 0.0
        return Optimum(self.schedule, self.best, gap, gap > self.gap and self.seconds <= 0)

    def _without_generator(self) -> float:
        """With no generator only the dump can differ. Returns the bound on such schedules."""
        form = Formulation(self.day, OFF)
        ratio = Ratio(form, self.scorer)
        renewable, weights = ratio.generation(0), self.scorer.weights
        shares = weights["dump"] / renewable * form.dumped if renewable else weights["fossil"]
        goal = total([ratio.fixed, shares])
        found = form.program.minimise(goal * 1e3, gap=1e3 * NEGLIGIBLE, seconds=self.seconds)
        if found.values is not None:
            self._offer_solution(ratio, found.values)
        return found.bound / 1e3

    def _with_generator(self) -> float:
        """Returns the bound on the schedules that run it."""
        form = Formulation(self.day)
        ratio = Ratio(form, self.scorer)
        low, high = form.least, form.rating * self.day.hours
        if ratio.floor(low) < self.good_enough:
            low = max(low, min(form.program.minimise(form.generated, relaxed=True).bound, high))
        bound = ratio.floor(low)
        level = bound
        tried: list[float] = []
        for _ in range(MOST_ROUNDS):
            if bound >= self.good_enough or self.seconds <= 0:
                break
            high = ratio.most_energy(low, high, self.best)
            if not tried:
                level = self._estimate(ratio, level, low, high)
            # Scaled so that the solver's gap of 1 is the gap that is wanted.
            wanted = max(self.gap * level, NEGLIGIBLE)
            unit = wanted * ratio.generation(low)
            program, excess = ratio.excess(level, self.best, low, high, tried, wanted / 10)
            proving = level == self.best
            found = program.minimise(
                excess * (1 / unit),
                gap=0.7,
                seconds=self.seconds,
                below=-0.9 if proving else math.inf,
            )
            least_excess = found.bound * unit
            bound = max(
                bound, level + least_excess / ratio.generation(low if least_excess < 0 else high)
            )
            if found.values is None:
                break
            tried.append(form.generated.at(found.values))
            self._offer_solution(ratio, found.values)
            level = self.best
        return bound

    def _by_bands(self) -> float:
        """Returns the bound on all schedules."""
        bands, bound = Bands(Formulation(self.day), self.scorer), -math.inf
        if bands.form.pooled:
            self.gap = max(self.gap, POOLED_GAP)
        if (likely := bands.likely(self.best - self.good_enough, self.seconds / 3)) is not None:
            self._offer_solution(bands, likely)
        tried: list[float] = []
        for _ in range(MOST_ROUNDS):
            bound = max(bound, bands.narrow(self.best, self.good_enough, self.deadline))
            if bound >= self.good_enough or self.seconds <= 0:
                break
            wanted = self.best - self.good_enough
            program, goal = bands.below(tried, wanted / 5)
            found = program.minimise(
                goal * (1 / wanted),
                gap=0.7,
                seconds=self.seconds,
                below=self.best / wanted - 0.9,
            )
            bound = max(bound, found.bound * wanted)
            if found.values is None:
                break
            tried.append(bands.form.bought.at(found.values))
            self._offer_solution(bands, found.values)
            if bound >= self.good_enough:
                break
        return bound

    def _estimate(self, ratio: Ratio, floor: float, low: float, high: float) -> float:
        """The optimum's level, guessed from the relaxation. A near guess spares a round."""
        gap = max(self.gap * floor, NEGLIGIBLE)
        program, excess = ratio.excess(floor, self.best, low, high, (), gap)
        found = program.minimise(excess, relaxed=True)
        if found.values is None:
            return self.best
        generation = ratio.generation(ratio.form.generated.at(found.values))
        return min(self.best, ABOVE_RELAXATION * (floor + found.bound / generation))

    def _offer_solution(self, terms: Terms, values: Floats) -> None:
        """Offer a solution in its simplest form that gives away little of the gap."""
        values = without_idle_shedding(terms, values, self.seconds)
        raw = terms.form.schedule(values)
        objective = self.scorer.score(raw).objective
        allowed = objective + abs(objective) * self.gap / 4 + NEGLIGIBLE / 10
        for simpler in ties_broken(terms, values):
            if self._keeps_limits(simpler) and self.scorer.score(simpler).objective <= allowed:
                self.offer(simpler)
                return
        self.offer(raw)
