"""The pieces that charts of a project's years share."""

from collections.abc import Mapping, Sequence
from typing import Any

import altair as alt
import pandas as pd

from mgcore.present.common import colours
from mgcore.present.common.charts import colour_by
from mgcore.present.common.colours import Swatch
from mgcore.present.common.marks import line_styles
from mgcore.present.common.units import Units
from mgcore.words import say

Series = Mapping[str, Swatch]
"""By the name of its column in a table that also has `year`. A table need not have them all."""


def year_axis(first: int, last: int) -> alt.X:
    """Bars, lines and rules can all stand on it."""
    every = 1 if last <= 12 else 5 if last <= 60 else 10
    ticks = sorted({first, *range(every, last + 1, every)})
    return alt.X(
        "year:Q",
        title=say("Year") if first else say("Year (0 is the start)"),
        scale=alt.Scale(domain=[first - 0.6, last + 0.6], nice=False, zero=False),
        axis=alt.Axis(values=ticks, format="d"),
    )


def year_bars(table: pd.DataFrame, title: str, series: Series, digits: str = ",.3r") -> alt.Chart:
    """Stacked, leaving out a series that is always nothing."""
    used = {name: swatch for name, swatch in series.items() if name in table and table[name].any()}
    long = _long(table, used)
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
            color=colour_by("kind", used.values()),
            tooltip=[
                alt.Tooltip("year:Q", title=say("Year")),
                alt.Tooltip("kind:N", title=say("What")),
                alt.Tooltip("amount:Q", title=title, format=digits),
            ],
        )
    )
    return chart


def year_lines(
    table: pd.DataFrame,
    title: str,
    series: Series,
    domain: Sequence[float] | None = None,
    **mark: Any,
) -> alt.Chart:
    used = {name: swatch for name, swatch in series.items() if name in table}
    swatches = list(used.values())
    alone = {"color": alt.ColorValue(swatches[0].colour)}
    chart: alt.Chart = (
        alt.Chart(_long(table, used))
        .mark_line(point=len(table) == 1, **mark)
        .encode(
            x=year_axis(int(table["year"].min()), int(table["year"].max())),
            y=alt.Y("amount:Q", title=title, scale=alt.Scale(domain=domain or alt.Undefined)),
            **(line_styles("kind", swatches) if len(swatches) > 1 else alone),
        )
    )
    return chart


def year_data(table: pd.DataFrame, series: Series, unit: str, units: Units) -> pd.DataFrame:
    """A chart's table under its headings, for the download."""
    headings = {name: units.heading(swatch.label, unit) for name, swatch in series.items()}
    return table.rename(columns={"year": say("Year")} | headings)


def _long(table: pd.DataFrame, series: Series) -> pd.DataFrame:
    long = table.melt("year", list(series), "kind", "amount")
    return long.assign(kind=[series[name].name for name in long["kind"]])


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
