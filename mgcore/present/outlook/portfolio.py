"""Sites ranked by what a mini-grid saves over extending the grid."""

from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd

from mgcore.inputs.series import DAYS
from mgcore.present.common.blocks import Block, Section, Table
from mgcore.present.common.units import Units, decimals_for, fixed
from mgcore.studies.portfolio.site import COLUMNS, GRID, MINI_GRID
from mgcore.words import Text, say, say_count

TITLE = Text("Portfolio")
BRIEF_ROWS = 20
MOST_WARNINGS = 3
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
        title = say("The sites, best for a mini-grid first")
        blocks.append(Table(title, _rounded(table.iloc[:most_rows]), note))
    if len(failed):
        errors = failed[["name", "error"]].set_axis([say("Site"), say("What is wrong")], axis=1)
        note = _more(len(errors), most_rows)
        blocks.append(Table(say("Sites with no answer"), errors.iloc[:most_rows], note))
    return Section(str(TITLE), _lead(ranked, len(failed), units), blocks)


def site_warnings(rows: Iterable[Sequence[Any]]) -> list[str]:
    """Of rows in the order of `COLUMNS`. Sites with the same warning share one message."""
    name_at, warning_at = COLUMNS.index("name"), COLUMNS.index("warnings")
    names: dict[str, list[str]] = {}
    for row in rows:
        if row[warning_at]:
            names.setdefault(row[warning_at], []).append(row[name_at])
    messages = [
        say("{site} and {more:,} more: {warning}", site=first, more=len(others), warning=warning)
        if others
        else say("{site}: {warning}", site=first, warning=warning)
        for warning, (first, *others) in names.items()
    ]
    if len(messages) > MOST_WARNINGS:
        rest = say("Other sites have warnings too: see the file of all results.")
        return [*messages[:MOST_WARNINGS], rest]
    return messages


def _more(rows: int, most_rows: int | None) -> str:
    more = rows - most_rows if most_rows else 0
    return say("And {more:,} more.", more=more) if more > 0 else ""


def _lead(ranked: pd.DataFrame, failures: int, units: Units) -> str:
    if not len(ranked):
        return say("No site has an answer: each has an error, or no design that keeps the limits.")
    mini = ranked[ranked["cheaper"] == MINI_GRID]
    if len(mini):
        sentences = [
            say_count(
                "A mini-grid is cheaper than extending the grid at {cheaper:,} of {count:,} site.",
                "A mini-grid is cheaper than extending the grid at {cheaper:,} of {count:,} sites.",
                len(ranked),
                cheaper=len(mini),
            ),
            say_count(
                "Building it takes {capex}.",
                "Building them takes {capex}.",
                len(mini),
                capex=units.money(mini["capex"].sum()),
            ),
        ]
    else:
        sentences = [
            say_count(
                "Extending the grid is cheaper than a mini-grid at {count:,} of {count:,} site.",
                "Extending the grid is cheaper than a mini-grid at {count:,} of {count:,} sites.",
                len(ranked),
            )
        ]
    if failures:
        sentences.append(
            say_count(
                "{count:,} other site has no answer.",
                "{count:,} other sites have no answer.",
                failures,
            )
        )
    return " ".join(sentences)


def _ranking(ranked: pd.DataFrame, units: Units) -> pd.DataFrame:
    mini_grid, grid = say("Mini-grid"), say("Grid")
    return pd.DataFrame(
        {
            say("Site"): ranked["name"],
            say("Rank"): ranked.index + 1,
            say("Cheaper"): ranked["cheaper"].map({MINI_GRID: mini_grid, GRID: grid}),
            units.heading(mini_grid, "$/kWh"): ranked["lcoe"] * units.per_dollar,
            units.heading(grid, "$/kWh"): ranked["grid_lcoe"] * units.per_dollar,
            say("Load (kWh/day)"): ranked["load_kwh"] / DAYS,
            say("Line (km)"): ranked["distance_km"],
            say("Break-even (km)"): ranked["break_even_km"].clip(lower=0),
            units.heading(say("Up front"), "$"): ranked["capex"] * units.per_dollar,
        }
    )


def _rounded(table: pd.DataFrame) -> pd.DataFrame:
    """Each figure by itself: a column may run from 0.1 to 1,000, and the close cases matter."""

    def three_digits(value: float) -> str:
        return fixed(value, min(decimals_for(value), 3))

    return table.assign(
        **{str(name): table[name].map(three_digits) for name in table.select_dtypes(float)}
    )
