"""The operating rule, written once and compiled.

`_advance` moves a block of designs through one step. Its loops run over designs and hold no
branches, only selections, so they compile to vector instructions. `run_totals` and `run_trace`
both call it. There is no fast-math: a design gives the same bits in any lane, block or thread.
It works in the precision of the series that it is given, so one source serves for screening too.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
from numba.cpython.unsafe.tuple import tuple_setitem
from numpy.typing import NDArray

from mgcore.inputs.series import Floats
from mgcore.project.parts import SOURCES

Reals = NDArray[Any]
"""In single or double precision."""

TOLERANCE = 1e-9
_IDLING = 1e-20
"""What a generator is asked for when it runs only to hold the reserve."""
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
    reserve_sources: tuple[float, ...]  # the share of each source's output that is at risk
    cycle_charging: bool
    generator_charges: bool


INPUTS = (
    "battery_kwh",
    "generator_kw",
    "converter_kw",
    "load_scale",
    "start_cycles",
    "start_soc",
    *(part.size for part in SOURCES),
)
TOTALS = (
    "generator_kwh",
    "unmet_kwh",
    "dumped_kwh",
    "generator_hours",
    "generator_starts",
    "battery_cycles",
    "reserve_short_kwh",
    "drawn_down_kwh",
)
TRACE = ("generator_kw", "unmet_kw", "dump_kw", "battery_kw", "stored_kwh", "capacity_kwh")

# The state is one flat array with a row at each of these fixed offsets. The compiler can then
# prove that rows never overlap, which it must before it vectorises.
(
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
    _UNMET_SUM,
    _DUMP_SUM,
    _ON_SUM,
    _KEPT_ON,
    _RESERVE_SUM,
    _UNITS,  # and one more row for each further source
) = range(0, 22 * BLOCK, BLOCK)
_STATE_SIZE = _UNITS + len(SOURCES) * BLOCK

Function = TypeVar("Function", bound=Callable[..., Any])


def _inlined(function: Function) -> Function:
    """By LLVM, which does it in a fraction of the time that Numba takes."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}
    return cast(Function, numba.njit(forceinline=True, error_model="numpy", **options)(function))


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
        real = values[0].type
        kind = ir.FunctionType(real, [real] * 3)
        return builder.call(builder.module.declare_intrinsic("llvm.fmuladd", [real], kind), values)

    return a(a, b, c), build


@_inlined
def _min(a: float, b: float) -> float:
    return a if a < b else b


@_inlined
def _max(a: float, b: float) -> float:
    return a if a > b else b


@_inlined
def _start(s: Reals, j: int, plant: Floats, rule: Rule) -> None:
    """Put one row of `INPUTS` into lane j.

    Two changes of unit spare multiplications in every step. A larger load is run as a smaller
    plant, since the rule has no scale of its own. And the store is counted in the kW that it could
    deliver for one step.
    """
    scale, start_cycles, start_soc = plant[3], plant[4], plant[5]
    battery_kwh, generator_kw, converter_kw = plant[0] / scale, plant[1] / scale, plant[2] / scale
    for k in range(len(rule.reserve_sources)):
        s[_UNITS + k * BLOCK + j] = plant[6 + k] / scale
    s[_BATTERY_LIMIT + j] = _min(rule.kw_per_kwh * battery_kwh, rule.max_battery_kw / scale)
    s[_LEAST + j] = rule.min_load * generator_kw
    s[_MOST + j] = generator_kw
    s[_CONVERTER + j] = converter_kw
    s[_RECTIFIABLE + j] = converter_kw * rule.rectifier
    capacity_kwh = battery_kwh * _max(0.0, 1.0 - rule.fade_per_cycle * start_cycles)
    s[_START_CAPACITY + j] = capacity_kwh * rule.efficiency / rule.step_h
    s[_STORED + j] = start_soc * s[_START_CAPACITY + j]


@_inlined
def _sources_kw(s: Reals, j: int, unit_kw: Any) -> Any:
    total = s.dtype.type(unit_kw[0]) * s[np.uintp(_UNITS + j)]  # unsigned, so never from the end
    for k in range(1, len(unit_kw)):
        total = _mul_add(s.dtype.type(unit_kw[k]), s[np.uintp(_UNITS + k * BLOCK + j)], total)
    return total


