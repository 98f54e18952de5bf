"""Sun, wind, air and demand, each by month, through the mean day, and day by hour."""

import altair as alt
import numpy as np
import pandas as pd

from mgcore.inputs.series import DAYS, HOURS, MONTH_DAYS
from mgcore.present.common.blocks import Figure
from mgcore.present.common.charts import month_names, time_axis
from mgcore.present.common.units import number
from mgcore.present.plant.operation import day_name
from mgcore.present.site.quantities import Quantity, is_level
from mgcore.project.site import HOUR_NAMES
from mgcore.words import Text, say

HEIGHT = 250
_CLOCK = "pad(datum.value, 2, '0', 'left') + ':00'"
_ON_CANVAS = {"embedOptions": {"renderer": "canvas"}}
"""As SVG, a year's 8,760 cells would slow every edit on the page."""


def monthly(quantity: Quantity) -> Figure:
    means, unit, months = quantity.months, quantity.daily_unit, month_names()
    heading = _heading(quantity.label, unit)
    initials = "width < 400 ? slice(datum.label, 0, 1) : datum.label"
    axis = alt.Axis(labelExpr=initials, labelOverlap=False)
    chart = (
        alt.Chart(pd.DataFrame({"month": months, "mean": means}), height=HEIGHT)
        .mark_bar(color=quantity.shades[1])
        .encode(
            x=alt.X("month:N", title=say("Month"), sort=months, axis=axis),
            y=alt.Y("mean:Q", title=heading),
            tooltip=[
                alt.Tooltip("month:N", title=say("Month")),
                alt.Tooltip("mean:Q", title=str(unit), format=",.3r"),
            ],
        )
    )
    note = ""
    if not quantity.seasonal:
        note = say("The inputs give none, so months differ only by chance.")
    data = pd.DataFrame({say("Month"): months, heading: means})
    return Figure(_seasons(quantity), chart, data, note)


def _seasons(quantity: Quantity) -> str:
    means, facts = quantity.months, {"quantity": quantity.label, "unit": quantity.daily_unit}
    if not quantity.seasonal:
        mean = number(quantity.days.mean())
        return say("{quantity} averages {mean} {unit}, with no seasons", mean=mean, **facts)
    if is_level(means):
        mean = number(means.mean(), 2)
        return say("{quantity} is about {mean} {unit} in every month", mean=mean, **facts)
    months = month_names("MMMM")
    return say(
        "{quantity} runs from {low} {unit} in {low_month} to {high} in {high_month}",
        low=number(means.min()),
        low_month=months[means.argmin()],
        high=number(means.max()),
        high_month=months[means.argmax()],
        **facts,
    )


def mean_day(quantity: Quantity) -> Figure:
    mean, unit = quantity.hours.mean(axis=0), quantity.unit
    low, high = np.percentile(quantity.hours, [10, 90], axis=0)
    if is_level(mean):
        title = say(
            "{quantity} stays near {mean} {unit} through the mean day",
            quantity=quantity.label,
            mean=number(mean.mean(), 2),
            unit=unit,
        )
    else:
        title = say(
            "On the mean day, {quantity} peaks at {peak} {unit} in the hour from {time}",
            quantity=quantity.noun,
            peak=number(mean.max()),
            unit=unit,
            time=HOUR_NAMES[mean.argmax()],
        )
    series = {"mean": mean, "low": low, "high": high}
    steps = pd.DataFrame({name: np.append(hours, hours[-1]) for name, hours in series.items()})
    base = alt.Chart(steps.reset_index(names="hour")).encode(x=hour_axis())
    heading, scale = _heading(quantity.label, unit), alt.Scale(zero=not quantity.signed)
    band = base.mark_area(interpolate="step-after", color=quantity.shades[1], opacity=0.35).encode(
        y=alt.Y("low:Q", title=heading, scale=scale), y2="high:Q"
    )
    line = base.mark_line(interpolate="step-after", color=quantity.shades[2]).encode(y="mean:Q")
    data = pd.DataFrame(
        {
            say("Hour from"): HOUR_NAMES,
            heading: mean,
            _heading(say("10th percentile"), unit): low,
            _heading(say("90th percentile"), unit): high,
        }
    )
    note = say("The line is the mean. Eight days in ten fall within the band.")
    return Figure(title, alt.layer(band, line, height=HEIGHT), data, note)


def day_by_hour(quantity: Quantity) -> Figure:
    days, hours = quantity.days, quantity.hours
    if is_level(days):
        title = say("{quantity} is much the same every day", quantity=quantity.label)
    else:
        title = say(
            "Day by day, {quantity} runs from {low} {unit} on {low_day} to {high} on {high_day}",
            quantity=quantity.noun,
            unit=quantity.daily_unit,
            low=number(days.min()),
            low_day=day_name(int(days.argmin())),
            high=number(days.max()),
            high_day=day_name(int(days.argmax())),
        )
    day, hour = np.divmod(np.arange(HOURS, dtype=np.int16), 24)
    cells = pd.DataFrame({"day": day, "hour": hour, "value": hours.ravel().astype(np.float32)})
    least = float(hours.min()) if quantity.signed else 0.0
    scale = alt.Scale(
        domain=np.linspace(least, max(hours.max(), least + 1e-3), 3).tolist(),
        range=list(quantity.shades),
        interpolate="lab",
    )
    legend = alt.Legend(
        title=_heading(quantity.label, quantity.unit), gradientLength=200, titleOrient="left"
    )
    months = alt.Axis(
        values=np.cumsum((0, *MONTH_DAYS[:-1])).tolist(),
        labelExpr="slice(utcFormat(utc(2018, 0, 1 + datum.value), '%b'), 0, width < 420 ? 1 : 5)",
        labelOverlap=False,
        tickCount=12,
        labelAlign="left",
    )
    clock = alt.Axis(values=[0, 6, 12, 18, 24], labelExpr=_CLOCK, grid=False)
    chart = (
        alt.Chart(cells, height=HEIGHT + 60, usermeta=_ON_CANVAS)
        # Each cell runs under the next, or hairlines would show between them.
        .transform_calculate(
            day_end=f"min(datum.day + 1.5, {DAYS})", hour_end="min(datum.hour + 1.2, 24)"
        )
        .mark_rect(aria=False)
        .encode(
            x=alt.X(
                "day:Q", title=None, axis=months, scale=alt.Scale(domain=[0, DAYS], nice=False)
            ),
            x2="day_end:Q",
            y=alt.Y(
                "hour:Q",
                title=say("Time of day"),
                axis=clock,
                scale=alt.Scale(domain=[0, 24], nice=False),
            ),
            y2="hour_end:Q",
            color=alt.Color("value:Q", scale=scale, legend=legend),
        )
    )
    data = pd.DataFrame(hours, columns=[_heading(name, quantity.unit) for name in HOUR_NAMES])
    data.insert(0, say("Day"), [day_name(at) for at in range(DAYS)])
    return Figure(title, chart, data)


def hour_axis() -> alt.X:
    axis = alt.Axis(values=[0, 6, 12, 18, 24], labelExpr=_CLOCK, title=say("Time of day"))
    return time_axis(0, 24).axis(axis)


def _heading(label: Text | str, unit: Text | str) -> str:
    return say("{label} ({unit})", label=label, unit=unit)
