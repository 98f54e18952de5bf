"""Settings of the day-ahead plan."""

from typing import Self

from pydantic import model_validator

from mgcore.project.fields import Table, param, share
from mgcore.project.planning import check_weights, weight


class Dispatch(Table):
    """Day-ahead dispatch"""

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
    )
    end_soc: float | None = share(
        None,
        "Charge at the end",
        "The least state of charge at the end of the day.",
        common=True,
        unset="where the priority rule ends the day",
    )
    max_unmet: float = share(
        0.01, "Most unmet load", "Largest share of the day's load that may be shed.", common=True
    )
    movable_fraction: float = share(
        0, "Movable load", "Share of each hour's load that may move within the day.", common=True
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

    @model_validator(mode="after")
    def _check_weights(self) -> Self:
        check_weights(self, "dispatch", ("cost", "emissions", "dump", "fossil"))
        return self
