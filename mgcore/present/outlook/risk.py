"""The spread of cost and unmet load over many futures, and what drives it."""

import math

import altair as alt
import numpy as np
import pandas as pd

from mgcore.present.common import colours
from mgcore.present.common.blocks import Block, Figure, Section, Stat, Stats, Table
from mgcore.present.common.charts import colour_by
from mgcore.present.common.units import NOTHING, Units, count, percent, size
from mgcore.present.outlook.drawing import marker
from mgcore.project import Project
from mgcore.studies.risk.outcome import PlantRisk, RiskOutcome, Spread

TITLE = "Risk"
PLANT = "This plant"
INPUT_NAMES = {
    "demand": "The level of demand",
    "growth": "The growth of demand",
    "fuel_price": "The fuel price",
    "capex": "The capital cost",
    "weather": "The weather",
}
BINS = 60


def section(project: Project, outcome: RiskOutcome, units: Units) -> Section:
    blocks: list[Block] = [_key_figures(outcome, units)]
    if outcome.drivers[0].share and not math.isnan(outcome.lcoe.p50):
        blocks += [_histogram(outcome, units), _drivers(outcome, units)]
    blocks += [_percentiles(project, outcome, units), _plants(project, outcome, units)]
    return Section(TITLE, _lead(outcome, units), blocks)


def _lead(outcome: RiskOutcome, units: Units) -> str:
    cost, driver = outcome.lcoe, outcome.drivers[0]
    if math.isnan(cost.p50):
        return "The plant serves none of the load in any future."
    if not driver.share:
        return f"Nothing that is uncertain moves the cost: it is {units.per_kwh(cost.p50)}."
    return (
        f"In eight futures of ten, electricity costs between {units.price(cost.p10)} and "
        f"{units.per_kwh(cost.p90)}. {INPUT_NAMES[driver.name]} drives the spread most."
    )


def _key_figures(outcome: RiskOutcome, units: Units) -> Stats:
    return Stats(
        [
            Stat(
                "Cost per kWh",
                units.price(outcome.lcoe.p50),
                f"as planned: {units.price(outcome.planned_lcoe)}",
                "The middle future (P50): half cost less, and half more.",
            ),
            Stat(
                f"Beats {units.baseline}",
                percent(outcome.chance_beats_diesel),
                "of futures",
                "A kWh costs less than from the generator alone, in the same future.",
            ),
            Stat(
                "Covers its costs",
                percent(outcome.chance_covers_costs),
                f"of futures, at {units.per_kwh(outcome.tariff_per_kwh)}",
                "At the project's tariff; with none, at the one that breaks even as planned.",
            ),
            Stat(
                "Keeps the limits",
                percent(outcome.chance_keeps_limits),
                "of futures, in every year",
                "The limits on unmet load, renewable share and budget that are set under Sizing.",
            ),
        ]
    )


def _histogram(outcome: RiskOutcome, units: Units) -> Figure:
    alone, draws = units.baseline.capitalize(), outcome.draws
    palette = {PLANT: colours.ACCENT, alone: colours.OTHER}
    costs = draws[["lcoe", "baseline_lcoe"]].set_axis(list(palette), axis=1) * units.per_dollar
    edges = np.histogram_bin_edges(costs.stack().dropna(), BINS)
    bars = pd.concat(
        pd.DataFrame(
            {
                "left": edges[:-1],
                "right": edges[1:],
                "share": 100 * np.histogram(costs[name].dropna(), edges)[0] / len(costs),
                "kind": name,
            }
        )
        for name in reversed(palette)
    )
    heading, spread = units.heading("Cost", "$/kWh"), outcome.lcoe
    chart = (
        alt.Chart(bars[bars["share"] > 0])
        .mark_rect(opacity=0.8, stroke="white", strokeWidth=0.5)
        .encode(
            x=alt.X("left:Q", title=heading, scale=alt.Scale(zero=False, padding=36)),
            x2="right:Q",
            y=alt.Y("share:Q", title="Futures (%)"),
            y2=alt.Y2Datum(0),
            color=colour_by("kind", palette, palette),
        )
    )
    chart += marker("P10", x=spread.p10 * units.per_dollar, align="right", dx=-6)
    chart += marker("P90", x=spread.p90 * units.per_dollar)
    title = (
        f"The plant is cheaper than {units.baseline} in {percent(outcome.chance_beats_diesel)} of "
        f"{count(len(draws), 'future')}"
    )
    note = "One future in ten costs less than P10, and one in ten more than P90."
    return Figure(title, chart, _draws(outcome, units), note)


