"""Is a controller that plans ahead worth buying?"""

import altair as alt
import numpy as np
import pandas as pd

from mgcore.dayahead.lookahead import LookAhead
from mgcore.inputs.series import DAYS
from mgcore.present.common import colours
from mgcore.present.common.blocks import Block, Figure, Section
from mgcore.present.common.charts import colour_by, time_axis
from mgcore.present.common.units import Units, count, percent
from mgcore.present.dayahead.plan import RULE, side_by_side, totals
from mgcore.present.plant.operation import day_name

NAMES = {"rule": RULE, "perfect": "Perfect forecast", "yesterday": "Tomorrow like today"}
NOTE = (
    "Each midnight the controller plans the next day from the charge that it has. It moves no "
    "load, plans to shed no more than the rule, and aims to leave the battery at least as full. "
    "If the battery runs short, the rule starts the generator."
)
_COLOURS = (colours.GENERATOR, colours.ACCENT, colours.CONTRAST)
_DASHES = ([1, 0], [8, 4], [2, 3])


def section(result: LookAhead, units: Units) -> Section:
    has_battery = any(control.schedule.soc.any() for control in result.controls.values())
    columns = {
        NAMES[name]: totals(control.results, units, has_battery)
        for name, control in result.controls.items()
    }
    table = side_by_side(f"Over the {count(result.days, 'day')}", columns, NOTE)
    blocks: list[Block] = [*filter(None, [_fine_print(result)]), _figure(result, units), table]
    return Section("Look-ahead control", _lead(result, units), blocks)


def _lead(result: LookAhead, units: Units) -> str:
    period = f"In the {count(result.days, 'day')} from {day_name(result.first_day - 1)}"
    if result.yearly_generator_cost <= 0:
        return "Nothing is spent on the generator all year, so a smarter controller saves nothing."
    if result.generator_cost <= 0:
        return (
            f"{period} the priority rule spends nothing on the generator, so planning cannot save. "
            f"Try duller days: the generator costs {units.money(result.yearly_generator_cost)} a "
            "year to run, and no controller can save more than that."
        )

    def effect(name: str) -> str:
        saving = result.saving(name)
        if abs(saving) <= 1e-3 * result.generator_cost:
            return "saves nothing"
        return f"saves {units.price(saving)}" if saving > 0 else f"loses {units.price(-saving)}"

    def yearly(name: str) -> str:
        return units.money(result.yearly_saving(name))

    perfect, simple = (
        result.saving(name) > 1e-3 * result.generator_cost for name in list(NAMES)[1:]
    )
    if simple:
        ceiling = result.saving("perfect") > 1.01 * result.saving("yesterday")
        verdict = f"At that rate a smarter controller is worth about {yearly('yesterday')} a year"
        verdict += f", or {yearly('perfect')} with a perfect forecast" * ceiling
    elif perfect:
        verdict = (
            "A smarter controller pays only with a good forecast, and then by about "
            f"{yearly('perfect')} a year"
        )
    else:
        verdict = "On these days a smarter controller is not worth buying"
    return (
        f"{period}, planning {effect('perfect')} with a perfect forecast, and "
        f"{effect('yesterday')} if it takes tomorrow to be like today. {verdict}."
    )


def _fine_print(result: LookAhead) -> str:
    rule, sentences = result.controls["rule"].results, []
    if result.generator_cost > 0:
        sentences.append(
            f"These days hold {percent(result.generator_cost / result.yearly_generator_cost)} of "
            "the year's generator cost, and yearly figures are scaled by that."
        )
    for name in ("perfect", "yesterday"):
        own = result.controls[name].results
        if abs(own.end_soc - rule.end_soc) > 0.05:
            sentences.append(
                f"“{NAMES[name]}” ends with the battery at {percent(own.end_soc)} and the rule at "
                f"{percent(rule.end_soc)}, which the costs do not count."
            )
        if abs(own.unmet_fraction - rule.unmet_fraction) > 0.001:
            sentences.append(
                f"“{NAMES[name]}” leaves {percent(own.unmet_fraction)} of the load unmet, and the "
                f"rule {percent(rule.unmet_fraction)}."
            )
    if result.timed_out:
        sentences.append("Some days reached the time limit, so planning may save a little more.")
    return " ".join(sentences)


def _figure(result: LookAhead, units: Units) -> Figure:
    daily = {
        NAMES[name]: control.daily_fuel * units.per_fuel
        for name, control in result.controls.items()
    }
    days = result.first_day - 1 + np.arange(result.days + 1)
    lines = pd.concat(
        pd.DataFrame({"hour": 24 * days, "fuel": np.append(0, fuel.cumsum()), "name": name})
        for name, fuel in daily.items()
    )
    colour = colour_by("name", daily, dict(zip(daily, _COLOURS, strict=True)))
    dashes = alt.Scale(domain=list(daily), range=list(_DASHES))
    chart = (
        alt.Chart(lines, height=290)
        .mark_line()
        .encode(
            x=time_axis(24 * days[0], 24 * days[-1]),
            y=alt.Y("fuel:Q", title=units.heading("Fuel burnt so far", "fuel")),
            color=colour,
            strokeDash=alt.StrokeDash("name:N", scale=dashes, legend=alt.Legend(title=None)),
        )
    )
    rule, perfect, yesterday = (units.fuel(result.controls[name].results.fuel) for name in NAMES)
    title = f"The rule burns {rule}; planning burns {perfect}, or {yesterday} on a naive forecast"
    data = pd.DataFrame({units.heading(name, "fuel"): fuel for name, fuel in daily.items()})
    data.insert(0, "Day", [day_name(int(day) % DAYS) for day in days[:-1]])
    return Figure(title, chart, data)
