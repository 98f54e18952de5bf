"""An input that a study varies, in words and on an axis."""

from dataclasses import dataclass

from mgcore.present.common.units import Units, size
from mgcore.project import Project
from mgcore.project.planning import WEIGHTS

NAMES = {
    "generator.fuel_price": "fuel price",
    "finance.interest_rate": "interest rate",
    "finance.inflation_rate": "inflation",
    "battery.capex_per_kwh": "battery price",
    "battery.life_years": "battery life",
    "design.generator_kw": "generator rating",
    "design.pv_modules": "number of modules",
    "design.turbines": "number of turbines",
    "design.battery_kwh": "battery size",
    "pv.capex_per_kw": "solar price",
    "pv.derate": "solar yield",
    "wind.capex_per_kw": "turbine price",
    "generator.capex_per_kw": "generator price",
    "finance.capex_per_connection": "cost of wires and meter",
    "load.kwh_per_day": "demand",
    "grid.extension_cost_per_km": "line cost",
    **{
        f"objective.{name}": f"weight on {Project.key(f'objective.{name}').about.label.lower()}"
        for name in WEIGHTS
    },
}
"""Others are named by their label and table."""


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def input_name(key: str) -> str:
    """As within a sentence: "fuel price", or "converter: rating"."""
    if key in NAMES:
        return NAMES[key]
    found = Project.key(key)
    words = [found.table_title, found.about.label]
    return ": ".join(text if text[:2].isupper() else text[0].lower() + text[1:] for text in words)


@dataclass(frozen=True)
class Varied:
    key: str
    units: Units

    @property
    def name(self) -> str:
        return input_name(self.key)

    @property
    def phrase(self) -> str:
        """As in "the fuel price"."""
        if self.key not in NAMES:
            return f"“{capital(self.name)}”"
        return self.name if self.name in ("inflation", "demand") else f"the {self.name}"

    @property
    def unit(self) -> str:
        return Project.key(self.key).about.unit

    @property
    def heading(self) -> str:
        return self.units.heading(capital(self.name), self.unit)

    @property
    def factor(self) -> float:
        return self.units.factor(self.unit)

    def text(self, value: float) -> str:
        """As in "$0.845/L" or "9 %"."""
        if self.unit.startswith("$"):
            amount = self.units.price(value * self.factor / self.units.per_dollar)
            return amount + self.units.label(self.unit.removeprefix("$"))
        return f"{size(value * self.factor)} {self.units.label(self.unit)}".strip()
