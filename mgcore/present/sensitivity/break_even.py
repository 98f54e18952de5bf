"""Is the microgrid cheaper than a line from the grid, and than what people use today?"""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from mgcore.model.outcome import Outcome
from mgcore.present.common import colours
from mgcore.present.common.blocks import Figure, Section, Stat, Stats, Table
from mgcore.present.common.charts import colour_by
from mgcore.present.common.marks import line_styles, named_bars
from mgcore.present.common.units import Units, number, percent
from mgcore.present.plant.answer import against, what_cost_includes
from mgcore.present.sensitivity.varied import Varied, capital
from mgcore.project import Project
from mgcore.project.presets import price_set
from mgcore.studies.break_even import Extension, Shift

TITLE = "Microgrid or grid extension"
_LINES = {"Microgrid": colours.ACCENT, "Grid extension": colours.CONTRAST}
_NOTHING_SERVED = "This design serves none of the load, so there is nothing to compare."
RURAL_LINE = price_set("today", "grid", None)["extension_cost_per_km"]
LOGARITHMIC_FROM = 8
"""When the site and the crossing are so many times apart, even axes would hide the nearer."""


def section(project: Project, outcome: Outcome) -> Section:
    """For the reports: the verdict, the crossing, and other ways to get power."""
    main = distance_section(project, outcome)
    others = prices_section(project, outcome)
    return Section(TITLE, main.lead, [*main.blocks, *others.blocks])


def distance_section(project: Project, outcome: Outcome) -> Section:
    results, units = outcome.results, Units.of(project)
    if math.isnan(results.lcoe):
        return Section(TITLE, _NOTHING_SERVED)
    line, site_km = Extension.instead_of(project, results), project.grid.distance_km
    years = f"over {project.finance.years} years"
    stats = [
        Stat(
            "Break-even distance",
            _km(max(results.break_even_km, 0)),
            f"this site: {_km(site_km)}",
            "Farther than this from the grid, the microgrid is cheaper.",
        ),
        Stat("Microgrid", units.money(results.npc), years, "Net present cost."),
        Stat(
            "Grid extension",
            units.money(line.npc(site_km)),
            years,
            "Net present cost of the line, and of the same energy at the grid's tariff.",
        ),
    ]
    blocks = (Stats(stats), _crossing(project, outcome, line))
    return Section(TITLE, _verdict(project, outcome, line), blocks)


def _km(distance: float) -> str:
    return f"{number(distance, 2 if distance < 10 else 3)} km"


def _verdict(project: Project, outcome: Outcome, line: Extension) -> str:
    units, results, site_km = Units.of(project), outcome.results, project.grid.distance_km
    own, by_grid = units.per_kwh(results.lcoe), units.per_kwh(float(line.lcoe(site_km)))
    line_km = f"{_km(site_km)} of new line"
    if site_km >= results.break_even_km:
        text = f"The microgrid is cheaper: {own}, against {by_grid} from the grid with {line_km}."
    else:
        text = (
            f"Extending the grid is cheaper: {by_grid} with {line_km}, against "
            f"{own} from the microgrid."
        )
    if not outcome.feasible:
        text += (
            f" But this design misses a limit, and both are costed for the "
            f"{percent(1 - results.unmet_fraction)} of the load that it serves."
        )
    return text


