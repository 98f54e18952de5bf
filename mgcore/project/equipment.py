"""The parts of the plant. Defaults are the study's."""

from collections.abc import Mapping
from itertools import pairwise
from statistics import linear_regression
from typing import Any, Literal, Self

from pydantic import field_validator, model_validator

from mgcore.errors import InputError
from mgcore.project.fields import Table, param, price, share
from mgcore.project.presets import preset
from mgcore.project.work import Work

_LARGEST = 1e6


def capex(default: float, unit: str = "$/kW") -> Any:
    return price(
        default,
        "Price",
        "Installed cost for each unit of size.",
        unit,
        common=True,
        feeds=Work.COSTS,
    )


def upkeep(default: float) -> Any:
    return share(
        default,
        "Yearly upkeep",
        "Fixed operation and maintenance (O&M) each year, as a share of the price.",
        feeds=Work.COSTS,
    )


def life(default: float, common: bool = True) -> Any:
    help = "Years until it is bought again."
    return param(default, "Life", help, "years", low=0.1, high=200, common=common, feeds=Work.COSTS)


def replacement(default: float) -> Any:
    help = "What buying it again costs, as a share of the first price."
    return share(default, "Replacement price", help, high=5, feeds=Work.COSTS)


def _speed(default: float, label: str, help: str) -> Any:
    return param(default, label, help, "m/s", low=0, high=100)


class Pv(Table):
    """Solar array"""

    feeds = Work.YEAR

    capex_per_kw: float = capex(1210, "$/kWp")
    module_kw: float = param(
        0.255,
        "Module rating",
        "Nameplate power of one module.",
        "kWp",
        low=0.001,
        high=1e5,
        common=True,
        feeds=Work.OPERATION,
    )
    life_years: float = life(25)
    derate: float = share(
        0.8818,
        "Derating",
        "Share of the nameplate power left after dirt, wiring and mismatch.",
        above=0,
        high=1.5,
        common=True,
        feeds=Work.OPERATION,
    )
    tilt_deg: float | None = param(
        None,
        "Tilt",
        "Angle of the array from the horizontal.",
        "°",
        low=0,
        high=90,
        unset="flat",
    )
    azimuth_deg: float | None = param(
        None,
        "Facing",
        "Compass bearing of a tilted array: 0 is north, 90 east, 180 south.",
        "°",
        low=0,
        high=360,
        unset="toward the equator",
    )
    temp_coefficient: float = share(
        0.0045,
        "Loss per °C",
        "Power lost for each degree of cell temperature above 25 °C.",
        high=0.02,
        feeds=Work.OPERATION,
    )
    noct_c: float = param(
        45.7,
        "Cell temperature (NOCT)",
        "The data sheet's nominal operating cell temperature.",
        "°C",
        low=20,
        high=80,
        feeds=Work.OPERATION,
    )
    om_fraction: float = upkeep(0.01)
    replacement_fraction: float = replacement(1)
    modules_per_string: int = param(
        1,
        "Modules a string",
        "Sizing buys whole strings.",
        low=1,
        high=1000,
        feeds=Work.BEST_DESIGN,
    )
    ac_fraction: float = share(
        0,
        "AC-coupled share",
        "Share of the modules on PV inverters of their own, which need no converter.",
        feeds=Work.OPERATION,
    )
    inverter_efficiency: float = share(
        0.97,
        "PV inverter efficiency",
        "From the modules to the load.",
        low=0.05,
        feeds=Work.OPERATION,
    )
    dc_ac_ratio: float = param(
        1.2,
        "DC to AC ratio",
        "The modules' rating over that of their inverters, which clip the rest.",
        low=0.1,
        high=10,
        feeds=Work.OPERATION,
    )
    inverter_capex_per_kw: float = price(
        100, "PV inverter price", "Installed, for each kW of AC rating.", "$/kW", feeds=Work.COSTS
    )
    inverter_life_years: float = param(
        15,
        "PV inverter life",
        "Years until it is bought again.",
        "years",
        low=0.1,
        high=200,
        feeds=Work.COSTS,
    )


