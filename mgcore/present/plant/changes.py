"""What differs between projects going in, and between their answers coming out."""

import math
from collections.abc import Mapping

import pandas as pd

from mgcore.model.outcome import Outcome
from mgcore.present.common.blocks import Section, Table
from mgcore.present.common.units import Units, count, size
from mgcore.present.plant.answer import listed, results_table
from mgcore.project import Project
from mgcore.project.keys import Key
from mgcore.project.root import FILE_KEYS


def effect(old: Project, before: Outcome, new: Project, after: Outcome) -> str:
    """What the last change did to the headline figures."""
    units = Units.of(new)
    was, now = before.design, after.design
    lcoe = after.results.lcoe - before.results.lcoe
    moves = [
        (lcoe if math.isfinite(lcoe) else 0, 5e-4, units.per_kwh),
        (
            now.pv_modules * new.pv.module_kw - was.pv_modules * old.pv.module_kw,
            1e-3,
            lambda kw: f"{size(kw)} kWp",
        ),
        (now.turbines - was.turbines, 1e-3, lambda turbines: count(turbines, "turbine")),
        (now.battery_kwh - was.battery_kwh, 1e-3, lambda kwh: f"{size(kwh)} kWh"),
        (now.generator_kw - was.generator_kw, 1e-3, lambda kw: f"{size(kw)} kW generator"),
        (after.results.capex - before.results.capex, 0.5, lambda x: f"{units.money(x)} up front"),
    ]
    said = [
        ("+" if amount > 0 else "−") + words(abs(amount))
        for amount, least, words in moves
        if abs(amount) >= least
    ]
    return f"Last change: {', '.join(said) or 'no effect on these figures'}."


def differing_keys(projects: list[Project]) -> list[Key]:
    def content(project: Project, key: Key) -> object:
        value = project.value(key.name)
        return project.file(value).digest if key.name in FILE_KEYS and value else value

    return [
        key
        for key in Project.keys().values()
        if key.name != "name"
        and key.table != "display"
        and any(content(other, key) != content(projects[0], key) for other in projects[1:])
    ]


def scenarios_section(scenarios: Mapping[str, tuple[Project, Outcome]]) -> Section:
    """Side by side, in the first one's currency."""
    first = next(iter(scenarios.values()))[0]
    units = Units.of(first)
    keys = differing_keys([project for project, _ in scenarios.values()])
    inputs = pd.DataFrame(
        [
            [f"{key.table_title}: {key.about.label}"]
            + [
                Units.of(project, like=first).setting(key, project.value(key.name))
                for project, _ in scenarios.values()
            ]
            for key in keys
        ],
        columns=[" ", *scenarios],
    )
    outputs = {
        name: (p, outcome.design, outcome.results) for name, (p, outcome) in scenarios.items()
    }
    costs = [f"{units.per_kwh(o.results.lcoe)} in “{name}”" for name, (_, o) in scenarios.items()]
    going_in = Table("What differs going in", inputs) if keys else "Their inputs are the same."
    return Section(
        "Scenarios",
        f"Electricity costs {listed(costs)}.",
        [going_in, results_table("What comes out", outputs)],
    )
