"""One piece of equipment, as a catalogue or a quotation describes it."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Literal, Self

from pydantic import model_validator

from mgcore.errors import InputError
from mgcore.project.fields import Table, param, share
from mgcore.words import Text

MOST_ITEMS = 200
FUEL_LOADS = {"fuel_25": 0.25, "fuel_50": 0.5, "fuel_75": 0.75, "fuel_100": 1.0}
_COMMON = ("name", "size", "price")


@dataclass(frozen=True)
class Kind:
    label: Text
    table: str
    unit: str
    """Of an item's size."""
    sizes: tuple[float, float]
    fields: tuple[str, ...]
    """Those of an `Item` that describe it."""


KINDS = {
    "module": Kind(Text("Module"), "pv", "W", (5, 2000), (*_COMMON, "temp_coefficient", "noct_c")),
    "rack": Kind(
        Text("Rack"),
        "battery",
        "kWh",
        (0.1, 1e4),
        (*_COMMON, "chemistry", "max_kw", "life_cycles"),
    ),
    "inverter": Kind(Text("Inverter"), "converter", "kW", (0.1, 1e4), (*_COMMON, "efficiency")),
    "set": Kind(Text("Generator set"), "generator", "kW", (0.1, 1e5), (*_COMMON, *FUEL_LOADS)),
}


def _fuel(label: str) -> Any:
    return param(None, label, "From its data sheet.", "fuel/h", above=0, high=1e5)


class Item(Table):
    """What it does not give stays as the project has it."""

    kind: Literal["module", "rack", "inverter", "set"] = param(..., "Kind", "What it is.")
    name: str = param("", "Name", "Such as its maker and model.")
    size: float = param(
        ..., "Size", "A module's W, a rack's kWh, or the kW of an inverter or a set."
    )
    price: float | None = param(None, "Price of one", "Installed.", low=0, high=1e21)
    currency: str = param("$", "Currency", "Of its price.")
    temp_coefficient: float | None = share(None, "Loss per °C", "Above 25 °C.", high=0.02)
    noct_c: float | None = param(
        None, "Cell temperature (NOCT)", "From its data sheet.", "°C", low=20, high=80
    )
    chemistry: Literal["li-ion", "lead-acid"] | None = param(
        None, "Chemistry", "Of its cells.", choice_labels=("Li-ion", "Lead-acid")
    )
    max_kw: float | None = param(
        None, "Power", "Its fastest continuous discharge.", "kW", above=0, high=1e6
    )
    life_cycles: float | None = param(
        None, "Cycle life", "Equivalent full cycles.", "cycles", low=1, high=1e7
    )
    efficiency: float | None = share(None, "Efficiency", "In either direction.", low=0.05)
    fuel_25: float | None = _fuel("Fuel at quarter load")
    fuel_50: float | None = _fuel("Fuel at half load")
    fuel_75: float | None = _fuel("Fuel at three-quarter load")
    fuel_100: float | None = _fuel("Fuel at full load")

    @property
    def fuel_curve(self) -> tuple[tuple[float, float], ...]:
        points = ((load, getattr(self, name)) for name, load in FUEL_LOADS.items())
        return tuple((load, fuel) for load, fuel in points if fuel)

    @model_validator(mode="after")
    def _check(self) -> Self:
        kind = KINDS[self.kind]
        if not kind.sizes[0] <= self.size <= kind.sizes[1]:
            raise InputError(
                "catalogue.bad_size",
                "Its size is {size:,g} {unit}. Give it in {unit}, from {low:,g} to {high:,g}.",
                size=self.size,
                unit=kind.unit,
                low=kind.sizes[0],
                high=kind.sizes[1],
            )
        if others := [n for n in self.given() if n not in (*kind.fields, "kind", "currency")]:
            raise InputError(
                "catalogue.other_kind",
                "It gives {field}, which is not for the kind {kind}. Leave that empty.",
                field=others[0],
                kind=self.kind,
            )
        curve = self.fuel_curve
        if len(curve) == 1 or any(a[1] >= b[1] for a, b in pairwise(curve)):
            raise InputError(
                "catalogue.bad_fuel",
                "Give its fuel an hour at two or more loads, rising with the load, or at none.",
            )
        return self


def check_items(items: tuple[Item, ...]) -> tuple[Item, ...]:
    names = [(item.kind, item.name.strip()) for item in items]
    if len(items) > MOST_ITEMS:
        raise InputError(
            "catalogue.too_many",
            "A project keeps at most {most} pieces of equipment. Remove some first.",
            most=MOST_ITEMS,
        )
    if not all(name for _, name in names):
        raise InputError("catalogue.no_name", "Give each piece of equipment a name.")
    if twice := [name for kind, name in names if names.count((kind, name)) > 1]:
        raise InputError(
            "catalogue.name_taken",
            "Two pieces of equipment are called “{name}”. Give each its own name.",
            name=twice[0],
        )
    return items
