"""The answer on one page, for someone who is no engineer."""

from mgcore.inputs.year import build_year
from mgcore.model.breakdown import year_of_payback
from mgcore.model.outcome import Outcome
from mgcore.model.plant import Model
from mgcore.present.common.blocks import Block, Section
from mgcore.present.common.units import Units, mass
from mgcore.present.plant.answer import headline, key_figures, what_cost_includes
from mgcore.present.plant.diagram import plant_diagram
from mgcore.present.site.origins import origins
from mgcore.project import Project
from mgcore.project.goals import goal_of
from mgcore.words import say


def section(project: Project, outcome: Outcome) -> Section:
    blocks: list[Block] = [key_figures(project, outcome), plant_diagram(project, outcome)]
    return Section(say("Summary"), headline(project, outcome), blocks)


def against_fuel(project: Project, outcome: Outcome) -> list[str]:
    """What the plant's higher price buys, if it is dearer up front and burns less."""
    units, own, alone = Units.of(project), outcome.results, outcome.baseline
    if own.capex <= alone.capex or own.fuel >= alone.fuel or not outcome.feasible:
        return []
    year = year_of_payback(project, outcome.design, Model(project).baseline_design)
    dearer = say(
        "The plant costs {extra} more up front than {baseline}. Each year it saves {fuel} of fuel "
        "and {co2} of CO₂.",
        extra=units.money(own.capex - alone.capex),
        baseline=units.baseline,
        fuel=units.fuel(alone.fuel - own.fuel),
        co2=mass(alone.co2_kg - own.co2_kg),
    )
    repaid = (
        say("The savings do not repay that within the project's life.")
        if year is None
        else say("The savings repay that in year {year}, not counting interest.", year=year)
    )
    return [f"{dearer} {repaid}"]


def small_print(project: Project) -> str:
    """What the answer rests on, and what it leaves out."""
    year, said = build_year(project), []
    if project.lifetime.load_growth:
        said.append(say("These figures are for today's demand, without its growth."))
    # People take "best" to mean cheapest, so say when it does not.
    if not project.design.is_chosen and goal_of(project) != "least-cost":
        said.append(say("The goal weighs more than cost, so a cheaper plant may exist."))
    said.append(origins(project))
    if year.synthetic_weather or year.synthetic_load:
        said.append(say("Confirm with measured data before building."))
    return " ".join([*said, what_cost_includes(project)])
