"""`mgcore compare`."""

import click

from mgcore.cli.common import project_options
from mgcore.cli.listing import print_listing
from mgcore.cli.output import progress_bar
from mgcore.present.common.blocks import Section
from mgcore.present.common.units import Units
from mgcore.project import Project
from mgcore.studies.comparisons import COMPARISONS, compare
from mgcore.words import say


@click.command()
@click.option(
    "--by",
    type=click.Choice(list(COMPARISONS)),
    default="technologies",
    show_default=True,
    help="What to set side by side.",
)
@project_options
def command(project: Project, as_json: bool, jobs: int | None, by: str) -> None:
    """Size the plant for each alternative, and rank them. Exits 1 if none keeps the limits."""
    with progress_bar(say("Comparing")) as progress:
        rows = compare(project, by, jobs=jobs, progress=progress)

    def section() -> Section:
        from mgcore.present.explore import comparisons, solvers

        if by == "solvers":
            return solvers.section(project, rows, Units.of(project))
        return comparisons.section(by, project, rows, Units.of(project))

    print_listing(project, rows, [str(row.label) for row in rows], as_json, section)
