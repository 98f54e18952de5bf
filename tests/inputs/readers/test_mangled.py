"""Harmless mangling changes nothing. Any other gives a sound reading or our own error."""

import json
import random
from csv import QUOTE_ALL, QUOTE_MINIMAL

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mgcore import InputError
from mgcore.inputs.readers import preview
from tests.inputs.readers import made, test_weather
from tests.inputs.readers.made import csv, lines
from tests.words import refused

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

DAYS = slice(15 * 24, 18 * 24)
STAMPS = [
    "%Y-%m-%d %H:%M",
    "%d/%m/%Y %H:%M:%S",
    "%m/%d/%Y %I:%M %p",
    "%d-%b-%y %H:%M",
    "%Y%m%dT%H%M",
]
SCRAPS = [
    *',;\t"\n\r -+.:/()[]{}0179eTZ\x00\x1f°é',
    *("", "", "nan", "-999", "1e400", "1e300", "9" * 30, "24:00", "29/02", "2024-02-29", "1900"),
    *("kWh", "hour", "year", "month", "day", "minute", "time", "Jan", "Total", "UTC+99", "null"),
    *("Latitude 95", "Time zone -14", "\n200,", "\n300,", "\n\n", "+23:59"),
]


def samples():
    sky, demand = made.weather_frame()[:30], made.load_frame()[:50]
    parts = pd.DataFrame(test_weather.PARTS)[:30]
    nasa = test_weather.named(sky, "ALLSKY_SFC_SW_DWN", "T2M", "WS10M")
    months = pd.DataFrame([test_weather.GHI], ["GHI kWh/m2"], test_weather.MONTHS)
    days = pd.DataFrame(made.LOAD_KW[:72].reshape(3, 24), made.HOURS[:72:24].date)
    return [
        csv(sky, date_format="%Y-%m-%dT%H:%MZ"),
        csv(demand),
        csv(demand[:3]),
        csv(demand, sep=";", decimal=",", date_format="%d/%m/%y %I:%M %p"),
        csv(
            demand.assign(load_kw=demand.load_kw.cumsum().round(), time=44927 + np.arange(50) / 24)
        ),
        csv(pd.concat([demand.assign(kind="Import"), demand.assign(kind="Export")])),
        lines(*made.DAY_KW),
        pd.DataFrame({"kW": made.DAY_KW}).to_csv(index_label="hour"),
        days.to_csv(),
        months.to_csv(),
        months.T.to_csv(index_label="Month"),
        test_weather.nasa_titles("LST", "Wh/m^2") + csv(pd.concat([parts, nasa], axis=1)),
        test_weather.nasa_json(
            nasa.set_axis(sky.time.dt.strftime("%Y%m%d%H")).to_dict(), "UTC", ""
        ),
        json.dumps({"rows": sky.astype({"time": str}).to_dict("records")}),
        lines(*test_weather.epw(made.weather_frame()).splitlines()[:30]),
        lines("200,1,E1,E1,E1,N1,7,KWH,60,", *(f"300,2023032{n},{'1,' * 24}A" for n in range(3))),
    ]


def mangled(text, rng):
    for _ in range(rng.choice([1, 1, 2, 5, 20])):
        at = int(len(text) * rng.random() ** 2)
        rows = text.split("\n")
        scrap, piece = rng.choice(SCRAPS), text[at : at + rng.randint(1, 6)]
        text = rng.choice(
            [
                text[:at] + scrap + text[at + rng.choice([0, 1, 4, 40]) :],
                text[:at] + scrap + text[at + 1 :],
                text.replace(piece, scrap)[:20_000],
                text[: len(text) - at],
                "\n".join(rng.choices(rows, k=len(rows))),
            ]
        )
    return text.encode(rng.choice(["utf-8"] * 8 + ["utf-16", "cp1252"]), "replace")


def check(content, **load_keys):
    """How many of the two readers took it."""
    taken = 0
    for read in (made.weather, lambda content: made.load(content, **load_keys)):
        try:
            reading = read(content)
            json.dumps(reading.summary(), allow_nan=False)
            taken += 1
            year = reading.year()
        except InputError as error:
            assert error.values["file"] == "made.csv"
            continue
        names = ("load_kw", "irradiance_w_m2", "ghi_kwh_m2_day", "wind_ms")
        for values in (getattr(year, name, None) for name in names):
            if values is not None:
                assert len(values) == 12 or len(values) % 365 == 0
                assert np.isfinite(values).all()
                assert np.min(values) >= 0
    assert len(preview(made.file_of(content))) <= 24
    return taken


