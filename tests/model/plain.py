"""The operating rule of docs/model.md, one step at a time and with no thought for speed."""

import math
from collections import defaultdict
from itertools import product

TOLERANCE = 1e-9


def plain_steps(project, design, conditions):
    """Of `conditions`, it reads only the series, the step and the converter's rating."""
    battery, operation = project.battery, project.operation
    utility, deferrable, step_h = project.utility, project.deferrable, conditions.rule.step_h
    inv, rec = project.converter.inverter_efficiency, project.converter.rectifier_efficiency
    eta, converter_kw = math.sqrt(battery.round_trip), conditions.converter_kw
    limit = battery.kw_per_kwh * design.battery_kwh
    if battery.max_kw is not None:
        limit = min(limit, battery.max_kw)
    ratings = [each.rated_kw for each in project.generators or ()] + [design.generator_kw]
    machines = [*project.machines, project.generator]
    combinations = [  # counting in binary, with the first set as the lowest bit
        [at for at, on in enumerate(reversed(bits)) if on]
        for bits in product((0, 1), repeat=len(ratings))
        if sum(bits) == 1 or (sum(bits) and operation.generators_in_parallel)
    ]
    combinations = [sets for sets in combinations if all(ratings[at] for at in sets)]
    most = max((sum(ratings[at] for at in sets) for sets in combinations), default=0)

    def to_ac(kw):
        return min(converter_kw, kw * inv) if kw > 0 else -min(converter_kw, -kw / rec)

    def to_dc(kw):
        return kw / inv if kw > 0 else max(kw, -converter_kw) * rec

    def outputs(sets, asked):
        rating = sum(ratings[at] for at in sets)
        loading = min(max(asked / rating, *(machines[at].min_load for at in sets)), 1)
        return {at: loading * ratings[at] for at in sets}

    def fuel(sets, asked):
        return sum(
            machines[at].fuel_per_kwh * kw + machines[at].fuel_per_rated_kwh * ratings[at]
            for at, kw in outputs(sets, asked).items()
        )

    def series(table, name, t):
        return table[name][t] if name in table else 0

    capacity, cycles, topping_up, owed = design.battery_kwh, 0.0, False, 0.0
    stored = battery.soc_max * capacity
    steps = defaultdict(list)
    for t, load in enumerate(conditions.load_kw):
        ac_pv = design.pv_modules * series(conditions.unit_ac_kw, "pv", t)
        ac_wind = design.turbines * series(conditions.unit_ac_kw, "wind", t)
        dc_pv = design.pv_modules * conditions.unit_kw["pv"][t] - ac_pv
        dc_wind = (design.turbines * conditions.unit_kw["wind"][t] - ac_wind) * rec
        river, up = (series(conditions.site, name, t) for name in ("river_kw", "utility_up"))
        flowing = river >= project.hydro.min_flow_fraction * design.hydro_kw
        hydro, dc = min(river, design.hydro_kw) * flowing, dc_pv + dc_wind

        stored *= (1 - battery.self_discharge_per_month) ** (step_h / 730)
        can_give = min(limit, max(0, stored - battery.soc_min * capacity) * eta / step_h)
        can_take = min(limit, max(0, battery.soc_max * capacity - stored) / (eta * step_h))
        owed += deferrable.kwh_per_day / 24 * step_h
        forced = max(0, owed - deferrable.storage_kwh) / step_h
        net, bought = load + forced - ac_pv - ac_wind - hydro, 0
        if up:
            above, topping_up = stored - utility.keep_soc * capacity, False
            offer = min(can_give, above * eta / step_h)
            if above < 0:
                offer = -min(can_take, -above / (eta * step_h)) * utility.charges_battery
            bought = min(max(net - to_ac(dc + offer), 0), utility.max_import_kw)
            net -= bought

        target = short = max(0, net - min(converter_kw, (dc + can_give) * inv))
        at_risk = operation.reserve_pv_fraction * dc_pv + operation.reserve_wind_fraction * dc_wind
        firm = min(converter_kw, (dc - at_risk + can_give) * inv)
        firm += (utility.max_import_kw - bought) * up
        reserve = operation.reserve_load_fraction * (load + forced)
        reserve += operation.reserve_pv_fraction * ac_pv + operation.reserve_wind_fraction * ac_wind
        need = max(short, net + reserve - firm)
        if operation.strategy == "cycle-charging" and (short > TOLERANCE or topping_up):
            target = net - to_ac(dc - can_take)
        chosen = None
        if max(target, need) > TOLERANCE or (operation.generator_always_on and not up):
            for sets in combinations:
                is_enough = sum(ratings[at] for at in sets) >= min(need, most) - TOLERANCE
                if is_enough and (
                    not chosen or fuel(sets, short) < fuel(chosen, short) - TOLERANCE
                ):
                    chosen = sets
        running = outputs(chosen, target) if chosen else {}
        generator = sum(running.values())
        unmet = max(0, short - generator)

        flow = net - unmet - generator
        balance, room = dc - to_dc(flow), can_take
        if not operation.generator_charges_battery:
            room = min(can_take, max(0, dc - to_dc(min(net, converter_kw))))
        charge, discharge = min(max(balance, 0), room), max(-balance, 0)
        spare = max(0, to_ac(dc - charge) - flow)
        extra = max(0, min(spare, (deferrable.max_kw or math.inf) - forced, owed / step_h - forced))
        sold = min(spare - extra, utility.max_export_kw) if up and bought <= TOLERANCE else 0
        flow += extra + sold
        owed -= (forced + extra) * step_h
        stored += (charge * eta - discharge / eta) * step_h
        if design.battery_kwh:
            window = design.battery_kwh * (battery.soc_max - battery.soc_min)
            cycles += discharge * step_h / eta / window
        capacity = design.battery_kwh * (1 - battery.fade_per_cycle * cycles)
        topping_up = chosen and stored < operation.charge_setpoint * capacity - TOLERANCE
        for name, value in {
            "generator_kw": generator,
            "unmet_kw": unmet,
            "dump_kw": dc - to_dc(flow) - charge + discharge + max(0, -flow - converter_kw) * rec,
            "battery_kw": discharge - charge,
            "stored_kwh": stored,
            "reserve_short_kw": max(0, need - max(most, short)),
            "hydro_kw": hydro,
            "import_kw": bought,
            "export_kw": sold,
            "deferrable_kw": forced + extra,
            "on": bool(chosen),
            "sets": running,
            "cycles": cycles,
        }.items():
            steps[name].append(value)
    return steps
