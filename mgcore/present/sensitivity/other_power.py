"""The microgrid's cost beside that of what people use today."""

import math
from typing import NamedTuple

import pandas as pd

from mgcore.model.outcome import Outcome
from mgcore.present.common import colours
from mgcore.present.common.blocks import Figure, Section
from mgcore.present.common.kwh_costs import cost_heading, price_span
from mgcore.present.common.marks import named_bars
from mgcore.present.common.units import Units, margin
from mgcore.present.plant.answer import what_cost_includes
from mgcore.present.sensitivity.grid_extension import NOTHING_SERVED
from mgcore.project import Project
from mgcore.words import Text, say

TITLE = Text("Other ways to get power")


class _Supply(NamedTuple):
    label: str
    low_per_kwh: float
    high_per_kwh: float
    colour: str = colours.OTHER


def section(project: Project, outcome: Outcome) -> Section:
    units, grid, lcoe = Units.of(project), project.grid, outcome.results.lcoe
    if math.isnan(lcoe):
        return Section(str(TITLE), str(NOTHING_SERVED))
    private = sorted((grid.private_generator_low_per_kwh, grid.private_generator_high_per_kwh))
    kerosene = sorted((grid.kerosene_low_per_kwh, grid.kerosene_high_per_kwh))
    tariff, name = grid.price_per_kwh, say("Grid tariff, without the line")
    if project.utility.max_import_kw:
        tariff, name = project.utility.price_per_kwh, say("Utility tariff, while it is up")
    supplies = [
        _Supply(name, tariff, tariff),
        _Supply(say("This microgrid"), lcoe, lcoe, colours.ACCENT),
        _Supply(units.baseline_label, outcome.baseline.lcoe, outcome.baseline.lcoe),
        _Supply(say("Small private generators"), private[0], private[1]),
        _Supply(say("Kerosene"), kerosene[0], kerosene[1]),
    ]
    bars = pd.DataFrame(
        {
            "name": label,
            "low": (low if low < high else 0) * units.per_dollar,
            "high": high * units.per_dollar,
            "text": price_span(units, low, high),
            "colour": colour,
        }
        for label, low, high, colour in sorted(
            supplies, key=lambda supply: (supply.low_per_kwh, supply.high_per_kwh)
        )
    )
    data = pd.DataFrame(
        [
            [label, low * units.per_dollar, high * units.per_dollar]
            for label, low, high, _ in supplies
        ],
        columns=[say("Source"), *(units.heading(end, "$/kWh") for end in (say("From"), say("To")))],
    )
    note = " ".join([say("A bar that starts above zero is a range."), what_cost_includes(project)])
    finding = _finding(lcoe, min(private[0], kerosene[0]))
    lead = f"{_against_tariff(lcoe, tariff, units)} {_against_kerosene(lcoe, kerosene[0])}"
    chart = named_bars(bars, cost_heading(units))
    return Section(str(TITLE), lead, [Figure(finding, chart, data, note)])


def _against_tariff(lcoe: float, tariff: float, units: Units) -> str:
    side, share = margin(lcoe, tariff)
    facts = {"cost": units.price(lcoe), "share": share}
    return {
        "less": say(
            "A kWh from the microgrid costs {cost}, {share} less than the grid’s tariff.", **facts
        ),
        "more": say(
            "A kWh from the microgrid costs {cost}, {share} more than the grid’s tariff.", **facts
        ),
        "same": say(
            "A kWh from the microgrid costs {cost}, the same as the grid’s tariff.", **facts
        ),
        "unknown": say(
            "A kWh from the microgrid costs {cost}, more than the grid’s tariff.", **facts
        ),
    }[side]


def _against_kerosene(lcoe: float, kerosene: float) -> str:
    side, share = margin(lcoe, kerosene)
    return {
        "less": say("That is {share} less than the cheapest kerosene.", share=share),
        "more": say("That is {share} more than the cheapest kerosene.", share=share),
        "same": say("That is the same as the cheapest kerosene."),
        "unknown": say("That is more than the cheapest kerosene."),
    }[side]


def _finding(lcoe: float, cheapest: float) -> str:
    side, share = margin(lcoe, cheapest)
    return {
        "less": say(
            "The microgrid costs {share} less than the cheapest private generator or kerosene",
            share=share,
        ),
        "more": say(
            "The microgrid costs {share} more than the cheapest private generator or kerosene",
            share=share,
        ),
        "same": say("The microgrid costs the same as the cheapest private generator or kerosene"),
        "unknown": say("The microgrid costs more than the cheapest private generator or kerosene"),
    }[side]
