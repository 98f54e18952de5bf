"""From a project to a report's file."""

from collections.abc import Sequence
from pathlib import Path

from mgcore.errors import InputError
from mgcore.model.outcome import Outcome
from mgcore.present.common.blocks import Section
from mgcore.present.common.units import Units
from mgcore.present.outlook import business, stages, years
from mgcore.present.plant.changes import compared, scenarios_section
from mgcore.present.report.contents import report_of
from mgcore.present.report.html import html
from mgcore.present.report.pdf import pdf
from mgcore.present.report.workbook import workbook
from mgcore.project import Project
from mgcore.project.storage import overwrites_input, write_file
from mgcore.sizing.search import current_outcome
from mgcore.studies.lifetime.study import lifetime

KINDS = {
    "pdf": "application/pdf",
    "html": "text/html",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def report(project: Project, out: str | Path, *, jobs: int | None = None) -> Outcome:
    """Write a .pdf, .html or .xlsx report on the project's own design, or else on the best one.

    Returns the outcome that it reports.
    """
    kind = Path(out).suffix.lower().removeprefix(".")
    if kind not in KINDS:
        raise InputError(
            "report.unknown_kind",
            "{file} is no kind of report. End its name with {endings:or}.",
            file=str(out),
            endings=[f".{ending}" for ending in KINDS],
        )
    if project.names_file(Path(out)):
        raise overwrites_input(out)
    outcome = current_outcome(project)
    sections = _asked_for(project)
    if project.pins:
        sections.append(scenarios_section(compared(project, current_outcome)))
    write_file(Path(out), render(kind, project, outcome, sections, jobs))
    return outcome


def _asked_for(project: Project) -> list[Section]:
    """The studies that the project's own keys call for."""
    presenters = [
        presenter
        for presenter, wanted in (
            (years, project.lifetime.given()),
            (stages, project.lifetime.build_years),
            (business, project.business.given()),
        )
        if wanted
    ]
    if not presenters:
        return []
    life, units = lifetime(project), Units.of(project)
    return [presenter.section(project, life, units) for presenter in presenters]


def render(
    kind: str,
    project: Project,
    outcome: Outcome,
    studies: Sequence[Section] = (),
    jobs: int | None = None,
) -> bytes:
    if kind == "xlsx":
        return workbook(project, outcome, studies)
    return (pdf if kind == "pdf" else html)(report_of(project, outcome, studies, jobs))
