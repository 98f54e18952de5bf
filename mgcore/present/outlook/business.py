"""The business case: what a tariff earns, and the grant that closes the gap."""

import math

import altair as alt
import numpy as np
import pandas as pd

from mgcore.model.outcome import Results
from mgcore.present.common import colours
from mgcore.present.common.blocks import Block, Figure, Section, Stat, Stats, Table
from mgcore.present.common.charts import colour_by
from mgcore.present.common.units import NOTHING, Units, count, decimals_for, number, percent
from mgcore.present.outlook.drawing import marker, year_axis, year_bars
from mgcore.present.plant.answer import what_cost_includes
from mgcore.project import Project
from mgcore.studies.lifetime.business import (
    BusinessCase,
    grants_needed,
    known_household_kwh_per_month,
)
from mgcore.studies.lifetime.outcome import LifetimeOutcome
from mgcore.studies.lifetime.returns import payback_years

TITLE = "Business case"
FLOWS = {"Surplus": "#8CCDB8", "Outlay": colours.CONTRAST, "Running total": colours.INK}


def section(project: Project, outcome: LifetimeOutcome, units: Units) -> Section:
    case = outcome.business
    blocks: list[Block] = [
        _key_figures(project, case, outcome.results, units),
        cash_flow_figure(outcome, units),
    ]
    if outcome.results.lcoe > 0:
        blocks += _grants(project, outcome, units)
    blocks += [_real_and_nominal(case, units), what_cost_includes(project)]
    return Section(TITLE, lead(project, outcome, units), blocks)


def lead(project: Project, outcome: LifetimeOutcome, units: Units) -> str:
    case = outcome.business
    if case.break_even_tariff is None:
        return "The plant serves none of the load, so no tariff can pay for it."
    granted = f" with a grant of {units.money(case.grant)}" if case.grant else ""
    if case.tariff_per_kwh is None or case.npv is None:
        if case.grant and not case.break_even_tariff:
            return (
                f"The grant of {units.money(case.grant)} and the salvage at the end outweigh all "
                "costs. Until then, a tariff must still pay for running the plant."
            )
        text = f"A tariff of {units.per_kwh(case.break_even_tariff)} breaks even{granted}"
        if case.break_even_monthly_bill is None:
            return f"{text}."
        use = number(case.household_kwh_per_month or 0, 2)
        bill = units.money(case.break_even_monthly_bill)
        return f"{text}: {_customer(project)}, using {use} kWh a month, pays {bill}."
    bill = _monthly_bill(project, case, units)
    at = f"At {units.per_kwh(case.tariff_per_kwh)}{granted}"
    if case.grant_needed and case.grant_needed > case.grant + 1e-9 * outcome.results.npc:
        return f"{at} the project does not cover its costs. {_remedy(case, units)}{bill}"
    earns = "" if case.irr is None else f", earns {percent(case.irr)} a year above inflation"
    back = f" and pays back in {_years(case.payback_years)}" if case.payback_years else ""
    if case.payback_years == project.finance.years and outcome.years["salvage"].any():
        back = " and pays back only at the end, with the salvage"
    gain, life = f"{units.money(case.npv)} in present value", count(project.finance.years, "year")
    return f"{at} the project gains {gain} over {life}{earns}{back}.{bill}"


def charged(outcome: LifetimeOutcome, units: Units) -> str:
    """The tariff behind a cash flow, in words."""
    case = outcome.business
    if case.tariff_per_kwh is not None:
        return f"at a tariff of {units.per_kwh(case.tariff_per_kwh)}"
    if case.break_even_tariff is None:
        return "with nothing to sell"
    return f"at the break-even tariff of {units.per_kwh(case.break_even_tariff)}"


def _monthly_bill(project: Project, case: BusinessCase, units: Units) -> str:
    if case.monthly_bill is None:
        return ""
    return f" {_customer(project).capitalize()} pays {units.money(case.monthly_bill)} a month."


