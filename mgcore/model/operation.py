"""How designs run through a year: energy, hours, starts and cycles. It knows nothing of prices."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from mgcore.errors import InputError
from mgcore.inputs.series import HOURS, Floats, Year
from mgcore.inputs.year import build_year
from mgcore.memo import Memo
from mgcore.model import kernel
from mgcore.model.design import Design, as_design
from mgcore.model.renewables import unit_outputs_kw
from mgcore.model.wiring import DC_PARTS, Wiring
from mgcore.project import Project
from mgcore.project.parts import CONVERTER, PARTS, SIZES, SOURCES, places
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
    unit_kw: Columns
    """What one unit of each source gives, by its name, before any rectifier."""
    converter_kw: float
    automatic_generator_kw: float

    @property
    def wiring(self) -> Wiring:
        return Wiring(self.rule.inverter, self.rule.rectifier)

    @cached_property
    def load_kwh(self) -> float:
        return float(self.load_kw.sum() * self.rule.step_h)

    @cached_property
    def unit_kwh(self) -> dict[str, float]:
        return {name: float(kw.sum() * self.rule.step_h) for name, kw in self.unit_kw.items()}

    @cached_property
    def series(self) -> Floats:
        """For the kernel, a row a step: the load, then a unit of each source on the DC bus."""
        on_dc = [self.unit_kw[part.name] * self.wiring.to_dc(part) for part in SOURCES]
        return np.column_stack([self.load_kw, *on_dc]).astype(float, copy=False)

    @cached_property
    def screening_series(self) -> NDArray[np.float32]:
        return self.series.astype(np.float32)

    @cached_property
    def baseline_design(self) -> Design:
        """The generator alone."""
        return as_design({}, self.automatic_generator_kw)

    @cached_property
    def baseline_operation(self) -> Columns:
        return operate(self, self.baseline_design.row)

    def outputs_kw(self, design: Design) -> Columns:
        """`<name>_kw` of each source, and `renewable_kw`: all of them on the DC bus."""
        made = {f"{part.name}_kw": design.size(part) * self.unit_kw[part.name] for part in SOURCES}
        return made | {"renewable_kw": self.wiring.renewable(made, "kw")}


_kept: Memo[Conditions] = Memo(64 * HOURS, lambda kept: len(kept.load_kw))


def conditions_of(project: Project) -> Conditions:
    key = project.digest(Work.OPERATION)
    return _kept.get(key, lambda: conditions_in(project, build_year(project)))


def conditions_in(project: Project, year: Year) -> Conditions:
    """The project's equipment in any year of weather and load."""
    if year.peak_load_kw <= 0:
        raise InputError(
            "load.zero", "The load is zero all year, so there is nothing to supply. Give a load."
        )
    rated_kw = project.converter.rated_kw
    return Conditions(
        rule_of(project, year.step_h),
        year.load_kw,
        unit_outputs_kw(project, year),
        year.peak_load_kw if rated_kw is None else rated_kw,
        automatic_rating_kw(year.peak_load_kw),
    )


def automatic_rating_kw(peak_load_kw: float) -> float:
    # Rounded first, or float error could buy a whole kW more.
    return float(max(1, math.ceil(round(GENERATOR_MARGIN * peak_load_kw, 9))))


def rule_of(project: Project, step_h: float) -> kernel.Rule:
    battery, operation = project.battery, project.operation
    at_risk = {"sun": operation.reserve_pv_fraction, "wind": operation.reserve_wind_fraction}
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
        **Wiring.of(project)._asdict(),
        setpoint=float(operation.charge_setpoint),
        reserve_load=float(operation.reserve_load_fraction),
        reserve_sources=tuple(float(at_risk[str(part.resource)]) for part in SOURCES),
        cycle_charging=operation.strategy == "cycle-charging",
        generator_charges=operation.generator_charges_battery,
    )


def plants_of(conditions: Conditions, designs: Floats) -> Columns:
    """The size of every part: each design with its converter."""
    sizes = dict(zip(SIZES, designs.T, strict=True))
    has_dc = designs[:, places(DC_PARTS)].any(axis=1)
    return sizes | {CONVERTER.size: np.where(has_dc, conditions.converter_kw, 0.0)}


def operate(conditions: Conditions, designs: Floats, *, screening: bool = False) -> Columns:
    """The totals of each row of `SIZES`, with its sizes both by name and as the column `sizes`.

    `screening` is in single precision: twice as fast, and good to about four digits.
    """
    plants = plants_of(conditions, designs)
    return operate_plants(conditions, plants, screening=screening) | {"sizes": designs}


def operate_plants(conditions: Conditions, plants: Columns, *, screening: bool = False) -> Columns:
    """As `operate`, for columns of `kernel.INPUTS`. Only the sizes must be given."""
    inputs = _inputs(conditions, plants)
    totals = np.empty((len(kernel.TOTALS), len(inputs)))
    series = conditions.screening_series if screening else conditions.series
    kernel.run_totals(conditions.rule, series, inputs, totals)
    return {
        **{part.size: plants[part.size] for part in PARTS},
        "load_kwh": inputs[:, kernel.INPUTS.index("load_scale")] * conditions.load_kwh,
        **{f"{p.name}_kwh": plants[p.size] * conditions.unit_kwh[p.name] for p in SOURCES},
        **dict(zip(kernel.TOTALS, totals, strict=True)),
    }


def _inputs(conditions: Conditions, plants: Columns) -> Floats:
    """Unless told otherwise, the load is as given and the battery new and full."""
    given = {"load_scale": 1.0, "start_cycles": 0.0, "start_soc": conditions.rule.soc_max} | plants
    inputs = np.empty((len(plants[CONVERTER.size]), len(kernel.INPUTS)))
    for column, name in zip(inputs.T, kernel.INPUTS, strict=True):
        column[:] = given[name]
    return inputs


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
    plant = plants_of(conditions, design.row)
    if start_soc is not None:
        plant["start_soc"] = np.array([start_soc])
    least = np.zeros(steps) if least_kw is None else np.array(least_kw, dtype=float)
    most = np.full(steps, np.inf) if most_kw is None else np.array(most_kw, dtype=float)
    table = np.empty((steps, len(kernel.TRACE)))
    inputs = _inputs(conditions, plant)[0]
    kernel.run_trace(conditions.rule, conditions.series, inputs, least, most, table)
    columns = dict(zip(kernel.TRACE, table.T, strict=True))
    return {
        "load_kw": conditions.load_kw.copy(),
        **conditions.outputs_kw(design),
        **columns,
        "soc": share(columns["stored_kwh"], columns["capacity_kwh"]),
    }


def rows(table: Columns, chosen: Any) -> Columns:
    return {name: column[chosen] for name, column in table.items()}


def joined(tables: list[Columns]) -> Columns:
    return {name: np.concatenate([table[name] for table in tables]) for name in tables[0]}


def share(part: Floats, whole: Floats | float) -> Floats:
    """part / whole, where a share of nothing is 0."""
    return np.asarray(np.divide(part, whole, out=np.zeros(np.shape(part)), where=whole > 0))
