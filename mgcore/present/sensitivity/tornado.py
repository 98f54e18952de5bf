"""What matters most to the cost."""

import math
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from mgcore.present.common import colours
from mgcore.present.common.blocks import Figure, Section, Table
from mgcore.present.common.charts import colour_by
from mgcore.present.common.colours import Swatch
from mgcore.present.common.kwh_costs import cost_heading
from mgcore.present.common.units import Units, number, percent
from mgcore.present.plant.answer import design_noun
from mgcore.present.sensitivity.varied import Varied
from mgcore.project import Project
from mgcore.studies.tornado import CHANGE, RATE_CHANGE, YIELD_CHANGE, End, Tornado
from mgcore.words import Text, say

TITLE = Text("What matters most")
_SIDES = Swatch(Text("Input lower"), "#56B4E9"), Swatch(Text("Input higher"), colours.ACCENT)


def section(project: Project, result: Tornado, units: Units) -> Section:
    today = result.today.results.lcoe
    if not result.swings:
        why = (
            say("This design serves none of the load, so no input moves its cost per kWh.")
            if math.isnan(today)
            else say("It costs nothing, so no input moves its cost per kWh.")
        )
        return Section(str(TITLE), why)
    varied = [Varied(swing.key, units) for swing in result.swings]
    rows = pd.DataFrame(
        {
            "name": str(about.label),
            "side": side.name,
            "value": about.text(end.value),
            "today": today * units.per_dollar,
            "cost": end.outcome.results.lcoe * units.per_dollar,
            "feasible": end.outcome.feasible,
        }
        for about, swing in zip(varied, result.swings, strict=True)
        for side, end in zip(_SIDES, (swing.low, swing.high), strict=True)
    )
    facts = {
        "input": varied[0].label,
        "low": _cost_at(result.swings[0].low, varied[0]),
        "high": _cost_at(result.swings[0].high, varied[0]),
        "today": units.per_kwh(today),
    }
    leaders = [about.phrase for about in varied[:3]]
    if result.resized:
        lead = say(
            "{input} matters most: a re-sized plant costs {low} and {high}, against {today} for "
            "the best design now.",
            **facts,
        )
        finding = say("The cost of a re-sized plant depends most on {inputs:and}", inputs=leaders)
    else:
        lead = say(
            "{input} matters most: {design} costs {low} and {high}, against {today} now.",
            design=design_noun(project),
            **facts,
        )
        finding = say(
            "The cost of {design} depends most on {inputs:and}",
            design=design_noun(project),
            inputs=leaders,
        )
    cost_title = cost_heading(units)
    data = rows.drop(columns=["side", "today"])
    data = data.set_axis([say("Input"), say("Value"), cost_title, say("Keeps the limits")], axis=1)
    notes = [
        say(
            "One input at a time: interest moves by {points} points, solar yield by {solar}, the "
            "rest by {rest}. Higher inflation acts like lower interest.",
            points=number(100 * RATE_CHANGE),
            solar=percent(YIELD_CHANGE),
            rest=percent(CHANGE),
        )
    ]
    if not rows.feasible.all():
        notes.append(say("A cross marks a design that misses a limit."))
    figure = Figure(finding, _chart(rows, cost_title), data, " ".join(notes))
    return Section(str(TITLE), lead, [figure, Table(say("Every case"), data)])


def _cost_at(end: End, varied: Varied) -> str:
    facts = {
        "cost": varied.units.per_kwh(end.outcome.results.lcoe),
        "value": varied.text(end.value),
    }
    if end.outcome.feasible:
        return say("{cost} at {value}", **facts)
    return say("{cost} at {value} (where it misses a limit)", **facts)


def _chart(rows: pd.DataFrame, cost_title: str) -> Any:
    rows = rows.assign(label=np.where(rows.feasible, "", "× ") + rows.value)
    scale = alt.Scale(zero=False, nice=False, padding=alt.ExprRef("min(105, width / 3)"))
    x = alt.X("cost:Q", title=cost_title, scale=scale, axis=alt.Axis(grid=True))
    y = alt.Y(
        "name:N",
        sort=None,
        title=None,
        scale=alt.Scale(paddingInner=0.2),
        axis=alt.Axis(ticks=False, domain=False),
    )
    tips = [
        alt.Tooltip("name:N", title=say("Input")),
        alt.Tooltip("value:N", title=say("Value")),
        alt.Tooltip("cost:Q", title=cost_title, format=",.3r"),
    ]
    offset = alt.YOffset("side:N", sort=[side.name for side in _SIDES])
    base = alt.Chart(rows).encode(x=x, y=y, yOffset=offset)
    labels = base.encode(text="label:N")
    return alt.layer(
        base.mark_bar().encode(x2="today:Q", color=colour_by("side", _SIDES), tooltip=tips),
        labels.transform_filter("datum.cost < datum.today").mark_text(align="right", dx=-4),
        labels.transform_filter("datum.cost >= datum.today").mark_text(align="left", dx=4),
        alt.Chart(rows.head(1)).mark_rule(color=colours.INK).encode(x="today:Q"),
    ).properties(height=19 * len(rows) + 90)
