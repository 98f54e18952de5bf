"""Sites ranked by what a mini-grid saves over extending the grid."""

from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd

from mgcore.inputs.series import DAYS
from mgcore.present.common.blocks import Block, Section, Table
from mgcore.present.common.units import Units, count, decimals_for, fixed
from mgcore.studies.portfolio.site import COLUMNS, GRID, MINI_GRID

TITLE = "Portfolio"
BRIEF_ROWS = 20
_NUMBERS = ("load_kwh", "distance_km", "break_even_km", "lcoe", "grid_lcoe", "capex")
_TEXTS = ("name", "cheaper", "error")


def summary_of(rows: Iterable[Sequence[Any]]) -> pd.DataFrame:
    """The few columns that a ranking needs, of rows in the order of `COLUMNS`."""
    names = [*_TEXTS, *_NUMBERS]
    places = [COLUMNS.index(name) for name in names]
    table = pd.DataFrame(([row[at] for at in places] for row in rows), columns=names)
    return table.astype(dict.fromkeys(_NUMBERS, float))


def section(sites: pd.DataFrame, units: Units, *, brief: bool = False) -> Section:
    """`sites` is a `summary_of` rows, or all that `mgcore.portfolio` returns.

    A terminal gets it `brief`: the top of each table, and no chart, whose imports are slow.
    """
    most_rows = BRIEF_ROWS if brief else None
    failed = sites[sites["error"] != ""]
    sized = sites.assign(saving=sites["grid_lcoe"] - sites["lcoe"])[sites["error"] == ""]
    ranked = sized.sort_values("saving", ascending=False, kind="stable").reset_index(drop=True)
    blocks: list[Block] = []
    if len(ranked):
        table = _ranking(ranked, units)
        note = _more(len(table), most_rows)
        if not brief:
            from mgcore.present.outlook.ranking import ranking_figure

            blocks.append(ranking_figure(ranked, table, units))
        title = "The sites, best for a mini-grid first"
        blocks.append(Table(title, _rounded(table.iloc[:most_rows]), note))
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

    return table.assign(
        **{str(name): table[name].map(three_digits) for name in table.select_dtypes(float)}
    )
