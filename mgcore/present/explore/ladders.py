"""What each further percent of renewables, or of reliability, costs."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from operator import attrgetter

import altair as alt
import pandas as pd

from mgcore.present.common import colours
from mgcore.present.common.blocks import Figure, Table
from mgcore.present.common.units import Units, number, percent, size
from mgcore.present.plant.design_rows import design_rows
from mgcore.project import Project
from mgcore.studies.ladders import Rung
from mgcore.studies.trade_offs import TradeOffs
from mgcore.words import Text, say

KNEE = 0.99


@dataclass(frozen=True)
class _Ladder:
    rungs: Callable[[TradeOffs], Sequence[Rung]]
    finding: Callable[..., str]
    axis: Text
    column: Text
    table_title: Text
    table_note: Text | str = ""


_LADDERS = (
    _Ladder(
        attrgetter("renewables"),
        lambda **ends: say(
            "Going from {first} to {last} renewable takes a kWh from {low} to {high}", **ends
        ),
        axis=Text("Renewable share of the load served (%)"),
        column=Text("Renewable share (%)"),
        table_title=Text("The cheapest design at each step of renewable share"),
        table_note=Text("Of the load served, as HOMER counts it."),
    ),
    _Ladder(
        attrgetter("reliability"),
        lambda **ends: say(
            "Going from {first} to {last} of the load served takes a kWh from {low} to {high}",
            **ends,
        ),
        axis=Text("Load served (%)"),
        column=Text("Load served (%)"),
        table_title=Text("The cheapest design at each step of load served"),
    ),
)


def lead(study: TradeOffs, units: Units) -> str:
    renewables, reliability = study.renewables, study.reliability
    sentences = [say("No design keeps the limits.")]
    if renewables:
        sentences = [
            say(
                "The cheapest plant, at {cost}, is {share} renewable.",
                cost=units.per_kwh(renewables[0].outcome.results.lcoe),
                share=percent(renewables[0].level),
            )
        ]
        if len(renewables) > 1:
            sentences.append(_steps(renewables, units))
    if len(reliability) > 1:
        sentences += [
            say("Serving {share} of the load is cheapest.", share=percent(reliability[0].level)),
            _steps(reliability, units),
        ]
    elif reliability and reliability[0].level > 1 - 1e-6:
        sentences.append(say("Serving the whole load costs nothing extra."))
    return " ".join(sentences)


def _steps(rungs: Sequence[Rung], units: Units) -> str:
    """The last percent is far the dearest, so it is told apart."""
    first, last = rungs[0], rungs[-1]
    knee = next((rung for rung in rungs if rung.level > KNEE - 1e-6), last)
    top = percent(last.level)
    if knee.level - first.level < 0.005:
        added = _added(_dearer(first, last), units)
        return say("Going on to {top} adds {added} a kWh.", top=top, added=added)
    up_to_knee = {
        "knee": percent(math.floor(1000 * knee.level + 1e-3) / 1000),  # 99 %, not 99.0 %
        "each": _added(_dearer(first, knee) / (100 * (knee.level - first.level)), units),
    }
    if knee is last:
        return say("Each further percent up to {knee} adds {each} a kWh on average.", **up_to_knee)
    return say(
        "Each further percent up to {knee} adds {each} a kWh on average, and going on to {top} "
        "adds {added}.",
        top=top,
        added=_added(_dearer(knee, last), units),
        **up_to_knee,
    )


def _dearer(low: Rung, high: Rung) -> float:
    return high.outcome.results.lcoe - low.outcome.results.lcoe


def _added(dollars: float, units: Units) -> str:
    """A step may cost less than the last digit of a price."""
    least = 0.001 / units.per_dollar
    return (
        say("under {price}", price=units.price(least)) if dollars < least else units.price(dollars)
    )


def _climbed(study: TradeOffs) -> list[tuple[_Ladder, Sequence[Rung]]]:
    return [(ladder, rungs) for ladder in _LADDERS if len(rungs := ladder.rungs(study)) > 1]


def figures(study: TradeOffs, units: Units) -> list[Figure]:
    return [_figure(ladder, rungs, units) for ladder, rungs in _climbed(study)]


def _figure(ladder: _Ladder, rungs: Sequence[Rung], units: Units) -> Figure:
    headings = [
        str(ladder.axis),
        units.heading(say("Least cost"), "$/kWh"),
        units.heading(say("Each percent adds"), "$/kWh"),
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
    title = ladder.finding(
        first=percent(rungs[0].level),
        last=percent(rungs[-1].level),
        low=units.price(rungs[0].outcome.results.lcoe),
        high=units.price(rungs[-1].outcome.results.lcoe),
    )
    ratings_kw = {rung.outcome.design.generator_kw for rung in rungs}
    note = say("The cheapest design at each step.")
    if len(ratings_kw) == 1:
        note = say(
            "The cheapest design at each step, with the generator held at {rating} kW.",
            rating=size(ratings_kw.pop()),
        )
    return Figure(title, chart, rows.set_axis(headings, axis=1), note)


def tables(project: Project, study: TradeOffs, units: Units) -> list[Table]:
    found = []
    for ladder, rungs in _climbed(study):
        first = {str(ladder.column): [number(100 * rung.level, 4) for rung in rungs]}
        steps = [(rung.step_cost or math.nan) * units.per_dollar for rung in rungs]
        last = {units.heading(say("Each percent adds"), "$/kWh"): steps}
        outcomes = [rung.outcome for rung in rungs]
        data = design_rows(project, units, outcomes, first, last, brief=True)
        found.append(Table(str(ladder.table_title), data, str(ladder.table_note)))
    return found
