"""What the money goes on, and when."""

import altair as alt
import pandas as pd

from mgcore.model.breakdown import ledger, lives_years
from mgcore.model.ledger import ITEMS, KINDS, OTHER, Ledger, real_rate
from mgcore.model.outcome import Outcome
from mgcore.present.common import colours
from mgcore.present.common.blocks import Figure, Section, Table
from mgcore.present.common.charts import colour_by
from mgcore.present.common.colours import SWATCHES, Swatch
from mgcore.present.common.units import Units, in_years, percent
from mgcore.present.plant.answer import what_cost_includes
from mgcore.project import Project
from mgcore.project.parts import GENERATOR
from mgcore.words import Text, say

KIND_SWATCHES = {
    "capital": Swatch(Text("Up front"), colours.ACCENT),
    "replacements": Swatch(Text("Replacements"), "#8CCDB8"),
    "upkeep": Swatch(Text("Upkeep"), "#7B5EA7"),
    "fuel": Swatch(Text("Fuel"), GENERATOR.colour),
    "utility": Swatch(Text("Utility"), "#3B6BA5"),
    "salvage": Swatch(Text("Salvage"), "#C9C9C9"),
}
"""By the ledger's `KINDS`."""


def section(project: Project, outcome: Outcome) -> Section:
    units, results = Units.of(project), outcome.results
    costs = ledger(project, outcome.design)
    lead = say(
        "Over {years} the plant costs {npc} in today's money, or {yearly} a year; {capex} of it is "
        "paid up front.",
        years=in_years(project.finance.years),
        npc=units.money(results.npc),
        yearly=units.money(results.annualized_cost),
        capex=units.money(results.capex),
    )
    present = _present_costs(costs)
    lives = {part.name: life for part, life in lives_years(project, outcome.design).items()}
    data = _labelled(present * units.per_dollar, lives)
    rate = say(
        "Discounted at {rate} a year: interest net of inflation.",
        rate=percent(real_rate(project.finance)),
    )
    title = units.heading(say("Net present cost by part"), "$")
    table = Table(title, data, f"{rate} {what_cost_includes(project)}")
    by_part = _by_part(present.sum(axis=1), data, units)
    return Section(say("Costs"), lead, [by_part, _by_year(costs, units), table])


def cash_flow(costs: Ledger, units: Units) -> pd.DataFrame:
    paid = _paid(costs) * units.per_dollar + 0.0
    labels = [*(KIND_SWATCHES[kind].label for kind in costs.kinds), say("Total")]
    table = paid.assign(total=paid.sum(axis=1)).reset_index()
    return table.set_axis([say("Year"), *(units.heading(label, "$") for label in labels)], axis=1)


def _paid(costs: Ledger) -> pd.DataFrame:
    """Dollars, by year and kind."""
    return pd.DataFrame({kind: costs.by_year(kind)[:, 0] for kind in costs.kinds})


def _present_costs(costs: Ledger) -> pd.DataFrame:
    """Dollars, by kind, for each item that costs anything."""
    by_kind = {kind: [costs.present(kind, item)[0] for item in ITEMS] for kind in costs.kinds}
    table = pd.DataFrame(by_kind, index=list(ITEMS))
    return table[table.abs().sum(axis=1) > 0]


def _labelled(present: pd.DataFrame, lives: dict[str, float]) -> pd.DataFrame:
    names = [*(SWATCHES[item].name for item in present.index), say("All")]
    table = present.copy()
    table.loc["all"] = present.sum()
    table = table.assign(total=table.sum(axis=1), life=pd.Series(lives)).set_axis(names)
    kinds = (KIND_SWATCHES[kind].name for kind in present.columns)
    headings = [say("Part"), *kinds, say("Total"), say("Life (years)")]
    return table.reset_index().set_axis(headings, axis=1)


def _by_part(dollars: "pd.Series[float]", data: pd.DataFrame, units: Units) -> Figure:
    swatches = [SWATCHES[item] for item in dollars.index]
    rows = pd.DataFrame(
        {
            "part": [swatch.name for swatch in swatches],
            "cost": dollars.to_numpy() * units.per_dollar,
            "label": [units.money(cost) for cost in dollars],
        }
    )
    top = 1.18 * float(rows.cost.max()) if len(rows) else 1
    axis_title = units.heading(say("Net present cost"), "$")
    bars = alt.Chart(rows).encode(
        x=alt.X("cost:Q", title=axis_title, scale=alt.Scale(domainMax=top)),
        y=alt.Y("part:N", title=None, sort=list(rows.part)),
    )
    chart = bars.mark_bar().encode(color=colour_by("part", swatches).legend(None))
    labels = bars.mark_text(align="left", dx=5).encode(text="label:N")
    return Figure(_largest(dollars), (chart + labels).properties(height=70 + 32 * len(rows)), data)


def _largest(dollars: "pd.Series[float]") -> str:
    if not dollars.sum() > 0:
        return say("The plant costs nothing at these prices")
    item, share = str(dollars.idxmax()), percent(dollars.max() / dollars.sum())
    if item == OTHER:
        return say(
            "Costs other than equipment are the largest cost: {share} of the total", share=share
        )
    if item == GENERATOR.name:
        return say(
            "The generator, with its fuel, is the largest cost: {share} of the total", share=share
        )
    return say(
        "{part} is the largest cost: {share} of the total", part=SWATCHES[item].label, share=share
    )


def _by_year(costs: Ledger, units: Units) -> Figure:
    paid = _paid(costs)
    wide = (paid * units.per_dollar).reset_index(names="year")
    bars = wide.melt("year", var_name="kind", value_name="paid")
    bars = bars.assign(
        order=bars.kind.map(KINDS.index), kind=[KIND_SWATCHES[kind].name for kind in bars.kind]
    )
    paid_title = units.heading(say("Paid, in today's prices"), "$")
    years = alt.Scale(domain=wide.year.tolist())
    chart = (
        alt.Chart(bars[bars.paid != 0])
        .mark_bar()
        .encode(
            x=alt.X("year:O", title=say("Year (0 is the start)"), scale=years),
            y=alt.Y("paid:Q", title=paid_title),
            color=colour_by("kind", KIND_SWATCHES.values()),
            order="order:Q",
            tooltip=[
                alt.Tooltip("year:O", title=say("Year")),
                alt.Tooltip("kind:N", title=say("What")),
                alt.Tooltip("paid:Q", title=paid_title, format=",.0f"),
            ],
        )
    )
    running = units.money(paid.upkeep[1] + paid.fuel[1])
    title = say("Upkeep (O&M) and fuel cost {running} a year", running=running)
    if paid.replacements.any():
        title = say(
            "Upkeep (O&M) and fuel cost {running} a year; the largest replacement, {largest}, "
            "falls in year {year}",
            running=running,
            largest=units.money(paid.replacements.max()),
            year=int(paid.replacements.argmax()),
        )
    return Figure(title, chart, cash_flow(costs, units))
