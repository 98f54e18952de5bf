"""Settings of the day-ahead plan."""

from typing import Any, Self

from pydantic import ValidationInfo, field_validator, model_validator

from mgcore.errors import InputError
from mgcore.project.fields import Table, param, share
from mgcore.project.lists import HOURS, number_row
from mgcore.project.planning import check_weights, weight
from mgcore.project.work import Work

TYPED_LIMITS = {
    "load_kw": (0, 1e7, "kW"),
    "irradiance_w_m2": (0, 1600, "W/m²"),
    "temp_c": (-70, 60, "°C"),
    "wind_ms": (0, 75, "m/s"),
}
"""The series that can be typed for the day, each with its range and unit."""


def _typed(label: str, help: str, unit: str) -> Any:
    return param(None, label, help, unit, unset="that of the chosen day", feeds=Work.DAY_PLAN)


class Dispatch(Table):
    """Day-ahead dispatch"""

    feeds = Work.LOOK_AHEAD

    day: int | None = param(
        None,
        "Day of the year",
        "The day to plan; 1 is 1 January.",
        low=1,
        high=365,
        unset="the day of peak load",
    )
    start_soc: float | None = share(
        None,
        "Charge at the start",
        "The battery's state of charge at midnight.",
        common=True,
        unset="as the year's simulation has it",
        feeds=Work.DAY_PLAN,
    )
    end_soc: float | None = share(
        None,
        "Charge at the end",
        "The least state of charge at the end of the day.",
        common=True,
        unset="where the priority rule ends the day",
        feeds=Work.DAY_PLAN,
    )
    max_unmet: float = share(
        0.01,
        "Most load shed",
        "Largest share of the day's load that may be shed.",
        common=True,
        feeds=Work.DAY_PLAN,
    )
    movable_fraction: float = share(
        0,
        "Movable load",
        "Share of each hour's load that may move within the day.",
        common=True,
        feeds=Work.DAY_PLAN,
    )
    ramp_kw_per_h: float | None = param(
        None,
        "Ramp limit",
        "Fastest change of the generator's output while it runs.",
        "kW/h",
        low=0,
        high=1e9,
        unset="no limit",
    )
    cost: float = weight("cost", 0.25)
    emissions: float = weight("emissions", 0.25)
    dump: float = weight("dump", 0.25)
    fossil: float = weight("fossil", 0.25)
    time_limit_s: float = param(
        30,
        "Time limit",
        "After this long, the search gives the best schedule that it has found, and says so.",
        "s",
        above=0,
        high=3600,
    )
    stress_sun_fraction: float = share(
        0.1,
        "Sunshine left",
        "In the stress tests, the share of the sunshine that is left.",
        feeds=Work.STRESS,
    )
    stress_wind_fraction: float = share(
        0.1,
        "Wind speed left",
        "In the stress tests, the share of the wind speed that is left.",
        feeds=Work.STRESS,
    )
    stress_variation_fraction: float = share(
        0.3,
        "Load varies by",
        "In the stress tests, each hour is up to this much above or below.",
        feeds=Work.STRESS,
    )
    stress_shift_fraction: float = share(
        0.3,
        "Load shifted",
        "In the stress tests, the share of the load that follows renewables.",
        feeds=Work.STRESS,
    )
    stress_cut_fraction: float = share(
        0.1,
        "Load cut",
        "In the last stress test, the shifted load is also cut by this share.",
        feeds=Work.STRESS,
    )
    load_kw: tuple[float, ...] | None = _typed(
        "Tomorrow's load", "Mean power in each of 24 hours, from midnight.", "kW"
    )
    irradiance_w_m2: tuple[float, ...] | None = _typed(
        "Tomorrow's sunshine",
        "Mean sunshine on the array in each of 24 hours, from midnight.",
        "W/m²",
    )
    temp_c: tuple[float, ...] | None = _typed(
        "Tomorrow's temperature", "Air temperature in each of 24 hours, from midnight.", "°C"
    )
    wind_ms: tuple[float, ...] | None = _typed(
        "Tomorrow's wind",
        "Wind speed at the height of the site's own measurements in each of 24 hours, from "
        "midnight.",
        "m/s",
    )

    @field_validator(*TYPED_LIMITS, mode="before")
    @classmethod
    def _hours(cls, value: object, info: ValidationInfo) -> tuple[float, ...]:
        name = info.field_name or ""
        row = number_row(f"dispatch.{name}", value, HOURS, *TYPED_LIMITS[name])
        if info.field_name == "irradiance_w_m2" and min(row) == max(row) > 0:
            raise InputError(
                "dispatch.sun_at_night",
                "{key} is {irradiance_w_m2:g} W/m² in every hour, even at night. Give 24 numbers "
                "from midnight, or choose a day with sunshine like tomorrow's.",
                key="dispatch.irradiance_w_m2",
                irradiance_w_m2=row[0],
            )
        return row

    @model_validator(mode="after")
    def _check_weights(self) -> Self:
        check_weights(self, "dispatch", ("cost", "emissions", "dump", "fossil"))
        return self
