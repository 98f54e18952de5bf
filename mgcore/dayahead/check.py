"""Replays a schedule against the physics, hour by hour. It shares no code with the optimiser."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

import numpy as np

from mgcore.dayahead.day import Day, Sources
from mgcore.dayahead.schedule import Schedule
from mgcore.inputs.series import Floats

TOLERANCE = 1e-6
"""As a share of the day's peak load."""

Laws = Iterator[tuple[str, bool]]


def faults(day: Day, schedule: Schedule) -> list[str]:
    """Every way in which the schedule cannot be run on this plant."""
    found = [
        f"hour {hour}: {law}"
        for hour in range(day.hours)
        for laws in (_laws, _set_laws, _utility_laws, _deferrable_laws)
        for law, kept in laws(day, schedule, hour)
        if not kept
    ]
    slack = _slack(day)
    if not abs(schedule.ordinary_kw.sum() - day.load_kwh) <= slack:
        found.append("moving load keeps the day's energy")
    if not abs(schedule.soc[0] - day.start_soc) * day.design.battery_kwh <= slack:
        found.append("the battery starts at its given charge")
    return found


def missed_limits(day: Day, schedule: Schedule) -> dict[str, float]:
    """By how much each of the operator's limits is missed, under the name of its key.

    `reserve` is the most that is lacking, in kW, in an hour in which more could be running.
    """
    slack, missed = _slack(day), {}
    over_kwh = float(schedule.unmet_kw.sum()) - day.max_unmet * day.demand_kwh
    if over_kwh > slack:
        missed["max_unmet"] = over_kwh / day.demand_kwh
    short = day.end_soc - float(schedule.soc[-1])
    if short * day.design.battery_kwh > slack:
        missed["end_soc"] = short
    drained = float((day.kept_soc - schedule.soc[1:]).max())
    if drained * day.design.battery_kwh > slack:
        missed["keep_soc"] = drained
    if (behind_kwh := float(schedule.owed_kwh[-1]) - day.end_owed_kwh) > slack:
        missed["deferrable"] = behind_kwh
    if day.ramp_kw_per_h is not None:
        output = schedule.generator_kw.tolist()
        steps = [abs(a - b) for a, b in pairwise(output) if a > 0 and b > 0]
        if max(steps, default=0) > day.ramp_kw_per_h + slack:
            missed["ramp_kw_per_h"] = max(steps) - day.ramp_kw_per_h
    if hours := unreserved_hours(day, schedule):
        missed["reserve"] = float(
            (_need_kw(day, schedule) - _running_kw(day, schedule))[hours].max()
        )
    return missed


def unreserved_hours(day: Day, schedule: Schedule) -> list[int]:
    """Those in which the operating reserve needs more sets than are running."""
    if not day.has_reserve:
        return []
    asked_kw = np.minimum(_need_kw(day, schedule), day.most_generator_kw)
    return np.flatnonzero(asked_kw - _running_kw(day, schedule) > _slack(day)).tolist()


def reserve_short_kw(day: Day, schedule: Schedule) -> Floats:
    """Reserve that is not held, as the year counts it: beyond the load that cannot be served."""
    if not day.has_reserve:
        return np.zeros(day.hours)
    short_kw = _pressing_kw(day, schedule) - _offered_kw(day, schedule, day.sources)
    lacking_kw = _need_kw(day, schedule) - np.maximum(_running_kw(day, schedule), short_kw)
    return np.where(lacking_kw > _slack(day), lacking_kw, 0.0)


def _running_kw(day: Day, schedule: Schedule) -> Floats:
    ratings_kw = ((schedule.set_kw(part) > 0) * rated_kw for part, rated_kw, _ in day.sets)
    return np.zeros(day.hours) + sum(ratings_kw)


def _pressing_kw(day: Day, schedule: Schedule) -> Floats:
    """The load, with as much of the deferrable load as can wait no longer."""
    owed_kwh = np.append(day.start_owed_kwh, schedule.owed_kwh[:-1]) + day.extras.drip_kw
    return np.asarray(schedule.ordinary_kw + np.maximum(owed_kwh - day.extras.storage_kwh, 0))


def _need_kw(day: Day, schedule: Schedule) -> Floats:
    """The load and its reserve, less the firm power. Shedding load holds no reserve."""
    wanted_kw = _pressing_kw(day, schedule) * (1 + day.conditions.rule.reserve_load)
    return wanted_kw - _offered_kw(day, schedule, day.firm_sources)


def _offered_kw(day: Day, schedule: Schedule, sources: Sources) -> Floats:
    """By all but the sets. The battery offers what it can from its charge as each hour starts."""
    rule = day.conditions.rule
    usable_kwh = (schedule.soc[:-1] * rule.kept - rule.soc_min) * day.design.battery_kwh
    battery_kw = np.clip(usable_kwh * rule.efficiency, 0, day.battery_limit_kw)
    inverted_kw = np.minimum((sources.dc_kw + battery_kw) * day.wiring.inverter, day.converter_kw)
    return np.asarray(inverted_kw + sources.ac_kw + day.most_import_kw)


def _slack(day: Day) -> float:
    return TOLERANCE * day.scale_kw


