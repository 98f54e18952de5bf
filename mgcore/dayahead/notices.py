"""What a plan warns of: the limits that it misses, the remedy, and reasons to doubt it."""

from dataclasses import replace

from mgcore.dayahead.check import missed_limits
from mgcore.dayahead.day import Day
from mgcore.dayahead.optimise import GAP, Optimum
from mgcore.dayahead.schedule import Schedule
from mgcore.dayahead.score import DayResults
from mgcore.dayahead.shortfall import least_shedding
from mgcore.project import Project
from mgcore.words import Notice, Text


def limit_notices(day: Day, schedule: Schedule) -> list[Notice]:
    """For the best of the schedules that shed least."""
    missed, notices = missed_limits(day, schedule), []
    if "max_unmet" in missed:
        notices.append(Notice("dispatch.max_unmet", _unmet(day, float(schedule.unmet_kw.sum()))))
    if "end_soc" in missed:
        notices.append(
            Notice(
                "dispatch.end_soc",
                "No schedule ends the day with the battery at {end_soc:percent} "
                "(dispatch.end_soc): this one reaches {reached:percent}, which is "
                "{short_kwh:,.10g} kWh short.",
                end_soc=_rounded(day.end_soc),
                reached=_rounded(schedule.soc[-1]),
                short_kwh=_rounded(missed["end_soc"] * day.design.battery_kwh),
            )
        )
    return notices


def _unmet(day: Day, unmet_kwh: float) -> Text:
    figures = {
        "unmet_kwh": _rounded(unmet_kwh),
        "share": _rounded(unmet_kwh / day.demand_kwh),
        "limit": day.max_unmet,
    }
    drained_kwh = float(least_shedding(replace(day, end_soc=0.0, max_unmet=0.0)).unmet_kw.sum())
    if drained_kwh >= 0.99 * unmet_kwh:
        return Text(
            "No schedule keeps the limit on unmet load: at least {unmet_kwh:,.10g} kWh must be "
            "shed, which is {share:percent} of the day's load against a limit of {limit:percent} "
            "(dispatch.max_unmet).",
            **figures,
        )
    return Text(
        "No schedule keeps the limit on unmet load: at least {unmet_kwh:,.10g} kWh must be "
        "shed, which is {share:percent} of the day's load against a limit of {limit:percent} "
        "(dispatch.max_unmet). Letting the battery end below {end_soc:percent} (dispatch.end_soc) "
        "would bring that down to {drained_kwh:,.10g} kWh.",
        end_soc=_rounded(day.end_soc),
        drained_kwh=_rounded(drained_kwh),
        **figures,
    )


def remedy(day: Day, enough_kw: float | None) -> Notice:
    """For a day that misses a limit. `enough_kw` is the least rating that would keep them all."""
    if enough_kw is None and day.conditions.rule.generator_charges:
        return Notice(
            "dispatch.charging_too_slow",
            "No generator would be enough, as the battery cannot be charged that fast. Lower "
            "dispatch.end_soc.",
        )
    if enough_kw is None:
        return Notice(
            "dispatch.charging_forbidden",
            "No generator would be enough, as it may not charge the battery "
            "(operation.generator_charges_battery). Lower dispatch.end_soc.",
        )
    if day.lists_sets:
        return Notice(
            "dispatch.new_set_needed",
            "Beside the listed sets, a new one of {enough_kw:,.10g} kW would be enough for this "
            "day.",
            enough_kw=enough_kw,
        )
    if not day.design.generator_kw:
        return Notice(
            "dispatch.generator_needed",
            "A generator of {enough_kw:,.10g} kW would be enough for this day; the plant has none.",
            enough_kw=enough_kw,
        )
    return Notice(
        "dispatch.generator_too_small",
        "A generator of {enough_kw:,.10g} kW would be enough for this day; the plant has "
        "{generator_kw:,.10g} kW.",
        enough_kw=enough_kw,
        generator_kw=day.design.generator_kw,
    )


def doubts(best: Optimum, seconds: float, own: DayResults, rule: DayResults) -> list[Notice]:
    """About the schedule that was found."""
    notices = []
    if best.timed_out:
        notices.append(
            Notice(
                "dispatch.time_limit",
                "The search stopped at its time limit of {seconds:g} s (dispatch.time_limit_s). "
                "This is the best schedule so far; the optimum may be up to {gap:percent} better.",
                seconds=seconds,
                gap=_rounded(best.gap),
            )
        )
    elif best.gap > 5 * GAP:
        notices.append(
            Notice(
                "dispatch.wide_gap",
                "The search stopped. This is the best schedule so far; the optimum may be up to "
                "{gap:percent} better.",
                gap=_rounded(best.gap),
            )
        )
    if own.reserve_short_kwh:
        notices.append(
            Notice(
                "dispatch.reserve_short",
                "The plan falls {short_kwh:,.10g} kWh short of the operating reserve, and the "
                "priority rule {rule_short_kwh:,.10g} kWh. More generator capacity would hold it.",
                short_kwh=_rounded(own.reserve_short_kwh),
                rule_short_kwh=_rounded(rule.reserve_short_kwh),
            )
        )
    return notices


def shed_by_choice(day: Day, results: DayResults) -> list[Notice]:
    """The day has a limit of its own, which surprises whoever allowed no unmet load in sizing."""
    if day.project.objective.max_unmet or not day.max_unmet or results.unmet_fraction < 1e-5:
        return []
    return [
        Notice(
            "dispatch.sheds_by_choice",
            "The plant is sized to leave no load unmet (objective.max_unmet), but this plan sheds "
            "{unmet_kwh:,.10g} kWh, because a day's plan may shed {limit:percent} to save fuel. "
            "Set dispatch.max_unmet to 0 to forbid that.",
            unmet_kwh=_rounded(results.unmet_kwh),
            limit=day.max_unmet,
        )
    ]


def caveats(project: Project) -> list[Notice]:
    """About the day's settings."""
    start_soc, soc_min, notices = project.dispatch.start_soc, project.battery.soc_min, []
    if start_soc is not None and start_soc < soc_min / 2:
        notices.append(
            Notice(
                "dispatch.start_soc_low",
                "The day starts with the battery at {start_soc:percent}, far below its lowest "
                "charge of {soc_min:percent}. Check dispatch.start_soc.",
                start_soc=start_soc,
                soc_min=soc_min,
            )
        )
    if project.operation.step_minutes < 60 and project.utility.max_import_kw:
        notices.append(
            Notice(
                "dispatch.whole_hour_outages",
                "The plan counts on the utility only in hours that have no outage at all.",
            )
        )
    if project.operation.step_minutes < 60:
        notices.append(
            Notice(
                "dispatch.hourly_means",
                "The plan is made on hourly means, so peaks within an hour, which the year's "
                "{step_minutes}-minute steps do see, may need more from the generator.",
                step_minutes=project.operation.step_minutes,
            )
        )
    return notices


def _rounded(value: float) -> float:
    """To three figures, but never coarser than a whole number."""
    return float(f"{value:.3g}" if value < 1000 else round(value))
