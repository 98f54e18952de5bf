"""The chart of a portfolio: each site's cost from a mini-grid and from the grid."""

import altair as alt
import pandas as pd

from mgcore.present.common import colours
from mgcore.present.common.blocks import Figure
from mgcore.present.common.charts import colour_by
from mgcore.present.common.colours import Swatch
from mgcore.present.common.units import Units
from mgcore.studies.portfolio.site import MINI_GRID
from mgcore.words import Text, say

_SUPPLIES = {
    "lcoe": Swatch(Text("Mini-grid"), colours.ACCENT),
    "grid_lcoe": Swatch(Text("Grid extension"), colours.CONTRAST),
}
MOST_NAMED = 24
"""A chart of more sites than this numbers them by rank."""


def ranking_figure(ranked: pd.DataFrame, table: pd.DataFrame, units: Units) -> Figure:
    """`ranked` is best first, and `table` is its download."""
    named = len(ranked) <= MOST_NAMED
    costs, ranks = ranked[list(_SUPPLIES)] * units.per_dollar, range(1, len(ranked) + 1)
    # The rank keeps two sites of one name apart.
    labels = [f"{rank}. {name}" for rank, name in zip(ranks, ranked["name"], strict=True)]
    dots = costs.assign(rank=ranks, site=labels).melt(["rank", "site"], var_name="kind")
    names = {column: swatch.name for column, swatch in _SUPPLIES.items()}
    dots["kind"] = dots["kind"].map(names)
    low, high = dots["value"].min(), dots["value"].max()
    stretched = bool(low > 0 and high > 10 * low)
    heading = units.heading(say("Cost"), "$/kWh")
    scale = alt.Scale(type="log", nice=False, padding=24) if stretched else alt.Scale()
    x = alt.X("value:Q", title=heading, scale=scale, axis=alt.Axis(grid=True, format=",~r"))
    y = alt.Y("site:N", title=None, sort=labels, axis=alt.Axis(labelLimit=150))
    if not named:
        y = alt.Y("rank:Q", title=say("Rank"), scale=alt.Scale(reverse=True, nice=False, padding=8))
    base = alt.Chart(dots).encode(x=x, y=y)
    shapes = alt.Scale(domain=list(names.values()), range=["circle", "square"])
    chart = base.mark_point(filled=True, opacity=1, size=150 if named else 45).encode(
        color=colour_by("kind", _SUPPLIES.values()),
        shape=alt.Shape("kind:N", scale=shapes, title=None),
        tooltip=[
            alt.Tooltip("site:N", title=say("Site")),
            alt.Tooltip("kind:N", title=say("Supply")),
            alt.Tooltip("value:Q", title=heading, format=",.3r"),
        ],
    )
    if named:
        chart = base.mark_line(color=colours.OTHER, strokeWidth=1.5).encode(detail="site:N") + chart
    best = ranked.iloc[0]
    facts = {
        "site": best["name"],
        "cost": units.price(best["lcoe"]),
        "grid_cost": units.per_kwh(best["grid_lcoe"]),
    }
    title = (
        say("A mini-grid saves most at {site}: {cost} against {grid_cost}", **facts)
        if best["cheaper"] == MINI_GRID
        else say(
            "A mini-grid comes closest to the grid at {site}: {cost} against {grid_cost}", **facts
        )
    )
    notes = [
        say(
            "The grid's cost per kWh (LCOE) is its tariff, the connections, and a line for that "
            "site alone."
        )
    ]
    if stretched:
        notes.append(say("The scale is logarithmic."))
    height = 110 + 30 * len(ranked) if named else 420
    return Figure(title, chart.properties(height=height), table, " ".join(notes))
