"""A survey's day by who uses it, and what the typical customers own."""

from collections.abc import Mapping

import altair as alt
import numpy as np
import pandas as pd

from mgcore.inputs.series import Floats
from mgcore.present.common import colours
from mgcore.present.common.blocks import Figure, Table
from mgcore.present.common.charts import colour_by
from mgcore.present.common.units import Units, number
from mgcore.present.site.figures import HEIGHT, hour_axis
from mgcore.project.site import HOUR_NAMES
from mgcore.project.survey import Appliance, customer_kinds
from mgcore.words import say

MOST_BANDS = 6


def who_uses_it(rows_kw: Mapping[str, Floats]) -> Figure:
    """The surveyed day, stacked by the survey's rows, of which there is at least one."""
    shown = ranked = sorted(rows_kw.items(), key=lambda row: -row[1].sum())
    if len(ranked) > MOST_BANDS:
        rest = [kw for _, kw in ranked[MOST_BANDS - 1 :]]
        others = say("{rows} others", rows=len(rest)), np.sum(rest, axis=0)
        shown = [*ranked[: MOST_BANDS - 1], others]
    bands = pd.concat(
        pd.DataFrame({"hour": range(25), "kw": np.append(kw, kw[-1]), "who": name, "order": at})
        for at, (name, kw) in enumerate(shown)
    )
    chart = (
        alt.Chart(bands, height=HEIGHT + 80)
        .mark_area(interpolate="step-after", opacity=1)
        .encode(
            x=hour_axis(),
            y=alt.Y("kw:Q", title=say("Demand (kW)")),
            color=colour_by("who", colours.in_turn(name for name, _ in shown)),
            order="order:Q",
            tooltip=alt.Tooltip("who:N", title=say("Row")),
        )
    )
    name, most = ranked[0]
    title = say(
        "“{row}” uses {kwh} of the survey's {total_kwh} kWh a day",
        row=name,
        kwh=number(most.sum()),
        total_kwh=number(sum(kw.sum() for _, kw in ranked)),
    )
    columns = {Units().heading(who, "kW"): kw for who, kw in ranked}
    data = pd.DataFrame({say("Hour from"): HOUR_NAMES, **columns})
    note = say("The mean day as surveyed, before seasons and any scaling.")
    return Figure(title, chart, data, note)


def typical_customers() -> Table:
    rows = [
        (kind.label, "; ".join(map(_use, kind.appliance_labels, kind.appliances)))
        for kind in customer_kinds().values()
    ]
    note = say(
        "Illustrative, not measured. Each household adds up to the daily energy at which its tier "
        "of ESMAP's Multi-Tier Framework starts."
    )
    table = pd.DataFrame(rows, columns=[say("Customer"), say("Each day")])
    return Table(say("What each customer uses"), table, note)


def _use(label: str, item: Appliance) -> str:
    facts = {"appliance": label, "number": item.count, "watts": item.watts, "hours": item.hours}
    if item.count > 1:
        return say("{appliance}, {number} × {watts:,g} W for {hours:g} h", **facts)
    return say("{appliance}, {watts:,g} W for {hours:g} h", **facts)
