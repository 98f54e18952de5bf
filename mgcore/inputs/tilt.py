"""Sunshine on a tilted array, through pvlib: Erbs's split, then Hay and Davies's sky."""

from dataclasses import dataclass

import numpy as np

from mgcore.inputs.months import month_means, ratio
from mgcore.inputs.series import DAYS, HOURS, Floats, Place
from mgcore.inputs.steps import resample
from mgcore.inputs.sun import FINE_STEPS_PER_HOUR, sun_path

ALBEDO = 0.2
SELF_CLEANING_DEG = 10
"""The least tilt at which rain washes the dust off."""
TILTS_DEG = tuple(range(0, 75, 5))
_FINE_STEPS = HOURS * FINE_STEPS_PER_HOUR


def toward_equator_deg(place: Place) -> float:
    return 180.0 if place.latitude >= 0 else 0.0


class Sky:
    """A year's sunshine as beam and diffuse light, every five minutes."""

    def __init__(self, place: Place, ghi_w_m2: Floats) -> None:
        from pvlib.irradiance import erbs

        self._count = min(len(ghi_w_m2), _FINE_STEPS)
        sun = sun_path(place)
        top = sun.extraterrestrial_w_m2.ravel()
        step_top = resample(top, self._count)
        ghi = resample(ghi_w_m2, self._count)
        # Each step keeps its clearness while the sun moves, so that a sunrise hour is not tilted
        # as if the sun stood at its middle. Light that the sun's path cannot explain is diffuse.
        sunlit = np.minimum(ghi, 0.85 * step_top)
        self._unexplained = ghi - sunlit
        fine = top * resample(ratio(sunlit, step_top), _FINE_STEPS)
        self._day = fine > 0
        self._ghi = fine[self._day]
        self._zenith = np.degrees(np.arccos(np.minimum(sun.cos_zenith.ravel()[self._day], 1)))
        self._azimuth = sun.azimuth_deg.ravel()[self._day]
        day_of_year = np.flatnonzero(self._day) // (_FINE_STEPS // DAYS)
        self._normal = sun.normal_w_m2.ravel()[day_of_year]
        parts = erbs(self._ghi, self._zenith, day_of_year + 1)
        self._dni, self._dhi = parts["dni"], parts["dhi"]

    def on_plane(self, tilt_deg: float, azimuth_deg: float) -> Floats:
        """W/m² on the array, at the step of the weather."""
        from pvlib.irradiance import get_total_irradiance

        fine = np.zeros(_FINE_STEPS)
        fine[self._day] = get_total_irradiance(
            *(tilt_deg, azimuth_deg, self._zenith, self._azimuth),
            *(self._dni, self._ghi, self._dhi),
            dni_extra=self._normal,
            albedo=ALBEDO,
            model="haydavies",
        )["poa_global"]
        sky_view = (1 + np.cos(np.radians(tilt_deg))) / 2
        diffuse = self._unexplained * (sky_view + ALBEDO * (1 - sky_view))
        return np.asarray(resample(fine, self._count) + diffuse)


@dataclass(frozen=True)
class TiltYield:
    """Sunshine on the array in kWh/m² a day, for the year and for its dullest month."""

    tilt_deg: int
    year: float
    dullest_month: float


def tilt_yields(place: Place, ghi_w_m2: Floats, azimuth_deg: float) -> list[TiltYield]:
    sky = Sky(place, ghi_w_m2)
    planes = {tilt: sky.on_plane(tilt, azimuth_deg) * 24 / 1000 for tilt in TILTS_DEG}
    return [
        TiltYield(tilt, float(plane.mean()), float(month_means(plane).min()))
        for tilt, plane in planes.items()
    ]


def suggested_tilt(yields: list[TiltYield]) -> TiltYield:
    """The best tilt for the dullest month, which sizes an off-grid plant, among those that rain
    can clean and that come within 2 % of the best of them over the year."""
    clean = [item for item in yields if item.tilt_deg >= SELF_CLEANING_DEG]
    best = max(item.year for item in clean)
    good = [item for item in clean if item.year >= 0.98 * best]
    return max(good, key=lambda item: (round(item.dullest_month, 2), item.year))
