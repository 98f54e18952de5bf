"""The day's optimum beside the priority rule."""

from collections.abc import Callable, Iterator, Sequence

import pandas as pd

from mgcore.dayahead.check import missed_limits
from mgcore.dayahead.day import Day
from mgcore.dayahead.plan import Plan
from mgcore.dayahead.score import DayResults
from mgcore.present.common.blocks import Block, Figure, Section, Stat, Stats, Table
from mgcore.present.common.labels import in_labels
from mgcore.present.common.units import Units, fixed, in_hours, number, percent
from mgcore.present.dayahead.figures import charge_figure, power_figures
from mgcore.present.dayahead.instructions import instructions_table
from mgcore.present.dayahead.words import co2, kwh, set_names, significant, when
from mgcore.words import Text, say

PLAN, RULE = Text("Best plan"), Text("Priority rule")
TITLE = Text("A day's plan")
RULE_NOTE = Text(
    "The priority rule is an ordinary controller, with no forecast: renewables first, then the "
    "battery, then the generator. Below zero is what charges the battery or is dumped."
)

Rows = list[tuple[str, str]]
"""Each row's label, and its cell in one column."""


def section(plan: Plan, units: Units) -> Section:
    """All of it, for a report."""
    blocks: list[Block] = [*map(in_labels, plan.notices), *filter(None, [fine_print(plan)])]
    blocks += [totals_table(plan, units), *both_powers(plan), str(RULE_NOTE), *both_charges(plan)]
    return Section(str(TITLE), lead(plan, units), [*blocks, instructions_table(plan)])


def lead(plan: Plan, units: Units) -> str:
    own, rule, day = plan.results, plan.rule_results, when(plan)
    if not plan.feasible:
        return " ".join(_nearest(plan))
    if plan.problem.has_utility or plan.problem.lists_sets:
        return " ".join(_supplies(plan, units))
    if not plan.problem.sets:
        return say(
            "On {day} the plant serves {share} of the load. It has no generator to plan for.",
            day=day,
            share=percent(1 - own.unmet_fraction),
        )
    facts = {
        "day": day,
        "cost": units.price(own.running_cost),
        "rule_fuel": units.fuel(rule.fuel),
        "rule_cost": units.price(rule.running_cost),
    }
    if own.generator_hours:
        return say(
            "On {day}, run the generator for {hours}. The day takes {fuel} of fuel and costs "
            "{cost}, against {rule_fuel} and {rule_cost} under the priority rule.",
            hours=in_hours(own.generator_hours),
            fuel=units.fuel(own.fuel),
            **facts,
        )
    if rule.generator_hours:
        return say(
            "On {day} the generator can stay off, and the day costs {cost}, against {rule_fuel} "
            "and {rule_cost} under the priority rule.",
            **facts,
        )
    return say(
        "On {day} the generator can stay off: the plant serves {energy} without fuel. The priority "
        "rule burns none either.",
        day=day,
        energy=kwh(own.load_kwh - own.unmet_kwh),
    )


def _supplies(plan: Plan, units: Units) -> Iterator[str]:
    day, own, rule = plan.problem, plan.results, plan.rule_results
    names = set_names(day).values() if day.lists_sets else [say("the generator")] * len(day.sets)
    runs = [
        say("{name} for {hours}", name=name, hours=in_hours(use.hours))
        for name, use in zip(names, plan.generators, strict=True)
        if use.hours
    ]
    if runs:
        yield say("On {day}, run {runs:and}.", day=when(plan), runs=runs)
    else:
        yield say("On {day} no generator runs.", day=when(plan))
    if significant(day, own.imported_kwh):
        yield say("Import {energy}.", energy=kwh(own.imported_kwh))
    if significant(day, own.exported_kwh):
        yield say("Export {energy}.", energy=kwh(own.exported_kwh))
    costs = {"cost": units.price(own.running_cost), "rule_cost": units.price(rule.running_cost)}
    if own.fuel or rule.fuel:
        yield say(
            "The day takes {fuel} of fuel and costs {cost}, against {rule_fuel} and {rule_cost} "
            "under the priority rule.",
            fuel=units.fuel(own.fuel),
            rule_fuel=units.fuel(rule.fuel),
            **costs,
        )
    else:
        yield say("The day costs {cost}, against {rule_cost} under the priority rule.", **costs)


