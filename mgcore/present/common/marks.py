"""Lines and bars that the studies share."""

from collections.abc import Sequence
from typing import Any

import altair as alt
import pandas as pd

from mgcore.present.common import colours
from mgcore.present.common.charts import colour_by
from mgcore.present.common.colours import Swatch
from mgcore.words import say

ROW_PX = 42
_DASHES = ([1, 0], [8, 4], [2, 3], [10, 3, 2, 3])


def line_styles(field: str, swatches: Sequence[Swatch]) -> dict[str, Any]:
    """Encodings that give each line a colour and, for greyscale, a dash; with one legend."""
    colour, names = colour_by(field, swatches), [swatch.name for swatch in swatches]
    legend = colour["legend"].to_dict(validate=False) | {"symbolType": "stroke", "symbolSize": 500}
    dashes = [_DASHES[at % len(_DASHES)] for at in range(len(names))]
    scale = alt.Scale(domain=names, range=dashes)
    return {
        "color": colour.legend(**legend),
        "strokeDash": alt.StrokeDash(f"{field}:N", scale=scale).legend(**legend),
    }


def named_bars(rows: pd.DataFrame, axis_title: str) -> Any:
    """Horizontal bars with their names above them, so that long names fit a phone.

    `rows` has `name`, `low`, `high`, the `text` that follows the name, and a `colour`.
    """
    pairs = zip(rows["name"], rows["text"], strict=True)
    rows = rows.assign(label=[say("{name}: {text}", name=name, text=text) for name, text in pairs])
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