def _remedy(case: BusinessCase, units: Units) -> str:
    tariff = f"a tariff of {units.per_kwh(case.break_even_tariff or 0)}"
    if case.grant_needed_fraction is None or case.grant_needed_fraction > 1:
        return f"Even a free first build would not close the gap: it needs {tariff}."
    each = case.grant_needed_per_connection
    shared = "" if each is None else f" ({units.money(each)} a connection)"
    in_all = " in all" if case.grant else ""
    return (
        f"It needs a grant of {units.money(case.grant_needed or 0)}{in_all}{shared}, or {tariff}."
    )


def _customer(project: Project) -> str:
    """Whose bill it is. The mean connection includes mills and shops, so it is no household."""
    return "a household" if known_household_kwh_per_month(project) else "the mean connection"


def _years(years: float | None) -> str:
    return "never" if years is None else count(round(years, 1), "year")


def _key_figures(project: Project, case: BusinessCase, results: Results, units: Units) -> Stats:
    def monthly(bill: float | None) -> str:
        return "" if bill is None else f"{units.money(bill)} a month for {_customer(project)}"

    tariff = math.nan if case.break_even_tariff is None else case.break_even_tariff
    break_even = Stat(
        "Break-even tariff",
        units.price(tariff),
        monthly(case.break_even_monthly_bill) or "a kWh",
        "The price of a kWh at which the net present value is zero. It rises with inflation.",
    )
    if case.npv is None or case.grant_needed is None:
        return Stats([break_even, *_costs(case, results, units)])
    each = case.grant_needed_per_connection
    return Stats(
        [
            break_even,
            Stat(
                "Net present value",
                units.money(case.npv),
                f"at {percent(case.real_rate)} real interest",
                "Bills and grant less all costs, discounted to today.",
            ),
            Stat(
                "Return (IRR)",
                "none" if case.irr is None else percent(case.irr),
                case.no_irr_reason or f"real; nominal: {percent(case.irr_nominal or 0)}",
                "The internal rate of return: the interest at which the project just breaks even.",
            ),
            Stat(
                "Payback",
                _years(case.payback_years),
                f"with interest: {_years(case.discounted_payback_years)}",
                "When the running total turns positive for good.",
            ),
            Stat(
                "Grant needed",
                units.money(case.grant_needed) if case.grant_needed else "none",
                f"{units.money(each)} a connection" if each else "",
                "In all, paid at the start, to break even at the tariff.",
            ),
        ]
    )


def _costs(case: BusinessCase, results: Results, units: Units) -> list[Stat]:
    """What the tariff has to pay for."""

    def each(amount: float) -> str:
        return f"{units.money(amount / case.connections)} a connection" if case.connections else ""

    fixed_tariff = case.break_even_tariff_nominal
    return [
        Stat(
            "If never raised",
            units.price(math.nan if fixed_tariff is None else fixed_tariff),
            "a kWh, whatever the inflation",
            "The nominal tariff that breaks even: one that is set once.",
        ),
        Stat("Up-front cost", units.money(results.capex), each(results.capex), "The first build."),
        Stat("Lifetime cost", units.money(results.npc), each(results.npc), "Discounted to today."),
    ]


