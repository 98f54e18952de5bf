"""The objective of a plant that has several sets or a utility, bounded from below band by band.

Its cost then depends on more than the day's bought energy G and two counts, so `ratio` does not
apply. Instead the range of G is cut into bands, of which the program picks one. Within a band, a
chord lies below the fossil share, and two planes (McCormick's) below the dumped share. Both are
exact at the band's ends, and the bands narrow as better schedules rule out more of the range.
"""

import math
import time
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from mgcore.dayahead.formulation import Formulation
from mgcore.dayahead.program import Linear, Program, total
from mgcore.dayahead.ratio import Terms
from mgcore.dayahead.score import Scorer
from mgcore.inputs.series import Floats

MOST_BANDS = 16

Range = tuple[float, float]


class Bands(Terms):
    def __init__(self, form: Formulation, scorer: Scorer) -> None:
        super().__init__(form, scorer)
        day = form.day
        most = form.rating * day.hours + float(day.most_import_kw.sum()) / day.scale_kw
        self._bought, self._dumped = (0.0, most), (0.0, self.generation(most))
        self._by_count = total(self._price(name, 1) * count for name, count in form.counts.items())

    def likely(self, gap: float, seconds: float) -> Floats | None:
        """A good solution, soon: by the objective's tangent, and near what the relaxation runs."""
        program, goal = self.below((), math.inf)
        for _ in range(2):
            relaxed = program.minimise(goal, relaxed=True, seconds=seconds).values
            if relaxed is None:
                return None
            goal = self.slope(relaxed) + self._by_count
        assert relaxed is not None
        program = program.without(self.form.unlikely(relaxed))
        return program.minimise(goal * (1 / gap), gap=0.5, seconds=seconds).values

    def narrow(self, best: float, enough: float, deadline: float) -> float:
        """Rule out the bought and dumped energies with which no schedule can beat `best`.

        Returns the relaxation's bound, as soon as that is `enough` or stops rising.
        """

        def least(program: Program, goal: Linear) -> float:
            return program.minimise(goal, relaxed=True, seconds=deadline - time.monotonic()).bound

        def narrowed(program: Program, amount: Linear, low: float, high: float) -> Range:
            first, last = least(program, amount), -least(program, 0 - amount)
            return (
                (max(low, first - 1e-6), min(high, last + 1e-6)) if first <= last else (low, high)
            )

        before = -math.inf
        while True:
            program, goal = self.below((), math.inf)
            bound = min(least(program, goal), best)
            if bound >= enough or best - bound >= 0.8 * (best - before):
                return bound
            before = bound
            program.at_most(goal, best + 1e-9)
            self._bought = narrowed(program, self.form.bought, *self._bought)
            if self._dump:
                self._dumped = narrowed(program, self.form.dumped, *self._dumped)

    def below(self, near: Sequence[float], gap: float) -> tuple[Program, Linear]:
        """The day's program, and a goal that is nowhere above the objective.

        It is exact where G is one of `near`, and elsewhere within `gap` if the bands suffice.
        """
        form, program = self.form, self.form.program.copy()
        for count in form.counts.values():  # whole anyway, but good to branch on
            program.equal(program.variable(form.day.hours, whole=True), count)
        low, high = self._bought
        inner = [*self._edges(gap)[1:-1], *(one for one in near if low < one < high)]
        picks, energies, dumps, shares = [], [], [], []
        for ends in pairwise([low, *sorted(inner), high]):
            pick = program.choice()
            energy, dump, dump_share = program.variable(), program.variable(), program.variable()
            for amount, (least, most) in ((energy, ends), (dump, self._dumped)):
                program.at_least(amount, least * pick)
                program.at_most(amount, most * pick)
            for end, dumped in zip(ends, reversed(self._dumped), strict=True):
                if (generation := self.generation(end)) > 1e-4:
                    beyond = self._rectifier / generation * (energy - end * pick)
                    program.at_least(generation * dump_share, dump - dumped * beyond)
            first, last = map(self._fossil_share, ends)
            slope = (last - first) / max(ends[1] - ends[0], 1e-9)
            fossil_share = first * pick + slope * (energy - ends[0] * pick)
            shares.append(self._dump * dump_share + self._fossil * fossil_share)
            picks.append(pick)
            energies.append(energy)
            dumps.append(dump)
        program.equal(total(picks), 1)
        program.equal(total(energies), form.bought)
        program.equal(total(dumps), form.dumped)
        return program, total([self.fixed, self.by_energy, self._by_count, *shares])

    def _fossil_share(self, energy: float) -> float:
        return 1 - self._renewable / self.generation(energy) if self._renewable else 1.0

    def _edges(self, gap: float) -> list[float]:
        """In even ratios of all that is generated, which makes the errors alike."""
        low, high = (max(self.generation(end), 1e-3) for end in self._bought)
        growth, (least, most) = math.log(high / low), self._dumped
        curved = (self._fossil * self._renewable + self._dump * most) / low * growth**2 / 4
        twisted = self._dump * (most - least) / low * growth / 4
        count = 1
        while count < MOST_BANDS and curved / count**2 + twisted / count > gap:
            count += 1
        generations = np.geomspace(low, high, count + 1)
        return [float(each - self._renewable) / self._rectifier for each in generations]
