"""Numbers as an engineer says them, in the user's currency and unit of fuel.

The engine always works in US dollars, litres and fractions, so a change of units changes no result.
"""

import math
from dataclasses import dataclass
from typing import Any

from mgcore.project import Project
from mgcore.project.fields import FRACTION, plain
from mgcore.project.keys import Key
from mgcore.project.labels import unit_label
from mgcore.project.money import LITRES_A_GALLON

NOTHING = "–"


def decimals_for(value: float, digits: int = 3) -> int:
    """The decimal places that show so many significant digits; negative for large values."""
    if value == 0 or not math.isfinite(value):
        return 0
    return min(digits - 1 - math.floor(math.log10(abs(float(f"{value:.{digits}g}")))), 6)


def fixed(value: float, decimals: int) -> str:
    if not math.isfinite(value):
        return NOTHING
    return f"{round(value, decimals) + 0.0:,.{max(decimals, 0)}f}".replace("-", "−")


def number(value: float, digits: int = 3) -> str:
    """Significant digits, without trailing zeros: 72.2, 16, 167,000."""
    text = fixed(value, decimals_for(value, digits))
    return text.rstrip("0").rstrip(".") if "." in text else text


def size(value: float) -> str:
    """Something to buy, so never rounded to tens: 4.39, 212, 8,818."""
    return fixed(value, 0) if abs(value) >= 100 else number(value)


def percent(fraction: float) -> str:
    """Whole percent, but never 0 % or 100 % for what is not quite that."""
    if not math.isfinite(fraction):
        return NOTHING
    value = round(100 * fraction, 7)
    if 0 < abs(value) < 0.01:
        return "under 0.01 %"
    if 99.9 < value < 100:
        return "over 99.9 %"
    if abs(value) < 9.95:
        return f"{number(value, 2)} %"
    return f"{fixed(value, 1 if 99 < value < 100 else 0)} %"


def count(value: float, noun: str) -> str:
    return f"{size(value)} {noun}{'' if value == 1 else 's'}"


def mass(kg: float) -> str:
    return f"{number(kg / 1000, 2 if kg < 1e5 else 3)} t" if kg >= 1000 else f"{number(kg, 2)} kg"


def currency_doubts(project: Project) -> list[str]:
    currency = project.display.currency.strip()
    if currency.upper() in ("$", "US$", "USD") or project.display.is_given("exchange_rate"):
        return []
    return [f"{currency} has no exchange rate yet, so all its sums are really US dollars."]


@dataclass(frozen=True)
class Units:
    currency: str = "$"
    per_dollar: float = 1.0
    fuel_unit: str = "L"
    per_fuel: float = 1.0
    """Units of fuel shown for one of the engine's."""
    generator: str = "diesel"

    @classmethod
    def of(cls, project: Project, like: Project | None = None) -> "Units":
        """For the project's own fuel, as the user of `like` (or of the project) wants it shown."""
        display, generator = (like or project).display, project.generator.preset
        fuel = ("gal", 1 / LITRES_A_GALLON) if display.fuel_unit == "gallon" else ("L", 1.0)
        if generator == "microturbine":
            fuel = ("MMBtu", 1.0)
        return cls(display.currency.strip(), display.exchange_rate, *fuel, generator)

    @property
    def baseline(self) -> str:
        """What the generator alone is called within a sentence."""
        return f"{self.generator} alone"

    def money(self, dollars: float) -> str:
        """A sum: $167,000."""
        shown = dollars * self.per_dollar
        cents = 0 < abs(shown) < 10
        return self._with_currency(fixed(shown, 2 if cents else min(decimals_for(shown), 0)))

    def price(self, dollars: float) -> str:
        """A price of one unit: $0.198."""
        shown = dollars * self.per_dollar
        decimals = min(max(decimals_for(shown), 0), 3)
        return self._with_currency(fixed(shown, 2 if decimals == 1 else decimals))  # never $42.4

    def per_kwh(self, dollars: float) -> str:
        return f"{self.price(dollars)}/kWh" if math.isfinite(dollars) else NOTHING

    def fuel(self, amount: float) -> str:
        return f"{number(amount * self.per_fuel)} {self.fuel_unit}"

    def label(self, unit: str) -> str:
        """A unit written with the tokens `$` and `fuel`, such as "$/fuel", as the user sees it."""
        if unit == FRACTION:
            return "%"
        return str(unit_label(unit.replace("fuel", self.fuel_unit))).replace("$", self.currency)

    def factor(self, unit: str) -> float:
        """What an engine's value in that unit is multiplied by, to be shown."""
        if unit == FRACTION:
            return 100.0
        top, _, bottom = unit.partition("/")
        factor = self.per_dollar if "$" in top else self.per_fuel if top == "fuel" else 1.0
        return factor / self.per_fuel if bottom == "fuel" else factor

    def heading(self, label: str, unit: str) -> str:
        """For an axis, a column or a field: "Fuel price (KES/L)"."""
        return f"{label} ({self.label(unit)})" if unit else label

    def setting(self, key: Key, value: Any) -> str:
        """A parameter's value with its unit."""
        if value is None:
            return key.about.unset or NOTHING
        if isinstance(value, bool):
            return "yes" if value else "no"
        unit = key.about.unit
        if isinstance(value, int | float):
            shown = value * self.factor(unit)
            text = fixed(shown, 0) if abs(shown) >= 1e4 else number(shown, 5)
            return f"{text} {self.label(unit)}".strip()
        return f"{_listed(plain(value))} {'' if unit == FRACTION else unit}".strip()

    def _with_currency(self, digits: str) -> str:
        if digits == NOTHING:
            return digits
        sign = "−" if digits.startswith("−") else ""
        gap = " " if self.currency[-1].isalnum() else ""
        return f"{sign}{self.currency}{gap}{digits.removeprefix('−')}"


def _listed(value: Any, nested: bool = False) -> str:
    if isinstance(value, dict):
        text = ", ".join(f"{name} {_listed(item, True)}" for name, item in value.items())
    elif isinstance(value, list):
        text = ", ".join(_listed(item, True) for item in value)
    else:
        return f"{value:.6g}" if isinstance(value, float) else str(value)
    return f"({text})" if nested else text
