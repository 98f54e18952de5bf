"""Against a loopback server that replays the services' documented replies."""

import time
from datetime import date

import numpy as np
import pytest

from mgcore.inputs.download import download_weather
from mgcore.inputs.year import build_year
from mgcore.project import DataFile, Project, dump_project, open_project
from tests.inputs.services import AIR_C, SUN_KWH_M2_DAY, WIND_MS, nasa_reply, serving
from tests.words import codes, refused

MALI = (12.5, -8.0)


@pytest.fixture
def service(monkeypatch):
    with serving(monkeypatch) as running:
        yield running


def year_of(file):
    project = Project.build({"site": {"weather_file": file.name, "utc_offset_h": 0}}, [file])
    return build_year(open_project(DataFile("saved.toml", dump_project(project).encode())))


@pytest.mark.parametrize("name", ["nasa", "pvgis"])
def test_a_download_is_a_year_that_is_kept_with_the_project(service, name):
    year = year_of(download_weather(name, *MALI))
    assert (year.place.latitude, year.place.longitude, year.wind_height_m) == (*MALI, 10)
    means = year.irradiance_w_m2.mean() * 0.024, year.temp_c.mean(), year.wind_ms.mean()
    assert means == pytest.approx((SUN_KWH_M2_DAY, AIR_C, WIND_MS), rel=0.003)
    day = year.irradiance_w_m2.reshape(365, 24).mean(axis=0)
    assert np.average(np.arange(24) + 0.5, weights=day) == pytest.approx(12 + 8 / 15, abs=0.1)


def test_the_requests_are_the_documented_ones_and_are_not_repeated(service):
    for name in ("nasa", "pvgis", "nasa", "pvgis"):
        download_weather(name, *MALI)
    year = date.today().year - 2
    assert service.asked == [
        {
            "parameters": "ALLSKY_SFC_SW_DWN,T2M,WS10M",
            "community": "re",
            "latitude": "12.5",
            "longitude": "-8.0",
            "start": f"{year}0101",
            "end": f"{year}1231",
            "format": "json",
            "time-standard": "utc",
        },
        {"lat": "12.5", "lon": "-8.0", "outputformat": "json"},
    ]


@pytest.mark.parametrize(
    ("name", "status", "body", "code", "values"),
    [
        (
            "nasa",
            422,
            {"messages": ["Bad start.", "Bad end."]},
            "refused",
            {"status": 422, "reason": "Bad start. Bad end"},
        ),
        ("pvgis", 400, {"message": "Over the sea"}, "refused", {"reason": "Over the sea"}),
        ("nasa", 429, b"", "busy", {"status": 429}),
        ("pvgis", 529, b"", "busy", {"status": 529}),
        ("nasa", 500, b"<html>", "refused", {"status": 500}),
        ("nasa", 403, b"[1]", "refused", {"status": 403}),
        ("nasa", 200, b"<html>Log in</html>", "not_weather", {}),
        ("pvgis", 200, b"", "not_weather", {}),
        ("nasa", 200, b'{"type": "Feature", "geom', "unusable", {}),
        ("pvgis", 200, {}, "unusable", {}),
    ],
)
def test_each_failure_has_its_message_and_another_way(service, name, status, body, code, values):
    service.answer = lambda _: (status, body)
    title = {"nasa": "NASA POWER", "pvgis": "PVGIS"}[name]
    with refused(f"download.{code}", service=title, **values) as refusal:
        download_weather(name, *MALI)
    assert refusal.value.values["otherwise"]
    assert refusal.value.values.get("reason") == values.get("reason")


def test_a_reply_without_sunshine_is_refused_and_one_without_wind_is_taken(service):
    reply = nasa_reply(*MALI, 2023)
    series = reply["properties"]["parameter"]
    service.answer = lambda _: (200, reply)
    sun = series.pop("ALLSKY_SFC_SW_DWN")
    with refused("download.unusable"):
        download_weather("nasa", *MALI)
    series["ALLSKY_SFC_SW_DWN"] = dict.fromkeys(sun, -999.0)
    with refused("download.unusable"):
        download_weather("nasa", *MALI)
    series["ALLSKY_SFC_SW_DWN"] = sun
    del series["WS10M"]
    year = year_of(download_weather("nasa", *MALI))
    assert not year.wind_ms.any() and "weather.no_wind" in codes(year.notes)


@pytest.mark.parametrize("pause_s", [0.02, 2], ids=["a trickle", "silence"])
def test_a_slow_service_times_out(service, pause_s):
    service.answer = lambda _: (200, (time.sleep(pause_s) or b" " for _ in range(500)))
    with refused("download.timeout", timeout_s=0.2):
        download_weather("pvgis", *MALI, timeout_s=0.2)


def test_being_offline_is_said(service):
    service.server.shutdown()
    service.server.server_close()
    with refused("download.unreachable"):
        download_weather("nasa", *MALI)


def test_no_request_goes_out_for_a_place_that_does_not_exist(service):
    with refused("download.no_such_place", latitude=120):
        download_weather("nasa", 120, 8)
    assert not service.asked
