"""One input swept: what it does to the best design and to today's, in words and in a table."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from mgcore.present.common.blocks import Table
from mgcore.present.common.units import Units
from mgcore.present.plant.design_rows import TERM_NOUNS, design_rows, renewable_note
from mgcore.present.sensitivity.trend import trend_of
from mgcore.present.sensitivity.varied import Varied
from mgcore.project import Project
from mgcore.studies.comparisons import terms_of
from mgcore.studies.price_map import FUEL
from mgcore.studies.sweeps import Point, is_weight
from mgcore.words import Text, say

DEARER = 1.002
DIP = 0.98
"""A low point between the ends is the finding when it costs less than this share of both."""


@dataclass(frozen=True)
class Sweep:
    """A sweep's points, with what is needed to show them."""

    project: Project
    key: str
    points: Sequence[Point]
    units: Units
    cheapest: Sequence[Point] = ()
    """The same sweep at least cost, if the goal is another."""

    @property
    def varied(self) -> Varied:
        return Varied(self.key, self.units)

    @property
    def title(self) -> Text:
        return Text("Sensitivity to {input}", input=self.varied.phrase)

    def lead(self) -> str:
        good = [point for point in self.points if point.feasible]
        if not good:
            return say(
                "No design keeps the limits with {input} from {start} to {end}.",
                **self._span(self.points),
            )
        sentences = [self._resized(good)]
        if all(point.kept.feasible for point in good) and not is_weight(self.key):
            sentences.append(self._kept(good))
        elif missed := sum(not point.kept.feasible for point in self.points):
            sentences.append(
                say(
                    "The design in force misses a limit at {missing} of the {total} points.",
                    missing=missed,
                    total=len(self.points),
                )
            )
        if missing := len(self.points) - len(good):
            sentences.append(
                say(
                    "No design keeps the limits at {missing} of the {total} points.",
                    missing=missing,
                    total=len(self.points),
                )
            )
        return " ".join(sentences)

    def why_dearer(self) -> list[str]:
        """Where re-sizing costs more than keeping the design: what the goal bought instead."""
        both = [point for point in self.points if point.feasible and point.kept.feasible]
        dearer = [point for point in both if point.results.lcoe > DEARER * point.kept.results.lcoe]
        if not dearer or is_weight(self.key):
            return []
        point = max(dearer, key=lambda point: point.results.lcoe - point.kept.results.lcoe)
        new, kept = (terms_of(one.results, point.baseline) for one in (point, point.kept))
        weights = vars(self.project.objective)
        gain = max(TERM_NOUNS, key=lambda term: weights[term] * (kept[term] - new[term]))
        if new[gain] >= kept[gain]:
            return []
        said = [
            say(
                "Re-sizing follows your goal, which is not cost alone: at {value} it pays {extra} "
                "more, mainly to cut {objective}. Many plants score nearly alike, so its line "
                "moves in steps.",
                value=self.varied.text(point.value),
                extra=self.units.per_kwh(point.results.lcoe - point.kept.results.lcoe),
                objective=TERM_NOUNS[gain],
            )
        ]
        if self.key == FUEL and point.baseline.lcoe > self.points[0].baseline.lcoe:
            said.append(
                say(
                    "The goal sets cost against that of {baseline}, so the dearer fuel is, the "
                    "less cost counts.",
                    baseline=self.units.baseline,
                )
            )
        return said

    def _span(self, points: Sequence[Point]) -> dict[str, str]:
        varied = self.varied
        start, end = varied.text(points[0].value), varied.text(points[-1].value)
        return {"input": str(varied.phrase), "start": start, "end": end}

    def _resized(self, points: Sequence[Point]) -> str:
        price, costs = self.units.price, [point.results.lcoe for point in points]
        cheapest = min(points, key=lambda point: point.results.lcoe)
        if cheapest.results.lcoe < DIP * min(costs[0], costs[-1]):
            return say(
                "With {input} from {start} to {end}, the re-sized plant is cheapest at {value}: "
                "{least} a kWh, against {first} and {last} at the ends.",
                value=self.varied.text(cheapest.value),
                least=price(cheapest.results.lcoe),
                first=price(costs[0]),
                last=price(costs[-1]),
                **self._span(points),
            )
        trend = trend_of(costs, price)
        facts = self._span(points) | trend._asdict()
        return {
            "rises": say(
                "With {input} from {start} to {end}, the cost per kWh rises from {first} to "
                "{last} if the plant is re-sized.",
                **facts,
            ),
            "falls": say(
                "With {input} from {start} to {end}, the cost per kWh falls from {first} to "
                "{last} if the plant is re-sized.",
                **facts,
            ),
            "stays": say(
                "With {input} from {start} to {end}, the cost per kWh stays at {first} if the "
                "plant is re-sized.",
                **facts,
            ),
            "wanders": say(
                "With {input} from {start} to {end}, the cost per kWh moves between {first} and "
                "{last} if the plant is re-sized.",
                **facts,
            ),
            "undefined": say(
                "With {input} from {start} to {end}, the cost per kWh is undefined if the plant "
                "is re-sized.",
                **facts,
            ),
        }[trend.kind]

    def _kept(self, points: Sequence[Point]) -> str:
        trend = trend_of([point.kept.results.lcoe for point in points], self.units.price)
        facts = trend._asdict()
        return {
            "rises": say(
                "With the design in force the cost rises from {first} to {last}.", **facts
            ),
            "falls": say(
                "With the design in force the cost falls from {first} to {last}.", **facts
            ),
            "stays": say("With the design in force the cost stays at {first}.", **facts),
            "wanders": say(
                "With the design in force the cost moves between {first} and {last}.", **facts
            ),
            "undefined": say("With the design in force the cost is undefined."),
        }[trend.kind]

    def table(self) -> Table:
        points, units = self.points, self.units
        first = {self.varied.heading: [point.value * self.varied.factor for point in points]}
        kept = [point.kept.results.lcoe * units.per_dollar for point in points]
        last: dict[str, Sequence[Any]] = {units.heading(say("Cost, kept"), "$/kWh"): kept}
        if self.cheapest:
            least = [point.results.lcoe * units.per_dollar for point in self.cheapest]
            last[units.heading(say("Least cost"), "$/kWh")] = least
        if not all(point.feasible and point.kept.feasible for point in points):
            last[say("Within limits, re-sized")] = [point.feasible for point in points]
            last[say("Within limits, kept")] = [point.kept.feasible for point in points]
        data = design_rows(self.project, units, points, first, last, flagged=False)
        note = " ".join([say("“Kept” is the design in force."), renewable_note()])
        return Table(say("The best design at each point"), data, note)
