"""What each part does, as a sentence and a curve."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from mgcore.inputs.months import month_means
from mgcore.inputs.series import HOURS
from mgcore.model import curves
from mgcore.model.conditions import conditions_of
from mgcore.model.outcome import Outcome
from mgcore.model.wiring import DC_PARTS, Wiring
from mgcore.present.common.blocks import Figure, Section
from mgcore.present.common.charts import colour_by, month_names
from mgcore.present.common.colours import SWATCHES
from mgcore.present.common.units import Units, energy, in_years, number, percent, size
from mgcore.project import Project
from mgcore.project.parts import BATTERY, CONVERTER, GENERATOR, PV, Part
from mgcore.project.relevance import is_on_dc
from mgcore.project.switches import burns_fuel
from mgcore.words import say, say_count

_HEIGHT = 270


def section(project: Project, outcome: Outcome, part: Part) -> Section:
    """A source is described by what it runs on."""
    describe = {
        "sun": _solar,
        "wind": _wind,
        "river": _river,
        BATTERY.name: _battery,
        GENERATOR.name: _generator,
        CONVERTER.name: _converter,
    }[part.resource or part.name]
    lead, figure = describe(project, outcome, part)
    return Section(str(part.label), lead, [figure])


def _river(project: Project, outcome: Outcome, part: Part) -> tuple[str, Figure]:
    conditions, rating_kw = conditions_of(project), outcome.design.size(part)
    river_kw = conditions.site["river_kw"]
    lead = say(
        "The river can give from {low} to {high} kW.",
        low=size(river_kw.min()),
        high=size(river_kw.max()),
    )
    if rating_kw:
        lead += " " + say(
            "A turbine of {rating} kW makes {energy} a year from it.",
            rating=size(rating_kw),
            energy=energy(outcome.results.hydro_kwh),
        )
    means = month_means(river_kw)
    data = pd.DataFrame({"month": month_names(), "kw": means})
    axis = say("What the river can give (kW)")
    chart = (
        alt.Chart(data, height=_HEIGHT)
        .mark_bar(color=part.colour)
        .encode(x=alt.X("month:N", title=None, sort=None), y=alt.Y("kw:Q", title=axis))
    )
    title = say(
        "In the driest month the river can give {kw} kW; the load averages {mean} kW",
        kw=size(means.min()),
        mean=size(conditions.demand_kwh / HOURS),
    )
    note = say("Monthly means, after the flow that is left in the river and the turbine's losses.")
    return lead, Figure(title, chart, data.set_axis([say("Month"), axis], axis=1), note)


def _curve(title: str, columns: dict[str, Any], part: Part, note: str = "") -> Figure:
    """A line through two columns, whose names are the axes' titles."""
    data = pd.DataFrame(columns)
    x_title, y_title = columns
    chart = (
        alt.Chart(data.set_axis(["x", "y"], axis=1), height=_HEIGHT)
        .mark_line(color=part.colour, strokeWidth=3.5)
        .encode(x=alt.X("x:Q", title=x_title), y=alt.Y("y:Q", title=y_title))
    )
    return Figure(title, chart, data, note)


def _solar(project: Project, outcome: Outcome, part: Part) -> tuple[str, Figure]:
    curve = curves.module_curve(part.table(project), 25)
    watts = 1000 * curve["output_kw"]
    title = say(
        "In full sun a {rating} W module gives {output} W",
        rating=number(1000 * part.rating(project)),
        output=number(watts[-1]),
    )
    columns = {
        say("Sunshine (W/m²)"): curve["irradiance_w_m2"],
        say("Output of one module (W)"): watts,
    }
    note = say("In air at 25 °C, after derating and the cell's own heating.")
    kwh = number(curves.site_yield(project, part)["kwh_per_kw"])
    lead = say("Here each kWp of solar makes {kwh} kWh a year.", kwh=kwh)
    return lead, _curve(title, columns, part, note)


def _wind(project: Project, outcome: Outcome, part: Part) -> tuple[str, Figure]:
    curve, site = curves.turbine_curve(part.table(project)), curves.site_yield(project, part)
    top = int(np.argmax(curve["output_kw"]))
    title = say(
        "The turbine reaches {kw} kW at {speed} m/s; the wind here averages {mean} m/s",
        kw=number(curve["output_kw"][top]),
        speed=number(curve["speed_ms"][top]),
        mean=number(curves.mean_hub_speed_ms(project, part.table(project)), 2),
    )
    columns = {
        say("Wind at the hub (m/s)"): curve["speed_ms"],
        say("Output (kW)"): curve["output_kw"],
    }
    lead = say(
        "Here one turbine makes {kwh} kWh a year, which is {share} of what it would at its rating.",
        kwh=number(site["unit_kwh"]),
        share=percent(site["capacity_factor"]),
    )
    return lead, _curve(title, columns, part)