@numba.njit(inline="always", error_model="numpy")  # type: ignore[untyped-decorator]
def _advance(s: Reals, lanes: int, rule: Rule, series: Reals, t: int) -> None:
    """One step. Several short loops beat one long one: more designs are in flight at once."""
    real = s.dtype.type  # a bare number would turn single precision into double
    zero, one, tolerance = real(0), real(1), real(TOLERANCE)
    inv, rec = real(rule.inverter), real(rule.rectifier)
    per_inv, per_rec = one / inv, one / rec
    kept, soc_min, soc_max = real(rule.kept), real(rule.soc_min), real(rule.soc_max)
    round_trip = real(rule.efficiency * rule.efficiency)
    per_round_trip = one / round_trip
    fade = real(rule.fade_per_cycle / (rule.soc_max - rule.soc_min))

    load_kw, reserve = series[t, 0], rule.reserve_load
    unit_kw = firm_kw = rule.reserve_sources  # tuples, which stay in the processor's registers
    for k in range(len(unit_kw)):
        unit_kw = tuple_setitem(unit_kw, k, np.float64(series[t, k + 1]))
        firm_kw = tuple_setitem(firm_kw, k, series[t, k + 1] * (1 - rule.reserve_sources[k]))
        reserve += rule.reserve_sources[k]

    # What the DC side can give and take. SHORT is negative when it has power in hand.
    for j in range(lanes):
        renewable = _sources_kw(s, j, unit_kw)
        stored = s[_STORED + j] * kept
        capacity = _mul_add(-fade, s[_DRAWN + j], s[_START_CAPACITY + j])
        limit = s[_BATTERY_LIMIT + j]
        can_give = _min(_max(_mul_add(-soc_min, capacity, stored), zero), limit)
        unfilled = _max(_mul_add(soc_max, capacity, -stored), zero)
        can_take = _min(unfilled * per_round_trip, limit)
        s[_RENEWABLE + j] = renewable
        s[_BALANCE + j] = can_give  # for the reserve, until the balance is known
        # Nothing reaches the battery but renewables and what the converter can rectify.
        s[_ROOM + j] = _min(can_take, renewable + s[_RECTIFIABLE + j])
        s[_SHORT + j] = load_kw - _min((renewable + can_give) * inv, s[_CONVERTER + j])

    if not rule.generator_charges:
        for j in range(lanes):
            used = _min(load_kw, s[_CONVERTER + j]) * per_inv
            s[_ROOM + j] = _min(s[_ROOM + j], _max(s[_RENEWABLE + j] - used, zero))

    if rule.cycle_charging:
        for j in range(lanes):
            spare = s[_RENEWABLE + j] - s[_ROOM + j]
            inverted = _min(_min(spare * inv, spare * per_rec), s[_CONVERTER + j])
            all_it_can = load_kw - inverted
            charging = (s[_SHORT + j] > tolerance) | (s[_TOPPING + j] > zero)
            s[_ASKED + j] = all_it_can if charging & (all_it_can > tolerance) else zero

    # A source's reserve is held on the DC side: a cloud asks nothing more of the converter.
    if reserve > 0.0:
        wanted = real(load_kw + rule.reserve_load * load_kw)
        carried = one if rule.cycle_charging else zero  # else ASKED is the last step's
        for j in range(lanes):
            firm = _min((_sources_kw(s, j, firm_kw) + s[_BALANCE + j]) * inv, s[_CONVERTER + j])
            need = wanted - firm
            idling = real(_IDLING) if need > tolerance else zero
            s[_ASKED + j] = _max(s[_ASKED + j] * carried, idling)
            s[_RESERVE_SUM + j] += _max(need - _max(s[_MOST + j], s[_SHORT + j]), zero)

    # The generator answers, and the converter carries the rest of the load that is served.
    for j in range(lanes):
        short = s[_SHORT + j]
        target = _max(short if short > tolerance else zero, s[_ASKED + j])
        on = one if target > zero else zero
        output = _min(_max(target, s[_LEAST + j]), s[_MOST + j])
        generator = output if target > zero else zero
        covered = _max(short, generator)  # by the generator, or else unmet
        flow = load_kw - covered
        s[_BALANCE + j] = s[_RENEWABLE + j] - _max(flow * per_inv, flow * rec)
        s[_GENERATOR_SUM + j] += generator
        s[_UNMET_SUM + j] += covered - generator
        s[_ON_SUM + j] += on
        s[_KEPT_ON + j] = _mul_add(s[_ON + j], on, s[_KEPT_ON + j])
        s[_ON + j] = on

    # The battery takes or gives the balance; what it cannot take is dumped.
    for j in range(lanes):
        charge = _min(s[_BALANCE + j], s[_ROOM + j])
        gained = _min(charge * round_trip, charge)
        s[_DUMP_SUM + j] += s[_BALANCE + j] - charge
        s[_STORED + j] = _mul_add(s[_STORED + j], kept, gained)
        s[_DRAWN + j] -= _min(gained, zero)

    if rule.cycle_charging:
        setpoint = real(rule.setpoint * (1 - 8 * np.finfo(s.dtype).eps))  # full, but for rounding
        for j in range(lanes):
            capacity = _mul_add(-fade, s[_DRAWN + j], s[_START_CAPACITY + j])
            below = s[_STORED + j] < setpoint * capacity - tolerance
            s[_TOPPING + j] = s[_ON + j] if below else zero