class Wind(Table):
    """Wind turbines"""

    feeds = Work.OPERATION

    capex_per_kw: float = capex(1500)
    turbine_kw: float = param(
        3.5, "Turbine rating", "Rated power of one turbine.", "kW", low=0.001, high=1e5, common=True
    )
    hub_height_m: float = param(
        14.5,
        "Hub height",
        "Height of the rotor above the ground.",
        "m",
        low=0.5,
        high=300,
        common=True,
    )
    life_years: float = life(20)
    shear_exponent: float = param(
        0.14,
        "Shear exponent",
        "How fast wind grows with height: 0.14 over open land.",
        low=0,
        high=1,
    )
    cut_in_ms: float = _speed(2.8, "Cut-in speed", "Below this the turbine gives nothing.")
    rated_ms: float = _speed(11, "Rated speed", "From this speed up it gives its rating.")
    cut_out_ms: float = _speed(22, "Cut-out speed", "Above this it shuts down.")
    power_curve: tuple[tuple[float, float], ...] | None = param(
        None,
        "Power curve",
        "The maker's points, as [m/s, kW] pairs; nothing outside them.",
        unset="a curve from the three speeds",
    )
    om_fraction: float = upkeep(0.03)
    replacement_fraction: float = replacement(1)
    ac_coupled: bool = param(False, "AC-coupled", "On the AC side, with no rectifier.")

    @field_validator("power_curve")
    @classmethod
    def _check_curve(cls, curve: tuple[tuple[float, float], ...]) -> Any:
        if len(curve) < 2 or any(a[0] >= b[0] for a, b in pairwise(curve)):
            raise InputError(
                "wind.curve_order",
                "{key} needs two or more [m/s, kW] points, in order of rising speed.",
                key="wind.power_curve",
            )
        if any(not 0 <= value <= _LARGEST for point in curve for value in point):
            raise InputError(
                "wind.curve_range",
                "{key} needs speeds and powers from 0 to {high:,.0f}.",
                key="wind.power_curve",
                high=_LARGEST,
            )
        return curve

    @model_validator(mode="after")
    def _check_speeds(self) -> Self:
        if not self.cut_in_ms < self.rated_ms <= self.cut_out_ms:
            raise InputError(
                "wind.speed_order",
                "{key} ({cut_in_ms:g}), {rated_key} ({rated_ms:g}) and {cut_out_key} "
                "({cut_out_ms:g}) must rise in that order.",
                key="wind.cut_in_ms",
                cut_in_ms=self.cut_in_ms,
                rated_key="wind.rated_ms",
                rated_ms=self.rated_ms,
                cut_out_key="wind.cut_out_ms",
                cut_out_ms=self.cut_out_ms,
            )
        return self


