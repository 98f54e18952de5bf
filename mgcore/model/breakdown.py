"""One design taken apart: its ledger, its parts' sizes and lives, and where the energy went."""

import numpy as np

from mgcore.model import costs
from mgcore.model.design import Design
from mgcore.model.ledger import Ledger
from mgcore.model.operation import Columns, conditions_of, operate, plants_of, rows, share
from mgcore.model.wiring import Wiring
from mgcore.project import Project
from mgcore.project.parts import BATTERY, GENERATOR, PARTS, SOURCES, Part


def ledger(project: Project, design: Design) -> Ledger:
    return costs.ledger_of(project, operate(conditions_of(project), design.row))


def sizes(project: Project, design: Design) -> dict[Part, float]:
    """Of every part, the converter too."""
    plant = plants_of(conditions_of(project), design.row)
    return {part: float(plant[part.size][0]) for part in PARTS}


def lives_years(project: Project, design: Design) -> dict[Part, float]:
    lives = costs.life_years(project, operate(conditions_of(project), design.row))
    return dict(zip(PARTS, lives[:, 0].tolist(), strict=True))


def year_of_payback(project: Project, design: Design, rival: Design) -> int | None:
    """The year from which `design` has for good cost no more than `rival`, undiscounted.

    Salvage is left out: it is not cash until the project ends.
    """
    both = costs.ledger_of(project, operate(conditions_of(project), np.array([design, rival])))
    own, other = np.cumsum(both.by_year() - both.by_year("salvage"), axis=0).T
    behind = own > other * (1 + 1e-12)
    return None if behind[-1] else int(np.flatnonzero(behind).max(initial=-1)) + 1


def energy_breakdown(project: Project, design: Design) -> dict[str, float]:
    """kWh a year. The sources and the generator, by name, equal `served`, `dumped` and `lost`.

    `lost` is in conversion and storage, less what the battery ends the year lower than it began.
    """
    year = rows(operate(conditions_of(project), design.row), 0)
    made = {part.name: year[f"{part.name}_kwh"] for part in (*SOURCES, GENERATOR)}
    served, dumped = year["load_kwh"] - year["unmet_kwh"], year["dumped_kwh"]
    lost = sum(made.values()) - served - dumped
    kwh = made | {"served": served, "dumped": dumped, "lost": lost, "unmet": year["unmet_kwh"]}
    return {name: float(value) for name, value in kwh.items()}


def load_shares(steps: Columns, wiring: Wiring) -> Columns:
    """Who carried the load in each step of a trace, by name, in kW at the load. They add up to it.

    The generator counts first, since while it runs the rule lets it carry all that it can.
    """
    served = steps["load_kw"] - steps["unmet_kw"]
    generator = np.minimum(steps["generator_kw"], served)
    discharge = np.maximum(steps["battery_kw"], 0) * wiring.to_load(BATTERY)
    battery = np.minimum(discharge, served - generator)
    used = share(served - generator - battery, steps["renewable_kw"])
    return {
        **{part.name: used * steps[f"{part.name}_kw"] * wiring.to_dc(part) for part in SOURCES},
        BATTERY.name: battery,
        GENERATOR.name: generator,
        "unmet": steps["unmet_kw"],
    }
