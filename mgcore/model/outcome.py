"""The answer for one design."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields
from typing import Any

from mgcore.model.design import Design


@dataclass(frozen=True)
class Results:
    """One year of operation, and the whole project's costs in US dollars of today.

    `lcoe` is NaN when nothing is served, and so is `objective` if cost has a weight.
    """

    load_kwh: float
    pv_kwh: float
    wind_kwh: float
    generator_kwh: float
    unmet_kwh: float
    dumped_kwh: float
    reserve_short_kwh: float
    generator_hours: float
    generator_starts: float
    fuel: float
    battery_cycles: float
    co2_kg: float
    emissions_kg: float
    unmet_fraction: float
    dump_fraction: float
    renewable_fraction: float
    renewable_served_fraction: float
    capex: float
    npc: float
    annualized_cost: float
    lcoe: float
    break_even_km: float
    objective: float

    @classmethod
    def of(cls, columns: Mapping[str, Any], row: int = 0) -> "Results":
        return cls(*(float(columns[name][row]) for name in RESULT_KEYS))

    @property
    def served_kwh(self) -> float:
        return max(0.0, self.load_kwh - self.unmet_kwh)


RESULT_KEYS = tuple(field.name for field in fields(Results))


@dataclass(frozen=True)
class Outcome:
    """A design, its results, and those of the generator alone.

    `missed` has a sentence for each limit that the design misses; they are among `warnings` too.
    """

    design: Design
    results: Results
    baseline: Results
    warnings: list[str]
    missed: list[str]

    @property
    def feasible(self) -> bool:
        return not self.missed

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return {
            "design": asdict(self.design),
            "results": strict(asdict(self.results)),
            "baseline": strict(asdict(self.baseline)),
            "feasible": self.feasible,
            "warnings": list(self.warnings),
        }


def strict(value: Any) -> Any:
    """Plain data that strict JSON can hold: None in place of NaN and infinity."""
    if isinstance(value, Mapping):
        return {key: strict(item) for key, item in value.items()}
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [strict(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
