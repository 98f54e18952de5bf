"""The stress tests as one table and small charts."""

from collections.abc import Iterator, Sequence

from mgcore.dayahead.day import Day
from mgcore.dayahead.plan import Plan
from mgcore.dayahead.schedule import Schedule
from mgcore.dayahead.stress import Endurance, Stress, cases_of, unstressed
from mgcore.present.common.blocks import Figure, Section, Table
from mgcore.present.common.units import Units, in_days, in_hours, percent, yes_or_no
from mgcore.present.dayahead.figures import power_figures
from mgcore.present.dayahead.plan import Rows, side_by_side
from mgcore.present.dayahead.words import kwh, significant, when
from mgcore.words import Text, say

TITLE = Text("Stress tests")


def names(plan: Plan) -> dict[str, str]:
    settings = plan.problem.project.dispatch
    every = {
        "none": say("As forecast"),
        "sun": say("Sun at {share}", share=percent(settings.stress_sun_fraction)),
        "wind": say("Wind speed at {share}", share=percent(settings.stress_wind_fraction)),
        "both": say("Sun and wind both low"),
        "varied": say("Load varied ±{share}", share=percent(settings.stress_variation_fraction)),
        "shifted": say("{share} of load shifted", share=percent(settings.stress_shift_fraction)),
        "cut": say("Shifted, and cut by {share}", share=percent(settings.stress_cut_fraction)),
        "outage": say("Utility down all day"),
    }
    return {case: every[case] for case in ("none", *cases_of(plan))}


def section(plan: Plan, tests: Sequence[Stress], units: Units) -> Section:
    """For a report: the table, and the worst test both ways."""
    worst = _worst(tests)
    charts = power_figures([_run(plan, worst, units, way) for way in (False, True)], 260)
    return Section(str(TITLE), lead(plan, tests, units), [table(plan, tests, units), *charts])


def lead(plan: Plan, tests: Sequence[Stress], units: Units) -> str:
    return " ".join(_findings(plan, _worst(tests), units))


def _findings(plan: Plan, worst: Stress, units: Units) -> Iterator[str]:
    day, own, surprised = worst.replanned.problem, worst.replanned.results, worst.unforeseen_results
    yield say(
        "The hardest test of {day} is “{test}”.", day=when(plan), test=names(plan)[worst.case]
    )
    if worst.replanned.feasible and own.fuel:
        yield say("Re-planned, the day takes {fuel} of fuel.", fuel=units.fuel(own.fuel))
    elif worst.replanned.feasible:
        yield say("Re-planned, the day needs no fuel.")
    elif significant(day, own.unmet_kwh):
        share = percent(own.unmet_fraction)
        yield say("Re-planned, the day leaves {share} of the load unmet.", share=share)
    else:
        yield say("Re-planned, the day cannot end with the battery as full as asked.")
    if significant(day, surprised.unmet_kwh):
        share = percent(surprised.unmet_fraction)
        yield say("Unforeseen, {share} of the load goes unmet.", share=share)
    else:
        yield say("Unforeseen, all of the load is still served.")
    if plan.problem.sets:
        yield say(
            "Through such days the plant holds for {with_fuel} with fuel, and {without} without.",
            with_fuel=_held(worst.with_fuel),
            without=_held(worst.without_fuel),
        )
    else:
        yield say("Through such days the plant holds for {time}.", time=_held(worst.without_fuel))


def table(plan: Plan, tests: Sequence[Stress], units: Units) -> Table:
    """The column of a test that is not among `tests` yet is left open."""
    found = {test.case: _column(test, units) for test in (unstressed(plan), *tests)}
    waiting = [(label, "…") for label, _ in found["none"]]
    columns = [
        (name.replace(" %", "\xa0%"), found.get(case, waiting))
        for case, name in names(plan).items()
    ]
    note = say(
        "Re-planned: the change is known the evening before. Unforeseen: the generator keeps to "
        "the first plan, and only the battery takes up the change. Day after day: such days follow "
        "one another under the priority rule, from this day's starting charge, until one leaves "
        "more unmet than its limit."
    )
    if plan.problem.has_utility:
        utility = say("While the utility is up, it takes up a change before the battery does.")
        note = f"{note} {utility}"
    return side_by_side(say("Foreseen, unforeseen, and day after day"), columns, note)


def figures(plan: Plan, tests: Sequence[Stress], units: Units, unforeseen: bool) -> list[Figure]:
    return power_figures([_run(plan, test, units, unforeseen) for test in tests], 240)


def _run(plan: Plan, test: Stress, units: Units, unforeseen: bool) -> tuple[str, Day, Schedule]:
    day, way = test.replanned.problem, say("unforeseen") if unforeseen else say("re-planned")
    schedule = test.unforeseen if unforeseen else test.replanned.schedule
    results = test.unforeseen_results if unforeseen else test.replanned.results
    facts = {"test": names(plan)[test.case], "way": way}
    if significant(day, results.unmet_kwh - day.max_unmet * day.demand_kwh):
        title = say("{test}, {way}: {energy} unmet", energy=kwh(results.unmet_kwh), **facts)
    elif results.fuel:
        title = say("{test}, {way}: {fuel} burnt", fuel=units.fuel(results.fuel), **facts)
    else:
        title = say("{test}, {way}: no fuel", **facts)
    return title, day, schedule


def _column(test: Stress, units: Units) -> Rows:
    own, surprised = test.replanned.results, test.unforeseen_results
    battery, generator = test.replanned.design.battery_kwh, test.replanned.problem.sets
    rows = [
        (say("Re-planned: fuel"), generator and units.fuel(own.fuel)),
        (say("Re-planned: running cost"), units.price(own.running_cost)),
        (say("Re-planned: load unmet"), percent(own.unmet_fraction)),
        (say("Re-planned: end charge"), battery and percent(own.end_soc)),
        (say("Re-planned: keeps the limits"), yes_or_no(test.replanned.feasible)),
        (say("Unforeseen: load unmet"), percent(surprised.unmet_fraction)),
        (say("Unforeseen: end charge"), battery and percent(surprised.end_soc)),
        (say("Day after day: holds, with fuel"), generator and _held(test.with_fuel)),
        (say("Day after day: fuel a day"), generator and units.fuel(test.with_fuel.fuel_a_day)),
        (say("Day after day: holds, no fuel"), _held(test.without_fuel)),
    ]
    # No break within a label, or seven columns squeeze each onto three lines.
    return [(label.replace(" ", "\xa0"), text) for label, text in rows if text]


def _worst(tests: Sequence[Stress]) -> Stress:
    def harm(test: Stress) -> tuple[float, ...]:
        own, surprised = test.replanned.results, test.unforeseen_results
        measures = surprised.unmet_fraction, -surprised.end_soc, own.running_cost
        return tuple(round(measure, 6) for measure in measures)

    return max(tests, key=harm)


def _held(endurance: Endurance) -> str:
    if endurance.hours is None:
        return say("over a year")
    if endurance.hours >= 72:
        return in_days(endurance.hours // 24)
    return in_hours(endurance.hours) if endurance.hours else say("under an hour")
