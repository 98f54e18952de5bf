"""A day's physics and limits as a mixed-integer program.

An hour is in exactly one mode: the generator is on or off, and the DC bus is short, has power to
spare while it inverts, or takes power from the generator. Within a mode everything is linear, and
nothing can charge while it discharges, or burn energy in any other way to hide dump. Each mode has
its own variables, which are zero unless it is chosen. That makes the relaxation of an hour its
convex hull, and modes that an hour's load and weather rule out are never written down.

An operating reserve binds the modes in which the generator is off. What firm renewables leave of
the load and its reserve, the battery must be able to give from its charge at the start of the hour.

Powers are in units of the day's peak load, so a lamp and a town meet the same tolerances.
"""

from dataclasses import dataclass, fields, replace
from itertools import pairwise

import numpy as np

from mgcore.dayahead.day import Day
from mgcore.dayahead.program import ZERO, Linear, Program, total
from mgcore.dayahead.schedule import Schedule, zeroed_below
from mgcore.inputs.series import Floats

IDLE = 1e-4
"""A generator with no minimum load makes this much while on, so that its output shows it is on."""


@dataclass(frozen=True)
class Hour:
    """One mode's part of an hour, or the sum of them."""

    chosen: Linear
    on: Linear
    discharging: Linear
    generator: Linear
    load: Linear
    unmet: Linear
    charge: Linear
    discharge: Linear
    dump: Linear
    standing_by: Linear = ZERO
    """Whether the reserve counts on the battery."""
    standby: Linear = ZERO
    """The power that the battery must then be able to give, with what it does give."""


@dataclass(frozen=True)
class _Flow:
    """A range of the converter's flow toward the load, and the DC power drawn for each kW of it."""

    low: float
    high: float
    drawn: float
    short: bool = False