def _nearest(plan: Plan) -> Iterator[str]:
    own = plan.results
    yield say("No schedule keeps the limits on {day}; this is the nearest.", day=when(plan))
    if own.generator_hours:
        yield say("It runs the generator for {hours}.", hours=in_hours(own.generator_hours))
    if significant(plan.problem, own.unmet_kwh):
        yield say(
            "It leaves {energy} unmet ({share}).",
            energy=kwh(own.unmet_kwh),
            share=percent(own.unmet_fraction),
        )
    if plan.design.battery_kwh:
        yield say("It ends with the battery at {soc}.", soc=percent(own.end_soc))


def fine_print(plan: Plan) -> str:
    """Whatever keeps the two days from being like for like."""
    return " ".join(_differences(plan))


def _differences(plan: Plan) -> Iterator[str]:
    day, own, rule = plan.problem, plan.results, plan.rule_results
    missed = missed_limits(day, plan.rule_schedule)
    fuller_kwh = (own.end_soc - rule.end_soc) * day.design.battery_kwh
    if "end_soc" in missed and significant(day, fuller_kwh):
        yield say(
            "The rule ends with the battery at {rule_soc} and the plan at {soc}, so the rule "
            "leaves part of its cost to the next day.",
            rule_soc=percent(rule.end_soc),
            soc=percent(own.end_soc),
        )
    if "max_unmet" in missed:
        yield say(
            "The rule leaves {energy} unmet, which is over the limit.", energy=kwh(rule.unmet_kwh)
        )
    if "ramp_kw_per_h" in missed:
        yield say("The rule changes the generator's output faster than the ramp limit.")
    if plan.feasible and significant(day, own.unmet_kwh - rule.unmet_kwh):
        yield say(
            "The plan switches off {energy} of load, as the limit of {limit} on unmet load allows. "
            "The rule leaves {rule_energy} unmet.",
            energy=kwh(own.unmet_kwh),
            limit=percent(day.max_unmet),
            rule_energy=kwh(rule.unmet_kwh),
        )
    if significant(day, own.moved_kwh):
        yield say(
            "The plan moves {energy} of load, which the rule cannot.", energy=kwh(own.moved_kwh)
        )
    if significant(day, own.deferrable_kwh - rule.deferrable_kwh):
        yield say(
            "The plan gives {energy} to the load that can wait, and the rule {rule_energy}.",
            energy=kwh(own.deferrable_kwh),
            rule_energy=kwh(rule.deferrable_kwh),
        )
    if day.design.battery_kwh and day.kept_soc.max() > day.conditions.rule.soc_min:
        yield say(
            "The plan knows the day's outages beforehand. Against any other it keeps {soc} in the "
            "battery while the utility is up, wherever the rule has as much.",
            soc=percent(day.extras.keep_soc),
        )
    if not missed and own.running_cost > rule.running_cost + 1e-6 * abs(rule.running_cost):
        yield say("The plan costs more than the rule because cost is not its only weight.")


def key_figures(plan: Plan, units: Units) -> Stats:
    def stat(label: str, text: Callable[[DayResults], str], help: str) -> Stat:
        note = say("rule: {figure}", figure=text(plan.rule_results))
        return Stat(label, text(plan.results), note, help)

    cost = say("Fuel, servicing, starts and stops, and the day's share of fixed upkeep (O&M).")
    dumped = say("Generated, but neither used nor stored (curtailment).")
    unmet = say("Switched off, or left without power.")
    day, emitted, stats = plan.problem, say("From the fuel burnt."), []
    if day.sets:
        stats.append(
            stat(say("Fuel"), lambda r: units.fuel(r.fuel), say("Burnt by the generator."))
        )
    if day.has_utility:
        cost = say(
            "Fuel, servicing, the utility's bill, and the day's share of fixed upkeep (O&M)."
        )
        emitted = say("From the energy imported.")
        stats.append(
            stat(say("Imported"), lambda r: kwh(r.imported_kwh), say("Bought from the utility."))
        )
    stats.append(stat(say("Running cost"), lambda r: units.price(r.running_cost), cost))
    if bool(day.sets) != day.has_utility:  # with both, the row is full
        stats.append(stat(say("CO₂"), lambda r: co2(r.co2_kg), emitted))
    stats.append(stat(say("Dumped"), lambda r: kwh(r.dumped_kwh), dumped))
    stats.append(stat(say("Load unmet"), lambda r: kwh(r.unmet_kwh), unmet))
    if plan.design.battery_kwh:
        help = say("A day that empties the battery only looks cheap.")
        stats.append(stat(say("Battery at 24:00"), lambda r: percent(r.end_soc), help))
    return Stats(stats)


