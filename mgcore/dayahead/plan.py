"""A day's plan: the checked optimum, the rule's day beside it, and what to tell the operator."""

import time
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np

from mgcore.dayahead.check import faults, missed_limits
from mgcore.dayahead.day import Day
from mgcore.dayahead.forecast import chosen_day, day_of
from mgcore.dayahead.optimise import GAP, optimise
from mgcore.dayahead.schedule import Schedule, by_rule
from mgcore.dayahead.score import DayResults, Scorer
from mgcore.dayahead.shortfall import eased, enough_generator_kw, least_shedding
from mgcore.inputs.year import build_year
from mgcore.model.design import Design, as_design
from mgcore.model.outcome import strict
from mgcore.model.plant import Model
from mgcore.model.renewables import curve_notices
from mgcore.project import Project
from mgcore.sizing.search import current_outcome


@dataclass(frozen=True, eq=False)
class Plan:
    """No schedule's objective is below `objective` × (1 − `gap`).

    When none keeps the limits, this is the best of those that shed least. `missed` then has a
    sentence for each limit that fails, and they are among `warnings` too.
    """

    problem: Day = field(repr=False)
    schedule: Schedule
    results: DayResults
    rule_schedule: Schedule
    rule_results: DayResults
    gap: float
    timed_out: bool
    missed: list[str]
    warnings: list[str]
    enough_generator_kw: float | None
    """When a limit fails, the least rating that would keep them all, if any would."""
    unmoved: DayResults | None
    """The best day with no load moved, when some may move and that day keeps the limits."""

    @property
    def objective(self) -> float:
        return self.results.objective

    @property
    def rule_objective(self) -> float:
        return self.rule_results.objective

    @property
    def feasible(self) -> bool:
        return not self.missed

    @property
    def design(self) -> Design:
        return self.problem.design

    @property
    def day(self) -> int:
        return chosen_day(self.problem.project)

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return {
            "day": self.day,
            "design": asdict(self.design),
            "objective": self.objective,
            "rule_objective": self.rule_objective,
            "gap": self.gap,
            "feasible": self.feasible,
            "enough_generator_kw": self.enough_generator_kw,
            "results": asdict(self.results),
            "rule_results": asdict(self.rule_results),
            "schedule": strict(vars(self.schedule)),
            "warnings": list(self.warnings),
        }


def dispatch(project: Project, design: Any = None) -> Plan:
    """The best way to run the day that `[dispatch]` describes. Check `.feasible`.

    `design` is as for `simulate`: with none, the project's own, or else the best.
    """
    notes = [*map(str, build_year(project).warnings), *map(str, curve_notices(project.wind))]
    if design is None:
        outcome = current_outcome(project)
        design = outcome.design
        if not project.design.is_chosen:
            notes = outcome.warnings
    plan = plan_for(project, as_design(design, Model(project).generator_kw))
    return replace(plan, warnings=[*plan.warnings, *notes])


def plan_for(project: Project, design: Design) -> Plan:
    """As `dispatch`, with only the warnings that are about the day."""
    plan = plan_day(day_of(project, design))
    return replace(plan, warnings=[*plan.warnings, *_caveats(project)])


def plan_day(day: Day, gap: float = GAP) -> Plan:
    seconds = day.project.dispatch.time_limit_s
    deadline = time.monotonic() + seconds
    rule, scorer = by_rule(day), Scorer(day)
    known, unmoved = [rule], None
    if day.movable_fraction:
        # Knowing this schedule is also what keeps movable load from ever raising the objective.
        fixed = replace(day, movable_fraction=0.0)
        if not missed_limits(fixed, nearest := least_shedding(fixed)):
            known.append(optimise(fixed, [rule, nearest], seconds / 2, gap).schedule)
            unmoved = scorer.score(known[-1])
    nearest = least_shedding(day)
    best = optimise(eased(day, nearest), [*known, nearest], deadline - time.monotonic(), gap)

    missed = _missed(day, checked(day, best.schedule))
    enough_kw = enough_generator_kw(day) if missed else None
    warnings = [*missed, _remedy(day, enough_kw)] if missed else []
    if best.timed_out or best.gap > 5 * GAP:
        why = f" at its time limit of {seconds:g} s (dispatch.time_limit_s)" * best.timed_out
        warnings.append(
            f"The search stopped{why}. This is the best schedule so far; the optimum may be up "
            f"to {_figure(100 * best.gap)} % better."
        )
    return Plan(
        day,
        best.schedule,
        scorer.score(best.schedule),
        checked(day, rule),
        scorer.score(rule),
        best.gap,
        best.timed_out,
        missed,
        warnings,
        enough_kw,
        unmoved,
    )


