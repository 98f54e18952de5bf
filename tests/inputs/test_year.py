import subprocess
import sys
from datetime import date

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mgcore.inputs.series import Place
from mgcore.inputs.steps import interpolate, resample
from mgcore.inputs.tilt import Sky, suggested_tilt, tilt_yields
from mgcore.inputs.weather import site_weather
from mgcore.inputs.year import build_year, weather_years
from mgcore.project import DataFile, Project
from tests.inputs import said
from tests.words import codes, refused, values_of

MADRID_GHI = [2.1, 3.1, 4.4, 5.5, 6.5, 7.5, 7.8, 6.8, 5.2, 3.5, 2.3, 1.8]
MADRID = {"latitude": 40.4, "longitude": -3.7, "utc_offset_h": 1}
SUNNY_MADRID = MADRID | {"monthly_ghi_kwh_m2_day": MADRID_GHI}


def test_a_year_is_shared_and_read_only():
    year = build_year(Project())
    assert build_year(Project(generator={"fuel_price": 2})) is year
    assert year.synthetic_weather and year.synthetic_load
    assert codes(year.notes) == ["weather.synthetic", "load.synthetic"]
    for values in (year.load_kw, year.irradiance_w_m2, year.temp_c, year.wind_ms):
        assert not values.flags.writeable


