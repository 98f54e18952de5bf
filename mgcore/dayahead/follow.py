"""A plan's instructions, carried out in a day that may not be the one it was made for."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from mgcore.dayahead.check import TOLERANCE
from mgcore.dayahead.day import Day
from mgcore.dayahead.fleet import OFF, Combination, allowed
from mgcore.dayahead.plan import Plan, checked
from mgcore.dayahead.schedule import Schedule, set_column
from mgcore.inputs.series import Floats
from mgcore.model.operation import share


def followed(plan: Plan, day: Day, *, backed_up: bool = False) -> Schedule:
    """The utility takes up the change, then the battery; when they cannot, load is shed.

    If `backed_up`, sets are first started or raised, and started for the operating reserve too.
    """
    planned, load_kw = plan.schedule, _moved_load_kw(plan, day)
    carried_kw = day.wiring.inverted(day.sources.dc_kw, day.converter_kw) + day.sources.ac_kw
    shed_kw = np.minimum(planned.unmet_kw, np.maximum(load_kw - carried_kw, 0))
    orders = replace(planned, load_kw=load_kw + planned.deferrable_kw, unmet_kw=shed_kw)
    hours = list(_hours(day, orders, backed_up))
    columns = {name: np.array([one[name] for one in hours]) for name in hours[0]}
    return checked(day, Schedule.of(day, columns))


def _hours(day: Day, orders: Schedule, backed_up: bool) -> Iterator[dict[str, float]]:
    rule, extras, capacity_kwh = day.conditions.rule, day.extras, day.design.battery_kwh
    converter_kw, limit_kw, choices = day.converter_kw, day.battery_limit_kw, allowed(day)
    stored_kwh, owed_kwh = day.start_soc * capacity_kwh, day.start_owed_kwh
    # A plan often empties the battery exactly. A rounding error there must not start a set.
    slack_kw = TOLERANCE * day.scale_kw

    def to_ac(dc_kw: float) -> float:
        return max(min(dc_kw * rule.inverter, dc_kw / rule.rectifier, converter_kw), -converter_kw)

    def to_dc(ac_kw: float) -> float:
        return max(ac_kw / rule.inverter, ac_kw * rule.rectifier)

    for hour, load_kw in enumerate(orders.ordinary_kw.tolist()):
        dc_kw, ac_kw = (float(kw[hour]) for kw in day.sources)
        stored_kwh *= rule.kept
        can_give = _within(
            (stored_kwh - rule.soc_min * capacity_kwh) * rule.efficiency, 0, limit_kw
        )
        can_take = _within(
            (rule.soc_max * capacity_kwh - stored_kwh) / rule.efficiency, 0, limit_kw
        )
        can_take = min(can_take, dc_kw + converter_kw * rule.rectifier)
        owed_kwh += extras.drip_kw
        forced_kw = max(owed_kwh - extras.storage_kwh, 0.0)
        shed_kw, most_import_kw = orders.unmet_kw[hour], day.most_import_kw[hour]
        net_kw = load_kw + forced_kw - shed_kw - ac_kw
        reach_kw = to_ac(dc_kw + can_give)

        running = {each.part for each in day.sets if orders.set_kw(each.part)[hour] > 0}
        sets = next((one for one in choices if one.shares.keys() == running), OFF)
        generator_kw, short_kw = orders.generator_kw[hour], net_kw - reach_kw - most_import_kw
        need_kw = 0.0
        if backed_up:
            generator_kw = short_kw if short_kw > generator_kw + slack_kw else generator_kw
            need_kw = short_kw
        if backed_up and day.has_reserve:
            firm_dc_kw, firm_ac_kw = (float(kw[hour]) for kw in day.firm_sources)
            firm_kw = to_ac(firm_dc_kw + can_give) + firm_ac_kw + most_import_kw
            need_kw = (1 + rule.reserve_load) * (load_kw + forced_kw) - firm_kw
        need_kw = min(need_kw, day.most_generator_kw) - slack_kw
        must_run = extras.always_on and not day.utility_up[hour] and not running
        if choices and (sets.rated_kw < need_kw or must_run):
            large_enough = [one for one in choices if one.rated_kw >= need_kw]
            sets = min(large_enough, key=lambda one: _fuel(day, one, generator_kw))
            generator_kw = max(generator_kw, sets.least_kw)
        generator_kw = min(generator_kw, sets.rated_kw)
        lacking_kw = max(short_kw - generator_kw, 0.0)

        most_extra_kw = max(min(day.most_deferrable_kw, owed_kwh) - forced_kw, 0.0)
        in_hand_kw = max(generator_kw - short_kw, 0.0)
        extra_kw = _within(
            orders.deferrable_kw[hour] - forced_kw, 0, min(most_extra_kw, in_hand_kw)
        )
        flow_kw = net_kw + extra_kw - lacking_kw - generator_kw
        aim_kw = _within(orders.battery_kw[hour], -can_take, can_give)
        if not extras.utility_charges:
            left_kw = net_kw + extra_kw - lacking_kw - to_ac(dc_kw)
            most_import_kw = _within(left_kw, 0, most_import_kw)
        traded_kw = flow_kw - to_ac(dc_kw + aim_kw)
        import_kw = _within(traded_kw, 0, most_import_kw)
        export_kw = _within(-traded_kw, 0, min(orders.export_kw[hour], day.most_export_kw[hour]))
        flow_kw += export_kw - import_kw
        if not rule.generator_charges:
            asked_kw = load_kw + forced_kw - ac_kw - import_kw * extras.utility_charges
            can_take = _within(dc_kw - to_dc(min(asked_kw, converter_kw)), 0, can_take)
        charge_kw = min(dc_kw - to_dc(flow_kw), can_take)

        # As under the rule, what is left goes to the deferrable load, then to export.
        left_kw = dc_kw - charge_kw
        spare_kw = max(to_ac(left_kw) - flow_kw, 0.0) if charge_kw >= 0 else 0.0
        more_kw = min(spare_kw, most_extra_kw - extra_kw)
        sold_kw = (
            0.0 if import_kw else min(spare_kw - more_kw, day.most_export_kw[hour] - export_kw)
        )
        deferrable_kw = forced_kw + extra_kw + more_kw
        owed_kwh -= deferrable_kw
        stored_kwh += min(charge_kw * rule.efficiency, charge_kw / rule.efficiency)
        yield {
            **{set_column(p): generator_kw * sets.shares.get(p, 0) for p, _, _ in day.sets},
            "load_kw": load_kw + deferrable_kw,
            "generator_kw": generator_kw,
            "battery_kw": -charge_kw,
            "dump_kw": max(left_kw - to_dc(flow_kw + more_kw + sold_kw), 0.0),
            "unmet_kw": shed_kw + lacking_kw,
            "soc": stored_kwh / capacity_kwh if capacity_kwh else 0.0,
            "import_kw": import_kw,
            "export_kw": export_kw + sold_kw,
            "deferrable_kw": deferrable_kw,
            "owed_kwh": owed_kwh,
        }


def _within(value: float, low: float, high: float) -> float:
    return float(min(max(value, low), high))


def _fuel(day: Day, sets: Combination, asked_kw: float) -> float:
    output_kw, fuel = _within(asked_kw, sets.least_kw, sets.rated_kw), 0.0
    for part, its_share in sets.shares.items():
        machine = part.table(day.project)
        per_set = machine.fuel_per_kwh * output_kw + machine.fuel_per_rated_kwh * sets.rated_kw
        fuel += its_share * per_set
    return fuel


def _moved_load_kw(plan: Plan, day: Day) -> Floats:
    """The planned share of each hour's load goes to the planned hours, as far as it has room."""
    moved_kw = plan.schedule.moved_kw(plan.problem)
    taken_kw = day.load_kw * share(np.maximum(-moved_kw, 0), plan.problem.load_kw)
    placed_kw = np.maximum(moved_kw, 0)
    placed_kw = share(placed_kw, placed_kw.sum()) * taken_kw.sum()
    placed_kw = np.minimum(placed_kw, day.most_load_kw - day.load_kw)
    taken_kw *= placed_kw.sum() / taken_kw.sum() if taken_kw.any() else 0
    return np.asarray(day.load_kw - taken_kw + placed_kw)
