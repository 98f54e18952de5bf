"""`mgcore risk`."""

import click

from mgcore.cli.common import project_options
from mgcore.cli.output import NOT_FEASIBLE, print_blocks, print_json, print_notes, progress_bar
from mgcore.project import Project
from mgcore.studies.risk.study import risk
from mgcore.words import say


@click.command()
@project_options
def command(project: Project, as_json: bool, jobs: int | None) -> None:
    """Draw futures of weather, demand and prices, and show the spread of cost and unmet load.

    The ranges are the keys of [risk]. Exits 1 if the plant misses a limit even as planned.
    """
    with progress_bar(say("Drawing futures")) as progress:
        outcome = risk(project, jobs=jobs, progress=progress)
    if as_json:
        print_json(outcome.to_dict())
    else:
        from mgcore.present.common.units import Units
        from mgcore.present.outlook.risk import section

        print_blocks(section(project, outcome, Units.of(project)))
    print_notes(project, outcome.notices)
    if not outcome.feasible:
        raise SystemExit(NOT_FEASIBLE)
