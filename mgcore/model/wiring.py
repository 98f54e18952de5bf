"""Which side of the converter each part is on, and what its power loses on the way."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from mgcore.project import Project
from mgcore.project.parts import PARTS, SOURCES, Part

DC_PARTS = tuple(part for part in PARTS if part.bus == "dc")
"""A plant has a converter only if it has one of these."""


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

    def renewable(self, columns: Mapping[str, Any], unit: str) -> Any:
        """All the sources together on the DC bus, from their columns `<name>_<unit>`."""
        return sum(columns[f"{part.name}_{unit}"] * self.to_dc(part) for part in SOURCES)
