"""The staged plan beside building everything now."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from mgcore.model.ledger import discounts
from mgcore.present.common import colours
from mgcore.present.common.blocks import Block, Figure, Section, Table
from mgcore.present.common.units import NOTHING, Units, count, mass, percent, size
from mgcore.present.outlook.drawing import year_lines
from mgcore.present.outlook.years import growth_in_words
from mgcore.present.plant.answer import listed, plant_phrase
from mgcore.project import Project
from mgcore.studies.lifetime.outcome import Build, LifetimeOutcome, Stage

TITLE = "Building in stages"
STAGED, AT_ONCE = "In stages", "Everything now"
WAYS = {STAGED: colours.ACCENT, AT_ONCE: colours.CONTRAST}
SAME = 5e-4
"""A saving below this share of the cost is none."""
NOTABLE = 0.1
"""A goal other than cost may spend the saving on a cleaner plant. From this share, that is said."""


def section(project: Project, outcome: LifetimeOutcome, units: Units) -> Section:
    """For an outcome with `lifetime.build_years`."""
    single = outcome.single_build
    assert single is not None
    blocks: list[Block] = [
        _purchases(project, outcome.plan, single, units),
        _spending(project, outcome.plan, single, units),
        _results(project, outcome, single, units),
    ]
    return Section(TITLE, _lead(project, outcome, single, units), blocks, changes_plant=True)


def _is_empty(stage: Stage) -> bool:
    return not any(size for name, size in vars(stage).items() if name != "year")


def _lead(project: Project, outcome: LifetimeOutcome, single: Build, units: Units) -> str:
    plant, results = plant_phrase(project, outcome.design), outcome.results
    later = [str(stage.year) for stage in outcome.stages[1:] if not _is_empty(stage)]
    then = "nothing later"
    if later:
        then = f"more after {listed(later)} {'year' if later == ['1'] else 'years'}"
    if not outcome.feasible:
        return (
            f"No plan keeps the limits in every year. The nearest builds {plant} now, and {then}."
        )
    cost = (
        f"Over {count(project.finance.years, 'year')} that costs {units.money(results.npc)}, or "
        f"{units.per_kwh(results.lcoe)}"
    )
    if single.missed:
        verdict = f"{cost}. No single build keeps the limits in every year."
    elif not later:
        verdict = f"{cost}. Building in stages gains nothing here."
    else:
        saving = _saving(outcome.plan, single, units)
        verdict = f"{cost}: waiting {saving} against building everything now"
        fuel, other_fuel = results.fuel, single.results.fuel
        if fuel < (1 - NOTABLE) * other_fuel:
            verdict += f", and burns {percent(1 - fuel / other_fuel)} less fuel"
        verdict += "."
    return f"Build {plant} now, and {then}. {verdict}"


def _saving(plan: Build, single: Build, units: Units) -> str:
    saved = single.results.npc - plan.results.npc
    if abs(saved) <= SAME * abs(single.results.npc):
        return "saves nothing"
    return f"{'saves' if saved > 0 else 'adds'} {units.money(abs(saved))}"


def _purchases(project: Project, plan: Build, single: Build, units: Units) -> Table:
    columns = {
        f"After {count(stage.year, 'year')}" if stage.year else "At the start": [stage]
        for stage in plan.stages
    }
    if len(plan.stages) > 1:
        columns["All stages"] = plan.stages
    columns[AT_ONCE] = single.stages
    table = pd.DataFrame({name: _bought(project, some, units) for name, some in columns.items()})
    table = table[(table != NOTHING).any(axis=1) | (table.index == "Investment")]
    note = (
        f"{growth_in_words(project)} “{AT_ONCE}” is the best plant to build all at once. Prices "
        "are today's."
    )
    return Table("What to buy, and when", table.rename_axis(" ").reset_index(), note)


def _bought(project: Project, stages: Sequence[Stage], units: Units) -> dict[str, str]:
    def total(name: str) -> float:
        return math.fsum(getattr(stage, name) for stage in stages)

    def amount(value: float, unit: str) -> str:
        return f"{size(value)} {unit}" if value else NOTHING

    return {
        "Solar": amount(total("pv_modules") * project.pv.module_kw, "kWp"),
        "Solar modules": size(total("pv_modules")) if total("pv_modules") else NOTHING,
        "Wind turbines": size(total("turbines")) if total("turbines") else NOTHING,
        "Battery": amount(total("battery_kwh"), "kWh"),
        "Generator": amount(total("generator_kw"), "kW"),
        "Converter": amount(total("converter_kw"), "kW"),
        "Investment": units.money(total("capex")) if total("capex") else NOTHING,
    }


def _spending(project: Project, plan: Build, single: Build, units: Units) -> Figure:
    factors = discounts(project.finance) * units.per_dollar
    spent = {
        name: np.cumsum(np.append(build.results.capex, build.years["cost"]) * factors)
        for name, build in ((STAGED, plan), (AT_ONCE, single))
    }
    table = pd.DataFrame({"year": np.arange(len(factors)), **spent})
    heading = units.heading("Spent so far", "$")
    title = f"Waiting {_saving(plan, single, units)}"
    if (deferred := single.results.capex - plan.results.capex) > SAME * single.results.capex:
        title += f" in all, and needs {units.money(deferred)} less at the start"
    note = "Everything that is paid out, discounted to today. The last year credits any salvage."
    data = table.set_axis(["Year", *(units.heading(name, "$") for name in WAYS)], axis=1)
    return Figure(title, year_lines(table, heading, WAYS), data, note)


def _results(project: Project, outcome: LifetimeOutcome, single: Build, units: Units) -> Table:
    today = "Your design" if project.design.is_chosen else "Today's design"
    builds = {STAGED: outcome.plan, AT_ONCE: single, f"{today}, never enlarged": outcome.today}
    table = pd.DataFrame({name: _described(build, units) for name, build in builds.items()})
    note = f"{units.baseline.capitalize()} would cost {units.per_kwh(outcome.baseline.lcoe)}."
    return Table("The ways to build, side by side", table.rename_axis(" ").reset_index(), note)


def _described(build: Build, units: Units) -> dict[str, str]:
    results, year = build.results, build.outgrown_year
    return {
        "Keeps the limits": "every year" if year is None else f"not in year {year}",
        "Cost per kWh": units.price(results.lcoe),
        "Up-front cost": units.money(results.capex),
        "Lifetime cost (net present)": units.money(results.npc),
        "Load unmet in the worst year": percent(build.years["unmet_fraction"].max()),
        "Renewable share of energy generated": percent(results.renewable_fraction),
        "Energy dumped": percent(results.dump_fraction),
        "Fuel in a mean year": units.fuel(results.fuel),
        "CO₂ in a mean year": mass(results.co2_kg),
    }
