"""A plan as orders that an operator can follow, and as a table of hours."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from mgcore.dayahead.day import Day
from mgcore.dayahead.plan import Plan
from mgcore.dayahead.schedule import Schedule
from mgcore.inputs.series import Floats
from mgcore.present.common.blocks import Table
from mgcore.present.common.units import number, percent
from mgcore.present.dayahead.words import clock, period, significant, spans

MOST_SETTINGS = 4
"""A run with more settings than this is given as a range."""

Order = tuple[int, int, str]
"""Its first hour, the hour at which it ends, and its words."""


def orders(plan: Plan) -> list[Order]:
    """In the order of the clock. Those for the generator cover the whole day."""
    found = [*_for_generator(plan), *_for_moving(plan), *_for_shedding(plan)]
    if not found:
        return [(0, plan.problem.hours, "Nothing needs doing: the plant runs by itself")]
    return sorted(found, key=lambda order: order[0])


def instructions_table(plan: Plan) -> Table:
    soc, rows = plan.schedule.soc, orders(plan)
    data = pd.DataFrame({"What to do": [text for _, _, text in rows]})
    if not plan.design.battery_kwh:
        return Table("Instructions", data)
    data["Battery before"] = [percent(round(soc[start], 2)) for start, _, _ in rows]
    data["Battery after"] = [percent(round(soc[end], 2)) for _, end, _ in rows]
    note = "If the battery reads well below these figures, the forecast was wrong: plan again."
    return Table("Instructions", data, note)


def hours_table(day: Day, schedule: Schedule) -> Table:
    data = pd.DataFrame(
        {
            "From": [clock(hour) for hour in range(day.hours)],
            "Load (kW)": schedule.load_kw,
            "Moved here (kW)": schedule.load_kw - day.load_kw,
            "Renewables (kW)": schedule.renewable_kw,
            "Generator (kW)": schedule.generator_kw,
            "Battery (kW)": schedule.battery_kw,
            "Dumped (kW)": schedule.dump_kw,
            "Unmet (kW)": schedule.unmet_kw,
            "Charge after (%)": 100 * schedule.soc[1:],
        }
    )
    left_out = [] if day.movable_fraction else ["Moved here (kW)"]
    left_out += [] if day.design.battery_kwh else ["Battery (kW)", "Charge after (%)"]
    note = "The battery's power is negative while it charges." if day.design.battery_kwh else ""
    return Table("Hour by hour", data.drop(columns=left_out), note)


def _for_generator(plan: Plan) -> Iterator[Order]:
    if not plan.design.generator_kw:
        return
    for start, end, on in spans(plan.schedule.on.tolist()):
        hours = "all day" if end - start == plan.problem.hours else period(start, end)
        if on:
            yield start, end, f"Run the generator {hours}{_settings(plan.schedule, start, end)}"
        else:
            yield start, end, f"Keep the generator off {hours}"


def _settings(schedule: Schedule, start: int, end: int) -> str:
    output_kw = schedule.generator_kw[start:end]
    *earlier, last = spans([number(kw) for kw in output_kw], start)
    if not earlier:
        return f" at {last[2]} kW"
    if len(earlier) < MOST_SETTINGS:
        steps = ", ".join(f"{kw} kW until {clock(until)}" for _, until, kw in earlier)
        return f": at {steps}, then {last[2]} kW"
    if np.allclose(output_kw, schedule.load_kw[start:end], rtol=1e-3, atol=0):
        return f", following the load ({_range(output_kw)})"
    return f" at {_range(output_kw)}, as in the table of hours"


def _for_moving(plan: Plan) -> Iterator[Order]:
    day = plan.problem
    moved_kw = plan.schedule.load_kw - day.load_kw
    ways = [np.sign(kw) * significant(day, abs(kw)) for kw in moved_kw.tolist()]
    for start, end, way in spans(ways):
        energy = f"{number(abs(moved_kw[start:end].sum()), 2)} kWh"
        if way > 0:
            yield start, end, f"Run {energy} more of movable load {period(start, end)}"
        elif way < 0:
            yield start, end, f"Hold back {energy} of movable load {period(start, end)}"


def _for_shedding(plan: Plan) -> Iterator[Order]:
    unmet_kw = plan.schedule.unmet_kw
    for start, end, shed in spans([significant(plan.problem, kw) for kw in unmet_kw.tolist()]):
        if shed:
            power = _range(unmet_kw[start:end], 2)
            yield start, end, f"Switch off {power} of load {period(start, end)}"


def _range(power_kw: Floats, digits: int = 3) -> str:
    ends = [number(power_kw.min(), digits), number(power_kw.max(), digits)]
    return f"{' to '.join(dict.fromkeys(ends))} kW"
