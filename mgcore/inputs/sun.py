"""The sun's path, in plain NumPy: importing pvlib would take longer than the whole built-in year.

Declination, equation of time and the Earth's distance are Spencer's (1971) Fourier series.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from mgcore.inputs.series import DAYS, Floats, Place

SOLAR_CONSTANT_W_M2 = 1361.0
FINE_STEPS_PER_HOUR = 12
"""Means over a step are taken from five-minute samples, so that sunrise falls where it should."""


@dataclass(frozen=True, eq=False)
class SunPath:
    """The sun in the middle of every five minutes of the year, one row a day. Angles in radians."""

    latitude: float
    declination: Floats
    hour_angle: Floats
    normal_w_m2: Floats
    """Above the atmosphere, facing the sun."""

    @cached_property
    def cos_zenith(self) -> Floats:
        """The cosine of the zenith angle; 0 at night."""
        steady = np.sin(self.latitude) * np.sin(self.declination)
        swing = np.cos(self.latitude) * np.cos(self.declination)
        return np.asarray(np.maximum(steady + swing * np.cos(self.hour_angle), 0))

    @property
    def azimuth_deg(self) -> Floats:
        """Clockwise from north."""
        west = np.sin(self.hour_angle)
        south = np.cos(self.hour_angle) * np.sin(self.latitude)
        south -= np.tan(self.declination) * np.cos(self.latitude)
        return np.asarray(np.degrees(np.arctan2(west, south)) + 180)

    @cached_property
    def extraterrestrial_w_m2(self) -> Floats:
        """On a level surface above the atmosphere: what no weather can exceed."""
        return self.normal_w_m2 * self.cos_zenith


@lru_cache(2)
def sun_path(place: Place) -> SunPath:
    """Its arrays are shared: never write to them."""
    angle = 2 * np.pi * (np.arange(DAYS)[:, None] + (0.5 - place.utc_offset_h / 24)) / DAYS

    def series(mean: float, *terms: tuple[float, float]) -> Floats:
        waves = (a * np.cos(n * angle) + b * np.sin(n * angle) for n, (a, b) in enumerate(terms, 1))
        return np.asarray(mean + sum(waves))

    declination = series(
        0.006918, (-0.399912, 0.070257), (-0.006758, 0.000907), (-0.002697, 0.00148)
    )
    time_equation = series(0.0000075, (0.001868, -0.032077), (-0.014615, -0.040849))
    nearness = series(1.00011, (0.034221, 0.00128), (0.000719, 0.000077))
    clock_h = (np.arange(24 * FINE_STEPS_PER_HOUR) + 0.5) / FINE_STEPS_PER_HOUR
    hour_angle = np.radians(15 * (clock_h - 12 + solar_lead_h(place))) + time_equation
    return SunPath(
        float(np.radians(place.latitude)), declination, hour_angle, SOLAR_CONSTANT_W_M2 * nearness
    )


def solar_lead_h(place: Place) -> float:
    """How far the mean sun runs ahead of the site's clock, from −12 to 12 hours."""
    return (place.longitude / 15 - place.utc_offset_h + 12) % 24 - 12


def hourly(fine: Floats) -> Floats:
    """Five-minute values as means of each hour, one row a day."""
    return np.asarray(fine.reshape(DAYS, 24, FINE_STEPS_PER_HOUR).mean(axis=2))
