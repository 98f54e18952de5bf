"""Sun, wind, air and demand, each by month, through the mean day, and day by hour."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import altair as alt
import numpy as np
import pandas as pd

from mgcore.inputs.months import MONTH_NAMES, month_means
from mgcore.inputs.series import DAYS, HOURS, MONTH_DAYS, Floats, WeatherYear
from mgcore.inputs.steps import resample
from mgcore.inputs.tilt import TiltYield
from mgcore.present.common import colours
from mgcore.present.common.blocks import Figure
from mgcore.present.common.charts import MONTHS, colour_by, time_axis
from mgcore.present.common.units import number
from mgcore.present.plant.operation import day_name
from mgcore.project.site import HOUR_NAMES

HEIGHT = 250
MOST_BANDS = 6
_ON_CANVAS = {"embedOptions": {"renderer": "canvas"}}
"""As SVG, a year's 8,760 cells would slow every edit on the page."""


@dataclass(frozen=True, eq=False)
class Quantity:
    """A year of one thing. A day's mean in `unit`, times `to_daily`, is in `daily_unit`."""

    name: str
    values: Floats
    unit: str
    shades: tuple[str, ...]
    """Light to dark. The second is the colour of bars and lines."""
    daily_unit: str
    to_daily: float = 1.0
    signed: bool = False
    seasonal: bool = True
    """False when the months differ only by the luck of the draw."""

    @property
    def hours(self) -> Floats:
        """One row a day."""
        return resample(self.values, HOURS).reshape(DAYS, 24)

    @property
    def months(self) -> Floats:
        return month_means(self.values) * self.to_daily

    @property
    def days(self) -> Floats:
        return np.asarray(self.hours.mean(axis=1) * self.to_daily)


def weather_quantities(weather: WeatherYear) -> dict[str, Quantity]:
    """Those that the weather has, by name."""
    sun = ("#FFFFFF", colours.PV, "#8A4B00")
    found = [Quantity("Sunshine", weather.irradiance_w_m2, "W/m²", sun, "kWh/m² a day", 0.024)]
    if weather.wind_ms is not None:
        wind = ("#FFFFFF", colours.WIND, "#0B2545")
        found.append(Quantity("Wind", weather.wind_ms, "m/s", wind, "m/s"))
    if weather.temp_c is not None:
        air = ("#FFFFFF", colours.CONVERTER, "#4A1237")
        found.append(Quantity("Temperature", weather.temp_c, "°C", air, "°C", signed=True))
    return {quantity.name: quantity for quantity in found}


def demand_quantity(load_kw: Floats, *, seasonal: bool = True) -> Quantity:
    shades = ("#FFFFFF", colours.ACCENT, "#03241F")
    return Quantity("Demand", load_kw, "kW", shades, "kWh a day", 24, seasonal=seasonal)


def is_level(values: Floats) -> bool:
    """So nearly that naming a highest and a lowest would mislead."""
    return bool(np.ptp(values) <= 0.08 * np.abs(values).max())


def monthly(quantity: Quantity) -> Figure:
    means, unit = quantity.months, quantity.daily_unit
    low, high = int(means.argmin()), int(means.argmax())
    title = (
        f"{quantity.name} is about {number(means.mean(), 2)} {unit} in every month"
        if is_level(means)
        else f"{quantity.name} runs from {number(means[low])} {unit} in {MONTH_NAMES[low]} to "
        f"{number(means[high])} in {MONTH_NAMES[high]}"
    )
    if not quantity.seasonal:
        title = f"{quantity.name} averages {number(quantity.days.mean())} {unit}, with no seasons"
    heading = f"{quantity.name} ({unit})"
    axis = alt.Axis(labelExpr="slice(datum.label, 0, width < 400 ? 1 : 3)", labelOverlap=False)
    chart = (
        alt.Chart(pd.DataFrame({"month": MONTHS, "mean": means}), height=HEIGHT)
        .mark_bar(color=quantity.shades[1])
        .encode(
            x=alt.X("month:N", title="Month", sort=list(MONTHS), axis=axis),
            y=alt.Y("mean:Q", title=heading),
            tooltip=["month:N", alt.Tooltip("mean:Q", title=unit, format=",.3r")],
        )
    )
    note = "" if quantity.seasonal else "The inputs give none, so months differ only by chance."
    return Figure(title, chart, pd.DataFrame({"Month": MONTHS, heading: means}), note)


def mean_day(quantity: Quantity) -> Figure:
    mean, unit = quantity.hours.mean(axis=0), quantity.unit
    low, high = np.percentile(quantity.hours, [10, 90], axis=0)
    top = int(mean.argmax())
    title = (
        f"{quantity.name} stays near {number(mean.mean(), 2)} {unit} through the mean day"
        if is_level(mean)
        else f"On the mean day, {quantity.name.lower()} peaks at {number(mean[top])} {unit} in "
        f"the hour from {HOUR_NAMES[top]}"
    )
    series = {"mean": mean, "low": low, "high": high}
    steps = pd.DataFrame({name: np.append(hours, hours[-1]) for name, hours in series.items()})
    base = alt.Chart(steps.reset_index(names="hour")).encode(x=_hour_axis())
    heading, scale = f"{quantity.name} ({unit})", alt.Scale(zero=not quantity.signed)
    band = base.mark_area(interpolate="step-after", color=quantity.shades[1], opacity=0.35).encode(
        y=alt.Y("low:Q", title=heading, scale=scale), y2="high:Q"
    )
    line = base.mark_line(interpolate="step-after", color=quantity.shades[2]).encode(y="mean:Q")
    data = pd.DataFrame(
        {
            "Hour from": HOUR_NAMES,
            heading: mean,
            f"10th percentile ({unit})": low,
            f"90th percentile ({unit})": high,
        }
    )
    note = "The line is the mean. Eight days in ten fall within the band."
    return Figure(title, alt.layer(band, line, height=HEIGHT), data, note)


