"""A day's physics and limits as a mixed-integer program.

An hour is in exactly one mode: one combination of sets runs, or none, and the DC bus is short, has
power to spare while it inverts, or takes power from the AC side. Within a mode everything is
linear, and nothing can charge while it discharges, or burn energy in any other way to hide dump.
Each mode has its own variables, which are zero unless it is chosen. That makes the relaxation of an
hour its convex hull, and modes that an hour's load and weather rule out are never written down.

An operating reserve binds the modes in which more could be running. What firm power leaves of the
load and its reserve, the battery must be able to give from its charge at the start of the hour.

Powers are in units of the day's peak load, so a lamp and a town meet the same tolerances.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from itertools import pairwise

import numpy as np

from mgcore.dayahead.day import Day
from mgcore.dayahead.fleet import OFF, Combination, distinct
from mgcore.dayahead.program import ZERO, Linear, Program, total
from mgcore.dayahead.schedule import Schedule, set_column, zeroed_below
from mgcore.inputs.series import Floats
from mgcore.project.parts import Part


@dataclass(frozen=True)
class Hour:
    """One mode's part of an hour, or the sum of them. `load` is without the deferrable load."""

    chosen: Linear
    on: Linear
    generator: Linear
    load: Linear
    unmet: Linear
    deferrable: Linear
    imported: Linear
    exported: Linear
    discharging: Linear = ZERO
    charge: Linear = ZERO
    discharge: Linear = ZERO
    dump: Linear = ZERO
    standing_by: Linear = ZERO
    """Whether the reserve counts on the battery."""
    standby: Linear = ZERO
    """The power that the battery must then be able to give, with what it does give."""


@dataclass(frozen=True)
class _Given:
    """What an hour is given. Its load is from `low` to `high`, besides the deferrable load."""

    low: float
    high: float
    dc: float
    ac: float
    firm_dc: float
    firm_ac: float
    most_import: float
    most_export: float


@dataclass(frozen=True)
class _Flow:
    """A range of the converter's flow toward the load, and the DC power drawn for each kW of it."""

    low: float
    high: float
    drawn: float
    short: bool = False


Modes = list[tuple[Combination, Hour]]

MOST_APART = 15
"""More combinations than this share their modes. The relaxation is looser, but far smaller."""


