"""Sites ranked by what a mini-grid saves over extending the grid."""

from collections.abc import Iterable, Sequence
from typing import Any

import altair as alt
import pandas as pd

from mgcore.inputs.series import DAYS
from mgcore.present import colours
from mgcore.present.blocks import Block, Figure, Section, Table
from mgcore.present.charts import colour_by
from mgcore.present.units import Units, count, decimals_for, fixed
from mgcore.studies.portfolio.site import COLUMNS, GRID, MINI_GRID

TITLE = "Portfolio"
OPTIONS = {MINI_GRID.capitalize(): colours.ACCENT, GRID.capitalize(): colours.CONTRAST}
MOST_NAMED = 24
"""A chart of more sites than this numbers them by rank."""
_NUMBERS = ("load_kwh", "distance_km", "break_even_km", "lcoe", "grid_lcoe", "capex")
_TEXTS = ("name", "cheaper", "error")


def summary_of(rows: Iterable[Sequence[Any]]) -> pd.DataFrame:
    """The few columns that a ranking needs, of rows in the order of `COLUMNS`."""
    names = [*_TEXTS, *_NUMBERS]
    places = [COLUMNS.index(name) for name in names]
    table = pd.DataFrame(([row[at] for at in places] for row in rows), columns=names)
    return table.astype(dict.fromkeys(_NUMBERS, float))


def section(sites: pd.DataFrame, units: Units, most_rows: int | None = None) -> Section:
    """`sites` is a `summary_of` rows, or all that `mgcore.portfolio` returns."""
    failed = sites[sites["error"] != ""]
    sized = sites.assign(saving=sites["grid_lcoe"] - sites["lcoe"])[sites["error"] == ""]
    ranked = sized.sort_values("saving", ascending=False, kind="stable").reset_index(drop=True)
    blocks: list[Block] = []
    if len(ranked):
        table = _ranking(ranked, units)
        note = _more(len(table), most_rows)
        blocks += [
            _chart(ranked, table, units),
            Table("The sites, best for a mini-grid first", _rounded(table.iloc[:most_rows]), note),
        ]
    if len(failed):
        errors = failed[["name", "error"]].set_axis(["Site", "What is wrong"], axis=1)
        note = _more(len(errors), most_rows)
        blocks.append(Table("Sites with no answer", errors.iloc[:most_rows], note))
    return Section(TITLE, _lead(ranked, len(failed), units), blocks)


def _more(rows: int, most_rows: int | None) -> str:
    return f"And {rows - most_rows:,} more." if most_rows and rows > most_rows else ""


def _lead(ranked: pd.DataFrame, failures: int, units: Units) -> str:
    if not len(ranked):
        return "No site has an answer: each has an error, or no design that keeps the limits."
    mini, sites = ranked[ranked["cheaper"] == MINI_GRID], count(len(ranked), "site")
    if len(mini):
        text = (
            f"A mini-grid is cheaper than extending the grid at {len(mini):,} of {sites}. Building "
            f"{'it' if len(mini) == 1 else 'them'} takes {units.money(mini['capex'].sum())}."
        )
    else:
        text = f"Extending the grid is cheaper than a mini-grid at {len(ranked):,} of {sites}."
    if failures:
        text += f" {count(failures, 'other site')} {'has' if failures == 1 else 'have'} no answer."
    return text


def _ranking(ranked: pd.DataFrame, units: Units) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Site": ranked["name"],
            "Rank": ranked.index + 1,
            "Cheaper": ranked["cheaper"].map({MINI_GRID: "Mini-grid", GRID: "Grid"}),
            units.heading("Mini-grid", "$/kWh"): ranked["lcoe"] * units.per_dollar,
            units.heading("Grid", "$/kWh"): ranked["grid_lcoe"] * units.per_dollar,
            "Load (kWh/day)": ranked["load_kwh"] / DAYS,
            "Line (km)": ranked["distance_km"],
            "Break-even (km)": ranked["break_even_km"].clip(lower=0),
            units.heading("Up front", "$"): ranked["capex"] * units.per_dollar,
        }
    )


def _rounded(table: pd.DataFrame) -> pd.DataFrame:
    """Each figure by itself: a column may run from 0.1 to 1,000, and the close cases matter."""

    def three_digits(value: float) -> str:
        return fixed(value, min(decimals_for(value), 3))

    return table.apply(lambda column: column.map(three_digits) if column.dtype == float else column)


def _chart(ranked: pd.DataFrame, table: pd.DataFrame, units: Units) -> Figure:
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
    note = "Each site is costed with a line of its own." + " The scale is logarithmic." * stretched
    height = 110 + 30 * len(ranked) if named else 420
    return Figure(title, chart.properties(height=height), table, note)
