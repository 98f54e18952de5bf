"""The best plant and its cost over fuel price and interest rate."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import cycle
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from mgcore.present.common.blocks import Block, Figure, Section, Table
from mgcore.present.common.charts import colour_by
from mgcore.present.common.colours import Swatch
from mgcore.present.common.kwh_costs import cost_heading, price_span
from mgcore.present.common.units import Units, decimals_for, fixed
from mgcore.present.plant.design_rows import design_rows, renewable_note
from mgcore.present.sensitivity.varied import Varied
from mgcore.project import Project
from mgcore.studies.architectures import architecture
from mgcore.studies.price_map import FUEL, INTEREST, Cell
from mgcore.words import Text, say

TITLE = Text("Fuel price and interest rate")
_NO_DESIGN = Text("No design keeps the limits")
_SHADES = ("#8CCDB8", "#F5D58A", "#A9D6F2", "#CC9BBB", "#DDDDDD", "#F0A878", "#55B09A")


def section(project: Project, cells: Sequence[Cell], units: Units) -> Section:
    fuel, interest = Varied(FUEL, units), Varied(INTEREST, units)
    plants = [architecture(project, cell.design) if cell.feasible else _NO_DESIGN for cell in cells]
    rows = pd.DataFrame(
        {
            "fuel": cell.fuel_price * fuel.factor,
            "interest": cell.interest_rate * interest.factor,
            "cost": cell.results.lcoe * units.per_dollar if cell.feasible else math.nan,
            "plant": str(plant),
        }
        for cell, plant in zip(cells, plants, strict=True)
    )
    first = {fuel.heading: rows.fuel, interest.heading: rows.interest, say("Plant"): rows.plant}
    data = design_rows(project, units, cells, {name: list(x) for name, x in first.items()})
    table = Table(say("The best design at each pair"), data, renewable_note())
    good = sorted((cell for cell in cells if cell.feasible), key=lambda cell: cell.results.lcoe)
    if not good:
        lead = say("No design keeps the limits at any fuel price or interest rate.")
        return Section(str(TITLE), lead, [table])
    lead, winners = _winners(plants)
    span = price_span(units, good[0].results.lcoe, good[-1].results.lcoe)
    dearest = say(
        "Electricity is dearest with fuel at {fuel} and interest at {interest}",
        fuel=fuel.text(good[-1].fuel_price),
        interest=interest.text(good[-1].interest_rate),
    )
    notes = [say("The frame marks the pair nearest today's.")]
    if not project.search.generator_kw:
        notes.append(say("A plant may do without the generator, which sizing otherwise keeps."))
    grid = _Grid(rows, fuel, interest, project)
    blocks: list[Block] = [
        Figure(dearest, grid.costs(cost_heading(units)), data, notes[0]),
        Figure(winners, grid.plants(plants), data, " ".join(notes)),
        table,
    ]
    return Section(str(TITLE), " ".join([lead, say("A kWh costs {span}.", span=span)]), blocks)


def _winners(plants: Sequence[Text]) -> tuple[str, str]:
    """Which plant is best most often: as a sentence, and as a chart's title."""
    (winner, wins), *others = Counter(p for p in plants if p is not _NO_DESIGN).most_common()
    if wins == len(plants):
        return (
            say("{plant} is best at every pair of fuel price and interest rate.", plant=winner),
            say("{plant} wins at every pair", plant=winner),
        )
    facts = {"plant": winner, "wins": wins, "total": len(plants)}
    lead = say(
        "{plant} is best at {wins} of the {total} pairs of fuel price and interest rate.", **facts
    )
    if not others:
        return lead, say("{plant} wins at {wins} of the {total} pairs", **facts)
    return lead, say(
        "{plant} wins at {wins} of the {total} pairs, and {second} at {second_wins}",
        second=others[0][0],
        second_wins=others[0][1],
        **facts,
    )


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
                alt.Tooltip("label:N", title=cost_heading(fuel.units)),
                alt.Tooltip("plant:N", title=say("Plant")),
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

    def plants(self, plants: Sequence[Text]) -> Any:
        """Numbered too, for readers who cannot tell the colours apart."""
        digits = {plant: at for at, (plant, _) in enumerate(Counter(plants).most_common(), 1)}
        swatches = {
            plant: Swatch(f"{digit}. {plant}", shade)
            for (plant, digit), shade in zip(digits.items(), cycle(_SHADES))
        }
        rows = self.rows.assign(
            key=[swatches[plant].name for plant in plants], digit=[digits[p] for p in plants]
        )
        colour = colour_by("key", swatches.values())
        return alt.layer(
            alt.Chart(rows).mark_rect(stroke="white").encode(color=colour, **self.place),
            alt.Chart(rows).mark_text().encode(x="fuel:Q", y="interest:Q", text="digit:N"),
            self.frame,
        ).properties(height=400)
