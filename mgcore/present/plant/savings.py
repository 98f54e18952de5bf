"""The plant against what the client would do without it: savings a year, and the payback."""

from mgcore.model.breakdown import running_cost, year_of_payback
from mgcore.model.outcome import Outcome
from mgcore.model.plant import Model
from mgcore.present.common.units import Units, in_years, mass
from mgcore.project import Project
from mgcore.words import say


def savings(project: Project, outcome: Outcome) -> list[str]:
    """One paragraph on what the higher price buys, if the plant is dearer up front."""
    units, own, alone = Units.of(project), outcome.results, outcome.baseline
    if own.capex <= alone.capex or not outcome.feasible:
        return []
    rival, extra = Model(project).baseline_design, own.capex - alone.capex
    saved = running_cost(project, rival) - running_cost(project, outcome.design)
    said = [
        say(
            "The plant costs {extra} more up front than {baseline}.",
            extra=units.money(extra),
            baseline=units.baseline,
        )
    ]
    if own.fuel < alone.fuel and own.co2_kg < alone.co2_kg:
        fuel, co2 = units.fuel(alone.fuel - own.fuel), mass(alone.co2_kg - own.co2_kg)
        said.append(say("Each year it saves {fuel} of fuel and {co2} of CO₂.", fuel=fuel, co2=co2))
    if saved <= 0:
        said.append(say("It costs {money} a year more to run, too.", money=units.money(-saved)))
    else:
        said.append(
            say(
                "It costs {money} a year less to run: a simple payback of {years}.",
                money=units.money(saved),
                years=in_years(round(extra / saved, 1)),
            )
        )
    year = year_of_payback(project, outcome.design, rival)
    said.append(
        say("With replacements counted, it is not repaid within the project's life.")
        if year is None
        else say("With replacements counted, but not interest, it is repaid in year {n}.", n=year)
    )
    return [" ".join(said)]