def test_mangled_files():
    rng, texts, taken = random.Random(0), samples(), 0
    for _ in range(600):
        keys = rng.choice([{}, {"unit": "kWh"}, {"unit": "W", "step_minutes": 60}])
        taken += bool(check(mangled(rng.choice(texts), rng), **keys))
    assert 60 < taken < 540  # a tenth at least are read, and a tenth refused


def harmlessly_mangled(frame, rng):
    """Any mix of the ways in which people and programs save the same readings."""

    def sometimes():
        return rng.random() < 0.3

    if sometimes():
        frame = pd.concat([frame, frame[10:20]])
    if sometimes():
        frame = frame[::-1] if sometimes() else frame.sample(frac=1, random_state=rng.randrange(99))
    separator = rng.choice(",;\t|")
    heading, *rows = csv(
        frame[rng.sample(list(frame), frame.shape[1])],
        sep=separator,
        decimal=rng.choice(".,"),
        quoting=QUOTE_ALL if sometimes() else QUOTE_MINIMAL,
        date_format=rng.choice(STAMPS),
    ).splitlines()
    for extra in ("", " ", separator * 2, heading):
        if sometimes():
            rows.insert(rng.randrange(1, len(rows)), extra)
    rows = [*["Côte d’Ivoire, meter 7", ""] * sometimes(), heading, *rows, *["End"] * sometimes()]
    text = rng.choice(["\n", "\r\n", "\r"]).join(rows) + rng.choice(["", "\n", "\n\n"])
    text = text.upper() if sometimes() else text
    return text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]))


@pytest.mark.parametrize("seed", range(3))
def test_a_harmlessly_mangled_load_gives_every_reading(seed):
    rng, frame = random.Random(seed), made.load_frame()[DAYS]
    for _ in range(50):
        reading = made.load(harmlessly_mangled(frame, rng))
        assert reading.figures["days"] == 3
        # Monday 16 January 2023 keeps its weekday in the year that is sized on: it is the 15th.
        np.testing.assert_allclose(reading.year().load_kw[14 * 24 :][:72], frame.load_kw)


@pytest.mark.parametrize("seed", range(3))
def test_harmlessly_mangled_weather_gives_its_means_and_its_clock(seed):
    rng, frame = random.Random(seed), made.weather_frame()[DAYS]
    expected = {
        "step_minutes": 60,
        "days": 3,
        "ghi_kwh_m2_day": frame.ghi_w_m2.sum() / 3000,
        "mean_temp_c": frame.temp_c.mean(),
        "mean_wind_ms": frame.wind_ms.mean(),
        "wind_height_m": 10,
        "sun_centre_hour": np.average(frame.time.dt.hour + 0.5, weights=frame.ghi_w_m2),
    }
    for _ in range(50):
        reading = made.weather(harmlessly_mangled(frame, rng), **made.SITE)
        assert reading.figures == pytest.approx(expected) and not reading.warnings


@pytest.mark.parametrize("cell", ["", "n/a", "-999", "#DIV/0!", "OFFLINE", "3..1", "about 3", "-4"])
@pytest.mark.parametrize("at", [1, 30, 70])
def test_one_mangled_cell_is_a_gap_or_is_refused_by_its_row(cell, at):
    frame = made.load_frame()[DAYS].astype({"load_kw": object})
    expected = frame.load_kw.to_numpy(float)
    frame.iloc[at, 1] = cell
    if code := {
        "3..1": "file.not_a_number",
        "about 3": "file.not_a_number",
        "-4": "load.negative",
    }.get(cell):
        with refused(code, row=at + 2, cell=cell):
            made.load(frame)
    else:
        expected[at] = (expected[at - 1] + expected[at + 1]) / 2
        np.testing.assert_allclose(made.load(frame).year().load_kw[14 * 24 :][:72], expected)


@given(st.binary(max_size=200) | st.lists(st.sampled_from(SCRAPS), max_size=80).map("".join))
def test_anything_at_all(content):
    check(content, unit="kW")
