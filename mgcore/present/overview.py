"""The answer on one page, for someone who is no engineer."""

from mgcore.inputs.year import build_year
from mgcore.model.operation import conditions_of, plants_of
from mgcore.model.outcome import Outcome
from mgcore.present.answer import headline, key_figures
from mgcore.present.blocks import Section
from mgcore.present.diagram import plant_diagram
from mgcore.project import Project


def section(project: Project, outcome: Outcome) -> Section:
    converter_kw = float(plants_of(conditions_of(project), outcome.design.row)[0, 4])
    diagram = plant_diagram(project, outcome, converter_kw, build_year(project).peak_load_kw)
    return Section("Summary", headline(project, outcome), [key_figures(project, outcome), diagram])


def basis(project: Project) -> str:
    """Where the weather and the load come from."""
    year = build_year(project)
    weather = (
        "The weather is synthetic, drawn from monthly means"
        if year.synthetic_weather
        else f"The weather is from {project.site.weather_file}"
    )
    load = (
        "the load is synthetic, built from a typical day"
        if year.synthetic_load
        else f"the load is from {project.load.file}"
    )
    advice = " Confirm with measured data before building." * (
        year.synthetic_weather or year.synthetic_load
    )
    return f"{weather}; {load}.{advice}"
