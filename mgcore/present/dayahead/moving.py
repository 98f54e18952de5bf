"""Demand response: what load moved where, and what that saved."""

import altair as alt
import numpy as np
import pandas as pd

from mgcore.dayahead.plan import Plan
from mgcore.inputs.series import Floats
from mgcore.present.common import colours
from mgcore.present.common.blocks import Block, Figure, Section
from mgcore.present.common.charts import colour_by, time_axis
from mgcore.present.common.colours import Swatch
from mgcore.present.common.units import Units, percent
from mgcore.present.dayahead.plan import side_by_side, totals
from mgcore.present.dayahead.words import clock, kwh, significant, spans, when
from mgcore.words import Text, say

TITLE = Text("Demand response")
_SHARES = (
    Swatch(Text("Stays"), colours.DUMP),
    Swatch(Text("Moved here"), colours.ACCENT),
    Swatch(Text("Moved away"), colours.CONTRAST),
)


def section(plan: Plan, units: Units) -> Section:
    """For a plan in which some load may move."""
    blocks: list[Block] = [_figure(plan)]
    if plan.unmoved:
        columns = [
            (say("With load moved"), totals(plan.results, units, plan.problem)),
            (say("With none moved"), totals(plan.unmoved, units, plan.problem)),
        ]
        blocks.append(side_by_side(say("The best plan, with and without"), columns))
    return Section(str(TITLE), lead(plan, units), blocks)


def lead(plan: Plan, units: Units) -> str:
    facts = {"share": percent(plan.problem.movable_fraction), "day": when(plan)}
    if not significant(plan.problem, plan.results.moved_kwh):
        return say(
            "With {share} of the load free to move, none does on {day}: moving it would gain "
            "nothing.",
            **facts,
        )
    moved_kw = plan.schedule.moved_kw(plan.problem)
    moves = say(
        "With {share} of the load free to move on {day}, {energy} is taken mainly from "
        "{taken:and} and used mainly in {used:and}.",
        energy=kwh(plan.results.moved_kwh),
        taken=_hours(plan, -moved_kw),
        used=_hours(plan, moved_kw),
        **facts,
    )
    return f"{moves} {_saving(plan, units)}"


def _hours(plan: Plan, gained_kw: Floats) -> list[str]:
    """The fewest stretches of hours that together gain most of what moves."""
    gains = [significant(plan.problem, kw) for kw in gained_kw.tolist()]
    gained = {(start, end): gained_kw[start:end].sum() for start, end, on in spans(gains) if on}
    chosen: list[tuple[int, int]] = []
    for span in sorted(gained, key=gained.__getitem__, reverse=True):
        if sum(gained[one] for one in chosen) < 0.6 * plan.results.moved_kwh:
            chosen.append(span)
    return [f"{clock(start)}–{clock(end)}" for start, end in sorted(chosen)]


def _saving(plan: Plan, units: Units) -> str:
    own, before = plan.results, plan.unmoved
    if before is None:
        if plan.feasible:
            return say("Without that, no schedule keeps the limits.")
        return say("Even so, no schedule keeps the limits.")
    fuel, cost = before.fuel - own.fuel, before.running_cost - own.running_cost
    dump = before.dumped_kwh - own.dumped_kwh
    gains, losses = list[str](), list[str]()
    for saved, whole, amount in (
        (fuel, before.fuel, say("{fuel} of fuel", fuel=units.fuel(abs(fuel)))),
        (cost, abs(before.running_cost), units.price(abs(cost))),
        (dump, own.load_kwh, say("{energy} of dump", energy=kwh(abs(dump)))),
    ):
        if abs(saved) > 1e-4 * whole:
            (gains if saved > 0 else losses).append(amount)
    if gains and losses:
        return say("That saves {gains:and}, and adds {losses:and}.", gains=gains, losses=losses)
    if losses:
        return say("That adds {losses:and}.", losses=losses)
    if not gains:
        return say("That saves next to nothing.")
    if before.generator_hours or plan.problem.has_utility:
        return say("That saves {gains:and}.", gains=gains)
    return say("That saves {gains:and}, but no fuel or money.", gains=gains)


def _figure(plan: Plan) -> Figure:
    before, after, hours = plan.problem.load_kw, plan.schedule.ordinary_kw, np.arange(24)
    stays = np.minimum(before, after)
    edges = zip(_SHARES, (0 * stays, stays, stays), (stays, after, before), strict=True)
    bars = pd.concat(
        pd.DataFrame({"hour": hours + 0.06, "end": hours + 0.94, "low": low, "high": high}).assign(
            part=swatch.name
        )
        for swatch, low, high in edges
    )
    chart = (
        alt.Chart(bars, height=280)
        .mark_rect()
        .encode(
            x=time_axis(0, 24),
            x2="end:Q",
            y=alt.Y("high:Q", title=say("Load (kW)")),
            y2="low:Q",
            color=colour_by("part", _SHARES),
        )
    )
    title = say("No load moves")
    if significant(plan.problem, plan.results.moved_kwh):
        title = say(
            "{share} of the day's load moves, most of all to the hour from {time}",
            share=percent(plan.results.moved_kwh / plan.results.load_kwh),
            time=clock(int((after - before).argmax())),
        )
    data = pd.DataFrame(
        {say("From"): map(clock, range(24)), say("Before (kW)"): before, say("After (kW)"): after}
    )
    note = say("The day's energy is the same. No hour gets more than the plant can carry.")
    return Figure(title, chart, data, note)
