"""What moves the break-even distance."""

from collections.abc import Mapping, Sequence
from typing import Any

import altair as alt
import pandas as pd

from mgcore.present.common import colours
from mgcore.present.common.blocks import Figure, Section, Table
from mgcore.present.common.charts import colour_by
from mgcore.present.common.kwh_costs import cost_heading
from mgcore.present.common.units import Units
from mgcore.present.sensitivity.grid_extension import NOTHING_SERVED, in_km, site_label
from mgcore.present.sensitivity.varied import Varied
from mgcore.project import Project
from mgcore.studies.break_even import Shift
from mgcore.words import Text, say

TITLE = Text("What moves the break-even distance")


def section(project: Project, shifts: Mapping[str, Sequence[Shift]], units: Units) -> Section:
    site_km, varied = project.grid.distance_km, {key: Varied(key, units) for key in shifts}
    cases = pd.DataFrame(
        {
            "key": key,
            "name": str(varied[key].label),
            "multiple": shift.multiple,
            "value": varied[key].text(shift.value),
            "km": max(shift.outcome.results.break_even_km, 0.0),
            "cost": shift.outcome.results.lcoe * units.per_dollar,
            "feasible": shift.outcome.feasible,
        }
        for key, along in shifts.items()
        for shift in along
    ).dropna()
    if not (cases.multiple == 1).any():
        return Section(str(TITLE), str(NOTHING_SERVED))
    far = cases.iloc[cases.km.to_numpy().argmax()]
    if far.km:
        lead = _lead(cases, site_km)
        finding = say(
            "The distance is longest, {distance}, with {input} at {value}",
            distance=in_km(far.km),
            input=varied[far.key].phrase,
            value=far.value,
        )
    else:
        lead = say(
            "The microgrid costs less than the grid's tariff in every case, so it is cheaper at "
            "any distance."
        )
        finding = say("The microgrid costs less than the grid's tariff in every case")
    headings = [say("Input"), say("Times today's"), say("Value"), say("Break-even (km)")]
    data = cases.drop(columns="key")
    data = data.set_axis([*headings, cost_heading(units), say("Keeps the limits")], axis=1)
    notes = [
        say("Your design is kept at each point.")
        if project.design.is_chosen
        else say("The plant is re-sized at each point.")
    ]
    if not cases.feasible.all():
        notes.append(say("Crosses miss a limit."))
    swatches = colours.in_turn(varied[key].label for key in cases.key.unique())
    figure = Figure(finding, _chart(cases, swatches, site_km), data, " ".join(notes))
    return Section(str(TITLE), lead, [figure, Table(say("Every case"), data)])


def _lead(cases: pd.DataFrame, site_km: float) -> str:
    span = say(
        "The break-even distance stays between {near} and {far}.",
        near=in_km(cases.km.min()),
        far=in_km(cases.km.max()),
    )
    wins, site = int((cases.km <= site_km).sum()), in_km(site_km)
    if wins == len(cases):
        verdict = say("At this site's {site}, the microgrid is cheaper in every case.", site=site)
    elif wins:
        verdict = say(
            "At this site's {site} the verdict can turn: the microgrid is cheaper in {wins} of "
            "{total} cases.",
            site=site,
            wins=wins,
            total=len(cases),
        )
    else:
        verdict = say(
            "At this site's {site}, extending the grid is cheaper in every case.", site=site
        )
    sentences = [span, verdict]
    if missing := int((~cases.feasible).sum()):
        sentences.append(
            say("But in {missing} of the cases the microgrid misses a limit.", missing=missing)
        )
    return " ".join(sentences)


def _chart(rows: pd.DataFrame, swatches: Sequence[colours.Swatch], site_km: float) -> Any:
    names = [swatch.name for swatch in swatches]
    ticks = alt.Axis(values=[0.1, 0.25, 0.5, 1, 2, 3], labelExpr="format(datum.value, '~g') + '×'")
    x = alt.X(
        "multiple:Q", title=say("Times today's value"), scale=alt.Scale(type="log", nice=False)
    )
    y = alt.Y("km:Q", title=say("Break-even distance (km)"))
    colour = colour_by("name", swatches)
    tips = [
        alt.Tooltip("name:N", title=say("Input")),
        alt.Tooltip("value:N", title=say("Value")),
        alt.Tooltip("km:Q", title=say("Break-even (km)"), format=",.3r"),
    ]
    base = alt.Chart(rows).encode(x=x.axis(ticks), y=y, tooltip=tips)
    shape = alt.Shape("name:N", scale=alt.Scale(domain=names), legend=alt.Legend(title=None))
    layers = [
        base.mark_line().encode(color=colour),
        base.mark_point(filled=True, size=70, opacity=1).encode(color=colour, shape=shape),
        base.transform_filter("!datum.feasible")
        .mark_text(fontSize=26, color=colours.UNMET)
        .encode(text=alt.value("×")),
    ]
    if site_km <= 1.5 * rows.km.max():
        site = alt.Chart(pd.DataFrame({"km": [site_km]})).encode(y=y)
        layers += [
            site.mark_rule(color=colours.MUTED),
            site.mark_text(align="right", dy=-9, fontWeight="bold").encode(
                x=alt.value("width"), text=alt.value(site_label(site_km))
            ),
        ]
    return alt.layer(*layers)
