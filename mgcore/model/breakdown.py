"""One design's totals taken apart: cost by part and by year, and where the energy went."""

from dataclasses import dataclass

import numpy as np

from mgcore.inputs.series import Floats
from mgcore.model import costs
from mgcore.model.design import Design
from mgcore.model.operation import Columns, conditions_of, operate, trace
from mgcore.project import Project

KINDS = ("capital", "replacements", "upkeep", "fuel", "salvage")
COST_PARTS = (*costs.PARTS, "other")


@dataclass(frozen=True, eq=False)
class CostBreakdown:
    """For each of `KINDS`; salvage is negative."""

    present_by_part: Columns
    """Present values for each of `COST_PARTS`. Together they are the net present cost."""
    paid_by_year: Columns
    """In today's prices, undiscounted, for year 0 (the start) to the last."""
    life_years: Floats
    """Of each of `costs.PARTS`."""
    converter_kw: float


def cost_breakdown(project: Project, design: Design) -> CostBreakdown:
    finance = project.finance
    operation = operate(conditions_of(project), design.row)
    parts = costs.equipment(project, operation)
    replacements, salvage = costs.renewals(
        parts.capital, parts.replacement_price, parts.life_years, finance
    )
    is_generator = np.array([part == "generator" for part in COST_PARTS])
    capital = np.append(parts.capital, costs.other_capex(project, parts.capital.sum(axis=0)))
    upkeep = np.append(parts.yearly_upkeep, costs.other_yearly_cost(project))
    upkeep += is_generator * costs.generator_service(project, operation)
    fuel = is_generator * costs.fuel_burnt(project, operation) * project.generator.fuel_price
    rate = costs.real_rate(finance)
    annuity = costs.annuity(rate, finance.years)
    present = {
        "capital": capital,
        "replacements": np.append(replacements, 0),
        "upkeep": upkeep * annuity,
        "fuel": fuel * annuity,
        "salvage": -np.append(salvage, 0),
    }

    years = np.arange(finance.years + 1)
    count = costs.replacement_count(parts.life_years, finance.years)
    bought_by = np.minimum(np.floor(years / parts.life_years + 1e-9), count)
    paid = {
        "capital": (years == 0) * capital.sum(),
        "replacements": (np.diff(bought_by, prepend=0) * parts.replacement_price).sum(axis=0),
        "upkeep": (years > 0) * upkeep.sum(),
        "fuel": (years > 0) * fuel.sum(),
        "salvage": (years == finance.years) * -salvage.sum() * (1 + rate) ** finance.years,
    }
    return CostBreakdown(present, paid, parts.life_years[:, 0], float(operation["converter_kw"][0]))


def year_of_payback(project: Project, design: Design, rival: Design) -> int | None:
    """The year from which `design` has for good cost no more than `rival`, undiscounted.

    Salvage is left out: it is not cash until the project ends.
    """
    own, other = (cost_breakdown(project, one).paid_by_year for one in (design, rival))
    behind = np.cumsum(sum(own[kind] - other[kind] for kind in KINDS if kind != "salvage")) > 0
    return None if behind[-1] else int(np.flatnonzero(behind).max(initial=-1)) + 1


def energy_breakdown(project: Project, design: Design) -> dict[str, float]:
    """kWh a year. `pv`, `wind` and `generator` together equal `served`, `dumped` and `lost`.

    `lost` is in conversion and storage, less what the battery ends the year lower than it began.
    """
    conditions = conditions_of(project)
    steps = trace(conditions, design)
    kwh = {
        name: float(steps[f"{name}_kw"].sum() * conditions.rule.step_h)
        for name in ("pv", "wind", "generator", "load", "unmet", "dump")
    }
    served = kwh["load"] - kwh["unmet"]
    made = {name: kwh[name] for name in ("pv", "wind", "generator")}
    lost = sum(made.values()) - served - kwh["dump"]
    return made | {"served": served, "dumped": kwh["dump"], "lost": lost, "unmet": kwh["unmet"]}


def load_shares(steps: Columns, inverter_efficiency: float) -> Columns:
    """Who carried the load in each step of a trace, in kW at the load. They add up to it.

    The generator counts first, since while it runs the rule lets it carry all that it can.
    """
    served = steps["load_kw"] - steps["unmet_kw"]
    generator = np.minimum(steps["generator_kw"], served)
    battery = np.minimum(
        np.maximum(steps["battery_kw"], 0) * inverter_efficiency, served - generator
    )
    direct = served - generator - battery
    renewable = np.where(steps["renewable_kw"] > 0, steps["renewable_kw"], np.inf)
    solar = direct * steps["pv_kw"] / renewable
    wind = np.where(steps["wind_kw"] > 0, direct - solar, 0.0)
    return {
        "pv": direct - wind,
        "wind": wind,
        "battery": battery,
        "generator": generator,
        "unmet": steps["unmet_kw"],
    }
