"""What matters most to the cost, and the reports' section on sensitivity."""

import math
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from mgcore.model.outcome import Outcome
from mgcore.present.common import colours
from mgcore.present.common.blocks import Figure, Section, Table
from mgcore.present.common.charts import colour_by
from mgcore.present.common.units import Units, number, percent
from mgcore.present.plant.answer import listed
from mgcore.present.sensitivity.sweeps import Sweep
from mgcore.present.sensitivity.varied import Varied, capital
from mgcore.project import Project
from mgcore.studies.price_map import FUEL
from mgcore.studies.sweeps import spaced, sweep
from mgcore.studies.tornado import CHANGE, RATE_CHANGE, YIELD_CHANGE, Tornado, tornado

REPORT_STEPS = 11
_SIDES = {"Input lower": "#56B4E9", "Input higher": colours.ACCENT}


def report_section(project: Project, outcome: Outcome, jobs: int | None = None) -> Section:
    """A quick tornado and fuel-price sweep around the design of `outcome`."""
    units = Units.of(project)
    # The default solver, as a slow one would hold up the report for the same answer.
    quick = project.with_values({"search.solver": None, **outcome.design.settings()})
    prices = spaced(quick, FUEL, steps=REPORT_STEPS)
    fuel = Sweep(quick, FUEL, sweep(quick, FUEL, prices, jobs=jobs), units)
    swings = tornado_section(project, tornado(project, outcome.design), units)
    figures = [block for block in swings.blocks if isinstance(block, Figure)]
    return Section("Sensitivity", swings.lead, [*figures, fuel.lead(), *fuel.figures("Cost")])


def tornado_section(project: Project, result: Tornado, units: Units) -> Section:
    title, today = "What matters most", result.today.results.lcoe
    if not result.swings:
        why = "This design serves none of the load" if math.isnan(today) else "It costs nothing"
        return Section(title, f"{why}, so no input moves its cost per kWh.")
    varied = [Varied(swing.key, units) for swing in result.swings]
    rows = pd.DataFrame(
        {
            "name": capital(about.name),
            "side": side,
            "value": about.text(end.value),
            "today": today * units.per_dollar,
            "cost": end.outcome.results.lcoe * units.per_dollar,
            "feasible": end.outcome.feasible,
        }
        for about, swing in zip(varied, result.swings, strict=True)
        for side, end in zip(_SIDES, (swing.low, swing.high), strict=True)
    )
    widest = result.swings[0]
    ends = [
        f"{units.per_kwh(end.outcome.results.lcoe)} at {varied[0].text(end.value)}"
        + " (where it misses a limit)" * (not end.outcome.feasible)
        for end in (widest.low, widest.high)
    ]
    plant = "a re-sized plant" if result.resized else "today's design"
    lead = (
        f"{capital(varied[0].name)} matters most: {plant} costs {' and '.join(ends)}, against "
        f"{units.per_kwh(today)} now."
    )
    cost_title = units.heading("Cost", "$/kWh")
    data = rows.drop(columns=["side", "today"])
    data = data.set_axis(["Input", "Value", cost_title, "Keeps the limits"], axis=1)
    note = (
        f"One input at a time: interest moves by {number(100 * RATE_CHANGE)} points, solar yield "
        f"by {percent(YIELD_CHANGE)}, the rest by {percent(CHANGE)}. Higher inflation acts like "
        "lower interest."
    ) + " A cross marks a design that misses a limit." * (not rows.feasible.all())
    leaders = listed([about.name for about in varied[:3]])
    finding = f"The cost of {plant} depends most on {leaders}"
    figure = Figure(finding, _tornado_chart(rows, cost_title), data, note)
    return Section(title, lead, [figure, Table("Every case", data)])


def _tornado_chart(rows: pd.DataFrame, cost_title: str) -> Any:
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
        alt.Tooltip("name:N", title="Input"),
        alt.Tooltip("value:N", title="Value"),
        alt.Tooltip("cost:Q", title=cost_title, format=",.3r"),
    ]
    base = alt.Chart(rows).encode(x=x, y=y, yOffset=alt.YOffset("side:N", sort=list(_SIDES)))
    labels = base.encode(text="label:N")
    return alt.layer(
        base.mark_bar().encode(x2="today:Q", color=colour_by("side", _SIDES, _SIDES), tooltip=tips),
        labels.transform_filter("datum.cost < datum.today").mark_text(align="right", dx=-4),
        labels.transform_filter("datum.cost >= datum.today").mark_text(align="left", dx=4),
        alt.Chart(rows.head(1)).mark_rule(color=colours.INK).encode(x="today:Q"),
    ).properties(height=19 * len(rows) + 90)
