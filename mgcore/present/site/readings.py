"""What was understood of a weather or load file, as figures to check against what one knows."""

from collections.abc import Mapping
from typing import Any

from mgcore.present.common.blocks import Stat, Stats
from mgcore.present.common.units import NOTHING, count, number, size


def weather_understood(summary: Mapping[str, Any]) -> Stats:
    sun, temp, wind, noon = (
        summary[key] for key in ("ghi_kwh_m2_day", "mean_temp_c", "mean_wind_ms", "sun_centre_hour")
    )
    stats = [
        _span(summary),
        _mean("Sunshine", sun, "kWh/m²", "a day, on level ground", "only on a tilted plane"),
        _mean("Air", temp, "°C", "on average"),
        _mean("Wind", wind, "m/s", f"at {number(summary['wind_height_m'] or 0)} m"),
    ]
    if noon is not None:
        hour, minute = divmod(round(noon * 60), 60)
        help = "Far from noon, the file's clock or the site's is wrong."
        stats.append(Stat("Sunshine centres on", f"{hour:02}:{minute:02}", "site's clock", help))
    return Stats(stats)


def load_understood(summary: Mapping[str, Any]) -> Stats:
    return Stats(
        [
            _span(summary),
            Stat("Energy", f"{size(summary['kwh_per_day'])} kWh", "a day, in the file"),
            Stat("Mean", f"{size(summary['mean_kw'])} kW", "over those days"),
            Stat("Peak", f"{size(summary['peak_kw'])} kW", "of hourly means"),
        ]
    )


def _mean(label: str, value: float | None, unit: str, note: str, none: str = "not read") -> Stat:
    return (
        Stat(label, NOTHING, none)
        if value is None
        else Stat(label, f"{number(value)} {unit}", note)
    )


def _span(summary: Mapping[str, Any]) -> Stat:
    minutes = summary["step_minutes"]
    step = "as monthly means" if minutes is None else f"in {number(minutes)}-minute steps"
    return Stat("The file holds", count(summary["days"], "day"), step)
