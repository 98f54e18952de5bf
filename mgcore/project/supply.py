"""What a site may have besides: listed generator sets, a utility, a river, a load that can wait."""

from collections.abc import Mapping
from typing import Any, Literal, Self

from pydantic import ValidationInfo, create_model, field_validator, model_validator

from mgcore.errors import InputError
from mgcore.project.equipment import Generator, capex, life, replacement, upkeep
from mgcore.project.fields import Table, about, param, price, share
from mgcore.project.lists import MONTHS, number_row, parse_numbers
from mgcore.project.sources import DateOrder
from mgcore.project.work import Work

MOST_SETS = 6
LARGEST_KW = 1e9
LARGEST_FLOW_L_S = 1e9
_FUEL_KEYS = ("preset", "fuel_price", "co2_kg_per_fuel")
"""All sets burn the same fuel. Every other key of `[generator]` describes a machine."""


def _date_order(label: str) -> Any:
    help = "How to read a date such as 03/04/24."
    return param(None, label, help, unset="as the dates show", feeds=Work.YEAR)


class _Listed(Table):
    name: str = param("", "Name", "What the operators call it.")
    rated_kw: float = param(..., "Rating", "Its prime power.", "kW", above=0, high=LARGEST_KW)
    owned: bool = param(True, "Owned", "Off, it is bought at the start.")
    hours_run: float = param(0, "Hours run", "As its meter reads today.", "h", low=0, high=1e7)


def _optional(name: str) -> tuple[Any, Any]:
    field = Generator.model_fields[name]
    text = about(field)
    assert text and field.annotation
    words = text.label_text.template, text.help_text.template, text.unit
    limits: dict[str, Any] = {"low": text.low, "high": text.high, "above": text.above}
    return field.annotation | None, param(None, *words, **limits, unset="as the new set")


_MACHINE = {name: _optional(name) for name in Generator.model_fields if name not in _FUEL_KEYS}
_Machine: Any = create_model("_Machine", __base__=_Listed, **_MACHINE)  # type: ignore[call-overload]


class GeneratorSet(_Machine):  # type: ignore[misc]
    """A set of fixed size. What it does not give is as in `[generator]`."""

    def machine(self, generator: Generator) -> Generator:
        own = {key: value for key, value in self.given().items() if key in _MACHINE}
        if "fuel_curve" in own:
            own.setdefault("fuel_curve_kw", self.rated_kw)
        shared = {key: value for key, value in generator if not key.startswith("fuel_curve")}
        return Generator.model_validate(shared | Generator.fitted_fuel(own) | own)


class Utility(Table):
    """Utility connection"""

    feeds = Work.OPERATION

    max_import_kw: float = param(
        0,
        "Connection",
        "The most that it can supply. 0 is no connection.",
        "kW",
        low=0,
        high=LARGEST_KW,
        common=True,
        feeds=Work.YEAR,
    )
    price_per_kwh: float = price(
        0.15, "Utility tariff", "What it charges.", "$/kWh", common=True, feeds=Work.COSTS
    )
    outage_hours: tuple[int, ...] | None = param(
        None,
        "Dark hours",
        "The hours, 0 to 23, in which it is off every day.",
        common=True,
        unset="none",
        feeds=Work.YEAR,
    )
    outage_file: str | None = param(
        None,
        "Outage log",
        "A series of on and off, or a list of starts and ends.",
        unset="none",
        feeds=Work.YEAR,
    )
    outage_date_order: DateOrder | None = _date_order("Date order of the log")
    outages_per_week: float = param(
        0, "Outages a week", "At random moments.", low=0, high=168, feeds=Work.YEAR
    )
    mean_outage_h: float = param(
        4, "Mean outage", "How long a random one lasts.", "h", above=0, high=8760, feeds=Work.YEAR
    )
    seed: int = param(
        0,
        "Outage seed",
        "The same seed gives the same outages.",
        low=0,
        high=2**32,
        feeds=Work.YEAR,
    )
    outage_load_fraction: float = share(
        1,
        "Critical load",
        "The share of the load that stays on in an outage. The rest is switched off.",
        above=0,
        common=True,
    )
    keep_soc: float = share(
        0.5, "Charge kept for outages", "While the utility is up, it supplies the load below this."
    )
    charges_battery: bool = param(
        True, "Utility may charge the battery", "Up to the charge that is kept for outages."
    )
    max_export_kw: float = param(
        0, "Export limit", "The most that it will take.", "kW", low=0, high=LARGEST_KW
    )
    export_price_per_kwh: float = price(
        0, "Export price", "What it pays.", "$/kWh", feeds=Work.COSTS
    )
    annual_charge: float = price(
        0, "Standing charge", "For the connection, each year.", "$/year", feeds=Work.COSTS
    )
    co2_kg_per_kwh: float = param(
        0.5, "CO₂ from the utility", "For each kWh.", "kg/kWh", low=0, high=100, feeds=Work.COSTS
    )

    @field_validator("outage_hours", mode="before")
    @classmethod
    def _hours(cls, hours: Any, info: ValidationInfo) -> tuple[int, ...]:
        key = f"utility.{info.field_name}"
        if isinstance(hours, str):
            hours = parse_numbers(key, hours.replace(",", " "))
        hours = hours if isinstance(hours, list | tuple) else [hours]
        if wrong := [h for h in hours if isinstance(h, bool) or h not in range(24)]:
            raise InputError(
                "utility.bad_hour",
                "{key} holds {hour!s}. Give whole hours from 0 to 23: 18 is from 18:00 to 19:00.",
                key=key,
                hour=wrong[0],
            )
        return tuple(sorted(set(map(int, hours))))

    @model_validator(mode="after")
    def _check_outages(self) -> Self:
        kinds = ("outage_hours", "outage_file", "outages_per_week")
        if len(given := [f"utility.{kind}" for kind in kinds if getattr(self, kind)]) > 1:
            raise InputError(
                "utility.outages_twice",
                "{key} and {other} each say when the utility is off. Keep one.",
                key=given[0],
                other=given[1],
            )
        if self.outages_per_week * self.mean_outage_h >= 168:
            raise InputError(
                "utility.never_up",
                "{count:g} outages of {hours:g} hours fill the whole week. Lower {key} or "
                "utility.mean_outage_h.",
                key="utility.outages_per_week",
                count=self.outages_per_week,
                hours=self.mean_outage_h,
            )
        return self


