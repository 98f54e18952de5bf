"""What matters most: each uncertain input moved down and up, one at a time."""

import math
from dataclasses import dataclass

from mgcore.model.outcome import Outcome
from mgcore.model.plant import Model
from mgcore.parallel import Progress
from mgcore.project import Project
from mgcore.studies.sweeps import present_value, size_variants, today_of

CHANGE = 0.2
RATE_CHANGE = 0.02
"""Rates move by points, since a share of a rate near zero would be no change."""
RATES = ("finance.interest_rate", "finance.inflation_rate")
PRICES = (
    "generator.fuel_price",
    "pv.capex_per_kw",
    "wind.capex_per_kw",
    "battery.capex_per_kwh",
    "generator.capex_per_kw",
    "battery.life_years",
    "finance.capex_per_connection",
    *RATES,
)
SOLAR_YIELD, YIELD_CHANGE = "pv.derate", 0.1
OPERATING = ("load.kwh_per_day", SOLAR_YIELD)


@dataclass(frozen=True)
class End:
    """One input at a changed `value`: today's design `kept`, and the plant `resized`."""

    value: float
    kept: Outcome
    resized: Outcome


@dataclass(frozen=True)
class Swing:
    key: str
    low: End
    high: End

    @property
    def width(self) -> float:
        """How far the cost per kWh of today's design moves between the two ends."""
        width = abs(self.high.kept.results.lcoe - self.low.kept.results.lcoe)
        return 0.0 if math.isnan(width) else width


@dataclass(frozen=True)
class Tornado:
    """`swings` has the widest first, and leaves out inputs that change no cost."""

    today: Outcome
    swings: list[Swing]


def tornado(project: Project, jobs: int | None = None, progress: Progress | None = None) -> Tornado:
    today = today_of(project)
    swings = []
    for done, keys in enumerate((PRICES, OPERATING), 1):
        moves = [(key, value) for key in keys for value in _ends(project, key)]
        models = [Model(_moved(project, key, value)) for key, value in moves]
        sized = size_variants(models, keys, [0, 1], today, jobs)
        ends = [
            End(value, model.simulate(today.outcome.design), best)
            for (_, value), model, best in zip(moves, models, sized, strict=True)
        ]
        swings += [Swing(*swing) for swing in zip(keys, ends[::2], ends[1::2], strict=True)]
        if progress:
            progress(done, 2)
    return Tornado(today.outcome, sorted((s for s in swings if s.width), key=lambda s: -s.width))


def _ends(project: Project, key: str) -> list[float]:
    about, now = project.key(key).about, present_value(project, key) or 0.0
    step = RATE_CHANGE if key in RATES else (YIELD_CHANGE if key == SOLAR_YIELD else CHANGE) * now
    least = -math.inf if about.low is None else about.low
    return [max(now - step, least), min(now + step, about.high or math.inf)]


def _moved(project: Project, key: str, value: float) -> Project:
    """The same customers use more or less: scaling the load must not change their number."""
    return project.with_values({"finance.connections": project.connections, key: value})
