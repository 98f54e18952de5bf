"""What designs cost, in today's money. It sees a year's totals, never its hours."""

import math
from dataclasses import dataclass

import numpy as np

from mgcore.inputs.series import Floats
from mgcore.model.operation import Columns
from mgcore.project import Project
from mgcore.project.money import Finance

PARTS = ("pv", "wind", "battery", "generator", "converter")


def real_rate(finance: Finance) -> float:
    return (finance.interest_rate - finance.inflation_rate) / (1 + finance.inflation_rate)


def annuity(rate: float, years: int) -> float:
    """Present value of 1 a year, paid at each year's end. Its inverse is the CRF."""
    return math.fsum((1 + rate) ** -year for year in range(1, years + 1))


@dataclass(frozen=True)
class Equipment:
    """One row for each of `PARTS`, one column a design."""

    capital: Floats
    replacement_price: Floats
    yearly_upkeep: Floats
    life_years: Floats


def equipment(project: Project, operation: Columns) -> Equipment:
    pv, wind, battery, generator = project.pv, project.wind, project.battery, project.generator
    tables = pv, wind, battery, generator, project.converter
    capital = np.array(
        [
            operation["pv_modules"] * (pv.module_kw * pv.capex_per_kw),
            operation["turbines"] * (wind.turbine_kw * wind.capex_per_kw),
            operation["battery_kwh"] * battery.capex_per_kwh,
            operation["generator_kw"] * generator.capex_per_kw,
            operation["converter_kw"] * project.converter.capex_per_kw,
        ]
    )
    life_years = np.empty_like(capital)
    life_years[:] = [[table.life_years] for table in tables]
    with np.errstate(divide="ignore", over="ignore"):  # what is never used never wears out
        by_cycles = battery.life_cycles / operation["battery_cycles"]
        by_hours = generator.life_hours / operation["generator_hours"]
    if battery.replace_by != "years":
        by_age = battery.life_years if battery.replace_by == "first" else np.inf
        life_years[2] = np.minimum(by_cycles, by_age)
    life_years[3] = np.minimum(by_hours, generator.life_years)
    return Equipment(
        capital,
        capital * np.array([[table.replacement_fraction] for table in tables]),
        capital * np.array([[table.om_fraction] for table in tables]),
        life_years,
    )


def replacement_count(life_years: Floats, years: int) -> Floats:
    """Purchases after one life, two lives, ..., strictly before the project ends."""
    return np.asarray(np.maximum(np.ceil(years / life_years - 1e-9) - 1, 0.0))


def renewals(
    capital: Floats, replacement_price: Floats, life_years: Floats, finance: Finance
) -> tuple[Floats, Floats]:
    """Present values of the replacements, and of the salvage that is credited at the end."""
    years, decay = finance.years, math.log1p(real_rate(finance))
    count = replacement_count(life_years, years)
    one_life = -decay * np.minimum(life_years, years)
    if decay == 0:
        discounted_count = count
    else:  # a geometric sum; expm1 keeps it exact at rates near zero
        discounted_count = np.exp(one_life) * np.expm1(one_life * count) / np.expm1(one_life)
    replacements = replacement_price * discounted_count
    if not finance.salvage:
        return replacements, np.zeros_like(replacements)
    unused = np.maximum(count + 1 - years / life_years, 0.0)
    credit = replacement_price * unused * math.exp(-decay * years)
    # Without this cap, a negative real rate would make buying equipment profitable.
    last_purchase = np.where(count > 0, replacement_price * np.exp(one_life * count), capital)
    return replacements, np.minimum(credit, last_purchase)


def fuel_burnt(project: Project, operation: Columns) -> Floats:
    """In the generator's own unit: litres of diesel, or MMBtu of gas."""
    generator = project.generator
    no_load = (
        generator.fuel_per_rated_kwh * operation["generator_kw"] * operation["generator_hours"]
    )
    return generator.fuel_per_kwh * operation["generator_kwh"] + no_load


def generator_service(project: Project, operation: Columns) -> Floats:
    """What running the generator costs besides fuel. Every start is matched by a stop."""
    generator = project.generator
    return (
        operation["generator_hours"] * generator.om_per_hour
        + operation["generator_kwh"] * generator.om_per_kwh
        + operation["generator_starts"] * (generator.start_cost + generator.stop_cost)
    )


def _for_all(project: Project, per_connection: float) -> float:
    return per_connection and per_connection * (project.connections or 0)


def other_capex(project: Project, equipment_capital: Floats) -> Floats:
    """Up-front costs that buy no generating equipment, and are never replaced."""
    finance = project.finance
    wires = _for_all(project, finance.capex_per_connection)
    return finance.other_capex + wires + finance.soft_cost_fraction * equipment_capital


def other_yearly_cost(project: Project) -> float:
    finance = project.finance
    customers = _for_all(project, finance.annual_cost_per_connection)
    return finance.other_annual_cost + customers


def life_cycle_costs(project: Project, operation: Columns) -> Columns:
    """`fuel` a year, `capex`, `npc` and `annualized_cost` of each design."""
    finance = project.finance
    parts = equipment(project, operation)
    replacements, salvage = renewals(
        parts.capital, parts.replacement_price, parts.life_years, finance
    )
    fuel = fuel_burnt(project, operation)
    capital = parts.capital.sum(axis=0)
    capex = capital + other_capex(project, capital)
    yearly = (
        parts.yearly_upkeep.sum(axis=0)
        + fuel * project.generator.fuel_price
        + generator_service(project, operation)
        + other_yearly_cost(project)
    )
    factor = annuity(real_rate(finance), finance.years)
    npc = capex + (replacements - salvage).sum(axis=0) + yearly * factor
    return {"fuel": fuel, "capex": capex, "npc": npc, "annualized_cost": npc / factor}
