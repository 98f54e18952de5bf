"""From a project to a report's file."""

from collections.abc import Sequence
from pathlib import Path

from mgcore.errors import InputError
from mgcore.model.outcome import Outcome
from mgcore.present.blocks import Section
from mgcore.present.report.contents import report_of
from mgcore.present.report.html import html
from mgcore.present.report.pdf import pdf
from mgcore.present.report.workbook import workbook
from mgcore.project import Project
from mgcore.project.storage import write_file
from mgcore.sizing.search import current_outcome

KINDS = {
    "pdf": "application/pdf",
    "html": "text/html",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def report(project: Project, out: str | Path) -> Outcome:
    """Write a .pdf, .html or .xlsx report on the project's own design, or else on the best one.

    Returns the outcome that it reports.
    """
    kind = Path(out).suffix.lower().removeprefix(".")
    if kind not in KINDS:
        raise InputError(f"{out} is no kind of report. End its name with .pdf, .html or .xlsx.")
    outcome = current_outcome(project)
    write_file(Path(out), render(kind, project, outcome))
    return outcome


def render(kind: str, project: Project, outcome: Outcome, studies: Sequence[Section] = ()) -> bytes:
    if kind == "xlsx":
        return workbook(project, outcome, studies)
    return (pdf if kind == "pdf" else html)(report_of(project, outcome, studies))
