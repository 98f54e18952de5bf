"""Which side of the converter each part is on, and what its power loses on the way."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from mgcore.project import Project
from mgcore.project.parts import PARTS, SOURCES, Part

DC_PARTS = tuple(part for part in PARTS if part.bus == "dc")
"""A plant has a converter only if it has one of these, other than AC-coupled."""


class Wiring(NamedTuple):
    """The converter's efficiencies. Powers and energies may be numbers or arrays."""

    inverter: float
    rectifier: float

    @classmethod
    def of(cls, project: Project) -> "Wiring":
        converter = project.converter
        return cls(float(converter.inverter_efficiency), float(converter.rectifier_efficiency))

    def to_dc(self, part: Part) -> float:
        """The share of a part's output that reaches the DC bus."""
        return self.rectifier if part.bus == "ac" or part.rectified else 1.0

    def to_load(self, part: Part) -> float:
        """The share that reaches the load, without passing through the battery."""
        return 1.0 if part.bus == "ac" else self.to_dc(part) * self.inverter

    def inverted(self, dc_kw: Any, converter_kw: float) -> Any:
        """The most load that this power on the DC bus can carry."""
        return np.minimum(dc_kw * self.inverter, converter_kw)

    def counted(self, part: Part, columns: Mapping[str, Any], unit: str) -> Any:
        """A source's output counted as DC, from `<name>_<unit>` and any `<name>_ac_<unit>`."""
        counted = columns[f"{part.name}_{unit}"] * self.to_dc(part)
        if (on_ac := columns.get(f"{part.name}_ac_{unit}")) is None:
            return counted
        return counted + on_ac * (self.rectifier - self.to_dc(part))

    def renewable(self, columns: Mapping[str, Any], unit: str) -> Any:
        """All the sources that have a column, counted as DC."""
        return sum(self.counted(p, columns, unit) for p in SOURCES if f"{p.name}_{unit}" in columns)
