"""`mgcore pareto`."""

import click

from mgcore.cli.common import project_options
from mgcore.cli.listing import print_listing
from mgcore.cli.output import progress_bar
from mgcore.present.common.blocks import Section
from mgcore.present.common.units import Units
from mgcore.project import Project
from mgcore.studies.trade_offs import MOST_POINTS, POINTS, trade_offs


@click.command()
@click.option(
    "--points",
    type=click.IntRange(1, MOST_POINTS),
    default=POINTS,
    show_default=True,
    help="How many designs to give.",
)
@project_options
def command(project: Project, as_json: bool, jobs: int | None, points: int) -> None:
    """Find designs of which none beats another in cost, emissions, unmet load and dump.

    Choose the generator with --set design.generator_kw=7. Exits 1 if no design keeps the limits.
    """
    with progress_bar("Finding trade-offs") as progress:
        study = trade_offs(project, points, progress=progress)

    def section() -> Section:
        from mgcore.present.explore.trade_offs import lead, tables

        units = Units.of(project)
        return Section("", lead(study, units), tables(project, study, units))

    names = [f"Design {at}" for at in range(1, len(study.points) + 1)]
    print_listing(project, study.points, names, as_json, section)
