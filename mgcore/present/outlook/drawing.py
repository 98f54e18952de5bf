"""The pieces that charts of a project's years share."""

from collections.abc import Mapping, Sequence
from typing import Any

import altair as alt
import pandas as pd

from mgcore.present.common import colours
from mgcore.present.common.charts import colour_by

DASHES = ([1, 0], [7, 4], [2, 3])
"""Lines differ in more than colour, so that they part in greyscale."""


def year_axis(first: int, last: int) -> alt.X:
    """Bars, lines and rules can all stand on it."""
    every = 1 if last <= 12 else 5 if last <= 60 else 10
    ticks = sorted({first, *range(every, last + 1, every)})
    return alt.X(
        "year:Q",
        title="Year" if first else "Year (0 is the start)",
        scale=alt.Scale(domain=[first - 0.6, last + 0.6], nice=False, zero=False),
        axis=alt.Axis(values=ticks, format="d"),
    )


def year_bars(
    table: pd.DataFrame, title: str, palette: Mapping[str, str], digits: str = ",.3r"
) -> alt.Chart:
    """Stacked, from a table with `year` and a column for each name in `palette` that it uses."""
    names = [name for name in palette if name in table and table[name].any()]
    long = table.melt("year", names, "kind", "amount")
    long = long[long["amount"] != 0]
    side = [long["year"], long["amount"] > 0]
    top = long.groupby(side)["amount"].cumsum()
    long = long.assign(
        top=top, bottom=top - long["amount"], left=long["year"] - 0.42, right=long["year"] + 0.42
    )
    x = year_axis(int(table["year"].min()), int(table["year"].max()))
    x.shorthand = "left:Q"
    chart: alt.Chart = (
        alt.Chart(long)
        .mark_rect()
        .encode(
            x=x,
            x2="right:Q",
            y=alt.Y("top:Q", title=title),
            y2="bottom:Q",
            color=colour_by("kind", names, palette),
            tooltip=[
                alt.Tooltip("year:Q", title="Year"),
                alt.Tooltip("kind:N", title="What"),
                alt.Tooltip("amount:Q", title=title, format=digits),
            ],
        )
    )
    return chart


def year_lines(
    table: pd.DataFrame,
    title: str,
    palette: Mapping[str, str],
    domain: Sequence[float] | None = None,
    **mark: Any,
) -> alt.Chart:
    """From a table with `year` and a column for each name in `palette` that it uses."""
    names = [name for name in palette if name in table]
    colour = colour_by("kind", names, palette)
    dashes = alt.Scale(domain=names, range=list(DASHES[: len(names)]))
    chart: alt.Chart = (
        alt.Chart(table.melt("year", names, "kind", "amount"))
        .mark_line(point=len(table) == 1, **mark)
        .encode(
            x=year_axis(int(table["year"].min()), int(table["year"].max())),
            y=alt.Y("amount:Q", title=title, scale=alt.Scale(domain=domain or alt.Undefined)),
            color=colour if len(names) > 1 else colour.legend(None),
            strokeDash=alt.StrokeDash("kind:N", scale=dashes, title=None)
            if len(names) > 1
            else alt.Undefined,
        )
    )
    return chart


def marker(text: str, *, x: float | None = None, y: float | None = None, **label: Any) -> Any:
    """A dashed rule across the chart at `x` or at `y`, with words beside it."""
    spot = alt.Chart(pd.DataFrame({"text": [text]}))
    # Not alt.datum and alt.value: for each of their dicts, Altair hashes its whole schema.
    at = alt.XDatum(x) if y is None else alt.YDatum(y)
    edge = (alt.YValue if y is None else alt.XValue)(0)
    style: dict[str, Any] = {"align": "left", "baseline": "top", "dx": 6, "dy": 3} | label
    rule = spot.mark_rule(color=colours.INK, strokeDash=[4, 3], strokeWidth=1.5).encode(at)
    halo = spot.mark_text(stroke="white", strokeWidth=4, strokeJoin="round", **style)
    words = [mark.encode(at, edge, text="text:N") for mark in (halo, spot.mark_text(**style))]
    return alt.layer(rule, *words)
