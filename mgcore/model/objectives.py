"""From operation and costs to the results, the five objectives and the limits."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from mgcore.inputs.series import Floats
from mgcore.model.costs import annuity, life_cycle_costs, real_rate
from mgcore.model.operation import Columns, share
from mgcore.project import Project
from mgcore.project.planning import WEIGHTS, Objective

SLACK = 1e-9
"""Rounding error that a limit forgives."""


def energy_shares(project: Project, operation: Columns) -> Columns:
    rectifier = project.converter.rectifier_efficiency
    renewable_kwh = operation["pv_kwh"] + operation["wind_kwh"] * rectifier
    generated_kwh = renewable_kwh + operation["generator_kwh"] * rectifier
    served_kwh = served(operation)
    return {
        "unmet_fraction": share(operation["unmet_kwh"], operation["load_kwh"]),
        "dump_fraction": share(operation["dumped_kwh"], generated_kwh),
        "renewable_fraction": share(renewable_kwh, generated_kwh),
        "renewable_served_fraction": share(
            np.maximum(served_kwh - operation["generator_kwh"], 0.0), served_kwh
        ),
    }


def served(operation: Columns) -> Floats:
    """In kWh. What is left by rounding alone is nothing."""
    served_kwh = operation["load_kwh"] - operation["unmet_kwh"]
    return np.where(served_kwh > SLACK * operation["load_kwh"], served_kwh, 0.0)


def emissions(project: Project, fuel: Floats, generator_kwh: Floats) -> Columns:
    generator = project.generator
    co2_kg = fuel * generator.co2_kg_per_fuel
    others_kg_per_kwh = sum(generator.pollutants_g_per_kwh.values()) / 1000
    return {"co2_kg": co2_kg, "emissions_kg": co2_kg + generator_kwh * others_kg_per_kwh}


def figures(project: Project, operation: Columns) -> Columns:
    """The operation with every result but `objective`, which needs a baseline."""
    costs = life_cycle_costs(project, operation)
    served_kwh, grid = served(operation), project.grid
    line_per_km_year = grid.extension_cost_per_km / annuity(
        real_rate(project.finance), project.finance.years
    )
    dearer_than_grid = costs["annualized_cost"] - grid.price_per_kwh * served_kwh
    return {
        **operation,
        **costs,
        **energy_shares(project, operation),
        **emissions(project, costs["fuel"], operation["generator_kwh"]),
        "lcoe": costs["annualized_cost"] / np.where(served_kwh > 0, served_kwh, np.nan),
        "break_even_km": dearer_than_grid / line_per_km_year,
    }


def terms(results: Mapping[str, Any], baseline: Mapping[str, Any]) -> Columns:
    """The five objectives, by the names of their weights. Lower is better in each."""
    return {
        "cost": share(results["lcoe"], baseline["lcoe"]),
        "emissions": share(results["emissions_kg"], baseline["emissions_kg"]),
        "unmet": results["unmet_fraction"],
        "dump": results["dump_fraction"],
        "fossil": 1 - results["renewable_fraction"],
    }


def weighted_mean(goal: Objective, values: Columns) -> Floats:
    """A term with no weight is left out, so that an undefined cost spoils nothing."""
    weights = {name: getattr(goal, name) for name in WEIGHTS if getattr(goal, name)}
    total = sum(values[name] * weight for name, weight in weights.items())
    return np.asarray(total / sum(weights.values()))


def overshoots(goal: Objective, results: Mapping[str, Any]) -> Columns:
    """By how much each limit that is set is missed, as a fraction; 0 where it is kept.

    Reserve that the plant cannot hold counts toward `max_unmet`, as HOMER counts it.
    """
    lacking = results["unmet_fraction"] + results["reserve_short_kwh"] / results["load_kwh"]
    over = {"max_unmet": lacking - goal.max_unmet}
    if goal.min_renewable is not None:
        over["min_renewable"] = goal.min_renewable - results["renewable_fraction"]
    if goal.max_capex is not None:
        over["max_capex"] = (results["capex"] - goal.max_capex) / max(goal.max_capex, 1.0)
    return {name: np.where(amount > SLACK, amount, 0.0) for name, amount in over.items()}
