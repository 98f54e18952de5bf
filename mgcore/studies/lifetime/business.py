"""The business case: what the operator pays and is paid.

Money is real, in today's prices, unless its name says nominal. So the tariff rises with inflation.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from mgcore.inputs.series import Floats
from mgcore.model.ledger import discounts, real_rate
from mgcore.model.outcome import Results
from mgcore.project import Project
from mgcore.studies.lifetime.returns import (
    ROUNDING,
    internal_rate,
    net_present_value,
    payback_years,
)
from mgcore.studies.lifetime.run import LifetimeRun
from mgcore.words import Notice

MONTHS = 12
DAYS_A_MONTH = 365 / MONTHS


@dataclass(frozen=True)
class BusinessCase:
    """None is a figure that does not exist, or that needs a tariff or a count of connections."""

    real_rate: float
    nominal_rate: float
    connections: int | None
    grant: float
    """The one that the project has: `business.grant_fraction` of the first capital cost."""
    break_even_tariff: float | None
    """With that grant and the collection rate."""
    break_even_tariff_nominal: float | None
    """For a tariff that is set once and never raised."""
    household_kwh_per_month: float | None
    break_even_monthly_bill: float | None
    cash_flow: list[float]
    """From year 0, at `tariff_per_kwh`, or with none at the break-even tariff."""
    cash_flow_nominal: list[float]
    tariff_per_kwh: float | None
    monthly_bill: float | None = None
    npv: float | None = None
    irr: float | None = None
    irr_nominal: float | None = None
    no_irr: Notice | None = None
    """Why there is none."""
    payback_years: float | None = None
    discounted_payback_years: float | None = None
    grant_needed: float | None = None
    """In all, paid at the start, to break even at the tariff."""
    grant_needed_fraction: float | None = None
    """Of the first capital cost. Above 1, a free plant would still run at a loss."""
    grant_needed_per_connection: float | None = None

    @property
    def no_irr_reason(self) -> str | None:
        return None if self.no_irr is None else str(self.no_irr)

    def to_dict(self) -> dict[str, Any]:
        figures = {name: value for name, value in vars(self).items() if name != "no_irr"}
        return figures | {"no_irr_reason": self.no_irr_reason}


def grant_of(life: LifetimeRun) -> Floats:
    return np.asarray(life.project.business.grant_fraction * life.results["capex"])


def break_even_tariffs(life: LifetimeRun) -> Floats:
    """For each plan; NaN for one that serves nothing, and 0 if grant and salvage pay for all."""
    paid_kwh = life.project.business.collection_rate * life.discounted_served_kwh
    own_cost = np.maximum(life.results["npc"] - grant_of(life), 0.0)
    return np.asarray(own_cost / np.where(paid_kwh > 0, paid_kwh, np.nan))


def revenue_of(life: LifetimeRun, tariff_per_kwh: float) -> Floats:
    """Of the first plan, in each year from year 0."""
    paid_kwh = life.project.business.collection_rate * life.yearly["served_kwh"][:, 0]
    return np.append(0.0, tariff_per_kwh * paid_kwh)


def charged_tariff(life: LifetimeRun) -> float:
    """The project's tariff, or with none the first plan's break-even tariff."""
    given = life.project.business.tariff_per_kwh
    return float(np.nan_to_num(break_even_tariffs(life)[0])) if given is None else given


def business_case(life: LifetimeRun) -> BusinessCase:
    project, finance = life.project, life.project.finance
    tariff, grant = project.business.tariff_per_kwh, float(grant_of(life)[0])
    flow = revenue_of(life, charged_tariff(life)) - life.ledger.by_year()[:, 0]
    flow[0] += grant
    inflation = (1 + finance.inflation_rate) ** np.arange(len(flow))
    household_kwh = _household_kwh_per_month(life)

    break_even = never_raised = None
    if np.isfinite(found := break_even_tariffs(life)[0]):
        break_even, paid_kwh = float(found), revenue_of(life, 1.0)
        never_raised = break_even * (
            net_present_value(paid_kwh, real_rate(finance))
            / net_present_value(paid_kwh, finance.interest_rate)
        )
    case = BusinessCase(
        real_rate=real_rate(finance),
        nominal_rate=finance.interest_rate,
        connections=project.connections,
        grant=grant,
        break_even_tariff=break_even,
        break_even_tariff_nominal=never_raised,
        household_kwh_per_month=household_kwh,
        break_even_monthly_bill=_product(break_even, household_kwh),
        cash_flow=flow.tolist(),
        cash_flow_nominal=(flow * inflation).tolist(),
        tariff_per_kwh=tariff,
        no_irr=Notice("irr.no_tariff", "no tariff is set"),
    )
    return case if tariff is None else _at_tariff(case, life, tariff)


def _at_tariff(case: BusinessCase, life: LifetimeRun, tariff: float) -> BusinessCase:
    project, flow = life.project, np.array(case.cash_flow)
    npv = net_present_value(flow, case.real_rate)
    irr, no_irr = internal_rate(flow)
    results = life.results
    needed = grant_needed(project, results["npc"][0], life.discounted_served_kwh[0], tariff)
    capex, salvage = float(results["capex"][0]), -float(life.ledger.by_year("salvage")[-1, 0])
    factors = discounts(project.finance)
    return replace(
        case,
        monthly_bill=_product(tariff, case.household_kwh_per_month),
        npv=npv,
        irr=irr,
        irr_nominal=None if irr is None else (1 + irr) * (1 + project.finance.inflation_rate) - 1,
        no_irr=no_irr,
        payback_years=payback_years(flow, salvage),
        discounted_payback_years=payback_years(flow * factors, salvage * factors[-1]),
        grant_needed=needed,
        grant_needed_fraction=needed / capex if capex else None,
        grant_needed_per_connection=needed / case.connections if case.connections else None,
    )


def grant_needed(project: Project, npc: float, served_kwh: float, tariff_per_kwh: float) -> float:
    """The cost that the bills leave uncovered. `served_kwh` is discounted, as `npc` is."""
    uncovered = npc - tariff_per_kwh * project.business.collection_rate * served_kwh
    return float(uncovered) if uncovered > ROUNDING * abs(npc) else 0.0


def grants_needed(project: Project, results: Results, tariffs: Floats) -> Floats:
    """At other tariffs, for a plan with these lifetime results."""
    served_kwh = results.npc / results.lcoe if results.lcoe > 0 else 0.0
    return np.array([grant_needed(project, results.npc, served_kwh, each) for each in tariffs])


def known_household_kwh_per_month(project: Project) -> float | None:
    """As given, or else the mean of the survey's households."""
    load = project.load
    if project.business.household_kwh_per_month:
        return project.business.household_kwh_per_month
    if (each_kwh := load.household_kwh_per_day) is None:
        return None
    scale = (load.kwh_per_day or load.survey_kwh_per_day) / load.survey_kwh_per_day
    return scale * DAYS_A_MONTH * each_kwh


def _household_kwh_per_month(life: LifetimeRun) -> float | None:
    """In the first year. With nothing known of households, the mean connection stands in."""
    known, connections = known_household_kwh_per_month(life.project), life.project.connections
    if known is not None or not connections:
        return known
    return float(life.yearly["served_kwh"][0, 0]) / MONTHS / connections


def _product(tariff: float | None, kwh: float | None) -> float | None:
    return None if tariff is None or kwh is None else tariff * kwh
