"""The year as a calendar, for choosing a day."""

import altair as alt
import numpy as np
import pandas as pd

from mgcore.dayahead.daily import DailyEnergy
from mgcore.inputs.series import DAYS, MONTH_DAYS
from mgcore.present.common import colours
from mgcore.present.common.blocks import Figure
from mgcore.present.common.charts import MONTHS
from mgcore.present.common.units import count
from mgcore.present.plant.operation import day_name

SELECTION = "picked"
"""A click selects a point under this name, whose field `day` counts from 1."""


def calendar(daily: DailyEnergy, chosen: int) -> Figure:
    """Shaded by generator use or, in a year with none, by unmet load."""
    rounding_kwh = 1e-9 * daily.load_kwh.max()
    running, short = daily.generator_kwh > rounding_kwh, daily.unmet_kwh > rounding_kwh
    kwh, legend, colour = daily.generator_kwh, "Generator (kWh)", colours.GENERATOR
    title = f"Under the priority rule the generator runs on {count(running.sum(), 'day')} a year"
    if not running.any():
        kwh, legend, colour = daily.unmet_kwh, "Load unmet (kWh)", colours.UNMET
        title = f"No fuel is burnt, and load goes unmet on {count(short.sum(), 'day')} a year"
    days = pd.DataFrame(
        {
            "day": np.arange(1, DAYS + 1),
            "name": [day_name(day) for day in range(DAYS)],
            "month": np.repeat(MONTHS, MONTH_DAYS),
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
            x=alt.X("date:O", title="Day of the month", scale=gaps),
            y=alt.Y("month:N", title=None, sort=list(MONTHS), scale=gaps),
            color=alt.Color(
                "kwh:Q",
                scale=shades,
                legend=alt.Legend(title=legend, titleOrient="left", gradientLength=140),
            ),
            stroke=alt.when(alt.datum.day == chosen)
            .then(alt.value(colours.CONTRAST))
            .otherwise(alt.value(None)),
            tooltip=[
                alt.Tooltip("name:N", title="Day"),
                alt.Tooltip("kwh:Q", title=legend, format=",.3~r"),
            ],
        )
        .add_params(alt.selection_point(SELECTION, fields=["day"], toggle=False))
    )
    data = pd.DataFrame(
        {
            "Day": days["name"],
            "Load (kWh)": daily.load_kwh,
            "Renewables (kWh)": daily.renewable_kwh,
            "Generator (kWh)": daily.generator_kwh,
            "Load unmet (kWh)": daily.unmet_kwh,
        }
    )
    return Figure(
        title, chart, data, f"Click a day to plan it. {day_name(chosen - 1)} is outlined."
    )
