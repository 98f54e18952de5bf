"""A design and its results in words and key figures."""

import math
from collections.abc import Callable, Mapping, Sequence

import pandas as pd

from mgcore.model.design import Design
from mgcore.model.outcome import Outcome, Results
from mgcore.model.plant import Model
from mgcore.present.common.blocks import Stat, Stats, Table
from mgcore.present.common.units import NOTHING, Units, count, mass, number, percent, size
from mgcore.project import Project
from mgcore.project.goals import goal_label, goal_of

RENEWABLE_HELP = (
    "Renewable energy as a share of all that is generated, including what is dumped. HOMER's "
    "measure, the share of the load not served by the generator, is on the Sizing page."
)


def listed(items: Sequence[str]) -> str:
    """As in "a, b and c"."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def plant_phrase(project: Project, design: Design) -> str:
    """As in "72.2 kWp of solar, a 212 kWh battery and a 16 kW diesel generator"."""
    parts = []
    if design.pv_modules:
        parts.append(f"{size(design.pv_modules * project.pv.module_kw)} kWp of solar")
    if design.turbines:
        parts.append(count(design.turbines, "wind turbine"))
    if design.battery_kwh:
        parts.append(f"{size(design.battery_kwh)} kWh of battery")
    if design.generator_kw:
        rating = size(design.generator_kw)
        kind = "diesel generator" if project.generator.preset == "diesel" else "microturbine"
        parts.append(f"{_article(rating)} {rating} kW {kind}")
    return listed(parts) or "nothing"


def _article(digits: str) -> str:
    lead = digits.replace(".", ",").partition(",")[0]
    return "an" if lead.startswith("8") or lead in ("11", "18") else "a"


def against(value: float, other: float, name: str) -> str:
    """As in "58 % less than diesel alone"."""
    if math.isclose(value, other, rel_tol=5e-4):
        return f"the same as {name}"
    if not other > 0:
        return f"more than {name}"
    return f"{percent(abs(value / other - 1))} {'less' if value < other else 'more'} than {name}"


def headline(project: Project, outcome: Outcome) -> str:
    """The answer in one sentence."""
    units, results = Units.of(project), outcome.results
    plant = plant_phrase(project, outcome.design)
    if project.design.is_chosen:
        start = f"Your design has {plant}"
    elif outcome.feasible:
        start = f"Build {plant}"
    else:
        start = f"No design keeps the limits. The nearest has {plant}"
    if math.isnan(results.lcoe):
        return f"{start}: it serves none of the load."
    saving = against(results.lcoe, outcome.baseline.lcoe, units.baseline)
    return f"{start}: electricity costs {units.per_kwh(results.lcoe)}, {saving}."


def key_figures(project: Project, outcome: Outcome) -> Stats:
    units, own, alone = Units.of(project), outcome.results, outcome.baseline

    def stat(label: str, text: Callable[[Results], str], help: str) -> Stat:
        return Stat(label, text(own), f"{units.baseline}: {text(alone)}", help)

    return Stats(
        [
            stat("Cost per kWh", lambda r: units.price(r.lcoe), what_cost_includes(project)),
            stat("Up-front cost", lambda r: units.money(r.capex), "Spent before the first day."),
            stat("Fuel a year", lambda r: units.fuel(r.fuel), "Burnt by the generator."),
            stat("CO₂ a year", lambda r: mass(r.co2_kg), "From the fuel burnt."),
            Stat(
                "Renewable", percent(own.renewable_fraction), "of energy generated", RENEWABLE_HELP
            ),
        ]
    )


def what_cost_includes(project: Project) -> str:
    finance = project.finance
    extras = {
        "wires and meters": finance.capex_per_connection,
        "development and permits": finance.soft_cost_fraction,
        "running the business": finance.annual_cost_per_connection,
    }
    lump_sums = {
        "your other up-front cost": finance.other_capex,
        "your other yearly cost": finance.other_annual_cost,
    }
    counted = ["equipment", "its replacement", "upkeep", "fuel"]
    counted += [name for name, amount in (extras | lump_sums).items() if amount]
    left_out = [name for name, amount in extras.items() if not amount]
    unless = ", except as part of those other costs" if any(lump_sums.values()) else ""
    omitted = f"{listed([*left_out, 'tax'])}{unless if left_out else ''}"
    prices = "the study's, of 2018" if project.prices == "study" else "rough typical ones of 2026"
    return (
        f"The cost per kWh includes {listed(counted)} over {count(finance.years, 'year')}, in "
        f"today's money. It leaves out {omitted}. Prices that you have not set are {prices}: "
        "replace them with quotations."
    )


def goal_name(project: Project) -> str:
    goal = goal_of(project)
    return goal_label(goal) if goal else "Own weights"


def results_table(title: str, columns: Mapping[str, tuple[Project, Design, Results]]) -> Table:
    """Designs side by side, a column each, all in the first project's currency."""
    first = next(iter(columns.values()))[0]
    table = {
        name: _described(project, design, results, Units.of(project, like=first))
        for name, (project, design, results) in columns.items()
    }
    return Table(title, pd.DataFrame(table).rename_axis(" ").reset_index())


def _described(project: Project, design: Design, results: Results, units: Units) -> dict[str, str]:
    solar = f"{size(design.pv_modules * project.pv.module_kw)} kWp"
    wind = f"{size(design.turbines * project.wind.turbine_kw)} kW"
    return {
        "Solar": f"{count(design.pv_modules, 'module')}, {solar}" if design.pv_modules else NOTHING,
        "Wind": f"{count(design.turbines, 'turbine')}, {wind}" if design.turbines else NOTHING,
        "Battery": f"{size(design.battery_kwh)} kWh" if design.battery_kwh else NOTHING,
        "Generator": f"{size(design.generator_kw)} kW" if design.generator_kw else NOTHING,
        "Cost per kWh": units.price(results.lcoe),
        "Up-front cost": units.money(results.capex),
        "Lifetime cost (net present)": units.money(results.npc),
        "Fuel a year": units.fuel(results.fuel),
        "CO₂ a year": mass(results.co2_kg),
        "Generator hours a year": number(results.generator_hours, 4),
        "Renewable share of energy generated": percent(results.renewable_fraction),
        "Renewable share of load served (as in HOMER)": percent(results.renewable_served_fraction),
        "Load unmet": percent(results.unmet_fraction),
        "Energy dumped": percent(results.dump_fraction),
    }


def outcome_table(project: Project, outcome: Outcome) -> Table:
    """The design beside the generator alone."""
    alone = (project, Model(project).baseline_design, outcome.baseline)
    name = Units.of(project).baseline.capitalize()
    return results_table(
        "", {"This design": (project, outcome.design, outcome.results), name: alone}
    )
