"""A seeded year of weather from twelve monthly means."""

from dataclasses import dataclass

import numpy as np

from mgcore.inputs.months import by_day, month_means, ratio
from mgcore.inputs.noise import autocorrelated, ranks
from mgcore.inputs.series import DAYS, HOURS, Floats, MonthlyWeather, Place, WeatherYear
from mgcore.inputs.sun import solar_lead_h
from mgcore.inputs.sunshine import DayShape, synthesise_ghi
from mgcore.project.site import is_timbila

WEIBULL_2_SPREAD = 0.5227
"""Standard deviation over mean of the customary wind distribution, Weibull with shape 2."""
WIND_HOURLY_CORRELATION = 0.85
WIND_DAILY_CORRELATION = 0.5
WIND_SLOW_SHARE = 0.3
"""The share of the wind's random variance that lasts for days, and makes calm spells."""


@dataclass(frozen=True)
class DiurnalCycle:
    """A mean day, lowest and highest at these solar hours, `amplitude` either side of the mean."""

    amplitude: float
    low_h: float
    high_h: float

    def hours(self, place: Place) -> Floats:
        """Departures from the mean for 24 hours on the site's clock.

        The morning's sun lifts it fast, and it settles slowly through the night.
        """
        since_low = (np.arange(24) + 0.5 + solar_lead_h(place) - self.low_h) % 24
        phase = np.interp(since_low, [0, self.high_h - self.low_h, 24], [0, np.pi, 2 * np.pi])
        wave = 2 * self.amplitude * np.sin(phase / 2) ** np.where(phase < np.pi, 1, 3)
        return np.asarray(wave - wave.mean())


@dataclass(frozen=True)
class MeanDay:
    sun: DayShape
    temp_c: DiurnalCycle
    wind_fraction: DiurnalCycle


CUSTOMARY_DAY = MeanDay(DayShape(), DiurnalCycle(4, 6, 15), DiurnalCycle(0.25, 6, 15))
TIMBILA_DAY = MeanDay(
    # Least squares to each hour's share of the measured mean day's sunshine, such as 14.7 % from
    # noon and 1.6 % from 07:00.
    DayShape(exponent=1.52, skew=0.09),
    DiurnalCycle((29.1 - 19.3) / 2, 6, 15),
    DiurnalCycle((4.6 - 1.5) / 2 / 3.2, 6, 13),
)


def synthesise(means: MonthlyWeather, seed: int) -> WeatherYear:
    """An hourly year that has exactly these monthly means."""
    place = means.place
    day = TIMBILA_DAY if is_timbila(place.latitude, place.longitude) else CUSTOMARY_DAY
    # A stream each, so that changing the wind leaves the sunshine as it was.
    sun_rng, temp_rng, wind_rng = np.random.default_rng(seed).spawn(3)
    ghi = synthesise_ghi(place, means.ghi_kwh_m2_day, day.sun, sun_rng)
    temp = wind = None
    if means.temp_c is not None:
        temp = _temperature(means.temp_c, day.temp_c.hours(place), ghi, temp_rng)
    if means.wind_ms is not None:
        wind = _wind(means.wind_ms, 1 + day.wind_fraction.hours(place), wind_rng)
    return WeatherYear(
        place,
        ghi,
        temp,
        wind,
        means.wind_height_m,
        notes=means.notes,
        warnings=means.warnings,
        synthetic=True,
    )


def _temperature(
    means: tuple[float, ...], swing: Floats, ghi: Floats, rng: np.random.Generator
) -> Floats:
    """Sunny days swing more than dull ones, and a polar night not at all."""
    sunniness = ratio(ghi.reshape(DAYS, 24).mean(axis=1), by_day(month_means(ghi)))
    spells = np.interp(np.arange(HOURS) / 24, np.arange(DAYS) + 0.5, autocorrelated(rng, DAYS, 0.7))
    temp = spells.reshape(DAYS, 24) + np.minimum(sunniness, 2)[:, None] * swing
    return np.asarray(temp + by_day(means - month_means(temp))[:, None]).ravel()


def _wind(means: tuple[float, ...], day: Floats, rng: np.random.Generator) -> Floats:
    """The mean day times Weibull gusts, together as widely spread as Weibull's shape 2."""
    slow_correlation = WIND_DAILY_CORRELATION ** (1 / 24)
    fast_correlation = (WIND_HOURLY_CORRELATION - WIND_SLOW_SHARE * slow_correlation) / (
        1 - WIND_SLOW_SHARE
    )
    weather = np.sqrt(WIND_SLOW_SHARE) * autocorrelated(rng, HOURS, slow_correlation)
    weather += np.sqrt(1 - WIND_SLOW_SHARE) * autocorrelated(rng, HOURS, fast_correlation)
    weather -= np.repeat(by_day(month_means(weather)), 24)
    spread = np.sqrt((1 + WEIBULL_2_SPREAD**2) / (1 + day.var()) - 1)
    shape = spread**-1.086  # Justus's rule
    wind = ((-np.log1p(-ranks(weather))) ** (1 / shape)).reshape(DAYS, 24) * day
    return np.asarray(wind * by_day(means / month_means(wind))[:, None]).ravel()