class Formulation:
    """`states` holds the generator off or on all day when it has one value."""

    def __init__(self, day: Day, states: tuple[bool, ...] = (False, True)) -> None:
        self.day, self.program = day, Program()
        self._rule, self._wiring, self._unit = day.conditions.rule, day.wiring, day.scale_kw
        self._converter = day.converter_kw / self._unit
        self._battery_limit = day.battery_limit_kw / self._unit
        self._allowance = day.max_unmet * day.load_kwh / self._unit
        self.rating = day.design.generator_kw / self._unit
        self.least = min(max(self._rule.min_load * self.rating, IDLE), self.rating)

        self.hours = [self._hour(hour, states) for hour in range(day.hours)]
        self.generated = total(hour.generator for hour in self.hours)
        self.hours_on = total(hour.on for hour in self.hours)
        self.unmet = total(hour.unmet for hour in self.hours)
        self.dumped = total(hour.dump for hour in self.hours)
        self.stored = self._store()
        self.starts = self._starts()
        self.program.at_most(self.unmet, self._allowance)
        if day.movable_fraction:
            self.program.equal(total(hour.load for hour in self.hours), day.load_kwh / self._unit)

    def schedule(self, values: Floats) -> Schedule:
        day, rule = self.day, self._rule

        def series(name: str) -> Floats:
            found = np.array([getattr(hour, name).at(values) for hour in self.hours])
            return zeroed_below(found, 1e-9) * self._unit

        battery_kw = series("discharge") - series("charge")
        soc = np.zeros(day.hours + 1)
        if day.design.battery_kwh:
            soc[0] = day.start_soc
            gained = -np.maximum(battery_kw * rule.efficiency, battery_kw / rule.efficiency)
            for hour in range(day.hours):
                soc[hour + 1] = soc[hour] * rule.kept + gained[hour] / day.design.battery_kwh
        moved_kw = zeroed_below(series("load") - day.load_kw, 1e-9 * self._unit)
        return Schedule(
            day.load_kw + moved_kw,
            day.renewable_kw,
            np.where(series("on") > 0.5 * self._unit, series("generator"), 0.0),
            battery_kw,
            np.maximum(series("dump"), 0.0),
            np.maximum(series("unmet"), 0.0),
            soc,
        )

    def _hour(self, hour: int, states: tuple[bool, ...]) -> Hour:
        renewable = float(self.day.renewable_kw[hour]) / self._unit
        firm = float(self.day.firm_renewable_kw[hour]) / self._unit
        modes = []
        for on in states:
            least, most = (self.least, self.rating) if on else (0.0, 0.0)
            ranges = [(low, high, False) for low, high in self._load_ranges(hour, renewable)]
            if not on and self.rating and self.day.has_reserve:
                ranges = [part for low, high, _ in ranges for part in self._firm(low, high, firm)]
            for low, high, on_battery in ranges:
                served = max(low - self._allowance, 0.0)
                for span in self._flows(renewable, served - most, high - least):
                    mode = self._mode(renewable, on, span, low, high)
                    modes.append(self._with_standby(mode, firm) if on_battery else mode)
        whole = Hour(*(total(getattr(mode, part.name) for mode in modes) for part in fields(Hour)))
        self.program.equal(whole.chosen, 1)
        return whole

    def _load_ranges(self, hour: int, renewable: float) -> list[tuple[float, float]]:
        """What the hour's load can be, cut where the battery's room bends."""
        day = self.day
        given = float(day.load_kw[hour]) / self._unit
        low = given * (1 - day.movable_fraction)
        pool = day.movable_fraction * day.load_kwh / self._unit
        high = max(low, min(low + pool, float(day.most_load_kw[hour]) / self._unit))
        carried = self._carried(renewable)
        if not self._rule.generator_charges and low < carried < high:
            return [(low, carried), (carried, high)]
        return [(low, high)]

    def _firm(self, low: float, high: float, firm: float) -> list[tuple[float, float, bool]]:
        """The loads of a range that need no generator for their reserve, and if they need charge.

        They are the loads before any is shed: nobody is switched off to hold a reserve.
        """
        margin = 1 + self._rule.reserve_load
        alone = self._carried(firm) / margin
        reach = self._carried(firm + self._battery_limit) / margin
        ranges = []
        if low <= alone + 1e-12:
            ranges.append((low, max(low, min(high, alone)), False))
        if alone + 1e-12 < min(high, reach) and low <= reach + 1e-12:
            ranges.append((max(low, alone), max(low, min(high, reach)), True))
        return ranges

    def _with_standby(self, mode: Hour, firm: float) -> Hour:
        drawn = (1 + self._rule.reserve_load) / self._wiring.inverter
        return replace(
            mode, standing_by=mode.chosen, standby=drawn * mode.load - firm * mode.chosen
        )

    def _carried(self, dc: float) -> float:
        return float(self._wiring.inverted(dc, self._converter))

    def _flows(self, renewable: float, lowest: float, highest: float) -> list[_Flow]:
        """The ranges of flow that can occur between `lowest` and `highest`."""
        inverter, carried = self._wiring.inverter, self._carried(renewable)
        reach = self._carried(renewable + self._battery_limit)
        flows = [
            _Flow(lowest, min(0.0, highest), self._wiring.rectifier),
            _Flow(max(0.0, lowest), min(carried, highest), 1 / inverter),
        ]
        flows = [span for span in flows if span.low < span.high] or [
            span for span in flows if span.low <= span.high + 1e-12
        ][:1]
        if carried < min(reach, highest) and lowest <= reach + 1e-12:
            flows.append(_Flow(max(carried, lowest), min(reach, highest), 1 / inverter, short=True))
        return flows

    def _mode(self, renewable: float, on: bool, span: _Flow, low: float, high: float) -> Hour:
        program, chosen = self.program, self.program.choice()

        def up_to(most: float) -> Linear:
            if most <= 1e-12:
                return ZERO
            part = program.variable(most)
            program.at_most(part, most * chosen)
            return part

        generator = self.least * chosen + up_to(self.rating - self.least) if on else ZERO
        load = low * chosen + up_to(high - low)
        unmet = up_to(min(high, self._allowance))
        if low < min(high, self._allowance):
            program.at_most(unmet, load)
        flow = load - unmet - generator
        program.at_least(flow, span.low * chosen)
        program.at_most(flow, span.high * chosen)
        spare = renewable * chosen - span.drawn * flow
        running = chosen if on else ZERO
        if span.short:
            return Hour(chosen, running, chosen, generator, load, unmet, ZERO, 0 - spare, ZERO)

        if self._rule.generator_charges:
            room = renewable + self._converter * self._wiring.rectifier
        else:
            room = renewable - min(low, self._converter) / self._wiring.inverter
        charge = up_to(min(room, self._battery_limit, renewable - span.drawn * span.low))
        program.at_most(charge, spare)
        if not self._rule.generator_charges and low < high <= self._carried(renewable):
            program.at_most(charge, renewable * chosen - load * (1 / self._wiring.inverter))
        return Hour(chosen, running, ZERO, generator, load, unmet, charge, ZERO, spare - charge)

    def _store(self) -> list[Linear]:
        """The energy above the battery's floor at each hour's end."""
        day, rule, program = self.day, self._rule, self.program
        capacity = day.design.battery_kwh / self._unit
        floor = rule.soc_min * capacity
        stored: list[Linear] = []
        before = total([day.start_soc * capacity - floor])
        idle = min(day.start_soc, rule.soc_min) * capacity
        for hour in self.hours:
            idle *= rule.kept
            after = program.variable(rule.soc_max * capacity - floor, idle - floor)
            gained = rule.efficiency * hour.charge - hour.discharge * (1 / rule.efficiency)
            program.equal(after + floor, rule.kept * (before + floor) + gained)
            # Self-discharge may take the store below its floor; discharging may not.
            program.at_least(after, (idle - floor) * (1 - hour.discharging))
            if hour.standing_by.weights:
                left = rule.kept * (before + floor) - floor - hour.standby * (1 / rule.efficiency)
                program.at_least(left, (idle - floor) * (1 - hour.standing_by))
            stored.append(after)
            before = after
        program.at_least(before, day.end_soc * capacity - floor)
        return stored

    def _starts(self) -> Linear:
        program, ramp = self.program, self.day.ramp_kw_per_h
        starts = [ZERO if self.day.running else self.hours[0].on]
        for before, hour in pairwise(self.hours):
            start = program.variable(1)
            stop = start - hour.on + before.on
            program.at_least(stop, 0)
            starts.append(start)
            if ramp is not None and ramp / self._unit < self.rating - self.least:
                program.at_most(start, hour.on)
                program.at_most(start, 1 - before.on)
                change = ramp / self._unit * (hour.on - start)
                rise = hour.generator - before.generator
                program.at_most(rise, change + self.rating * start - self.least * stop)
                program.at_least(rise, self.least * start - self.rating * stop - change)
        return total(starts)
