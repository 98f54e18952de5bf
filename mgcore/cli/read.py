"""`mgcore read`."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from typing import Any

import click

from mgcore.cli.common import jobs_option, json_option, project_from, set_option
from mgcore.cli.output import print_blocks, print_json, print_notes
from mgcore.errors import InputError
from mgcore.inputs.reading import reading_of
from mgcore.inputs.series import CALENDAR_YEAR
from mgcore.present.common.blocks import Stat, Stats
from mgcore.present.common.units import number
from mgcore.words import Text, dated, localised, say

_FIGURES = {
    "step_minutes": (Text("Step"), Text("minutes")),
    "days": (Text("Length"), Text("days")),
    "mean_kw": (Text("Mean load"), "kW"),
    "peak_kw": (Text("Peak of hourly means"), "kW"),
    "kwh_per_day": (Text("Daily energy"), "kWh"),
    "ghi_kwh_m2_day": (Text("Sunshine on level ground"), Text("kWh/m² a day")),
    "mean_temp_c": (Text("Mean temperature"), "°C"),
    "mean_wind_ms": (Text("Mean wind"), "m/s"),
    "wind_height_m": (Text("Height of the wind readings"), "m"),
}


@click.command()
@click.argument("path", metavar="FILE")
@click.option(
    "--as",
    "kind",
    type=click.Choice(["weather", "load"], case_sensitive=False),
    required=True,
    help="What the file holds.",
)
@set_option
@json_option
@jobs_option
def command(path: str, kind: str, changes: Sequence[str], as_json: bool, jobs: int | None) -> None:
    """Show what is understood of a weather or load file."""
    reading = reading_of(path, kind, project_from(None, changes))
    if as_json:
        print_json(reading.summary())
    else:
        print_blocks(Stats(list(_stats(reading.figures))), "\n".join(map(str, reading.notes)))
    warnings = list(reading.warnings)
    try:
        reading.year()
    except InputError as error:
        warnings.append(error.notice)
    print_notes(None, map(str, warnings))


def _stats(summary: dict[str, Any]) -> Iterator[Stat]:
    for key, (label, unit) in _FIGURES.items():
        if (value := summary.get(key)) is not None:
            shown = localised(f"{value:,.0f}") if value % 1 == 0 else number(value)
            yield Stat(str(label), shown, str(unit))
    if (hour := summary.get("sun_centre_hour")) is not None:
        noon = datetime(CALENDAR_YEAR, 1, 1) + timedelta(minutes=round(hour * 60))
        yield Stat(say("Middle of the sunshine"), dated(noon, "HH:mm"), say("site's clock"))
