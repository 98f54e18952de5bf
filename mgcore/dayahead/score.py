"""What a schedule burns, costs and scores. The optimum and the rule are judged alike."""

from dataclasses import dataclass, replace

import numpy as np

from mgcore.dayahead.check import reserve_short_kw
from mgcore.dayahead.day import Day
from mgcore.dayahead.schedule import Schedule, by_rule
from mgcore.inputs.series import DAYS, Floats
from mgcore.model.conditions import Columns
from mgcore.model.costs import fuel_burnt, set_service, unit_costs
from mgcore.model.objectives import emissions
from mgcore.model.operation import plants_of
from mgcore.project import Project
from mgcore.project.parts import (
    GENERATOR,
    parts_in,
)

WEIGHTS = ("cost", "emissions", "dump", "fossil")


@dataclass(frozen=True)
class DayResults:
    """Totals of a schedule. `running_cost` is in US dollars, and `fuel` in the generator's unit."""

    load_kwh: float
    renewable_kwh: float
    generator_kwh: float
    unmet_kwh: float
    dumped_kwh: float
    reserve_short_kwh: float
    moved_kwh: float
    generator_hours: float
    generator_starts: float
    fuel: float
    running_cost: float
    co2_kg: float
    emissions_kg: float
    unmet_fraction: float
    dump_fraction: float
    renewable_fraction: float
    start_soc: float
    end_soc: float
    objective: float


@dataclass(frozen=True)
class Bill:
    fuel: float
    running_cost: float
    co2_kg: float
    emissions_kg: float


class Scorer:
    def __init__(self, day: Day) -> None:
        self.day = day
        weights: dict[str, float] = {name: getattr(day.project.dispatch, name) for name in WEIGHTS}
        self.weights = {name: weight / sum(weights.values()) for name, weight in weights.items()}
        self.upkeep = _upkeep(day)
        alone = replace(day, design=day.conditions.baseline_design)
        self.baseline = _bill(alone, _upkeep(alone), *_generator_use(alone, by_rule(alone)))

    def linear_terms(self, kwh: float, hours: float, starts: float) -> float:
        """The objective's cost and emissions terms, which are linear in the generator's use."""
        bill, baseline = _bill(self.day, self.upkeep, kwh, hours, starts), self.baseline
        cost = _share(bill.running_cost, baseline.running_cost)
        emitted = _share(bill.emissions_kg, baseline.emissions_kg)
        return self.weights["cost"] * cost + self.weights["emissions"] * emitted

    def score(self, schedule: Schedule) -> DayResults:
        day = self.day
        kwh, hours, starts = _generator_use(day, schedule)
        renewable_kwh = float(schedule.renewable_kw.sum())
        unmet_kwh, dumped_kwh = float(schedule.unmet_kw.sum()), float(schedule.dump_kw.sum())
        generated_kwh = renewable_kwh + kwh * day.wiring.to_dc(GENERATOR)
        dump_fraction = _share(dumped_kwh, generated_kwh)
        renewable_fraction = _share(renewable_kwh, generated_kwh)
        return DayResults(
            load_kwh=day.load_kwh,
            renewable_kwh=renewable_kwh,
            generator_kwh=kwh,
            unmet_kwh=unmet_kwh,
            dumped_kwh=dumped_kwh,
            reserve_short_kwh=float(reserve_short_kw(day, schedule).sum()),
            moved_kwh=float(np.maximum(schedule.load_kw - day.load_kw, 0).sum()),
            generator_hours=hours,
            generator_starts=starts,
            **vars(_bill(day, self.upkeep, kwh, hours, starts)),
            unmet_fraction=_share(unmet_kwh, day.load_kwh),
            dump_fraction=dump_fraction,
            renewable_fraction=renewable_fraction,
            start_soc=float(schedule.soc[0]),
            end_soc=float(schedule.soc[-1]),
            objective=self.linear_terms(kwh, hours, starts)
            + self.weights["dump"] * dump_fraction
            + self.weights["fossil"] * (1 - renewable_fraction),
        )


def fuel_by_day(day: Day, generator_kw: Floats) -> Floats:
    """Of the day's generator, from its hourly output in one row a day."""
    use = {
        "generator_kw": np.array(day.design.generator_kw),
        "generator_kwh": generator_kw.sum(axis=1),
        "generator_hours": (generator_kw > 0).sum(axis=1),
    }
    return fuel_burnt(day.project, use)


def generator_cost(project: Project, use: Columns) -> Floats:
    """Fuel, servicing, starts and stops: all of the running cost that a schedule can change."""
    fuel_cost = fuel_burnt(project, use) * project.generator.fuel_price
    return fuel_cost + set_service(project, GENERATOR, use)


def _generator_use(day: Day, schedule: Schedule) -> tuple[float, float, float]:
    """Its kWh, hours and starts."""
    on = schedule.on
    starts = on & ~np.append(day.running, on[:-1])
    return float(schedule.generator_kw.sum()), float(on.sum()), float(starts.sum())


def _upkeep(day: Day) -> float:
    """These hours' share of the parts' fixed yearly upkeep."""
    plant, (_, _, upkeep) = plants_of(day.conditions, day.design.row), unit_costs(day.project)
    return (
        float(sum(upkeep[p.place] * p.amount(day.project, plant)[0] for p in parts_in(day.project)))
        * day.hours
        / (24 * DAYS)
    )


def _bill(day: Day, upkeep: float, kwh: float, hours: float, starts: float) -> Bill:
    project = day.project
    use = {
        "generator_kw": np.array(day.design.generator_kw),
        "generator_kwh": np.array(kwh),
        "generator_hours": np.array(hours),
        "generator_starts": np.array(starts),
    }
    fuel = fuel_burnt(project, use)
    cost = generator_cost(project, use) + upkeep
    emitted = emissions(project, fuel, use)
    return Bill(float(fuel), float(cost), float(emitted["co2_kg"]), float(emitted["emissions_kg"]))


def _share(part: float, whole: float) -> float:
    return part / whole if whole > 0 else 0.0
