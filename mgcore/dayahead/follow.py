"""A plan's instructions, carried out in a day that may not be the one it was made for."""

from dataclasses import replace

import numpy as np

from mgcore.dayahead.check import TOLERANCE
from mgcore.dayahead.day import Day
from mgcore.dayahead.plan import Plan, checked
from mgcore.dayahead.schedule import Schedule, following
from mgcore.inputs.series import Floats
from mgcore.model.operation import share


def followed(plan: Plan, day: Day, *, rescued: bool = False) -> Schedule:
    """The battery takes up the change; when it cannot, load is shed.

    If `rescued`, the priority rule first starts or raises the generator.
    """
    planned_kw, load_kw = plan.schedule.generator_kw, _moved_load_kw(plan, day)
    carried_kw = np.minimum(day.renewable_kw * day.conditions.rule.inverter, day.converter_kw)
    shed_kw = np.minimum(plan.schedule.unmet_kw, np.maximum(load_kw - carried_kw, 0))
    connected = day.with_load(load_kw - shed_kw)
    run = following(connected, planned_kw, planned_kw)
    # A plan often empties the battery exactly. A rounding error there must not start the generator.
    if rescued and run.unmet_kw.sum() > TOLERANCE * day.scale_kw:
        run = following(connected, planned_kw)
    return checked(day, replace(run, load_kw=load_kw, unmet_kw=run.unmet_kw + shed_kw))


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
