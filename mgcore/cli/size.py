"""`mgcore size`."""

import click

from mgcore.cli.common import project_options
from mgcore.cli.output import NOT_FEASIBLE, print_outcome
from mgcore.project import Project
from mgcore.sizing.search import size, without_own_design


@click.command()
@project_options
def command(project: Project, as_json: bool, jobs: int | None) -> None:
    """Find the best design. Exits 1, with the nearest design, if none keeps the limits."""
    outcome = size(project)
    print_outcome(without_own_design(project), outcome, as_json)
    if not outcome.feasible:
        raise SystemExit(NOT_FEASIBLE)
