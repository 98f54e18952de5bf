"""A year of hourly sunshine from twelve monthly means."""

from dataclasses import dataclass

import numpy as np

from mgcore.errors import InputError
from mgcore.inputs.months import by_day, month_means, ratio
from mgcore.inputs.noise import autocorrelated, normal_scores, ranks
from mgcore.inputs.series import DAYS, HOURS, Floats, Place
from mgcore.inputs.sun import hourly, sun_path
from mgcore.project.lists import MONTHS

MAX_CLEARNESS = 0.8
"""The clearness index, GHI over extraterrestrial irradiance, of the clearest days."""
MIN_CLEARNESS = 0.05
TWILIGHT_KWH_M2_DAY = 0.1
"""Tables give this much for months in which the sun hardly rises."""

# Timbila's days, in kWh/m² about a mean of 4.43, stand for the tropics.
TROPICAL_SPREAD = 0.95 / 4.43
TROPICAL_SKEW = -0.8
TROPICAL_CLEARNESS = 0.44
DAY_TO_DAY_CORRELATION = 0.37


@dataclass(frozen=True)
class DayShape:
    """The mean day follows cos(zenith) ^ `exponent` × exp(`skew` × sin(hour angle))."""

    exponent: float = 1.2
    skew: float = 0.0


def synthesise_ghi(
    place: Place, means_kwh_m2_day: tuple[float, ...], shape: DayShape, rng: np.random.Generator
) -> Floats:
    """Global horizontal irradiance in W/m² for each hour, with the given monthly means."""
    sun = sun_path(place)
    top = hourly(sun.extraterrestrial_w_m2)
    top_daily = top.sum(axis=1)
    clearness = _month_clearness(place, means_kwh_m2_day, month_means(top_daily) / 1000)
    ceiling = np.clip(by_day(clearness) + 0.05, MAX_CLEARNESS, 1)
    days = _day_clearness(by_day(clearness), abs(place.latitude), rng)
    days = _fit_months(days * top_daily, ceiling * top_daily, clearness * month_means(top_daily))
    outline = hourly(sun.cos_zenith**shape.exponent * np.exp(shape.skew * np.sin(sun.hour_angle)))
    outline *= _passing_clouds(ratio(days, top_daily), rng)
    return _fit_days(outline, np.minimum(ceiling + 0.05, 1)[:, None] * top, days).ravel()


def _month_clearness(place: Place, means: tuple[float, ...], top_kwh_m2_day: Floats) -> Floats:
    for month, mean, top in zip(MONTHS, means, top_kwh_m2_day, strict=True):
        if mean > 0.9 * top + TWILIGHT_KWH_M2_DAY:
            raise InputError(
                "weather.above_the_sun",
                "site.monthly_ghi_kwh_m2_day gives {kwh_m2_day:g} kWh/m² a day for {month}, "
                "but at latitude {latitude:g}° only {most_kwh_m2_day:.2f} arrives above the "
                "atmosphere. Give this site's own means, on level ground and January first, and "
                "check the sign of site.latitude (south is negative).",
                kwh_m2_day=mean,
                month=month,
                latitude=place.latitude,
                most_kwh_m2_day=float(top),
            )
    return np.minimum(ratio(np.array(means), top_kwh_m2_day), 1)


def _day_clearness(mean: Floats, latitude: float, rng: np.random.Generator) -> Floats:
    """Each day's share of the sunshine above the atmosphere.

    Days differ about twice as much where fronts pass as in the tropics, so the two distributions
    are blended between 15° and 40° of latitude.
    """
    weather = autocorrelated(rng, DAYS, DAY_TO_DAY_CORRELATION + _MONTH_MEAN_BIAS)
    weather -= by_day(month_means(weather))
    temperate = np.clip((latitude - 15) / 25, 0, 1)
    days = (1 - temperate) * _tropical(mean, normal_scores(weather))
    days += temperate * _temperate(mean, ranks(weather))
    return np.asarray(np.maximum(days, np.minimum(MIN_CLEARNESS, mean / 2)))


_MONTH_MEAN_BIAS = (1 + 3 * DAY_TO_DAY_CORRELATION) / 30
"""How much lower a correlation reads about the mean of 30 days (Kendall, 1954)."""


def _tropical(mean: Floats, score: Floats) -> Floats:
    """A skewed distribution (Wilson and Hilferty's gamma) that narrows toward always clear."""
    sixth = TROPICAL_SKEW / 6
    skewed = ((1 + sixth * score - sixth**2) ** 3 - 1) / (3 * sixth)
    room = np.maximum(mean * (MAX_CLEARNESS - mean), 0)
    scale = np.sqrt(room / (TROPICAL_CLEARNESS * (MAX_CLEARNESS - TROPICAL_CLEARNESS)))
    return np.asarray(mean + skewed * scale * TROPICAL_SPREAD * TROPICAL_CLEARNESS)


def _temperate(mean: Floats, rank: Floats) -> Floats:
    """The truncated exponential distribution of Bendt, Collares-Pereira and Rabl (1981)."""
    high = np.maximum(0.6313 + 0.267 * mean - 11.9 * (mean - 0.75) ** 8, 1.01 * mean + 1e-6)
    high = np.where(mean < 0.3, 2.3 * mean + 1e-6, high)  # the fit holds only from 0.3 up
    low = np.minimum(MIN_CLEARNESS, mean / 2)
    slopes = np.linspace(-60, 60, 1200)  # an even count leaves out 0
    slope = np.interp((mean - low) / (high - low), -1 / np.expm1(-slopes) - 1 / slopes, slopes)
    return np.asarray(low + (high - low) * np.log1p(rank * np.expm1(slope)) / slope)


def _passing_clouds(clearness: Floats, rng: np.random.Generator) -> Floats:
    """Factors for each hour: widest on half-clouded days (after Graham and Hollands, 1990)."""
    spread = 0.16 * np.sin(np.pi * np.minimum(clearness / 0.9, 1)) / np.maximum(clearness, 0.3)
    return np.exp(spread[:, None] * autocorrelated(rng, HOURS, 0.54).reshape(DAYS, 24))


_ROUNDS = 40


def _fit_months(days: Floats, ceiling: Floats, means: Floats) -> Floats:
    """Scale each month to its mean, with no day above its ceiling."""
    for _ in range(_ROUNDS):
        days = np.minimum(days, ceiling)
        days = days * by_day(ratio(means, month_means(days)))
    return days


def _fit_days(hours: Floats, ceiling: Floats, totals: Floats) -> Floats:
    """Scale each day to its total, with no hour above its ceiling."""
    for _ in range(_ROUNDS):
        hours = np.minimum(hours * ratio(totals, hours.sum(axis=1))[:, None], ceiling)
    return np.asarray(hours * ratio(totals, hours.sum(axis=1))[:, None])
