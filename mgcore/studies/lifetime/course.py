"""Plans run through every year of a project, with the same kernel and prices as one year is."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from mgcore.inputs.series import Floats
from mgcore.model import costs, kernel
from mgcore.model.objectives import emissions, energy_shares, overshoots, served
from mgcore.model.operation import Columns, Conditions, operate_plants
from mgcore.project import Project
from mgcore.studies.lifetime.ageing import Fleet
from mgcore.studies.lifetime.plan import BATTERY, PART_SIZES, PV, Futures, Plans

COST_KEYS = ("capex", "replacement_cost", "fuel_cost", "upkeep_cost", "other_cost", "salvage")
"""A year's accounts. All are paid out but `salvage`, which comes back."""


@dataclass(frozen=True, eq=False)
class Course:
    """How plans fare. The last axis of every array is the plan.

    Money is in today's prices, and is booked at the end of the year in which it falls due.
    """

    project: Project
    yearly: Columns
    """Installed sizes, energy, fuel and shares: one row a year, from year 1."""
    replaced: Floats
    """[year from 1, part]: the size that is bought again."""
    money: Columns
    """Each of `COST_KEYS`: one row a year, from year 0."""

    @property
    def cost(self) -> Floats:
        paid = sum(self.money[name] for name in COST_KEYS if name != "salvage")
        return np.asarray(paid - self.money["salvage"])

    @property
    def discounted_served_kwh(self) -> Floats:
        return discounts(self.project)[1:] @ self.yearly["served_kwh"]

    def results(self) -> Columns:
        """Every result but `objective`. Energy is the mean year's; shares are of the whole life."""
        project, grid = self.project, self.project.grid
        mean = {name: values.mean(axis=0) for name, values in self.yearly.items()}
        factors = discounts(project)
        npc, served_kwh = factors @ self.cost, self.discounted_served_kwh
        return {
            **mean,
            **energy_shares(project, mean),
            "capex": self.money["capex"][0],
            "npc": npc,
            "annualized_cost": npc / factors[1:].sum(),
            "lcoe": npc / np.where(served_kwh > 0, served_kwh, np.nan),
            "break_even_km": (npc - grid.price_per_kwh * served_kwh) / grid.extension_cost_per_km,
        }

    def overshoots(self) -> Columns:
        """By how much each limit is missed in each year. The budget is for the first build."""
        first_build = np.zeros_like(self.yearly["load_kwh"])
        first_build[0] = self.money["capex"][0]
        return overshoots(self.project.objective, {**self.yearly, "capex": first_build})


def discounts(project: Project) -> Floats:
    """What 1 is worth now, when paid at the end of year 0, 1, 2, ..."""
    years = np.arange(project.finance.years + 1, dtype=float)
    return np.asarray((1 + costs.real_rate(project.finance)) ** -years)


def run(
    project: Project, weathers: Sequence[Conditions], plans: Plans, futures: Futures | None = None
) -> Course:
    """Each plan in its own future; with none given, all in the one that the project expects."""
    futures = futures or Futures.planned(project, len(plans))
    fleet = Fleet(project, plans)
    years: list[Columns] = []
    replaced = []
    last: tuple[Floats, Columns] | None = None
    for year in range(1, project.finance.years + 1):
        installed = fleet.installed(year)
        plants = np.empty((len(plans), len(kernel.INPUTS)))
        given = dict(zip(kernel.INPUTS, plants.T, strict=True))
        plants[:, : len(PART_SIZES)] = installed.T
        plants[:, PV] = fleet.working_modules(year)
        given["load_scale"][:] = futures.load_scale[year - 1]
        given["start_cycles"][:] = fleet.battery_cycles(installed[BATTERY])
        given["start_soc"][:] = project.battery.soc_max
        if len(weathers) > 1:
            operation = _operate(weathers, futures.weather[year - 1], plants)
        elif last and np.array_equal(plants, last[0]):
            operation = last[1]  # such as a generator alone, once the load has stopped growing
        else:
            operation = operate_plants(weathers[0], plants)
        last = plants, operation
        years.append(operation | {"pv_modules": installed[PV]})
        replaced.append(fleet.wear(year, operation["battery_cycles"], operation["generator_hours"]))

    yearly = {name: np.array([year[name] for year in years]) for name in years[0]}
    yearly["served_kwh"] = served(yearly)
    yearly["fuel"] = costs.fuel_burnt(project, yearly)
    yearly |= energy_shares(project, yearly)
    yearly |= emissions(project, yearly["fuel"], yearly["generator_kwh"])
    renewals = np.array(replaced)
    money = _accounts(project, plans, futures, fleet, yearly, renewals)
    return Course(project, yearly, renewals, money)


def _operate(weathers: Sequence[Conditions], chosen: NDArray[np.intp], plants: Floats) -> Columns:
    """One call of the kernel for each weather that is met."""
    order = np.argsort(chosen, kind="stable")
    met, firsts = np.unique(chosen[order], return_index=True)
    groups = zip(met, np.split(plants[order], firsts[1:]), strict=True)
    tables = [operate_plants(weathers[index], group) for index, group in groups]
    back = np.argsort(order)
    return {name: np.concatenate([table[name] for table in tables])[back] for name in tables[0]}


def _accounts(
    project: Project,
    plans: Plans,
    futures: Futures,
    fleet: Fleet,
    yearly: Columns,
    replaced: Floats,
) -> Columns:
    finance = project.finance
    one_of_each = dict.fromkeys((*PART_SIZES, "battery_cycles", "generator_hours"), np.ones(1))
    unit = costs.equipment(project, one_of_each)
    price, again, upkeep = unit.capital[:, 0], unit.replacement_price[:, 0], unit.yearly_upkeep
    money = {name: np.zeros((finance.years + 1, len(plans))) for name in COST_KEYS}

    bought = (plans.added @ price).T
    money["capex"][list(plans.build_years)] = bought * (1 + finance.soft_cost_fraction)
    money["capex"][0] = bought[0] + costs.other_capex(project, bought[0])
    money["replacement_cost"][1:] = again @ replaced
    money["upkeep_cost"][1:] = sum(yearly[name] * upkeep[at] for at, name in enumerate(PART_SIZES))
    if finance.salvage:
        factors = discounts(project)
        value = fleet.size * again[fleet.part, np.newaxis]
        first_value = fleet.size * price[fleet.part, np.newaxis]
        last_paid = np.where(fleet.last_bought > fleet.built, value, first_value)
        # Without this cap, a negative real rate would make buying equipment profitable.
        most = last_paid * factors[fleet.last_bought] / factors[-1]
        money["salvage"][-1] = np.minimum(value * fleet.unused_life(), most).sum(axis=0)
    for name in ("capex", "replacement_cost", "upkeep_cost", "salvage"):
        money[name] *= futures.capex

    rise = (1 + project.lifetime.fuel_escalation) ** np.arange(finance.years)[:, np.newaxis]
    fuel_price = project.generator.fuel_price * futures.fuel_price * rise
    money["fuel_cost"][1:] = yearly["fuel"] * fuel_price
    money["upkeep_cost"][1:] += costs.generator_service(project, yearly)
    money["other_cost"][1:] = costs.other_yearly_cost(project)
    return money
