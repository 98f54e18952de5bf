"""The keys that say how to read the user's weather and load files."""

from typing import Literal

from mgcore.project.fields import Table, param


class WeatherSource(Table):
    """Where the site is, and its weather file. A position not given is taken from the file."""

    latitude: float = param(
        -3.39, "Latitude", "North is positive.", "°", low=-90, high=90, common=True
    )
    longitude: float = param(
        37.72, "Longitude", "East is positive.", "°", low=-180, high=180, common=True
    )
    utc_offset_h: float = param(
        3,
        "Site clock",
        "The site's standard time, which the load and every chart use.",
        "h from UTC",
        low=-12,
        high=14,
        common=True,
    )
    weather_file: str | None = param(
        None,
        "Weather file",
        "A year of sunshine, and of temperature and wind if known.",
        unset="a year is synthesised from monthly means",
    )
    weather_utc_offset_h: float | None = param(
        None,
        "Clock of the weather file",
        "The time zone of the file's stamps.",
        "h from UTC",
        low=-12,
        high=14,
        unset="as the file states, else found from its sunshine",
    )
    wind_height_m: float | None = param(
        None,
        "Height of the wind readings",
        "How far above the ground the wind was measured.",
        "m",
        low=0.1,
        high=300,
        unset="as the file states, else 10 (1 for the built-in year)",
    )


class LoadSource(Table):
    """The load file."""

    file: str | None = param(
        None,
        "Load file",
        "Measured or modelled demand.",
        unset="a year is built from a typical day or a village",
    )
    unit: Literal["W", "kW", "MW", "Wh", "kWh"] | None = param(
        None, "Unit", "Power, or energy in each step.", unset="as the header states"
    )
    column: str | None = param(
        None, "Column", "Which series to read, when the file has several.", unset="the only one"
    )
    step_minutes: int | None = param(
        None,
        "Step of the file",
        "Time between readings, when there are no stamps.",
        "min",
        low=1,
        high=60,
        unset="from the stamps or the length",
    )