@_compiled
def run_totals(rule: Rule, series: Reals, plants: Floats, totals: Floats) -> None:
    """Run each row of `plants` (see `INPUTS`) through the series; fill its column of `TOTALS`."""
    for first in range(0, len(plants), BLOCK):
        count = min(BLOCK, len(plants) - first)
        lanes = min(BLOCK, (count + LANES - 1) // LANES * LANES)
        s = np.zeros(_STATE_SIZE, series.dtype)
        for j in range(count):
            _start(s, j, plants[first + j], rule)
        if lanes == BLOCK:  # a constant, so the compiler unrolls the loops over lanes
            for t in range(len(series)):
                _advance(s, BLOCK, rule, series, t)
        else:
            for t in range(len(series)):
                _advance(s, lanes, rule, series, t)
        for j in range(count):
            plant, total = plants[first + j], totals[:, first + j]
            window_kwh = plant[0] * (rule.soc_max - rule.soc_min)
            has_generator = s[_MOST + j] > 0.0
            kwh_per_kw = rule.step_h * plant[3]
            stored_kwh = kwh_per_kw / rule.efficiency
            total[0] = s[_GENERATOR_SUM + j] * kwh_per_kw
            total[1] = s[_UNMET_SUM + j] * kwh_per_kw
            total[2] = s[_DUMP_SUM + j] * kwh_per_kw
            total[3] = s[_ON_SUM + j] * rule.step_h if has_generator else 0.0
            total[4] = s[_ON_SUM + j] - s[_KEPT_ON + j] if has_generator else 0.0
            total[5] = s[_DRAWN + j] * stored_kwh / window_kwh if window_kwh > TOLERANCE else 0.0
            total[6] = s[_RESERVE_SUM + j] * kwh_per_kw
            total[7] = (plant[5] * s[_START_CAPACITY + j] - s[_STORED + j]) * stored_kwh


@_compiled
def run_trace(
    rule: Rule, series: Floats, plant: Floats, least_kw: Floats, most_kw: Floats, trace: Floats
) -> None:
    """Run one plant, at a load scale of 1, through the series; fill a row of `TRACE` a step.

    The generator is asked for at least `least_kw` and gives at most `most_kw`, to follow a plan.
    """
    s = np.zeros(_STATE_SIZE)
    _start(s, 0, plant, rule)
    fade = rule.fade_per_cycle / (rule.soc_max - rule.soc_min)
    for t in range(len(series)):
        s[_GENERATOR_SUM] = s[_UNMET_SUM] = s[_DUMP_SUM] = 0.0
        s[_ASKED] = least_kw[t] if least_kw[t] > TOLERANCE else 0.0
        s[_MOST] = _min(plant[1], most_kw[t])
        _advance(s, 1, rule, series, t)
        trace[t, 0] = s[_GENERATOR_SUM]
        trace[t, 1] = s[_UNMET_SUM]
        trace[t, 2] = s[_DUMP_SUM]
        trace[t, 3] = -_min(s[_BALANCE], s[_ROOM])
        trace[t, 4] = s[_STORED] * rule.step_h / rule.efficiency
        trace[t, 5] = (s[_START_CAPACITY] - fade * s[_DRAWN]) * rule.step_h / rule.efficiency