def _battery(project: Project, outcome: Outcome, part: Part) -> tuple[str, Figure]:
    own, cycles = project.battery, outcome.results.battery_cycles
    daily, here = curves.battery_life_years(project, np.array([365.0, cycles]))
    title = say("Cycled fully once a day, the battery lasts {years}", years=in_years(daily))
    uses = np.arange(50.0, 751, 10)
    columns = {
        say("Full cycles a year"): uses,
        say("Life (years)"): curves.battery_life_years(project, uses),
    }
    lead = say(
        "{usable} of the battery's capacity is usable, and {round_trip} of what goes in comes out.",
        usable=percent(own.soc_max - own.soc_min),
        round_trip=percent(own.round_trip),
    )
    if cycles:
        lead += " " + say(
            "Here it makes {cycles} cycles a year and lasts {years}.",
            cycles=number(cycles),
            years=in_years(here),
        )
    return lead, _curve(title, columns, part)


def _generator(project: Project, outcome: Outcome, part: Part) -> tuple[str, Figure]:
    units, curve = Units.of(project), curves.fuel_curve(project)
    burnt = curve["fuel_per_kwh"]
    title = say("The generator burns the same fuel for each kWh at any load")
    if burnt[0] > 1.001 * burnt[-1]:
        title = say(
            "At {loading} load the generator burns {share} more for each kWh than at full load",
            loading=percent(curve["loading"][0]),
            share=percent(burnt[0] / burnt[-1] - 1),
        )
    columns = {
        say("Load (% of the rating)"): 100 * curve["loading"],
        units.heading(say("Fuel"), "fuel/kWh"): burnt * units.per_fuel,
    }
    lead = say(
        "At full load the generator burns {fuel} for each kWh, which costs {price} in fuel alone.",
        fuel=units.fuel(burnt[-1]),
        price=units.price(burnt[-1] * project.generator.fuel_price),
    )
    return lead, _curve(title, columns, part)


def _converter(project: Project, outcome: Outcome, part: Part) -> tuple[str, Figure]:
    on_dc = [one for one in DC_PARTS if is_on_dc(project, one)]
    paths = {
        source: shares
        for source, shares in curves.path_efficiencies(project).items()
        if source in on_dc or (source is GENERATOR and burns_fuel(project))
    }
    rows = []
    for source, (direct, stored) in paths.items():
        name = SWATCHES[source.name].name
        rows.append((name, say("{source}, direct", source=name), 100 * direct))
        if BATTERY in on_dc:
            rows.append((name, say("{source}, stored first", source=name), 100 * stored))
    wiring = Wiring.of(project)
    through = wiring.rectifier * project.battery.round_trip * wiring.inverter
    if not rows:
        rows.append((str(BATTERY.label), say("From the AC side, stored first"), 100 * through))
    data = pd.DataFrame(rows, columns=["source", "path", "share"])
    axis = say("Share that reaches the load (%)")
    chart = (
        alt.Chart(data, height=90 + 30 * len(rows))
        .mark_bar()
        .encode(
            x=alt.X("share:Q", title=axis),
            y=alt.Y("path:N", title=None, sort=None),
            color=colour_by("source", [SWATCHES[one.name] for one in paths or on_dc]).legend(None),
        )
    )
    title = say(
        "The converter passes on {share} of what it is given", share=percent(wiring.inverter)
    )
    if PV in paths and BATTERY in on_dc:
        title = say(
            "{direct} of solar energy reaches the load, or {stored} if it is stored first",
            direct=percent(paths[PV][0]),
            stored=percent(paths[PV][1]),
        )
    lead = say_count(
        "The {parts:and} is on a DC bus, and all that it gives the load passes the converter, "
        "which loses {share} of it.",
        "The {parts:and} share a DC bus, and all that they give the load passes the converter, "
        "which loses {share} of it.",
        len(on_dc),
        parts=[one.short_label for one in on_dc],
        share=percent(1 - wiring.inverter),
    )
    table = data[["path", "share"]].set_axis([say("Path"), axis], axis=1)
    return lead, Figure(title, chart, table)
