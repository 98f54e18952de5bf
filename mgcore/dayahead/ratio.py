"""The objective, whose last two terms are ratios, in a form that a linear solver can take.

With G the generator's energy and W = renewables + rectifier × G all that is generated, the
objective is `linear + above / W`, where `linear` and `above` are linear in the schedule. It is
below a level exactly where

    excess = (linear − level) × W + above

is below zero (Dinkelbach's method). That leaves three products with G. Its square is convex, so
tangents bound it from below. Hours and starts are small whole numbers, so choosing among their
values makes their products exact. One program thus covers every G, with no outer search.
"""

import math
from collections.abc import Sequence

import numpy as np

from mgcore.dayahead.formulation import Formulation
from mgcore.dayahead.program import Linear, Program, total
from mgcore.dayahead.score import Scorer
from mgcore.inputs.series import Floats
from mgcore.project.parts import GENERATOR

MOST_TANGENTS = 40


class Terms:
    """What the objective is made of. Energies are in the formulation's units."""

    def __init__(self, form: Formulation, scorer: Scorer) -> None:
        self.form, self._scorer = form, scorer
        day = form.day
        self.fixed = scorer.linear_terms({})
        self.by_energy = total(
            self._price(name, day.scale_kw) * energy
            for name, energy in form.energies.items()
            if energy.weights
        )
        self._renewable = float(day.renewable_kw.sum()) / day.scale_kw
        self._rectifier = day.wiring.to_dc(GENERATOR)
        self._dump, self._fossil = scorer.weights["dump"], scorer.weights["fossil"]

    def _price(self, name: str, amount: float) -> float:
        return self._scorer.linear_terms({name: amount}) - self.fixed

    def generation(self, energy: float) -> float:
        """W, when the sets and the utility give `energy`."""
        return self._renewable + self._rectifier * energy

    def slope(self, values: Floats) -> Linear:
        """The objective's tangent at a solution, less its constant, for fixed hours and starts."""
        form = self.form
        generation = self.generation(form.bought.at(values))
        if generation <= 0:
            return self.by_energy
        dumped = max(form.dumped.at(values), 0.0)
        shares = (
            self._rectifier * (self._fossil * self._renewable - self._dump * dumped) / generation**2
        )
        return self.by_energy + shares * form.bought + self._dump / generation * form.dumped


class Ratio(Terms):
    """For a plant with no utility, and one set at most."""

    def __init__(self, form: Formulation, scorer: Scorer) -> None:
        super().__init__(form, scorer)
        day = form.day
        name = (day.sets[0].part if day.sets else GENERATOR).name
        self.per_energy = self._price(f"generator_kwh_{name}", day.scale_kw)
        self.per_hour = self._price(f"generator_hours_{name}", 1)
        self.per_start = self._price(f"generator_starts_{name}", 1)
        self._fewest_starts = 0 if day.running else 1

    def floor(self, energy: float, hours: int = 1, starts: int = 0) -> float:
        """What no schedule can beat that runs the generator at least this much."""
        hours = max(hours, math.ceil(energy / self.form.rating - 1e-6))
        return (
            self.fixed
            + self.per_energy * energy
            + self.per_hour * hours
            + self.per_start * max(starts, self._fewest_starts)
            + self._fossil * self._rectifier * energy / self.generation(energy)
        )

    def most_energy(self, low: float, high: float, level: float) -> float:
        """Beyond this, between `low` and `high`, no schedule is below the level."""
        for _ in range(40):
            middle = (low + high) / 2
            low, high = (middle, high) if self.floor(middle) <= level else (low, middle)
        return high

    def excess(
        self, level: float, best: float, low: float, high: float, near: Sequence[float], gap: float
    ) -> tuple[Program, Linear]:
        """The program of schedules that run the generator and may beat `best`, and their excess.

        G is from `low` to `high`. The excess is exact at the values `near`, and elsewhere too low
        by about `gap` × W at most.
        """
        form = self.form
        program = form.program.copy()
        energy = program.variable(high, low)
        program.equal(energy, form.generated)

        square = program.variable()
        curvature = self.per_energy * self._rectifier
        apart = 2 * math.sqrt(gap * self.generation(low) / curvature) if curvature > 0 else math.inf
        count = min(math.ceil((high - low) / apart), MOST_TANGENTS) + 1
        for point in (*np.linspace(low, high, count).tolist(), *near):
            program.at_least(square, 2 * point * energy - point**2)

        def times_generation(counted: Linear, ranges: dict[int, tuple[float, float]]) -> Linear:
            """A count times W, from the range of G that each value of the count allows."""
            picks = {value: program.choice() for value in ranges}
            parts = {value: program.variable(high) for value in ranges}
            for value, (least, most) in ranges.items():
                program.at_least(parts[value], least * picks[value])
                program.at_most(parts[value], most * picks[value])
            program.equal(total(picks.values()), 1)
            program.equal(total(parts.values()), energy)
            program.equal(total(value * pick for value, pick in picks.items()), counted)
            return total(
                value * (self._renewable * picks[value] + self._rectifier * parts[value])
                for value in ranges
            )

        hours = {}
        for value in range(1, form.day.hours + 1):
            least, most = max(low, value * form.least), min(high, value * form.rating)
            if least <= most + 1e-7 and self.floor(least, value) <= best:
                hours[value] = (min(least, most), most)
        starts = {
            value: (low, high)
            for value in range(self._fewest_starts, (form.day.hours + 3) // 2)
            if self.floor(low, value, value) <= best
        }
        return program, total(
            [
                (self.fixed - level) * (self._renewable + self._rectifier * energy),
                self.per_energy * (self._renewable * energy + self._rectifier * square),
                self.per_hour * times_generation(form.hours_on, hours),
                self.per_start * times_generation(form.starts, starts),
                self._dump * form.dumped + self._fossil * self._rectifier * energy,
            ]
        )
