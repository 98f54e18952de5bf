"""Technologies, architectures or strategies side by side, each with its best design."""

import math
from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from mgcore.present.common import colours
from mgcore.present.common.blocks import Block, Figure, Section, Table
from mgcore.present.common.marks import ROW_PX, named_bars
from mgcore.present.common.units import Units, mass, number, percent
from mgcore.present.explore.radar import radar
from mgcore.present.plant.answer import goal_name, listed
from mgcore.present.plant.design_rows import RENEWABLE_NOTE, TERMS, design_rows
from mgcore.present.sensitivity.varied import Varied
from mgcore.project import Project
from mgcore.studies.comparisons import Alternative, battery_life_years

CLEARLY_CHEAPER = 0.99
NOUNS = {"technologies": "Technology", "architectures": "Architecture", "strategies": "Strategy"}


def ranked(rows: Sequence[Alternative]) -> list[Alternative]:
    return sorted(rows, key=lambda row: row.rank)


def section(by: str, project: Project, rows: Sequence[Alternative], units: Units) -> Section:
    """`by` is one of `NOUNS`."""
    rows = ranked(rows)
    numbers = _numbers(by, project, rows, units)
    blocks: list[Block] = []
    if serving := [row for row in rows if math.isfinite(row.results.lcoe)]:
        blocks.append(_costs(serving, numbers, units))
        if by != "architectures":
            blocks.append(_objectives(NOUNS[by], serving, units))
    note = (
        f"The score is your goal, with the cost and emissions of each set against those of "
        f"{units.baseline}; lower is better. {RENEWABLE_NOTE}{_other_prices(project, rows, units)}"
    )
    table = Table("Each one's best design", numbers, note)
    blocks.append(table if by == "architectures" else _on_its_side(table))
    return Section(f"{by.capitalize()} compared", _lead(project, rows, units), blocks)


def _lead(project: Project, rows: Sequence[Alternative], units: Units) -> str:
    best, *others = rows
    if not best.feasible:
        return f"None of these keeps the limits. {' '.join(best.missed)}"
    goal = {"Balanced": "the balanced goal", "Least cost": "least cost"}.get(
        goal_name(project), "your weights"
    )
    text = (
        f"“{best.name}” is best for {goal}: {units.per_kwh(best.results.lcoe)}, with "
        f"{mass(best.results.co2_kg)} of CO₂ a year."
    )
    life = battery_life_years(project, best)
    if life > 1.2 * project.with_values(best.changes).battery.life_years:
        text += f" It counts on a battery that lasts {number(life, 2)} years."
    rivals = [row for row in others if row.feasible and math.isfinite(row.results.lcoe)]
    if not rivals:
        return text + " No other keeps the limits." * bool(others)
    cheapest = min(rivals, key=lambda row: row.results.lcoe)
    if cheapest.results.lcoe < CLEARLY_CHEAPER * best.results.lcoe:
        goal_weights = vars(project.objective)
        worse = max(TERMS, key=lambda t: goal_weights[t] * (cheapest.terms[t] - best.terms[t]))
        return (
            f"{text} “{cheapest.name}” is cheaper, at {units.per_kwh(cheapest.results.lcoe)}, "
            f"but worse in {TERMS[worse].lower()}."
        )
    last = rivals[-1]
    within = " that keeps the limits" * (len(rivals) < len(others))
    cost = units.per_kwh(last.results.lcoe)
    return f"{text} The lowest ranked{within}, “{last.name}”, costs {cost}."


