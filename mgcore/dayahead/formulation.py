"""A day's physics and limits as a mixed-integer program.

An hour is in exactly one mode: the generator is on or off, and the DC bus is short, has power to
spare while it inverts, or takes power from the generator. Within a mode everything is linear, and
nothing can charge while it discharges, or burn energy in any other way to hide dump. Each mode has
its own variables, which are zero unless it is chosen. That makes the relaxation of an hour its
convex hull, and modes that an hour's load and weather rule out are never written down.

Powers are in units of the day's peak load, so a lamp and a town meet the same tolerances.
"""

from dataclasses import dataclass, fields
from itertools import pairwise

import numpy as np

from mgcore.dayahead.day import Day
from mgcore.dayahead.program import NOTHING, Linear, Program, total
from mgcore.dayahead.schedule import Schedule, without_dust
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


@dataclass(frozen=True)
class _Side:
    """A range of the converter's flow toward the load, and the DC power drawn for each kW of it."""

    low: float
    high: float
    drawn: float
    short: bool = False


class Formulation:
    """`states` holds the generator off or on all day when it has one value."""

    def __init__(self, day: Day, states: tuple[bool, ...] = (False, True)) -> None:
        self.day, self.program = day, Program()
        self._rule, self._unit = day.conditions.rule, day.scale_kw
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
            return without_dust(found, 1e-9) * self._unit

        battery_kw = series("discharge") - series("charge")
        soc = np.zeros(day.hours + 1)
        if day.design.battery_kwh:
            soc[0] = day.start_soc
            gained = -np.maximum(battery_kw * rule.efficiency, battery_kw / rule.efficiency)
            for hour in range(day.hours):
                soc[hour + 1] = soc[hour] * rule.kept + gained[hour] / day.design.battery_kwh
        moved_kw = without_dust(series("load") - day.load_kw, 1e-9 * self._unit)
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
        modes = []
        for on in states:
            least, most = (self.least, self.rating) if on else (0.0, 0.0)
            for low, high in self._load_ranges(hour, renewable):
                served = max(low - self._allowance, 0.0)
                for side in self._sides(renewable, served - most, high - least):
                    modes.append(self._mode(renewable, on, side, low, high))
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
        knee = self._knee(renewable)
        if not self._rule.generator_charges and low < knee < high:
            return [(low, knee), (knee, high)]
        return [(low, high)]

    def _knee(self, renewable: float) -> float:
        """The most load that renewables carry by themselves."""
        return min(renewable * self._rule.inverter, self._converter)

    def _sides(self, renewable: float, lowest: float, highest: float) -> list[_Side]:
        """The ranges of flow that can occur between `lowest` and `highest`."""
        inverter, knee = self._rule.inverter, self._knee(renewable)
        reach = min((renewable + self._battery_limit) * inverter, self._converter)
        sides = [
            _Side(lowest, min(0.0, highest), self._rule.rectifier),
            _Side(max(0.0, lowest), min(knee, highest), 1 / inverter),
        ]
        sides = [side for side in sides if side.low < side.high] or [
            side for side in sides if side.low <= side.high + 1e-12
        ][:1]
        if knee < min(reach, highest) and lowest <= reach + 1e-12:
            sides.append(_Side(max(knee, lowest), min(reach, highest), 1 / inverter, short=True))
        return sides

    def _mode(self, renewable: float, on: bool, side: _Side, low: float, high: float) -> Hour:
        program, chosen = self.program, self.program.choice()

        def up_to(most: float) -> Linear:
            if most <= 1e-12:
                return NOTHING
            part = program.variable(most)
            program.at_most(part, most * chosen)
            return part

        generator = self.least * chosen + up_to(self.rating - self.least) if on else NOTHING
        load = low * chosen + up_to(high - low)
        unmet = up_to(min(high, self._allowance))
        if low < min(high, self._allowance):
            program.at_most(unmet, load)
        flow = load - unmet - generator
        program.at_least(flow, side.low * chosen)
        program.at_most(flow, side.high * chosen)
        spare = renewable * chosen - side.drawn * flow
        running = chosen if on else NOTHING
        if side.short:
            return Hour(
                chosen, running, chosen, generator, load, unmet, NOTHING, 0 - spare, NOTHING
            )

        if self._rule.generator_charges:
            room = renewable + self._converter * self._rule.rectifier
        else:
            room = renewable - min(low, self._converter) / self._rule.inverter
        charge = up_to(min(room, self._battery_limit, renewable - side.drawn * side.low))
        program.at_most(charge, spare)
        if not self._rule.generator_charges and low < high <= self._knee(renewable):
            program.at_most(charge, renewable * chosen - load * (1 / self._rule.inverter))
        return Hour(
            chosen, running, NOTHING, generator, load, unmet, charge, NOTHING, spare - charge
        )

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
            stored.append(after)
            before = after
        program.at_least(before, day.end_soc * capacity - floor)
        return stored

    def _starts(self) -> Linear:
        program, ramp = self.program, self.day.ramp_kw_per_h
        starts = [NOTHING if self.day.running else self.hours[0].on]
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
