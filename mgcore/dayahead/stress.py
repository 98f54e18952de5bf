"""The study's six stress tests: foreseen, unforeseen, and day after day."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from mgcore.dayahead.check import TOLERANCE
from mgcore.dayahead.day import Day
from mgcore.dayahead.forecast import day_of, forecast_of, hourly
from mgcore.dayahead.plan import Plan, checked, plan_day
from mgcore.dayahead.schedule import Schedule, by_rule, following
from mgcore.dayahead.score import DayResults, Scorer
from mgcore.inputs.series import DAYS, Floats, Year
from mgcore.model.operation import share
from mgcore.parallel import each

CASES = ("sun", "wind", "both", "varied", "shifted", "cut")


@dataclass(frozen=True, eq=False)
class Stress:
    """The hours held are None when the plant holds for a whole year of such days."""

    case: str
    replanned: Plan
    unforeseen: Schedule
    unforeseen_results: DayResults
    hours_held_with_fuel: int | None
    hours_held_without_fuel: int | None


def stress_tests(plan: Plan, jobs: int | None = None) -> Iterator[Stress]:
    """Each of `CASES` in turn, as soon as it is ready."""
    return each(lambda case: stress_test(plan, case), CASES, jobs)


def stress_test(plan: Plan, case: str) -> Stress:
    day = day_of(plan.problem.project, plan.design, stressed(plan.problem, case))
    unforeseen = checked(day, unforeseen_day(plan, day))
    return Stress(
        case,
        plan_day(day),
        unforeseen,
        Scorer(day).score(unforeseen),
        hours_held(day),
        hours_held(day.with_generator(0)),
    )


def stressed(day: Day, case: str) -> Year:
    """The day's load and weather with one of `CASES` applied."""
    settings, forecast = day.project.dispatch, forecast_of(day.project)
    if case in ("sun", "wind", "both"):
        sun = 1.0 if case == "wind" else settings.stress_sun_fraction
        wind = 1.0 if case == "sun" else settings.stress_wind_fraction
        return replace(
            forecast,
            irradiance_w_m2=forecast.irradiance_w_m2 * sun,
            wind_ms=forecast.wind_ms * wind,
        )
    load_kw = hourly(forecast.load_kw, forecast.step_h)
    if case == "varied":
        swing = np.random.default_rng(0).uniform(-1, 1, day.hours)
        load_kw = load_kw * (1 + settings.stress_variation_fraction * swing)
    else:
        load_kw = shifted(day, settings.stress_shift_fraction)
        load_kw *= 1 - settings.stress_cut_fraction if case == "cut" else 1
    return replace(forecast, load_kw=np.repeat(load_kw, forecast.steps_per_day // 24))


def shifted(day: Day, fraction: float) -> Floats:
    """A share of every hour's load, spread over the day in proportion to the renewables.

    No hour is raised beyond the plant's reach; what then finds no room stays where it was.
    """
    movable_kw = fraction * day.load_kw
    load_kw = day.load_kw - movable_kw
    for pull in (day.renewable_kw, movable_kw):
        for _ in range(day.hours):  # each round places all that is left, or fills an hour
            weights = np.where(load_kw < day.most_load_kw, pull, 0.0)
            left_kwh = max(day.load_kwh - float(load_kw.sum()), 0.0)
            load_kw = np.minimum(
                load_kw + left_kwh * share(weights, weights.sum()), day.most_load_kw
            )
    return load_kw


def unforeseen_day(plan: Plan, day: Day) -> Schedule:
    """The plan's instructions carried out in another day. Only the battery takes up the change."""
    planned, foreseen_kw = plan.schedule, plan.problem.load_kw
    moved_kw = planned.load_kw - foreseen_kw
    taken_kw = day.load_kw * share(np.maximum(-moved_kw, 0), foreseen_kw)
    placed_kw = np.maximum(moved_kw, 0)
    placed_kw = share(placed_kw, placed_kw.sum()) * taken_kw.sum()
    placed_kw = np.minimum(placed_kw, day.most_load_kw - day.load_kw)
    taken_kw *= placed_kw.sum() / taken_kw.sum() if taken_kw.any() else 0
    load_kw = day.load_kw - taken_kw + placed_kw

    carried_kw = np.minimum(day.renewable_kw * day.conditions.rule.inverter, day.converter_kw)
    shed_kw = np.minimum(planned.unmet_kw, np.maximum(load_kw - carried_kw, 0))
    run = following(day.with_load(load_kw - shed_kw), planned.generator_kw, planned.generator_kw)
    return replace(run, load_kw=load_kw, unmet_kw=run.unmet_kw + shed_kw)


def hours_held(day: Day) -> int | None:
    """With the day repeated under the priority rule: the hours until one sheds above its limit."""
    series = ("load_kw", "module_kw", "turbine_kw")
    year: dict[str, Any] = {name: np.tile(getattr(day.conditions, name), DAYS) for name in series}
    repeated = replace(day, conditions=replace(day.conditions, **year))
    shed_kwh = by_rule(repeated).unmet_kw.reshape(DAYS, -1).cumsum(axis=1).ravel()
    failed = shed_kwh > day.max_unmet * day.load_kwh + TOLERANCE * day.scale_kw
    return int(failed.argmax()) if failed.any() else None
