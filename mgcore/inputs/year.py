"""From a project to one validated year of weather and load, at the simulation's step."""

from dataclasses import replace

import numpy as np

from mgcore.inputs.series import DAYS, HOURS, LoadYear, MonthlyWeather, Place, WeatherYear, Year
from mgcore.inputs.steps import restep
from mgcore.inputs.synthetic import synthesise
from mgcore.memo import Memo
from mgcore.project import Project
from mgcore.project.site import TIMBILA_DAY_KW, TIMBILA_GHI, TIMBILA_TEMP, TIMBILA_WIND

YEAR_KEYS = ("site", "load", "pv.tilt_deg", "pv.azimuth_deg", "operation.step_minutes")
"""All that a year depends on."""

_years: Memo[Year] = Memo(64 * HOURS, lambda year: len(year.load_kw))


def build_year(project: Project) -> Year:
    """The project's year. The same inputs give the same object, whose arrays are read-only."""
    return _years.get(project.digest(*YEAR_KEYS), lambda: _assemble(project, project.site.seed))


def weather_years(project: Project, count: int, seed: int) -> list[Year]:
    """Other plausible years of weather at the site, each with the project's own load."""
    seeds = np.random.default_rng(seed).integers(2**32, size=count)
    load_kw = build_year(project).load_kw
    return [replace(_assemble(project, int(own)), load_kw=load_kw) for own in seeds]


def _weather(project: Project) -> WeatherYear | MonthlyWeather:
    site = project.site
    if site.weather_file:
        from mgcore.inputs.readers import read_weather

        return read_weather(project.file(site.weather_file), site).year()
    place = Place(site.latitude, site.longitude, site.utc_offset_h)
    return MonthlyWeather(place, TIMBILA_GHI, TIMBILA_TEMP, TIMBILA_WIND, site.wind_height_m or 1)


def _load(project: Project) -> LoadYear:
    if project.load.file:
        from mgcore.inputs.readers import read_load

        return read_load(project.file(project.load.file), project.load).year()
    noise = np.random.default_rng(0).uniform(0.8, 1.2, (DAYS, 24))
    return LoadYear((noise / noise.mean(axis=0) * TIMBILA_DAY_KW).ravel())


def _assemble(project: Project, seed: int) -> Year:
    source, load = _weather(project), _load(project)
    weather = synthesise(source, seed) if isinstance(source, MonthlyWeather) else source
    count = HOURS * 60 // project.operation.step_minutes
    temp = np.full(HOURS, 25.0) if weather.temp_c is None else weather.temp_c
    wind = np.zeros(HOURS) if weather.wind_ms is None else weather.wind_ms
    series = [restep(s, count).copy() for s in (load.load_kw, weather.irradiance_w_m2, temp, wind)]
    for values in series:
        values.flags.writeable = False
    return Year(
        weather.place,
        project.operation.step_minutes / 60,
        series[0],
        series[1],
        series[2],
        series[3],
        weather.wind_height_m,
        synthetic_weather=weather is not source,
        synthetic_load=not project.load.file,
        notes=weather.notes + load.notes,
        warnings=weather.warnings + load.warnings,
    )
