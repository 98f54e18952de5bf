"""The answer on one page, for someone who is no engineer."""

from mgcore.inputs.year import build_year
from mgcore.model.breakdown import year_of_payback
from mgcore.model.operation import conditions_of, plants_of
from mgcore.model.outcome import Outcome
from mgcore.model.plant import Model
from mgcore.present.common.blocks import Section
from mgcore.present.common.units import Units, mass
from mgcore.present.plant.answer import headline, key_figures, what_cost_includes
from mgcore.present.plant.diagram import plant_diagram
from mgcore.present.site.summary import load_origin, weather_origin
from mgcore.project import Project
from mgcore.project.goals import goal_of


def section(project: Project, outcome: Outcome) -> Section:
    converter_kw = float(plants_of(conditions_of(project), outcome.design.row)["converter_kw"][0])
    diagram = plant_diagram(project, outcome, converter_kw, build_year(project).peak_load_kw)
    return Section("Summary", headline(project, outcome), [key_figures(project, outcome), diagram])


def against_fuel(project: Project, outcome: Outcome) -> list[str]:
    """What the plant's higher price buys, if it is dearer up front and burns less."""
    units, own, alone = Units.of(project), outcome.results, outcome.baseline
    if own.capex <= alone.capex or own.fuel >= alone.fuel or not outcome.feasible:
        return []
    year = year_of_payback(project, outcome.design, Model(project).baseline_design)
    repaid = (
        "The savings do not repay that within the project's life."
        if year is None
        else f"The savings repay that in year {year}, not counting interest."
    )
    return [
        f"The plant costs {units.money(own.capex - alone.capex)} more up front than "
        f"{units.baseline}. Each year it saves {units.fuel(alone.fuel - own.fuel)} of fuel and "
        f"{mass(alone.co2_kg - own.co2_kg)} of CO₂. {repaid}"
    ]


def _goal_note(project: Project) -> str:
    """People take "best" to mean cheapest, so say when it does not."""
    if project.design.is_chosen or goal_of(project) == "least-cost":
        return ""
    return "The goal weighs more than cost, so a cheaper plant may exist. "


def small_print(project: Project) -> str:
    """What the answer rests on, and what it leaves out."""
    growth = "These figures are for today's demand, without its growth. " * bool(
        project.lifetime.load_growth
    )
    return f"{growth}{_goal_note(project)}{_basis(project)} {what_cost_includes(project)}"


def _basis(project: Project) -> str:
    """Where the weather and the load come from."""
    year = build_year(project)
    advice = " Confirm with measured data before building." * (
        year.synthetic_weather or year.synthetic_load
    )
    return f"The weather is {weather_origin(project)}. The load is {load_origin(project)}.{advice}"
