"""Whether a day's limits can be kept, and if not, how nearly and with what generator.

A generator's surplus can always be dumped, so no schedule serves more or stores more than one that
runs all it can all day. These questions therefore need no choice of hours.
"""

import math
from dataclasses import replace

import numpy as np

from mgcore.dayahead.check import missed_limits
from mgcore.dayahead.day import Day
from mgcore.dayahead.fleet import IDLE, largest
from mgcore.dayahead.formulation import Formulation
from mgcore.dayahead.program import Linear
from mgcore.dayahead.schedule import Schedule, by_rule, following
from mgcore.inputs.series import Floats


def least_shedding(day: Day) -> Schedule:
    """A schedule that keeps the limits if any does; else one that sheds the least.

    It ends at `end_soc` if any shedding can reach that, and otherwise as near as it can.
    """
    sets = largest(day)
    at_hand = (
        by_rule(day) if day.conditions.extras else following(day, np.full(day.hours, sets.rated_kw))
    )
    if not missed_limits(day, at_hand):
        return at_hand
    form = Formulation(replace(day, max_unmet=1.0), sets)
    values = _solved(form, form.unmet)
    if values is None:
        form = Formulation(replace(day, max_unmet=1.0, end_soc=0.0), sets)
        values = _solved(form, form.unmet)
        if values is None:
            return at_hand
        form.program.at_most(form.unmet, form.unmet.at(values))
        fullest = _solved(form, 0 - form.stored[-1])
        values = values if fullest is None else fullest
    return form.schedule(values)


def loosened(day: Day, schedule: Schedule) -> Day:
    """The day with its limits loosened just enough for the schedule to keep them."""
    missed = missed_limits(day, schedule)
    if not missed:
        return day
    unmet = float(schedule.unmet_kw.sum()) / day.demand_kwh if day.demand_kwh else 0.0
    return replace(day, max_unmet=unmet, end_soc=day.end_soc - missed.get("end_soc", 0.0))


def enough_generator_kw(day: Day) -> float | None:
    """The new set's least rating that keeps the limits, to three figures; None if none does."""
    ample = day.with_generator(day.scale_kw + day.converter_kw + day.most_deferrable_kw)
    free = replace(ample.conditions, rule=day.conditions.rule._replace(min_load=0.0))
    ample = replace(ample, conditions=free, ramp_kw_per_h=None, yardstick=day)
    form = Formulation(ample, largest(ample))
    rating = form.program.variable()
    for hour in form.hours:
        form.program.at_least(rating, hour.generator)
    values = _solved(form, rating)
    if values is None:
        return None
    rating_kw = rating.at(values) * day.scale_kw
    if day.extras.in_parallel:
        listed_kw = day.most_generator_kw - day.design.generator_kw
        rating_kw = max(rating_kw - listed_kw, IDLE * day.scale_kw)
    places = 2 - math.floor(math.log10(rating_kw))
    return round(math.ceil(rating_kw * 10.0**places - 1e-6) / 10.0**places, places)


def _solved(form: Formulation, goal: Linear) -> Floats | None:
    """Solved again with its choices fixed, which removes the error that branching tolerates."""
    rough = form.program.minimise(goal).values
    if rough is None:
        return None
    exact = form.program.fixed(rough).minimise(goal).values
    return rough if exact is None else exact