def test_a_level_synthetic_year_needs_no_heavy_library():
    code = (
        "import sys, mgcore; from mgcore.inputs.year import build_year;"
        "build_year(mgcore.Project()); print({'pvlib', 'pandas', 'scipy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_timbilas_climate_stays_at_timbila():
    with refused("weather.none", latitude=40.4, longitude=-3.7):
        build_year(Project(site=MADRID))
    year = build_year(Project(site=SUNNY_MADRID, load={"day_kw": 5}))
    assert not year.wind_ms.any() and (year.temp_c == 25).all()
    assert "weather.no_wind" in codes(year.notes) and not year.warnings


@pytest.mark.parametrize(
    ("site", "height_m"),
    [({}, 1), ({"monthly_wind_ms": 5}, 10), ({"wind_height_m": 2}, 2), (SUNNY_MADRID, 10)],
)
def test_only_timbilas_own_wind_is_at_one_metre(site, height_m):
    assert build_year(Project(site=site)).wind_height_m == height_m


@pytest.mark.parametrize(
    ("site", "doubt"),
    [
        ({"monthly_ghi_kwh_m2_day": 5}, "site.position_assumed"),
        (SUNNY_MADRID | {"longitude": 100, "utc_offset_h": -7}, "site.clock_far_from_sun"),
        (MADRID | {"latitude": 5, "monthly_ghi_kwh_m2_day": 0.5}, "weather.unlikely_sunshine"),
        (
            MADRID | {"latitude": -20, "monthly_ghi_kwh_m2_day": np.add(MADRID_GHI, 3) / 2},
            "weather.seasons_reversed",
        ),
    ],
)
def test_implausible_sites_are_questioned(site, doubt):
    site = {key: np.asarray(value).tolist() for key, value in site.items()}
    assert doubt in codes(build_year(Project(site=site)).warnings)


def test_more_sunshine_than_the_sun_gives_is_refused():
    with said.refused("weather.above_the_sun", month=date(2018, 5, 1), latitude=-40.4):
        build_year(Project(site=SUNNY_MADRID | {"latitude": -40.4}))


@pytest.mark.parametrize("minutes", [30, 15, 10, 5])
def test_shorter_steps_keep_every_hours_energy(minutes):
    hours, fine = build_year(Project()), build_year(Project(operation={"step_minutes": minutes}))
    for name in ("load_kw", "irradiance_w_m2", "temp_c", "wind_ms"):
        means = getattr(fine, name).reshape(8760, -1).mean(axis=1)
        np.testing.assert_allclose(means, getattr(hours, name), atol=1e-9)
    assert fine.peak_load_kw == pytest.approx(hours.peak_load_kw)
    mean_jump = [np.abs(np.diff(year.irradiance_w_m2)).mean() for year in (hours, fine)]
    assert mean_jump[1] < mean_jump[0] * minutes / 60 * 1.3


def test_a_ramp_is_interpolated_as_a_ramp():
    assert interpolate(np.array([0.0, 4, 8, 12]), 8)[2:6] == pytest.approx([3, 5, 7, 9])


@given(st.lists(st.floats(0, 1e4), min_size=1, max_size=12), st.integers(1, 36))
def test_any_change_of_step_conserves_energy(values, count):
    for changed in (resample(np.array(values), count), interpolate(np.array(values), count)):
        assert len(changed) == count and changed.min() >= 0
        assert changed.mean() == pytest.approx(np.mean(values), abs=1e-9)


def test_tilting_agrees_with_pvlibs_own_chain():
    """pvlib on its own solar positions, at the middle of each hour."""
    import pvlib

    ghi = site_weather(Project(site=SUNNY_MADRID)).irradiance_w_m2
    times = pd.date_range("2017-12-31 23:30", periods=8760, freq="h", tz="UTC")
    sun = pvlib.solarposition.get_solarposition(times, 40.4, -3.7)
    parts = pvlib.irradiance.erbs(ghi, sun.zenith, times)
    for tilt, azimuth in [(35, 180), (35, 90), (60, 250)]:
        peer = pvlib.irradiance.get_total_irradiance(
            *(tilt, azimuth, sun.zenith, sun.azimuth, parts.dni, ghi, parts.dhi),
            dni_extra=pvlib.irradiance.get_extra_radiation(times),
            albedo=0.2,
            model="haydavies",
        ).poa_global
        project = Project(site=SUNNY_MADRID, pv={"tilt_deg": tilt, "azimuth_deg": azimuth})
        ours = build_year(project).irradiance_w_m2
        assert ours.mean() == pytest.approx(peer.mean(), rel=0.015)
        assert np.corrcoef(ours, peer)[0, 1] > 0.995


def test_a_level_plane_gets_the_level_sunshine_even_on_a_wrong_clock():
    ghi = np.roll(build_year(Project()).irradiance_w_m2, 3)
    level = Sky(Place(-3.39, 37.72, 3), ghi).on_plane(0, 0)
    np.testing.assert_allclose(level, ghi, rtol=0.01, atol=1)


def test_the_suggested_tilt_is_near_the_latitude_and_never_flat():
    for site, azimuth, low, high in [(SUNNY_MADRID, 180, 35, 50), ({}, 0, 10, 15)]:
        weather = site_weather(Project(site=site))
        best = suggested_tilt(tilt_yields(weather.place, weather.irradiance_w_m2, azimuth))
        assert low <= best.tilt_deg <= high


def test_an_array_faces_the_equator_and_one_that_does_not_is_questioned():
    south = SUNNY_MADRID | {"latitude": -40.4}
    south["monthly_ghi_kwh_m2_day"] = MADRID_GHI[6:] + MADRID_GHI[:6]
    facing = build_year(Project(site=south, pv={"tilt_deg": 35}))
    assert values_of(facing.notes, "pv.tilt_gain")["azimuth_deg"] == 0
    away = build_year(Project(site=south, pv={"tilt_deg": 35, "azimuth_deg": 180}))
    assert away.warnings[0].code == "pv.faces_away" and away.warnings[0].values["share"] > 0.1


def measured_project():
    year = build_year(Project())
    columns = {"ghi_w_m2": year.irradiance_w_m2, "temp_c": year.temp_c, "wind_ms": year.wind_ms}
    text = pd.DataFrame({"time": year.times, **columns}).to_csv(index=False)
    site = {"weather_file": "own.csv", "weather_utc_offset_h": 3}
    return Project.build({"site": site}, [DataFile("own.csv", text.encode())])


def test_other_years_vary_about_the_measured_one():
    project = measured_project()
    own, others = build_year(project), weather_years(project, 60, seed=1)
    assert not own.synthetic_weather
    sun = np.array([year.irradiance_w_m2.mean() for year in others]) / own.irradiance_w_m2.mean()
    assert sun.mean() == pytest.approx(1, abs=0.01)
    assert sun.std() == pytest.approx(0.04, abs=0.01)
    assert all(year.load_kw is own.load_kw for year in others)
    assert not others[0].irradiance_w_m2.reshape(365, 24)[:, :5].any()
    days = [year.irradiance_w_m2.reshape(365, 24).sum(axis=1) for year in (own, others[0])]
    assert 0.1 < np.corrcoef(*days)[0, 1] < 0.7  # the same seasons, other days
    assert np.array_equal(weather_years(project, 60, seed=1)[7].wind_ms, others[7].wind_ms)
