"""One input swept: what it does to the best design, and to today's."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import altair as alt
import pandas as pd

from mgcore.model.outcome import Outcome
from mgcore.present.common import colours
from mgcore.present.common.blocks import Figure, Section, Table
from mgcore.present.common.marks import line_styles
from mgcore.present.common.units import Units, mass, number, percent, size
from mgcore.present.plant.design_rows import RENEWABLE_NOTE, TERMS, design_rows
from mgcore.present.sensitivity.varied import Varied
from mgcore.project import Project
from mgcore.studies.comparisons import terms_of
from mgcore.studies.sweeps import Point, is_weight, present_value

MEASURES = ("Cost", "Emissions", "Objectives", "Sizes", "Generator hours", "Battery cycles")
DIP = 0.98
"""A low point between the ends is the finding when it costs less than this share of both."""
RESIZED, KEPT = "Re-sized", "Keep today's design"
_PALETTE = {
    RESIZED: colours.ACCENT,
    KEPT: colours.CONTRAST,
    "Overall score": colours.LOAD,
    "Cost": colours.ACCENT,
    "Emissions": "#7B3294",
    "Fuel share": colours.OTHER,
    **colours.SOURCES,
    "Unmet load": colours.UNMET,
    "Dumped energy": "#56B4E9",  # its own grey is too pale for a line
}
_NOT_COST_ALONE = (
    "Re-sizing follows your goal, which is not cost alone, so it can cost more than today's design."
)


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
    def title(self) -> str:
        return f"Sensitivity to {self.varied.phrase}"

    def section(self) -> Section:
        return Section(self.title, self.lead(), [*self.figures("Cost"), self.table()])

    def lead(self) -> str:
        varied, good = self.varied, [point for point in self.points if point.feasible]
        if not good:
            span = (varied.text(point.value) for point in (self.points[0], self.points[-1]))
            return f"No design keeps the limits with {varied.phrase} from {' to '.join(span)}."
        first, last = good[0], good[-1]
        text = (
            f"With {varied.phrase} from {varied.text(first.value)} to {varied.text(last.value)}, "
        )
        price, cheapest = self.units.price, min(good, key=lambda point: point.results.lcoe)
        ends = first.results.lcoe, last.results.lcoe
        if cheapest.results.lcoe < DIP * min(ends):
            text += (
                f"the re-sized plant is cheapest at {varied.text(cheapest.value)}: "
                f"{price(cheapest.results.lcoe)} a kWh, against {price(ends[0])} and "
                f"{price(ends[1])} at the ends."
            )
        else:
            resized = _course([point.results.lcoe for point in good], price)
            text += f"the cost per kWh {resized} if the plant is re-sized."
        if all(point.kept.feasible for point in good) and not is_weight(self.key):
            kept = _course([point.kept.results.lcoe for point in good], price)
            text += f" With today's design the cost {kept}."
        if missing := len(self.points) - len(good):
            text += f" No design keeps the limits at {missing} of the {len(self.points)} points."
        return text

    def table(self) -> Table:
        points, units = self.points, self.units
        first = {self.varied.heading: [point.value * self.varied.factor for point in points]}
        kept = [point.kept.results.lcoe * units.per_dollar for point in points]
        last = {units.heading("Cost, today's design", "$/kWh"): kept}
        data = design_rows(self.project, units, points, first, last)
        return Table("The best design at each point", data, RENEWABLE_NOTE)

    def figures(self, measure: str) -> list[Figure]:
        """For one of `MEASURES`."""
        if measure == "Sizes":
            return self._sizes()
        if measure == "Objectives":
            return [self._objectives()]
        units = self.units
        subject, axis, result, factor, words = {
            "Cost": (
                "The cost per kWh",
                units.heading("Cost", "$/kWh"),
                "lcoe",
                units.per_dollar,
                units.price,
            ),
            "Emissions": ("Yearly CO₂", "CO₂ (t/year)", "co2_kg", 1e-3, mass),
            "Generator hours": (
                "The generator's yearly running time",
                "Generator running (h/year)",
                "generator_hours",
                1.0,
                lambda hours: f"{size(hours)} h",
            ),
            "Battery cycles": (
                "The battery's yearly use",
                "Battery use (full cycles/year)",
                "battery_cycles",
                1.0,
                lambda cycles: f"{number(cycles)} cycles",
            ),
        }[measure]
        outcomes: dict[str, Sequence[Outcome]] = {
            RESIZED: self.points,
            KEPT: [point.kept for point in self.points],
        }
        series = {
            name: [getattr(one.results, result) * factor for one in along]
            for name, along in outcomes.items()
        }
        if all(map(math.isnan, series[RESIZED])):  # nothing is served, so there is no cost
            return []
        course = self._course_of([getattr(point.results, result) for point in self.points], words)
        dearer = any(
            point.kept.feasible and point.results.lcoe > 1.002 * point.kept.results.lcoe
            for point in self.points
        )
        note = _NOT_COST_ALONE * (dearer and measure == "Cost")
        return [self._figure(f"{subject} {course}", axis, series, outcomes, note)]

    def _course_of(self, values: Sequence[float], words: Callable[[float], str]) -> str:
        good = [v for v, point in zip(values, self.points, strict=True) if point.feasible]
        moves = "rises" if self.points[-1].value > self.points[0].value else "falls"
        return f"{_course(good or values, words)} as {self.varied.phrase} {moves}"

    def _sizes(self) -> list[Figure]:
        project, designs = self.project, [point.design for point in self.points]
        powers = {
            "Solar": [design.pv_modules * project.pv.module_kw for design in designs],
            "Wind": [design.turbines * project.wind.turbine_kw for design in designs],
            "Generator": [float(design.generator_kw) for design in designs],
        }
        stores = {"Battery": [float(design.battery_kwh) for design in designs]}
        main = "Wind" if max(powers["Wind"]) > max(powers["Solar"]) else "Solar"
        power = self._course_of(powers[main], lambda kw: f"{size(kw)} kW")
        store = self._course_of(stores["Battery"], lambda kwh: f"{size(kwh)} kWh")
        return [
            self._figure(f"{main} power {power}", "Installed power (kW)", powers),
            self._figure(f"The battery {store}", "Battery (kWh)", stores),
        ]

    def _objectives(self) -> Figure:
        five = [terms_of(point.results, point.baseline) for point in self.points]
        scores = [point.results.objective for point in self.points]
        series = {"Overall score": [100 * score for score in scores]}
        series |= {name: [100 * each[term] for each in five] for term, name in TERMS.items()}
        note = (
            f"Lower is better. Cost and emissions are shares of those of {self.units.baseline} at "
            "the same point, so the cost share can fall while the cost rises."
        )
        title = f"The overall score {self._course_of(scores, percent)}"
        return self._figure(title, "Objective (%)", series, note=note)

    def _figure(
        self,
        title: str,
        axis: str,
        series: Mapping[str, Sequence[float]],
        outcomes: Mapping[str, Sequence[Outcome]] = {},
        note: str = "",
    ) -> Figure:
        """`outcomes` says whose limits a series follows, where that is not the points' own."""
        varied, names = self.varied, list(series)
        values = [point.value * varied.factor for point in self.points]
        rows = pd.DataFrame(
            {"x": value, "y": y, "name": name, "feasible": outcome.feasible}
            for name in names
            for value, y, outcome in zip(
                values, series[name], outcomes.get(name, self.points), strict=True
            )
        )
        top = self._top(rows)
        scale = alt.Scale(domain=[0, top]) if top else alt.Scale(domainMin=_foot(rows.y))
        x = alt.X("x:Q", title=varied.heading, scale=alt.Scale(nice=False, zero=False))
        y = alt.Y("y:Q", title=axis, scale=scale)
        tips = [
            alt.Tooltip("name:N", title=" "),
            alt.Tooltip("x:Q", title=varied.heading, format=",.3~r"),
            alt.Tooltip("y:Q", title=axis, format=",.3~r"),
        ]
        base = alt.Chart(rows).encode(x=x, y=y, tooltip=tips)
        layers = [
            base.mark_line(clip=bool(top)).encode(**line_styles("name", names, _PALETTE)),
            base.mark_point(size=200, opacity=0, clip=True),  # so that tooltips are easy to hit
            *self._today(x, values),
        ]
        notes = [note]
        if not rows.feasible.all():
            # One that serves nothing has no cost, and is marked on the axis.
            missing = rows[~rows.feasible].fillna({"y": 0 if top else _foot(rows.y)})
            crosses = alt.Chart(missing).encode(x=x, y=y, text=alt.value("×"))
            layers.append(crosses.mark_text(fontSize=26, color=colours.UNMET, clip=bool(top)))
            notes.append("A cross marks a design that misses a limit.")
        if top:
            notes.append("Where cost has no weight, the design runs off the chart.")
        data = pd.DataFrame(
            {varied.heading: values}
            | {f"{axis}: {name}": series[name] for name in names}
            | {"Keeps the limits": [point.feasible for point in self.points]}
        )
        return Figure(title, alt.layer(*layers), data, " ".join(filter(None, notes)))

    def _top(self, rows: pd.DataFrame) -> float | None:
        """At a weight's ends cost may count for nothing, and one vast plant flatten the curve."""
        inner = rows.y[(rows.x > 0) & (rows.x < 1)].max()
        return 1.3 * inner if is_weight(self.key) and rows.y.max() > 3 * inner > 0 else None

    def _today(self, x: alt.X, values: Sequence[float]) -> list[Any]:
        if self.key.startswith("design.") or is_weight(self.key):
            return []  # today's design, or today's other weights, are not on this line
        now = present_value(self.project, self.key)
        if now is None or not min(values) <= now * self.varied.factor <= max(values):
            return []
        mark = alt.Chart(pd.DataFrame({"x": [now * self.varied.factor]})).encode(x=x)
        return [
            mark.mark_rule(color=colours.MUTED),
            mark.mark_text(color=colours.MUTED, align="left", dx=5, dy=-10).encode(
                y=alt.value("height"), text=alt.value("Today")
            ),
        ]


def _foot(values: "pd.Series[float]") -> float:
    """Low enough that a small change looks small, without wasting the chart on empty space."""
    foot = values.min() - 0.15 * values.max()
    return float(f"{foot:.2g}") if foot > 0 else 0.0


def _course(values: Sequence[float], words: Callable[[float], str]) -> str:
    """As in "rises from 3 to 5"."""
    known = [value for value in values if math.isfinite(value)]
    if not known:
        return "is undefined"
    first, last, low, high = known[0], known[-1], min(known), max(known)
    if words(low) == words(high):
        return f"stays at {words(low)}"
    if abs(last - first) < (high - low) / 2:  # the ends would not tell the story
        return f"moves between {words(low)} and {words(high)}"
    return f"{'rises' if last > first else 'falls'} from {words(first)} to {words(last)}"
