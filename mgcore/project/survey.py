"""The rows of a village survey, and the typical customers that they refer to."""

import re
from dataclasses import dataclass
from functools import cache
from typing import Self

from pydantic import ValidationInfo, field_validator, model_validator

from mgcore.errors import InputError
from mgcore.project.fields import Table, param
from mgcore.project.keys import describe_keys
from mgcore.project.labels import Label
from mgcore.project.numbers import decimal_marks, typed_number
from mgcore.project.presets import shipped
from mgcore.words import say, translated

MAX_ROWS = 500


class Appliance(Table):
    """Appliances of one kind, each on for `hours` a day at some time from `from_h` to `to_h`."""

    name: str = param("", "Appliance", "What it is.")
    count: int = param(1, "How many", "In the whole village.", low=0, high=10**7)
    watts: float = param(..., "Power", "What one draws while it is on.", "W", low=0, high=1e8)
    hours: float = param(..., "Use", "Hours on, on a day when it is used.", "h", low=0, high=24)
    from_h: float = param(0, "From", "The earliest hour that it is on.", "h", low=0, high=24)
    to_h: float = param(24, "Until", "The latest; it may be past midnight.", "h", low=0, high=24)
    days_per_week: int = param(7, "Days a week", "Counted from Monday.", low=1, high=7)

    @model_validator(mode="after")
    def _check_window(self) -> Self:
        if self.hours > self.window_h + 1e-9:
            raise InputError(
                "survey.hours_do_not_fit",
                "{hours:g} hours of use do not fit between {from_h:g} and {to_h:g} o'clock. Widen "
                "those times, on a 24-hour clock, or cut the hours.",
                hours=self.hours,
                from_h=self.from_h,
                to_h=self.to_h,
            )
        return self

    @property
    def window_h(self) -> float:
        return (self.to_h - self.from_h) % 24 or 24

    @property
    def kwh_per_day(self) -> float:
        """For all of them, as a mean over the week."""
        return self.count * self.watts / 1000 * self.hours * self.days_per_week / 7


def pasted_appliances(text: str) -> list[dict[str, str | float]]:
    """Rows copied from a spreadsheet, in the order of `Appliance`'s fields, less empty cells."""
    columns = describe_keys(Appliance).values()
    lines = [re.split("\t" if "\t" in line else ";", line.rstrip()) for line in text.splitlines()]
    marks = decimal_marks(cell for cells in lines for cell in cells[1:])
    rows = []
    for at, cells in enumerate(lines, 1):
        if len(cells) > len(columns):
            raise InputError(
                "survey.too_many_columns",
                "Pasted row {row} has {count} columns. Copy only the {most} of this table.",
                row=at,
                count=len(cells),
                most=len(columns),
            )
        row: dict[str, str | float] = {}
        for key, cell in zip(columns, map(str.strip, cells), strict=False):
            place = say("“{column}” in pasted row {row}", row=at, column=key.about.label)
            value = typed_number(place, cell, marks) if key.is_number else cell or None
            if value is not None:
                row[key.field] = value
        rows.append(row)
    return [row for row in rows if row]


@dataclass(frozen=True)
class CustomerKind:
    """Its English label and its appliances' names seed its load, so they must never change."""

    label_text: Label
    appliances: tuple[Appliance, ...]
    metered: bool

    @property
    def label(self) -> str:
        return str(self.label_text)

    @property
    def appliance_labels(self) -> list[str]:
        return [translated(appliance.name) for appliance in self.appliances]

    @property
    def kwh_per_day(self) -> float:
        return sum(appliance.kwh_per_day for appliance in self.appliances)


@cache
def customer_kinds() -> dict[str, CustomerKind]:
    return {
        name: CustomerKind(
            Label(kind["label"]),
            tuple(Appliance(**appliance) for appliance in kind["appliances"]),
            kind.get("metered", True),
        )
        for name, kind in shipped("customers").items()
    }


class Customers(Table):
    """Customers of one kind."""

    kind: str = param(..., "Customer", "One of the typical customers.")
    count: int = param(..., "How many", "In the whole village.", low=0, high=10**7)
    kwh_per_day: float | None = param(
        None,
        "Use of each",
        "Daily energy of one such customer.",
        "kWh/day",
        low=0,
        high=1e6,
        unset="typical of the kind",
    )

    @field_validator("kind")
    @classmethod
    def _known_kind(cls, kind: str) -> str:
        name = "-".join(kind.lower().replace("_", " ").split())
        if name not in customer_kinds():
            raise InputError(
                "survey.unknown_kind",
                "There is no {kind!r}. Choose from {kinds}, or list its appliances in {other_key}.",
                kind=kind,
                kinds=list(customer_kinds()),
                other_key="load.appliances",
            )
        return name

    @field_validator("count", mode="before")
    @classmethod
    def _whole(cls, count: object, info: ValidationInfo) -> object:
        kind = customer_kinds().get(info.data.get("kind", ""))  # a wrong kind is reported first
        if kind and isinstance(count, int | float) and (-1e15 < count < 0 or count % 1):
            raise InputError(
                "survey.bad_count",
                "It is {value:g} for “{customer}”. Give a whole number, 0 or more.",
                value=count,
                customer=kind.label_text,
            )
        return count

    @property
    def typical(self) -> CustomerKind:
        return customer_kinds()[self.kind]

    @property
    def each_kwh_per_day(self) -> float:
        return self.typical.kwh_per_day if self.kwh_per_day is None else self.kwh_per_day
