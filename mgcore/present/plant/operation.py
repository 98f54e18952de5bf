"""Where the energy goes over the year, and how the plant runs hour by hour."""

from collections.abc import Mapping
from datetime import date, timedelta
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from mgcore.inputs.series import CALENDAR_YEAR, DAYS, MONTH_DAYS, Floats
from mgcore.model.breakdown import energy_breakdown, load_shares
from mgcore.model.design import Design
from mgcore.model.operation import conditions_of, trace
from mgcore.model.outcome import Outcome
from mgcore.present.common import colours
from mgcore.present.common.blocks import Figure, Section
from mgcore.present.common.charts import MONTHS, colour_by, time_axis
from mgcore.present.common.units import count, number, percent, size
from mgcore.project import Project

NAMES = {
    "pv": "Solar",
    "wind": "Wind",
    "battery": "Battery",
    "generator": "Generator",
    "unmet": "Unmet",
}
_USES = {"Load served": colours.ACCENT, "Losses": colours.OTHER, "Dumped": colours.DUMP}


def energy_section(project: Project, outcome: Outcome) -> Section:
    kwh = energy_breakdown(project, outcome.design)
    made = kwh["pv"] + kwh["wind"] + kwh["generator"]
    if made <= 0:
        return Section("Energy", "This design generates nothing.")
    lead = (
        f"Of the {number(made)} kWh generated in a year, {percent(kwh['served'] / made)} reaches "
        f"the load, {percent(kwh['dumped'] / made)} is dumped and "
        f"{percent(max(kwh['lost'], 0) / made)} is lost in the converter and the battery."
    )
    return Section("Energy", lead, [_balance(kwh, made), _by_month(project, outcome.design)])


def _balance(kwh: Mapping[str, float], made: float) -> Figure:
    rows = [("From", NAMES[name], kwh[name]) for name in ("pv", "wind", "generator")]
    rows += [
        ("To", use, kwh[name])
        for use, name in zip(_USES, ("served", "lost", "dumped"), strict=True)
    ]
    data = pd.DataFrame(rows, columns=["side", "name", "kwh"]).reset_index(names="order")
    shown = data[data.kwh > 1e-9 * made]
    chart = (
        alt.Chart(shown, height=190)
        .mark_bar(stroke="white")
        .encode(
            x=alt.X("kwh:Q", title="Energy a year (kWh)"),
            y=alt.Y("side:N", title=None),
            color=colour_by("name", shown["name"], colours.SOURCES | _USES),
            order="order:Q",
            tooltip=["name:N", alt.Tooltip("kwh:Q", title="kWh", format=",.0f")],
        )
    )
    _, source, most = max(rows[:3], key=lambda row: row[2])
    name = "The generator" if source == "Generator" else source
    table = data[["side", "name", "kwh"]].set_axis(["Side", "What", "Energy (kWh)"], axis=1)
    return Figure(f"{name} makes {percent(most / made)} of the energy", chart, table)


def _by_month(project: Project, design: Design) -> Figure:
    conditions = conditions_of(project)
    shares = load_shares(trace(conditions, design), conditions.wiring)
    firsts = np.cumsum((0, *MONTH_DAYS[:-1]))
    daily = {
        NAMES[name]: np.add.reduceat(kw.reshape(DAYS, -1).mean(axis=1) * 24, firsts) / MONTH_DAYS
        for name, kw in shares.items()
        if kw.max() > 1e-9
    }
    table = pd.DataFrame({"Month": MONTHS, **daily})
    bars = table.melt("Month", var_name="source", value_name="kwh").reset_index(names="order")
    chart = (
        alt.Chart(bars)
        .mark_bar()
        .encode(
            x=alt.X("Month:N", title=None, sort=list(MONTHS)),
            y=alt.Y("kwh:Q", title="Load (kWh a day)"),
            color=colour_by("source", daily),
            order="order:Q",
            tooltip=["Month:N", "source:N", alt.Tooltip("kwh:Q", title="kWh a day", format=",.3r")],
        )
    )
    title = "Renewables and the battery carry the whole load in every month"
    if worry := next((name for name in ("Generator", "Unmet") if name in daily), None):
        share = daily[worry] / np.maximum(sum(daily.values()), 1e-12)
        month = date(CALENDAR_YEAR, int(np.argmax(share)) + 1, 1).strftime("%B")
        title = (
            f"The generator is needed most in {month}, for {percent(share.max())} of the load"
            if worry == "Generator"
            else f"{month} is the worst month, with {percent(share.max())} of the load unmet"
        )
    data = table.rename(columns={name: f"{name} (kWh a day)" for name in daily})
    return Figure(title, chart, data, "Who carries the load, counted where it is used.")


