"""Every year of the plant's life: demand, renewable share, unmet load and cash flow."""

import math
from typing import Any

import pandas as pd

from mgcore.present.common import colours
from mgcore.present.common.blocks import Block, Figure, Section, Table
from mgcore.present.common.units import Units, count, number, percent
from mgcore.present.outlook.business import cash_flow_figure, charged
from mgcore.present.outlook.drawing import marker, year_bars, year_lines
from mgcore.present.plant.answer import against, listed
from mgcore.project import Project
from mgcore.studies.lifetime.outcome import Build, LifetimeOutcome

TITLE = "Year by year"
PLAN, TODAY = "The plan", "Today's design, never enlarged"
BUILDS = {PLAN: colours.ACCENT, TODAY: colours.CONTRAST}
SUPPLY = {"Renewables": colours.PV, "Generator": colours.GENERATOR, "Unmet": colours.UNMET}
PART_NAMES = {"pv": "solar", "wind": "turbines"}


def section(project: Project, outcome: LifetimeOutcome, units: Units) -> Section:
    blocks: list[Block] = [
        _demand(project, outcome),
        _renewable_share(outcome),
        _unmet(project, outcome),
        cash_flow_figure(outcome, units),
        years_table(outcome, units),
    ]
    return Section(TITLE, lead(project, outcome, units), blocks)


def lead(project: Project, outcome: LifetimeOutcome, units: Units) -> str:
    results, life = outcome.results, count(project.finance.years, "year")
    design = "Your design" if project.design.is_chosen else "Today's design"
    verdict = f"{design} {endurance(project, outcome.today)}"
    if outcome.single_build:
        verdict = f"{verdict}. The plan {endurance(project, outcome.plan)}"
    if math.isnan(results.lcoe):
        return f"{verdict}. It serves none of the load."
    saving = against(results.lcoe, outcome.baseline.lcoe, units.baseline)
    trend = "growth" if project.lifetime.load_growth > 0 else "falling demand"
    changes = f"{trend} and ageing" if grows(project) else "ageing"
    return (
        f"{verdict}. Over {life}, with {changes}, electricity costs "
        f"{units.per_kwh(results.lcoe)}, {saving}."
    )


def grows(project: Project) -> bool:
    return bool(project.lifetime.load_growth and project.lifetime.growth_years)


def growth_in_words(project: Project) -> str:
    if not grows(project):
        return "Demand is taken not to grow."
    growth, years = project.lifetime.load_growth, project.lifetime.growth_years
    return (
        f"Demand is taken to {'grow' if growth > 0 else 'fall'} by {number(abs(100 * growth))} % a "
        f"year for {count(years, 'year')}."
    )


def endurance(project: Project, build: Build) -> str:
    """How long it keeps the limits, to follow its name in a sentence."""
    year = build.outgrown_year
    if year is None:
        return "is enough in every year"
    if year == 1:
        return "misses a limit from the first year"
    lacking = _lacking(build).iloc[year - 1]
    goal = project.objective
    if lacking > goal.max_unmet:
        just_over = "just over " * (percent(lacking) == percent(goal.max_unmet))
        why = f"{just_over}{percent(lacking)} of the load {_lack(build)}"
    else:
        why = f"its renewable share falls below {percent(goal.min_renewable or 0)}"
    return f"stops being enough in year {year}, when {why}"


def years_table(outcome: LifetimeOutcome, units: Units) -> Table:
    years, (unit, per_kwh) = outcome.years, _energy_unit(outcome)
    money = {"Cost": "cost", "Revenue": "revenue", "Cash flow": "cash_flow"}
    table = {
        "Year": years["year"],
        f"Demand ({unit})": years["load_kwh"] * per_kwh,
        "Renewable (% of generated)": 100 * years["renewable_fraction"],
        "Unmet (%)": (100 * years["unmet_fraction"]).round(6),
        units.heading("Fuel", "fuel"): years["fuel"] * units.per_fuel,
        **{units.heading(name, "$"): years[key] * units.per_dollar for name, key in money.items()},
        "Bought": [_bought(*row) for row in zip(years["capex"], years["replaced"], strict=True)],
    }
    note = (
        f"In today's prices, {charged(outcome, units)}. The first build is paid before year 1, and "
        "any salvage comes back in the last year."
    )
    return Table("Every year", pd.DataFrame(table), note)


