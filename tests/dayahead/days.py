"""Days for tests: typed by hand, or drawn from a seed."""

from dataclasses import replace

import numpy as np

from mgcore import Design, Project
from mgcore.dayahead.day import Day
from mgcore.dayahead.forecast import day_of, ending_as_the_rule
from mgcore.dayahead.schedule import by_rule
from mgcore.dayahead.score import WEIGHTS
from mgcore.model.conditions import Conditions, rule_of
from tests.model.test_plants import random_plant

MIXED = Project(design={"pv_modules": 150, "turbines": 1, "battery_kwh": 100, "generator_kw": 16})
LOSSLESS = {
    "battery.round_trip": 1,
    "battery.self_discharge_per_month": 0,
    "battery.soc_min": 0,
    "battery.soc_max": 1,
    "battery.kw_per_kwh": 1,
    "converter.inverter_efficiency": 1,
    "converter.rectifier_efficiency": 1,
}
COST_ONLY = {"dispatch.emissions": 0, "dispatch.dump": 0, "dispatch.fossil": 0}


def with_rule(day, **changes):
    rule = day.conditions.rule._replace(**changes)
    return replace(day, conditions=replace(day.conditions, rule=rule))


def with_load(day, load_kw):
    return replace(day, conditions=replace(day.conditions, load_kw=np.array(load_kw)))


def typed_day(load_kw, pv_kw, battery_kwh, generator_kw, settings=(), converter_kw=None, **limits):
    project = Project().with_values(dict(settings))
    load_kw, pv_kw = np.array(load_kw, dtype=float), np.array(pv_kw, dtype=float)
    conditions = Conditions(
        rule_of(project, 1)._replace(fade_per_cycle=0.0),
        load_kw,
        {"pv": pv_kw, "wind": np.zeros_like(pv_kw)},
        float(load_kw.max() if converter_kw is None else converter_kw),
        max(1.0, np.ceil(1.05 * load_kw.max())),
    )
    limits = {"start_soc": 0.0, "end_soc": 0.0, "max_unmet": 0.0} | limits
    return Day(
        project, Design(int(pv_kw.any()), 0, battery_kwh, generator_kw), conditions, **limits
    )


def random_day(seed, hours=24):
    """Every seventh day has no battery, no generator or no sun in turn; the rest is drawn."""
    rng = np.random.default_rng(seed)

    def sometimes(chance, unusual, usual):
        return unusual if rng.random() < chance else usual

    peak_kw = sometimes(0.2, 10.0 ** rng.uniform(-1, 4), 12.0)
    noon = np.sin(np.pi * (np.arange(hours) + 0.5) / hours)
    load_kw = peak_kw * (0.25 + 0.6 * noon) * rng.uniform(0.6, 1.25, hours)
    load_kw *= sometimes(0.1, rng.random(hours) > 0.3, 1) + (np.arange(hours) == 1)
    sun = np.maximum(2 * noon - 1.2, 0) * rng.uniform(0.3, 1, hours) * rng.uniform(0, 7)
    pv_kw = peak_kw * (sun + sometimes(0.4, rng.uniform(0, 0.5, hours), 0)) * (seed % 7 != 2)
    weights = sometimes(0.3, rng.random(4) * (rng.random(4) < 0.6), np.ones(4))
    weights[rng.integers(4)] += not weights.any()
    charges = rng.random() > 0.25
    settings = {
        **{
            f"dispatch.{name}": float(weight)
            for name, weight in zip(("cost", "emissions", "dump", "fossil"), weights, strict=True)
        },
        "battery.preset": sometimes(0.2, "lead-acid", "li-ion"),
        "generator.preset": sometimes(0.15, "microturbine", "diesel"),
        "generator.min_load": sometimes(0.3, float(rng.choice([0, 0.6, 1])), 0.3),
        "operation.generator_charges_battery": charges,
        "operation.strategy": sometimes(0.2 * charges, "cycle-charging", "load-following"),
    }
    floor = 0.5 if settings["battery.preset"] == "lead-acid" else 0.1
    day = typed_day(
        load_kw,
        pv_kw,
        peak_kw * rng.uniform(0.05, 0.8) * hours * (seed % 7 != 0),
        peak_kw * rng.uniform(0.4, 1.5) * (seed % 7 != 1),
        settings,
        peak_kw * sometimes(0.3, rng.uniform(0.1, 0.7), 1.1),
        start_soc=sometimes(
            0.3, float(rng.choice([floor - 0.01, floor, 0.9])), rng.uniform(floor, 0.9)
        ),
        end_soc=rng.uniform(0, 0.9),
        max_unmet=sometimes(0.4, float(rng.choice([0, 0.1])), 0.01),
        movable_fraction=sometimes(0.25, rng.uniform(0, 0.6), 0.0),
        ramp_kw_per_h=sometimes(0.3, peak_kw * float(rng.choice([0, 0.05, 0.3])), None),
    )
    return sometimes(0.5, ending_as_the_rule(day), day)


def random_real_day(seed, hours=24):
    """Any mix of parts, from a charge that is drawn, with the limits that the rule just keeps."""
    project, _, design = random_plant(seed)
    rng = np.random.default_rng(seed)
    weights = rng.random(4) * (rng.random(4) < 0.7) + [0.01, 0, 0, 0]
    project = project.with_values(
        {
            "dispatch.day": int(rng.integers(1, 366)),
            "dispatch.start_soc": rng.uniform(0.1, 0.9),
            "utility.export_price_per_kwh": float(rng.choice([0, 0.05, 0.4])),
            **{f"dispatch.{name}": float(one) for name, one in zip(WEIGHTS, weights, strict=True)},
        }
    )
    day = day_of(project, design)
    first = int(rng.integers(25 - hours))
    conditions = day.conditions.with_series(lambda values: values[first : first + hours])
    day = ending_as_the_rule(replace(day, conditions=conditions))
    unmet = by_rule(day).unmet_kw.sum() / day.demand_kwh
    return replace(day, max_unmet=unmet, movable_fraction=float(rng.choice([0, 0, 0, 0.2])))