class Hydro(Table):
    """Run-of-river hydro"""

    feeds = Work.OPERATION

    head_m: float | None = param(
        None,
        "Net head",
        "The fall, less the losses in the pipe.",
        "m",
        above=0,
        high=2000,
        common=True,
        unset="no river",
    )
    monthly_flow_l_s: tuple[float, ...] | None = param(
        None,
        "Flow by month",
        "Twelve means, from January.",
        "L/s",
        common=True,
        unset="none",
        feeds=Work.YEAR,
    )
    flow_file: str | None = param(
        None, "Flow file", "A year of measured flows.", unset="none", feeds=Work.YEAR
    )
    flow_unit: Literal["L/s", "m3/s", "L/min", "m3/h", "ft3/s"] | None = param(
        None, "Flow unit", "Of the flow file.", unset="as the file states", feeds=Work.YEAR
    )
    flow_date_order: DateOrder | None = _date_order("Date order of the flows")
    capex_per_kw: float = capex(4000)
    residual_flow_l_s: float = param(
        0, "Flow left in the river", "It is never taken.", "L/s", low=0, high=1e9, common=True
    )
    efficiency: float = share(0.6, "Efficiency", "From water to wire.", above=0)
    min_flow_fraction: float = share(
        0.2, "Least flow", "Below this share of its rating, the turbine stops."
    )
    life_years: float = life(30, common=False)
    om_fraction: float = upkeep(0.03)
    replacement_fraction: float = replacement(1)

    @field_validator("monthly_flow_l_s", mode="before")
    @classmethod
    def _months(cls, value: object) -> tuple[float, ...]:
        return number_row("hydro.monthly_flow_l_s", value, MONTHS, 0, LARGEST_FLOW_L_S, "L/s")

    @model_validator(mode="after")
    def _check_river(self) -> Self:
        if self.monthly_flow_l_s and self.flow_file:
            raise InputError(
                "hydro.flow_twice",
                "{key} and hydro.flow_file each give the flow. Keep one.",
                key="hydro.monthly_flow_l_s",
            )
        if bool(self.head_m) != bool(self.monthly_flow_l_s or self.flow_file):
            raise InputError(
                "hydro.incomplete",
                "A river needs both its head and its flow. Give {key} too.",
                key="hydro.monthly_flow_l_s" if self.head_m else "hydro.head_m",
            )
        return self


class Deferrable(Table):
    """Load that can wait"""

    feeds = Work.OPERATION

    kwh_per_day: float = param(
        0,
        "Energy that can wait",
        "Such as a pump with a tank, or an ice maker. It is on top of the other load.",
        "kWh/day",
        low=0,
        high=1e9,
        common=True,
    )
    max_kw: float | None = param(
        None,
        "Its power",
        "The most that it draws.",
        "kW",
        above=0,
        high=LARGEST_KW,
        common=True,
        unset="no limit",
    )
    storage_kwh: float = param(
        0,
        "How much can wait",
        "The tank or store, as the energy that fills it.",
        "kWh",
        low=0,
        high=1e9,
        common=True,
    )

    @model_validator(mode="after")
    def _check_power(self) -> Self:
        if self.max_kw and 24 * self.max_kw < self.kwh_per_day * (1 - 1e-12):
            raise InputError(
                "deferrable.too_slow",
                "At {max_kw:g} kW, it cannot use {kwh:g} kWh in a day. Set {key} to "
                "{least_kw:,.4g} or more, or lower deferrable.kwh_per_day.",
                key="deferrable.max_kw",
                max_kw=self.max_kw,
                kwh=self.kwh_per_day,
                least_kw=self.kwh_per_day / 24,
            )
        return self


def no_river(key: str) -> InputError:
    return InputError(
        "hydro.no_river",
        "{key} asks for hydro, but there is no river. Give hydro.head_m and its flow.",
        key=key,
    )


def check_sets(sets: tuple[GeneratorSet, ...], machines: tuple[Generator, ...]) -> None:
    for number, (listed, machine) in enumerate(zip(sets, machines, strict=True), 1):
        if listed.hours_run >= machine.life_hours:
            raise InputError(
                "generators.worn_out",
                "Set {number} of {key} has run {hours_run:,g} hours, which is all of its life of "
                "{life_hours:,g}. Give it a longer life_hours, or leave it out.",
                key="generators",
                number=number,
                hours_run=listed.hours_run,
                life_hours=machine.life_hours,
            )


def check_count(sets: object) -> object:
    if isinstance(sets, list | tuple) and len(sets) > MOST_SETS:
        raise InputError(
            "generators.too_many",
            "{key} lists {count} sets. List at most {most}: count the smallest together as one.",
            key="generators",
            count=len(sets),
            most=MOST_SETS,
        )
    return [sets] if isinstance(sets, Mapping) else sets