def _bought(capex: float, replaced: list[str]) -> str:
    parts = listed([PART_NAMES.get(part, part) for part in replaced])
    return "; ".join(filter(None, ["next stage" if capex else "", parts and f"new {parts}"]))


def _energy_unit(outcome: LifetimeOutcome) -> tuple[str, float]:
    return ("MWh", 1e-3) if outcome.years["load_kwh"].max() >= 10_000 else ("kWh", 1.0)


def _demand(project: Project, outcome: LifetimeOutcome) -> Figure:
    years, (unit, per_kwh) = outcome.years, _energy_unit(outcome)
    renewable_kwh = years["served_kwh"] * years["renewable_served_fraction"]
    parts_kwh = renewable_kwh, years["served_kwh"] - renewable_kwh, years["unmet_kwh"]
    supply = {name: kwh * per_kwh for name, kwh in zip(SUPPLY, parts_kwh, strict=True)}
    table = pd.DataFrame({"year": years["year"], **supply})
    chart = year_bars(table, f"Demand ({unit} a year)", SUPPLY)
    if (year := outcome.plan.outgrown_year) and year > 1:
        side: dict[str, Any] = {"align": "right", "dx": -6} if year > len(years) / 4 else {}
        chart += marker(f"Not enough from year {year}", x=year - 0.5, **side)

    first, last = (number(kwh * per_kwh) for kwh in years["load_kwh"].iloc[[0, -1]])
    trend = "grows" if project.lifetime.load_growth > 0 else "falls"
    demand = f"stays at {first}" if first == last else f"{trend} from {first} to {last}"
    shares = renewable_kwh / years["load_kwh"]
    title = f"Demand {demand} {unit} a year; renewables meet {_first_and_last(shares, 'of it')}"
    note = f"{growth_in_words(project)} Energy that is dumped is not in the bars."
    data = table.set_axis(["Year", *(f"{name} ({unit})" for name in SUPPLY)], axis=1)
    return Figure(title, chart, data, note)


def _first_and_last(shares: "pd.Series[float]", of: str) -> str:
    first, last = (percent(share) for share in shares.iloc[[0, -1]])
    if percent(shares.min()) == percent(shares.max()):
        return f"{first} {of}"
    return f"{first} {of} at first and {last} at the end"


def _by_build(outcome: LifetimeOutcome, plan: pd.Series, today: pd.Series) -> pd.DataFrame:
    """In percent. Today's design is drawn too when the plan is another."""
    others = {TODAY: 100 * today} if outcome.single_build else {}
    return pd.DataFrame({"year": outcome.years["year"], PLAN: 100 * plan, **others})


def _percent_data(table: pd.DataFrame) -> pd.DataFrame:
    return table.rename(columns={"year": "Year"} | {name: f"{name} (%)" for name in BUILDS})


def _renewable_share(outcome: LifetimeOutcome) -> Figure:
    shares = outcome.years["renewable_fraction"]
    table = _by_build(outcome, shares, outcome.today.years["renewable_fraction"])
    chart = year_lines(table, "Renewable share (%)", BUILDS, [0, 100])
    title = f"Renewables make {_first_and_last(shares, 'of the energy generated')}"
    return Figure(title, chart.properties(height=260), _percent_data(table))


def _lacking(build: Build) -> "pd.Series[float]":
    """What the limit on unmet load is held against."""
    years = build.years
    return years["unmet_fraction"] + years["reserve_short_kwh"] / years["load_kwh"]


def _lack(build: Build) -> str:
    return "is unmet or lacks its reserve" if build.years["reserve_short_kwh"].any() else "is unmet"


def _unmet(project: Project, outcome: LifetimeOutcome) -> Figure:
    lacking, limit = _lacking(outcome.plan), project.objective.max_unmet
    table = _by_build(outcome, lacking, _lacking(outcome.today))
    top = min(100, 1.15 * max(table.iloc[:, 1:].to_numpy().max(), 100 * limit, 0.1))
    chart = year_lines(table, "Load unmet (%)", BUILDS, [0, top])
    chart += marker(f"Limit: {percent(limit)}", y=100 * limit, baseline="bottom", dy=-3)
    title = "All of the load is served in every year"
    if lacking.max() > 1e-9:
        title = (
            f"In the worst year, year {lacking.argmax() + 1}, {percent(lacking.max())} of the "
            f"load {_lack(outcome.plan)}"
        )
    return Figure(title, chart.properties(height=260), _percent_data(table))
