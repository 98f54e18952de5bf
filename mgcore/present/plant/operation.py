"""Where the energy goes over the year, and how the plant runs hour by hour."""

from collections.abc import Mapping
from datetime import date, timedelta
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from mgcore.inputs.series import CALENDAR_YEAR, DAYS, MONTH_DAYS, Floats
from mgcore.model.breakdown import energy_breakdown, load_shares
from mgcore.model.conditions import conditions_of
from mgcore.model.design import Design
from mgcore.model.operation import trace
from mgcore.model.outcome import Outcome
from mgcore.model.wiring import Wiring
from mgcore.present.common import colours
from mgcore.present.common.blocks import Figure, Section
from mgcore.present.common.charts import colour_by, month_names, time_axis
from mgcore.present.common.colours import SWATCHES, Swatch
from mgcore.present.common.units import in_hours, number, percent, size
from mgcore.project import Project
from mgcore.project.parts import (
    BATTERY,
    GENERATOR,
    UNIT_SOURCES,
)
from mgcore.words import Text, say

_MAKERS = (*UNIT_SOURCES, GENERATOR)
_USES = {
    "served": Swatch(Text("Load served"), colours.ACCENT),
    "lost": Swatch(Text("Losses"), colours.OTHER),
    "dumped": SWATCHES["dumped"],
}


def energy_section(project: Project, outcome: Outcome) -> Section:
    kwh = energy_breakdown(project, outcome.design)
    made = sum(kwh[part.name] for part in _MAKERS)
    if made <= 0:
        return Section(say("Energy"), say("This design generates nothing."))
    lead = say(
        "Of the {kwh} kWh generated in a year, {served} reaches the load, {dumped} is dumped "
        "and {lost} is lost in the converter and the battery.",
        kwh=number(made),
        served=percent(kwh["served"] / made),
        dumped=percent(kwh["dumped"] / made),
        lost=percent(max(kwh["lost"], 0) / made),
    )
    return Section(say("Energy"), lead, [_balance(kwh, made), _by_month(project, outcome.design)])


def _balance(kwh: Mapping[str, float], made: float) -> Figure:
    swatches = {part.name: SWATCHES[part.name] for part in _MAKERS} | _USES
    data = pd.DataFrame(
        {
            "side": [say("To") if name in _USES else say("From") for name in swatches],
            "name": [swatch.name for swatch in swatches.values()],
            "kwh": [kwh[name] for name in swatches],
        },
        index=list(swatches),
    )
    shown = data[data.kwh > 1e-9 * made]
    chart = (
        alt.Chart(shown.assign(order=range(len(shown))), height=190)
        .mark_bar(stroke="white")
        .encode(
            x=alt.X("kwh:Q", title=say("Energy a year (kWh)")),
            y=alt.Y("side:N", title=None, sort=None),
            color=colour_by("name", [swatches[name] for name in shown.index]),
            order="order:Q",
            tooltip=[
                alt.Tooltip("name:N", title=say("What")),
                alt.Tooltip("kwh:Q", title="kWh", format=",.0f"),
            ],
        )
    )
    most = max(_MAKERS, key=lambda part: kwh[part.name])
    share = percent(kwh[most.name] / made)
    title = (
        say("The generator makes {share} of the energy", share=share)
        if most is GENERATOR
        else say("{part} makes {share} of the energy", part=most.label, share=share)
    )
    table = data.set_axis([say("Side"), say("What"), say("Energy (kWh)")], axis=1)
    return Figure(title, chart, table)


def _by_month(project: Project, design: Design) -> Figure:
    conditions = conditions_of(project)
    shares = load_shares(trace(conditions, design), conditions.wiring)
    firsts = np.cumsum((0, *MONTH_DAYS[:-1]))
    daily = {
        name: np.add.reduceat(kw.reshape(DAYS, -1).mean(axis=1) * 24, firsts) / MONTH_DAYS
        for name, kw in shares.items()
        if kw.max() > 1e-9
    }
    table = pd.DataFrame({"month": month_names(), **daily})
    bars = table.melt("month", var_name="source", value_name="kwh").reset_index(names="order")
    chart = (
        alt.Chart(bars.assign(source=[SWATCHES[name].name for name in bars.source]))
        .mark_bar()
        .encode(
            x=alt.X("month:N", title=None, sort=month_names()),
            y=alt.Y("kwh:Q", title=say("Load (kWh a day)")),
            color=colour_by("source", [SWATCHES[name] for name in daily]),
            order="order:Q",
            tooltip=[
                alt.Tooltip("month:N", title=say("Month")),
                alt.Tooltip("source:N", title=say("Source")),
                alt.Tooltip("kwh:Q", title=say("kWh a day"), format=",.3r"),
            ],
        )
    )
    headings = [say("{label} (kWh a day)", label=SWATCHES[name].label) for name in daily]
    data = table.set_axis([say("Month"), *headings], axis=1)
    note = say("Who carries the load, counted where it is used.")
    return Figure(_worst_month(daily), chart, data, note)


def _worst_month(daily_kwh: Mapping[str, Floats]) -> str:
    worry = next((name for name in (GENERATOR.name, "unmet") if name in daily_kwh), None)
    if worry is None:
        return say("Renewables and the battery carry the whole load in every month")
    share = daily_kwh[worry] / np.maximum(sum(daily_kwh.values()), 1e-12)
    month = date(CALENDAR_YEAR, int(np.argmax(share)) + 1, 1)
    facts = {"month": month, "share": percent(share.max())}
    if worry == GENERATOR.name:
        return say("The generator is needed most in {month:MMMM}, for {share} of the load", **facts)
    return say("{month:LLLL} is the worst month, with {share} of the load unmet", **facts)