def hardest_day(project: Project, design: Design) -> int:
    """The day, from 0, on which renewables and battery leave the most load to others."""
    steps = trace(conditions_of(project), design)
    return int(np.argmax((steps["generator_kw"] + steps["unmet_kw"]).reshape(DAYS, -1).sum(axis=1)))


def day_name(day: int) -> str:
    """Of a day counted from 0, as in "8 June"."""
    when = date(CALENDAR_YEAR, 1, 1) + timedelta(days=day)
    return f"{when.day} {when:%B}"


def period_figures(project: Project, design: Design, first_day: int, days: int) -> list[Figure]:
    """Power, and the battery's charge, through some days. They end with the year at the latest."""
    conditions = conditions_of(project)
    step_h, year = conditions.rule.step_h, trace(conditions, design)
    first_day = min(first_day, DAYS - days)
    start, end = round(first_day * 24 / step_h), round((first_day + days) * 24 / step_h)
    steps = {name: values[start:end] for name, values in year.items()}
    hours = np.arange(start, end + 1, dtype=float) * step_h
    when = (
        f"On {day_name(first_day)}"
        if days == 1
        else f"From {day_name(first_day)} to {day_name(first_day + days - 1)}"
    )
    running_h = float((steps["generator_kw"] > 0).sum() * step_h)
    unmet_kwh = float(steps["unmet_kw"].sum() * step_h)
    title = (
        f"{when} the generator runs for {count(running_h, 'hour')}"
        if running_h
        else f"{when} no fuel is burnt"
    )
    title += f", and {size(unmet_kwh)} kWh is unmet" if unmet_kwh > 1e-6 else ""
    flows = {
        "Solar": steps["pv_kw"],
        "Wind": steps["renewable_kw"] - steps["pv_kw"],
        "Battery": steps["battery_kw"],
        "Generator": steps["generator_kw"],
        "Unmet": steps["unmet_kw"],
        "Dumped": -steps["dump_kw"],
    }
    times = pd.Timestamp(CALENDAR_YEAR, 1, 1) + pd.to_timedelta(np.rint(hours * 60), unit="min")
    table = pd.DataFrame({"Load": steps["load_kw"], **flows}).add_suffix(" (kW)")
    table.insert(0, "Time", times[:-1])
    figures = [Figure(title, power_chart(hours, steps["load_kw"], flows), table, POWER_NOTE)]
    if design.battery_kwh:
        soc = np.append(year["soc"][start - 1] if start else conditions.rule.soc_max, steps["soc"])
        span = f"The battery's charge stays between {percent(soc.min())} and {percent(soc.max())}"
        data = pd.DataFrame({"Time": times, "Charge (%)": 100 * soc})
        figures.append(Figure(span, charge_chart(hours, soc), data))
    return figures


POWER_NOTE = "Below zero is what charges the battery or is dumped. Losses make up the rest."


def power_chart(hours: Floats, load_kw: Floats, flows_kw: Mapping[str, Floats]) -> Any:
    """Stacked power under the load's line, by the names of `colours.SOURCES`.

    `hours` are the steps' edges, so one more than the steps. What is negative stacks below zero.
    """
    bands = []
    for sign in (1, -1):
        base = np.zeros(len(hours))
        for name, kw in flows_kw.items():
            part = sign * np.maximum(sign * np.append(kw, kw[-1]), 0)
            if np.abs(part).max() > 1e-9:
                edges = {"hour": hours, "low": base, "high": base + part}
                bands.append(pd.DataFrame({**edges, "source": name, "sign": sign}))
                base = base + part
    names = [name for name in flows_kw if any(band.source[0] == name for band in bands)]
    x, colour = time_axis(hours[0], hours[-1]), colour_by("source", [*names, "Load"])
    load = pd.DataFrame({"hour": hours, "high": np.append(load_kw, load_kw[-1]), "source": "Load"})
    y = alt.Y("high:Q", title="Power (kW)")
    line = alt.Chart(load).mark_line(
        interpolate="step-after", strokeWidth=2 if len(hours) < 200 else 1
    )
    layers = [line.encode(x=x, y=y, color=colour)]
    if bands:
        areas = alt.Chart(pd.concat(bands)).mark_area(interpolate="step-after", opacity=1)
        layers.insert(0, areas.encode(x=x, y=y, y2="low:Q", color=colour, detail="sign:N"))
    return alt.layer(*layers)


def charge_chart(hours: Floats, soc: Floats) -> Any:
    """The state of charge at each of the steps' edges."""
    return (
        alt.Chart(pd.DataFrame({"hour": hours, "charge": 100 * soc}), height=170)
        .mark_area(color=colours.BATTERY, opacity=1)
        .encode(
            x=time_axis(hours[0], hours[-1]),
            y=alt.Y(
                "charge:Q",
                title="Charge (%)",
                scale=alt.Scale(domain=[0, 100]),
                axis=alt.Axis(values=[0, 50, 100]),
            ),
        )
    )
