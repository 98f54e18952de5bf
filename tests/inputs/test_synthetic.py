import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mgcore
from mgcore.inputs.months import by_day, month_means
from mgcore.inputs.series import MonthlyWeather, Place
from mgcore.inputs.sun import hourly, sun_path
from mgcore.inputs.synthetic import synthesise
from mgcore.inputs.weather import site_weather

LEAST_COST = {"cost": 1, "emissions": 0, "unmet": 0, "dump": 0, "fossil": 0}
# Sizing on the TAHMO station's measured year of 2018 gives these, in $/kWh.
MEASURED_LCOE = [({}, 0.19763), (LEAST_COST, 0.18329)]


@pytest.fixture(scope="module")
def timbila():
    return [site_weather(mgcore.Project(site={"seed": seed})) for seed in range(12)]


@pytest.mark.parametrize("place", [Place(-3.39, 37.72, 3), Place(64, -21, 0), Place(-14, -172, 13)])
def test_the_suns_path_agrees_with_pvlibs_precise_one(place):
    from pvlib.solarposition import get_solarposition

    steps = np.arange(0, 365 * 288, 97)
    minutes = steps * 5 + 2.5 - place.utc_offset_h * 60
    times = pd.Timestamp("2018-01-01", tz="UTC") + pd.to_timedelta(minutes, "min")
    peer = get_solarposition(times, place.latitude, place.longitude)
    sun = sun_path(place)
    height = np.maximum(np.cos(np.radians(peer.zenith)), 0)
    assert np.abs(sun.cos_zenith.ravel()[steps] - height).max() < 0.012
    turn = (sun.azimuth_deg.ravel()[steps] - peer.azimuth + 180) % 360 - 180
    assert np.abs(turn[peer.zenith.between(30, 90)]).max() < 1.5


@settings(max_examples=25)
@given(
    latitude=st.floats(-89, 89),
    longitude=st.floats(-180, 180),
    clearness=st.lists(st.floats(0, 0.78), min_size=12, max_size=12),
    wind=st.lists(st.floats(0, 15), min_size=12, max_size=12),
    seed=st.integers(0, 2**32),
)
def test_any_year_has_its_means_and_obeys_the_sun(latitude, longitude, clearness, wind, seed):
    place = Place(latitude, longitude, round(longitude / 15))
    top = hourly(sun_path(place).extraterrestrial_w_m2).ravel()
    ghi = tuple(month_means(top) * 0.024 * clearness)
    temp = tuple(np.linspace(-20, 35, 12))
    year = synthesise(MonthlyWeather(place, ghi, temp, tuple(wind), 10), seed)
    assert month_means(year.irradiance_w_m2) * 0.024 == pytest.approx(ghi, abs=1e-6)
    assert month_means(year.temp_c) == pytest.approx(temp)
    assert month_means(year.wind_ms) == pytest.approx(wind, abs=1e-9)
    assert year.irradiance_w_m2.min() >= 0 and year.wind_ms.min() >= 0
    assert (year.irradiance_w_m2 <= top + 1e-6).all()


def test_timbilas_days_vary_as_the_measured_ones(timbila):
    """The station's year: spread 0.95 kWh/m², skew −0.8, day-to-day correlation 0.37."""
    days = np.array([year.irradiance_w_m2.reshape(365, 24).sum(axis=1) / 1000 for year in timbila])
    apart = days - by_day(month_means(days[0]))
    assert apart.std() == pytest.approx(0.95, abs=0.04)
    assert (apart**3).mean() / apart.std() ** 3 == pytest.approx(-0.8, abs=0.1)
    assert (apart[:, 1:] * apart[:, :-1]).mean() / apart.var() == pytest.approx(0.37, abs=0.04)


def test_timbilas_mean_day_is_the_measured_one(timbila):
    """The station's day: 14.7 % and 1.6 % of the sunshine; 19.3 to 29.1 °C; 1.5 to 4.6 m/s."""
    sun, temp, wind = (
        np.reshape([getattr(year, name) for year in timbila], (-1, 24)).mean(axis=0)
        for name in ("irradiance_w_m2", "temp_c", "wind_ms")
    )
    assert (sun / sun.sum())[[12, 7]] == pytest.approx([0.147, 0.016], abs=0.004)
    assert temp[[6, 15]] == pytest.approx([19.3, 29.1], abs=0.6)
    assert wind[[6, 13]] == pytest.approx([1.5, 4.6], abs=0.3)


def test_wind_elsewhere_is_spread_as_weibull_2_and_has_calm_spells():
    means = MonthlyWeather(Place(10, 0, 0), (5,) * 12, None, (6,) * 12, 10)
    wind = synthesise(means, 0).wind_ms
    assert (wind**3).mean() / 6**3 == pytest.approx(6 / np.pi, rel=0.05)  # Rayleigh's cube factor
    assert np.corrcoef(wind[1:], wind[:-1])[0, 1] == pytest.approx(0.85, abs=0.03)
    days = wind.reshape(365, 24).mean(axis=1)
    assert np.corrcoef(days[1:], days[:-1])[0, 1] > 0.25


def test_changing_the_wind_leaves_the_sunshine(timbila):
    windy = site_weather(mgcore.Project(site={"monthly_wind_ms": 8}))
    assert np.array_equal(windy.irradiance_w_m2, timbila[0].irradiance_w_m2)
    assert not np.array_equal(timbila[1].irradiance_w_m2, timbila[0].irradiance_w_m2)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(("objective", "lcoe"), MEASURED_LCOE)
def test_the_built_in_year_costs_what_the_measured_one_does(objective, lcoe, seed):
    best = mgcore.size(mgcore.Project(site={"seed": seed}, objective=objective))
    assert best.results.lcoe == pytest.approx(lcoe, rel=0.05)
