"""The operating rule, written once and compiled.

`_advance` moves a block of designs through one step. Its loops run over designs and hold no
branches, only selections, so they compile to vector instructions. `run_totals` and `run_trace`
both call it. There is no fast-math: a design gives the same bits in any lane, block or thread.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir

from mgcore.inputs.series import Floats

TOLERANCE = 1e-9
BLOCK = 64
"""Designs stepped together. Their state fits the processor's first cache."""
LANES = 8
"""A block is padded to a multiple of this, which spares the slow scalar remainder."""


class Rule(NamedTuple):
    """What is the same for every design."""

    step_h: float
    efficiency: float  # one way, into or out of the battery
    kept: float  # share of the store left after one step's self-discharge
    soc_min: float
    soc_max: float
    fade_per_cycle: float
    kw_per_kwh: float
    max_battery_kw: float
    min_load: float
    inverter: float
    rectifier: float
    setpoint: float
    reserve_load: float
    reserve_pv: float
    reserve_wind: float
    cycle_charging: bool
    generator_charges: bool


INPUTS = (
    "pv_modules",
    "turbines",
    "battery_kwh",
    "generator_kw",
    "converter_kw",
    "load_scale",
    "start_cycles",
    "start_soc",
)
TOTALS = (
    "generator_kwh",
    "unmet_kwh",
    "dumped_kwh",
    "generator_hours",
    "generator_starts",
    "battery_cycles",
    "reserve_short_kwh",
)
TRACE = ("generator_kw", "unmet_kw", "dump_kw", "battery_kw", "stored_kwh", "capacity_kwh")

# The state is one flat array with a row at each of these fixed offsets. The compiler can then
# prove that rows never overlap, which it must before it vectorises.
(
    _PV,
    _WIND,
    _CONVERTER,
    _RECTIFIABLE,
    _BATTERY_LIMIT,
    _START_CAPACITY,
    _LEAST,
    _MOST,
    _STORED,
    _DRAWN,
    _ON,
    _TOPPING,
    _RENEWABLE,
    _ROOM,
    _SHORT,
    _ASKED,
    _BALANCE,
    _GENERATOR_SUM,
    _COVERED_SUM,
    _DUMP_SUM,
    _ON_SUM,
    _KEPT_ON,
    _RESERVE_SUM,
    _STATE_SIZE,
) = range(0, 24 * BLOCK, BLOCK)

Function = TypeVar("Function", bound=Callable[..., Any])


def _inlined(function: Function) -> Function:
    return cast(Function, numba.njit(inline="always", error_model="numpy")(function))


def _compiled(function: Function) -> Function:
    options = {"nogil": True, "error_model": "numpy"}
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:
        # Neither the install folder nor the user's cache is writable: compile on each start.
        return cast(Function, numba.njit(**options)(function))


