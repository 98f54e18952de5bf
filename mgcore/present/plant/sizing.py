"""Why this design: its rivals, and the costs all around it."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from mgcore.model.conditions import Columns
from mgcore.model.outcome import Outcome
from mgcore.present.common.blocks import Figure, Section
from mgcore.present.common.kwh_costs import cost_heading
from mgcore.present.common.units import Units, margin, number, size
from mgcore.present.plant.answer import (
    baseline_column,
    cost_sentence,
    design_noun,
    held_generator_kw,
    own_name,
    results_table,
)
from mgcore.present.plant.goal_price import what_it_buys
from mgcore.present.plant.sizes import size_factor, size_heading
from mgcore.project import Project
from mgcore.project.goals import goal_of
from mgcore.project.parts import BATTERY, PV, chosen_parts
from mgcore.sizing.search import without_own_design
from mgcore.words import Text, say

_BEST = {
    "balanced": Text("Best: balanced"),
    "least-cost": Text("Best: least cost"),
    None: Text("Best: own weights"),
}


def rivals_section(project: Project, current: Outcome, best: Outcome, cheapest: Outcome) -> Section:
    """The best design beside the user's own, the cheapest and the generator alone."""
    outcomes = {own_name(project): current} if project.design.is_chosen else {}
    outcomes[str(_BEST[goal_of(project)]) if best.feasible else say("Nearest")] = best
    if goal_of(project) != "least-cost":
        outcomes[say("Least cost")] = cheapest
    columns = {name: (project, one.design, one.results) for name, one in outcomes.items()}
    columns[Units.of(project).baseline_label] = baseline_column(project, best)
    missing = [name for name, one in outcomes.items() if not one.feasible]
    table = results_table(say("The designs side by side"), columns, missing)
    said = [_verdict(project, current, best, cheapest)]
    if (rating_kw := held_generator_kw(without_own_design(project))) is not None:
        said.append(
            say(
                "The search holds the generator at your {rating} kW; another rating may do better.",
                rating=size(rating_kw),
            )
        )
    return Section(say("The plant"), " ".join(said), [table])


def _verdict(project: Project, current: Outcome, best: Outcome, cheapest: Outcome) -> str:
    units, own = Units.of(project), current.results
    cost = units.per_kwh(own.lcoe)
    if not own.lcoe >= 0:
        return say("This design serves none of the load.")
    if project.design.is_chosen:
        side, share = margin(own.lcoe, best.results.lcoe)
        facts = {"design": design_noun(project), "cost": cost, "share": share}
        said = {
            "less": say("At {cost}, {design} costs {share} less than the best design.", **facts),
            "more": say("At {cost}, {design} costs {share} more than the best design.", **facts),
            "same": say("At {cost}, {design} costs the same as the best design.", **facts),
            "unknown": say("Electricity from {design} costs {cost}.", **facts),
        }[side]
        return said if current.feasible else f"{said} {say('It misses a limit.')}"
    if not best.feasible:
        return say("No design keeps the limits. The nearest costs {cost}.", cost=cost)
    if own.lcoe <= cheapest.results.lcoe * 1.0005:
        said = say("The best design is also the cheapest that keeps the limits.")
        return f"{said} {cost_sentence(units, own.lcoe, best.baseline.lcoe)}"
    side, share = margin(own.lcoe, cheapest.results.lcoe)
    said = (
        say("The best design costs {cost}, {share} more than the cheapest.", cost=cost, share=share)
        if side == "more"
        else say("The best design costs {cost}.", cost=cost)
    )
    return " ".join([said, *what_it_buys(project, own, cheapest.results)])


def cost_map(project: Project, grid: Columns, current: Outcome, cheapest: Outcome) -> Figure:
    """Over solar and battery, the two sizes that `landscape` varies."""
    units, module_kw = Units.of(project), size_factor(project, PV)
    solar_title, battery_title = size_heading(PV), size_heading(BATTERY)
    cells = pd.DataFrame(
        {
            "kwp": grid[PV.size] * module_kw,
            "kwh": grid[BATTERY.size],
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
    cost_title = cost_heading(units)
    # Bands, not a ramp: the flat floor of the valley is the finding.
    bands = [float(f"{lowest * ratio:.4g}") for ratio in (1.02, 1.05, 1.1, 1.25, 1.5, 2)]
    shades = ["#0B5D50", "#238A76", "#55B09A", "#8CCDB8", "#BBE3D3", "#DDF1E7", "#F6FBF8"]
    x = alt.X("left:Q", title=solar_title, scale=alt.Scale(nice=False))
    y = alt.Y(
        "bottom:Q", title=battery_title, scale=alt.Scale(nice=False), axis=alt.Axis(grid=False)
    )
    colour = alt.Color(
        "cost:Q",
        title=cost_title,
        scale=alt.Scale(type="threshold", domain=bands, range=shades),
        legend=alt.Legend(orient="right", type="symbol", symbolType="square", format=",.3r"),
    )
    tips = [
        alt.Tooltip("kwp:Q", title=solar_title, format=",.3r"),
        alt.Tooltip("kwh:Q", title=battery_title, format=",.3r"),
        alt.Tooltip("cost:Q", title=cost_title, format=",.3r"),
    ]
    place = {"x": x, "x2": "right:Q", "y": y, "y2": "top:Q", "tooltip": tips}
    layers = [
        alt.Chart(edges[edges.allowed]).mark_rect().encode(color=colour, **place),
        alt.Chart(edges[~edges.allowed]).mark_rect(color="#C9C9C9", stroke="white").encode(**place),
    ]
    marked = [(own_name(project) if project.design.is_chosen else say("Best design"), current)]
    held = [part for part in chosen_parts(project) if part not in (PV, BATTERY)]
    on_map = all(cheapest.design.size(part) == current.design.size(part) for part in held)
    if cheapest.design != current.design and on_map:
        marked.append((say("Least cost"), cheapest))
    for at, (name, outcome) in enumerate(marked):
        point = {
            "left": [outcome.design.size(PV) * module_kw],
            "bottom": [outcome.design.size(BATTERY)],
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
                filled=True, color="white" if at else PV.colour, stroke="black", **shape
            ),
            spot.mark_text(stroke="white", strokeWidth=4, strokeJoin="round", **label).encode(
                text="name:N"
            ),
            spot.mark_text(**label).encode(text="name:N"),
        ]
    near = cells[cells.allowed & (cells.cost <= lowest * 1.05)]
    title = say("No mix of solar and battery here keeps the limits")
    if len(near):
        title = say(
            "Mixes within 5 % of the lowest cost have {kwp} kWp of solar and {kwh} kWh of battery",
            kwp=_span(near.kwp),
            kwh=_span(near.kwh),
        )
    notes = [say("The other parts stay as in the design.")]
    if not cells.allowed.all():
        notes.append(say("Grey mixes miss a limit."))
    data = cells.set_axis([solar_title, battery_title, cost_title, say("Keeps the limits")], axis=1)
    return Figure(title, alt.layer(*layers).properties(height=420), data, " ".join(notes))


def _span(values: "pd.Series[float]") -> str:
    low, high = number(values.min(), 2), number(values.max(), 2)
    return low if low == high else say("{low} to {high}", low=low, high=high)