class Battery(Table):
    """Battery"""

    feeds = Work.OPERATION

    preset: Literal["li-ion", "lead-acid"] = param(
        "li-ion",
        "Chemistry",
        "Fills in every battery value that is not given.",
        common=True,
        choice_labels=("Li-ion", "Lead-acid"),
    )
    capex_per_kwh: float = capex(300, "$/kWh")
    life_years: float = life(15)
    life_cycles: float = param(
        5475,
        "Cycle life",
        "Equivalent full cycles until it is worn out.",
        "cycles",
        low=1,
        high=1e7,
        common=True,
        feeds=Work.COSTS,
    )
    replace_by: Literal["first", "years", "cycles"] = param(
        "first",
        "Replace by",
        "Whether age, cycles or whichever comes first ends its life.",
        choice_labels=("First", "Years", "Cycles"),
        feeds=Work.COSTS,
    )
    soc_min: float = share(0.1, "Lowest charge", "The battery is not discharged below this.")
    soc_max: float = share(0.9, "Highest charge", "The battery is not charged above this.")
    round_trip: float = share(
        0.9, "Round-trip efficiency", "Share of the energy put in that comes out again.", low=0.05
    )
    self_discharge_per_month: float = share(
        0.075, "Self-discharge a month", "Share of the stored energy lost in a month.", high=0.99
    )
    kw_per_kwh: float = param(
        0.2726,
        "Power per kWh",
        "Fastest charge or discharge for each kWh of size.",
        "kW/kWh",
        above=0,
        high=100,
    )
    max_kw: float | None = param(
        None,
        "Power cap",
        "Fastest charge or discharge, whatever the size.",
        "kW",
        low=0,
        high=1e9,
        unset="no cap",
    )
    fade_per_cycle: float = share(
        0.000055, "Fade per cycle", "Share of the capacity lost with each full cycle.", high=0.002
    )
    om_fraction: float = upkeep(0.01)
    replacement_fraction: float = replacement(0.9)
    unit_kwh: float | None = param(
        None,
        "Rack",
        "Sizing buys whole racks of this size.",
        "kWh",
        low=0.001,
        high=1e9,
        unset="any size",
        feeds=Work.BEST_DESIGN,
    )

    @classmethod
    def preset_values(cls, given: Mapping[str, Any]) -> Mapping[str, Any]:
        return preset("battery", given.get("preset"))

    @model_validator(mode="after")
    def _check_window(self) -> Self:
        if self.soc_min >= self.soc_max:
            raise InputError(
                "battery.soc_order",
                "{key} ({soc_min:percent}) must be below {other_key} ({soc_max:percent}).",
                key="battery.soc_min",
                soc_min=self.soc_min,
                other_key="battery.soc_max",
                soc_max=self.soc_max,
            )
        return self


