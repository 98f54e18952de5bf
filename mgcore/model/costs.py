"""Prices what is bought, worn out and burnt, into a ledger. It sees totals, never hours."""

from typing import NamedTuple

import numpy as np

from mgcore.inputs.series import Floats, Indices
from mgcore.model.ledger import ITEMS, OTHER, ROUNDING_YEARS, Dates, Entry, Ledger, real_rate
from mgcore.model.operation import Columns
from mgcore.project import Project
from mgcore.project.parts import GENERATOR, PARTS

_EVERY_PART = np.arange(len(PARTS))


class Purchases(NamedTuple):
    """`size[row, plant]` of the row's place in `PARTS` is bought on each of the dates."""

    part: Indices
    size: Floats
    dates: Dates


class Equipment(NamedTuple):
    """All that a plant buys. The last two have the rows of `first`, and tell of the last day."""

    first: Purchases
    again: Purchases
    last_bought: Floats
    unused_life: Floats


def life_years(project: Project, operation: Columns) -> Floats:
    """[part, design], if every year is as the one operated. What is not used does not wear."""
    lives = np.empty((len(PARTS), len(operation[GENERATOR.size])))
    for life, part in zip(lives, PARTS, strict=True):
        life[:], use = part.life(part.table(project))
        if part.worn_by:
            np.minimum(life, use / np.maximum(operation[part.worn_by], 1e-200), out=life)
    return lives


def ledger_of(project: Project, operation: Columns) -> Ledger:
    """Of designs whose year repeats. Each part is bought again as it wears out, before the end."""
    years, life = project.finance.years, life_years(project, operation)
    size = np.array([operation[part.size] for part in PARTS])
    lives, every = years / life, np.minimum(life, years)
    count = np.maximum(np.ceil(lives - ROUNDING_YEARS) - 1, 0.0)
    equipment = Equipment(
        Purchases(_EVERY_PART, size, Dates(0)),
        Purchases(_EVERY_PART, size, Dates(every, count, every)),
        count * every,
        np.maximum(count + 1 - lives, 0.0),
    )
    return priced(project, equipment, operation, Dates(1, years))


def priced(
    project: Project,
    equipment: Equipment,
    operation: Columns,
    run: Dates,
    capex_factor: Floats | float = 1.0,
    fuel_factor: Floats | float = 1.0,
) -> Ledger:
    """The one place where anything gets its price. Rows of `operation` are paid for at `run`."""
    finance, (first, again, last_bought, unused_life) = project.finance, equipment
    price, renewal, upkeep = unit_costs(project)[:, :, np.newaxis] * capex_factor
    capital, built = first.size * price[first.part], first.dates.year
    connections = project.connections or 0
    lump_sum = finance.other_capex + finance.capex_per_connection * connections
    overheads = finance.other_annual_cost + finance.annual_cost_per_connection * connections
    fuel_cost = fuel_burnt(project, operation) * (project.generator.fuel_price * fuel_factor)
    generator, other = GENERATOR.place, ITEMS.index(OTHER)
    standing = Dates(built + 1, np.subtract(finance.years, built))
    entries = [
        Entry("capital", first.part, capital, first.dates),
        Entry("replacements", again.part, again.size * renewal[again.part], again.dates),
        Entry("upkeep", first.part, first.size * upkeep[first.part], standing),
        Entry("upkeep", generator, np.atleast_2d(generator_service(project, operation)), run),
        Entry("fuel", generator, np.atleast_2d(fuel_cost), run),
    ]
    if finance.soft_cost_fraction:
        entries.append(Entry("capital", other, finance.soft_cost_fraction * capital, first.dates))
    if lump_sum:
        entries.append(Entry("capital", other, np.atleast_2d(lump_sum * capex_factor), Dates(0)))
    if overheads:
        entries.append(Entry("upkeep", other, np.atleast_2d(overheads), Dates(1, finance.years)))
    value = first.size * renewal[first.part]
    credit = value * (unused_life * finance.salvage)
    if real_rate(finance) < 0 or (renewal > price).any():  # or buying equipment would be profitable
        last_paid = np.where(last_bought > built, value, capital)
        credit = np.minimum(credit, last_paid * Dates(last_bought - finance.years).worth(finance))
    entries.append(Entry("salvage", first.part, -credit, Dates(finance.years)))
    return Ledger(finance, tuple(entries))


def unit_costs(project: Project) -> Floats:
    """Three rows, with a column a part: a unit's price, its replacement, and a year's upkeep."""
    shares = [(1, t.replacement_fraction, t.om_fraction) for t in (p.table(project) for p in PARTS)]
    return np.asarray(np.transpose(shares) * [part.price(project) for part in PARTS])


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
