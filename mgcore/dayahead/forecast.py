"""From a project to the day that it asks for."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from mgcore.dayahead.day import Day
from mgcore.dayahead.schedule import by_rule
from mgcore.errors import InputError
from mgcore.inputs.series import DAYS, Floats, Year
from mgcore.inputs.year import build_year
from mgcore.model.conditions import Conditions, conditions_of, rule_of, site_in
from mgcore.model.design import Design
from mgcore.model.operation import trace
from mgcore.model.renewables import unit_outputs_kw
from mgcore.project import Project
from mgcore.project.dispatch import TYPED_LIMITS

SERIES = tuple(TYPED_LIMITS)


def chosen_day(project: Project) -> int:
    """1 is 1 January."""
    return project.dispatch.day or peak_day(build_year(project))


def peak_day(year: Year) -> int:
    return int(year.load_kw.argmax()) // year.steps_per_day + 1


def days_of(year: Year, first: int, count: int = 1) -> Year:
    """Some days of the year, which wraps around its ends."""
    days = np.arange(first - 1, first - 1 + count) % DAYS
    names = [
        name for name in (*SERIES, "utility_up", "flow_l_s") if getattr(year, name) is not None
    ]
    return _with(year, {name: getattr(year, name).reshape(DAYS, -1)[days] for name in names})


def _with(year: Year, series: dict[str, Any]) -> Year:
    return replace(year, **{name: values.ravel() for name, values in series.items()})


def forecast_of(project: Project) -> Year:
    """The chosen day, with whatever the user typed in place of its own load and weather."""
    day = days_of(build_year(project), chosen_day(project))
    typed = {name: getattr(project.dispatch, name) for name in SERIES}
    steps = day.steps_per_day // 24
    return _with(day, {name: np.repeat(row, steps) for name, row in typed.items() if row})


def hourly(values: Floats, step_h: float) -> Floats:
    return np.asarray(values.reshape(-1, round(1 / step_h)).mean(axis=1))


def hourly_conditions(project: Project, forecast: Year) -> Conditions:
    """Hourly means of power, with no fade. The converter's rating stays that of the whole year.

    The utility is up only in an hour that has no outage at all.
    """
    load_kw, site = site_in(project, forecast)
    unit_kw, unit_ac_kw = unit_outputs_kw(project, forecast)
    conditions = replace(
        conditions_of(project),
        rule=rule_of(project, 1.0)._replace(fade_per_cycle=0.0),
        load_kw=load_kw,
        unit_kw=unit_kw,
        unit_ac_kw=unit_ac_kw,
        site=site,
    ).with_series(lambda values: hourly(values, forecast.step_h))
    if "utility_up" in site:
        conditions.site["utility_up"] = np.floor(conditions.site["utility_up"])
    return conditions


class Midnight(NamedTuple):
    """The battery's charge, and the deferrable load's work that is waiting."""

    soc: float
    owed_kwh: float


def midnight(project: Project, design: Design, day: int) -> Midnight:
    """As the year's simulation starts a day."""
    soc_max = project.battery.soc_max
    if day == 1:
        return Midnight(soc_max, 0.0)
    steps = trace(conditions_of(project), design)
    last = (day - 1) * len(steps["soc"]) // DAYS - 1
    owed_kwh = float(steps["owed_kwh"][last]) if "owed_kwh" in steps else 0.0
    return Midnight(min(float(steps["soc"][last]), soc_max), owed_kwh)


def ending_as_the_rule(day: Day) -> Day:
    return replace(day, end_soc=min(float(by_rule(day).soc[-1]), day.conditions.rule.soc_max))


def day_of(project: Project, design: Design, forecast: Year | None = None) -> Day:
    """The problem that `[dispatch]` describes, or the same in other load and weather."""
    settings, soc_max = project.dispatch, project.battery.soc_max
    for name in ("start_soc", "end_soc"):
        soc = getattr(settings, name)
        if design.battery_kwh and soc is not None and soc > soc_max:
            raise InputError(
                "dispatch.soc_unreachable",
                "{key} is {soc:percent}, but the battery is never charged above "
                "{soc_max:percent} (battery.soc_max). Lower the first or raise the second.",
                key=f"dispatch.{name}",
                soc=soc,
                soc_max=soc_max,
            )
    start = midnight(project, design, chosen_day(project))
    day = Day(
        project,
        design,
        hourly_conditions(project, forecast or forecast_of(project)),
        start.soc if settings.start_soc is None else settings.start_soc,
        settings.end_soc or 0.0,
        settings.max_unmet,
        settings.movable_fraction,
        settings.ramp_kw_per_h,
        start_owed_kwh=start.owed_kwh,
    )
    return ending_as_the_rule(day) if settings.end_soc is None else day
