"""A plan as orders that an operator can follow, and as a table of hours."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from mgcore.dayahead.day import Day
from mgcore.dayahead.plan import Plan
from mgcore.dayahead.schedule import Schedule
from mgcore.inputs.series import Floats
from mgcore.present.common.blocks import Table
from mgcore.present.common.units import number, percent
from mgcore.present.dayahead.words import clock, period, significant, spans
from mgcore.words import Text, say

MOST_SETTINGS = 4
"""A run with more settings than this is given as a range."""
HEADINGS = {
    "load_kw": Text("Load (kW)"),
    "moved_kw": Text("Moved here (kW)"),
    "renewable_kw": Text("Renewables (kW)"),
    "generator_kw": Text("Generator (kW)"),
    "battery_kw": Text("Battery (kW)"),
    "dump_kw": Text("Dumped (kW)"),
    "unmet_kw": Text("Unmet (kW)"),
    "charge_percent": Text("Charge after (%)"),
}

Order = tuple[int, int, str]
"""Its first hour, the hour at which it ends, and its words."""


def orders(plan: Plan) -> list[Order]:
    """In the order of the clock. Those for the generator cover the whole day."""
    found = [*_for_generator(plan), *_for_moving(plan), *_for_shedding(plan)]
    if not found:
        return [(0, plan.problem.hours, say("Nothing needs doing: the plant runs by itself"))]
    return sorted(found, key=lambda order: order[0])


def instructions_table(plan: Plan) -> Table:
    soc, rows = plan.schedule.soc, orders(plan)
    data = pd.DataFrame({say("What to do"): [text for _, _, text in rows]})
    if not plan.design.battery_kwh:
        return Table(say("Instructions"), data)
    data[say("Battery before")] = [percent(round(soc[start], 2)) for start, _, _ in rows]
    data[say("Battery after")] = [percent(round(soc[end], 2)) for _, end, _ in rows]
    note = say("If the battery reads well below these figures, the forecast was wrong: plan again.")
    return Table(say("Instructions"), data, note)


def hour_columns(day: Day, schedule: Schedule) -> dict[str, Floats]:
    """Those of `HEADINGS` that this day has."""
    columns = schedule.columns | {
        "moved_kw": schedule.load_kw - day.load_kw,
        "charge_percent": 100 * schedule.soc[1:],
    }
    left_out = [] if day.movable_fraction else ["moved_kw"]
    left_out += [] if day.design.battery_kwh else ["battery_kw", "charge_percent"]
    return {name: columns[name] for name in HEADINGS if name not in left_out}


def hours_table(day: Day, schedule: Schedule) -> Table:
    return by_hour(day, hour_columns(day, schedule))


def by_hour(day: Day, columns: Mapping[str, Any]) -> Table:
    data = pd.DataFrame({"from": [clock(hour) for hour in range(day.hours)], **columns})
    headings = [say("From"), *(str(HEADINGS[name]) for name in columns)]
    note = (
        say("The battery's power is negative while it charges.") if day.design.battery_kwh else ""
    )
    return Table(say("Hour by hour"), data.set_axis(headings, axis=1), note)


def _for_generator(plan: Plan) -> Iterator[Order]:
    if not plan.design.generator_kw:
        return
    for start, end, on in spans(plan.schedule.on.tolist()):
        hours = say("all day") if end - start == plan.problem.hours else period(start, end)
        if on:
            yield start, end, _run(plan.schedule, start, end, hours)
        else:
            yield start, end, say("Keep the generator off {hours}", hours=hours)


def _run(schedule: Schedule, start: int, end: int, hours: str) -> str:
    output_kw = schedule.generator_kw[start:end]
    *earlier, (_, _, last) = spans([number(kw) for kw in output_kw], start)
    if not earlier:
        return say("Run the generator {hours} at {kw} kW", hours=hours, kw=last)
    if len(earlier) < MOST_SETTINGS:
        return say(
            "Run the generator {hours}: at {settings}, then {kw} kW",
            hours=hours,
            settings=[say("{kw} kW until {time}", kw=kw, time=clock(to)) for _, to, kw in earlier],
            kw=last,
        )
    facts = {"hours": hours, "power": _range(output_kw)}
    if np.allclose(output_kw, schedule.load_kw[start:end], rtol=1e-3, atol=0):
        return say("Run the generator {hours}, following the load ({power})", **facts)
    return say("Run the generator {hours} at {power}, as in the table of hours", **facts)


def _for_moving(plan: Plan) -> Iterator[Order]:
    day = plan.problem
    moved_kw = plan.schedule.load_kw - day.load_kw
    ways = [np.sign(kw) * significant(day, abs(kw)) for kw in moved_kw.tolist()]
    for start, end, way in spans(ways):
        facts = {"kwh": number(abs(moved_kw[start:end].sum()), 2), "hours": period(start, end)}
        if way > 0:
            yield start, end, say("Run {kwh} kWh more of movable load {hours}", **facts)
        elif way < 0:
            yield start, end, say("Hold back {kwh} kWh of movable load {hours}", **facts)


def _for_shedding(plan: Plan) -> Iterator[Order]:
    unmet_kw = plan.schedule.unmet_kw
    for start, end, shed in spans([significant(plan.problem, kw) for kw in unmet_kw.tolist()]):
        if shed:
            facts = {"power": _range(unmet_kw[start:end], 2), "hours": period(start, end)}
            yield start, end, say("Switch off {power} of load {hours}", **facts)


def _range(power_kw: Floats, digits: int = 3) -> str:
    low, high = number(power_kw.min(), digits), number(power_kw.max(), digits)
    return f"{low} kW" if low == high else say("{low} to {high} kW", low=low, high=high)
