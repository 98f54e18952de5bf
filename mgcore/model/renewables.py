"""What one module and one turbine give in given weather."""

import numpy as np

from mgcore.inputs.series import Floats, Year
from mgcore.project import Project
from mgcore.project.equipment import Pv, Wind
from mgcore.project.parts import UNIT_SOURCES
from mgcore.project.supply import Hydro
from mgcore.words import Notice

GRAVITY_M_S2 = 9.81


def module_output_kw(pv: Pv, irradiance_w_m2: Floats, temp_c: Floats) -> Floats:
    """Proportional to the sun, less a loss for each degree of cell temperature above 25 °C.

    The cell is warmer than the air by its NOCT rise, which is stated at 0.8 kW/m² in air at 20 °C.
    The study takes 0.9 of that rise.
    """
    suns = irradiance_w_m2 / 1000
    cell_c = temp_c + 0.9 * (suns / 0.8) * (pv.noct_c - 20)
    output_kw = pv.module_kw * pv.derate * suns * (1 - pv.temp_coefficient * (cell_c - 25))
    return np.maximum(0.0, output_kw)


def hub_speed_ms(wind: Wind, speed_ms: Floats, height_m: float) -> Floats:
    """The power law of wind shear."""
    return speed_ms * float((wind.hub_height_m / height_m) ** wind.shear_exponent)


def turbine_output_kw(wind: Wind, hub_ms: Floats) -> Floats:
    """The maker's curve, or a parabola from cut-in to rated that meets the cube law halfway."""
    if wind.power_curve:
        speeds_ms, powers_kw = np.array(wind.power_curve).T
        return np.asarray(np.interp(hub_ms, speeds_ms, powers_kw, left=0, right=0))
    low, high = wind.cut_in_ms, wind.rated_ms
    halfway_share = ((low + high) / 2 / high) ** 3
    along = (hub_ms - low) / (high - low)
    share = np.clip(along * (4 * halfway_share * (1 - along) + 2 * along - 1), 0, 1)
    share = np.where(hub_ms >= high, 1.0, share)
    return np.where((hub_ms < low) | (hub_ms > wind.cut_out_ms), 0.0, share * wind.turbine_kw)


def unit_outputs_kw(project: Project, year: Year) -> tuple[dict[str, Floats], dict[str, Floats]]:
    """What one unit of each source gives, by its name; and of that, what is on the AC side.

    Modules on PV inverters are counted after their inverter, which clips them.
    """
    outputs, on_ac = {}, {}
    for part in UNIT_SOURCES:
        table = part.table(project)
        if part.resource == "sun":
            kw = module_output_kw(table, year.irradiance_w_m2, year.temp_c)
            if table.ac_fraction:
                most_kw = table.module_kw / table.dc_ac_ratio
                inverted_kw = np.minimum(kw * table.inverter_efficiency, most_kw)
                on_ac[part.name] = table.ac_fraction * inverted_kw
                kw = (1 - table.ac_fraction) * kw + on_ac[part.name]
        else:
            kw = turbine_output_kw(table, hub_speed_ms(table, year.wind_ms, year.wind_height_m))
            on_ac |= {part.name: kw} if table.ac_coupled else {}
        outputs[part.name] = kw
    return outputs, on_ac


def river_power_kw(hydro: Hydro, flow_l_s: Floats) -> Floats:
    """What a turbine of any size could make of the flow that may be taken."""
    taken_l_s = np.maximum(flow_l_s - hydro.residual_flow_l_s, 0.0)
    return GRAVITY_M_S2 * (hydro.head_m or 0.0) * hydro.efficiency * taken_l_s / 1000


def hydro_output_kw(river_kw: Floats, rated_kw: float, min_flow_fraction: float) -> Floats:
    return np.where(river_kw >= min_flow_fraction * rated_kw, np.minimum(river_kw, rated_kw), 0.0)


def curve_notices(wind: Wind) -> list[Notice]:
    top_kw = max((power_kw for _, power_kw in wind.power_curve or ()), default=0)
    if top_kw <= 1.2 * wind.turbine_kw:
        return []
    return [
        Notice(
            "wind.curve_above_rating",
            "The turbine's power curve rises to {top_kw:g} kW, well above the {rating_kw:g} kW "
            "rating that it is priced at, so wind may look too cheap. Check wind.power_curve and "
            "wind.turbine_kw.",
            top_kw=top_kw,
            rating_kw=wind.turbine_kw,
        )
    ]
