"""Many designs in one table, a row each."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from mgcore.model.outcome import Outcome
from mgcore.present.common.kwh_costs import cost_heading
from mgcore.present.common.units import Units
from mgcore.present.plant.sizes import shown_parts, size_factor, size_heading
from mgcore.project import Project
from mgcore.project.parts import GENERATOR
from mgcore.words import Notice, Text, say

TERM_LABELS = {
    "cost": Text("Cost"),
    "emissions": Text("Emissions"),
    "unmet": Text("Unmet load"),
    "dump": Text("Dumped energy"),
    "fossil": Text("Fuel share"),
}
"""The five objectives, in plain words."""
TERM_NOUNS = {
    "cost": Text("cost"),
    "emissions": Text("emissions"),
    "unmet": Text("unmet load"),
    "dump": Text("dumped energy"),
    "fossil": Text("fuel share"),
}
"""The same, within a sentence."""


def renewable_note() -> str:
    return say(
        "Renewable is a share of the energy served; unmet, of the load; dumped, of all that is "
        "generated."
    )


def design_rows(
    project: Project,
    units: Units,
    outcomes: Sequence[Outcome],
    first: Mapping[str, Sequence[Any]],
    last: Mapping[str, Sequence[Any]] = {},
    brief: bool = False,
    flagged: bool = True,
) -> pd.DataFrame:
    """Sizes, money and tonnes, between the columns `first` and `last`. `brief` ends at cost.

    Designs that miss a limit are `flagged` in a last column, unless `last` has its own.
    """

    def results(name: str, factor: float) -> Any:
        # Rounding error would otherwise print as 0.000000.
        return np.round([getattr(outcome.results, name) for outcome in outcomes], 10) * factor

    designs = [outcome.design for outcome in outcomes]
    columns = {
        **first,
        **{
            size_heading(part): [
                one.design.size(part) * size_factor(project, part) for one in outcomes
            ]
            for part in shown_parts(project, designs)
            # Beside the listed sets, a column of zeros would read as if there were no generator.
            if not (part is GENERATOR and project.generators) or any(d.size(part) for d in designs)
        },
        cost_heading(units): results("lcoe", units.per_dollar),
    }
    details = {
        units.heading(say("Up front"), "$"): results("capex", units.per_dollar),
        say("CO₂ (t/year)"): results("co2_kg", 1e-3),
        say("Renewable (%)"): results("renewable_served_fraction", 100),
        say("Unmet (%)"): results("unmet_fraction", 100),
        say("Dumped (%)"): results("dump_fraction", 100),
    }
    columns |= {**({} if brief else details), **last}
    if flagged and not all(outcome.feasible for outcome in outcomes):
        columns[say("Keeps the limits")] = [outcome.feasible for outcome in outcomes]
    return pd.DataFrame(columns)


def own_warnings(names: Sequence[str], outcomes: Sequence[Outcome]) -> list[str]:
    """Those that only some designs have, each once, after their names. Missed limits are marked."""
    whose: dict[Notice, list[str]] = {}
    for name, outcome in zip(names, outcomes, strict=True):
        for notice in outcome.notices if outcome.feasible else ():
            if not all(notice in other.notices for other in outcomes):
                whose.setdefault(notice, []).append(name)
    return [
        say("{name}: {text}", name="; ".join(owners), text=one) for one, owners in whose.items()
    ]
