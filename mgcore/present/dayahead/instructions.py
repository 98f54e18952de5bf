"""A plan as orders that an operator can follow, and as a table of hours."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from mgcore.dayahead.check import TOLERANCE
from mgcore.dayahead.day import Day
from mgcore.dayahead.plan import Plan
from mgcore.dayahead.schedule import Schedule, set_column, zeroed_below
from mgcore.inputs.series import Floats
from mgcore.present.common.blocks import Table
from mgcore.present.common.units import number, percent
from mgcore.present.dayahead.words import clock, period, set_names, significant, spans
from mgcore.project.parts import SOURCES
from mgcore.words import Text, say

MOST_SETTINGS = 4
"""A run with more settings than this is given as a range."""
HEADINGS = {
    "load_kw": Text("Load (kW)"),
    "deferrable_kw": Text("Of it, can wait (kW)"),
    "moved_kw": Text("Moved here (kW)"),
    "renewable_kw": Text("Renewables (kW)"),
    "generator_kw": Text("Generator (kW)"),
    "import_kw": Text("Imported (kW)"),
    "battery_kw": Text("Battery (kW)"),
    "export_kw": Text("Exported (kW)"),
    "dump_kw": Text("Dumped (kW)"),
    "losses_kw": Text("Losses (kW)"),
    "unmet_kw": Text("Unmet (kW)"),
    "charge_percent": Text("Charge after (%)"),
}

Order = tuple[int, int, str]
"""Its first hour, the hour at which it ends, and its words."""


def orders(plan: Plan) -> list[Order]:
    """In the order of the clock. Those for the generator cover the whole day."""
    found = [
        *_for_generator(plan),
        *_for_utility(plan),
        *_for_deferrable(plan),
        *_for_moving(plan),
        *_for_shedding(plan),
    ]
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
    """Those of `HEADINGS` that this day has, with a column a listed set. Every row adds up."""
    renewable_kw = day.sources.dc_kw + day.sources.ac_kw
    given_kw = renewable_kw + schedule.generator_kw + schedule.import_kw + schedule.battery_kw
    taken_kw = schedule.load_kw - schedule.unmet_kw + schedule.export_kw + schedule.dump_kw
    columns = schedule.columns | {
        "moved_kw": schedule.moved_kw(day),
        "renewable_kw": renewable_kw,
        "losses_kw": zeroed_below(given_kw - taken_kw, TOLERANCE * day.scale_kw),
        "charge_percent": 100 * schedule.soc[1:],
    }
    design = day.design
    has = {
        "moved_kw": day.movable_fraction,
        "renewable_kw": any(design.size(part) for part in SOURCES),
        "export_kw": day.extras.max_export_kw,
        "losses_kw": day.converter_kw or columns["losses_kw"].any(),
        "battery_kw": design.battery_kwh,
        "charge_percent": design.battery_kwh,
    }
    sets = [set_column(part) if day.lists_sets else "generator_kw" for part, _, _ in day.sets]
    names = [one for name in HEADINGS for one in (sets if name == "generator_kw" else [name])]
    return {name: columns[name] for name in names if name in columns and has.get(name, True)}


def hours_table(day: Day, schedule: Schedule) -> Table:
    return by_hour(day, hour_columns(day, schedule))


def by_hour(day: Day, columns: Mapping[str, Any]) -> Table:
    data = pd.DataFrame({"from": [clock(hour) for hour in range(day.hours)], **columns})
    named = HEADINGS | {
        set_column(part): Text("{label} ({unit})", label=name, unit="kW")
        for part, name in set_names(day).items()
    }
    headings = [say("From"), *(str(named[name]) for name in columns)]
    notes = [say("The battery's power is negative while it charges.")] * ("battery_kw" in columns)
    if "losses_kw" in columns:
        notes.append(
            say(
                "What is supplied, less all that goes elsewhere than to the load, is the load that "
                "is met. Losses are those of converting between DC and AC."
            )
        )
    return Table(say("Hour by hour"), data.set_axis(headings, axis=1), " ".join(notes))


def _for_generator(plan: Plan) -> Iterator[Order]:
    day, schedule, names = plan.problem, plan.schedule, set_names(plan.problem)
    running = [tuple(p for p in names if schedule.set_kw(p)[hour] > 0) for hour in range(day.hours)]
    for start, end, parts in spans(running) if names else ():
        hours = _hours(plan, start, end)
        if len(parts) > 1:
            sets = say("{names:and} together", names=[names[part] for part in parts])
            yield start, end, _run(schedule, start, end, sets, hours)
        elif parts:
            sets = names[parts[0]] if day.lists_sets else say("the generator")
            yield start, end, _run(schedule, start, end, sets, hours)
        elif len(names) > 1:
            yield start, end, say("Keep every set off {hours}", hours=hours)
        else:
            yield start, end, say("Keep the generator off {hours}", hours=hours)


def _hours(plan: Plan, start: int, end: int) -> str:
    return say("all day") if end - start == plan.problem.hours else period(start, end)


def _run(schedule: Schedule, start: int, end: int, sets: str, hours: str) -> str:
    output_kw = schedule.generator_kw[start:end]
    *earlier, (_, _, last) = spans([number(kw) for kw in output_kw], start)
    if not earlier:
        return say("Run {sets} {hours} at {kw} kW", sets=sets, hours=hours, kw=last)
    if len(earlier) < MOST_SETTINGS:
        return say(
            "Run {sets} {hours}: at {settings}, then {kw} kW",
            sets=sets,
            hours=hours,
            settings=[say("{kw} kW until {time}", kw=kw, time=clock(to)) for _, to, kw in earlier],
            kw=last,
        )
    facts = {"sets": sets, "hours": hours, "power": _range(output_kw)}
    if np.allclose(output_kw, schedule.load_kw[start:end], rtol=1e-3, atol=0):
        return say("Run {sets} {hours}, following the load ({power})", **facts)
    return say("Run {sets} {hours} at {power}, as in the table of hours", **facts)


def _for_utility(plan: Plan) -> Iterator[Order]:
    day, schedule = plan.problem, plan.schedule
    for start, end, up in spans(day.utility_up.tolist()) if day.has_utility else ():
        hours = _hours(plan, start, end)
        if not up and day.conditions.site["switched_off_kw"][start:end].any():
            yield (
                start,
                end,
                say("Expect an outage {hours}: supply only the critical load", hours=hours),
            )
        elif not up:
            yield start, end, say("Expect an outage {hours}", hours=hours)
    for start, end, facts in _stretches(plan, schedule.import_kw):
        yield start, end, say("Import {power} {hours} ({kwh} kWh)", **facts)
    for start, end, facts in _stretches(plan, schedule.export_kw):
        yield start, end, say("Export {power} {hours} ({kwh} kWh)", **facts)


def _for_deferrable(plan: Plan) -> Iterator[Order]:
    # A trickle is left to the table of hours, and hard work gets an order of its own.
    power_kw = plan.schedule.deferrable_kw
    levels = np.digitize(power_kw, power_kw.max() * np.array([0.02, 0.5]))
    stretches = (one for n in (1, 2) for one in _stretches(plan, power_kw * (levels == n), 2))
    for start, end, facts in stretches:
        yield (
            start,
            end,
            say("Run the pump or other load that can wait {hours} at {power} ({kwh} kWh)", **facts),
        )


def _stretches(
    plan: Plan, power_kw: Floats, digits: int = 3
) -> Iterator[tuple[int, int, dict[str, str]]]:
    """Those in which the power flows, each with the fields of its order."""
    for start, end, flows in spans([significant(plan.problem, kw) for kw in power_kw.tolist()]):
        if flows:
            kw, hours = power_kw[start:end], _hours(plan, start, end)
            yield start, end, {"power": _range(kw, digits), "hours": hours, "kwh": number(kw.sum())}


def _for_moving(plan: Plan) -> Iterator[Order]:
    day = plan.problem
    moved_kw = plan.schedule.moved_kw(day)
    ways = [np.sign(kw) * significant(day, abs(kw)) for kw in moved_kw.tolist()]
    for start, end, way in spans(ways):
        facts = {"kwh": number(abs(moved_kw[start:end].sum()), 2), "hours": period(start, end)}
        if way > 0:
            yield start, end, say("Run {kwh} kWh more of movable load {hours}", **facts)
        elif way < 0:
            yield start, end, say("Hold back {kwh} kWh of movable load {hours}", **facts)


def _for_shedding(plan: Plan) -> Iterator[Order]:
    for start, end, facts in _stretches(plan, plan.schedule.unmet_kw, 2):
        yield (
            start,
            end,
            say("Switch off {power} of load {hours}", power=facts["power"], hours=facts["hours"]),
        )


def _range(power_kw: Floats, digits: int = 3) -> str:
    low, high = number(power_kw.min(), digits), number(power_kw.max(), digits)
    return f"{low} kW" if low == high else say("{low} to {high} kW", low=low, high=high)
