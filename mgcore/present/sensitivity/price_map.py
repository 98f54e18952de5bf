"""The best plant and its cost over fuel price and interest rate."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from mgcore.present.common.blocks import Block, Figure, Section, Table
from mgcore.present.common.charts import colour_by
from mgcore.present.common.units import Units, decimals_for, fixed
from mgcore.present.plant.design_rows import RENEWABLE_NOTE, design_rows
from mgcore.present.sensitivity.varied import Varied
from mgcore.project import Project
from mgcore.studies.architectures import architecture
from mgcore.studies.price_map import FUEL, INTEREST, Cell

_NO_DESIGN = "No design keeps the limits"


def section(project: Project, cells: Sequence[Cell], units: Units) -> Section:
    fuel, interest = Varied(FUEL, units), Varied(INTEREST, units)
    rows = pd.DataFrame(
        {
            "fuel": cell.fuel_price * fuel.factor,
            "interest": cell.interest_rate * interest.factor,
            "cost": cell.results.lcoe * units.per_dollar if cell.feasible else math.nan,
            "plant": str(architecture(project, cell.design)) if cell.feasible else _NO_DESIGN,
        }
        for cell in cells
    )
    title = "Fuel price and interest rate"
    first = {fuel.heading: rows.fuel, interest.heading: rows.interest, "Plant": rows.plant}
    data = design_rows(project, units, cells, {name: list(x) for name, x in first.items()})
    table = Table("The best design at each pair", data, RENEWABLE_NOTE)
    good = sorted((cell for cell in cells if cell.feasible), key=lambda cell: cell.results.lcoe)
    if not good:
        return Section(title, f"{_NO_DESIGN} at any fuel price or interest rate.", [table])
    (winner, wins), *others = Counter(rows.plant[rows.plant != _NO_DESIGN]).most_common()
    span = " to ".join(dict.fromkeys(units.price(c.results.lcoe) for c in (good[0], good[-1])))
    where = "every pair" if wins == len(cells) else f"{wins} of the {len(cells)} pairs"
    lead = f"{winner} is best at {where} of fuel price and interest rate. A kWh costs {span}."
    kinds = f"{winner} wins at {where}"
    if others:
        kinds += f", and {others[0][0]} at {others[0][1]}"
    dearest = (
        f"Electricity is dearest with fuel at {fuel.text(good[-1].fuel_price)} and interest at "
        f"{interest.text(good[-1].interest_rate)}"
    )
    note = "The frame marks the pair nearest today's."
    generator = " A plant may do without the generator, which sizing otherwise keeps."
    grid = _Grid(rows, fuel, interest, project)
    blocks: list[Block] = [
        Figure(dearest, grid.costs(units.heading("Cost", "$/kWh")), data, note),
        Figure(kinds, grid.plants(), data, note + generator * (not project.search.generator_kw)),
        table,
    ]
    return Section(title, lead, blocks)


class _Grid:
    """The map's cells, drawn by their edges so that the axes are true."""

    def __init__(
        self, rows: pd.DataFrame, fuel: Varied, interest: Varied, project: Project
    ) -> None:
        half_x, half_y = (
            np.diff(np.unique(rows[side])).max(initial=0) / 2 or 0.5
            for side in ("fuel", "interest")
        )
        decimals = min(decimals_for(rows.cost.max()), 3)
        self.rows = rows.assign(
            left=rows.fuel - half_x,
            right=rows.fuel + half_x,
            bottom=rows.interest - half_y,
            top=rows.interest + half_y,
            label=[fixed(cost, decimals) for cost in rows.cost],
        )
        ticks = {side: np.unique(rows[side]).tolist() for side in ("fuel", "interest")}
        scale = alt.Scale(nice=False, zero=False)
        self.place: dict[str, Any] = {
            "x": alt.X("left:Q", title=fuel.heading, scale=scale).axis(
                values=ticks["fuel"],
                tickCount=len(ticks["fuel"]),
                format=",.2r" if rows.fuel.max() < 10 else ",.3r",
            ),
            "x2": "right:Q",
            "y": alt.Y("bottom:Q", title=interest.heading, scale=scale).axis(
                values=ticks["interest"], grid=False, format=".3~r"
            ),
            "y2": "top:Q",
            "tooltip": [
                alt.Tooltip("fuel:Q", title=fuel.heading, format=",.3r"),
                alt.Tooltip("interest:Q", title=interest.heading, format=".3~r"),
                alt.Tooltip("label:N", title=fuel.units.heading("Cost", "$/kWh")),
                alt.Tooltip("plant:N", title="Plant"),
            ],
        }
        today = (
            abs(rows.fuel - project.generator.fuel_price * fuel.factor) / half_x
            + abs(rows.interest - project.finance.interest_rate * interest.factor) / half_y
        )
        nearest = alt.Chart(self.rows.iloc[[int(today.argmin())]])
        self.frame = nearest.mark_rect(fill=None, stroke="black", strokeWidth=3).encode(
            **self.place
        )

    def costs(self, cost_title: str) -> Any:
        rows = self.rows.dropna()
        colour = alt.Color(
            "cost:Q",
            title=cost_title,
            scale=alt.Scale(range=["#FBFDFC", "#3FA58E"], zero=False),
            legend=alt.Legend(gradientLength=200),
        )
        return alt.layer(
            alt.Chart(rows).mark_rect(stroke="white").encode(color=colour, **self.place),
            alt.Chart(rows)
            .mark_text(opacity=alt.ExprRef("width < 480 ? 0 : 1"))
            .encode(x="fuel:Q", y="interest:Q", text="label:N"),
            self.frame,
        ).properties(height=400)

    def plants(self) -> Any:
        """Numbered too, for readers who cannot tell the colours apart."""
        names = [name for name, _ in Counter(self.rows.plant).most_common()]
        keyed = {name: f"{at}. {name}" for at, name in enumerate(names, 1)}
        rows = self.rows.assign(
            key=self.rows.plant.map(keyed), digit=[names.index(n) + 1 for n in self.rows.plant]
        )
        shades = ["#8CCDB8", "#F5D58A", "#A9D6F2", "#CC9BBB", "#DDDDDD", "#F0A878", "#55B09A"]
        palette = {key: shades[at % len(shades)] for at, key in enumerate(keyed.values())}
        colour = colour_by("key", palette, palette)
        return alt.layer(
            alt.Chart(rows).mark_rect(stroke="white").encode(color=colour, **self.place),
            alt.Chart(rows).mark_text().encode(x="fuel:Q", y="interest:Q", text="digit:N"),
            self.frame,
        ).properties(height=400)
