"""Against a loopback server that replays the services' documented replies."""

import time
from datetime import date

import numpy as np
import pytest

from mgcore.errors import InputError
from mgcore.inputs.download import download_weather
from mgcore.inputs.year import build_year
from mgcore.project import DataFile, Project, dump_project, open_project
from tests.inputs.services import AIR_C, SUN_KWH_M2_DAY, WIND_MS, nasa_reply, serving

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
    ("name", "status", "body", "message"),
    [
        ("nasa", 422, {"messages": ["Bad start.", "Bad end."]}, r"422\): Bad start. Bad end. Try"),
        ("pvgis", 400, {"message": "Location over the sea"}, r"PVGIS refused.*over the sea\."),
        ("nasa", 429, b"", "NASA POWER is busy"),
        ("pvgis", 529, b"", "PVGIS is busy"),
        ("nasa", 500, b"<html>", r"refused the request \(HTTP 500\)\. Try"),
        ("nasa", 403, b"[1]", r"HTTP 403\)\. Try"),
        ("nasa", 200, b"<html>Log in</html>", "log-in page"),
        ("pvgis", 200, b"", "not weather data"),
        ("nasa", 200, b'{"type": "Feature", "geom', "no usable year"),
        ("pvgis", 200, {}, "no usable year"),
    ],
)
def test_each_failure_has_its_message_and_another_way(service, name, status, body, message):
    service.answer = lambda _: (status, body)
    with pytest.raises(InputError, match=message) as refusal:
        download_weather(name, *MALI)
    assert "twelve monthly means" in str(refusal.value)


def test_a_reply_without_sunshine_is_refused_and_one_without_wind_is_taken(service):
    reply = nasa_reply(*MALI, 2023)
    series = reply["properties"]["parameter"]
    service.answer = lambda _: (200, reply)
    sun = series.pop("ALLSKY_SFC_SW_DWN")
    with pytest.raises(InputError, match="no usable year"):
        download_weather("nasa", *MALI)
    series["ALLSKY_SFC_SW_DWN"] = dict.fromkeys(sun, -999.0)
    with pytest.raises(InputError, match="no usable year"):
        download_weather("nasa", *MALI)
    series["ALLSKY_SFC_SW_DWN"] = sun
    del series["WS10M"]
    year = year_of(download_weather("nasa", *MALI))
    assert not year.wind_ms.any() and "wind" in " ".join(year.notes + year.warnings)


@pytest.mark.parametrize("pause_s", [0.02, 2], ids=["a trickle", "silence"])
def test_a_slow_service_times_out(service, pause_s):
    service.answer = lambda _: (200, (time.sleep(pause_s) or b" " for _ in range(500)))
    with pytest.raises(InputError, match=r"did not answer within 0\.2 seconds"):
        download_weather("pvgis", *MALI, timeout_s=0.2)


def test_being_offline_is_said(service):
    service.server.shutdown()
    service.server.server_close()
    with pytest.raises(InputError, match=r"cannot be reached.*offline"):
        download_weather("nasa", *MALI)


def test_no_request_goes_out_for_a_place_that_does_not_exist(service):
    with pytest.raises(InputError, match="no place at latitude 120"):
        download_weather("nasa", 120, 8)
    assert not service.asked
