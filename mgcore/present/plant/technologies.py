"""What each part does, as a sentence and a curve."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from mgcore.model import curves
from mgcore.model.outcome import Outcome
from mgcore.present.common import colours
from mgcore.present.common.blocks import Figure, Section
from mgcore.present.common.charts import colour_by
from mgcore.present.common.units import Units, count, number, percent
from mgcore.project import Project

_HEIGHT = 270


def _curve(title: str, columns: dict[str, Any], colour: str, note: str = "") -> Figure:
    """A line through two columns, whose names are the axes' titles."""
    data = pd.DataFrame(columns)
    x_title, y_title = columns
    chart = (
        alt.Chart(data.set_axis(["x", "y"], axis=1), height=_HEIGHT)
        .mark_line(color=colour, strokeWidth=3.5)
        .encode(x=alt.X("x:Q", title=x_title), y=alt.Y("y:Q", title=y_title))
    )
    return Figure(title, chart, data, note)


def pv(project: Project, outcome: Outcome) -> Section:
    curve = curves.module_curve(project, 25)
    watts = 1000 * curve["output_kw"]
    figure = _curve(
        f"In full sun a {number(1000 * project.pv.module_kw)} W module gives {number(watts[-1])} W",
        {"Sunshine (W/m²)": curve["irradiance_w_m2"], "Output of one module (W)": watts},
        colours.PV,
        "In air at 25 °C, after derating and the cell's own heating.",
    )
    kwh = curves.site_yields(project)["pv_kwh_per_kw"]
    return Section("Solar", f"Here each kWp of solar makes {number(kwh)} kWh a year.", [figure])


def wind(project: Project, outcome: Outcome) -> Section:
    curve, site = curves.turbine_curve(project), curves.site_yields(project)
    top = int(np.argmax(curve["output_kw"]))
    figure = _curve(
        f"The turbine reaches {number(curve['output_kw'][top])} kW at "
        f"{number(curve['speed_ms'][top])} m/s; the wind here averages "
        f"{number(site['hub_ms'], 2)} m/s",
        {"Wind at the hub (m/s)": curve["speed_ms"], "Output (kW)": curve["output_kw"]},
        colours.WIND,
    )
    lead = (
        f"Here one turbine makes {number(site['turbine_kwh'])} kWh a year, which is "
        f"{percent(site['wind_capacity_factor'])} of what it would at its rating."
    )
    return Section("Wind", lead, [figure])


def battery(project: Project, outcome: Outcome) -> Section:
    own, cycles = project.battery, outcome.results.battery_cycles
    uses = np.arange(50.0, 751, 10)
    daily = curves.battery_life_years(project, np.array([365.0]))[0]
    figure = _curve(
        f"Cycled fully once a day, the battery lasts {count(daily, 'year')}",
        {"Full cycles a year": uses, "Life (years)": curves.battery_life_years(project, uses)},
        colours.BATTERY,
    )
    lead = (
        f"{percent(own.soc_max - own.soc_min)} of the battery's capacity is usable, and "
        f"{percent(own.round_trip)} of what goes in comes out."
    )
    if cycles:
        life = curves.battery_life_years(project, np.array([cycles]))[0]
        lead += f" Here it makes {number(cycles)} cycles a year and lasts {count(life, 'year')}."
    return Section("Battery", lead, [figure])


def generator(project: Project, outcome: Outcome) -> Section:
    units, curve = Units.of(project), curves.fuel_curve(project)
    burnt = curve["fuel_per_kwh"]
    title = "The generator burns the same fuel for each kWh at any load"
    if burnt[0] > 1.001 * burnt[-1]:
        title = (
            f"At {percent(curve['loading'][0])} load the generator burns "
            f"{percent(burnt[0] / burnt[-1] - 1)} more for each kWh than at full load"
        )
    columns = {
        "Load (% of the rating)": 100 * curve["loading"],
        units.heading("Fuel", "fuel/kWh"): burnt * units.per_fuel,
    }
    lead = (
        f"At full load the generator burns {units.fuel(burnt[-1])} for each kWh, which costs "
        f"{units.price(burnt[-1] * project.generator.fuel_price)} in fuel alone."
    )
    return Section("Generator", lead, [_curve(title, columns, colours.GENERATOR)])


def converter(project: Project, outcome: Outcome) -> Section:
    paths = {
        f"{part.name}{way}": share
        for part, shares in curves.path_efficiencies(project).items()
        for way, share in zip(("", "_stored"), shares, strict=True)
    }
    rows = []
    for path, efficiency in paths.items():
        source = colours.SWATCHES[path.removesuffix("_stored")].name
        way = "stored first" if path.endswith("_stored") else "direct"
        rows.append((source, f"{source}, {way}", 100 * efficiency))
    data = pd.DataFrame(rows, columns=["source", "path", "share"])
    axis = "Share that reaches the load (%)"
    chart = (
        alt.Chart(data, height=_HEIGHT)
        .mark_bar()
        .encode(
            x=alt.X("share:Q", title=axis),
            y=alt.Y("path:N", title=None, sort=None),
            color=colour_by("source", ["Solar", "Wind", "Generator"]).legend(None),
        )
    )
    title = (
        f"{percent(paths['pv'])} of solar energy reaches the load, or "
        f"{percent(paths['pv_stored'])} if it is stored first"
    )
    lead = (
        "Solar, wind and battery share a DC bus, and all that they give the load passes the "
        f"converter, which loses {percent(1 - paths['pv'])} of it."
    )
    table = data[["path", "share"]].set_axis(["Path", axis], axis=1)
    return Section("Converter", lead, [Figure(title, chart, table)])
