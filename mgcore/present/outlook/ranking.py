"""The chart of a portfolio: each site's cost from a mini-grid and from the grid."""

import altair as alt
import pandas as pd

from mgcore.present.common import colours
from mgcore.present.common.blocks import Figure
from mgcore.present.common.charts import colour_by
from mgcore.present.common.units import Units
from mgcore.studies.portfolio.site import GRID, MINI_GRID

OPTIONS = {MINI_GRID.capitalize(): colours.ACCENT, GRID.capitalize(): colours.CONTRAST}
MOST_NAMED = 24
"""A chart of more sites than this numbers them by rank."""


def ranking_figure(ranked: pd.DataFrame, table: pd.DataFrame, units: Units) -> Figure:
    named = len(ranked) <= MOST_NAMED
    costs = ranked[["lcoe", "grid_lcoe"]].set_axis(list(OPTIONS), axis=1) * units.per_dollar
    # The rank keeps two sites of one name apart.
    labels = [f"{rank}. {name}" for rank, name in zip(table["Rank"], table["Site"], strict=True)]
    dots = costs.assign(rank=table["Rank"], site=labels).melt(["rank", "site"], var_name="kind")
    low, high = dots["value"].min(), dots["value"].max()
    stretched = bool(low > 0 and high > 10 * low)
    heading = units.heading("Cost", "$/kWh")
    scale = alt.Scale(type="log", nice=False, padding=24) if stretched else alt.Scale()
    x = alt.X("value:Q", title=heading, scale=scale, axis=alt.Axis(grid=True, format=",~r"))
    y = alt.Y("site:N", title=None, sort=labels, axis=alt.Axis(labelLimit=150))
    if not named:
        y = alt.Y("rank:Q", title="Rank", scale=alt.Scale(reverse=True, nice=False, padding=8))
    base = alt.Chart(dots).encode(x=x, y=y)
    shapes = alt.Scale(domain=list(OPTIONS), range=["circle", "square"])
    chart = base.mark_point(filled=True, opacity=1, size=150 if named else 45).encode(
        color=colour_by("kind", OPTIONS, OPTIONS),
        shape=alt.Shape("kind:N", scale=shapes, title=None),
        tooltip=[
            alt.Tooltip("site:N", title="Site"),
            alt.Tooltip("kind:N", title="Supply"),
            alt.Tooltip("value:Q", title=heading, format=",.3r"),
        ],
    )
    if named:
        chart = base.mark_line(color=colours.OTHER, strokeWidth=1.5).encode(detail="site:N") + chart
    best = ranked.iloc[0]
    costs_there = f"{units.price(best['lcoe'])} against {units.per_kwh(best['grid_lcoe'])}"
    title = f"A mini-grid saves most at {best['name']}: {costs_there}"
    if best["cheaper"] != MINI_GRID:
        title = f"A mini-grid comes closest to the grid at {best['name']}: {costs_there}"
    note = "The grid's cost is its tariff and a line for that site alone."
    note += " The scale is logarithmic." * stretched
    height = 110 + 30 * len(ranked) if named else 420
    return Figure(title, chart.properties(height=height), table, note)
