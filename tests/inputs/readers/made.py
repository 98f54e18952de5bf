"""Small files of our own making, with the series that they hold."""

import io
from functools import cache

import numpy as np
import pandas as pd

from mgcore.inputs.readers import read_load, read_weather
from mgcore.project import DataFile
from mgcore.project.sources import LoadSource, WeatherSource

LATITUDE, LONGITUDE, CLOCK_H = 12.0, 34.0, 2
SITE = {"latitude": LATITUDE, "longitude": LONGITUDE, "utc_offset_h": CLOCK_H}
HOURS = pd.date_range("2023-01-01", periods=8760, freq="h")
DAY_KW = np.array([3, 2, 2, 2, 3, 4, 6, 8, 9, 9, 9, 8, 8, 8, 9, 9, 10, 12, 15, 16, 14, 10, 6, 4.0])
LOAD_KW = (np.tile(DAY_KW, 365) * np.random.default_rng(0).uniform(0.8, 1.2, 8760)).round(2)


def sunshine(local_times):
    """W/m² at these instants of the site's clock, by pvlib's sun and not by ours."""
    from pvlib.solarposition import ephemeris

    utc = (local_times - pd.Timedelta(hours=CLOCK_H)).tz_localize("UTC")
    height = np.sin(np.radians(ephemeris(utc, LATITUDE, LONGITUDE)["elevation"].to_numpy()))
    clearness = np.random.default_rng(1).uniform(0.5, 1, 367)[local_times.day_of_year]
    return (1000 * np.maximum(height, 0) * clearness).round()


@cache
def _weather():
    rng = np.random.default_rng(2)
    ghi = sunshine(HOURS + pd.Timedelta(minutes=30))
    temp, wind = (15 + ghi / 80 + rng.random(8760)).round(1), (4 * rng.weibull(2, 8760)).round(1)
    return pd.DataFrame({"time": HOURS, "ghi_w_m2": ghi, "temp_c": temp, "wind_ms": wind})


def weather_frame(clock_h=CLOCK_H):
    """The year from 1 January 00:00 on this clock, each row stamped with its start."""
    frame = _weather().copy()
    frame.iloc[:, 1:] = np.roll(frame.iloc[:, 1:], clock_h - CLOCK_H, axis=0)
    return frame


def load_frame():
    return pd.DataFrame({"time": HOURS, "load_kw": LOAD_KW})


def csv(frame, **options):
    return frame.to_csv(**{"index": False, "lineterminator": "\n"} | options)


def lines(*parts):
    return "\n".join(map(str, parts)) + "\n"


def xlsx(**sheets):
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(list(row))
    book.save(content := io.BytesIO())
    return content.getvalue()


def file_of(content):
    content = csv(content) if isinstance(content, pd.DataFrame) else content
    return DataFile("made.csv", content.encode() if isinstance(content, str) else content)


def load(content, **keys):
    return read_load(file_of(content), LoadSource(**keys))


def weather(content, **keys):
    return read_weather(file_of(content), WeatherSource(**keys))


def said(reading):
    return reading.notes + reading.warnings


def assert_clean_load(reading, expected=LOAD_KW):
    np.testing.assert_allclose(reading.year().load_kw, expected, rtol=1e-9)
    assert not reading.warnings


def assert_clean_weather(reading, tolerance=1e-9):
    year, clean = reading.year(), weather_frame()
    np.testing.assert_allclose(year.irradiance_w_m2, clean.ghi_w_m2, atol=tolerance)
    np.testing.assert_allclose(year.temp_c, clean.temp_c, atol=1e-9)
    np.testing.assert_allclose(year.wind_ms, clean.wind_ms, atol=1e-9)
    assert not reading.warnings