def _draws(outcome: RiskOutcome, units: Units) -> pd.DataFrame:
    shares = {
        "demand_change": "Demand, change (%)",
        "growth_change": "Growth, change (points)",
        "fuel_price_change": "Fuel price, change (%)",
        "capex_change": "Capital cost, change (%)",
        "unmet_fraction": "Load unmet (%)",
    }
    money = {
        "lcoe": units.heading("Cost", "$/kWh"),
        "baseline_lcoe": units.heading(units.baseline.capitalize(), "$/kWh"),
        "npv": units.heading("Net present value", "$"),
    }
    draws = outcome.draws
    table = pd.concat([100 * draws[list(shares)], units.per_dollar * draws[list(money)]], axis=1)
    return table.rename(columns=shares | money)


def _drivers(outcome: RiskOutcome, units: Units) -> Figure:
    table = pd.DataFrame(
        {
            "name": INPUT_NAMES[driver.name].removeprefix("The ").capitalize(),
            "low": driver.lcoe.p10 * units.per_dollar,
            "high": driver.lcoe.p90 * units.per_dollar,
            "share": 100 * driver.share,
            "label": percent(driver.share),
        }
        for driver in outcome.drivers
        if driver.share
    )
    heading = units.heading("Cost, P10 to P90", "$/kWh")
    rows = alt.Chart(table).encode(y=alt.Y("name:N", title=None, sort=list(table["name"])))
    x = alt.X("low:Q", title=heading, scale=alt.Scale(zero=False, padding=50))
    chart = rows.mark_bar(size=20).encode(x=x, x2="high:Q")
    chart += rows.mark_text(align="left", dx=5).encode(x="high:Q", text="label:N")
    first = outcome.drivers[0]
    title = f"{INPUT_NAMES[first.name]} makes {percent(first.share)} of the spread"
    note = "Each bar lets that input alone vary. Beside it is its share of all their variances."
    ends = (units.heading(end, "$/kWh") for end in ("P10", "P90"))
    data = table.iloc[:, :4].set_axis(["Input", *ends, "Share of the spread (%)"], axis=1)
    return Figure(title, chart.properties(height=80 + 34 * len(table)), data, note)


def _percentiles(project: Project, outcome: RiskOutcome, units: Units) -> Table:
    figures = [
        ("Cost per kWh", outcome.lcoe, units.price),
        (f"Cost per kWh, {units.baseline}", outcome.baseline_lcoe, units.price),
        ("Lifetime cost (net present)", outcome.npc, units.money),
        (f"Net present value at {units.per_kwh(outcome.tariff_per_kwh)}", outcome.npv, units.money),
        ("Load unmet, whole life", outcome.unmet_fraction, percent),
        ("Load unmet, worst year", outcome.worst_year_unmet_fraction, percent),
        ("Renewable share of energy generated", outcome.renewable_fraction, percent),
    ]
    rows = [[name, *map(text, vars(spread).values())] for name, spread, text in figures]
    table = pd.DataFrame(rows, columns=[" ", "Low (P10)", "Middle (P50)", "High (P90)"])
    note = (
        f"From {count(len(outcome.draws), 'future')} of {count(project.finance.years, 'year')} "
        f"each, drawn with seed {project.risk.seed}."
    )
    return Table("The spread of each figure", table, note)


def _plants(project: Project, outcome: RiskOutcome, units: Units) -> Table:
    step = percent(project.risk.size_step)
    names = f"{step} smaller", "As planned", f"{step} larger"
    table = pd.DataFrame(
        {
            name: _described(project, plant, units)
            for name, plant in zip(names, outcome.plants, strict=True)
        }
    )
    table = table[(table != NOTHING).any(axis=1)]
    note = "All three meet the same futures, and are never enlarged."
    if project.lifetime.build_years:
        note = (
            "All three meet the same futures. These are first stages; later ones are scaled alike."
        )
    return Table("A smaller and a larger plant", table.rename_axis(" ").reset_index(), note)


def _described(project: Project, plant: PlantRisk, units: Units) -> dict[str, str]:
    def amount(value: float, unit: str = "") -> str:
        return f"{size(value)} {unit}".strip() if value else NOTHING

    def between(spread: Spread) -> str:
        ends = dict.fromkeys(map(units.price, (spread.p10, spread.p90)))
        return " to ".join(ends)

    design = plant.design
    return {
        "Solar": amount(design.pv_modules * project.pv.module_kw, "kWp"),
        "Wind turbines": amount(design.turbines),
        "Battery": amount(design.battery_kwh, "kWh"),
        "Generator": amount(design.generator_kw, "kW"),
        "Cost per kWh, middle future": units.price(plant.lcoe.p50),
        "Cost per kWh, eight futures of ten": between(plant.lcoe),
        "Load unmet in the worst year, P90": percent(plant.worst_year_unmet_fraction.p90),
        f"Chance of beating {units.baseline}": percent(plant.chance_beats_diesel),
        "Chance of covering costs": percent(plant.chance_covers_costs),
        "Chance of keeping the limits": percent(plant.chance_keeps_limits),
    }