def _costs(rows: Sequence[Alternative], numbers: pd.DataFrame, units: Units) -> Figure:
    cost_title = units.heading("Cost", "$/kWh")
    costs = [row.results.lcoe * units.per_dollar for row in rows]
    bars = pd.DataFrame(
        {
            "name": f"{row.rank}. {row.name}",
            "low": 0.0,
            "high": cost,
            "text": units.price(row.results.lcoe) + " (misses a limit)" * (not row.feasible),
            "colour": _colour(row),
        }
        for row, cost in zip(rows, costs, strict=True)
    )
    allowed = [row.results.lcoe for row in rows if row.feasible]
    title = "Each of these misses a limit"
    if allowed:
        span = " to ".join(dict.fromkeys(map(units.price, (min(allowed), max(allowed)))))
        title = f"A kWh costs {span}" + " within the limits" * (len(allowed) < len(rows))
    chart = named_bars(bars, cost_title).properties(height=max(ROW_PX * len(rows) + 60, 380))
    return Figure(title, chart, numbers, "Best for your goal first. Each has its own best design.")


def _colour(row: Alternative) -> str:
    if not row.feasible:
        return colours.DUMP
    return colours.ACCENT if row.rank == 1 else colours.OTHER


def _objectives(noun: str, rows: Sequence[Alternative], units: Units) -> Figure:
    rims = {term: round(max(row.terms[term] for row in rows), 9) for term in TERMS}
    words = {term: percent(rim) for term, rim in rims.items()} | {
        "cost": units.per_kwh(max(row.results.lcoe for row in rows)),
        "emissions": f"{mass(max(row.results.emissions_kg for row in rows))}/year",
    }
    shapes = {
        row.name: [row.terms[term] / rim if rim else 0.0 for term, rim in rims.items()]
        for row in rows
    }
    best = rows[0]
    wins = [
        TERMS[term].lower()
        for term, rim in rims.items()
        if rim and best.terms[term] <= min(row.terms[term] for row in rows) + 1e-9
    ]
    title = f"The best is lowest in {listed(wins)}" if wins else "The best wins only on balance"
    if not best.feasible:
        title = "The five objectives of the nearest designs"
    data = pd.DataFrame(
        {noun: [row.name for row in rows]}
        | {f"{name} (%)": [100 * row.terms[term] for row in rows] for term, name in TERMS.items()}
    ).rename(columns=lambda name: _against_baseline(name, units))
    chart = radar([(TERMS[term], words[term]) for term in TERMS], shapes)
    note = "Nearer the centre is better. The rim is the worst of these, as labelled."
    return Figure(title, chart.properties(height=320 + 20 * len(rows)), data, note)


def _against_baseline(heading: str, units: Units) -> str:
    relative = heading.startswith((TERMS["cost"], TERMS["emissions"]))
    return heading.replace("%", f"% of {units.baseline}") if relative else heading


def _numbers(by: str, project: Project, rows: Sequence[Alternative], units: Units) -> pd.DataFrame:
    first = {NOUNS[by]: [f"{row.rank}. {row.name}" for row in rows]}
    last = {"Score": [row.common_objective for row in rows]}
    if by != "architectures":
        last = {
            units.heading("Lifetime cost", "$"): [r.results.npc * units.per_dollar for r in rows],
            "Generator running (h/year)": [row.results.generator_hours for row in rows],
            "Battery life (years)": [battery_life_years(project, row) for row in rows],
        } | last
    return design_rows(project, units, rows, first, last)


def _on_its_side(table: Table) -> Table:
    """A column for each row, where they are few and their names long."""
    heading, *rows = zip(table.headings, *table.cells(), strict=True)
    return Table(table.title, pd.DataFrame(rows, columns=heading), table.note)


def _other_prices(project: Project, rows: Sequence[Alternative], units: Units) -> str:
    prices: dict[str, str] = {}
    for row in rows:
        variant = project.with_values(row.changes)
        battery, generator = variant.battery, variant.generator
        if battery.preset != project.battery.preset:
            prices[f"{battery.preset} at"] = f"{units.price(battery.capex_per_kwh)}/kWh"
        if generator.preset != project.generator.preset:
            own = replace(Units.of(variant), currency=units.currency, per_dollar=units.per_dollar)
            fuel = Varied("generator.fuel_price", own)
            prices[f"{generator.preset} fuel at"] = fuel.text(generator.fuel_price)
    said = listed([f"{name} {price}" for name, price in prices.items()])
    return f" Parts that are not yours have their presets' values, with {said}." if said else ""
