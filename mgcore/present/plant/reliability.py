"""Reliability as a client asks about it: how often, for how long, and what happens in an outage."""

import altair as alt
import numpy as np
import pandas as pd

from mgcore.inputs.months import MONTH_OF_DAY
from mgcore.inputs.series import Floats
from mgcore.model.conditions import conditions_of
from mgcore.model.outcome import Outcome
from mgcore.model.reliability import (
    Reliability,
    Shedding,
    longest_ridden_h,
    reliability,
    ride_through_chances,
)
from mgcore.present.common import colours
from mgcore.present.common.blocks import Block, Figure, Section, Stat, Stats
from mgcore.present.common.charts import month_names
from mgcore.present.common.units import in_days, in_hours, number, percent
from mgcore.present.plant.operation import day_name
from mgcore.project import Project
from mgcore.words import say


def report_section(project: Project, outcome: Outcome) -> Section:
    """The simple plant goes without the curve, which would keep its report waiting to compile."""
    has_curve = conditions_of(project).extras or project.objective.ride_through_h
    chances = ride_through_chances(project, outcome.design) if has_curve else None
    return section(project, outcome, chances)


def section(project: Project, outcome: Outcome, chances: Floats | None) -> Section:
    found = reliability(project, outcome.design)
    blocks: list[Block] = [_stats(found)]
    if chances is not None:
        blocks.append(_curve(project, chances, found))
    if found.shedding.days:
        blocks.append(_by_month(found.shedding))
    return Section(say("Reliability"), " ".join(_sentences(outcome, found)), blocks)


def _sentences(outcome: Outcome, found: Reliability) -> list[str]:
    shedding, said = found.shedding, []
    if found.utility_off_h:
        said.append(
            say("The utility is off for {hours} a year.", hours=in_hours(found.utility_off_h))
        )
    if shedding.days:
        said.append(
            say(
                "Load is shed on {days} of the year, for {hours} in all: {share} of the energy.",
                days=in_days(shedding.days),
                hours=in_hours(shedding.hours),
                share=percent(outcome.results.unmet_fraction),
            )
        )
    else:
        said.append(say("No load is shed in the simulated year."))
    if kwh := outcome.results.switched_off_kwh:
        said.append(
            say("Outages switch off {kwh} kWh a year that is not critical.", kwh=number(kwh))
        )
    return said


def _stats(found: Reliability) -> Stats:
    shedding = found.shedding
    return Stats(
        [
            Stat(
                say("Hours with load shed"),
                in_hours(shedding.hours),
                say("a year"),
                say("The time in which some or all of the load goes unserved."),
            ),
            Stat(say("Days with load shed"), in_days(shedding.days), say("a year")),
            Stat(
                say("Longest blackout"),
                in_hours(shedding.longest_h),
                say("from {day}", day=day_name(shedding.longest_day)) if shedding.days else "",
                say("The longest unbroken time in which some or all of the load goes unserved."),
            ),
            Stat(
                say("Battery autonomy"),
                in_hours(found.autonomy_h),
                say("at a mean load of {kw} kW", kw=number(found.critical_kw)),
                say(
                    "How long a full, new battery alone carries the critical load. It is 0 if the "
                    "battery or the converter lacks the power for that load."
                ),
            ),
        ]
    )


def _curve(project: Project, chances: Floats, found: Reliability) -> Figure:
    goal, hours = project.objective, np.arange(1, len(chances) + 1)
    facts = {"chance": percent(goal.min_ride_through)}
    if not (ridden_h := longest_ridden_h(chances, goal.min_ride_through)):
        title = say(
            "The chance of riding through a one-hour outage is {chance}", chance=percent(chances[0])
        )
    elif ridden_h == len(chances):
        title = say(
            "The chance of riding through even {hours} is {chance}",
            hours=in_hours(ridden_h),
            chance=percent(chances[-1]),
        )
    else:
        title = say(
            "An outage of {hours} is ridden through with a chance of at least {chance}",
            hours=in_hours(ridden_h),
            **facts,
        )
    length, chance = say("Length of the outage (h)"), say("Chance of riding through (%)")
    ticks = alt.Axis(values=[1, *range(12, len(chances) + 1, 12)])
    places = {
        "x": alt.X(
            "hours:Q",
            title=length,
            axis=ticks,
            scale=alt.Scale(domain=[1, len(chances)], nice=False),
        ),
        "y": alt.Y("chance:Q", title=chance, scale=alt.Scale(domain=[0, 100])),
        "tooltip": [
            alt.Tooltip("hours:Q", title=length),
            alt.Tooltip("chance:Q", title=chance, format=".1f"),
        ],
    }
    data = pd.DataFrame({"hours": hours, "chance": 100 * chances})
    layers = [alt.Chart(data).mark_line().encode(**places)]
    if found.utility_off_h is None:
        notes = [say("Here an outage is of every generator: the battery and the renewables go on.")]
    else:
        notes = [say("Here an outage is of the utility: any generator starts, and has fuel.")]
    notes.append(
        say(
            "One is tried from every hour of the year, with the charge that the battery has then. "
            "It is ridden through if none of the critical load is shed."
        )
    )
    if goal.ride_through_h:
        limit = pd.DataFrame(
            {"hours": [goal.ride_through_h], "chance": 100 * goal.min_ride_through}
        )
        dot = alt.Chart(limit).mark_point(filled=True, size=130, opacity=1, color=colours.CONTRAST)
        layers.append(dot.encode(**places))
        notes.append(say("The dot is the limit."))
    table = data.set_axis([length, chance], axis=1)
    return Figure(title, alt.layer(*layers), table, " ".join(notes))


def _by_month(shedding: Shedding) -> Figure:
    hours = np.bincount(MONTH_OF_DAY, shedding.hours_by_day)
    month, shed = say("Month"), say("Hours with load shed")
    data = pd.DataFrame({"month": month_names(), "hours": hours})
    chart = (
        alt.Chart(data, height=220)
        .mark_bar(color=colours.UNMET)
        .encode(
            x=alt.X("month:N", title=None, sort=None),
            y=alt.Y("hours:Q", title=shed),
            tooltip=[alt.Tooltip("month:N", title=month), alt.Tooltip("hours:Q", title=shed)],
        )
    )
    title = say(
        "{month} is the worst month, with load shed for {hours}",
        month=month_names("LLLL")[hours.argmax()],
        hours=in_hours(hours.max()),
    )
    return Figure(title, chart, data.set_axis([month, shed], axis=1))
