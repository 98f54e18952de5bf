"""The limits that a design must keep, and what is said when it misses one."""

import numpy as np

from mgcore.inputs.series import DAYS, Floats
from mgcore.model.conditions import Columns
from mgcore.model.operation import rows
from mgcore.project.planning import Objective
from mgcore.words import Notice, Text

SLACK = 1e-9
"""Rounding error that a limit forgives."""
FREE_DAYS = 3
"""A battery starts the year full, and may end it lower by this many days of load."""


def borrowed_kwh(results: Columns) -> Floats:
    """What the plant lives on that no source made: the battery's first charge, beyond a margin."""
    return np.maximum(results["drawn_down_kwh"] - results["load_kwh"] * (FREE_DAYS / DAYS), 0.0)


def overshoots(goal: Objective, results: Columns) -> Columns:
    """By how much each limit that is set is missed, as a fraction; 0 where it is kept.

    Reserve that the plant cannot hold counts toward `max_unmet`, as HOMER counts it.
    """
    lacking_kwh = results["unmet_kwh"] + results["reserve_short_kwh"] + borrowed_kwh(results)
    over = {"max_unmet": lacking_kwh / results["load_kwh"] - goal.max_unmet}
    if goal.min_renewable is not None:
        over["min_renewable"] = goal.min_renewable - results["renewable_fraction"]
    if goal.min_renewable_served is not None:
        lacking = goal.min_renewable_served - results["renewable_served_fraction"]
        over["min_renewable_served"] = lacking
    if goal.ride_through_h:
        over["min_ride_through"] = goal.min_ride_through - results["ride_through_fraction"]
    if goal.max_capex is not None:
        over["max_capex"] = (results["capex"] - goal.max_capex) / max(goal.max_capex, 1.0)
    return {name: np.where(amount > SLACK, amount, 0.0) for name, amount in over.items()}


def missed_limits(goal: Objective, years: Columns) -> list[Notice]:
    """For one plant, with a row for the year that repeats, or for each year of its life."""
    missed = []
    for name, over in overshoots(goal, years).items():
        if over.any():
            at = int(over.argmax())
            text = _missed(name, getattr(goal, name), float(over[at]), rows(years, at))
            if len(over) > 1 and name != "max_capex":
                text = Text(
                    "{worst} That is in the worst year; the limit is first missed in year {year}.",
                    worst=text,
                    year=int(np.flatnonzero(over)[0]) + 1,
                    **text.values,
                )
            missed.append(Notice(f"limit.{name}", text))
    return missed


def _missed(name: str, limit: float, over: float, year: Columns) -> Text:
    if name == "max_capex" and not limit:
        return Text("The up-front cost is above the budget (objective.max_capex).")
    if name == "max_capex":  # as a share, which is right in any currency
        return Text(
            "The up-front cost is {excess:percent} above the budget (objective.max_capex).",
            excess=float(year["capex"]) / limit - 1,
        )
    if name == "min_renewable":
        return Text(
            "{share:percent} of the energy generated is renewable, below the limit of "
            "{limit:percent} (objective.min_renewable).",
            share=float(year["renewable_fraction"]),
            limit=limit,
        )
    if name == "min_renewable_served":
        return Text(
            "{share:percent} of the energy served is renewable, below the limit of "
            "{limit:percent} (objective.min_renewable_served).",
            share=float(year["renewable_served_fraction"]),
            limit=limit,
        )
    if name == "min_ride_through":
        return Text(
            "The critical load rides through the outage from {share:percent} of the starting "
            "hours, below the limit of {limit:percent} (objective.min_ride_through).",
            share=float(year["ride_through_fraction"]),
            limit=limit,
        )
    if year["reserve_short_kwh"] or borrowed_kwh(year):
        return Text(
            "{share:percent} of the load is unmet, lacks its reserve or lives on the battery's "
            "first charge, above the limit of {limit:percent} (objective.max_unmet).",
            share=limit + over,
            limit=limit,
        )
    return Text(
        "{share:percent} of the load is unmet, above the limit of {limit:percent} "
        "(objective.max_unmet).",
        share=limit + over,
        limit=limit,
    )


def first_charge_notices(years: Columns) -> list[Notice]:
    kwh = float(borrowed_kwh(years).max())
    if not kwh:
        return []
    return [
        Notice(
            "battery.first_charge",
            "The battery ends the year far lower than it began: {kwh:,.0f} kWh more than three "
            "days' load. No source made that energy, so it counts toward objective.max_unmet.",
            kwh=kwh,
        )
    ]
