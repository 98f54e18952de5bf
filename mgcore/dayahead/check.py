"""Replays a schedule against the physics, hour by hour. It shares no code with the optimiser."""

from collections.abc import Iterator
from itertools import pairwise

from mgcore.dayahead.day import Day
from mgcore.dayahead.schedule import Schedule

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
    """By how much each of the operator's limits is missed, under the name of its key."""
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
    return missed


def _slack(day: Day) -> float:
    return TOLERANCE * day.scale_kw


def _laws(day: Day, schedule: Schedule, hour: int) -> Iterator[tuple[str, bool]]:
    rule, design, slack = day.conditions.rule, day.design, _slack(day)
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
    drawn = flow / rule.inverter if flow > 0 else flow * rule.rectifier
    yield "the converter inverts no more than its rating", flow <= day.converter_kw + slack
    yield "power balances", within(renewable + battery - dump - drawn, 0, 0) and dump >= -slack
    yield "the battery is not dumped", min(discharge, dump) <= slack
    yield "the battery keeps its power limit", within(abs(battery), 0, day.battery_limit_kw)
    if rule.generator_charges:
        room = renewable + day.converter_kw * rule.rectifier
        yield "the converter rectifies no more than its rating", charge <= room + slack
    else:
        room = max(0.0, renewable - min(load, day.converter_kw) / rule.inverter)
        yield "only spare renewables charge the battery", charge <= room + slack

    before = schedule.soc[hour] * design.battery_kwh * rule.kept
    after = schedule.soc[hour + 1] * design.battery_kwh
    gained = charge * rule.efficiency - discharge / rule.efficiency
    yield "the store follows the battery's power", within(after - before - gained, 0, 0)
    # Only self-discharge may take the store below its floor.
    lowest = min(before, rule.soc_min * design.battery_kwh)
    yield "the charge keeps its limits", within(after, lowest, rule.soc_max * design.battery_kwh)
