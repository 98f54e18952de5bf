"""The designs that nothing betters outright, two quantities at a time."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any, NamedTuple

import altair as alt
import pandas as pd

from mgcore.model.outcome import Outcome
from mgcore.present.common.blocks import Figure, Table
from mgcore.present.common.kwh_costs import cost_heading
from mgcore.present.common.units import Units, fixed, mass, percent
from mgcore.present.plant.design_rows import TERM_LABELS, TERM_NOUNS, design_rows, renewable_note
from mgcore.present.plant.sizes import plant_phrase
from mgcore.project import Project
from mgcore.project.parts import DESIGN_PARTS, chosen_parts
from mgcore.studies.trade_offs import correlations
from mgcore.words import Text, say, say_count


class Words(NamedTuple):
    label: Text
    noun: Text
    """Within a sentence."""


OBJECTIVES = {
    "lcoe": Words(TERM_LABELS["cost"], TERM_NOUNS["cost"]),
    "co2_kg": Words(Text("CO₂"), Text("CO₂")),
    "unmet_fraction": Words(TERM_LABELS["unmet"], TERM_NOUNS["unmet"]),
    "dump_fraction": Words(TERM_LABELS["dump"], TERM_NOUNS["dump"]),
}
# A part of a few large units spreads no cloud, so it is not in the first view.
_PARTS = {p.size: p for p in sorted(DESIGN_PARTS, key=lambda p: p.count_label is not None)}
SIZES = {name: Words(part.label, part.short_label) for name, part in _PARTS.items()}
QUANTITIES = OBJECTIVES | SIZES
PICK = "pick"
"""The selection that a click on a design makes. It holds the design's `number`."""

Pair = tuple[str, str]


def pair_name(pair: Pair) -> str:
    return say("{names:and}", names=[QUANTITIES[pair[0]].label, QUANTITIES[pair[1]].noun])


@dataclass(frozen=True)
class ParetoSet:
    """Its designs are numbered from 1, cheapest first."""

    project: Project
    points: Sequence[Outcome]
    units: Units

    def pairs(self, names: Iterable[str]) -> list[Pair]:
        """The views of `OBJECTIVES` or `SIZES` in which both axes vary."""
        return list(combinations(self._varying(list(names)), 2))

    def _varying(self, names: Sequence[str]) -> list[str]:
        shown = [*OBJECTIVES, *(part.size for part in chosen_parts(self.project))]
        names = [name for name in names if name in shown]
        matrix = correlations(self.points, names)
        return [name for at, name in enumerate(names) if math.isfinite(matrix[at, at])]

    def _axis(self, name: str) -> tuple[str, list[float]]:
        """Its heading, and each design's value under that."""
        if part := _PARTS.get(name):
            rating = part.rating(self.project)
            ratings = [point.design.size(part) * rating for point in self.points]
            return self.units.heading(part.label, part.rating_unit), ratings
        heading, factor = {
            "lcoe": (cost_heading(self.units), self.units.per_dollar),
            "co2_kg": (say("CO₂ (t/year)"), 1e-3),
            "unmet_fraction": (say("Unmet load (%)"), 100.0),
            "dump_fraction": (say("Dumped energy (%)"), 100.0),
        }[name]
        return heading, [getattr(point.results, name) * factor for point in self.points]

    def figure(self, pair: Pair, picked: int | None = None) -> Figure:
        rows = pd.DataFrame(
            {"number": at, "feasible": point.feasible} for at, point in enumerate(self.points, 1)
        )
        titles = {}
        for field, name in zip(("x", "y", "cost"), (*pair, "lcoe"), strict=True):
            titles[field], rows[field] = self._axis(name)
        loose = alt.Scale(zero=False, padding=8, nice=False)
        place: dict[str, Any] = {
            "x": alt.X("x:Q", title=titles["x"], scale=loose),
            "y": alt.Y("y:Q", title=titles["y"], scale=loose),
        }
        colour = alt.Color(
            "cost:Q",
            title=titles["cost"],
            scale=alt.Scale(range=["#0B5D50", "#55B09A", "#E6C35C"], zero=False),
            legend=alt.Legend(gradientLength=160, titleOrient="left"),
        )
        cloud: Any = alt.Chart(rows).mark_point(
            filled=True, size=75, opacity=0.85, cursor="pointer", angle=45
        )
        cloud = cloud.encode(
            color=colour,
            shape=alt.condition("datum.feasible", alt.value("circle"), alt.value("cross")),
            tooltip=[
                alt.Tooltip("number:Q", title=say("Design")),
                *(
                    alt.Tooltip(f"{field}:Q", title=titles[field], format=",.3~r")
                    for field in place
                ),
            ],
            **place,
        )
        layers = [cloud]
        if picked is not None:
            ring = alt.Chart(rows[rows.number == picked]).encode(**place)
            layers = [
                cloud.add_params(alt.selection_point(PICK, fields=["number"], toggle=False)),
                ring.mark_point(size=330, color="black", strokeWidth=3, opacity=1),
            ]
        data = rows[["number", "x", "y", "feasible"]].set_axis(
            [say("Design"), titles["x"], titles["y"], say("Keeps the limits")], axis=1
        )
        notes = []
        if pair[0] in OBJECTIVES:
            notes.append(say("A design that loses on both axes wins in another objective."))
        if not rows.feasible.all():
            notes.append(say("A cross misses a limit."))
        chart = alt.layer(*layers).properties(height=350)
        return Figure(self._finding(pair), chart, data, " ".join(notes))

    def _finding(self, pair: Pair) -> str:
        value = float(correlations(self.points, pair)[0, 1])
        first, second = (QUANTITIES[name] for name in pair)
        facts = {"second": second.noun, "value": fixed(value, 2)}
        if abs(value) < 0.3:
            return say(
                "{first} and {second} are hardly linked (correlation {value})",
                first=first.label,
                **facts,
            )
        facts["first"] = first.noun
        if value > 0:
            return say("As {first} rises, {second} tends to rise (correlation {value})", **facts)
        return say("As {first} rises, {second} tends to fall (correlation {value})", **facts)

    def sentence(self, picked: int) -> str:
        point = self.points[picked - 1]
        results, plant = point.results, plant_phrase(self.project, point.design)
        if math.isnan(results.lcoe):
            return say(
                "Design {number} has {plant}, and serves none of the load.",
                number=picked,
                plant=plant,
            )
        text = say(
            "Design {number} has {plant}. It costs {cost}, emits {co2} of CO₂ a year, leaves "
            "{unmet} of the load unmet and dumps {dumped} of its energy.",
            number=picked,
            plant=plant,
            cost=self.units.per_kwh(results.lcoe),
            co2=mass(results.co2_kg),
            unmet=percent(results.unmet_fraction),
            dumped=percent(results.dump_fraction),
        )
        return text if point.feasible else " ".join([text, say("It misses a limit.")])

    def tables(self) -> list[Table]:
        """The correlations, where there are any, and every design."""
        found = []
        if names := self._varying(list(QUANTITIES)):
            labels = [str(QUANTITIES[name].label) for name in names]
            matrix = pd.DataFrame(correlations(self.points, names), labels, labels)
            note = say(
                "1: they rise together. −1: one falls as the other rises. 0: no straight-line link."
            )
            found.append(Table(say("Correlations"), matrix.rename_axis(" ").reset_index(), note))
        total = len(self.points)
        first = {say("Design"): range(1, total + 1)}
        data = design_rows(self.project, self.units, self.points, first)
        title = say_count(
            "The {count:,} design, cheapest first", "The {count:,} designs, cheapest first", total
        )
        return [*found, Table(title, data, renewable_note())]