def both_powers(plan: Plan) -> list[Figure]:
    return power_figures(
        [
            (_generator_use(PLAN, plan.problem, plan.results), plan.problem, plan.schedule),
            (
                _generator_use(RULE, plan.problem, plan.rule_results),
                plan.problem,
                plan.rule_schedule,
            ),
        ]
    )


def both_charges(plan: Plan) -> list[Figure]:
    if not plan.design.battery_kwh:
        return []
    return [charge_figure(PLAN, plan.schedule), charge_figure(RULE, plan.rule_schedule)]


def _generator_use(name: Text, day: Day, results: DayResults) -> str:
    if not results.generator_hours:
        return say("{name}: no fuel is burnt", name=name)
    hours = in_hours(results.generator_hours)
    if len(day.sets) > 1:
        return say("{name}: sets run for {hours}", name=name, hours=hours)
    return say("{name}: the generator runs for {hours}", name=name, hours=hours)


def totals_table(plan: Plan, units: Units) -> Table:
    def column(results: DayResults) -> Rows:
        score = say("Score (lower is better)"), fixed(results.objective, 4)
        return [*totals(results, units, plan.problem), score]

    note = say(
        "The score weighs running cost, emissions, dumped energy and the share that is not "
        "renewable. No schedule within the same limits scores more than {gap} better than the "
        "plan.",
        gap=percent(max(plan.gap, 1e-4)),
    )
    columns = [(PLAN, column(plan.results)), (RULE, column(plan.rule_results))]
    return side_by_side(say("The day's totals"), columns, note)


def totals(results: DayResults, units: Units, day: Day) -> Rows:
    has = [
        (say("Fuel"), day.sets and units.fuel(results.fuel)),
        (say("Running cost"), units.price(results.running_cost)),
        (say("CO₂"), (day.sets or day.has_utility) and co2(results.co2_kg)),
        (say("Generator hours"), day.sets and number(results.generator_hours, 4)),
        (say("Generator starts"), day.sets and number(results.generator_starts, 4)),
        (say("Energy imported"), day.has_utility and kwh(results.imported_kwh)),
        (
            say("Energy exported"),
            day.has_utility and day.extras.max_export_kw and kwh(results.exported_kwh),
        ),
        (say("Load that can wait"), day.extras.drip_kw and kwh(results.deferrable_kwh)),
        (say("Energy dumped"), kwh(results.dumped_kwh)),
        (say("Load unmet"), kwh(results.unmet_kwh)),
    ]
    rows = [(label, cell) for label, cell in has if isinstance(cell, str)]
    if day.has_reserve:
        rows.append((say("Reserve not held"), kwh(results.reserve_short_kwh)))
    rows.append((say("Renewable share of energy generated"), percent(results.renewable_fraction)))
    if day.design.battery_kwh:
        rows.append((say("Battery at the start"), percent(results.start_soc)))
        rows.append((say("Battery at the end"), percent(results.end_soc)))
    return rows


def side_by_side(title: str, columns: Sequence[tuple[Text | str, Rows]], note: str = "") -> Table:
    """Each column has a heading, and the same rows as the others."""
    across = zip(*(rows for _, rows in columns), strict=True)
    cells = [[row[0][0], *(cell for _, cell in row)] for row in across]
    return Table(title, pd.DataFrame(cells, columns=[" ", *(str(h) for h, _ in columns)]), note)
