"""The house style of charts, and the pieces that many of them share."""

import hashlib
import threading
from collections.abc import Iterable, Mapping
from typing import Any

import altair as alt
import pandas as pd

from mgcore.present.common import colours

HEIGHT = 320
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
FONT = "Liberation Sans, Arial, Helvetica, sans-serif"

_TEXT = {"labelFontSize": 14, "titleFontSize": 14, "titleFontWeight": "normal"}
_COLOURS = {"labelColor": colours.INK, "titleColor": colours.INK}
STYLE: dict[str, Any] = {
    "font": FONT,
    "background": "white",
    "view": {"stroke": None, "continuousHeight": HEIGHT - 60, "continuousWidth": 640},
    "axis": {
        **_TEXT,
        **_COLOURS,
        "gridColor": colours.RULE,
        "domainColor": colours.MUTED,
        "tickColor": colours.MUTED,
        "titlePadding": 8,
        "labelLimit": 260,
    },
    "axisX": {"grid": False, "labelAngle": 0, "labelOverlap": "greedy", "labelSeparation": 6},
    "axisYQuantitative": {"minExtent": 36},  # so that charts above one another line up
    "axisQuantitative": {"tickCount": 6},
    "legend": {**_TEXT, **_COLOURS, "orient": "top", "labelLimit": 320, "symbolOpacity": 1},
    "header": {**_TEXT, **_COLOURS},
    "title": {"fontSize": 15, "anchor": "start", "color": colours.INK},
    "text": {"fontSize": 14, "color": colours.INK},
    "mark": {"color": colours.ACCENT},
    "line": {"strokeWidth": 2.5},
    "range": {"category": list(colours.SERIES)},
}

# Altair's switches are process-wide, so they are held for one conversion at a time.
_converting = threading.Lock()


def _by_name(data: Any, datasets: dict[str, pd.DataFrame]) -> Any:
    """Keeps tables out of the spec, which also lifts Altair's limit of 5,000 rows."""
    if not isinstance(data, pd.DataFrame):
        return data
    rows = pd.util.hash_pandas_object(data, index=False).to_numpy().tobytes()
    name = "data-" + hashlib.sha256(rows + repr(list(data.columns)).encode()).hexdigest()[:16]
    datasets[name] = data
    return {"name": name}


alt.data_transformers.register("mgcore", _by_name)


def spec_of(chart: Any) -> dict[str, Any]:
    """Vega-Lite in the house style, with its tables as DataFrames under "datasets"."""
    datasets: dict[str, pd.DataFrame] = {}
    with _converting, alt.data_transformers.enable("mgcore", datasets=datasets):
        spec: dict[str, Any] = chart.to_dict(validate=False)  # validating takes 0.1 s a chart
    spec["datasets"] = spec.get("datasets", {}) | datasets
    own = {name: part for name, part in spec.get("config", {}).items() if name != "view"}
    spec["config"] = STYLE | own
    if not {"vconcat", "hconcat", "concat", "facet", "repeat"} & spec.keys():
        spec.setdefault("height", HEIGHT)
    return spec


def colour_by(
    field: str, names: Iterable[str], palette: Mapping[str, str] = colours.SOURCES
) -> alt.Color:
    """Fixed colours for named series, with a legend in the order given."""
    domain = list(names)
    scale = alt.Scale(domain=domain, range=[palette[name] for name in domain])
    legend = alt.Legend(title=None, columns=_legend_columns(domain))
    return alt.Color(field=field, type="nominal", scale=scale, legend=legend)


def _legend_columns(names: list[str]) -> Any:
    """A legend does not wrap by itself, and a phone is narrow."""
    entry_px = 7 * max(map(len, names), default=1) + 34
    return alt.ExprRef(f"max(1, floor((containerSize()[0] || 720) / {entry_px} - 0.5))")


def time_axis(first_hour: float, last_hour: float, field: str = "hour") -> alt.X:
    """For hours counted from 1 January 00:00. Plain numbers, so no browser shifts their zone."""
    span_h = last_hour - first_hour
    every_h = 3 if span_h <= 24 else 24 if span_h <= 240 else 120
    pattern = "%H:%M" if span_h <= 24 else "%-d %b"
    axis = alt.Axis(
        values=list(range(int(first_hour), int(last_hour) + 1, every_h)),
        labelExpr=f"utcFormat(utc(2018, 0, 1) + datum.value * 3600000, '{pattern}')",
        title="Time of day" if span_h <= 24 else "Date (ticks at midnight)",
    )
    scale = alt.Scale(domain=[first_hour, last_hour], nice=False, zero=False)
    return alt.X(field=field, type="quantitative", axis=axis, scale=scale)
