"""What the listed sets, the utility and the load that can wait do, as a sentence and its proof."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from mgcore.inputs.series import DAYS, Floats
from mgcore.model.conditions import conditions_of
from mgcore.model.operation import trace
from mgcore.model.outcome import Outcome
from mgcore.present.common import colours
from mgcore.present.common.blocks import Figure, Section
from mgcore.present.common.colours import SWATCHES
from mgcore.present.common.units import Units, energy, in_hours, percent, size
from mgcore.present.plant.sets import use_table
from mgcore.project import Project
from mgcore.project.switches import SWITCHES
from mgcore.words import say, say_count


def sets_section(project: Project, outcome: Outcome) -> Section:
    units, ratings = Units.of(project), [each.rated_kw for each in project.generators or ()]
    together = project.operation.generators_in_parallel
    conditions = conditions_of(project)
    lead = say_count(
        "Your set can carry {kw} kW, and the load peaks at {peak} kW.",
        "Your {count} sets can carry {kw} kW, and the load peaks at {peak} kW.",
        len(ratings),
        kw=size(sum(ratings) if together else max(ratings)),
        peak=size(conditions.load_kw.max() + conditions.drip_kw),
    )
    fuel = say(
        "This plant burns {own} a year, against {other} with {baseline}.",
        own=units.fuel(outcome.results.fuel),
        other=units.fuel(outcome.baseline.fuel),
        baseline=units.baseline,
    )
    title = str(SWITCHES["generators"].label)
    return Section(title, f"{lead} {fuel}", [use_table(project, outcome)])


def utility_section(project: Project, outcome: Outcome) -> Section:
    title, conditions = SWATCHES["utility"].name, conditions_of(project)
    dark = 1 - conditions.site["utility_up"]
    bought = say("The plant buys {energy} a year.", energy=energy(outcome.results.imported_kwh))
    if not dark.any():
        never = say("As entered, the utility never fails. Give its outages below.")
        return Section(title, f"{never} {bought}")
    starts = np.flatnonzero(np.diff(dark, prepend=0) > 0)
    ends = np.flatnonzero(np.diff(dark, append=0) < 0) + 1
    lead = say_count(
        "The utility is off {share} of the time, in {count:,} outage a year of {longest}.",
        "The utility is off {share} of the time, in {count:,} outages a year of up to {longest}.",
        len(starts),
        share=percent(dark.mean()),
        longest=in_hours((ends - starts).max() * conditions.rule.step_h),
    )
    shares = _by_hour(dark)
    finding = say(
        "Whatever the hour, the utility is off on {low} to {high} of the days",
        low=percent(shares.min()),
        high=percent(shares.max()),
    )
    figure = _day_figure(finding, say("Days with an outage (%)"), 100 * shares, colours.UTILITY)
    return Section(title, f"{lead} {bought}", [figure])


def deferrable_section(project: Project, outcome: Outcome) -> Section:
    own, swatch = project.deferrable, SWATCHES["deferrable"]
    lead = say(
        "It takes {energy} a year, and its work can wait for {hours}.",
        energy=energy(outcome.results.deferrable_kwh),
        hours=in_hours(24 * own.storage_kwh / own.kwh_per_day),
    )
    mean_kw = _by_hour(trace(conditions_of(project), outcome.design)["deferrable_kw"])
    finding = say("It runs most in the hour from {hour:02d}:00", hour=int(mean_kw.argmax()))
    if np.ptp(mean_kw) < 0.02 * mean_kw.max():
        finding = say("It runs evenly through the day")
    note = say("It takes spare power first, and other power only when its work can wait no longer.")
    figure = _day_figure(finding, say("Mean power (kW)"), mean_kw, swatch.colour, note)
    return Section(swatch.name, lead, [figure])


def _by_hour(steps: Floats) -> Any:
    return steps.reshape(DAYS, 24, -1).mean(axis=(0, 2))


def _day_figure(title: str, axis: str, values: Floats, colour: str, note: str = "") -> Figure:
    data = pd.DataFrame({"hour": range(24), "value": values})
    hours = say("Hour starting")
    chart = (
        alt.Chart(data, height=240)
        .mark_bar(color=colour)
        .encode(x=alt.X("hour:O", title=hours), y=alt.Y("value:Q", title=axis))
    )
    return Figure(title, chart, data.set_axis([hours, axis], axis=1), note)
