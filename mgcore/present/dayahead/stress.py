"""The stress tests as one table and small charts."""

from collections.abc import Sequence

from mgcore.dayahead.day import Day
from mgcore.dayahead.plan import Plan
from mgcore.dayahead.schedule import Schedule
from mgcore.dayahead.stress import Endurance, Stress, unstressed
from mgcore.present.common.blocks import Figure, Section, Table
from mgcore.present.common.units import Units, count, percent
from mgcore.present.dayahead.figures import power_figures
from mgcore.present.dayahead.plan import side_by_side
from mgcore.present.dayahead.words import kwh, significant, when

NOTE = (
    "Re-planned: the change is known the evening before. Unforeseen: the generator keeps to the "
    "first plan, and only the battery takes up the change. Day after day: such days follow one "
    "another under the priority rule, from this day's starting charge, until one leaves more unmet "
    "than its limit."
)


def names(plan: Plan) -> dict[str, str]:
    settings = plan.problem.project.dispatch
    sun, wind = percent(settings.stress_sun_fraction), percent(settings.stress_wind_fraction)
    return {
        "none": "As forecast",
        "sun": f"Sun at {sun}",
        "wind": f"Wind speed at {wind}",
        "both": "Sun and wind both low",
        "varied": f"Load varied ±{percent(settings.stress_variation_fraction)}",
        "shifted": f"{percent(settings.stress_shift_fraction)} of load shifted",
        "cut": f"Shifted, and cut by {percent(settings.stress_cut_fraction)}",
    }


def section(plan: Plan, tests: Sequence[Stress], units: Units) -> Section:
    """For a report: the table, and the worst test both ways."""
    worst = _worst(tests)
    charts = power_figures([_run(plan, worst, units, way) for way in (False, True)], 260)
    return Section("Stress tests", lead(plan, tests, units), [table(plan, tests, units), *charts])


def lead(plan: Plan, tests: Sequence[Stress], units: Units) -> str:
    worst = _worst(tests)
    name, day = names(plan)[worst.case].lower(), worst.replanned.problem
    own, surprised = worst.replanned.results, worst.unforeseen_results
    if worst.replanned.feasible:
        foreseen = f"takes {units.fuel(own.fuel)} of fuel" if own.fuel else "needs no fuel"
    elif significant(day, own.unmet_kwh):
        foreseen = f"leaves {percent(own.unmet_fraction)} of the load unmet"
    else:
        foreseen = "cannot end with the battery as full as asked"
    unforeseen = (
        f"{percent(surprised.unmet_fraction)} of the load goes unmet"
        if significant(day, surprised.unmet_kwh)
        else "all of the load is still served"
    )
    holds = _held(worst.without_fuel)
    if plan.design.generator_kw:
        holds = f"{_held(worst.with_fuel)} with fuel, and {holds} without"
    return (
        f"The hardest test of {when(plan)} is {name}. Re-planned, the day {foreseen}; unforeseen, "
        f"{unforeseen}. Through such days the plant holds for {holds}."
    )


def table(plan: Plan, tests: Sequence[Stress], units: Units) -> Table:
    """The column of a test that is not among `tests` yet is left open."""
    found = {test.case: _column(test, units) for test in (unstressed(plan), *tests)}
    waiting = dict.fromkeys(found["none"], "…")
    columns = {
        name.replace(" %", "\xa0%"): found.get(case, waiting) for case, name in names(plan).items()
    }
    return side_by_side("Foreseen, unforeseen, and day after day", columns, NOTE)


def figures(plan: Plan, tests: Sequence[Stress], units: Units, unforeseen: bool) -> list[Figure]:
    return power_figures([_run(plan, test, units, unforeseen) for test in tests], 240)


def _run(plan: Plan, test: Stress, units: Units, unforeseen: bool) -> tuple[str, Day, Schedule]:
    day, way = test.replanned.problem, "unforeseen" if unforeseen else "re-planned"
    schedule = test.unforeseen if unforeseen else test.replanned.schedule
    results = test.unforeseen_results if unforeseen else test.replanned.results
    finding = f"{units.fuel(results.fuel)} burnt" if results.fuel else "no fuel"
    if significant(day, results.unmet_kwh - day.max_unmet * day.load_kwh):
        finding = f"{kwh(results.unmet_kwh)} unmet"
    return f"{names(plan)[test.case]}, {way}: {finding}", day, schedule


def _column(test: Stress, units: Units) -> dict[str, str]:
    own, surprised = test.replanned.results, test.unforeseen_results
    battery, generator = test.replanned.design.battery_kwh, test.replanned.design.generator_kw
    rows = {
        "Re-planned: fuel": generator and units.fuel(own.fuel),
        "Re-planned: running cost": units.price(own.running_cost),
        "Re-planned: load unmet": percent(own.unmet_fraction),
        "Re-planned: end charge": battery and percent(own.end_soc),
        "Re-planned: keeps the limits": "yes" if test.replanned.feasible else "no",
        "Unforeseen: load unmet": percent(surprised.unmet_fraction),
        "Unforeseen: end charge": battery and percent(surprised.end_soc),
        "Day after day: holds, with fuel": generator and _held(test.with_fuel),
        "Day after day: fuel a day": generator and units.fuel(test.with_fuel.fuel_a_day),
        "Day after day: holds, no fuel": _held(test.without_fuel),
    }
    # No break within a label, or seven columns squeeze each onto three lines.
    return {label.replace(" ", "\xa0"): text for label, text in rows.items() if text}


def _worst(tests: Sequence[Stress]) -> Stress:
    def harm(test: Stress) -> tuple[float, ...]:
        own, surprised = test.replanned.results, test.unforeseen_results
        measures = surprised.unmet_fraction, -surprised.end_soc, own.running_cost
        return tuple(round(measure, 6) for measure in measures)

    return max(tests, key=harm)


def _held(endurance: Endurance) -> str:
    if endurance.hours is None:
        return "over a year"
    if endurance.hours >= 72:
        return count(endurance.hours // 24, "day")
    return count(endurance.hours, "hour") if endurance.hours else "under an hour"
