"""`mgcore pareto`."""

import click

from mgcore.cli.common import project_options
from mgcore.cli.listing import print_listing
from mgcore.cli.output import progress_bar
from mgcore.present.common.blocks import Section
from mgcore.present.common.units import Units
from mgcore.project import Project
from mgcore.studies.trade_offs import MOST_POINTS, POINTS, trade_offs
from mgcore.words import say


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
    with progress_bar(say("Finding trade-offs")) as progress:
        study = trade_offs(project, points, progress=progress)

    def section() -> Section:
        from mgcore.present.explore import ladders
        from mgcore.present.explore.pareto import ParetoSet

        units = Units.of(project)
        pareto = ParetoSet(project, study.points, units)
        tables = [*ladders.tables(project, study, units), *pareto.tables()]
        return Section("", ladders.lead(study, units), tables)

    names = [say("Design {number}", number=at) for at in range(1, len(study.points) + 1)]
    print_listing(project, study.points, names, as_json, section)
