"""Many designs in one table, a row each."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from mgcore.model.outcome import Outcome
from mgcore.present.common.units import Units
from mgcore.project import Project

TERMS = {
    "cost": "Cost",
    "emissions": "Emissions",
    "unmet": "Unmet load",
    "dump": "Dumped energy",
    "fossil": "Fuel share",
}
"""The five objectives, in plain words."""
KEEPS_LIMITS = "Keeps the limits"
RENEWABLE_NOTE = "Renewable and dumped are shares of the energy generated; unmet, of the load."


def design_rows(
    project: Project,
    units: Units,
    outcomes: Sequence[Outcome],
    first: Mapping[str, Sequence[Any]],
    last: Mapping[str, Sequence[Any]] = {},
    brief: bool = False,
) -> pd.DataFrame:
    """Sizes, money and tonnes, between the columns `first` and `last`. `brief` ends at cost."""

    def sizes(name: str, factor: float = 1.0) -> list[float]:
        return [getattr(outcome.design, name) * factor for outcome in outcomes]

    def results(name: str, factor: float) -> Any:
        # Rounding error would otherwise print as 0.000000.
        return np.round([getattr(outcome.results, name) for outcome in outcomes], 10) * factor

    columns = {
        **first,
        "Solar (kWp)": sizes("pv_modules", project.pv.module_kw),
        "Turbines": sizes("turbines"),
        "Battery (kWh)": sizes("battery_kwh"),
        "Generator (kW)": sizes("generator_kw"),
        units.heading("Cost", "$/kWh"): results("lcoe", units.per_dollar),
    }
    details = {
        units.heading("Up front", "$"): results("capex", units.per_dollar),
        "CO₂ (t/year)": results("co2_kg", 1e-3),
        "Renewable (%)": results("renewable_fraction", 100),
        "Unmet (%)": results("unmet_fraction", 100),
        "Dumped (%)": results("dump_fraction", 100),
    }
    columns |= {**({} if brief else details), **last}
    if not all(outcome.feasible for outcome in outcomes):
        columns[KEEPS_LIMITS] = [outcome.feasible for outcome in outcomes]
    return pd.DataFrame(columns)


def own_warnings(names: Sequence[str], outcomes: Sequence[Outcome]) -> list[str]:
    """Those that only some designs have, each once, after their names. Missed limits are marked."""
    whose: dict[str, list[str]] = {}
    for name, outcome in zip(names, outcomes, strict=True):
        for text in outcome.warnings if outcome.feasible else ():
            if not all(text in other.warnings for other in outcomes):
                whose.setdefault(text, []).append(name)
    return [f"{'; '.join(owners)}: {text}" for text, owners in whose.items()]
