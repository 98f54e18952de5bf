"""Demand response: what load moved where, and what that saved."""

import altair as alt
import numpy as np
import pandas as pd

from mgcore.dayahead.plan import Plan
from mgcore.inputs.series import Floats
from mgcore.present.common import colours
from mgcore.present.common.blocks import Block, Figure, Section
from mgcore.present.common.charts import colour_by, time_axis
from mgcore.present.common.units import Units, percent
from mgcore.present.dayahead.plan import side_by_side, totals
from mgcore.present.dayahead.words import clock, kwh, significant, spans, when
from mgcore.present.plant.answer import listed

_PARTS = {"Stays": colours.DUMP, "Moved here": colours.ACCENT, "Moved away": colours.CONTRAST}


def section(plan: Plan, units: Units) -> Section:
    """For a plan in which some load may move."""
    blocks: list[Block] = [_figure(plan)]
    if plan.unmoved:
        has_battery = bool(plan.design.battery_kwh)
        columns = {
            "With load moved": totals(plan.results, units, has_battery),
            "With none moved": totals(plan.unmoved, units, has_battery),
        }
        blocks.append(side_by_side("The best plan, with and without", columns))
    return Section("Demand response", lead(plan, units), blocks)


def lead(plan: Plan, units: Units) -> str:
    start = f"With {percent(plan.problem.movable_fraction)} of the load free to move"
    if not significant(plan.problem, plan.results.moved_kwh):
        return f"{start}, none does on {when(plan)}: moving it would gain nothing."
    moved_kw = plan.schedule.load_kw - plan.problem.load_kw
    return (
        f"{start} on {when(plan)}, {kwh(plan.results.moved_kwh)} is taken mainly from "
        f"{_hours(plan, -moved_kw)} and used mainly in {_hours(plan, moved_kw)}. "
        f"{_saving(plan, units)}"
    )


def _hours(plan: Plan, gained_kw: Floats) -> str:
    """The fewest stretches of hours that together gain most of what moves."""
    gains = [significant(plan.problem, kw) for kw in gained_kw.tolist()]
    gained = {(start, end): gained_kw[start:end].sum() for start, end, on in spans(gains) if on}
    chosen: list[tuple[int, int]] = []
    for span in sorted(gained, key=gained.__getitem__, reverse=True):
        if sum(gained[one] for one in chosen) < 0.6 * plan.results.moved_kwh:
            chosen.append(span)
    return listed([f"{clock(start)}–{clock(end)}" for start, end in sorted(chosen)])


def _saving(plan: Plan, units: Units) -> str:
    own, before = plan.results, plan.unmoved
    if before is None:
        if plan.feasible:
            return "Without that, no schedule keeps the limits."
        return "Even so, no schedule keeps the limits."
    gains, losses = list[str](), list[str]()
    for saved, whole, words in (
        (before.fuel - own.fuel, before.fuel, lambda fuel: f"{units.fuel(fuel)} of fuel"),
        (before.running_cost - own.running_cost, before.running_cost, units.price),
        (before.dumped_kwh - own.dumped_kwh, own.load_kwh, lambda dump: f"{kwh(dump)} of dump"),
    ):
        if abs(saved) > 1e-4 * whole:
            (gains if saved > 0 else losses).append(words(abs(saved)))
    deeds = [f"saves {listed(gains)}"] * bool(gains) + [f"adds {listed(losses)}"] * bool(losses)
    idle = ", but no fuel or money" if gains and not (before.generator_hours or losses) else ""
    return f"That {', and '.join(deeds) or 'saves next to nothing'}{idle}."


def _figure(plan: Plan) -> Figure:
    before, after, hours = plan.problem.load_kw, plan.schedule.load_kw, np.arange(24)
    stays = np.minimum(before, after)
    edges = zip(_PARTS, (0 * stays, stays, stays), (stays, after, before), strict=True)
    bars = pd.concat(
        pd.DataFrame({"hour": hours + 0.06, "end": hours + 0.94, "low": low, "high": high}).assign(
            part=name
        )
        for name, low, high in edges
    )
    chart = (
        alt.Chart(bars, height=280)
        .mark_rect()
        .encode(
            x=time_axis(0, 24),
            x2="end:Q",
            y=alt.Y("high:Q", title="Load (kW)"),
            y2="low:Q",
            color=colour_by("part", _PARTS, _PARTS),
        )
    )
    title = "No load moves"
    if significant(plan.problem, plan.results.moved_kwh):
        title = (
            f"{percent(plan.results.moved_kwh / plan.results.load_kwh)} of the day's load moves, "
            f"most of all to the hour from {clock(int((after - before).argmax()))}"
        )
    data = pd.DataFrame({"From": map(clock, range(24)), "Before (kW)": before, "After (kW)": after})
    note = "The day's energy is the same. No hour gets more than the converter and generator carry."
    return Figure(title, chart, data, note)