def checked(day: Day, schedule: Schedule) -> Schedule:
    """A schedule that breaks the physics is a fault of this program, and is never shown."""
    if found := faults(day, schedule):
        raise RuntimeError(f"A schedule failed its check: {found[0]}. Please report this.")
    return schedule


def _missed(day: Day, schedule: Schedule) -> list[str]:
    missed, sentences = missed_limits(day, schedule), []
    if "max_unmet" in missed:
        unmet_kwh = float(schedule.unmet_kw.sum())
        sentence = (
            f"No schedule keeps the limit on unmet load: at least {_figure(unmet_kwh)} kWh must be "
            f"shed, which is {_figure(100 * unmet_kwh / day.load_kwh)} % of the day's load against "
            f"a limit of {_figure(100 * day.max_unmet)} % (dispatch.max_unmet)."
        )
        drained = least_shedding(replace(day, end_soc=0.0, max_unmet=0.0))
        if (drained_kwh := float(drained.unmet_kw.sum())) < 0.99 * unmet_kwh:
            sentence += (
                f" Letting the battery end below {_figure(100 * day.end_soc)} % (dispatch.end_soc) "
                f"would bring that down to {_figure(drained_kwh)} kWh."
            )
        sentences.append(sentence)
    if "end_soc" in missed:
        sentences.append(
            f"No schedule ends the day with the battery at {_figure(100 * day.end_soc)} % "
            f"(dispatch.end_soc): this one reaches {_figure(100 * schedule.soc[-1])} %, which is "
            f"{_figure(missed['end_soc'] * day.design.battery_kwh)} kWh short."
        )
    return sentences


def _remedy(day: Day, enough_kw: float | None) -> str:
    if enough_kw is None:
        why = (
            "the battery cannot be charged that fast"
            if day.conditions.rule.generator_charges
            else "it may not charge the battery (operation.generator_charges_battery)"
        )
        return f"No generator would be enough, as {why}. Lower dispatch.end_soc."
    has_kw = day.design.generator_kw
    has = f"{has_kw:,.10g} kW" if has_kw else "none"
    return f"A generator of {enough_kw:,.10g} kW would be enough for this day; the plant has {has}."


def _caveats(project: Project) -> list[str]:
    operation, caveats = project.operation, []
    start_soc, soc_min = project.dispatch.start_soc, project.battery.soc_min
    if start_soc is not None and start_soc < soc_min / 2:
        caveats.append(
            f"The day starts with the battery at {_figure(100 * start_soc)} %, far below its "
            f"lowest charge of {_figure(100 * soc_min)} %. Check dispatch.start_soc."
        )
    if operation.step_minutes < 60:
        caveats.append(
            f"The plan is made on hourly means, so peaks within an hour, which the year's "
            f"{operation.step_minutes}-minute steps do see, may need more from the generator."
        )
    reserves = "reserve_load_fraction", "reserve_pv_fraction", "reserve_wind_fraction"
    if any(getattr(operation, name) for name in reserves):
        caveats.append(
            "The rule keeps an operating reserve and the plan keeps none, so part of the saving "
            "comes from running with less to spare."
        )
    return caveats


def _figure(value: float) -> str:
    places = 3 if value < 1000 else len(str(round(value)))
    return np.format_float_positional(value, places, fractional=False, trim="-")
