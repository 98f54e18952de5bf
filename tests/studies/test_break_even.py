import math
import re

import pandas as pd
import pytest

import mgcore
from mgcore.present.sensitivity.grid_extension import section
from mgcore.studies.break_even import DEMAND, FUEL, LINE, Extension, shifts

OWN = mgcore.Project(design={"pv_modules": 283, "battery_kwh": 212})


def told(**grid):
    project = OWN.with_values({f"grid.{key}": value for key, value in grid.items()})
    found = section(project, mgcore.simulate(project))
    return found.lead, found.blocks[1]


def test_the_studys_worked_example():
    """17,097 a year for 74,090 kWh, at a CRF of 0.0582, ties with the grid at 0.855 km."""
    line = Extension(74_090, 0.125, 157_470, 1 / 0.0582)
    assert line.lcoe(0.855) * 74_090 == pytest.approx(17_097, abs=5)
    assert line.npc(0.855) * 0.0582 == pytest.approx(17_097, abs=5)


@pytest.mark.parametrize("interest", [0.02, 0.057, 0.2])
def test_the_lines_cross_at_the_break_even_distance(interest):
    project = OWN.with_values({"finance.interest_rate": interest})
    results = mgcore.simulate(project).results
    line = Extension.instead_of(project, results)
    assert line.lcoe(results.break_even_km) == pytest.approx(results.lcoe)
    assert line.npc(results.break_even_km) == pytest.approx(results.npc)


def costs_in(lead):
    """The winner's comes first."""
    return re.findall(r"\$([\d.]+)/kWh", lead)


def test_the_verdict_turns_at_the_crossing():
    results = mgcore.simulate(OWN).results
    own = f"{results.lcoe:.3f}"
    assert costs_in(told(distance_km=1.01 * results.break_even_km)[0]).index(own) == 0
    assert costs_in(told(distance_km=0.99 * results.break_even_km)[0]).index(own) == 1
    assert costs_in(told(distance_km=0)[0]) == ["0.125", own]


def test_under_the_tariff_the_microgrid_wins_at_any_distance():
    lead, figure = told(distance_km=0, price_per_kwh=0.5)
    assert costs_in(lead)[1] == "0.500" and "km" not in figure.title


@pytest.mark.parametrize("distance_km", [0.001, 1, 111])
def test_the_chart_holds_both_the_site_and_the_crossing(distance_km):
    km, own, by_grid = told(distance_km=distance_km)[1].data.to_numpy().T
    assert km[0] <= distance_km < km[-1]
    assert by_grid[0] < own[0] and by_grid[-1] > own[-1]


def test_a_design_that_misses_a_limit_gets_a_caution():
    project = mgcore.Project(design={"pv_modules": 100, "generator_kw": 0})
    outcome = mgcore.simulate(project)
    assert f"{100 - 100 * outcome.results.unmet_fraction:.0f} %" in section(project, outcome).lead


def test_what_moves_the_distance():
    project = mgcore.Project()
    today = mgcore.size(project)
    moved = {
        key: {shift.multiple: shift.outcome for shift in along}
        for key, along in shifts(project, today.design).items()
    }
    for multiple, outcome in moved[LINE].items():
        assert math.isclose(outcome.results.break_even_km * multiple, today.results.break_even_km)
    for key in FUEL, DEMAND:
        distances = [outcome.results.break_even_km for outcome in moved[key].values()]
        assert distances == sorted(distances) and moved[key][1].design == today.design
    assert moved[DEMAND][2].results.load_kwh == pytest.approx(2 * today.results.load_kwh)
    assert moved[DEMAND][2].design.pv_modules == pytest.approx(
        2 * today.design.pv_modules, rel=0.05
    )


def test_the_users_design_is_kept_and_free_fuel_has_no_multiples():
    design = mgcore.simulate(OWN).design
    moved = shifts(OWN.with_values({FUEL: 0}), design)
    assert list(moved) == [LINE, DEMAND]
    assert {shift.outcome.design for shift in moved[DEMAND]} == {design}


# A generator alone, 10 kW all year for 10 years, with no interest. On paper:
#   energy       87,600 kWh a year, at 0.3 L/kWh and $1/L   $262,800
#   generator    10 kW at $500, lasting the 10 years           $5,000
#   other_capex                                               $20,000
#   connections  100 × ($300 + 10 × $20)                      $50,000
# The grid's energy is $87,600 at $0.10, and it pays the $50,000 too. The $200,200 that is left
# buys 10.01 km at $20,000. With 5 km, a kWh from the grid is 0.10 + 150,000 / 876,000.
PAPER = {
    "load.day_kw": [10] * 24,
    "load.hourly_variation": 0,
    "load.daily_variation": 0,
    "design.pv_modules": 0,
    "design.generator_kw": 10,
    "generator.fuel_price": 1,
    "generator.fuel_per_kwh": 0.3,
    "generator.fuel_per_rated_kwh": 0,
    "generator.capex_per_kw": 500,
    "generator.life_hours": 87_600,
    "generator.om_fraction": 0,
    "generator.om_per_hour": 0,
    "generator.start_cost": 0,
    "generator.stop_cost": 0,
    "finance.years": 10,
    "finance.interest_rate": 0,
    "finance.inflation_rate": 0,
    "finance.other_capex": 20_000,
    "finance.connections": 100,
    "finance.capex_per_connection": 300,
    "finance.annual_cost_per_connection": 20,
    "grid.price_per_kwh": 0.1,
    "grid.extension_cost_per_km": 20_000,
    "grid.distance_km": 5,
}


def test_both_options_pay_for_the_connections():
    project = mgcore.Project().with_values(PAPER)
    outcome = mgcore.simulate(project)
    assert outcome.results.npc == pytest.approx(337_800)
    assert outcome.results.break_even_km == pytest.approx(10.01)
    line = Extension.instead_of(project, outcome.results)
    assert line.npc(5) == pytest.approx(237_600)
    assert line.lcoe(5) == pytest.approx(0.1 + 150_000 / 876_000)
    note = section(project, outcome).blocks[1].note.replace("\xa0", " ")
    assert all(figure in note for figure in ("87,600 kWh", " 0 %", "$50,000"))


def test_with_interest_the_connections_still_move_no_distance():
    paid = mgcore.Project().with_values(PAPER | {"finance.interest_rate": 0.08})
    free = paid.with_values({key: 0 for key in PAPER if key.endswith("per_connection")})
    for run in (mgcore.simulate, mgcore.lifetime):
        assert run(paid).results.npc > run(free).results.npc + 30_000
        assert run(paid).results.break_even_km == pytest.approx(run(free).results.break_even_km)


def test_a_portfolios_grid_pays_for_them_too():
    alone = {f"search.{size}": [0, 0] for size in ("pv_modules", "turbines", "battery_kwh")}
    project = mgcore.Project().with_values(PAPER | alone)
    site = mgcore.portfolio(pd.DataFrame({"name": ["Paper"]}), project, jobs=1).iloc[0]
    assert site["grid_lcoe"] == pytest.approx(0.1 + 150_000 / 876_000)
    assert site["break_even_km"] == pytest.approx(10.01)