def _within(day: Day, value: float, low: float, high: float) -> bool:
    return low - _slack(day) <= value <= high + _slack(day)


def _set_laws(day: Day, schedule: Schedule, hour: int) -> Laws:
    outputs = [(each, schedule.set_kw(each.part)[hour]) for each in day.sets]
    running = [(each, kw) for each, kw in outputs if kw != 0]
    generator, rated_kw = schedule.generator_kw[hour], sum(each.rated_kw for each, _ in running)
    yield (
        "the sets make the generators' output",
        _within(day, generator - sum(kw for _, kw in running), 0, 0),
    )
    for each, kw in running:
        least = each.min_load * each.rated_kw
        yield "the generator is off or within its range", _within(day, kw, least, each.rated_kw)
        its_share = generator * each.rated_kw / rated_kw
        yield "sets share in proportion to their ratings", _within(day, kw - its_share, 0, 0)
    yield "one set runs at a time", day.extras.in_parallel or len(running) <= 1
    if day.extras.always_on and day.sets and not day.utility_up[hour]:
        yield "a set forms the grid", bool(running)


def _utility_laws(day: Day, schedule: Schedule, hour: int) -> Laws:
    bought, sold = schedule.import_kw[hour], schedule.export_kw[hour]
    yield (
        "import keeps its limit, and stops in an outage",
        _within(day, bought, 0, day.most_import_kw[hour]),
    )
    yield (
        "export keeps its limit, and stops in an outage",
        _within(day, sold, 0, day.most_export_kw[hour]),
    )
    yield "power crosses the meter one way", min(bought, sold) <= _slack(day)
    if not day.extras.utility_charges:
        inverted = min(day.sources.dc_kw[hour] * day.wiring.inverter, day.converter_kw)
        served = schedule.load_kw[hour] - schedule.unmet_kw[hour]
        left = max(served - inverted - day.sources.ac_kw[hour], 0.0)
        yield "the utility does not charge the battery", bought <= left + _slack(day)


def _deferrable_laws(day: Day, schedule: Schedule, hour: int) -> Laws:
    extras, power, after = day.extras, schedule.deferrable_kw[hour], schedule.owed_kwh[hour]
    before = schedule.owed_kwh[hour - 1] if hour else day.start_owed_kwh
    yield "the deferrable load keeps its rating", _within(day, power, 0, extras.max_deferrable_kw)
    yield "work that waits is owed", _within(day, after - before - extras.drip_kw + power, 0, 0)
    yield "no more waits than its store holds", _within(day, after, 0, extras.storage_kwh)


def _laws(day: Day, schedule: Schedule, hour: int) -> Laws:
    rule, wiring, design, slack = day.conditions.rule, day.wiring, day.design, _slack(day)
    load, unmet, dump = schedule.load_kw[hour], schedule.unmet_kw[hour], schedule.dump_kw[hour]
    renewable, on_ac = (kw[hour] for kw in day.sources)
    battery, bought = schedule.battery_kw[hour], schedule.import_kw[hour]
    charge, discharge = max(-battery, 0.0), max(battery, 0.0)
    within = partial(_within, day)

    given, made = day.load_kw[hour], schedule.renewable_kw[hour]
    least_load = given * (1 - day.movable_fraction)
    most_load = day.most_load_kw[hour] if day.movable_fraction else given
    yield "only movable load moves", within(schedule.ordinary_kw[hour], least_load, most_load)
    yield "renewables give what the weather does", within(made - day.renewable_kw[hour], 0, 0)
    yield "no more is shed than the load", within(unmet, 0, load)

    # Through the converter, positive toward the load.
    flow = load - unmet + schedule.export_kw[hour] - schedule.generator_kw[hour] - bought - on_ac
    drawn = flow / wiring.inverter if flow > 0 else flow * wiring.rectifier
    yield "the converter inverts no more than its rating", flow <= day.converter_kw + slack
    yield "power balances", within(renewable + battery - dump - drawn, 0, 0) and dump >= -slack
    yield "the battery is not dumped", min(discharge, dump) <= slack
    yield "the battery keeps its power limit", within(abs(battery), 0, day.battery_limit_kw)
    room = renewable + day.converter_kw * wiring.rectifier
    yield "the converter rectifies no more than its rating", charge <= room + slack
    if not rule.generator_charges:
        net = _pressing_kw(day, schedule)[hour] - on_ac - bought * day.extras.utility_charges
        taken = min(net, day.converter_kw) / wiring.inverter if net > 0 else net * wiring.rectifier
        room = max(0.0, renewable - taken)
        yield "only spare renewables charge the battery", charge <= room + slack

    before = schedule.soc[hour] * design.battery_kwh * rule.kept
    after = schedule.soc[hour + 1] * design.battery_kwh
    gained = charge * rule.efficiency - discharge / rule.efficiency
    yield "the store follows the battery's power", within(after - before - gained, 0, 0)
    # Only self-discharge may take the store below its floor.
    lowest = min(before, rule.soc_min * design.battery_kwh)
    yield "the charge keeps its limits", within(after, lowest, rule.soc_max * design.battery_kwh)
