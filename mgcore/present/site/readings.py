"""What was understood of a weather or load file, as figures to check against what one knows."""

from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Any

from mgcore.inputs.series import CALENDAR_YEAR
from mgcore.present.common.blocks import Stat, Stats
from mgcore.present.common.units import NOTHING, in_days, number, size
from mgcore.words import dated, say


def weather_understood(summary: Mapping[str, Any]) -> Stats:
    sun, temp, wind, noon = (
        summary[key] for key in ("ghi_kwh_m2_day", "mean_temp_c", "mean_wind_ms", "sun_centre_hour")
    )
    level, tilted = say("a day, on level ground"), say("only on a tilted plane")
    height = say("at {height} m", height=number(summary["wind_height_m"] or 0))
    stats = [
        _span(summary),
        _mean(say("Sunshine"), sun, "kWh/m²", level, tilted),
        _mean(say("Air"), temp, "°C", say("on average"), say("not read")),
        _mean(say("Wind"), wind, "m/s", height, say("not read")),
    ]
    if noon is not None:
        clock = dated(datetime(CALENDAR_YEAR, 1, 1) + timedelta(minutes=round(noon * 60)), "HH:mm")
        help = say("Far from noon, the file's clock or the site's is wrong.")
        stats.append(Stat(say("Sunshine centres on"), clock, say("site's clock"), help))
    return Stats(stats)


def load_understood(summary: Mapping[str, Any]) -> Stats:
    return Stats(
        [
            _span(summary),
            Stat(say("Energy"), f"{size(summary['kwh_per_day'])} kWh", say("a day, in the file")),
            Stat(say("Mean"), f"{size(summary['mean_kw'])} kW", say("over those days")),
            Stat(say("Peak"), f"{size(summary['peak_kw'])} kW", say("of hourly means")),
        ]
    )


def _mean(label: str, value: float | None, unit: str, note: str, why_none: str) -> Stat:
    if value is None:
        return Stat(label, NOTHING, why_none)
    return Stat(label, f"{number(value)} {unit}", note)


def _span(summary: Mapping[str, Any]) -> Stat:
    minutes = summary["step_minutes"]
    step = (
        say("as monthly means")
        if minutes is None
        else say("in {minutes}-minute steps", minutes=number(minutes))
    )
    return Stat(say("The file holds"), in_days(summary["days"]), step)
