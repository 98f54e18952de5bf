"""What further renewables or reliability cost, and the designs that nothing betters outright."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import altair as alt
import pandas as pd

from mgcore.model.outcome import Outcome
from mgcore.present.common import colours
from mgcore.present.common.blocks import Block, Figure, Section, Table
from mgcore.present.common.units import Units, count, fixed, mass, number, percent, size
from mgcore.present.plant.answer import plant_phrase
from mgcore.present.plant.design_rows import RENEWABLE_NOTE, design_rows
from mgcore.present.sensitivity.varied import capital
from mgcore.project import Project
from mgcore.studies.ladders import Rung
from mgcore.studies.trade_offs import TradeOffs, correlations

OBJECTIVES = {
    "lcoe": "cost",
    "co2_kg": "CO₂",
    "unmet_fraction": "unmet load",
    "dump_fraction": "dumped energy",
}
SIZES = {
    "pv_modules": "solar",
    "battery_kwh": "battery",
    "turbines": "wind",
    "generator_kw": "generator",
}
NAMES = OBJECTIVES | SIZES
KNEE = 0.99
PICK = "pick"
"""The selection that a click on a design makes. It holds the design's `number`."""

Pair = tuple[str, str]


def section(project: Project, study: TradeOffs, units: Units) -> Section:
    """The ladders, the first view of the objectives, and the tables."""
    blocks: list[Block] = [*ladder_figures(study, units)]
    if views := pairs(study.points, OBJECTIVES):
        blocks.append(Cloud(project, study.points, units).figure(views[0]))
    return Section("Trade-offs", lead(study, units), [*blocks, *tables(project, study, units)])


def lead(study: TradeOffs, units: Units) -> str:
    green, sure = study.renewables, study.reliability
    parts = ["No design keeps the limits."]
    if green:
        cost = units.per_kwh(green[0].outcome.results.lcoe)
        parts = [f"The cheapest plant, at {cost}, is {percent(green[0].level)} renewable."]
        if len(green) > 1:
            parts.append(f"{capital(_steps(green, units))}.")
    if len(sure) > 1:
        start = f"Serving {percent(sure[0].level)} of the load is cheapest"
        parts.append(f"{start}; {_steps(sure, units)}.")
    elif sure and sure[0].level > 1 - 1e-6:
        parts.append("Serving the whole load costs nothing extra.")
    return " ".join(parts)


def _steps(rungs: Sequence[Rung], units: Units) -> str:
    """The last percent is far the dearest, so it is told apart."""
    first, last = rungs[0], rungs[-1]
    knee = next((rung for rung in rungs if rung.level > KNEE - 1e-6), last)
    if knee.level - first.level < 0.005:
        knee = first
    said = []
    if knee is not first:
        each = _dearer(first, knee) / (100 * (knee.level - first.level))
        level = percent(math.floor(1000 * knee.level + 1e-3) / 1000)  # 99 %, not 99.0 %
        added = _small(each, units)
        said.append(f"each further percent up to {level} adds {added} a kWh on average")
    if knee is not last:
        added = _small(_dearer(knee, last), units)
        said.append(f"going on to {percent(last.level)} adds {added}{'' if said else ' a kWh'}")
    return ", and ".join(said)


def _dearer(low: Rung, high: Rung) -> float:
    return high.outcome.results.lcoe - low.outcome.results.lcoe


def _small(dollars: float, units: Units) -> str:
    """A step may cost less than the last digit of a price."""
    least = 0.001 / units.per_dollar
    return f"under {units.price(least)}" if dollars < least else units.price(dollars)


def ladder_figures(study: TradeOffs, units: Units) -> list[Figure]:
    ladders = (
        (study.renewables, "Renewable share of the load served", "renewable"),
        (study.reliability, "Load served", "of the load served"),
    )
    return [_ladder(*ladder, units) for ladder in ladders if len(ladder[0]) > 1]


def _ladder(rungs: Sequence[Rung], level_name: str, noun: str, units: Units) -> Figure:
    headings = [
        f"{level_name} (%)",
        units.heading("Least cost", "$/kWh"),
        units.heading("Each percent adds", "$/kWh"),
    ]
    rows = pd.DataFrame(
        {
            "level": 100 * rung.level,
            "cost": rung.outcome.results.lcoe * units.per_dollar,
            "step": math.nan if rung.step_cost is None else rung.step_cost * units.per_dollar,
        }
        for rung in rungs
    )
    loose = alt.Scale(zero=False)
    chart = (
        alt.Chart(rows)
        .mark_line(point=alt.OverlayMarkDef(size=70, color=colours.ACCENT))
        .encode(
            x=alt.X("level:Q", title=headings[0], scale=loose),
            y=alt.Y("cost:Q", title=headings[1], scale=loose),
            tooltip=[
                alt.Tooltip(f"{field}:Q", title=heading, format=",.3~r")
                for field, heading in zip(rows, headings, strict=True)
            ],
        )
        .properties(height=280)
    )
    low, high = (rung.outcome.results.lcoe for rung in (rungs[0], rungs[-1]))
    title = (
        f"Going from {percent(rungs[0].level)} to {percent(rungs[-1].level)} {noun} takes a kWh "
        f"from {units.price(low)} to {units.price(high)}"
    )
    ratings = {rung.outcome.design.generator_kw for rung in rungs}
    note = "The cheapest design at each step"
    if len(ratings) == 1:
        note += f", with the generator held at {size(ratings.pop())} kW"
    return Figure(title, chart, rows.set_axis(headings, axis=1), f"{note}.")


