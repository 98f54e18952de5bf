"""A site's year of demand: read from its file, or built from a survey or a typical day."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from mgcore.errors import InputError
from mgcore.inputs.months import by_day, ratio
from mgcore.inputs.series import DAYS, HOURS, Floats, LoadYear
from mgcore.inputs.village import WEEKDAY, survey_year_kw
from mgcore.inputs.weather import site_weather
from mgcore.memo import Memo
from mgcore.project import Project
from mgcore.project.site import TIMBILA_DAY_KW, Load
from mgcore.project.work import Work
from mgcore.words import Notice, Text

if TYPE_CHECKING:
    from mgcore.inputs.readers import LoadReading

SURVEYS_OVERSTATE = Text(
    "Surveys commonly overstate use several times over: connected households use about 6 to 8 kWh "
    "a month."
)
USUAL_HOUSEHOLD_KWH_MONTH = 8
_HIGH_SURVEY = "load.survey_high"
_SOURCES = {
    "survey": Text("The load is synthetic: a year built from the survey."),
    "typed": Text("The load is synthetic: a year built from the 24 typed values."),
    "generic": Text(
        "The load is synthetic: a year built from a generic village's shape, with Timbila's daily "
        "energy."
    ),
    "timbila": Text("The load is synthetic: a year built from Timbila's typical day."),
}

_loads: Memo[LoadYear] = Memo(64 * HOURS, lambda year: len(year.load_kw))
_readings: Memo["LoadReading"] = Memo(4)


def site_load(project: Project) -> LoadYear:
    """The load at its own step. The array is shared: never write to it."""
    year = unscaled_load(project)
    wanted, given = project.load.kwh_per_day, float(year.load_kw.mean()) * 24
    if wanted is None:
        return year
    energies = {"given_kwh": rounded(given), "wanted_kwh": rounded(wanted)}
    if project.load.source == "timbila":
        text = Text(
            "The load is scaled from {given_kwh} to {wanted_kwh} kWh a day. Unless "
            "finance.connections is set, Timbila's count of connections scales with it.",
            **energies,
        )
    else:
        text = Text("The load is scaled from {given_kwh} to {wanted_kwh} kWh a day.", **energies)
    notes = (*year.notes, Notice("load.scaled", text))
    warnings = tuple(warning for warning in year.warnings if warning.code != _HIGH_SURVEY)
    return LoadYear(year.load_kw * (wanted / given), notes, warnings)


def unscaled_load(project: Project) -> LoadYear:
    """The load before `load.kwh_per_day` is applied."""
    key = project.digest(Work.LOAD_SHAPE)
    if not project.load.file:
        return _loads.get(key, lambda: _build(project.load))
    return _loads.get(key, lambda: _read(project, site_weather(project).place.utc_offset_h))


def load_reading(project: Project) -> "LoadReading":
    """The project's load file as it was understood."""
    from mgcore.inputs.readers import read_load

    load = project.load
    key = project.digest(Work.LOAD_FILE)
    return _readings.get(key, lambda: read_load(project.file(str(load.file)), load))


def generic_day_kw() -> Floats:
    """The generic village shape that the study cites, with the energy of Timbila's day."""
    hour = np.arange(24)
    shape = np.exp(np.sin(0.3409 - np.sin(0.68039 * hour) - 0.16801 * hour))
    return np.asarray(shape * sum(TIMBILA_DAY_KW) / shape.sum())


def rounded(amount: float) -> Text:
    """To three digits, or whole from 100 up."""
    if amount >= 100:
        return Text("{amount:,.0f}", amount=amount)
    return Text("{amount:.3g}", amount=amount)


def _read(project: Project, utc_offset_h: float) -> LoadYear:
    load = project.load
    year = load_reading(project).year(utc_offset_h)
    if not year.load_kw.any():
        raise InputError(
            "load.zero",
            "{file} holds no load: it is zero throughout. Check load.column.",
            file=load.file,
        )
    if load.customers or load.appliances or load.day_kw:
        unused = Notice(
            "load.survey_unused",
            "The load file is used, not the survey or the typed day in the project.",
        )
        year = replace(year, notes=(*year.notes, unused))
    return year


def _build(load: Load) -> LoadYear:
    if load.source == "survey":
        year = survey_year_kw(load)
    elif load.source == "generic":
        year = np.tile(generic_day_kw(), (DAYS, 1))
    else:
        typed = load.day_kw if load.source == "typed" else None
        year = np.tile(typed or TIMBILA_DAY_KW, (DAYS, 1))
    year *= np.where(WEEKDAY >= 5, load.weekend_factor, 1)[:, None]
    year *= by_day(load.monthly_factors or [1] * 12)[:, None]
    note = Notice("load.synthetic", _SOURCES[load.source])
    return LoadYear(_varied(year, load).ravel(), (note,), tuple(_survey_warnings(load)))


def _varied(year: Floats, load: Load) -> Floats:
    """Random days and hours that leave the mean day exactly as it was."""
    rng = np.random.default_rng(load.seed)
    varied = year * (1 + load.hourly_variation * rng.uniform(-1, 1, (DAYS, 24)))
    varied *= 1 + load.daily_variation * rng.uniform(-1, 1, (DAYS, 1))
    return np.asarray(varied * ratio(year.sum(axis=0), varied.sum(axis=0)))


def _survey_warnings(load: Load) -> list[Notice]:
    each = (load.household_kwh_per_day or 0) * DAYS / 12
    if each <= 3 * USUAL_HOUSEHOLD_KWH_MONTH:
        return []
    return [
        Notice(
            _HIGH_SURVEY,
            "The survey gives each household {kwh_month:,.0f} kWh a month. {usual} Try lower tiers "
            "too, or scale the load with load.kwh_per_day.",
            kwh_month=each,
            usual=SURVEYS_OVERSTATE,
        )
    ]
