"""How the plant is run, what sizing aims for, and where it searches."""

from typing import Any, Literal, Self

from pydantic import ValidationInfo, field_validator, model_validator

from mgcore.errors import InputError
from mgcore.project.fields import Table, param, price, share
from mgcore.project.parts import COUNTED_PARTS, SEARCHED_PARTS, SIZES
from mgcore.project.work import Work

WEIGHTS = ("cost", "emissions", "unmet", "dump", "fossil")
LARGEST_SIZE = 1e9
LONGEST_OUTAGE_H = 72

_WEIGHT_TEXT = {
    "cost": ("Low cost", "Weight of cost, relative to the generator alone."),
    "emissions": ("Low emissions", "Weight of emissions, relative to the generator alone."),
    "unmet": ("Reliability", "Weight of the share of the load that goes unmet."),
    "dump": (
        "Little waste",
        "Weight of the share of generated energy that is dumped (curtailment).",
    ),
    "fossil": ("Renewable share", "Weight of the share of generated energy that comes from fuel."),
}


def weight(name: str, default: float) -> Any:
    return param(default, *_WEIGHT_TEXT[name], low=0, high=1e6)


def check_weights(table: Table, name: str, keys: tuple[str, ...]) -> None:
    if not any(getattr(table, key) for key in keys):
        facts = {"key": name, "weights": [f"{name}.{key}" for key in keys]}
        raise InputError(
            "weights.all_zero",
            "The weights {weights} are all zero. Set at least one above 0.",
            **facts,
        )


class Operation(Table):
    """Operation"""

    feeds = Work.YEAR

    strategy: Literal["load-following", "cycle-charging"] = param(
        "load-following",
        "Generator strategy",
        "Load following makes only what is lacking; cycle charging also fills the battery.",
        common=True,
        choice_labels=("Load-following", "Cycle-charging"),
        feeds=Work.OPERATION,
    )
    generator_charges_battery: bool = param(
        True,
        "Generator may charge the battery",
        "Whether the generator's surplus is stored or dumped.",
        common=True,
        feeds=Work.OPERATION,
    )
    charge_setpoint: float = share(
        0.8,
        "Charge up to",
        "In cycle charging, a running generator stays on until this charge.",
        feeds=Work.OPERATION,
    )
    step_minutes: Literal[60, 30, 15, 10, 5] = param(
        60, "Time step", "Length of one step of the simulation.", "min"
    )
    reserve_load_fraction: float = share(
        0,
        "Reserve for load",
        "Spare power kept ready, as a share of the load; 10 % is customary.",
        feeds=Work.OPERATION,
    )
    reserve_pv_fraction: float = share(
        0,
        "Reserve for PV",
        "Share of the PV output that a cloud may take. The battery, or else the generator, stands "
        "ready for what the load would then lack; 25 % is customary.",
        feeds=Work.OPERATION,
    )
    reserve_wind_fraction: float = share(
        0,
        "Reserve for wind",
        "Share of the wind output that a lull may take. The battery, or else the generator, stands "
        "ready for what the load would then lack; 50 % is customary.",
        feeds=Work.OPERATION,
    )

    generators_in_parallel: bool = param(
        True,
        "Sets may run together",
        "Off, there is no synchronising panel, and one set runs at a time.",
        feeds=Work.OPERATION,
    )
    generator_always_on: bool = param(
        False,
        "A set always runs",
        "A set forms the grid whenever the utility does not, as when there is no battery inverter.",
        feeds=Work.OPERATION,
    )

    @model_validator(mode="after")
    def _check_strategy(self) -> Self:
        if self.strategy == "cycle-charging" and not self.generator_charges_battery:
            raise InputError(
                "operation.cannot_cycle_charge",
                "Cycle charging needs {key} = {needed}. Allow that, or set {setting}.",
                key="operation.generator_charges_battery",
                needed="true",
                setting='operation.strategy = "load-following"',
            )
        return self


class Objective(Table):
    """Goal and limits"""

    feeds = Work.BEST_DESIGN

    cost: float = weight("cost", 0.2)
    emissions: float = weight("emissions", 0.2)
    unmet: float = weight("unmet", 0.2)
    dump: float = weight("dump", 0.2)
    fossil: float = weight("fossil", 0.2)
    max_unmet: float = share(
        0.01,
        "Most unmet load",
        "Largest share of the year's load that may go unserved.",
        common=True,
    )
    min_renewable: float | None = share(
        None,
        "Least renewable share",
        "Smallest renewable share of the energy generated.",
        common=True,
        unset="no limit",
    )
    max_capex: float | None = price(
        None, "Budget", "The most that may be spent up front.", "$", common=True, unset="no limit"
    )

    min_renewable_served: float | None = share(
        None,
        "Least renewable share served",
        "Smallest renewable share of the energy served, which dumping cannot raise.",
        common=True,
        unset="no limit",
    )
    ride_through_h: int | None = param(
        None,
        "Outage to ride through",
        "The critical load must last so long without the utility, or where there is none, without "
        "any generator.",
        "h",
        low=1,
        high=LONGEST_OUTAGE_H,
        unset="no limit",
        feeds=Work.OPERATION,
    )
    min_ride_through: float = share(
        0.95, "Chance of riding through", "The least share of the year's starting hours."
    )

    @model_validator(mode="after")
    def _check_weights(self) -> Self:
        check_weights(self, "objective", WEIGHTS)
        return self


