"""A schedule's power and charge through the day."""

from collections.abc import Sequence

import altair as alt
import numpy as np
import pandas as pd

from mgcore.dayahead.day import Day
from mgcore.dayahead.schedule import Schedule
from mgcore.present.common.blocks import Figure
from mgcore.present.common.charts import colour_by
from mgcore.present.common.units import percent
from mgcore.present.dayahead.instructions import hours_table
from mgcore.present.dayahead.words import clock
from mgcore.present.plant.operation import charge_chart, flows_kw, power_chart
from mgcore.present.plant.sets import swatches_of
from mgcore.words import Text, say

# These charts stand in narrow columns, where the house legend would take three rows.
_LEGEND_COLUMNS = "max(1, floor(((containerSize()[0] || 720) - 50) / {}))"


def power_figures(runs: Sequence[tuple[str, Day, Schedule]], height: int = 300) -> list[Figure]:
    """A figure for each title, day and schedule. They share axes and legend, to compare by eye."""
    flows = [
        flows_kw(day.conditions.outputs_kw(day.design) | schedule.columns, day.wiring)
        for _, day, schedule in runs
    ]
    days = [day for _, day, _ in runs]
    named, waits = swatches_of(days[0].project), days[0].extras.drip_kw > 0
    names = [name for name in flows[0] if any(abs(kw[name]).max() > 1e-9 for kw in flows)]
    names += ["load", *["deferrable"] * waits]
    names += ["outage"] * any(day.has_utility and not day.utility_up.all() for day in days)
    colour = colour_by("source", [named[name] for name in names])
    columns = _LEGEND_COLUMNS.format(max(84, 24 + 6 * max(len(named[n].name) for n in names)))
    colour["legend"] = alt.Legend(title=None, columns=alt.ExprRef(columns))
    stacks = np.array([list(kw.values()) for kw in flows])
    ends_kw = np.minimum(stacks, 0).sum(axis=1).min(), np.maximum(stacks, 0).sum(axis=1).max()
    ends = alt.Chart(pd.DataFrame({"high": ends_kw})).mark_rule(opacity=0, aria=False)

    figures = []
    for (title, day, schedule), stacked_kw in zip(runs, flows, strict=True):
        chart = power_chart(
            np.arange(day.hours + 1.0),
            schedule.load_kw,
            stacked_kw,
            named,
            schedule.deferrable_kw if waits else None,
            day.utility_up == 0 if day.has_utility else None,
        )
        layers = [layer.encode(color=colour) for layer in chart.layer]
        chart.layer = [*layers, ends.encode(y=alt.Y("high:Q", title=say("Power (kW)")))]
        chart.height = height
        figures.append(Figure(title, chart, hours_table(day, schedule).data))
    return figures


def charge_figure(name: Text, schedule: Schedule) -> Figure:
    soc = schedule.soc
    title = say(
        "{name}: the battery goes from {start} to {end}",
        name=name,
        start=percent(soc[0]),
        end=percent(soc[-1]),
    )
    data = pd.DataFrame({say("Time"): map(clock, range(len(soc))), say("Charge (%)"): 100 * soc})
    return Figure(title, charge_chart(np.arange(len(soc), dtype=float), soc), data)
