"""Replays a schedule against the physics, hour by hour. It shares no code with the optimiser."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from mgcore.dayahead.day import Day
from mgcore.dayahead.schedule import Schedule
from mgcore.inputs.series import Floats

TOLERANCE = 1e-6
"""As a share of the day's peak load."""


def faults(day: Day, schedule: Schedule) -> list[str]:
    """Every way in which the schedule cannot be run on this plant."""
    found = [
        f"hour {hour}: {law}"
        for hour in range(day.hours)
        for law, kept in _laws(day, schedule, hour)
        if not kept
    ]
    slack = _slack(day)
    if not abs(schedule.load_kw.sum() - day.load_kwh) <= slack:
        found.append("moving load keeps the day's energy")
    if not abs(schedule.soc[0] - day.start_soc) * day.design.battery_kwh <= slack:
        found.append("the battery starts at its given charge")
    return found


def missed_limits(day: Day, schedule: Schedule) -> dict[str, float]:
    """By how much each of the operator's limits is missed, under the name of its key.

    `reserve` is the most that is lacking, in kW, in an hour that leaves the generator off.
    """
    slack, missed = _slack(day), {}
    over_kwh = float(schedule.unmet_kw.sum()) - day.max_unmet * day.load_kwh
    if over_kwh > slack:
        missed["max_unmet"] = over_kwh / day.load_kwh
    short = day.end_soc - float(schedule.soc[-1])
    if short * day.design.battery_kwh > slack:
        missed["end_soc"] = short
    if day.ramp_kw_per_h is not None:
        output = schedule.generator_kw.tolist()
        steps = [abs(a - b) for a, b in pairwise(output) if a > 0 and b > 0]
        if max(steps, default=0) > day.ramp_kw_per_h + slack:
            missed["ramp_kw_per_h"] = max(steps) - day.ramp_kw_per_h
    if hours := unreserved_hours(day, schedule):
        missed["reserve"] = float(_need_kw(day, schedule)[hours].max())
    return missed


def unreserved_hours(day: Day, schedule: Schedule) -> list[int]:
    """Those in which the operating reserve needs the generator, and it is off."""
    if not (day.has_reserve and day.design.generator_kw):
        return []
    return np.flatnonzero(~schedule.on & (_need_kw(day, schedule) > _slack(day))).tolist()


def reserve_short_kw(day: Day, schedule: Schedule) -> Floats:
    """Reserve that is not held, as the year counts it: beyond the load that cannot be served."""
    if not day.has_reserve:
        return np.zeros(day.hours)
    short_kw = schedule.load_kw - _offered_kw(day, schedule, day.renewable_kw)
    running_kw = schedule.on * day.design.generator_kw
    lacking_kw = _need_kw(day, schedule) - np.maximum(running_kw, short_kw)
    return np.where(lacking_kw > _slack(day), lacking_kw, 0.0)


def _need_kw(day: Day, schedule: Schedule) -> Floats:
    """The load and its reserve, less the firm power. Shedding load holds no reserve."""
    wanted_kw = schedule.load_kw * (1 + day.conditions.rule.reserve_load)
    return wanted_kw - _offered_kw(day, schedule, day.firm_renewable_kw)


def _offered_kw(day: Day, schedule: Schedule, renewable_kw: Floats) -> Floats:
    """Through the converter, with what the battery can give from its charge as each hour starts."""
    rule = day.conditions.rule
    usable_kwh = (schedule.soc[:-1] * rule.kept - rule.soc_min) * day.design.battery_kwh
    battery_kw = np.clip(usable_kwh * rule.efficiency, 0, day.battery_limit_kw)
    return np.minimum((renewable_kw + battery_kw) * day.wiring.inverter, day.converter_kw)


def _slack(day: Day) -> float:
    return TOLERANCE * day.scale_kw


def _laws(day: Day, schedule: Schedule, hour: int) -> Iterator[tuple[str, bool]]:
    rule, wiring, design, slack = day.conditions.rule, day.wiring, day.design, _slack(day)
    load, unmet = schedule.load_kw[hour], schedule.unmet_kw[hour]
    renewable, dump = schedule.renewable_kw[hour], schedule.dump_kw[hour]
    generator, battery = schedule.generator_kw[hour], schedule.battery_kw[hour]
    charge, discharge = max(-battery, 0.0), max(battery, 0.0)

    def within(value: float, low: float, high: float) -> bool:
        return low - slack <= value <= high + slack

    given = day.load_kw[hour]
    most_load = day.most_load_kw[hour] if day.movable_fraction else given
    yield "only movable load moves", within(load, given * (1 - day.movable_fraction), most_load)
    yield "renewables give what the weather does", within(renewable - day.renewable_kw[hour], 0, 0)
    yield "no more is shed than the load", within(unmet, 0, load)
    least = rule.min_load * design.generator_kw
    yield (
        "the generator is off or within its range",
        generator == 0 or within(generator, least, design.generator_kw),
    )

    flow = load - unmet - generator  # through the converter, positive toward the load
    drawn = flow / wiring.inverter if flow > 0 else flow * wiring.rectifier
    yield "the converter inverts no more than its rating", flow <= day.converter_kw + slack
    yield "power balances", within(renewable + battery - dump - drawn, 0, 0) and dump >= -slack
    yield "the battery is not dumped", min(discharge, dump) <= slack
    yield "the battery keeps its power limit", within(abs(battery), 0, day.battery_limit_kw)
    if rule.generator_charges:
        room = renewable + day.converter_kw * wiring.rectifier
        yield "the converter rectifies no more than its rating", charge <= room + slack
    else:
        room = max(0.0, renewable - min(load, day.converter_kw) / wiring.inverter)
        yield "only spare renewables charge the battery", charge <= room + slack

    before = schedule.soc[hour] * design.battery_kwh * rule.kept
    after = schedule.soc[hour + 1] * design.battery_kwh
    gained = charge * rule.efficiency - discharge / rule.efficiency
    yield "the store follows the battery's power", within(after - before - gained, 0, 0)
    # Only self-discharge may take the store below its floor.
    lowest = min(before, rule.soc_min * design.battery_kwh)
    yield "the charge keeps its limits", within(after, lowest, rule.soc_max * design.battery_kwh)
