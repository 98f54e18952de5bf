"""Whatever a file holds, the answer is a sound reading or our own error."""

import contextlib
import json
import random

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mgcore import InputError
from mgcore.inputs.readers import preview
from tests.inputs.readers import made, test_weather
from tests.inputs.readers.made import csv, lines

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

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
    for read in (made.weather, lambda content: made.load(content, **load_keys)):
        with contextlib.suppress(InputError):
            reading = read(content)
            json.dumps(reading.summary(), allow_nan=False)
            year = reading.year()
            names = ("load_kw", "irradiance_w_m2", "ghi_kwh_m2_day", "wind_ms")
            for values in (getattr(year, name, None) for name in names):
                if values is not None:
                    assert len(values) == 12 or len(values) % 365 == 0
                    assert np.isfinite(values).all()
                    assert np.min(values) >= 0
    assert len(preview(made.file_of(content))) <= 24


def test_mangled_files():
    rng, texts = random.Random(0), samples()
    for _ in range(600):
        keys = rng.choice([{}, {"unit": "kWh"}, {"unit": "W", "step_minutes": 60}])
        check(mangled(rng.choice(texts), rng), **keys)


@given(st.binary(max_size=200) | st.lists(st.sampled_from(SCRAPS), max_size=80).map("".join))
def test_anything_at_all(content):
    check(content, unit="kW")
