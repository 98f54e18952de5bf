"""`mgcore sweep`."""

import click

from mgcore.cli.common import project_options
from mgcore.cli.listing import print_listing
from mgcore.cli.output import progress_bar
from mgcore.present.common.blocks import Section
from mgcore.present.common.units import Units
from mgcore.project import Project
from mgcore.studies.sweeps import STEPS, is_weight, spaced, sweep
from mgcore.words import say


@click.command()
@click.option("--key", required=True, metavar="TABLE.KEY", help="The number to vary.")
@click.option("--from", "first", type=float, help="The first value, in the project file's units.")
@click.option("--to", "last", type=float, help="The last value.")
@click.option("--steps", type=int, default=STEPS, show_default=True, help="How many values.")
@click.option(
    "--share-rest", is_flag=True, help="For a weight: the other four share the rest of 1."
)
@project_options
def command(
    project: Project,
    as_json: bool,
    jobs: int | None,
    key: str,
    first: float | None,
    last: float | None,
    steps: int,
    share_rest: bool,
) -> None:
    """Re-size the plant at each value of one key, beside today's design.

    Without --from and --to, the key's usual range; a weight then goes from 0 to 1 with
    --share-rest. Exits 1 if no point keeps the limits.
    """
    values = spaced(project, key, first, last, steps)
    share_rest = share_rest or (is_weight(key) and first is None and last is None)
    with progress_bar(say("Sweeping")) as progress:
        points = sweep(project, key, values, share_rest=share_rest, jobs=jobs, progress=progress)

    def section() -> Section:
        from mgcore.present.sensitivity.sweeps import Sweep

        swept = Sweep(project, key, points, Units.of(project))
        return Section(str(swept.title), swept.lead(), [swept.table()])

    names = [say("At {value:g}", value=value) for value in values]
    print_listing(project, points, names, as_json, section)
