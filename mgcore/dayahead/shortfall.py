"""Whether a day's limits can be kept, and if not, how nearly and with what generator.

A generator's surplus can always be dumped, so no schedule serves more or stores more than one that
runs it all day. These questions therefore need no choice of hours.
"""

import math
from dataclasses import replace

import numpy as np

from mgcore.dayahead.check import missed_limits
from mgcore.dayahead.day import Day
from mgcore.dayahead.formulation import Formulation
from mgcore.dayahead.program import Linear
from mgcore.dayahead.schedule import Schedule, following
from mgcore.inputs.series import Floats


def least_shedding(day: Day) -> Schedule:
    """A schedule that keeps the limits if any does; else one that sheds the least.

    It ends at `end_soc` if any shedding can reach that, and otherwise as near as it can.
    """
    full_output = following(day, np.full(day.hours, day.design.generator_kw))
    if not missed_limits(day, full_output):
        return full_output
    states = (day.design.generator_kw > 0,)
    form = Formulation(replace(day, max_unmet=1.0), states)
    values = _solved(form, form.unmet)
    if values is None:
        form = Formulation(replace(day, max_unmet=1.0, end_soc=0.0), states)
        values = _solved(form, form.unmet)
        if values is None:
            return full_output
        form.program.at_most(form.unmet, form.unmet.at(values))
        fullest = _solved(form, 0 - form.stored[-1])
        values = values if fullest is None else fullest
    return form.schedule(values)


def loosened(day: Day, schedule: Schedule) -> Day:
    """The day with its limits loosened just enough for the schedule to keep them."""
    missed = missed_limits(day, schedule)
    if not missed:
        return day
    unmet = float(schedule.unmet_kw.sum()) / day.load_kwh if day.load_kwh else 0.0
    return replace(day, max_unmet=unmet, end_soc=day.end_soc - missed.get("end_soc", 0.0))


def enough_generator_kw(day: Day) -> float | None:
    """The least rating that keeps the limits, rounded up to three figures; None if none does."""
    ample_kw = day.scale_kw + day.converter_kw
    free = replace(day.conditions, rule=day.conditions.rule._replace(min_load=0.0))
    ample = replace(day.with_generator(ample_kw), conditions=free, ramp_kw_per_h=None)
    form = Formulation(ample, (True,))
    rating = form.program.variable()
    for hour in form.hours:
        form.program.at_least(rating, hour.generator)
    values = _solved(form, rating)
    if values is None:
        return None
    rating_kw = rating.at(values) * day.scale_kw
    places = 2 - math.floor(math.log10(rating_kw))
    return round(math.ceil(rating_kw * 10.0**places - 1e-6) / 10.0**places, places)


def _solved(form: Formulation, goal: Linear) -> Floats | None:
    """Solved again with its choices fixed, which removes the error that branching tolerates."""
    rough = form.program.minimise(goal).values
    if rough is None:
        return None
    exact = form.program.fixed(rough).minimise(goal).values
    return rough if exact is None else exact
