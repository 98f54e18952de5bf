"""Is a controller that plans ahead worth buying?"""

from collections.abc import Iterator

import altair as alt
import numpy as np
import pandas as pd

from mgcore.dayahead.lookahead import LookAhead
from mgcore.inputs.series import DAYS
from mgcore.present.common import colours
from mgcore.present.common.blocks import Block, Figure, Section
from mgcore.present.common.charts import colour_by, time_axis
from mgcore.present.common.colours import Swatch
from mgcore.present.common.units import Units, in_days, percent
from mgcore.present.dayahead.plan import RULE, side_by_side, totals
from mgcore.present.dayahead.words import typed_series
from mgcore.present.plant.operation import day_name
from mgcore.project import Project
from mgcore.words import Text, say

TITLE = Text("Look-ahead control")
CONTROLS = {
    "rule": Swatch(RULE, colours.GENERATOR),
    "perfect": Swatch(Text("Perfect forecast"), colours.ACCENT),
    "yesterday": Swatch(Text("Tomorrow like today"), colours.CONTRAST),
}
_DASHES = ([1, 0], [8, 4], [2, 3])


def section(result: LookAhead, units: Units) -> Section:
    columns = [
        (CONTROLS[name].label, totals(control.results, units, result.period))
        for name, control in result.controls.items()
    ]
    note = say(
        "Each midnight the controller plans the next day from the charge that it has. It moves no "
        "load, plans to shed no more than the rule, and aims to leave the battery at least as "
        "full. If the battery runs short, the rule starts the generator."
    )
    table = side_by_side(say("Over the {days}", days=in_days(result.days)), columns, note)
    fine_print = " ".join(_fine_print(result))
    figures = [_figure(result, units)] if result.period.sets else []
    blocks: list[Block] = [*filter(None, [fine_print]), *figures, table]
    return Section(str(TITLE), _lead(result, units), blocks)


def _lead(result: LookAhead, units: Units) -> str:
    period = {"days": in_days(result.days), "day": day_name(result.first_day - 1)}
    if result.period.has_utility and result.generator_cost <= 0:
        return say(
            "In the {days} from {day} the priority rule spends nothing on fuel or imports, so "
            "there is little to save. Try other days.",
            **period,
        )
    if result.yearly_generator_cost <= 0:
        return say(
            "Nothing is spent on the generator all year, so a smarter controller saves nothing."
        )
    if result.generator_cost <= 0:
        return say(
            "In the {days} from {day} the priority rule spends nothing on the generator, so "
            "planning cannot save. Try duller days: the generator costs {cost} a year to run, and "
            "no controller can save more than that.",
            cost=units.money(result.yearly_generator_cost),
            **period,
        )
    facts = period | {"money": units.price(abs(result.saving("perfect")))}
    perfect = {
        1: say(
            "In the {days} from {day}, planning saves {money} with a perfect forecast.", **facts
        ),
        0: say(
            "In the {days} from {day}, planning saves nothing with a perfect forecast.", **facts
        ),
        -1: say(
            "In the {days} from {day}, planning loses {money} with a perfect forecast.", **facts
        ),
    }[_sign(result, "perfect")]
    money = units.price(abs(result.saving("yesterday")))
    naive = {
        1: say("It saves {money} if it takes tomorrow to be like today.", money=money),
        0: say("It saves nothing if it takes tomorrow to be like today."),
        -1: say("It loses {money} if it takes tomorrow to be like today.", money=money),
    }[_sign(result, "yesterday")]
    return f"{perfect} {naive} {_verdict(result, units)}"


def _sign(result: LookAhead, name: str) -> int:
    """Of a saving; 0 for one that is too small to tell."""
    saving = result.saving(name)
    return int(np.sign(saving)) if abs(saving) > 1e-3 * result.generator_cost else 0


def _verdict(result: LookAhead, units: Units) -> str:
    perfect, naive = (units.money(result.yearly_saving(name)) for name in ("perfect", "yesterday"))
    if _sign(result, "yesterday") > 0:
        if result.saving("perfect") > 1.01 * result.saving("yesterday"):
            return say(
                "At that rate a smarter controller is worth about {money} a year, or {most} with "
                "a perfect forecast.",
                money=naive,
                most=perfect,
            )
        return say("At that rate a smarter controller is worth about {money} a year.", money=naive)
    if _sign(result, "perfect") > 0:
        return say(
            "A smarter controller pays only with a good forecast, and then by about {money} a "
            "year.",
            money=perfect,
        )
    return say("On these days a smarter controller is not worth buying.")


def forecast_unused(project: Project) -> str:
    if not typed_series(project):
        return ""
    return say(
        "Your own forecast is not used here: it covers one day, and look-ahead runs on the site's "
        "own days."
    )


def _fine_print(result: LookAhead) -> Iterator[str]:
    rule = result.controls["rule"].results
    if unused := forecast_unused(result.period.project):
        yield unused
    if result.generator_cost > 0 and result.period.has_utility:
        yield say(
            "These days hold {share} of the year's cost of generators and imports, and yearly "
            "figures are scaled by that.",
            share=percent(result.generator_cost / result.yearly_generator_cost),
        )
    elif result.generator_cost > 0:
        yield say(
            "These days hold {share} of the year's generator cost, and yearly figures are scaled "
            "by that.",
            share=percent(result.generator_cost / result.yearly_generator_cost),
        )
    for name in ("perfect", "yesterday"):
        own = result.controls[name].results
        if abs(own.end_soc - rule.end_soc) > 0.05:
            yield say(
                "“{name}” ends with the battery at {soc} and the rule at {rule_soc}, which the "
                "costs do not count.",
                name=CONTROLS[name].label,
                soc=percent(own.end_soc),
                rule_soc=percent(rule.end_soc),
            )
        if abs(own.unmet_fraction - rule.unmet_fraction) > 0.001:
            yield say(
                "“{name}” leaves {share} of the load unmet, and the rule {rule_share}.",
                name=CONTROLS[name].label,
                share=percent(own.unmet_fraction),
                rule_share=percent(rule.unmet_fraction),
            )
    if result.timed_out:
        yield say("Some days reached the time limit, so planning may save a little more.")


def _figure(result: LookAhead, units: Units) -> Figure:
    daily = {name: result.controls[name].daily_fuel * units.per_fuel for name in CONTROLS}
    days = result.first_day - 1 + np.arange(result.days + 1)
    lines = pd.concat(
        pd.DataFrame(
            {"hour": 24 * days, "fuel": np.append(0, fuel.cumsum()), "name": CONTROLS[name].name}
        )
        for name, fuel in daily.items()
    )
    names = [swatch.name for swatch in CONTROLS.values()]
    dashes = alt.Scale(domain=names, range=list(_DASHES))
    chart = (
        alt.Chart(lines, height=290)
        .mark_line()
        .encode(
            x=time_axis(24 * days[0], 24 * days[-1]),
            y=alt.Y("fuel:Q", title=units.heading(say("Fuel burnt so far"), "fuel")),
            color=colour_by("name", CONTROLS.values()),
            strokeDash=alt.StrokeDash("name:N", scale=dashes, legend=alt.Legend(title=None)),
        )
    )
    title = say(
        "The rule burns {rule}; planning burns {perfect}, or {yesterday} on a naive forecast",
        **{name: units.fuel(control.results.fuel) for name, control in result.controls.items()},
    )
    data = pd.DataFrame(daily).set_axis([units.heading(name, "fuel") for name in names], axis=1)
    data.insert(0, say("Day"), [day_name(int(day) % DAYS) for day in days[:-1]])
    return Figure(title, chart, data)
