"""Finance, the grid as an alternative, and the units that people see."""

from typing import Literal

from pydantic import field_validator

from mgcore.errors import InputError
from mgcore.project.fields import Table, param, price, share
from mgcore.project.work import Work

LITRES_A_GALLON = 3.785411784
LOWEST_RATE, HIGHEST_RATE = 1e-6, 1e9


def is_dollar(currency: str) -> bool:
    return currency.strip().upper() in ("$", "US$", "USD")


class Finance(Table):
    """Finance"""

    feeds = Work.COSTS

    interest_rate: float = share(
        0.09, "Interest rate", "The nominal cost of capital, each year.", low=-0.1
    )
    inflation_rate: float = share(
        0.057, "Inflation", "How fast all prices rise, each year.", low=-0.1
    )
    years: int = param(
        25,
        "Project life",
        "Years over which costs are counted.",
        "years",
        low=1,
        high=100,
        common=True,
    )
    salvage: bool = param(
        True, "Credit salvage", "Credit the unused life of each part at the end of the project."
    )
    connections: int | None = param(
        None,
        "Connections",
        "Customers with a meter.",
        low=1,
        high=10**8,
        common=True,
        unset="counted from the survey or the built-in village",
    )
    capex_per_connection: float = price(
        0, "Wires and meter", "Distribution cost for each connection.", "$/connection", common=True
    )
    soft_cost_fraction: float = share(
        0,
        "Soft costs",
        "Development, transport and permits, as a share of the equipment.",
        high=5,
        common=True,
    )
    annual_cost_per_connection: float = price(
        0,
        "Running the business",
        "Billing and service for each connection, each year.",
        "$/year",
    )
    other_capex: float = price(
        0, "Other up-front cost", "Distribution, civil works or development, as a lump sum.", "$"
    )
    other_annual_cost: float = price(
        0, "Other yearly cost", "Staff, insurance and the like.", "$/year"
    )


class Grid(Table):
    """Grid extension"""

    feeds = Work.BEST_OUTCOME

    distance_km: float = param(
        111,
        "Distance to the grid",
        "Length of the line that would reach the site.",
        "km",
        low=0,
        high=1e5,
        common=True,
    )
    extension_cost_per_km: float = param(
        157470,
        "Cost of the line",
        "Building one kilometre of line.",
        "$/km",
        low=1,
        high=1e12,
        common=True,
    )
    price_per_kwh: float = price(
        0.125, "Grid tariff", "What the grid charges for energy.", "$/kWh", common=True
    )
    private_generator_low_per_kwh: float = price(
        0.8, "Private generators, from", "What small private generators cost, at least.", "$/kWh"
    )
    private_generator_high_per_kwh: float = price(
        1.5, "Private generators, to", "What small private generators cost, at most.", "$/kWh"
    )
    kerosene_low_per_kwh: float = price(
        1, "Kerosene, from", "What light from kerosene costs, at least.", "$/kWh"
    )
    kerosene_high_per_kwh: float = price(
        2.5, "Kerosene, to", "What light from kerosene costs, at most.", "$/kWh"
    )


class Display(Table):
    """Units on screen"""

    feeds = Work.DISPLAY

    currency: str = param(
        "$",
        "Currency",
        "The symbol or code shown. Files and JSON always hold US dollars.",
        common=True,
    )
    exchange_rate: float = param(
        1,
        "Exchange rate",
        "Units of that currency to one US dollar.",
        low=LOWEST_RATE,
        high=HIGHEST_RATE,
        common=True,
    )
    fuel_unit: Literal["litre", "gallon"] = param(
        "litre",
        "Diesel by the",
        "Litre or US gallon. Files and JSON always hold litres.",
        common=True,
        choice_labels=("Litre", "Gallon"),
    )

    @property
    def has_rate(self) -> bool:
        return is_dollar(self.currency) or self.is_given("exchange_rate")

    @field_validator("currency")
    @classmethod
    def _check_currency(cls, currency: str) -> str:
        if not 1 <= len(currency.strip()) <= 8 or not currency.isprintable():
            raise InputError(
                "display.bad_currency",
                "{key} needs a symbol or code of 1 to 8 characters, such as KES.",
                key="display.currency",
            )
        return currency
