"""`mgcore report`."""

import click

from mgcore.cli.common import project_options
from mgcore.cli.output import NOT_FEASIBLE, print_blocks, print_json, print_notes
from mgcore.present.plant.in_force import headline
from mgcore.present.report.pdf import font_warnings
from mgcore.present.report.write import report
from mgcore.project import Project
from mgcore.studies.in_force import in_force
from mgcore.words import say


@click.command()
@click.option("--out", required=True, metavar="FILE", help="A .pdf, .html or .xlsx file to write.")
@project_options
def command(project: Project, out: str, as_json: bool, jobs: int | None) -> None:
    """Write a report on the design in force, with the studies that the project lists."""
    outcome = report(project, out, jobs=jobs)
    if as_json:
        print_json(outcome.to_dict())
    else:
        print_blocks(headline(in_force(project)), say("The report is in {file}.", file=out))
    fonts = font_warnings(project) if out.lower().endswith(".pdf") else []
    print_notes(project, [*outcome.notices, *fonts])
    if not (outcome.feasible or project.design.is_chosen):
        raise SystemExit(NOT_FEASIBLE)
