"""What each part does, as a sentence and a curve."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from mgcore.model import curves
from mgcore.model.outcome import Outcome
from mgcore.model.wiring import DC_PARTS, Wiring
from mgcore.present.common.blocks import Figure, Section
from mgcore.present.common.charts import colour_by
from mgcore.present.common.colours import SWATCHES
from mgcore.present.common.units import Units, in_years, number, percent
from mgcore.project import Project
from mgcore.project.parts import BATTERY, CONVERTER, GENERATOR, PV, Part
from mgcore.words import say

_HEIGHT = 270


def section(project: Project, outcome: Outcome, part: Part) -> Section:
    """A source is described by what it runs on."""
    describe = {
        "sun": _solar,
        "wind": _wind,
        BATTERY.name: _battery,
        GENERATOR.name: _generator,
        CONVERTER.name: _converter,
    }[part.resource or part.name]
    lead, figure = describe(project, outcome, part)
    return Section(str(part.label), lead, [figure])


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
    paths, rows = curves.path_efficiencies(project), []
    for source, (direct, stored) in paths.items():
        name = SWATCHES[source.name].name
        rows += [
            (name, say("{source}, direct", source=name), 100 * direct),
            (name, say("{source}, stored first", source=name), 100 * stored),
        ]
    data = pd.DataFrame(rows, columns=["source", "path", "share"])
    axis = say("Share that reaches the load (%)")
    chart = (
        alt.Chart(data, height=90 + 30 * len(rows))
        .mark_bar()
        .encode(
            x=alt.X("share:Q", title=axis),
            y=alt.Y("path:N", title=None, sort=None),
            color=colour_by("source", [SWATCHES[source.name] for source in paths]).legend(None),
        )
    )
    direct, stored = paths[PV]
    title = say(
        "{direct} of solar energy reaches the load, or {stored} if it is stored first",
        direct=percent(direct),
        stored=percent(stored),
    )
    lead = say(
        "The {parts:and} share a DC bus, and all that they give the load passes the converter, "
        "which loses {share} of it.",
        parts=[one.short_label for one in DC_PARTS],
        share=percent(1 - Wiring.of(project).inverter),
    )
    table = data[["path", "share"]].set_axis([say("Path"), axis], axis=1)
    return lead, Figure(title, chart, table)
