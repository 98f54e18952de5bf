"""A report as a workbook, whose numbers stay numbers."""

from collections.abc import Iterator, Sequence
from typing import Any

from mgcore.model.breakdown import ledger
from mgcore.model.hourly import hourly_table
from mgcore.model.outcome import RESULT_KEYS, Outcome
from mgcore.model.plant import Model
from mgcore.present.common.blocks import Figure, Section, Table
from mgcore.present.common.spreadsheet import Rows, rows_of, xlsx_bytes
from mgcore.present.common.units import Units
from mgcore.present.plant import costs, overview
from mgcore.present.plant.answer import headline, key_figures
from mgcore.present.report import assumptions
from mgcore.present.report.contents import byline, cautions
from mgcore.project import Project
from mgcore.project.fields import FRACTION
from mgcore.project.parts import SIZES

_RESULTS = {
    "lcoe": ("Cost per kWh", "$/kWh"),
    "capex": ("Up-front cost", "$"),
    "npc": ("Lifetime cost (net present)", "$"),
    "annualized_cost": ("The same, spread over the years", "$/year"),
    "break_even_km": ("Distance beyond which it beats the grid", "km"),
    "load_kwh": ("Load", "kWh/year"),
    "pv_kwh": ("Solar", "kWh/year"),
    "wind_kwh": ("Wind, before rectifying", "kWh/year"),
    "generator_kwh": ("Generator", "kWh/year"),
    "unmet_kwh": ("Unmet", "kWh/year"),
    "dumped_kwh": ("Dumped", "kWh/year"),
    "reserve_short_kwh": ("Reserve lacking", "kWh/year"),
    "generator_hours": ("Generator running", "h/year"),
    "generator_starts": ("Generator starts", "a year"),
    "fuel": ("Fuel", "fuel/year"),
    "battery_cycles": ("Battery cycles", "a year"),
    "co2_kg": ("CO₂", "kg/year"),
    "emissions_kg": ("CO₂ and other pollutants", "kg/year"),
    "unmet_fraction": ("Load unmet", FRACTION),
    "dump_fraction": ("Energy dumped", FRACTION),
    "renewable_fraction": ("Renewable share of energy generated", FRACTION),
    "renewable_served_fraction": ("Renewable share of load served (as in HOMER)", FRACTION),
    "objective": ("Score against the goal (lower is better)", ""),
}
assert _RESULTS.keys() == set(RESULT_KEYS)
_HOURLY = {
    "load_kw": "Load (kW)",
    "pv_kw": "Solar (kW)",
    "wind_kw": "Wind (kW)",
    "generator_kw": "Generator (kW)",
    "battery_kw": "Battery, giving is positive (kW)",
    "dump_kw": "Dumped (kW)",
    "unmet_kw": "Unmet (kW)",
}
_WIDTHS = {
    "Summary": (28, 22, 30),
    "Inputs": (22, 34, 22, 14, 10, 38),
    "Results": (46, 16, 16, 14, 28),
}


def workbook(project: Project, outcome: Outcome, studies: Sequence[Section] = ()) -> bytes:
    units = Units.of(project)
    sheets: dict[str, Rows] = {
        "Summary": _summary(project, outcome),
        "Inputs": _inputs(project, units),
        "Results": _results(project, outcome, units),
        "Cash flow": rows_of(costs.cash_flow(ledger(project, outcome.design), units)),
        "Hourly": _hourly(project, outcome),
    }
    sheets |= {f"{at} {study.title}": _study(study) for at, study in enumerate(studies, 1)}
    widths = dict.fromkeys(list(sheets)[5:], (28,) + (18,) * 15) | _WIDTHS
    return xlsx_bytes(sheets, widths | {"Hourly": (20,) + (16,) * 4 + (32,) + (16,) * 3})


def _summary(project: Project, outcome: Outcome) -> Iterator[Sequence[Any]]:
    yield from ([project.name], [byline()], [], [headline(project, outcome)], [])
    yield from ([stat.label, stat.value, stat.note] for stat in key_figures(project, outcome).items)
    yield []
    notes = [overview.small_print(project), *assumptions.sources(project)]
    yield from ([text] for text in (*cautions(project, outcome), *notes))


def _inputs(project: Project, units: Units) -> Iterator[Sequence[Any]]:
    yield "Group", "Input", "Value", "Unit", "Changed", "Key in the project file"
    for key, value, changed in assumptions.inputs(project):
        shown: tuple[float | str, str] = units.setting(key, value), ""
        if key.is_number and isinstance(value, int | float):
            shown = value * units.factor(key.about.unit), units.label(key.about.unit)
        yield key.table_title, key.about.label, *shown, "changed" if changed else None, key.name


def _results(project: Project, outcome: Outcome, units: Units) -> Iterator[Sequence[Any]]:
    yield "Result", "This design", units.baseline.capitalize(), "Unit", "Key in JSON"
    designs = outcome.design, Model(project).baseline_design
    for name in SIZES:
        about = Project.key(f"design.{name}").about
        yield about.label, *(getattr(design, name) for design in designs), about.unit, name
    for name, (label, unit) in _RESULTS.items():
        values = (
            getattr(one, name) * units.factor(unit) for one in (outcome.results, outcome.baseline)
        )
        yield label, *values, units.label(unit), name


def _hourly(project: Project, outcome: Outcome) -> Rows:
    hourly = hourly_table(project, outcome.design)
    table = hourly[list(_HOURLY)].rename(columns=_HOURLY)
    table["Charge at end (%)"] = 100 * hourly["soc"]
    return rows_of(table.rename_axis("Hour starting").reset_index())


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