def _values(outcomes: Sequence[Outcome], name: str) -> list[float]:
    return [getattr(one.design if name in SIZES else one.results, name) for one in outcomes]


def varying(points: Sequence[Outcome], names: Sequence[str]) -> list[str]:
    matrix = correlations(points, names)
    return [name for at, name in enumerate(names) if math.isfinite(matrix[at, at])]


def pairs(points: Sequence[Outcome], group: dict[str, str]) -> list[Pair]:
    """The views of `OBJECTIVES` or `SIZES` in which both axes vary."""
    return list(combinations(varying(points, list(group)), 2))


def pair_name(pair: Pair) -> str:
    return f"{capital(NAMES[pair[0]])} and {NAMES[pair[1]]}"


@dataclass(frozen=True)
class Cloud:
    """The Pareto set. Its designs are numbered from 1, cheapest first."""

    project: Project
    points: Sequence[Outcome]
    units: Units

    def _axis(self, name: str) -> tuple[str, float]:
        project, units = self.project, self.units
        return {
            "lcoe": (units.heading("Cost", "$/kWh"), units.per_dollar),
            "co2_kg": ("CO₂ (t/year)", 1e-3),
            "unmet_fraction": ("Unmet load (%)", 100.0),
            "dump_fraction": ("Dumped energy (%)", 100.0),
            "pv_modules": ("Solar (kWp)", project.pv.module_kw),
            "battery_kwh": ("Battery (kWh)", 1.0),
            "turbines": ("Wind (kW)", project.wind.turbine_kw),
            "generator_kw": ("Generator (kW)", 1.0),
        }[name]

    def figure(self, pair: Pair, picked: int | None = None) -> Figure:
        axes = dict(zip(("x", "y", "cost"), (*pair, "lcoe"), strict=True))
        rows = pd.DataFrame(
            {"number": range(1, len(self.points) + 1)}
            | {
                field: [value * self._axis(name)[1] for value in _values(self.points, name)]
                for field, name in axes.items()
            }
            | {"feasible": [point.feasible for point in self.points]}
        )
        titles = {field: self._axis(name)[0] for field, name in axes.items()}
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
                alt.Tooltip("number:Q", title="Design"),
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
            ["Design", titles["x"], titles["y"], "Keeps the limits"], axis=1
        )
        notes = [
            "A design that loses on both axes wins in another objective." * (pair[0] in OBJECTIVES),
            "A cross misses a limit." * (not rows.feasible.all()),
        ]
        note = " ".join(filter(None, notes))
        return Figure(self._finding(pair), alt.layer(*layers).properties(height=350), data, note)

    def _finding(self, pair: Pair) -> str:
        value = float(correlations(self.points, pair)[0, 1])
        first, second = (NAMES[name] for name in pair)
        said = f"(correlation {fixed(value, 2)})"
        if abs(value) < 0.3:
            return f"{capital(first)} and {second} are hardly linked {said}"
        return f"As {first} rises, {second} tends to {'rise' if value > 0 else 'fall'} {said}"

    def sentence(self, picked: int) -> str:
        point = self.points[picked - 1]
        results, plant = point.results, plant_phrase(self.project, point.design)
        if math.isnan(results.lcoe):
            return f"Design {picked} has {plant}, and serves none of the load."
        return (
            f"Design {picked} has {plant}. It costs {self.units.per_kwh(results.lcoe)}, emits "
            f"{mass(results.co2_kg)} of CO₂ a year, leaves {percent(results.unmet_fraction)} of "
            f"the load unmet and dumps {percent(results.dump_fraction)} of its energy."
        ) + " It misses a limit." * (not point.feasible)

    def table(self) -> Table:
        first = {"Design": range(1, len(self.points) + 1)}
        data = design_rows(self.project, self.units, self.points, first)
        return Table(f"The {count(len(data), 'design')}, cheapest first", data, RENEWABLE_NOTE)


def tables(project: Project, study: TradeOffs, units: Units) -> list[Table]:
    """The ladders and the correlations, where there are any; and last, every design."""
    found = []
    ladders = {"Renewable share": study.renewables, "Load served": study.reliability}
    for name, rungs in ladders.items():
        if len(rungs) > 1:
            first = {f"{name} (%)": [number(100 * rung.level, 4) for rung in rungs]}
            steps = [(rung.step_cost or math.nan) * units.per_dollar for rung in rungs]
            last = {units.heading("Each percent adds", "$/kWh"): steps}
            outcomes = [rung.outcome for rung in rungs]
            data = design_rows(project, units, outcomes, first, last, brief=True)
            note = "Of the load served, as HOMER counts it." * (rungs is study.renewables)
            found.append(Table(f"The cheapest design at each step of {name.lower()}", data, note))
    if names := varying(study.points, list(NAMES)):
        labels = [capital(NAMES[name]) for name in names]
        matrix = pd.DataFrame(correlations(study.points, names), labels, labels)
        note = "1: they rise together. −1: one falls as the other rises. 0: no straight-line link."
        found.append(Table("Correlations", matrix.rename_axis(" ").reset_index(), note))
    return [*found, Cloud(project, study.points, units).table()]
