"""Horizontal bars with their names above them, so that long names fit a phone."""

from typing import Any

import altair as alt
import pandas as pd

from mgcore.present import colours

ROW_PX = 42


def named_bars(rows: pd.DataFrame, axis_title: str) -> Any:
    """`rows` has `name`, `low`, `high`, the `text` that follows the name, and a `colour`."""
    rows = rows.assign(label=rows["name"] + ": " + rows["text"], zero=0)
    y = alt.Y("name:N", sort=list(rows["name"]), axis=None)
    base = alt.Chart(rows).encode(y=y)
    x = alt.X("low:Q", title=axis_title, axis=alt.Axis(grid=True))
    bars = base.mark_bar(size=15, yOffset=9).encode(
        x=x,
        x2="high:Q",
        color=alt.Color("colour:N", scale=None),
        tooltip=[alt.Tooltip("label:N", title=" ")],
    )
    labels = base.mark_text(
        align="left", dy=-8, color=colours.INK, limit=alt.ExprRef("max(width, 200)")
    ).encode(x=alt.value(0), text="label:N")
    return alt.layer(bars, labels).properties(height=ROW_PX * len(rows) + 60)