def _size(label: str, help: str, unit: str, unset: str = "0", feeds: Work = Work.DESIGN) -> Any:
    return param(
        None, label, help, unit, low=0, high=LARGEST_SIZE, common=True, unset=unset, feeds=feeds
    )


class OwnDesign(Table):
    """A design of your own"""

    feeds = Work.BEST_DESIGN

    pv_modules: float | None = _size("PV modules", "Number of modules.", "")
    turbines: float | None = _size("Wind turbines", "Number of turbines.", "")
    battery_kwh: float | None = _size("Battery", "Nameplate capacity.", "kWh")
    generator_kw: float | None = _size(
        "Generator",
        "Rating. Sizing keeps it too, unless search.generator_kw is given.",
        "kW",
        unset="1.05 × the peak load, rounded up",
        feeds=Work.BEST_DESIGN,
    )
    converter_kw: float | None = _size(
        "Converter",
        "Rating. Sizing keeps it too, unless search.converter_kw is given.",
        "kW",
        unset="the converter's own rating",
        feeds=Work.BEST_DESIGN,
    )
    hydro_kw: float | None = _size("Hydro", "Rating of the turbine.", "kW")

    @property
    def is_chosen(self) -> bool:
        """Whether the user has a design; without one, the plant is sized first."""
        return any(self.is_given(part.size) for part in SEARCHED_PARTS)


def _range(label: str, unit: str = "", unset: str = "follows the load, and grows") -> Any:
    return param(None, label, "The [lowest, highest] size to try.", unit, unset=unset)


class Search(Table):
    """Search"""

    feeds = Work.BEST_DESIGN

    solver: Literal[
        "pso", "ga", "multistart", "annealing", "global", "pattern", "surrogate", "grid"
    ] = param(
        "pso",
        "Solver",
        "The method that searches for the best design.",
        choice_labels=(
            "Particle swarm",
            "Genetic algorithm",
            "Multistart",
            "Simulated annealing",
            "Global search",
            "Pattern search",
            "Surrogate",
            "Exhaustive grid",
        ),
    )
    seed: int = param(0, "Seed", "The same seed gives the same design.", low=0, high=2**32 - 1)
    whole_units: bool = param(
        True, "Whole modules and turbines", "Off, they may be fractional, as in sizing by kW."
    )
    pv_modules: tuple[float, float] | None = _range("PV modules")
    turbines: tuple[float, float] | None = _range("Wind turbines")
    battery_kwh: tuple[float, float] | None = _range("Battery", "kWh")
    generator_kw: tuple[float, float] | None = _range(
        "Generator", "kW", "the generator is not sized"
    )

    converter_kw: tuple[float, float] | None = _range(
        "Converter", "kW", "the converter is not sized"
    )
    hydro_kw: tuple[float, float] | None = _range("Hydro", "kW", "follows the river")
    generator_choices_kw: tuple[float, ...] | None = param(
        None,
        "Generators on offer",
        "Sizing chooses one of these ratings. Include 0 to allow none.",
        "kW",
        unset="any rating",
    )

    @field_validator("generator_choices_kw")
    @classmethod
    def _check_choices(cls, ratings: tuple[float, ...]) -> tuple[float, ...]:
        if not (0 < len(ratings) <= 100 and all(0 <= kw <= LARGEST_SIZE for kw in ratings)):
            raise InputError(
                "search.bad_choices",
                "{key} needs from 1 to 100 ratings, each from 0 to {high:,.0f} kW.",
                key="search.generator_choices_kw",
                high=LARGEST_SIZE,
            )
        return tuple(sorted(set(ratings)))

    @property
    def sizes_generator(self) -> bool:
        return bool(self.generator_kw or self.generator_choices_kw)

    @field_validator(*SIZES)
    @classmethod
    def _check_range(cls, ends: tuple[float, float], info: ValidationInfo) -> tuple[float, float]:
        if not 0 <= ends[0] <= ends[1] <= LARGEST_SIZE:
            raise InputError(
                "search.bad_range",
                "{key} must be [lowest, highest] in that order, from 0 to {high:,.0f}.",
                key=f"search.{info.field_name}",
                high=LARGEST_SIZE,
            )
        return ends

    @model_validator(mode="after")
    def _check_whole(self) -> Self:
        for key in (part.size for part in COUNTED_PARTS):
            ends = getattr(self, key)
            if self.whole_units and ends and ends[1] // 1 < ends[0]:
                raise InputError(
                    "search.no_whole_number",
                    "{key} holds no whole number. Widen it, or set {setting}.",
                    key=f"search.{key}",
                    setting="search.whole_units = false",
                )
        return self
