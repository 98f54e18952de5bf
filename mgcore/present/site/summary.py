"""The site, its weather and its load in words: what they are, and where they come from."""

import pandas as pd

from mgcore.inputs.demand import load_reading, site_load
from mgcore.inputs.months import MONTH_NAMES
from mgcore.inputs.series import DAYS, Place
from mgcore.inputs.tilt import TiltYield
from mgcore.inputs.weather import assumed_position, site_weather
from mgcore.inputs.year import build_year
from mgcore.present.common.blocks import Block, Section, Table
from mgcore.present.common.units import count, number, size
from mgcore.present.site.figures import (
    Quantity,
    demand_quantity,
    is_level,
    mean_day,
    monthly,
    weather_quantities,
)
from mgcore.project import Project
from mgcore.project.examples import borrowed_load, borrowed_weather, examples
from mgcore.project.site import is_timbila
from mgcore.project.survey import customer_kinds

SEASON_DAYS = 60
"""A load file no longer than this says nothing of the seasons."""
_LOAD_ORIGINS = {
    "survey": "the survey",
    "typed": "24 hourly values",
    "generic": "a generic village's day",
    "timbila": "Timbila's typical day",
}


def section(project: Project) -> Section:
    """For reports: the inputs that the answer rests on."""
    weather = weather_quantities(site_weather(project))
    demand = demand_of(project)
    blocks: list[Block] = [
        f"The weather is {weather_origin(project)}. The load is {load_origin(project)}.",
        monthly(weather["Sunshine"]),
        mean_day(demand),
    ]
    if "Wind" in weather and weather["Wind"].values.any():
        blocks.append(monthly(weather["Wind"]))
    if demand.seasonal and not is_level(demand.months):
        blocks.append(monthly(demand))
    return Section("Site and load", f"{weather_lead(project)} {load_lead(project)}", blocks)


def demand_of(project: Project) -> Quantity:
    load_kw = site_load(project).load_kw
    seasonal = project.load.monthly_factors is not None
    if project.load.file:
        # A file with one day for each month is short too, but no luck is in its year.
        january = load_kw.reshape(DAYS, -1)[1:30]
        repeated = bool((january == january[0]).all())
        seasonal = repeated or load_reading(project).summary()["days"] > SEASON_DAYS
    return demand_quantity(load_kw, seasonal=seasonal)


def position(place: Place) -> str:
    """As in "3.39° S, 37.72° E"."""
    north, east = place.latitude, place.longitude
    return f"{abs(north):.2f}° {'NS'[north < 0]}, {abs(east):.2f}° {'EW'[east < 0]}"


def weather_lead(project: Project) -> str:
    weather = site_weather(project)
    sun = weather_quantities(weather)["Sunshine"]
    where = position(weather.place)
    if is_timbila(weather.place.latitude, weather.place.longitude):
        where = f"Timbila ({where})"
    own_weather = project.site.weather_file or project.site.monthly_ghi_kwh_m2_day
    if own_weather and assumed_position(project.site, weather.place):
        where = "this site"
    plane = " on the file's tilted plane" if weather.in_plane else ""
    text = f"At {where}, the sun gives {number(sun.days.mean())} kWh/m² a day"
    text += plane
    if not is_level(sun.months):
        text += f", and least in {MONTH_NAMES[sun.months.argmin()]}"
    if weather.wind_ms is None:
        return f"{text}. There are no wind data."
    speed, height = number(weather.wind_ms.mean(), 2), number(weather.wind_height_m)
    return f"{text}. The wind averages {speed} m/s at {height} m."


def load_lead(project: Project) -> str:
    year, connections = build_year(project), project.connections
    use = f"{size(year.load_kw.mean() * 24)} kWh a day, with a peak of {size(year.peak_load_kw)} kW"
    served = f", for {count(connections, 'connection')}" if connections else ""
    unchanged = project.load.source == "timbila" and project.load.kwh_per_day is None
    whose = "Timbila's demand" if unchanged else "Demand"
    return f"{whose} is {use}{served}."


def weather_origin(project: Project) -> str:
    """To follow "The weather is"."""
    site = project.site
    if not site.weather_file:
        whose = "the given" if site.monthly_ghi_kwh_m2_day else "Timbila's"
        return f"a synthetic year, drawn from {whose} monthly means"
    if site_weather(project).synthetic:
        return f"a synthetic year, drawn from the monthly means in {site.weather_file}"
    return f"from {site.weather_file}"


def load_origin(project: Project) -> str:
    """To follow "The load is"."""
    load = project.load
    scaled = f", scaled to {size(load.kwh_per_day)} kWh a day" if load.kwh_per_day else ""
    if load.file:
        return f"from {load.file}{scaled}"
    return f"a synthetic year, built from {_LOAD_ORIGINS[load.source]}{scaled}"


def stand_ins(project: Project) -> list[str]:
    """What a project that has become someone's own still takes from Timbila or from an example."""
    site, load, place = project.site, project.load, site_weather(project).place
    found = []
    built_in = not (site.weather_file or site.monthly_ghi_kwh_m2_day)
    renamed = not any(example.is_still(project) for example in examples())
    own_village = load.source != "timbila" or (renamed and "timbila" not in project.name.lower())
    if built_in and own_village and not (site.is_given("latitude") and site.is_given("longitude")):
        found.append("The position and the weather are still those of Timbila, Kenya.")
    for what, example in [("weather", borrowed_weather(project)), ("load", borrowed_load(project))]:
        if example and not example.is_still(project):
            found.append(f"The {what} is still the made-up one of the example “{example.title}”.")
    if is_timbila(place.latitude, place.longitude):
        return found
    if load.source == "timbila" and load.kwh_per_day and not project.finance.connections:
        found.append(f"The count of connections, {project.connections}, is Timbila's, scaled.")
    if not project.grid.is_given("distance_km"):
        found.append(
            f"The distance to the grid is still Timbila's {project.grid.distance_km:g} km."
        )
    return found


def tilt_lead(project: Project, suggested: TiltYield) -> str:
    tilt = project.pv.tilt_deg
    sun = number(build_year(project).irradiance_w_m2.mean() * 0.024)
    now = f"Tilted {tilt:g}°, the array gets" if tilt else "The array lies flat, and gets"
    if tilt == suggested.tilt_deg:
        return f"{now} {sun} kWh/m² a day. That is the suggested tilt for this site."
    return f"{now} {sun} kWh/m² a day. The suggested tilt for this site is {suggested.tilt_deg}°."


def typical_customers() -> Table:
    rows = [
        (
            kind.label,
            "; ".join(
                f"{item.name}, {f'{item.count} × ' * (item.count > 1)}{item.watts:,g} W for "
                f"{item.hours:g} h"
                for item in kind.appliances
            ),
        )
        for kind in customer_kinds().values()
    ]
    note = (
        "Illustrative, not measured. Each household adds up to the daily energy at which its tier "
        "of ESMAP's Multi-Tier Framework starts."
    )
    return Table(
        "What each customer uses", pd.DataFrame(rows, columns=["Customer", "Each day"]), note
    )
