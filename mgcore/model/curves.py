"""Each part's characteristic curve, from the same functions that simulate and cost it."""

import numpy as np

from mgcore.inputs.series import HOURS, Floats
from mgcore.inputs.year import build_year
from mgcore.model.conditions import Columns, conditions_of
from mgcore.model.costs import life_years, set_fuel
from mgcore.model.operation import share
from mgcore.model.renewables import hub_speed_ms, module_output_kw, turbine_output_kw
from mgcore.model.wiring import Wiring
from mgcore.project import Project
from mgcore.project.equipment import Pv, Wind
from mgcore.project.parts import BATTERY, GENERATOR, SOURCES, Part, parts_in


def module_curve(pv: Pv, temp_c: float) -> Columns:
    irradiance = np.linspace(0, 1000, 21)
    output_kw = module_output_kw(pv, irradiance, np.full(21, temp_c))
    return {"irradiance_w_m2": irradiance, "output_kw": output_kw}


def turbine_curve(wind: Wind) -> Columns:
    last_ms = wind.power_curve[-1][0] if wind.power_curve else wind.cut_out_ms
    speed_ms = np.arange(0, round(10 * last_ms) + 21) / 10
    return {"speed_ms": speed_ms, "output_kw": turbine_output_kw(wind, speed_ms)}


def site_yield(project: Project, source: Part) -> dict[str, float]:
    """What a source gives in the site's year."""
    kwh = conditions_of(project).unit_kwh[source.name]
    per_kw = kwh / source.rating(project)
    return {"unit_kwh": kwh, "kwh_per_kw": per_kw, "capacity_factor": per_kw / HOURS}


def mean_hub_speed_ms(project: Project, wind: Wind) -> float:
    year = build_year(project)
    return float(hub_speed_ms(wind, year.wind_ms, year.wind_height_m).mean())


def fuel_curve(project: Project) -> Columns:
    """From the least load that it runs at to its rating."""
    loading = np.linspace(max(project.generator.min_load, 0.05), 1, 29)
    one = np.ones_like(loading)
    hour = {"generator_kw": one, "generator_hours": one, "generator_kwh": loading}
    return {"loading": loading, "fuel_per_kwh": share(set_fuel(project, GENERATOR, hour), loading)}


def battery_life_years(project: Project, cycles_a_year: Floats) -> Floats:
    use = {"battery_cycles": cycles_a_year}
    return life_years(project, BATTERY, use)


def path_efficiencies(project: Project) -> dict[Part, tuple[float, float]]:
    """The share of each source's energy that reaches the load, directly and when stored first."""
    wiring = Wiring.of(project)
    stored = project.battery.round_trip * wiring.to_load(BATTERY)
    return {
        p: (wiring.to_load(p), wiring.to_dc(p) * stored)
        for p in (*parts_in(project, SOURCES), GENERATOR)
    }
