"""Technologies, architectures or strategies side by side, each with its best design."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from mgcore.model.breakdown import running_cost
from mgcore.present.common import colours
from mgcore.present.common.blocks import Block, Figure, Section, Table
from mgcore.present.common.kwh_costs import lcoe_heading, price_span
from mgcore.present.common.marks import ROW_PX, named_bars
from mgcore.present.common.units import Units, mass, number, percent
from mgcore.present.explore.radar import radar
from mgcore.present.plant.design_rows import TERM_LABELS, TERM_NOUNS, design_rows, renewable_note
from mgcore.present.sensitivity.varied import Varied
from mgcore.project import Project
from mgcore.project.goals import goal_of
from mgcore.project.switches import is_on
from mgcore.studies.architectures import FUELS
from mgcore.studies.comparisons import BATTERIES, Alternative, battery_life_years
from mgcore.words import Text, say, say_count


class Subject(NamedTuple):
    """What a comparison sets side by side."""

    title: Text
    heading: Text
    action: Text


SUBJECTS = {
    "technologies": Subject(
        Text("Technologies compared"), Text("Technology"), Text("Compare technologies")
    ),
    "architectures": Subject(
        Text("Architectures compared"), Text("Architecture"), Text("Compare architectures")
    ),
    "strategies": Subject(
        Text("Strategies compared"), Text("Strategy"), Text("Compare strategies")
    ),
}
CLEARLY_CHEAPER = 0.99
_GOALS: dict[str | None, Text] = {
    "balanced": Text("the balanced goal"),
    "least-cost": Text("least cost"),
    None: Text("your weights"),
}
_AGAINST_BASELINE = ("cost", "emissions")


def ranked(rows: Sequence[Alternative]) -> list[Alternative]:
    """Less any that differs from another only in a generator that it does not have."""
    real = [row for row in rows if row.design.generator_kw or "generator.preset" not in row.changes]
    real.sort(key=lambda row: row.rank)
    if not any(row.generators for row in real):  # "Li-ion + diesel" is then "Li-ion"
        real = [replace(row, label=row.label.values.get("battery", row.label)) for row in real]
    return [replace(row, rank=rank) for rank, row in enumerate(real, 1)]


def section(by: str, project: Project, rows: Sequence[Alternative], units: Units) -> Section:
    """`by` is one of `SUBJECTS`."""
    without = say("With no generator, its kind plays no part, so the other kind is left out.")
    compared, rows = len(rows), ranked(rows)
    left_out = [without] if len(rows) < compared else []
    numbers = _numbers(by, project, rows, units)
    blocks: list[Block] = []
    if serving := [row for row in rows if math.isfinite(row.results.lcoe)]:
        drawn = serving
        if by == "architectures" and (kept := [r.results.lcoe for r in serving if r.feasible]):
            # A hopeless plant, which the table still lists, would dwarf every other bar.
            drawn = [row for row in serving if row.results.lcoe <= max(kept)]
        blocks.append(_costs(drawn, numbers, units))
        if by != "architectures":
            blocks.append(_objectives(SUBJECTS[by].heading, serving, units))
    score = say(
        "The score is your goal, with the cost and emissions of each set against those of "
        "{baseline}; lower is better.",
        baseline=units.baseline,
    )
    note = " ".join([score, renewable_note(), *_other_prices(project, rows, units), *left_out])
    table = Table(say("Each one's best design"), numbers, note)
    blocks += (
        [table, _money(project, rows, units)] if by == "architectures" else [_on_its_side(table)]
    )
    return Section(str(SUBJECTS[by].title), _lead(project, rows, units), blocks)


def _lead(project: Project, rows: Sequence[Alternative], units: Units) -> str:
    best, *others = rows
    if not best.feasible:
        return " ".join([say("None of these keeps the limits."), *best.missed])
    sentences = [
        say(
            "“{name}” is best for {goal}: {cost}, with {co2} of CO₂ a year.",
            name=best.label,
            goal=_GOALS[goal_of(project)],
            cost=units.per_kwh(best.results.lcoe),
            co2=mass(best.results.co2_kg),
        )
    ]
    life_years = battery_life_years(project, best)
    if life_years > 1.2 * project.with_values(best.changes).battery.life_years:
        sentences.append(
            say_count(
                "It counts on a battery that lasts {count} year.",
                "It counts on a battery that lasts {count} years.",
                life_years,
                count=number(life_years, 2),
            )
        )
    if others:
        sentences.append(_rival(project, best, others, units))
    return " ".join(sentences)


def _rival(project: Project, best: Alternative, others: Sequence[Alternative], units: Units) -> str:
    rivals = [row for row in others if row.feasible and math.isfinite(row.results.lcoe)]
    if not rivals:
        return say("No other keeps the limits.")
    cheapest = min(rivals, key=lambda row: row.results.lcoe)
    if cheapest.results.lcoe < CLEARLY_CHEAPER * best.results.lcoe:
        weights = vars(project.objective)
        worse = max(TERM_NOUNS, key=lambda t: weights[t] * (cheapest.terms[t] - best.terms[t]))
        return say(
            "“{name}” is cheaper, at {cost}, but worse in {objective}.",
            name=cheapest.label,
            cost=units.per_kwh(cheapest.results.lcoe),
            objective=TERM_NOUNS[worse],
        )
    last = {"name": rivals[-1].label, "cost": units.per_kwh(rivals[-1].results.lcoe)}
    if len(rivals) < len(others):
        return say("The lowest ranked that keeps the limits, “{name}”, costs {cost}.", **last)
    return say("The lowest ranked, “{name}”, costs {cost}.", **last)


def _costs(rows: Sequence[Alternative], numbers: pd.DataFrame, units: Units) -> Figure:
    def price(row: Alternative) -> str:
        cost = units.price(row.results.lcoe)
        return cost if row.feasible else say("{cost} (misses a limit)", cost=cost)

    bars = pd.DataFrame(
        {
            "name": f"{row.rank}. {row.label}",
            "low": 0.0,
            "high": row.results.lcoe * units.per_dollar,
            "text": price(row),
            "colour": _colour(row),
        }
        for row in rows
    )
    allowed = [row.results.lcoe for row in rows if row.feasible]
    title = say("Each of these misses a limit")
    if allowed:
        span = price_span(units, min(allowed), max(allowed))
        title = (
            say("A kWh costs {span} within the limits", span=span)
            if len(allowed) < len(rows)
            else say("A kWh costs {span}", span=span)
        )
    height = max(ROW_PX * len(rows) + 60, 380)
    chart = named_bars(bars, lcoe_heading(units)).properties(height=height)
    note = say("Best for your goal first. Each has its own best design.")
    return Figure(title, chart, numbers, note)


def _colour(row: Alternative) -> str:
    if not row.feasible:
        return colours.DUMP
    return colours.ACCENT if row.rank == 1 else colours.OTHER


def _objectives(heading: Text, rows: Sequence[Alternative], units: Units) -> Figure:
    rims = {term: round(max(row.terms[term] for row in rows), 9) for term in TERM_LABELS}
    at_rim = {term: percent(rim) for term, rim in rims.items()} | {
        "cost": units.per_kwh(max(row.results.lcoe for row in rows)),
        "emissions": say("{mass}/year", mass=mass(max(row.results.emissions_kg for row in rows))),
    }
    best = rows[0]
    wins = [
        TERM_NOUNS[term]
        for term, rim in rims.items()
        if rim and best.terms[term] <= min(row.terms[term] for row in rows) + 1e-9
    ]
    if not best.feasible:
        title = say("The five objectives of the nearest designs")
    elif wins:
        title = say("The best is lowest in {objectives:and}", objectives=wins)
    else:
        title = say("The best wins only on balance")
    data = pd.DataFrame(
        [[str(row.label), *(100 * row.terms[term] for term in rims)] for row in rows],
        columns=[str(heading), *(_term_heading(term, units) for term in rims)],
    )
    chart = radar(
        [(str(TERM_LABELS[term]), at_rim[term]) for term in rims],
        colours.in_turn(row.label for row in rows),
        [[row.terms[term] / rim if rim else 0.0 for term, rim in rims.items()] for row in rows],
    )
    note = say("Nearer the centre is better. The rim is the worst of these, as labelled.")
    return Figure(title, chart.properties(height=320 + 20 * len(rows)), data, note)


def _term_heading(term: str, units: Units) -> str:
    if term in _AGAINST_BASELINE:
        return say("{label} (% of {baseline})", label=TERM_LABELS[term], baseline=units.baseline)
    return units.heading(TERM_LABELS[term], "%")


def _numbers(by: str, project: Project, rows: Sequence[Alternative], units: Units) -> pd.DataFrame:
    first = {str(SUBJECTS[by].heading): [f"{row.rank}. {row.label}" for row in rows]}
    last = {say("Score"): [row.common_objective for row in rows]}
    if by == "architectures":
        last = {
            say("Renewable (%)"): [100 * row.results.renewable_fraction for row in rows],
            say("Unmet (%)"): [round(100 * row.results.unmet_fraction, 8) for row in rows],
            say("Dumped (%)"): [round(100 * row.results.dump_fraction, 8) for row in rows],
        } | last
        return design_rows(project, units, rows, first, last, brief=True)
    npc_heading = units.heading(say("Lifetime cost, NPC"), "$")
    last = {
        npc_heading: [row.results.npc * units.per_dollar for row in rows],
        say("Generator running (h/year)"): [row.results.generator_hours for row in rows],
        say("Battery life (years)"): [battery_life_years(project, row) for row in rows],
    } | last
    return design_rows(project, units, rows, first, last)


def _money(project: Project, rows: Sequence[Alternative], units: Units) -> Table:
    """The columns of HOMER's results table that the designs' own table has no room for."""
    dollars = {
        say("Lifetime cost, NPC"): [row.results.npc for row in rows],
        say("Up front"): [row.results.capex for row in rows],
        say("Running a year"): [running_cost(project, row.design) for row in rows],
    }
    columns: dict[str, list[str] | list[float]] = {
        str(SUBJECTS["architectures"].heading): [f"{row.rank}. {row.label}" for row in rows],
        **{
            units.heading(name, "$"): [amount * units.per_dollar for amount in amounts]
            for name, amounts in dollars.items()
        },
    }
    if any(row.results.fuel for row in rows):
        fuel = units.heading(say("Fuel"), "fuel/year")
        columns[fuel] = [row.results.fuel * units.per_fuel for row in rows]
        columns[say("Generator running (h/year)")] = [row.results.generator_hours for row in rows]
    if is_on(project, "utility"):
        columns[say("Bought (kWh/year)")] = [row.results.imported_kwh for row in rows]
    columns[say("CO₂ (t/year)")] = [row.results.co2_kg / 1000 for row in rows]
    note = say("Running costs leave out replacements, which the lifetime cost includes.")
    return Table(say("What each costs and burns"), pd.DataFrame(columns), note)


def _on_its_side(table: Table) -> Table:
    """A column for each row, where they are few and their names long."""
    heading, *rows = zip(table.headings, *table.cells(), strict=True)
    return Table(table.title, pd.DataFrame(rows, columns=heading), table.note)


def _other_prices(project: Project, rows: Sequence[Alternative], units: Units) -> list[str]:
    prices: dict[str, str] = {}
    for row in rows:
        variant = project.with_values(row.changes)
        battery, generator = variant.battery, variant.generator
        if battery.preset != project.battery.preset:
            prices[battery.preset] = say(
                "{battery} at {price}/kWh",
                battery=BATTERIES[battery.preset],
                price=units.price(battery.capex_per_kwh),
            )
        if generator.preset != project.generator.preset:
            own = replace(Units.of(variant), currency=units.currency, per_dollar=units.per_dollar)
            prices[generator.preset] = say(
                "{generator} fuel at {price}",
                generator=FUELS[generator.preset],
                price=Varied("generator.fuel_price", own).text(generator.fuel_price),
            )
    sentence = say(
        "Parts that are not yours have their presets' values, with {prices:and}.",
        prices=list(prices.values()),
    )
    return [sentence] if prices else []
