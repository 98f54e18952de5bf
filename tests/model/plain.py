"""The operating rule of docs/model.md, one step at a time and with no thought for speed."""

import math
from collections import defaultdict

TOLERANCE = 1e-9


def plain_steps(project, design, load_kw, pv_kw, wind_kw, step_h, converter_kw):
    battery, operation = project.battery, project.operation
    inv, rec = project.converter.inverter_efficiency, project.converter.rectifier_efficiency
    eta = math.sqrt(battery.round_trip)
    limit = battery.kw_per_kwh * design.battery_kwh
    if battery.max_kw is not None:
        limit = min(limit, battery.max_kw)
    capacity, cycles, topping_up = design.battery_kwh, 0.0, False
    stored = battery.soc_max * capacity
    steps = defaultdict(list)
    for load, pv, wind in zip(load_kw, pv_kw, wind_kw, strict=True):
        renewable = pv + wind * rec
        stored *= (1 - battery.self_discharge_per_month) ** (step_h / 730)
        can_give = min(limit, max(0, stored - battery.soc_min * capacity) * eta / step_h)
        can_take = min(limit, max(0, battery.soc_max * capacity - stored) / (eta * step_h))
        target = short = load - min(load, converter_kw, (renewable + can_give) * inv)
        if operation.strategy == "cycle-charging" and (short > TOLERANCE or topping_up):
            spare = renewable - can_take
            if spare > 0:
                target = load - min(converter_kw, spare * inv)
            else:
                target = load + min(converter_kw, -spare / rec)
        at_risk = operation.reserve_pv_fraction * pv + operation.reserve_wind_fraction * wind * rec
        firm = min(converter_kw, (renewable - at_risk + can_give) * inv)
        need = max(short, load + operation.reserve_load_fraction * load - firm)
        on = design.generator_kw > 0 and max(target, need) > TOLERANCE
        least = project.generator.min_load * design.generator_kw
        generator = min(max(target, least), design.generator_kw) if on else 0
        unmet = max(0, short - generator)
        flow = load - unmet - generator
        balance = renewable - (flow / inv if flow > 0 else max(flow, -converter_kw) * rec)
        room = can_take
        if not operation.generator_charges_battery:
            room = min(can_take, max(0, renewable - min(load, converter_kw) / inv))
        charge, discharge = min(max(balance, 0), room), max(-balance, 0)
        dump = max(balance, 0) - charge + max(0, -flow - converter_kw) * rec
        stored += (charge * eta - discharge / eta) * step_h
        if design.battery_kwh:
            window = design.battery_kwh * (battery.soc_max - battery.soc_min)
            cycles += discharge * step_h / eta / window
        capacity = design.battery_kwh * (1 - battery.fade_per_cycle * cycles)
        topping_up = on and stored < operation.charge_setpoint * capacity - TOLERANCE
        for name, value in {
            "generator_kw": generator,
            "unmet_kw": unmet,
            "dump_kw": dump,
            "battery_kw": discharge - charge,
            "stored_kwh": stored,
            "reserve_short_kw": max(0, need - max(design.generator_kw, short)),
            "on": on,
            "cycles": cycles,
        }.items():
            steps[name].append(value)
    return steps