def _crossing(project: Project, outcome: Outcome, line: Extension) -> Figure:
    units, results = Units.of(project), outcome.results
    site_km, even_km = project.grid.distance_km, results.break_even_km
    marked = [km for km in (site_km, even_km) if km > 0] or [1.0]
    logarithmic = max(marked) > LOGARITHMIC_FROM * min(marked) and results.lcoe > 0
    if logarithmic:
        km = np.geomspace(min(marked) / 5, max(marked) * 2, 61)
    else:
        km = np.linspace(0, 1.4 * max(marked), 29)
    cost_title, km_title = units.heading("Cost", "$/kWh"), "Distance to the grid (km)"
    costs: dict[str, Any] = {"Microgrid": results.lcoe, "Grid extension": line.lcoe(km)}
    wide = pd.DataFrame({"km": km} | {name: c * units.per_dollar for name, c in costs.items()})
    kind: Any = "log" if logarithmic else "linear"
    said = ", logarithmic" if logarithmic else ""
    x = alt.X(
        "km:Q",
        title=km_title + said,
        scale=alt.Scale(type=kind, nice=False),
        axis=_plain_axis(km, logarithmic),
    )
    shown = wide[list(costs)].to_numpy()
    y = alt.Y(
        "cost:Q",
        title=cost_title + said,
        scale=alt.Scale(type=kind, nice=not logarithmic, padding=12 if logarithmic else 0),
        axis=_plain_axis(shown, logarithmic),
    )
    long = wide.melt("km", var_name="name", value_name="cost")
    lines = alt.Chart(long).mark_line()
    site = alt.Chart(pd.DataFrame({"km": [site_km], "label": [f"This site, {_km(site_km)}"]}))
    on_left = bool(site_km < km[len(km) // 2])
    layers = [lines.encode(x=x, y=y, **line_styles("name", list(costs), _LINES))]
    if site_km > 0 or not logarithmic:
        layers += [
            site.mark_rule(color=colours.MUTED).encode(x=x),
            site.mark_text(
                align="left" if on_left else "right", dx=6 if on_left else -6, fontWeight="bold"
            ).encode(x=x, y=alt.value(8), text="label:N"),
        ]
    title = "The microgrid is cheaper at any distance: it costs less than the grid's tariff"
    if even_km > 0:
        title = f"The microgrid is cheaper beyond {_km(even_km)} from the grid"
        point = {"km": [even_km], "cost": [results.lcoe * units.per_dollar]}
        spot = alt.Chart(pd.DataFrame(point)).encode(x=x, y=y)
        layers += [
            spot.mark_point(filled=True, size=140, color=colours.INK, opacity=1),
            spot.mark_text(align="right", dx=-4, dy=-16, fontWeight="bold").encode(
                text=alt.value(_km(even_km))
            ),
        ]
    data = wide.set_axis([km_title, *(units.heading(name, "$/kWh") for name in costs)], axis=1)
    return Figure(title, alt.layer(*layers), data, _assumptions(project))


def _plain_axis(values: Any, logarithmic: bool) -> alt.Axis:
    """A logarithmic axis gets ticks at 1, 2 and 5, or where it is long at powers of ten."""
    if not logarithmic:
        return alt.Axis(format=",~r")
    low, high = float(np.min(values)), float(np.max(values))
    leads = (1, 2, 5) if high < 10**3.5 * low else (1,)
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    ticks = [lead * 10.0**power for power in powers for lead in leads]
    return alt.Axis(format=",~r", values=ticks, tickCount=len(ticks))


def _assumptions(project: Project) -> str:
    units, grid, finance = Units.of(project), project.grid, project.finance
    text = (
        f"The line costs {units.money(grid.extension_cost_per_km)} a km, with no upkeep or losses, "
        f"and its energy {units.per_kwh(grid.price_per_kwh)}."
    )
    if project.prices == "study" and not grid.is_given("extension_cost_per_km"):
        text += f" That is the study's line; a rural one may cost {units.money(RURAL_LINE)} a km."
    extras = (
        finance.capex_per_connection,
        finance.annual_cost_per_connection,
        finance.other_capex,
        finance.other_annual_cost,
    )
    if any(extras):
        text += (
            " The village's wires and running costs count against the microgrid alone; where the "
            "grid would need them too, the distance is shorter."
        )
    return text


def prices_section(project: Project, outcome: Outcome) -> Section:
    units, grid, lcoe = Units.of(project), project.grid, outcome.results.lcoe
    title = "Other ways to get power"
    if math.isnan(lcoe):
        return Section(title, _NOTHING_SERVED)
    ranges = {
        "Small private generators": sorted(
            (grid.private_generator_low_per_kwh, grid.private_generator_high_per_kwh)
        ),
        "Kerosene": sorted((grid.kerosene_low_per_kwh, grid.kerosene_high_per_kwh)),
    }
    single = {
        "Grid tariff, without the line": grid.price_per_kwh,
        "This microgrid": lcoe,
        units.baseline.capitalize(): outcome.baseline.lcoe,
    }
    ends = {name: [cost, cost] for name, cost in single.items()} | ranges
    rows = pd.DataFrame(
        {
            "name": name,
            "low": (low if low < high else 0) * units.per_dollar,
            "high": high * units.per_dollar,
            "text": " to ".join(dict.fromkeys(map(units.price, (low, high)))),
            "colour": colours.ACCENT if name == "This microgrid" else colours.OTHER,
        }
        for name, (low, high) in sorted(ends.items(), key=lambda item: item[1])
    )
    cost_title = units.heading("Cost", "$/kWh")
    data = pd.DataFrame(
        [[name, *(cost * units.per_dollar for cost in pair)] for name, pair in ends.items()],
        columns=["Source", units.heading("From", "$/kWh"), units.heading("To", "$/kWh")],
    )
    cheapest = min(low for low, _ in ranges.values())
    finding = "The microgrid costs " + against(
        lcoe, cheapest, "the cheapest private generator or kerosene"
    )
    lead = (
        f"A kWh from the microgrid costs {units.price(lcoe)}, "
        f"{against(lcoe, grid.price_per_kwh, 'the grid’s tariff')} and "
        f"{against(lcoe, ranges['Kerosene'][0], 'the cheapest kerosene')}."
    )
    note = f"A bar that starts above zero is a range. {what_cost_includes(project)}"
    return Section(title, lead, [Figure(finding, named_bars(rows, cost_title), data, note)])


def shifts_section(
    project: Project, shifts: Mapping[str, Sequence[Shift]], units: Units
) -> Section:
    site_km, title = project.grid.distance_km, "What moves the break-even distance"
    varied = {key: Varied(key, units) for key in shifts}
    rows = pd.DataFrame(
        {
            "name": capital(varied[key].name),
            "multiple": shift.multiple,
            "value": varied[key].text(shift.value),
            "km": max(shift.outcome.results.break_even_km, 0.0),
            "cost": shift.outcome.results.lcoe * units.per_dollar,
            "feasible": shift.outcome.feasible,
        }
        for key, along in shifts.items()
        for shift in along
    ).dropna()
    if not (rows.multiple == 1).any():
        return Section(title, _NOTHING_SERVED)
    far, near = (rows.iloc[at] for at in (rows.km.to_numpy().argmax(), rows.km.to_numpy().argmin()))
    wins = int((rows.km <= site_km).sum())
    if wins in (0, len(rows)):
        winner = "the microgrid" if wins else "extending the grid"
        holds = f"At this site's {_km(site_km)}, {winner} is cheaper in every case."
    else:
        holds = (
            f"At this site's {_km(site_km)} the verdict can turn: the microgrid is cheaper in "
            f"{wins} of {len(rows)} cases."
        )
    if missing := int((~rows.feasible).sum()):
        holds += f" But in {missing} of the cases the microgrid misses a limit."
    lead = f"The break-even distance stays between {_km(near.km)} and {_km(far.km)}. {holds}"
    finding = f"The distance is longest, {_km(far.km)}, with {far['name'].lower()} at {far.value}"
    if not far.km:
        lead = finding = "The microgrid costs less than the grid's tariff in every case"
        lead += ", so it is cheaper at any distance."
    headings = ["Input", "Times today's", "Value", "Break-even (km)"]
    data = rows.set_axis([*headings, units.heading("Cost", "$/kWh"), "Keeps the limits"], axis=1)
    kept = "Your design is kept" if project.design.is_chosen else "The plant is re-sized"
    note = f"{kept} at each point." + " Crosses miss a limit." * (not rows.feasible.all())
    figure = Figure(finding, _shifts_chart(rows, site_km), data, note)
    return Section(title, lead, [figure, Table("Every case", data)])


def _shifts_chart(rows: pd.DataFrame, site_km: float) -> Any:
    names = list(dict.fromkeys(rows["name"]))
    ticks = alt.Axis(values=[0.1, 0.25, 0.5, 1, 2, 3], labelExpr="datum.value + '×'")
    x = alt.X("multiple:Q", title="Times today's value", scale=alt.Scale(type="log", nice=False))
    y = alt.Y("km:Q", title="Break-even distance (km)")
    colour = colour_by("name", names, dict(zip(names, colours.SERIES, strict=False)))
    tips = [
        alt.Tooltip("name:N", title="Input"),
        alt.Tooltip("value:N", title="Value"),
        alt.Tooltip("km:Q", title="Break-even (km)", format=",.3r"),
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
                x=alt.value("width"), text=alt.value(f"This site, {_km(site_km)}")
            ),
        ]
    return alt.layer(*layers)
