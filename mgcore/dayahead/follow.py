"""A plan's instructions, carried out in a day that may not be the one it was made for."""

from dataclasses import replace

import numpy as np

from mgcore.dayahead.check import TOLERANCE, unreserved_hours
from mgcore.dayahead.day import Day
from mgcore.dayahead.formulation import IDLE
from mgcore.dayahead.plan import Plan, checked
from mgcore.dayahead.schedule import Schedule, following
from mgcore.inputs.series import Floats
from mgcore.model.operation import share


def followed(plan: Plan, day: Day, *, backed_up: bool = False) -> Schedule:
    """The battery takes up the change; when it cannot, load is shed.

    If `backed_up`, the priority rule first starts or raises the generator, and starts it for the
    operating reserve too.
    """
    planned_kw, load_kw = plan.schedule.generator_kw, _moved_load_kw(plan, day)
    carried_kw = day.wiring.inverted(day.renewable_kw, day.converter_kw)
    shed_kw = np.minimum(plan.schedule.unmet_kw, np.maximum(load_kw - carried_kw, 0))
    connected = day.with_load(load_kw - shed_kw)

    def run(least_kw: Floats, most_kw: Floats | None = None) -> Schedule:
        done = following(connected, least_kw, most_kw)
        return replace(done, load_kw=load_kw, unmet_kw=done.unmet_kw + shed_kw)

    least_kw = planned_kw.copy()
    schedule = run(least_kw, planned_kw)
    if not backed_up:
        return checked(day, schedule)
    # A plan often empties the battery exactly. A rounding error there must not start the generator.
    if (schedule.unmet_kw - shed_kw).sum() > TOLERANCE * day.scale_kw:
        schedule = run(least_kw)
    for hour in range(day.hours):  # in turn, as each start leaves more charge for the hours after
        if hour in unreserved_hours(day, schedule):
            least_kw[hour] = IDLE * day.scale_kw
            schedule = run(least_kw)
    return checked(day, schedule)


def _moved_load_kw(plan: Plan, day: Day) -> Floats:
    """The planned share of each hour's load goes to the planned hours, as far as it has room."""
    foreseen_kw = plan.problem.load_kw
    moved_kw = plan.schedule.load_kw - foreseen_kw
    taken_kw = day.load_kw * share(np.maximum(-moved_kw, 0), foreseen_kw)
    placed_kw = np.maximum(moved_kw, 0)
    placed_kw = share(placed_kw, placed_kw.sum()) * taken_kw.sum()
    placed_kw = np.minimum(placed_kw, day.most_load_kw - day.load_kw)
    taken_kw *= placed_kw.sum() / taken_kw.sum() if taken_kw.any() else 0
    return np.asarray(day.load_kw - taken_kw + placed_kw)
