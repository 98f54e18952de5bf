"""What the money goes on, and when."""

import altair as alt
import numpy as np
import pandas as pd

from mgcore.model.breakdown import ledger, lives_years
from mgcore.model.ledger import ITEMS, KINDS, Ledger, real_rate
from mgcore.model.outcome import Outcome
from mgcore.present.common import colours
from mgcore.present.common.blocks import Figure, Section, Table
from mgcore.present.common.charts import colour_by
from mgcore.present.common.units import Units, count, percent
from mgcore.present.plant.answer import what_cost_includes
from mgcore.project import Project

PART_NAMES = ("Solar", "Wind", "Battery", "Generator", "Converter", "Other")
KIND_COLOURS = {
    "Up front": colours.ACCENT,
    "Replacements": "#8CCDB8",
    "Upkeep": "#7B5EA7",
    "Fuel": colours.GENERATOR,
    "Salvage": "#C9C9C9",
}


def section(project: Project, outcome: Outcome) -> Section:
    units, results = Units.of(project), outcome.results
    costs = ledger(project, outcome.design)
    lead = (
        f"Over {count(project.finance.years, 'year')} the plant costs {units.money(results.npc)} "
        f"in today's money, or {units.money(results.annualized_cost)} a year; "
        f"{units.money(results.capex)} of it is paid up front."
    )
    parts = _parts(costs, list(lives_years(project, outcome.design).values()), units)
    rate = f"Discounted at {percent(real_rate(project.finance))} a year: interest net of inflation."
    table = Table(
        units.heading("Net present cost by part", "$"),
        parts,
        f"{rate} {what_cost_includes(project)}",
    )
    return Section("Costs", lead, [_by_part(parts, units), _by_year(costs, units), table])


def cash_flow(costs: Ledger, units: Units) -> pd.DataFrame:
    paid = {
        units.heading(name, "$"): costs.by_year(kind)[:, 0] * units.per_dollar + 0.0
        for kind, name in zip(KINDS, KIND_COLOURS, strict=True)
    }
    table = pd.DataFrame(paid)
    table[units.heading("Total", "$")] = table.sum(axis=1)
    return table.rename_axis("Year").reset_index()


def _parts(costs: Ledger, lives: list[float], units: Units) -> pd.DataFrame:
    table = pd.DataFrame(
        {
            name: [costs.present(kind, item)[0] for item in ITEMS]
            for kind, name in zip(KINDS, KIND_COLOURS, strict=True)
        },
        index=pd.Index(PART_NAMES, name="Part"),
    )
    table = table[table.abs().sum(axis=1) > 0] * units.per_dollar
    table.loc["All"] = table.sum()
    table["Total"] = table.sum(axis=1)
    table["Life (years)"] = pd.Series(np.append(lives, np.nan), index=PART_NAMES)
    return table.reset_index()


def _by_part(parts: pd.DataFrame, units: Units) -> Figure:
    rows, total = parts.iloc[:-1][["Part", "Total"]], parts.Total.iloc[-1]
    rows = rows.assign(label=[units.money(value / units.per_dollar) for value in rows.Total])
    title = "The plant costs nothing at these prices"
    if total > 0:
        name, cost = max(zip(rows.Part, rows.Total, strict=True), key=lambda part: part[1])
        what = {
            "Other": "Costs other than equipment are",
            "Generator": "The generator, with its fuel, is",
        }
        title = (
            f"{what.get(name, f'{name} is')} the largest cost: {percent(cost / total)} of the total"
        )
    top = 1.18 * float(rows.Total.max()) if len(rows) else 1
    bars = alt.Chart(rows).encode(
        x=alt.X(
            "Total:Q", title=units.heading("Net present cost", "$"), scale=alt.Scale(domainMax=top)
        ),
        y=alt.Y("Part:N", title=None, sort=list(PART_NAMES)),
    )
    chart = bars.mark_bar().encode(color=colour_by("Part", PART_NAMES).legend(None))
    labels = bars.mark_text(align="left", dx=5).encode(text="label:N")
    return Figure(title, (chart + labels).properties(height=70 + 32 * len(rows)), parts)


def _by_year(costs: Ledger, units: Units) -> Figure:
    table = cash_flow(costs, units)
    wide = table.iloc[:, :-1].set_axis(["year", *KIND_COLOURS], axis=1)
    bars = wide.melt("year", var_name="kind", value_name="paid")
    bars["order"] = bars.kind.map(list(KIND_COLOURS).index)
    paid_title = units.heading("Paid, in today's prices", "$")
    chart = (
        alt.Chart(bars[bars.paid != 0])
        .mark_bar()
        .encode(
            x=alt.X(
                "year:O", title="Year (0 is the start)", scale=alt.Scale(domain=table.Year.tolist())
            ),
            y=alt.Y("paid:Q", title=paid_title),
            color=colour_by("kind", KIND_COLOURS, KIND_COLOURS),
            order="order:Q",
            tooltip=["year:O", "kind:N", alt.Tooltip("paid:Q", title=paid_title, format=",.0f")],
        )
    )
    paid = {kind: costs.by_year(kind)[:, 0] for kind in KINDS}
    title = f"Running it costs {units.money(paid['upkeep'][1] + paid['fuel'][1])} a year"
    if paid["replacements"].any():
        year = int(np.argmax(paid["replacements"]))
        largest = units.money(paid["replacements"][year])
        title += f"; the largest replacement, {largest}, falls in year {year}"
    return Figure(title, chart, table)
