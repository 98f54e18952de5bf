"""`mgcore read`."""

from collections.abc import Iterator, Sequence
from typing import Any

import click

from mgcore.cli.common import jobs_option, json_option, project_from, set_option
from mgcore.cli.output import print_blocks, print_json, print_notes
from mgcore.errors import InputError
from mgcore.inputs.reading import reading_of
from mgcore.present.common.blocks import Stat, Stats
from mgcore.present.common.units import number

_FIGURES = {
    "step_minutes": ("Step", "minutes"),
    "days": ("Length", "days"),
    "mean_kw": ("Mean load", "kW"),
    "peak_kw": ("Peak of hourly means", "kW"),
    "kwh_per_day": ("Daily energy", "kWh"),
    "ghi_kwh_m2_day": ("Sunshine on level ground", "kWh/m² a day"),
    "mean_temp_c": ("Mean temperature", "°C"),
    "mean_wind_ms": ("Mean wind", "m/s"),
    "wind_height_m": ("Height of the wind readings", "m"),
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
        print_blocks(Stats(list(_stats(reading.summary()))), "\n".join(reading.notes))
    warnings = list(reading.warnings)
    try:
        reading.year()
    except InputError as error:
        warnings.append(str(error))
    print_notes(None, warnings)


def _stats(summary: dict[str, Any]) -> Iterator[Stat]:
    for key, (label, unit) in _FIGURES.items():
        if (value := summary.get(key)) is not None:
            yield Stat(label, f"{value:,.0f}" if value % 1 == 0 else number(value), unit)
    if (hour := summary.get("sun_centre_hour")) is not None:
        minutes = round(hour * 60)
        yield Stat(
            "Middle of the sunshine", f"{minutes // 60:02}:{minutes % 60:02}", "site's clock"
        )
