"""A report as a workbook, whose numbers stay numbers."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

import pandas as pd

from mgcore.model.breakdown import energy_breakdown
from mgcore.model.hourly import hourly_table
from mgcore.model.outcome import RESULT_KEYS, Outcome
from mgcore.model.plant import Model
from mgcore.present.common.blocks import Figure, Section, Table
from mgcore.present.common.colours import SWATCHES
from mgcore.present.common.labels import group_title
from mgcore.present.common.spreadsheet import Rows, rows_of, xlsx_bytes
from mgcore.present.common.units import Units
from mgcore.present.plant import costs, overview
from mgcore.present.plant.answer import key_figures
from mgcore.present.plant.in_force import headline
from mgcore.present.report import assumptions
from mgcore.present.report.contents import byline, cautions
from mgcore.project import Project
from mgcore.project.fields import FRACTION
from mgcore.project.parts import (
    BATTERY,
    GENERATOR,
    SOURCES,
    chosen_parts,
    parts_in,
)
from mgcore.studies.in_force import InForce, ledger_in_force
from mgcore.words import Text, say

_MONEY_AND_LOAD = {
    "lcoe": (Text("Cost per kWh (LCOE)"), "$/kWh"),
    "capex": (Text("Up-front cost"), "$"),
    "npc": (Text("Lifetime cost (net present cost, NPC)"), "$"),
    "annualized_cost": (Text("The same, spread over the years"), "$/year"),
    "break_even_km": (Text("Distance beyond which it beats the grid"), "km"),
    "load_kwh": (Text("Load"), "kWh/year"),
}
_MADE = {
    f"{part.name}_kwh": (
        Text("{part}, before rectifying", part=part.label) if part.rectified else part.label,
        "kWh/year",
    )
    for part in (*SOURCES, GENERATOR)
}
_RUNNING = {
    "unmet_kwh": (Text("Unmet"), "kWh/year"),
    "dumped_kwh": (Text("Dumped"), "kWh/year"),
    "unmet_hours": (Text("Hours with load shed"), "h/year"),
    "imported_kwh": (Text("Bought from the utility"), "kWh/year"),
    "exported_kwh": (Text("Sold to the utility"), "kWh/year"),
    "switched_off_kwh": (Text("Switched off in outages"), "kWh/year"),
    "deferrable_kwh": (Text("Of the load, that which can wait"), "kWh/year"),
    "reserve_short_kwh": (Text("Reserve lacking"), "kWh/year"),
    "generator_hours": (Text("Generator running"), "h/year"),
    "generator_starts": (Text("Generator starts"), "a year"),
    "fuel": (Text("Fuel"), "fuel/year"),
    "battery_cycles": (Text("Battery cycles"), "a year"),
    "co2_kg": (Text("CO₂"), "kg/year"),
    "emissions_kg": (Text("CO₂ and other pollutants"), "kg/year"),
    "unmet_fraction": (Text("Load unmet"), FRACTION),
    "dump_fraction": (Text("Energy dumped (curtailment)"), FRACTION),
    "renewable_served_fraction": (Text("Renewable share of energy served"), FRACTION),
    "renewable_fraction": (Text("Renewable share of energy generated"), FRACTION),
    "objective": (Text("Score against the goal (lower is better)"), ""),
}
_RESULTS = _MONEY_AND_LOAD | _MADE | _RUNNING
assert _RESULTS.keys() >= set(RESULT_KEYS)


def workbook(now: InForce, studies: Sequence[Section] = ()) -> bytes:
    project, units = now.project, Units.of(now.project)
    hourly = _hourly(now.built, now.year)
    sheets: list[tuple[str, Rows, Sequence[int]]] = [
        (say("Summary"), _summary(now), (28, 22, 30)),
        (say("Inputs"), _inputs(project, units), (22, 34, 22, 14, 10, 38)),
        (say("Results"), _results(now, units), (46, 16, 16, 14, 28)),
        (say("Cash flow"), rows_of(costs.cash_flow(ledger_in_force(now), units)), ()),
        (say("Hourly"), rows_of(hourly), (20, *(max(16, len(h) + 1) for h in hourly.columns[1:]))),
    ]
    sheets += [
        (f"{at} {study.title}", _study(study), (28,) + (18,) * 15)
        for at, study in enumerate(studies, 1)
    ]
    return xlsx_bytes(
        {name: rows for name, rows, _ in sheets},
        {name: widths for name, _, widths in sheets if widths},
    )


def _summary(now: InForce) -> Iterator[Sequence[Any]]:
    project, outcome = now.project, now.outcome
    yield from ([project.name], [byline()], [], [headline(now)], [])
    yield from ([stat.label, stat.value, stat.note] for stat in key_figures(project, outcome).items)
    yield []
    if now.plan:
        yield [
            say(
                "Results and cash flow are the whole plan's, with the sizes of its first stage and "
                "the energy of its mean year. The hours are the first year's."
            )
        ]
    notes = [overview.small_print(project), *assumptions.sources(project)]
    yield from ([text] for text in (*cautions(project, outcome), *notes))


def _inputs(project: Project, units: Units) -> Iterator[Sequence[Any]]:
    yield (
        say("Group"),
        say("Input"),
        say("Value"),
        say("Unit"),
        say("Changed"),
        say("Key in the project file"),
    )
    for key, value, changed in assumptions.inputs(project):
        shown: tuple[float | str, str] = units.setting(key, value), ""
        if key.is_number and isinstance(value, int | float):
            shown = value * units.factor(key.about.unit), units.label(key.about.unit)
        yield (
            group_title(key),
            key.about.label,
            *shown,
            say("changed") if changed else None,
            key.name,
        )


def _results(now: InForce, units: Units) -> Iterator[Sequence[Any]]:
    project, outcome = now.project, now.outcome
    yield say("Result"), say("This design"), units.baseline_label, say("Unit"), say("Key in JSON")
    designs = outcome.design, Model(project).baseline_design
    for part in chosen_parts(project):
        about = Project.key(f"design.{part.size}").about
        yield about.label, *(design.size(part) for design in designs), about.unit, part.size
    # `Results` has fields only for the sources that it was released with.
    figures = [
        {f"{name}_kwh": kwh for name, kwh in energy_breakdown(project, design).items()}
        | asdict(results)
        for design, results in zip(designs, (outcome.results, outcome.baseline), strict=True)
    ]
    for name, (label, unit) in _RESULTS.items():
        values = (one[name] * units.factor(unit) for one in figures)
        yield str(label), *values, units.label(unit), name if name in RESULT_KEYS else None


def _hourly(project: Project, outcome: Outcome) -> pd.DataFrame:
    hourly, units = hourly_table(project, outcome.design), Units.of(project)
    labels = {
        "load_kw": SWATCHES["load"].label,
        **{f"{part.name}_kw": part.label for part in (*parts_in(project, SOURCES), GENERATOR)},
        "battery_kw": say("{part}, giving is positive", part=BATTERY.label),
        "dump_kw": SWATCHES["dumped"].label,
        "unmet_kw": SWATCHES["unmet"].label,
    }
    table = hourly[list(labels)].assign(soc=100 * hourly["soc"]).reset_index()
    powers = (units.heading(label, "kW") for label in labels.values())
    return table.set_axis([say("Hour starting"), *powers, say("Charge at end (%)")], axis=1)


def _study(study: Section) -> Iterator[Sequence[Any]]:
    yield from ([study.title], [study.lead])
    for block in study.blocks:
        yield []
        if isinstance(block, Table | Figure):
            yield [block.title]
            yield from rows_of(block.data)
        elif isinstance(block, str):
            yield [block]
        else:
            yield from ([stat.label, stat.value, stat.note] for stat in block.items)
