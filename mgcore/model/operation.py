"""How designs run through a year: energy, hours, starts and cycles. It knows nothing of prices."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np

from mgcore.errors import InputError
from mgcore.inputs.series import HOURS, Floats, Year
from mgcore.inputs.year import build_year
from mgcore.memo import Memo
from mgcore.model import kernel
from mgcore.model.design import Design
from mgcore.model.renewables import hub_speed_ms, module_output_kw, turbine_output_kw
from mgcore.project import Project
from mgcore.project.work import Work

Columns: TypeAlias = dict[str, Floats]
"""A table by columns: one row a design, or in a trace one row a step."""

HOURS_A_MONTH = 730
GENERATOR_MARGIN = 1.05


@dataclass(frozen=True, eq=False)
class Conditions:
    """What every design of a project meets. `dataclasses.replace` gives other days or weather."""

    rule: kernel.Rule
    load_kw: Floats
    module_kw: Floats
    turbine_kw: Floats
    """Before rectifying."""
    converter_kw: float
    automatic_generator_kw: float

    @cached_property
    def energies_kwh(self) -> tuple[float, float, float]:
        """Of the load, one module and one turbine."""
        step_h = self.rule.step_h
        load, module, turbine = self.load_kw.sum(), self.module_kw.sum(), self.turbine_kw.sum()
        return float(load * step_h), float(module * step_h), float(turbine * step_h)


_kept: Memo[Conditions] = Memo(64 * HOURS, lambda kept: len(kept.load_kw))


def conditions_of(project: Project) -> Conditions:
    key = project.digest(Work.OPERATION)
    return _kept.get(key, lambda: conditions_in(project, build_year(project)))


def conditions_in(project: Project, year: Year) -> Conditions:
    """The project's equipment in any year of weather and load."""
    if year.peak_load_kw <= 0:
        raise InputError("The load is zero all year, so there is nothing to supply. Give a load.")
    hub_ms = hub_speed_ms(project.wind, year.wind_ms, year.wind_height_m)
    rated_kw = project.converter.rated_kw
    return Conditions(
        rule_of(project, year.step_h),
        np.array(year.load_kw),  # writeable, as read-only arrays would compile a second kernel
        module_output_kw(project.pv, year.irradiance_w_m2, year.temp_c),
        turbine_output_kw(project.wind, hub_ms),
        year.peak_load_kw if rated_kw is None else rated_kw,
        automatic_rating_kw(year.peak_load_kw),
    )


def automatic_rating_kw(peak_load_kw: float) -> float:
    # Rounded first, or float error could buy a whole kW more.
    return float(max(1, math.ceil(round(GENERATOR_MARGIN * peak_load_kw, 9))))


def rule_of(project: Project, step_h: float) -> kernel.Rule:
    battery, operation = project.battery, project.operation
    return kernel.Rule(
        step_h=float(step_h),
        efficiency=math.sqrt(battery.round_trip),
        kept=float((1 - battery.self_discharge_per_month) ** (step_h / HOURS_A_MONTH)),
        soc_min=float(battery.soc_min),
        soc_max=float(battery.soc_max),
        fade_per_cycle=float(battery.fade_per_cycle),
        kw_per_kwh=float(battery.kw_per_kwh),
        max_battery_kw=math.inf if battery.max_kw is None else float(battery.max_kw),
        min_load=float(project.generator.min_load),
        inverter=float(project.converter.inverter_efficiency),
        rectifier=float(project.converter.rectifier_efficiency),
        setpoint=float(operation.charge_setpoint),
        reserve_load=float(operation.reserve_load_fraction),
        reserve_pv=float(operation.reserve_pv_fraction),
        reserve_wind=float(operation.reserve_wind_fraction),
        cycle_charging=operation.strategy == "cycle-charging",
        generator_charges=operation.generator_charges_battery,
    )


def plants_of(conditions: Conditions, designs: Floats) -> Floats:
    """Rows of `kernel.INPUTS`: each design with its converter and a new, full battery."""
    plants = np.empty((len(designs), len(kernel.INPUTS)))
    plants[:, :4] = designs
    plants[:, 4] = np.where(designs[:, :3].any(axis=1), conditions.converter_kw, 0.0)
    plants[:, 5:] = (1.0, 0.0, conditions.rule.soc_max)
    return plants


def operate(conditions: Conditions, designs: Floats) -> Columns:
    """The sizes and the totals of each row of an (n, 4) array."""
    return operate_plants(conditions, plants_of(conditions, designs))


def operate_plants(conditions: Conditions, plants: Floats) -> Columns:
    """As `operate`, for rows of `kernel.INPUTS`."""
    totals = np.empty((len(plants), len(kernel.TOTALS)))
    series = conditions.load_kw, conditions.module_kw, conditions.turbine_kw
    kernel.run_totals(conditions.rule, *series, plants, totals)
    load_kwh, module_kwh, turbine_kwh = conditions.energies_kwh
    given = dict(zip(kernel.INPUTS, plants.T, strict=True))
    return {
        **{name: given[name] for name in kernel.INPUTS[:5]},
        "load_kwh": given["load_scale"] * load_kwh,
        "pv_kwh": given["pv_modules"] * module_kwh,
        "wind_kwh": given["turbines"] * turbine_kwh,
        **dict(zip(kernel.TOTALS, totals.T, strict=True)),
    }


def trace(
    conditions: Conditions,
    design: Design,
    *,
    start_soc: float | None = None,
    least_kw: Floats | None = None,
    most_kw: Floats | None = None,
) -> Columns:
    """One design, step by step. `soc` and `stored_kwh` are at each step's end.

    `least_kw` and `most_kw` hold the generator to a plan while the rule absorbs what differs. They
    need a rule of load following with no reserve.
    """
    steps = len(conditions.load_kw)
    plant = plants_of(conditions, design.row)[0]
    if start_soc is not None:
        plant[kernel.INPUTS.index("start_soc")] = start_soc
    least = np.zeros(steps) if least_kw is None else np.array(least_kw, dtype=float)
    most = np.full(steps, np.inf) if most_kw is None else np.array(most_kw, dtype=float)
    rows = np.empty((steps, len(kernel.TRACE)))
    series = conditions.load_kw, conditions.module_kw, conditions.turbine_kw
    kernel.run_trace(conditions.rule, *series, plant, least, most, rows)
    columns = dict(zip(kernel.TRACE, rows.T, strict=True))
    pv_kw = design.pv_modules * conditions.module_kw
    wind_kw = design.turbines * conditions.turbine_kw
    return {
        "load_kw": conditions.load_kw.copy(),
        "pv_kw": pv_kw,
        "wind_kw": wind_kw,
        "renewable_kw": pv_kw + wind_kw * conditions.rule.rectifier,
        **columns,
        "soc": share(columns["stored_kwh"], columns["capacity_kwh"]),
    }


def share(part: Floats, whole: Floats | float) -> Floats:
    """part / whole, where a share of nothing is 0."""
    return np.asarray(np.divide(part, whole, out=np.zeros(np.shape(part)), where=whole > 0))