class Generator(Table):
    """Generator"""

    feeds = Work.OPERATION

    preset: Literal["diesel", "microturbine"] = param(
        "diesel",
        "Type",
        "Fills in every generator value that is not given. Diesel is counted in litres, a "
        "microturbine's gas in MMBtu.",
        common=True,
        choice_labels=("Diesel", "Microturbine"),
    )
    fuel_price: float = price(
        0.8454, "Fuel price", "Delivered to the site.", "$/fuel", feeds=Work.COSTS
    )
    capex_per_kw: float = capex(781.25)
    min_load: float = share(
        0.3, "Minimum load", "While on, it makes at least this share of its rating.", common=True
    )
    life_hours: float = param(
        15000,
        "Running life",
        "Hours of running until it is bought again.",
        "h",
        low=100,
        high=1e7,
        common=True,
        feeds=Work.COSTS,
    )
    fuel_per_kwh: float = param(
        0.246,
        "Fuel per kWh",
        "Fuel burnt for each kWh it makes.",
        "fuel/kWh",
        low=0,
        high=100,
    )
    fuel_per_rated_kwh: float = param(
        0.08145,
        "No-load fuel",
        "Fuel burnt each hour it is on, for each kW of its rating.",
        "fuel/kWh",
        low=0,
        high=100,
    )
    fuel_curve: tuple[tuple[float, float], ...] | None = param(
        None,
        "Fuel curve",
        "The data sheet's points, as [share of the rating, fuel an hour] pairs. The nearest "
        "straight line gives the two figures for fuel.",
        unset="the two figures for fuel",
    )
    fuel_curve_kw: float | None = param(
        None,
        "Rating on the data sheet",
        "Of the set that the fuel curve is for.",
        "kW",
        above=0,
        high=1e9,
        unset="a listed set's own",
    )
    co2_kg_per_fuel: float = param(
        2.68,
        "CO₂ from fuel",
        "Carbon dioxide from burning one unit of fuel.",
        "kg/fuel",
        low=0,
        high=1e4,
        feeds=Work.COSTS,
    )
    pollutants_g_per_kwh: dict[str, float] = param(
        {"co": 4.063, "nox": 18.857, "so2": 0.074, "voc": 1.502, "pm": 1.338},
        "Other pollutants",
        "Grams for each kWh it makes, under any names; they are summed.",
        "g/kWh",
        feeds=Work.COSTS,
    )
    om_per_hour: float = price(
        0.24, "Upkeep per hour", "Servicing for each hour it runs.", "$/h", feeds=Work.COSTS
    )
    om_per_kwh: float = price(
        0, "Upkeep per kWh", "Servicing for each kWh it makes.", "$/kWh", feeds=Work.COSTS
    )
    om_per_rated_kwh: float = price(
        0,
        "Upkeep per rated kWh",
        "Servicing for each hour it runs and each kW of its rating.",
        "$/kWh",
        feeds=Work.COSTS,
    )
    om_fraction: float = upkeep(0.02)
    start_cost: float = price(
        0.45, "Cost of a start", "Wear and fuel for one start.", "$", feeds=Work.COSTS
    )
    stop_cost: float = price(
        0.23, "Cost of a stop", "Wear and fuel for one stop.", "$", feeds=Work.COSTS
    )
    life_years: float = life(25, common=False)
    replacement_fraction: float = replacement(0.88)

    @classmethod
    def preset_values(cls, given: Mapping[str, Any]) -> Mapping[str, Any]:
        return preset("generator", given.get("preset")) | cls.fitted_fuel(given)

    @staticmethod
    def fitted_fuel(given: Mapping[str, Any]) -> dict[str, float]:
        """The two figures for fuel, by least squares, when a data sheet's curve is given."""
        if "fuel_curve" not in given:
            return {}
        try:
            loads, fuels = zip(*given["fuel_curve"], strict=True)
            slope, idle = linear_regression(loads, [f / given["fuel_curve_kw"] for f in fuels])
            if idle < 0:  # no set makes fuel while it idles
                slope, idle = linear_regression(loads, fuels, proportional=True)
                slope /= given["fuel_curve_kw"]
        except (KeyError, TypeError, ValueError, ArithmeticError):
            loads, slope = (), 0
        if not (slope > 0 and all(0 <= load <= 1.2 for load in loads)):
            raise InputError(
                "generator.bad_fuel_curve",
                "{key} needs two or more [share of the rating, fuel an hour] points that rise, "
                "such as [[0.5, 29], [1, 54]], and the set's rating in generator.fuel_curve_kw.",
                key="generator.fuel_curve",
            )
        return {"fuel_per_kwh": slope, "fuel_per_rated_kwh": idle}

    @field_validator("pollutants_g_per_kwh")
    @classmethod
    def _check_pollutants(cls, grams: dict[str, float]) -> dict[str, float]:
        if any(not 0 <= value <= _LARGEST for value in grams.values()):
            raise InputError(
                "generator.pollutant_range",
                "{key} needs every pollutant to be from 0 to {high:,.0f} g/kWh.",
                key="generator.pollutants_g_per_kwh",
                high=_LARGEST,
            )
        return grams


class Converter(Table):
    """Converter"""

    feeds = Work.OPERATION

    capex_per_kw: float = capex(223.64)
    rated_kw: float | None = param(
        None,
        "Rating",
        "The most AC power it passes, either way.",
        "kW",
        low=0,
        high=1e9,
        common=True,
        unset="the peak load",
    )
    peak_margin: float = share(
        0, "Margin for motor starts", "Added to the peak load in the automatic rating.", high=10
    )
    unit_kw: float | None = param(
        None,
        "Inverter unit",
        "It is bought in whole units of this size.",
        "kW",
        low=0.001,
        high=1e9,
        unset="any size",
    )
    inverter_efficiency: float = share(
        0.9, "Inverter efficiency", "From the DC bus to the load.", low=0.05, common=True
    )
    rectifier_efficiency: float = share(
        0.9,
        "Rectifier efficiency",
        "From the turbines or the generator to the DC bus.",
        low=0.05,
        common=True,
    )
    life_years: float = life(20, common=False)
    om_fraction: float = upkeep(0)
    replacement_fraction: float = replacement(1)