def day_by_hour(quantity: Quantity) -> Figure:
    days, hours, unit = quantity.days, quantity.hours, quantity.daily_unit
    low, high = int(days.argmin()), int(days.argmax())
    title = (
        f"Every day has much the same {quantity.name.lower()}"
        if is_level(days)
        else f"Day by day, {quantity.name.lower()} runs from {number(days[low])} {unit} on "
        f"{day_name(low)} to {number(days[high])} on {day_name(high)}"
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
        title=f"{quantity.name} ({quantity.unit})", gradientLength=200, titleOrient="left"
    )
    months = alt.Axis(
        values=np.cumsum((0, *MONTH_DAYS[:-1])).tolist(),
        labelExpr="slice(utcFormat(utc(2018, 0, 1 + datum.value), '%b'), 0, width < 420 ? 1 : 3)",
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
                title="Time of day",
                axis=clock,
                scale=alt.Scale(domain=[0, 24], nice=False),
            ),
            y2="hour_end:Q",
            color=alt.Color("value:Q", scale=scale, legend=legend),
        )
    )
    data = pd.DataFrame(hours, columns=[f"{name} ({quantity.unit})" for name in HOUR_NAMES])
    data.insert(0, "Day", [day_name(at) for at in range(DAYS)])
    return Figure(title, chart, data)


def who_uses_it(rows_kw: Mapping[str, Floats]) -> Figure:
    """The surveyed day, stacked by the survey's rows, of which there is at least one."""
    ranked = sorted(rows_kw.items(), key=lambda row: -row[1].sum())
    whole = sum(kw.sum() for _, kw in ranked)
    shown = dict(ranked)
    if len(ranked) > MOST_BANDS:
        rest = ranked[MOST_BANDS - 1 :]
        shown = dict(ranked[: MOST_BANDS - 1])
        shown[f"{len(rest)} others"] = np.sum([kw for _, kw in rest], axis=0)
    bands = pd.concat(
        pd.DataFrame({"hour": range(25), "kw": np.append(kw, kw[-1]), "who": name, "order": at})
        for at, (name, kw) in enumerate(shown.items())
    )
    chart = (
        alt.Chart(bands, height=HEIGHT + 80)
        .mark_area(interpolate="step-after", opacity=1)
        .encode(
            x=_hour_axis(),
            y=alt.Y("kw:Q", title="Demand (kW)"),
            color=colour_by("who", shown, dict(zip(shown, colours.SERIES, strict=False))),
            order="order:Q",
            tooltip=alt.Tooltip("who:N", title="Row"),
        )
    )
    name, most = ranked[0]
    title = f"“{name}” uses {number(most.sum())} of the survey's {number(whole)} kWh a day"
    data = pd.DataFrame({"Hour from": HOUR_NAMES} | {f"{who} (kW)": kw for who, kw in ranked})
    return Figure(title, chart, data, "The mean day as surveyed, before seasons and any scaling.")


def by_tilt(yields: Sequence[TiltYield], suggested: TiltYield) -> Figure:
    palette = {"Whole year": colours.CONTRAST, "Dullest month": colours.ACCENT}
    rows = [(item.tilt_deg, item.year, item.dullest_month) for item in yields]
    table = pd.DataFrame(rows, columns=["tilt", *palette])
    x = alt.X("tilt:Q", title="Tilt from the horizontal (°)")
    lines = (
        alt.Chart(table.melt("tilt", var_name="period", value_name="kwh"))
        .mark_line()
        .encode(
            x=x,
            y=alt.Y("kwh:Q", title="On the array (kWh/m² a day)"),
            color=colour_by("period", palette, palette),
        )
    )
    mark = alt.Chart(pd.DataFrame({"tilt": [suggested.tilt_deg]})).encode(x=x)
    rule = mark.mark_rule(color=colours.MUTED, strokeDash=[4, 4])
    label = mark.mark_text(text="Suggested", align="left", dx=6, dy=-10, y="height")
    title = (
        f"At {suggested.tilt_deg}° the array gets {number(suggested.year)} kWh/m² a day over the "
        f"year, and {number(suggested.dullest_month)} in the dullest month"
    )
    data = table.set_axis(["Tilt (°)", *(f"{name} (kWh/m² a day)" for name in palette)], axis=1)
    note = (
        "The suggestion is the best tilt for the dullest month, among those within 2 % of the "
        "best over the year. It is at least 10°, so that rain washes the dust off."
    )
    return Figure(title, alt.layer(lines, rule, label), data, note)


_CLOCK = "pad(datum.value, 2, '0', 'left') + ':00'"


def _hour_axis() -> alt.X:
    axis = alt.Axis(values=[0, 6, 12, 18, 24], labelExpr=_CLOCK, title="Time of day")
    return time_axis(0, 24).axis(axis)
