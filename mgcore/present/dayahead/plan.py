"""The day's optimum beside the priority rule."""

from collections.abc import Callable, Mapping

import pandas as pd

from mgcore.dayahead.check import missed_limits
from mgcore.dayahead.plan import Plan
from mgcore.dayahead.score import DayResults
from mgcore.present.common.blocks import Block, Figure, Section, Stat, Stats, Table
from mgcore.present.common.labels import in_labels
from mgcore.present.common.units import Units, count, fixed, number, percent
from mgcore.present.dayahead.figures import charge_figure, power_figures
from mgcore.present.dayahead.instructions import instructions_table
from mgcore.present.dayahead.words import co2, kwh, significant, when
from mgcore.present.plant.answer import listed

PLAN, RULE = "Best plan", "Priority rule"
RULE_NOTE = (
    "The priority rule is an ordinary controller, with no forecast: renewables first, then the "
    "battery, then the generator. Below zero is what charges the battery or is dumped."
)
COST_HELP = "Fuel, servicing, starts and stops, and the day's share of fixed upkeep."


def section(plan: Plan, units: Units) -> Section:
    """All of it, for a report."""
    blocks: list[Block] = [*map(in_labels, plan.warnings), *filter(None, [fine_print(plan)])]
    blocks += [totals_table(plan, units), *both_powers(plan), RULE_NOTE, *both_charges(plan)]
    return Section("A day's plan", lead(plan, units), [*blocks, instructions_table(plan)])


def lead(plan: Plan, units: Units) -> str:
    own, rule, day = plan.results, plan.rule_results, when(plan)
    hours = count(own.generator_hours, "hour")
    if not plan.feasible:
        deeds = [f"runs the generator for {hours}"] if own.generator_hours else []
        if significant(plan.problem, own.unmet_kwh):
            deeds.append(f"leaves {kwh(own.unmet_kwh)} unmet ({percent(own.unmet_fraction)})")
        if plan.design.battery_kwh:
            deeds.append(f"ends with the battery at {percent(own.end_soc)}")
        return f"No schedule keeps the limits on {day}. The nearest {listed(deeds)}."
    if not plan.design.generator_kw:
        served = percent(1 - own.unmet_fraction)
        return f"On {day} the plant serves {served} of the load. It has no generator to plan for."
    theirs = f"{units.fuel(rule.fuel)} and {units.price(rule.running_cost)}"
    if own.generator_hours:
        return (
            f"On {day}, run the generator for {hours}. The day takes {units.fuel(own.fuel)} of "
            f"fuel and costs {units.price(own.running_cost)}, against {theirs} under the priority "
            "rule."
        )
    if rule.generator_hours:
        return (
            f"On {day} the generator can stay off, and the day costs "
            f"{units.price(own.running_cost)}, against {theirs} under the priority rule."
        )
    return (
        f"On {day} the generator can stay off: the plant serves "
        f"{kwh(own.load_kwh - own.unmet_kwh)} without fuel. The priority rule burns none either."
    )


def fine_print(plan: Plan) -> str:
    """Whatever keeps the two days from being like for like."""
    day, own, rule = plan.problem, plan.results, plan.rule_results
    missed, sentences = missed_limits(day, plan.rule_schedule), []
    if "end_soc" in missed and significant(
        day, (own.end_soc - rule.end_soc) * day.design.battery_kwh
    ):
        sentences.append(
            f"The rule ends with the battery at {percent(rule.end_soc)} and the plan at "
            f"{percent(own.end_soc)}, so the rule leaves part of its cost to the next day."
        )
    if "max_unmet" in missed:
        sentences.append(f"The rule leaves {kwh(rule.unmet_kwh)} unmet, which is over the limit.")
    if "ramp_kw_per_h" in missed:
        sentences.append("The rule changes the generator's output faster than the ramp limit.")
    if plan.feasible and significant(day, own.unmet_kwh - rule.unmet_kwh):
        sentences.append(
            f"The plan switches off {kwh(own.unmet_kwh)} of load, as the limit of "
            f"{percent(day.max_unmet)} on unmet load allows. The rule leaves "
            f"{kwh(rule.unmet_kwh)} unmet."
        )
    if significant(day, own.moved_kwh):
        sentences.append(f"The plan moves {kwh(own.moved_kwh)} of load, which the rule cannot.")
    if not missed and own.running_cost > rule.running_cost * (1 + 1e-6):
        sentences.append("The plan costs more than the rule because cost is not its only weight.")
    return " ".join(sentences)


def key_figures(plan: Plan, units: Units) -> Stats:
    def stat(label: str, text: Callable[[DayResults], str], help: str) -> Stat:
        return Stat(label, text(plan.results), f"rule: {text(plan.rule_results)}", help)

    stats = [
        stat("Fuel", lambda r: units.fuel(r.fuel), "Burnt by the generator."),
        stat("Running cost", lambda r: units.price(r.running_cost), COST_HELP),
        stat("CO₂", lambda r: co2(r.co2_kg), "From the fuel burnt."),
        stat("Dumped", lambda r: kwh(r.dumped_kwh), "Generated, but neither used nor stored."),
        stat("Load unmet", lambda r: kwh(r.unmet_kwh), "Switched off, or left without power."),
    ]
    if plan.design.battery_kwh:
        help = "A day that empties the battery only looks cheap."
        stats.append(stat("Battery at 24:00", lambda r: percent(r.end_soc), help))
    return Stats(stats)


def both_powers(plan: Plan) -> list[Figure]:
    return power_figures(
        [
            (f"{PLAN}: {_generator_use(plan.results)}", plan.problem, plan.schedule),
            (f"{RULE}: {_generator_use(plan.rule_results)}", plan.problem, plan.rule_schedule),
        ]
    )


def both_charges(plan: Plan) -> list[Figure]:
    if not plan.design.battery_kwh:
        return []
    return [charge_figure(PLAN, plan.schedule), charge_figure(RULE, plan.rule_schedule)]


def _generator_use(results: DayResults) -> str:
    hours = results.generator_hours
    return f"the generator runs for {count(hours, 'hour')}" if hours else "no fuel is burnt"


def totals_table(plan: Plan, units: Units) -> Table:
    columns = {PLAN: plan.results, RULE: plan.rule_results}
    rows = {
        name: totals(results, units, bool(plan.design.battery_kwh))
        | {"Score (lower is better)": fixed(results.objective, 4)}
        for name, results in columns.items()
    }
    proof = f"more than {percent(plan.gap)} better" if plan.gap >= 1e-4 else "0.01 % better"
    note = (
        "The score weighs running cost, emissions, dumped energy and the share that is not "
        f"renewable. No schedule within the same limits scores {proof} than the plan."
    )
    return side_by_side("The day's totals", rows, note)


def totals(results: DayResults, units: Units, has_battery: bool) -> dict[str, str]:
    rows = {
        "Fuel": units.fuel(results.fuel),
        "Running cost": units.price(results.running_cost),
        "CO₂": co2(results.co2_kg),
        "Generator hours": number(results.generator_hours, 4),
        "Generator starts": number(results.generator_starts, 4),
        "Energy dumped": kwh(results.dumped_kwh),
        "Load unmet": kwh(results.unmet_kwh),
        "Renewable share of energy generated": percent(results.renewable_fraction),
    }
    charge = {
        "Battery at the start": percent(results.start_soc),
        "Battery at the end": percent(results.end_soc),
    }
    return rows | charge if has_battery else rows


def side_by_side(title: str, columns: Mapping[str, Mapping[str, str]], note: str = "") -> Table:
    return Table(title, pd.DataFrame(columns).rename_axis(" ").reset_index(), note)