def cash_flow_figure(outcome: LifetimeOutcome, units: Units) -> Figure:
    case = outcome.business
    flow = np.array(case.cash_flow) * units.per_dollar
    table = pd.DataFrame(
        {"year": np.arange(len(flow)), "Surplus": flow.clip(min=0), "Outlay": flow.clip(max=0)}
    )
    heading, colour = units.heading("In today's prices", "$"), colour_by("kind", FLOWS, FLOWS)
    totals = table[["year"]].assign(total=flow.cumsum(), kind="Running total")
    line = alt.Chart(totals).mark_line().encode(x=year_axis(0, len(flow) - 1), y="total:Q")
    chart = alt.layer(
        year_bars(table, heading, FLOWS, ",.0f").encode(color=colour),
        line.encode(y=alt.Y("total:Q", title=heading), color=colour),
    )
    salvage = outcome.years["salvage"].iloc[-1] * units.per_dollar
    at, back = charged(outcome, units), payback_years(flow, salvage)
    if back is None:
        finding = "the money put in never comes back"
    elif back == len(flow) - 1 and salvage:
        finding = "the money comes back only at the end, with the salvage"
    else:
        finding = f"the money is back after {_years(back)}" if back else "nothing is ever owed"
    data = pd.DataFrame(
        {
            "Year": table["year"],
            units.heading("Cash flow, today's prices", "$"): flow,
            units.heading("Running total", "$"): totals["total"],
            units.heading("Cash flow, with inflation", "$"): (
                np.array(case.cash_flow_nominal) * units.per_dollar
            ),
        }
    )
    plant = "the plan in stages" if outcome.single_build else "a plant that is never enlarged"
    note = (
        f"Bills and grant less all costs, before interest, for {plant}. The last year includes any "
        "salvage."
    )
    return Figure(f"{at[0].upper()}{at[1:]}, {finding}", chart, data, note)


def _grants(project: Project, outcome: LifetimeOutcome, units: Units) -> list[Block]:
    """From a tariff of nothing up to the one that needs no grant."""
    case, results = outcome.business, outcome.results
    unaided = results.lcoe / project.business.collection_rate
    shown = unaided * units.per_dollar
    step = round(shown / 6, decimals_for(shown / 6, 1)) or shown / 6
    tariffs = np.append(np.arange(0, shown - step / 4, step) / units.per_dollar, unaided)
    if case.tariff_per_kwh is not None and not np.isclose(tariffs, case.tariff_per_kwh).any():
        tariffs = np.sort(np.append(tariffs, case.tariff_per_kwh))
    grants = grants_needed(project, results, tariffs)

    tariff, grant = units.heading("Tariff", "$/kWh"), units.heading("Grant needed", "$")
    table = pd.DataFrame({tariff: tariffs * units.per_dollar})
    if use_kwh := case.household_kwh_per_month:
        table[units.heading("Monthly bill", "$")] = table[tariff] * use_kwh
    table[grant] = grants * units.per_dollar
    if case.connections:
        table[units.heading("For each connection", "$")] = table[grant] / case.connections
    if results.capex:
        table["Share of the first build (%)"] = 100 * grants / results.capex
    note = (
        f"The bill is for {_customer(project)}, using {number(use_kwh, 2)} kWh." if use_kwh else ""
    )

    line = alt.Chart(table[[tariff, grant]].set_axis(["tariff", "grant"], axis=1)).mark_line()
    chart = line.encode(x=alt.X("tariff:Q", title=tariff), y=alt.Y("grant:Q", title=grant))
    if results.capex < grants[0]:
        first_build = results.capex * units.per_dollar
        chart += marker("The whole first build", y=first_build)
    title = f"From {units.per_kwh(unaided)} up, no grant is needed"
    return [
        Figure(title, chart.properties(height=280), table),
        Table("The grant needed at other tariffs", table, note),
    ]


def _real_and_nominal(case: BusinessCase, units: Units) -> Table:
    def rate(value: float | None) -> str:
        return "none" if value is None else percent(value)

    def tariff(value: float | None) -> str:
        return NOTHING if value is None else units.per_kwh(value)

    rows = [
        ("Interest", rate(case.real_rate), rate(case.nominal_rate)),
        (
            "Break-even tariff",
            *map(tariff, (case.break_even_tariff, case.break_even_tariff_nominal)),
        ),
    ]
    if case.tariff_per_kwh is not None:
        rows.append(("Return (IRR)", rate(case.irr), rate(case.irr_nominal)))
    note = (
        "All other figures are real: in today's prices, with a tariff that is raised with "
        "inflation every year. The nominal tariff is one that is set once and never raised."
    )
    table = pd.DataFrame(rows, columns=[" ", "Real (above inflation)", "Nominal"])
    return Table("Real and nominal", table, note)