class Formulation:
    """With `only`, that combination of sets runs all day."""

    def __init__(self, day: Day, only: Combination | None = None) -> None:
        self.day, self.program = day, Program()
        self._rule, self._wiring, self._unit = day.conditions.rule, day.wiring, day.scale_kw
        self._converter = day.converter_kw / self._unit
        self._battery_limit = day.battery_limit_kw / self._unit
        self._allowance = day.max_unmet * day.demand_kwh / self._unit
        self._drip = day.extras.drip_kw / self._unit
        self._storage = day.extras.storage_kwh / self._unit if self._drip else 0.0
        self._least_deferrable = max(self._drip - self._storage, 0.0)
        self._most_deferrable = day.most_deferrable_kw / self._unit
        running = distinct(day)
        self.rating = day.most_generator_kw / self._unit
        self.least = min((one.least_kw for one in running), default=0.0) / self._unit
        self.pooled = running if only is None and len(running) > MOST_APART else []
        if self.pooled:
            running = [Combination({}, self.least * self._unit, day.most_generator_kw)]
        self._combinations = [OFF, *running] if only is None else [only]

        self._owed = self._work_owed()
        self._modes: list[Modes] = []
        self.hours = [self._hour(hour) for hour in range(day.hours)]
        self.generated = total(hour.generator for hour in self.hours)
        self.bought = self.generated + total(hour.imported for hour in self.hours)
        self.hours_on = total(hour.on for hour in self.hours)
        self.unmet = total(hour.unmet for hour in self.hours)
        self.dumped = total(hour.dump for hour in self.hours)
        self.stored = self._store()
        self.starts = self._starts([hour.on for hour in self.hours], day.running, ramped=True)
        self.program.at_most(self.unmet, self._allowance)
        if day.movable_fraction:
            self.program.equal(total(hour.load for hour in self.hours), day.load_kwh / self._unit)
        self.energies, self.counts = self._use()

    def schedule(self, values: Floats) -> Schedule:
        day, rule = self.day, self._rule

        def found(hours: Sequence[Linear]) -> Floats:
            return zeroed_below(np.array([hour.at(values) for hour in hours]), 1e-9) * self._unit

        def series(name: str) -> Floats:
            return found([getattr(hour, name) for hour in self.hours])

        battery_kw = series("discharge") - series("charge")
        soc = np.zeros(day.hours + 1)
        if day.design.battery_kwh:
            soc[0] = day.start_soc
            gained = -np.maximum(battery_kw * rule.efficiency, battery_kw / rule.efficiency)
            for hour in range(day.hours):
                soc[hour + 1] = soc[hour] * rule.kept + gained[hour] / day.design.battery_kwh
        moved_kw = zeroed_below(series("load") - day.load_kw, 1e-9 * self._unit)
        generator_kw = np.where(series("on") > 0.5 * self._unit, series("generator"), 0.0)
        chosen = [
            max(modes, key=lambda mode: mode[1].chosen.at(values))[0] for modes in self._modes
        ]
        hours = {
            set_column(each.part): generator_kw * [one.shares.get(each.part, 0) for one in chosen]
            for each in day.sets
        }
        hours |= {
            "load_kw": day.load_kw + moved_kw + series("deferrable"),
            "generator_kw": generator_kw,
            "battery_kw": battery_kw,
            "dump_kw": np.maximum(series("dump"), 0.0),
            "unmet_kw": np.maximum(series("unmet"), 0.0),
            "soc": soc[1:],
            "import_kw": series("imported"),
            "export_kw": series("exported"),
            "deferrable_kw": series("deferrable"),
            "owed_kwh": found(self._owed[1:]),
        }
        return Schedule.of(day, hours)

    def unlikely(self, relaxed: Floats) -> list[Linear]:
        """Modes of sets that a relaxed solution runs neither in their hour nor in one beside it."""
        used = [
            [OFF, *(sets for sets, mode in modes if mode.chosen.at(relaxed) > 1e-6)]
            for modes in self._modes
        ]
        return [
            mode.chosen
            for hour, modes in enumerate(self._modes)
            for sets, mode in modes
            if not any(sets in near for near in used[max(hour - 1, 0) : hour + 2])
        ]

    def _work_owed(self) -> list[Linear]:
        """By the deferrable load, at the start and then after each hour."""
        day = self.day
        if not self._drip:
            return [ZERO] * (day.hours + 1)
        most = [self._storage] * (day.hours - 1) + [max(day.end_owed_kwh, 0.0) / self._unit]
        return [total([day.start_owed_kwh / self._unit]), *map(self.program.variable, most)]

    def _given(self, hour: int) -> _Given:
        day = self.day
        series = (*day.sources, *day.firm_sources, day.most_import_kw, day.most_export_kw)
        low = float(day.load_kw[hour]) / self._unit * (1 - day.movable_fraction)
        pool = day.movable_fraction * day.load_kwh / self._unit
        high = max(low, min(low + pool, float(day.most_load_kw[hour]) / self._unit))
        return _Given(low, high, *(float(kw[hour]) / self._unit for kw in series))

    def _hour(self, hour: int) -> Hour:
        day, program, given = self.day, self.program, self._given(hour)
        must_run = day.extras.always_on and not day.utility_up[hour] and day.sets
        lowest = max(given.low + self._least_deferrable - self._allowance, 0.0) - given.most_import
        highest = given.high + self._most_deferrable + given.most_export
        modes: Modes = []
        for sets in self._combinations:
            if (must_run and not sets.rated_kw) or not self._may_hold_reserve(given, sets):
                continue
            least, most = (kw / self._unit + given.ac for kw in (sets.least_kw, sets.rated_kw))
            for span in self._flows(given.dc, lowest - most, highest - least):
                modes.append((sets, self._mode(given, sets, span)))
        whole = Hour(*(total(getattr(m, part.name) for _, m in modes) for part in fields(Hour)))
        program.equal(whole.chosen, 1)
        if self.pooled:
            needed = lowest - given.ac - self._carried(given.dc + self._battery_limit)
            modes = [one for one in modes if one[0] is OFF] + self._unpooled(given, whole, needed)
        self._modes.append(modes)

        forced = total([self._least_deferrable])
        if self._drip:
            before = self._owed[hour] + self._drip
            program.equal(self._owed[hour + 1], before - whole.deferrable)
            forced = program.variable(self._drip, self._least_deferrable)
            program.at_least(forced, before - self._storage)
        if given.most_import:
            self._one_way(given, whole)
        if not self._rule.generator_charges and self._battery_limit:
            self._charged_without_sets(given, whole, whole.load + forced)
        return self._with_reserve(given, modes, whole, whole.load + forced)

    def _unpooled(self, given: _Given, hour: Hour, needed: float) -> Modes:
        """Which combination gives the hour's output, which is at least what is `needed`."""
        program, modes = self.program, []
        for sets in self.pooled:
            least, most = max(sets.least_kw / self._unit, needed), sets.rated_kw / self._unit
            if least <= most + 1e-12 and self._may_hold_reserve(given, sets):
                chosen, more = program.choice(), program.variable()
                program.at_most(more, max(most - least, 0.0) * chosen)
                modes.append((sets, replace(hour, chosen=chosen, generator=least * chosen + more)))
        program.equal(total(mode.chosen for _, mode in modes), hour.on)
        program.equal(total(mode.generator for _, mode in modes), hour.generator)
        return modes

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

    def _mode(self, given: _Given, sets: Combination, span: _Flow) -> Hour:
        program, chosen = self.program, self.program.choice()

        def within(least: float, most: float) -> Linear:
            base = least * chosen if least else ZERO
            if most - least <= 1e-12:
                return base
            part = program.variable(most - least)
            program.at_most(part, (most - least) * chosen)
            return base + part

        generator = within(sets.least_kw / self._unit, sets.rated_kw / self._unit)
        load = within(given.low, given.high)
        deferrable = within(self._least_deferrable, self._most_deferrable)
        most_unmet = min(given.high + self._most_deferrable, self._allowance)
        unmet = within(0, most_unmet)
        if given.low < most_unmet:
            program.at_most(unmet, load + deferrable)
        imported, exported = within(0, self._most_import(given)), within(0, given.most_export)
        flow = load - unmet - generator + deferrable + exported - imported - given.ac * chosen
        program.at_least(flow, span.low * chosen)
        program.at_most(flow, span.high * chosen)
        spare = given.dc * chosen - span.drawn * flow
        on = chosen if sets.rated_kw else ZERO
        mode = Hour(chosen, on, generator, load, unmet, deferrable, imported, exported)
        if span.short:
            return replace(mode, discharging=chosen, discharge=0 - spare)

        room = given.dc + self._converter * self._wiring.rectifier
        if not self._rule.generator_charges:
            room = min(room, self._spare(given, self._net_range(given)[0]))
        charge = within(0, min(room, self._battery_limit, given.dc - span.drawn * span.low))
        program.at_most(charge, spare)
        return replace(mode, charge=charge, dump=spare - charge)

    def _most_import(self, given: _Given) -> float:
        """More than the load and the battery can take could only be dumped."""
        taken = given.high + self._most_deferrable - given.ac
        if self.day.extras.utility_charges:
            taken += min(self._converter, self._battery_limit / self._wiring.rectifier)
        else:
            taken -= self._carried(given.dc)
        return min(given.most_import, max(taken, 0.0))

    def _one_way(self, given: _Given, hour: Hour) -> None:
        """No export while importing. A utility that may not charge gives what renewables leave."""
        program, most, charges = (
            self.program,
            self._most_import(given),
            self.day.extras.utility_charges,
        )
        if most <= 1e-12 or (charges and not given.most_export):
            return
        importing = program.choice()
        program.at_most(hour.imported, most * importing)
        program.at_most(hour.exported, given.most_export * (1 - importing))
        if not charges:
            own = given.ac + self._carried(given.dc)
            served = hour.load + hour.deferrable - hour.unmet
            program.at_most(hour.imported, served - own * importing)

    def _net_range(self, given: _Given) -> tuple[float, float]:
        """Of the load that cannot wait, less whatever on the AC side may charge the battery."""
        bought = self._most_import(given) * self.day.extras.utility_charges
        lowest = given.low + self._least_deferrable - given.ac - bought
        return lowest, given.high + self._drip - given.ac

    def _spare(self, given: _Given, net: float) -> float:
        """What the DC bus has over, when it alone serves the net load."""
        flow = min(net, self._converter)
        return given.dc - max(flow / self._wiring.inverter, flow * self._wiring.rectifier)

    def _charged_without_sets(self, given: _Given, hour: Hour, demand: Linear) -> None:
        """The battery takes no more than it could if no set ran."""
        program, (lowest, highest) = self.program, self._net_range(given)
        always, most = (max(self._spare(given, net), 0.0) for net in (highest, lowest))
        if most - always <= 1e-12:
            return
        net = demand - given.ac - hour.imported * self.day.extras.utility_charges
        more = program.choice()
        program.at_most(hour.charge, always + (most - always) * more)
        for drawn in (1 / self._wiring.inverter, self._wiring.rectifier):
            waived = max(always - given.dc + drawn * highest, 0.0) * (1 - more)
            program.at_most(hour.charge, given.dc - drawn * net + waived)

    def _lacking(self, given: _Given, demand: float) -> float:
        """Of the load and its reserve, before the sets and the battery.

        It is the load before any is shed: nobody is switched off to hold a reserve.
        """
        firm = self._carried(given.firm_dc) + given.firm_ac + given.most_import
        return (1 + self._rule.reserve_load) * demand - firm

    def _battery_reach(self, given: _Given) -> float:
        return self._carried(given.firm_dc + self._battery_limit) - self._carried(given.firm_dc)

    def _is_all(self, sets: Combination) -> bool:
        return sets.rated_kw >= self.day.most_generator_kw * (1 - 1e-12)

    def _may_hold_reserve(self, given: _Given, sets: Combination) -> bool:
        if self._is_all(sets) or not self.day.has_reserve:
            return True
        lacking = self._lacking(given, given.low + self._least_deferrable)
        return lacking <= sets.rated_kw / self._unit + self._battery_reach(given) + 1e-12

    def _with_reserve(self, given: _Given, modes: Modes, hour: Hour, demand: Linear) -> Hour:
        program, most = self.program, self._lacking(given, given.high + self._drip)
        held = [most if self._is_all(sets) else sets.rated_kw / self._unit for sets, _ in modes]
        if not self.day.has_reserve or min(held, default=most) >= most - 1e-12:
            return hour
        reach = min(self._battery_reach(given), most)
        standby, standing_by = program.variable(reach), program.choice()
        program.at_most(standby, reach * standing_by)
        by_sets = total(min(kw, most) * m.chosen for kw, (_, m) in zip(held, modes, strict=True))
        lacking = (1 + self._rule.reserve_load) * demand + self._lacking(given, 0)
        program.at_least(standby + by_sets, lacking)
        return replace(hour, standing_by=standing_by, standby=standby * (1 / self._wiring.inverter))

    def _store(self) -> list[Linear]:
        """The energy above the battery's floor at each hour's end."""
        day, rule, program = self.day, self._rule, self.program
        capacity = day.design.battery_kwh / self._unit
        floor = rule.soc_min * capacity
        stored: list[Linear] = []
        before = total([day.start_soc * capacity - floor])
        idle = min(day.start_soc, rule.soc_min) * capacity
        for hour, kept in zip(self.hours, (day.kept_soc * capacity).tolist(), strict=True):
            idle *= rule.kept
            top = rule.soc_max * capacity
            after = program.variable(top - floor, min(max(idle, kept), top) - floor)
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

    def _starts(self, on: Sequence[Linear], running: int, *, ramped: bool = False) -> Linear:
        """The ramp limit binds the sets' output together."""
        program, ramp = self.program, self.day.ramp_kw_per_h
        starts = [ZERO if running else on[0]]
        for (was_on, is_on), (before, hour) in zip(pairwise(on), pairwise(self.hours), strict=True):
            start = program.variable(1)
            stop = start - is_on + was_on
            program.at_least(stop, 0)
            starts.append(start)
            if ramped and ramp is not None and ramp / self._unit < self.rating - self.least:
                program.at_most(start, is_on)
                program.at_most(start, 1 - was_on)
                change = ramp / self._unit * (is_on - start)
                rise = hour.generator - before.generator
                program.at_most(rise, change + self.rating * start - self.least * stop)
                program.at_least(rise, self.least * start - self.rating * stop - change)
        return total(starts)

    def _use(self) -> tuple[dict[str, Linear], dict[str, Linear]]:
        """The energies and the counts that are paid for, under the keys of `score.Use`."""
        energies = {
            "imported_kwh": total(hour.imported for hour in self.hours),
            "exported_kwh": total(hour.exported for hour in self.hours),
        }
        counts = {}
        for at, (part, _, _) in enumerate(self.day.sets):
            energies[f"generator_kwh_{part.name}"] = total(
                sets.shares[part] * mode.generator
                for modes in self._modes
                for sets, mode in modes
                if part in sets.shares
            )
            hours, starts = self.hours_on, self.starts
            if len(self.day.sets) > 1:
                on = [self._is_on(part, modes) for modes in self._modes]
                hours, starts = total(on), self._starts(on, self.day.running >> at & 1)
            counts[f"generator_hours_{part.name}"] = hours
            counts[f"generator_starts_{part.name}"] = starts
        return energies, counts

    def _is_on(self, part: Part, modes: Modes) -> Linear:
        return total(mode.chosen for sets, mode in modes if part in sets.shares)
