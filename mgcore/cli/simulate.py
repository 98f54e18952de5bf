"""`mgcore simulate`."""

import click

from mgcore.cli.common import project_options
from mgcore.cli.output import NOT_FEASIBLE, print_outcome
from mgcore.project import Project
from mgcore.sizing.search import current_outcome


@click.command()
@project_options
def command(project: Project, as_json: bool, jobs: int | None) -> None:
    """Run the design under [design] through the year; with none there, size the plant first.

    A design of your own that misses a limit gets a warning, and still exits 0.
    """
    outcome = current_outcome(project)
    print_outcome(project, outcome, as_json)
    if not (outcome.feasible or project.design.is_chosen):
        raise SystemExit(NOT_FEASIBLE)
