"""Why this design: its rivals, and the costs all around it."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from mgcore.model.operation import Columns
from mgcore.model.outcome import Outcome
from mgcore.model.plant import Model
from mgcore.present.common import colours
from mgcore.present.common.blocks import Figure, Section
from mgcore.present.common.units import Units, mass, number, percent
from mgcore.present.plant.answer import against, goal_name, results_table
from mgcore.project import Project
from mgcore.project.goals import goal_of


def rivals_section(project: Project, current: Outcome, best: Outcome, cheapest: Outcome) -> Section:
    """The best design beside the user's own, the cheapest and the generator alone."""
    units = Units.of(project)
    outcomes = {"Your design": current} if project.design.is_chosen else {}
    outcomes[f"Best: {goal_name(project).lower()}" if best.feasible else "Nearest"] = best
    if goal_of(project) != "least-cost":
        outcomes["Least cost"] = cheapest
    columns = {name: (project, one.design, one.results) for name, one in outcomes.items()}
    columns[units.baseline.capitalize()] = (project, Model(project).baseline_design, best.baseline)
    table = results_table("The designs side by side", columns)
    return Section("The plant", _verdict(project, current, best, cheapest), [table])


def _verdict(project: Project, current: Outcome, best: Outcome, cheapest: Outcome) -> str:
    units, own = Units.of(project), current.results
    cost = units.per_kwh(own.lcoe)
    if not own.lcoe >= 0:
        return "This design serves none of the load."
    if project.design.is_chosen:
        limits = "" if current.feasible else ", and misses a limit"
        margin = against(own.lcoe, best.results.lcoe, "the best design")
        return f"Your design costs {cost}, {margin}{limits}."
    if not best.feasible:
        return f"No design keeps the limits. The nearest costs {cost}."
    if own.lcoe <= cheapest.results.lcoe * 1.0005:
        saving = against(own.lcoe, best.baseline.lcoe, units.baseline)
        return f"The best design is also the cheapest that keeps the limits: {cost}, {saving}."
    other = cheapest.results
    gains = [
        f"{phrase.format(words(ours))}, against {words(theirs)}"
        for phrase, words, ours, theirs in (
            ("emits {} of CO₂ a year", mass, own.co2_kg, other.co2_kg),
            ("dumps {} of its energy", percent, own.dump_fraction, other.dump_fraction),
            ("leaves {} of the load unmet", percent, own.unmet_fraction, other.unmet_fraction),
        )
        if ours < theirs and words(ours) != words(theirs)
    ]
    bought = f" For that it {'; and it '.join(gains)}." if gains else ""
    return f"The best design costs {cost}, {against(own.lcoe, other.lcoe, 'the cheapest')}.{bought}"


def cost_map(project: Project, grid: Columns, current: Outcome, cheapest: Outcome) -> Figure:
    units, module_kw = Units.of(project), project.pv.module_kw
    cells = pd.DataFrame(
        {
            "kwp": grid["pv_modules"] * module_kw,
            "kwh": grid["battery_kwh"],
            "cost": grid["lcoe"] * units.per_dollar,
            "allowed": (grid["excess"] == 0) & np.isfinite(grid["lcoe"]),
        }
    )
    half_kwp, half_kwh = (np.unique(cells[side])[1] / 2 for side in ("kwp", "kwh"))
    edges = cells.assign(
        left=(cells.kwp - half_kwp).clip(lower=0),
        right=cells.kwp + half_kwp,
        bottom=(cells.kwh - half_kwh).clip(lower=0),
        top=cells.kwh + half_kwh,
    )
    costs = cells.cost[cells.allowed] if cells.allowed.any() else cells.cost.fillna(0)
    lowest = float(costs.min())
    cost_title = units.heading("Cost", "$/kWh")
    # Bands, not a ramp: the flat floor of the valley is the finding.
    bands = [float(f"{lowest * ratio:.4g}") for ratio in (1.02, 1.05, 1.1, 1.25, 1.5, 2)]
    shades = ["#0B5D50", "#238A76", "#55B09A", "#8CCDB8", "#BBE3D3", "#DDF1E7", "#F6FBF8"]
    x = alt.X("left:Q", title="Solar (kWp)", scale=alt.Scale(nice=False))
    y = alt.Y(
        "bottom:Q", title="Battery (kWh)", scale=alt.Scale(nice=False), axis=alt.Axis(grid=False)
    )
    colour = alt.Color(
        "cost:Q",
        title=cost_title,
        scale=alt.Scale(type="threshold", domain=bands, range=shades),
        legend=alt.Legend(orient="right", type="symbol", symbolType="square", format=",.3r"),
    )
    tips = [
        alt.Tooltip("kwp:Q", title="Solar (kWp)", format=",.3r"),
        alt.Tooltip("kwh:Q", title="Battery (kWh)", format=",.3r"),
        alt.Tooltip("cost:Q", title=cost_title, format=",.3r"),
    ]
    place = {"x": x, "x2": "right:Q", "y": y, "y2": "top:Q", "tooltip": tips}
    layers = [
        alt.Chart(edges[edges.allowed]).mark_rect().encode(color=colour, **place),
        alt.Chart(edges[~edges.allowed]).mark_rect(color="#C9C9C9", stroke="white").encode(**place),
    ]
    marked = {"Your design" if project.design.is_chosen else "Best design": current}
    same_slice = cheapest.design.row[0, 1::2].tolist() == current.design.row[0, 1::2].tolist()
    if cheapest.design != current.design and same_slice:
        marked["Least cost"] = cheapest
    for at, (name, outcome) in enumerate(marked.items()):
        point = {
            "left": [outcome.design.pv_modules * module_kw],
            "bottom": [outcome.design.battery_kwh],
        }
        spot = alt.Chart(pd.DataFrame(point | {"name": [name]})).encode(x=x, y=y)
        shape: dict[str, Any] = {"shape": "diamond" if at else "circle", "size": 190, "opacity": 1}
        label: dict[str, Any] = {
            "align": "left",
            "dx": 12,
            "dy": 9 if at else -9,
            "fontWeight": "bold",
            "fontSize": 15,
        }
        layers += [
            spot.mark_point(
                filled=True, color="white" if at else colours.PV, stroke="black", **shape
            ),
            spot.mark_text(stroke="white", strokeWidth=4, strokeJoin="round", **label).encode(
                text="name:N"
            ),
            spot.mark_text(**label).encode(text="name:N"),
        ]
    near = cells[cells.allowed & (cells.cost <= lowest * 1.05)]
    title = "No mix of solar and battery here keeps the limits"
    if len(near):
        title = (
            f"Mixes within 5 % of the lowest cost have {_span(near.kwp)} kWp of solar and "
            f"{_span(near.kwh)} kWh of battery"
        )
    grey = " Grey mixes miss a limit." * (not cells.allowed.all())
    data = cells.set_axis(["Solar (kWp)", "Battery (kWh)", cost_title, "Keeps the limits"], axis=1)
    note = f"Turbines and generator stay as in the design.{grey}"
    return Figure(title, alt.layer(*layers).properties(height=420), data, note)


def _span(values: "pd.Series[float]") -> str:
    return " to ".join(dict.fromkeys(number(end, 2) for end in (values.min(), values.max())))
