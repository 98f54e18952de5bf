"""Weather and load files, as people really have them."""

import io
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from mgcore.errors import InputError
from mgcore.inputs.readers.ambiguous import Ambiguous
from mgcore.inputs.series import HOURS, LoadYear, MonthlyWeather, Place, WeatherYear
from mgcore.project.datafile import DataFile, decode_text
from mgcore.project.sources import LoadSource, WeatherSource

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["Ambiguous", "LoadReading", "WeatherReading", "preview", "read_load", "read_weather"]


@dataclass(frozen=True)
class WeatherReading:
    weather: WeatherYear
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def summary(self) -> dict[str, Any]:
        ghi = float(self.weather.irradiance_w_m2.mean()) * 24 / 1000
        return {"step_minutes": 60, "days": 365, "ghi_kwh_m2_day": ghi, "notes": []}

    def year(self) -> WeatherYear | MonthlyWeather:
        return self.weather


@dataclass(frozen=True)
class LoadReading:
    load: LoadYear
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def summary(self) -> dict[str, Any]:
        mean, peak = float(self.load.load_kw.mean()), float(self.load.load_kw.max())
        figures = {"mean_kw": mean, "peak_kw": peak, "kwh_per_day": mean * 24}
        return {"step_minutes": 60, "days": 365, **figures, "notes": []}

    def year(self) -> LoadYear:
        return self.load


def preview(file: DataFile) -> "pd.DataFrame":
    import pandas as pd

    return pd.read_csv(io.StringIO(decode_text(file.content)), dtype=str, nrows=8)


def _columns(file: DataFile, *names: str) -> list[Any]:
    import pandas as pd

    frame = pd.read_csv(io.StringIO(decode_text(file.content)))
    if len(frame) != HOURS or not set(names) <= set(frame):
        raise InputError(f"{file.name} needs {HOURS} rows and the columns {', '.join(names)}.")
    return [frame[name].to_numpy(float) for name in names]


def read_weather(file: DataFile, site: WeatherSource) -> WeatherReading:
    shift = round(site.utc_offset_h - (site.weather_utc_offset_h or 0))
    sun, temp, wind = (np.roll(c, shift) for c in _columns(file, "ghi_w_m2", "temp_c", "wind_ms"))
    place = Place(site.latitude, site.longitude, site.utc_offset_h)
    return WeatherReading(WeatherYear(place, sun, temp, wind, site.wind_height_m or 10))


def read_load(file: DataFile, load: LoadSource) -> LoadReading:
    return LoadReading(LoadYear(_columns(file, "load_kw")[0]))
