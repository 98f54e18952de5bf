"""The year as a calendar, for choosing a day."""

import altair as alt
import numpy as np
import pandas as pd

from mgcore.dayahead.daily import DailyEnergy
from mgcore.inputs.series import DAYS, MONTH_DAYS
from mgcore.present.common import colours
from mgcore.present.common.blocks import Figure
from mgcore.present.common.charts import month_names
from mgcore.present.common.units import in_days
from mgcore.present.plant.operation import day_name
from mgcore.words import say

SELECTION = "picked"
"""A click selects a point under this name, whose field `day` counts from 1."""


def calendar(daily: DailyEnergy, chosen: int) -> Figure:
    """Shaded by generator use or, in a year with none, by imports or else by unmet load."""
    rounding_kwh = 1e-9 * daily.load_kwh.max()
    running, short = daily.generator_kwh > rounding_kwh, daily.unmet_kwh > rounding_kwh
    burnt, unmet, months = say("Generator (kWh)"), say("Load unmet (kWh)"), month_names()
    imported = say("Imported (kWh)")
    if running.any():
        kwh, legend, colour = daily.generator_kwh, burnt, colours.GENERATOR
        title = say(
            "Under the priority rule the generator runs on {days} a year",
            days=in_days(running.sum()),
        )
    elif daily.imported_kwh is not None:
        kwh, legend, colour = daily.imported_kwh, imported, colours.ACCENT
        title = say(
            "Under the priority rule the plant imports on {days} a year",
            days=in_days((kwh > rounding_kwh).sum()),
        )
    else:
        kwh, legend, colour = daily.unmet_kwh, unmet, colours.UNMET
        title = say(
            "No fuel is burnt, and load goes unmet on {days} a year", days=in_days(short.sum())
        )
    days = pd.DataFrame(
        {
            "day": np.arange(1, DAYS + 1),
            "name": [day_name(day) for day in range(DAYS)],
            "month": np.repeat(months, MONTH_DAYS),
            "date": np.concatenate([np.arange(1, length + 1) for length in MONTH_DAYS]),
            "kwh": kwh,
        }
    )
    shades = alt.Scale(
        domain=[0, float(kwh.max()) or 1], range=["#F1F3F5", colour], interpolate="rgb"
    )
    gaps = alt.Scale(paddingInner=0.14, paddingOuter=0.1)
    chart = (
        alt.Chart(days, height=310)
        .mark_rect(cursor="pointer", strokeWidth=3, cornerRadius=2)
        .encode(
            x=alt.X("date:O", title=say("Day of the month"), scale=gaps),
            y=alt.Y("month:N", title=None, sort=months, scale=gaps),
            color=alt.Color(
                "kwh:Q",
                scale=shades,
                legend=alt.Legend(title=legend, titleOrient="left", gradientLength=140),
            ),
            stroke=alt.when(alt.datum.day == chosen)
            .then(alt.value(colours.CONTRAST))
            .otherwise(alt.value(None)),
            tooltip=[
                alt.Tooltip("name:N", title=say("Day")),
                alt.Tooltip("kwh:Q", title=legend, format=",.3~r"),
            ],
        )
        .add_params(alt.selection_point(SELECTION, fields=["day"], toggle=False))
    )
    data = pd.DataFrame(
        {
            say("Day"): days["name"],
            say("Load (kWh)"): daily.load_kwh,
            say("Renewables (kWh)"): daily.renewable_kwh,
            **({burnt: daily.generator_kwh} if running.any() else {}),
            **({} if daily.imported_kwh is None else {imported: daily.imported_kwh}),
            unmet: daily.unmet_kwh,
        }
    )
    note = say("Click a day to plan it. {day} is outlined.", day=day_name(chosen - 1))
    return Figure(title, chart, data, note)