def hardest_day(project: Project, design: Design) -> int:
    """The day, from 0, on which renewables and battery leave the most load to others."""
    steps = trace(conditions_of(project), design)
    return int(np.argmax((steps["generator_kw"] + steps["unmet_kw"]).reshape(DAYS, -1).sum(axis=1)))


def day_name(day: int) -> str:
    """Of a day counted from 0, as in "8 June"."""
    return say("{day:d MMMM}", day=date(CALENDAR_YEAR, 1, 1) + timedelta(days=day))


def period_figures(project: Project, design: Design, first_day: int, days: int) -> list[Figure]:
    """Power, and the battery's charge, through some days. They end with the year at the latest."""
    conditions = conditions_of(project)
    step_h, year = conditions.rule.step_h, trace(conditions, design)
    first_day = min(first_day, DAYS - days)
    start, end = round(first_day * 24 / step_h), round((first_day + days) * 24 / step_h)
    steps = {name: values[start:end] for name, values in year.items()}
    hours = np.arange(start, end + 1, dtype=float) * step_h
    running_h = float((steps["generator_kw"] > 0).sum() * step_h)
    title = _period_title(first_day, days, running_h, float(steps["unmet_kw"].sum() * step_h))
    flows = flows_kw(steps, conditions.wiring)
    times = pd.Timestamp(CALENDAR_YEAR, 1, 1) + pd.to_timedelta(np.rint(hours * 60), unit="min")
    powers = {
        say("{label} ({unit})", label=SWATCHES[name].label, unit="kW"): kw
        for name, kw in {"load": steps["load_kw"], **flows}.items()
    }
    table = pd.DataFrame({say("Time"): times[:-1], **powers})
    note = say("Below zero is what charges the battery or is dumped. Losses make up the rest.")
    figures = [Figure(title, power_chart(hours, steps["load_kw"], flows), table, note)]
    if design.size(BATTERY):
        soc = np.append(year["soc"][start - 1] if start else conditions.rule.soc_max, steps["soc"])
        span = say(
            "The battery's charge stays between {low} and {high}",
            low=percent(soc.min()),
            high=percent(soc.max()),
        )
        data = pd.DataFrame({say("Time"): times, say("Charge (%)"): 100 * soc})
        figures.append(Figure(span, charge_chart(hours, soc), data))
    return figures


def _period_title(first_day: int, days: int, running_h: float, unmet_kwh: float) -> str:
    facts = {
        "day": day_name(first_day),
        "last": day_name(first_day + days - 1),
        "hours": in_hours(running_h),
        "kwh": size(unmet_kwh),
    }
    on_a_day, over_days = {
        (True, False): (
            Text("On {day} the generator runs for {hours}", **facts),
            Text("From {day} to {last} the generator runs for {hours}", **facts),
        ),
        (True, True): (
            Text("On {day} the generator runs for {hours}, and {kwh} kWh is unmet", **facts),
            Text(
                "From {day} to {last} the generator runs for {hours}, and {kwh} kWh is unmet",
                **facts,
            ),
        ),
        (False, False): (
            Text("On {day} no fuel is burnt", **facts),
            Text("From {day} to {last} no fuel is burnt", **facts),
        ),
        (False, True): (
            Text("On {day} no fuel is burnt, and {kwh} kWh is unmet", **facts),
            Text("From {day} to {last} no fuel is burnt, and {kwh} kWh is unmet", **facts),
        ),
    }[running_h > 0, unmet_kwh > 1e-6]
    return str(on_a_day if days == 1 else over_days)


def flows_kw(steps: Mapping[str, Floats], wiring: Wiring) -> dict[str, Floats]:
    """What `power_chart` stacks, from a trace's columns. Sources count on the DC bus."""
    return {
        **{part.name: wiring.counted(part, steps, "kw") for part in UNIT_SOURCES},
        BATTERY.name: steps["battery_kw"],
        GENERATOR.name: steps["generator_kw"],
        "unmet": steps["unmet_kw"],
        "dumped": -steps["dump_kw"],
    }


def power_chart(hours: Floats, load_kw: Floats, flows: Mapping[str, Floats]) -> Any:
    """Stacked power under the load's line, by the keys of `SWATCHES`.

    `hours` are the steps' edges, so one more than the steps. What is negative stacks below zero.
    """
    bands = []
    for sign in (1, -1):
        base = np.zeros(len(hours))
        for name, kw in flows.items():
            part = sign * np.maximum(sign * np.append(kw, kw[-1]), 0)
            if np.abs(part).max() > 1e-9:
                edges = {"hour": hours, "low": base, "high": base + part}
                bands.append(pd.DataFrame({**edges, "source": SWATCHES[name].name, "sign": sign}))
                base = base + part
    shown = [SWATCHES[name] for name, kw in flows.items() if np.abs(kw).max() > 1e-9]
    x, colour = time_axis(hours[0], hours[-1]), colour_by("source", [*shown, SWATCHES["load"]])
    edges = {"hour": hours, "high": np.append(load_kw, load_kw[-1])}
    load = pd.DataFrame({**edges, "source": SWATCHES["load"].name})
    y = alt.Y("high:Q", title=say("Power (kW)"))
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
        .mark_area(color=BATTERY.colour, opacity=1)
        .encode(
            x=time_axis(hours[0], hours[-1]),
            y=alt.Y(
                "charge:Q",
                title=say("Charge (%)"),
                scale=alt.Scale(domain=[0, 100]),
                axis=alt.Axis(values=[0, 50, 100]),
            ),
        )
    )
