"""Is a controller that plans each day worth buying? Run one for some days, beside the rule."""

from dataclasses import dataclass, fields, replace

import numpy as np

from mgcore.dayahead.day import Day
from mgcore.dayahead.forecast import days_of, hourly_conditions, midnight_soc
from mgcore.dayahead.plan import checked, plan_day
from mgcore.dayahead.schedule import Schedule, by_rule, following
from mgcore.dayahead.score import DayResults, Scorer
from mgcore.inputs.series import DAYS, Floats
from mgcore.inputs.year import build_year
from mgcore.model.costs import fuel_burnt
from mgcore.model.design import Design
from mgcore.parallel import Progress, run_all
from mgcore.project import Project

CONTROLLERS = ("rule", "perfect", "yesterday")
GAP = 0.005
"""Looser than one day's, as a month takes sixty plans."""


@dataclass(frozen=True, eq=False)
class Control:
    """One of `CONTROLLERS` through the whole period."""

    name: str
    schedule: Schedule
    results: DayResults
    daily_fuel: Floats


@dataclass(frozen=True, eq=False)
class LookAhead:
    first_day: int
    days: int
    controls: dict[str, Control]
    timed_out: bool

    def saving(self, name: str) -> float:
        """Of running cost against the rule, in US dollars over the period."""
        return self.controls["rule"].results.running_cost - self.controls[name].results.running_cost

    def yearly_saving(self, name: str) -> float:
        """If the whole year were like this period."""
        return self.saving(name) * DAYS / self.days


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

    def span(first: int, count: int, start_soc: float, running: bool = False) -> Day:
        conditions = hourly_conditions(project, days_of(year, first, count))
        ramp = project.dispatch.ramp_kw_per_h
        return Day(project, design, conditions, start_soc, 0, 0, 0, ramp, running)

    whole = span(first_day, days, midnight_soc(project, design, first_day))
    runs: dict[str, list[Schedule]] = {"perfect": [], "yesterday": []}

    def advance(name: str) -> bool:
        done = runs[name]
        soc = min(float(done[-1].soc[-1]), project.battery.soc_max) if done else whole.start_soc
        running = bool(done and done[-1].on[-1])
        number = first_day + len(done)
        actual = span(number, 1, soc, running)
        expected = actual if name == "perfect" else span(number - 1, 1, soc, running)
        plan = plan_day(_as_good_as_the_rule(expected), GAP)
        done.append(
            plan.schedule if name == "perfect" else following(actual, plan.schedule.generator_kw)
        )
        checked(actual, done[-1])
        return plan.timed_out

    timed_out = False
    for done in range(days):
        timed_out |= any(run_all(advance, list(runs), jobs))
        if progress:
            progress(done + 1, days)
    schedules = {"rule": by_rule(whole)} | {name: _joined(run) for name, run in runs.items()}
    controls = {name: _control(whole, name, schedule) for name, schedule in schedules.items()}
    return LookAhead(first_day, days, controls, timed_out)


def _as_good_as_the_rule(day: Day) -> Day:
    rule = Scorer(day).score(by_rule(day))
    end_soc = min(rule.end_soc, day.conditions.rule.soc_max)
    return replace(day, end_soc=end_soc, max_unmet=rule.unmet_fraction)


def _joined(days: list[Schedule]) -> Schedule:
    series = {
        part.name: np.concatenate([getattr(day, part.name)[-24:] for day in days])
        for part in fields(Schedule)
    }
    return Schedule(**series | {"soc": np.append(days[0].soc[0], series["soc"])})


def _control(whole: Day, name: str, schedule: Schedule) -> Control:
    use = {
        "generator_kw": np.array(whole.design.generator_kw),
        "generator_kwh": schedule.generator_kw.reshape(-1, 24).sum(axis=1),
        "generator_hours": schedule.on.reshape(-1, 24).sum(axis=1),
    }
    return Control(name, schedule, Scorer(whole).score(schedule), fuel_burnt(whole.project, use))