@numba.extending.intrinsic  # type: ignore[untyped-decorator]
def _mul_add(_: Any, a: Any, b: Any, c: Any) -> Any:
    """a × b + c, in one instruction where the processor has it. Unlike fast-math, always here."""

    def build(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        double = values[0].type
        kind = ir.FunctionType(double, [double] * 3)
        return builder.call(
            builder.module.declare_intrinsic("llvm.fmuladd", [double], kind), values
        )

    return numba.float64(numba.float64, numba.float64, numba.float64), build


@_inlined
def _min(a: float, b: float) -> float:
    return a if a < b else b


@_inlined
def _max(a: float, b: float) -> float:
    return a if a > b else b


@_inlined
def _start(s: Floats, j: int, plant: Floats, rule: Rule) -> None:
    """Put one row of `INPUTS` into lane j.

    Two changes of unit spare multiplications in every step. A larger load is run as a smaller
    plant, since the rule has no scale of its own. And the store is counted in the kW that it could
    deliver for one step.
    """
    pv_modules, turbines, battery_kwh = (
        plant[0] / plant[5],
        plant[1] / plant[5],
        plant[2] / plant[5],
    )
    generator_kw, converter_kw = plant[3] / plant[5], plant[4] / plant[5]
    s[_PV + j] = pv_modules
    s[_WIND + j] = turbines * rule.rectifier
    s[_BATTERY_LIMIT + j] = _min(rule.kw_per_kwh * battery_kwh, rule.max_battery_kw / plant[5])
    s[_LEAST + j] = rule.min_load * generator_kw
    s[_MOST + j] = generator_kw
    s[_CONVERTER + j] = converter_kw
    s[_RECTIFIABLE + j] = converter_kw * rule.rectifier
    capacity_kwh = battery_kwh * _max(0.0, 1.0 - rule.fade_per_cycle * plant[6])
    s[_START_CAPACITY + j] = capacity_kwh * rule.efficiency / rule.step_h
    s[_STORED + j] = plant[7] * s[_START_CAPACITY + j]


@_inlined
def _advance(
    s: Floats, lanes: int, rule: Rule, load_kw: float, pv_kw: float, wind_kw: float
) -> None:
    """One step. Several short loops beat one long one: more designs are in flight at once."""
    inv, rec = rule.inverter, rule.rectifier
    per_inv, per_rec = 1.0 / inv, 1.0 / rec
    round_trip = rule.efficiency * rule.efficiency
    per_round_trip = 1.0 / round_trip
    fade = rule.fade_per_cycle / (rule.soc_max - rule.soc_min)

    # What the DC side can give and take. SHORT is negative when it has power in hand.
    for j in range(lanes):
        renewable = _mul_add(pv_kw, s[_PV + j], wind_kw * s[_WIND + j])
        stored = s[_STORED + j] * rule.kept
        capacity = _mul_add(-fade, s[_DRAWN + j], s[_START_CAPACITY + j])
        limit = s[_BATTERY_LIMIT + j]
        can_give = _min(_max(_mul_add(-rule.soc_min, capacity, stored), 0.0), limit)
        unfilled = _max(_mul_add(rule.soc_max, capacity, -stored), 0.0)
        can_take = _min(unfilled * per_round_trip, limit)
        s[_RENEWABLE + j] = renewable
        # Nothing reaches the battery but renewables and what the converter can rectify.
        s[_ROOM + j] = _min(can_take, renewable + s[_RECTIFIABLE + j])
        s[_SHORT + j] = load_kw - _min((renewable + can_give) * inv, s[_CONVERTER + j])

    if not rule.generator_charges:
        for j in range(lanes):
            used = _min(load_kw, s[_CONVERTER + j]) * per_inv
            s[_ROOM + j] = _min(s[_ROOM + j], _max(s[_RENEWABLE + j] - used, 0.0))

    if rule.cycle_charging:
        for j in range(lanes):
            spare = s[_RENEWABLE + j] - s[_ROOM + j]
            inverted = _min(_min(spare * inv, spare * per_rec), s[_CONVERTER + j])
            all_it_can = load_kw - inverted
            charging = (s[_SHORT + j] > TOLERANCE) | (s[_TOPPING + j] > 0.0)
            s[_ASKED + j] = all_it_can if charging else 0.0

    if rule.reserve_load + rule.reserve_pv + rule.reserve_wind > 0.0:
        pv_reserve, wind_reserve = rule.reserve_pv * pv_kw, rule.reserve_wind * wind_kw
        carried = 1.0 if rule.cycle_charging else 0.0  # else ASKED is the last step's
        for j in range(lanes):
            at_risk = (pv_reserve * s[_PV + j] + wind_reserve * s[_WIND + j]) * inv
            # Renewables that would be dumped anyway need no cover: only the load they can carry.
            reserve = rule.reserve_load * load_kw + _min(at_risk, load_kw)
            lacking = s[_SHORT + j] + reserve
            idling = 2.0 * TOLERANCE if lacking > TOLERANCE else 0.0
            s[_ASKED + j] = _max(s[_ASKED + j] * carried, idling)
            s[_RESERVE_SUM + j] += _min(reserve, _max(lacking - s[_MOST + j], 0.0))

    # The generator answers, and the converter carries the rest of the load that is served.
    for j in range(lanes):
        short = s[_SHORT + j]
        target = _max(short, s[_ASKED + j])
        on = 1.0 if target > TOLERANCE else 0.0
        output = _min(_max(target, s[_LEAST + j]), s[_MOST + j])
        generator = output if target > TOLERANCE else 0.0
        covered = _max(short, generator)  # by the generator, or else unmet
        flow = load_kw - covered
        s[_BALANCE + j] = s[_RENEWABLE + j] - _max(flow * per_inv, flow * rec)
        s[_GENERATOR_SUM + j] += generator
        s[_COVERED_SUM + j] += covered
        s[_ON_SUM + j] += on
        s[_KEPT_ON + j] = _mul_add(s[_ON + j], on, s[_KEPT_ON + j])
        s[_ON + j] = on

    # The battery takes or gives the balance; what it cannot take is dumped.
    for j in range(lanes):
        charge = _min(s[_BALANCE + j], s[_ROOM + j])
        gained = _min(charge * round_trip, charge)
        s[_DUMP_SUM + j] += s[_BALANCE + j] - charge
        s[_STORED + j] = _mul_add(s[_STORED + j], rule.kept, gained)
        s[_DRAWN + j] -= _min(gained, 0.0)

    if rule.cycle_charging:
        for j in range(lanes):
            capacity = _mul_add(-fade, s[_DRAWN + j], s[_START_CAPACITY + j])
            below = s[_STORED + j] < rule.setpoint * capacity - TOLERANCE
            s[_TOPPING + j] = s[_ON + j] if below else 0.0


@_compiled
def run_totals(
    rule: Rule, load_kw: Floats, pv_kw: Floats, wind_kw: Floats, plants: Floats, totals: Floats
) -> None:
    """Run each row of `plants` (see `INPUTS`) through the series; fill its row of `TOTALS`."""
    for first in range(0, len(plants), BLOCK):
        count = min(BLOCK, len(plants) - first)
        lanes = min(BLOCK, (count + LANES - 1) // LANES * LANES)
        s = np.zeros(_STATE_SIZE)
        for j in range(count):
            _start(s, j, plants[first + j], rule)
        if lanes == BLOCK:  # a constant, so the compiler unrolls the loops over lanes
            for t in range(len(load_kw)):
                _advance(s, BLOCK, rule, load_kw[t], pv_kw[t], wind_kw[t])
        else:
            for t in range(len(load_kw)):
                _advance(s, lanes, rule, load_kw[t], pv_kw[t], wind_kw[t])
        for j in range(count):
            row = totals[first + j]
            window_kwh = plants[first + j, 2] * (rule.soc_max - rule.soc_min)
            has_generator = s[_MOST + j] > 0.0
            kwh_per_kw = rule.step_h * plants[first + j, 5]
            drawn_kwh = s[_DRAWN + j] * kwh_per_kw / rule.efficiency
            row[0] = s[_GENERATOR_SUM + j] * kwh_per_kw
            row[1] = (s[_COVERED_SUM + j] - s[_GENERATOR_SUM + j]) * kwh_per_kw
            row[2] = s[_DUMP_SUM + j] * kwh_per_kw
            row[3] = s[_ON_SUM + j] * rule.step_h if has_generator else 0.0
            row[4] = s[_ON_SUM + j] - s[_KEPT_ON + j] if has_generator else 0.0
            row[5] = drawn_kwh / window_kwh if window_kwh > TOLERANCE else 0.0
            row[6] = s[_RESERVE_SUM + j] * kwh_per_kw


@_compiled
def run_trace(
    rule: Rule,
    load_kw: Floats,
    pv_kw: Floats,
    wind_kw: Floats,
    plant: Floats,
    least_kw: Floats,
    most_kw: Floats,
    trace: Floats,
) -> None:
    """Run one plant, at a load scale of 1, through the series; fill a row of `TRACE` a step.

    The generator is asked for at least `least_kw` and gives at most `most_kw`, to follow a plan.
    """
    s = np.zeros(_STATE_SIZE)
    _start(s, 0, plant, rule)
    fade = rule.fade_per_cycle / (rule.soc_max - rule.soc_min)
    for t in range(len(load_kw)):
        s[_GENERATOR_SUM] = s[_COVERED_SUM] = s[_DUMP_SUM] = 0.0
        s[_ASKED] = least_kw[t]
        s[_MOST] = _min(plant[3], most_kw[t])
        _advance(s, 1, rule, load_kw[t], pv_kw[t], wind_kw[t])
        trace[t, 0] = s[_GENERATOR_SUM]
        trace[t, 1] = s[_COVERED_SUM] - s[_GENERATOR_SUM]
        trace[t, 2] = s[_DUMP_SUM]
        trace[t, 3] = -_min(s[_BALANCE], s[_ROOM])
        trace[t, 4] = s[_STORED] * rule.step_h / rule.efficiency
        trace[t, 5] = (s[_START_CAPACITY] - fade * s[_DRAWN]) * rule.step_h / rule.efficiency
