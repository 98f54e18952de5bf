"""Two slow, plain ways to the optimum, sharing no code with the optimiser or the scorer."""

import heapq
import itertools
import math

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp


class Peer:
    def __init__(self, day):
        self.day, self.rule = day, day.conditions.rule
        self.load, self.renewable = day.load_kw, day.renewable_kw
        self.rating, self.capacity = day.design.generator_kw, day.design.battery_kwh
        self.converter, self.limit = day.converter_kw, day.battery_limit_kw
        settings = day.project.dispatch
        weights = np.array([settings.cost, settings.emissions, settings.dump, settings.fossil])
        self.weights = weights / weights.sum()

    def bill(self, kwh, hours, starts, rating, plant):
        project, design = self.day.project, self.day.design
        generator = project.generator
        upkeep = rating * generator.capex_per_kw * generator.om_fraction
        if plant:
            for table, size in (
                (project.pv, design.pv_modules * project.pv.module_kw),
                (project.wind, design.turbines * project.wind.turbine_kw),
                (project.converter, self.converter),
            ):
                upkeep += size * table.capex_per_kw * table.om_fraction
            upkeep += self.capacity * project.battery.capex_per_kwh * project.battery.om_fraction
        fuel = generator.fuel_per_kwh * kwh + generator.fuel_per_rated_kwh * rating * hours
        cost = (
            fuel * generator.fuel_price
            + hours * generator.om_per_hour
            + kwh * generator.om_per_kwh
            + starts * (generator.start_cost + generator.stop_cost)
            + upkeep * len(self.load) / 8760
        )
        others = sum(generator.pollutants_g_per_kwh.values()) / 1000
        return cost, fuel * generator.co2_kg_per_fuel + kwh * others

    def use(self, output):
        on = [self.day.running, *(kw > 0 for kw in output)]
        return sum(output), sum(on[1:]), sum(b and not a for a, b in itertools.pairwise(on))

    def linear(self, kwh, hours, starts):
        rating = self.day.conditions.automatic_generator_kw
        least = self.rule.min_load * rating
        alone = [min(max(kw, least), rating) if kw > 0 else 0 for kw in self.load]
        baseline = self.bill(*self.use(alone), rating, plant=False)
        own = self.bill(kwh, hours, starts, self.rating, plant=True)
        return sum(w * a / b for w, a, b in zip(self.weights, own, baseline, strict=False) if b)

    def objective(self, output, dumped):
        renewable = self.renewable.sum()
        generated = renewable + self.rule.rectifier * sum(output)
        shares = (dumped / generated, renewable / generated) if generated else (0, 0)
        return self.linear(*self.use(output)) + self.weights[2:] @ (shares[0], 1 - shares[1])

    def brute_force(self, levels_kw):
        """Try every sequence of these outputs, shedding nothing. Infinity if none will do."""
        ramp, best = self.day.ramp_kw_per_h, math.inf
        for output in itertools.product((0, *levels_kw), repeat=len(self.load)):
            steps = [abs(a - b) for a, b in itertools.pairwise(output) if a and b]
            if ramp is not None and max(steps, default=0) > ramp + 1e-9:
                continue
            if (dumped := self.replay(output)) is not None:
                best = min(best, self.objective(output, dumped))
        return best

    def replay(self, output):
        rule, stored, dumped = self.rule, self.day.start_soc * self.capacity, 0
        for load, renewable, generator in zip(self.load, self.renewable, output, strict=True):
            stored *= rule.kept
            flow = load - generator
            spare = renewable - (flow / rule.inverter if flow > 0 else flow * rule.rectifier)
            can_give = max(0, stored - rule.soc_min * self.capacity) * rule.efficiency
            if flow > self.converter + 1e-9 or -spare > min(self.limit, can_give) + 1e-9:
                return None
            room = renewable + self.converter * rule.rectifier
            if not rule.generator_charges:
                room = max(0, renewable - min(load, self.converter) / rule.inverter)
            can_take = (rule.soc_max * self.capacity - stored) / rule.efficiency
            charge = min(spare, room, can_take, self.limit)
            dumped += spare - charge
            stored += charge * rule.efficiency if charge > 0 else charge / rule.efficiency
        return dumped if stored >= self.day.end_soc * self.capacity - 1e-9 else None

    def branch(self, gap, seconds=math.inf):
        """A big-M program for each interval of generator energy. Returns (bound, best found)."""
        renewable, rectifier = self.renewable.sum(), self.rule.rectifier
        fixed = self.linear(0, 0, 0)
        per_kwh, per_hour, per_start = (self.linear(*unit) - fixed for unit in np.eye(3))
        best = math.inf

        def fossil(kwh):
            return self.weights[3] * (
                1 - renewable / (renewable + rectifier * kwh) if renewable else 1
            )

        def visit(low, high):
            nonlocal best
            chord = (fossil(high) - fossil(low)) / (high - low) if high > low else 0
            most = renewable + rectifier * high
            per_dump = self.weights[2] / most if most else 0
            costs = {"output": per_kwh + chord, "on": per_hour, "start": per_start}
            costs |= {"dump": per_dump, "ac_dump": per_dump * rectifier}
            found = self.solve(costs, low, high, self.day.max_unmet, gap / 4, seconds)
            if found is None:
                return math.inf, low, high
            x, bound = found
            output = np.where(x["on"] > 0.5, np.maximum(x["output"], 1e-12), 0)
            best = min(
                best, self.objective(output, x["dump"].sum() + rectifier * x["ac_dump"].sum())
            )
            return fixed + fossil(low) - chord * low + bound, low, high

        nodes = sorted([visit(0, 0), visit(0, self.rating * len(self.load))])
        while nodes[0][0] < best * (1 - gap) - 1e-8 and nodes[0][2] - nodes[0][1] > 1e-6:
            _, low, high = heapq.heappop(nodes)
            for half in ((low, (low + high) / 2), ((low + high) / 2, high)):
                heapq.heappush(nodes, visit(*half))
        return min(nodes[0][0], best), best

    def least_unmet_kwh(self):
        found = self.solve({"unmet": 1}, 0, math.inf, 1, 1e-7, math.inf)
        return None if found is None else found[0]["unmet"].sum()

    def solve(self, costs, low_kwh, high_kwh, max_unmet, gap, seconds):
        day, rule, n = self.day, self.rule, len(self.load)
        reach = np.maximum(self.load, self.converter + self.rating)
        highs = {
            **dict.fromkeys(("on", "inverting", "discharging", "charging", "capped", "usable"), 1),
            "start": 1,
            **dict.fromkeys(("invert", "rectify"), self.converter),
            **dict.fromkeys(("charge", "discharge"), self.limit),
            **dict.fromkeys(("output", "ac_dump"), self.rating),
            **dict.fromkeys(("dump", "unmet"), math.inf),
            "stored": rule.soc_max * self.capacity,
            "load": reach if day.movable_fraction else self.load,
        }
        eye = np.eye(len(highs) * n + 1)
        x = {name: eye[at * n : at * n + n] for at, name in enumerate(highs)}
        one, rows = eye[-1], []
        big = 2 * (self.renewable.max() + self.rating + reach.max() / rule.inverter)

        def at_most(left, right):
            rows.append(left - right)

        def equal(left, right):
            rows.extend([left - right, right - left])

        for t in range(n):
            v = {name: x[name][t] for name in x}
            renewable = self.renewable[t] * one
            at_most((1 - day.movable_fraction) * self.load[t] * one, v["load"])
            at_most(v["unmet"], v["load"])
            at_most(v["output"], self.rating * v["on"])
            at_most(rule.min_load * self.rating * v["on"], v["output"])
            at_most(v["on"] - (x["on"][t - 1] if t else day.running * one), v["start"])
            if t and day.ramp_kw_per_h is not None:
                allowed = day.ramp_kw_per_h * one + big * (2 * one - v["on"] - x["on"][t - 1])
                at_most(v["output"] - x["output"][t - 1], allowed)
                at_most(x["output"][t - 1] - v["output"], allowed)
            equal(v["output"] + v["invert"] + v["unmet"], v["load"] + v["rectify"] + v["ac_dump"])
            equal(
                renewable + v["discharge"] + rule.rectifier * v["rectify"],
                v["charge"] + v["dump"] + v["invert"] / rule.inverter,
            )
            at_most(v["invert"], big * v["inverting"])
            at_most(v["rectify"] + v["ac_dump"], big * (one - v["inverting"]))
            at_most(v["discharge"], big * v["discharging"])
            at_most(v["charge"] + v["dump"] + v["ac_dump"], big * (one - v["discharging"]))
            before = x["stored"][t - 1] if t else day.start_soc * self.capacity * one
            gained = rule.efficiency * v["charge"] - v["discharge"] / rule.efficiency
            equal(v["stored"], rule.kept * before + gained)
            at_most(rule.soc_min * self.capacity * v["discharging"], v["stored"])
            if self.rating and (rule.reserve_load or any(rule.reserve_sources)):
                firm = (1 - rule.reserve_sources[0]) * renewable  # these days have no wind
                wanted = (1 + rule.reserve_load) * v["load"] - 2 * big * v["on"]
                lacking = wanted / rule.inverter - firm
                usable = rule.efficiency * (rule.kept * before - rule.soc_min * self.capacity * one)
                at_most(wanted, self.converter * one)
                at_most(lacking, self.limit * v["usable"])
                at_most(lacking, usable + self.capacity * (one - v["usable"]))
            if not rule.generator_charges:
                at_most(v["charge"], big * v["charging"])
                free = renewable + big * (one - v["charging"])
                at_most(v["charge"] + v["load"] / rule.inverter, free + big * v["capped"])
                most = self.converter / rule.inverter * one
                at_most(v["charge"] + most, free + big * (one - v["capped"]))
        equal(x["load"].sum(0), self.load.sum() * one)
        at_most(x["unmet"].sum(0), max_unmet * self.load.sum() * one)
        at_most(day.end_soc * self.capacity * one, x["stored"][-1])
        at_most(low_kwh * one, x["output"].sum(0))
        at_most(x["output"].sum(0), min(high_kwh, n * self.rating) * one)
        result = milp(
            1e3 * sum(cost * x[name].sum(0) for name, cost in costs.items()),
            integrality=np.arange(len(one)) < 6 * n,
            bounds=Bounds(one, [*np.concatenate([np.full(n, h) for h in highs.values()]), 1]),
            constraints=LinearConstraint(np.array(rows), ub=0),
            options={"mip_rel_gap": gap, "time_limit": seconds},
        )
        if result.x is None:
            return None
        return {name: x[name] @ result.x for name in x}, result.mip_dual_bound / 1e3
