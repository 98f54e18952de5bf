"""What the array gets at its own tilt, and at the others."""

from collections.abc import Sequence

import altair as alt
import pandas as pd

from mgcore.inputs.tilt import TiltYield
from mgcore.inputs.year import build_year
from mgcore.present.common import colours
from mgcore.present.common.blocks import Figure
from mgcore.present.common.charts import colour_by
from mgcore.present.common.colours import Swatch
from mgcore.present.common.units import number
from mgcore.project import Project
from mgcore.words import Text, say

_PERIODS = {
    "year": Swatch(Text("Whole year"), colours.CONTRAST),
    "dullest_month": Swatch(Text("Dullest month"), colours.ACCENT),
}


def tilt_lead(project: Project, suggested: TiltYield) -> str:
    tilt = project.pv.tilt_deg
    sun = number(build_year(project).irradiance_w_m2.mean() * 0.024)
    now = (
        say("Tilted {tilt_deg:g}°, the array gets {sun} kWh/m² a day.", tilt_deg=tilt, sun=sun)
        if tilt
        else say("The array lies flat, and gets {sun} kWh/m² a day.", sun=sun)
    )
    advice = (
        say("That is the suggested tilt for this site.")
        if tilt == suggested.tilt_deg
        else say("The suggested tilt for this site is {tilt_deg}°.", tilt_deg=suggested.tilt_deg)
    )
    return f"{now} {advice}"


def by_tilt(yields: Sequence[TiltYield], suggested: TiltYield) -> Figure:
    rows = [(item.tilt_deg, item.year, item.dullest_month) for item in yields]
    table = pd.DataFrame(rows, columns=["tilt", *_PERIODS])
    long = table.melt("tilt", var_name="period", value_name="kwh")
    x = alt.X("tilt:Q", title=say("Tilt from the horizontal (°)"))
    lines = (
        alt.Chart(long.assign(period=[_PERIODS[name].name for name in long["period"]]))
        .mark_line()
        .encode(
            x=x,
            y=alt.Y("kwh:Q", title=say("On the array (kWh/m² a day)")),
            color=colour_by("period", _PERIODS.values()),
        )
    )
    mark = alt.Chart(pd.DataFrame({"tilt": [suggested.tilt_deg]})).encode(x=x)
    rule = mark.mark_rule(color=colours.MUTED, strokeDash=[4, 4])
    label = mark.mark_text(text=say("Suggested"), align="left", dx=6, dy=-10, y="height")
    title = say(
        "At {tilt_deg}° the array gets {year} kWh/m² a day over the year, and {dullest} in the "
        "dullest month",
        tilt_deg=suggested.tilt_deg,
        year=number(suggested.year),
        dullest=number(suggested.dullest_month),
    )
    headings = [say("{period} (kWh/m² a day)", period=each.label) for each in _PERIODS.values()]
    data = table.set_axis([say("Tilt (°)"), *headings], axis=1)
    note = say(
        "The suggestion is the best tilt for the dullest month, among those within 2 % of the "
        "best over the year. It is at least 10°, so that rain washes the dust off."
    )
    return Figure(title, alt.layer(lines, rule, label), data, note)
