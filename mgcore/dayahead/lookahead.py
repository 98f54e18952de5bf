"""Is a controller that plans each day worth buying? Run one for some days, beside the rule."""

from dataclasses import dataclass, replace

import numpy as np

from mgcore.dayahead.day import Day
from mgcore.dayahead.follow import followed
from mgcore.dayahead.forecast import Midnight, days_of, hourly_conditions, midnight
from mgcore.dayahead.plan import plan_day
from mgcore.dayahead.schedule import Schedule, by_rule
from mgcore.dayahead.score import (
    DayResults,
    Scorer,
    as_operation,
    fuel_by_day,
    use_of,
    variable_cost,
)
from mgcore.inputs.series import Floats
from mgcore.inputs.year import build_year
from mgcore.model.conditions import conditions_of
from mgcore.model.design import Design
from mgcore.model.operation import operate
from mgcore.parallel import Progress, run_all
from mgcore.project import Project

GAP = 0.005
"""Looser than one day's, as a month takes sixty plans."""


@dataclass(frozen=True, eq=False)
class Control:
    """One controller through the whole period."""

    schedule: Schedule
    results: DayResults
    daily_fuel: Floats


@dataclass(frozen=True, eq=False)
class LookAhead:
    """`controls` are "rule", and the planner with a "perfect" forecast or with "yesterday"'s.

    The generator's costs are fuel, servicing and imports under the rule, in dollars.
    """

    period: Day
    first_day: int
    days: int
    controls: dict[str, Control]
    generator_cost: float
    yearly_generator_cost: float
    timed_out: bool

    def saving(self, name: str) -> float:
        """Of running cost against the rule, over the period."""
        return self.controls["rule"].results.running_cost - self.controls[name].results.running_cost

    def yearly_saving(self, name: str) -> float:
        """If it saved the same share of the generator's cost all year.

        Counting days would mislead: a dull week may hold a third of the year's fuel.
        """
        if self.generator_cost <= 0:
            return 0.0
        return self.saving(name) / self.generator_cost * self.yearly_generator_cost


def look_ahead(
    project: Project,
    design: Design,
    first_day: int,
    days: int,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> LookAhead:
    """Plan at each midnight from the charge that the day before left.

    To compare like with like, a plan moves no load, sheds no more than the rule would, and leaves
    the battery at least as full as the rule would, on the day that it expects.
    """
    year = build_year(project)

    def span(first: int, count: int, start: Midnight, running: int = 0) -> Day:
        conditions = hourly_conditions(project, days_of(year, first, count))
        ramp = project.dispatch.ramp_kw_per_h
        return Day(project, design, conditions, start.soc, 0, 0, 0, ramp, running, start.owed_kwh)

    outset = midnight(project, design, first_day)
    whole = span(first_day, days, outset)
    runs: dict[str, list[Schedule]] = {"perfect": [], "yesterday": []}

    def advance(name: str) -> bool:
        done, start, running = runs[name], outset, 0
        if done:
            last = done[-1]
            start = Midnight(
                min(float(last.soc[-1]), project.battery.soc_max), float(last.owed_kwh[-1])
            )
            running = sum(1 << at for at, one in enumerate(whole.sets) if last.set_kw(one.part)[-1])
        number = first_day + len(done)
        actual = span(number, 1, start, running)
        expected = actual if name == "perfect" else span(number - 1, 1, start, running)
        plan = plan_day(_as_good_as_the_rule(expected), GAP)
        done.append(followed(plan, actual, backed_up=True))
        return plan.timed_out

    timed_out = False
    for done in range(days):
        timed_out |= any(run_all(advance, list(runs), jobs))
        if progress:
            progress(done + 1, days)
    schedules = {"rule": by_rule(whole)} | {name: _joined(whole, run) for name, run in runs.items()}
    scorer = Scorer(whole)
    controls = {
        name: Control(run, scorer.score(run), fuel_by_day(whole, run))
        for name, run in schedules.items()
    }
    # What is spent, not what is left of it after exports, which may be nothing.
    unsold = {"exported_kwh": np.zeros(1)}
    cost = variable_cost(project, as_operation(whole, use_of(whole, schedules["rule"])) | unsold)
    yearly = variable_cost(project, operate(conditions_of(project), design.row) | unsold)
    return LookAhead(whole, first_day, days, controls, float(cost[0]), float(yearly[0]), timed_out)


def _as_good_as_the_rule(day: Day) -> Day:
    rule = Scorer(day).score(by_rule(day))
    end_soc = min(rule.end_soc, day.conditions.rule.soc_max)
    return replace(day, end_soc=end_soc, max_unmet=rule.unmet_fraction)


def _joined(period: Day, days: list[Schedule]) -> Schedule:
    series = {
        name: np.concatenate([day.columns[name][-24:] for day in days]) for name in days[0].columns
    }
    return Schedule.of(period, series)
