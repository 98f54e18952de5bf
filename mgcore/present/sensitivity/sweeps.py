"""One input swept: what it does to the best design and to today's, in words and in a table."""

from collections.abc import Sequence
from dataclasses import dataclass

from mgcore.present.common.blocks import Table
from mgcore.present.common.units import Units
from mgcore.present.plant.design_rows import design_rows, renewable_note
from mgcore.present.sensitivity.trend import trend_of
from mgcore.present.sensitivity.varied import Varied
from mgcore.project import Project
from mgcore.studies.sweeps import Point, is_weight
from mgcore.words import Text, say

DIP = 0.98
"""A low point between the ends is the finding when it costs less than this share of both."""


@dataclass(frozen=True)
class Sweep:
    """A sweep's points, with what is needed to show them."""

    project: Project
    key: str
    points: Sequence[Point]
    units: Units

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
        if missing := len(self.points) - len(good):
            sentences.append(
                say(
                    "No design keeps the limits at {missing} of the {total} points.",
                    missing=missing,
                    total=len(self.points),
                )
            )
        return " ".join(sentences)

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
            "rises": say("With today's design the cost rises from {first} to {last}.", **facts),
            "falls": say("With today's design the cost falls from {first} to {last}.", **facts),
            "stays": say("With today's design the cost stays at {first}.", **facts),
            "wanders": say(
                "With today's design the cost moves between {first} and {last}.", **facts
            ),
            "undefined": say("With today's design the cost is undefined."),
        }[trend.kind]

    def table(self) -> Table:
        points, units = self.points, self.units
        first = {self.varied.heading: [point.value * self.varied.factor for point in points]}
        kept = [point.kept.results.lcoe * units.per_dollar for point in points]
        last = {units.heading(say("Cost, today's design"), "$/kWh"): kept}
        data = design_rows(self.project, units, points, first, last)
        return Table(say("The best design at each point"), data, renewable_note())
