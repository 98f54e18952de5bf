"""The Monte Carlo, against the triangular distribution and against `lifetime`."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.stats import triang

import mgcore
from mgcore.studies.risk import study
from mgcore.studies.risk.draws import RANGED, triangular, weathers_of
from tests.studies.lifetime.cases import ANNUITY, GENERATOR, PLANT, project

CERTAIN = {f"risk.{name}_{end}": 0 for name in RANGED for end in ("down", "up")} | {
    "risk.weather_years": 0
}
QUICK = PLANT | {"finance.years": 6, "risk.draws": 100}


def ends(spread):
    return spread.p10, spread.p50, spread.p90


@given(st.floats(0.01, 0.95), st.floats(0, 10))
def test_the_triangle_is_scipys(down, up):
    quantiles = np.linspace(0.001, 0.999, 21)
    expected = triang(down / (down + up), -down, down + up).ppf(quantiles)
    assert triangular(quantiles, down, up) == approx(expected, abs=1e-9)


@pytest.mark.parametrize(
    "settings",
    [
        {},
        PLANT | {"lifetime.load_growth": 0.1, "lifetime.fuel_escalation": 0.02},
        PLANT | {"prices": "today", "operation.reserve_load_fraction": 0.3},
        {"finance.years": 6, "lifetime.load_growth": 0.15, "lifetime.build_years": [0, 3]},
    ],
    ids=["sized first", "growing", "the whole cost", "in stages"],
)
def test_with_all_ranges_zero_it_is_the_single_answer(settings):
    certain = project(CERTAIN, settings, risk={"draws": 8}, business={"tariff_per_kwh": 0.3})
    found, single = mgcore.risk(certain), mgcore.lifetime(certain)
    assert found.design == single.design
    for name in ("lcoe", "npc", "unmet_fraction", "renewable_fraction"):
        assert ends(getattr(found, name)) == approx([getattr(single.results, name)] * 3, 1e-12)
    assert ends(found.npv) == approx([single.business.npv] * 3)
    assert ends(found.baseline_lcoe) == approx([single.baseline.lcoe] * 3, 1e-12)
    assert found.chance_beats_diesel == 1
    assert found.chance_covers_costs == (single.business.npv > 0)
    assert found.chance_keeps_limits == (single.plan.outgrown_year is None)
    assert not any(driver.share for driver in found.drivers)


def test_the_fuel_price_alone():
    # From −20 % to +20 %, P10 and P90 are ∓0.2 × (1 − √0.2), or ∓11.06 %, of 0.25 a kWh.
    # At 0.30 there is 0.004096 in hand: a rise of 1.64 %, which 1 − (1 − 0.0819)² / 2 stay under.
    ranges = {"fuel_price_down": 0.2, "fuel_price_up": 0.2}
    found = mgcore.risk(project(GENERATOR, CERTAIN, risk=ranges, business={"tariff_per_kwh": 0.3}))
    assert ends(found.lcoe) == approx([0.268265, 0.295904, 0.323543], abs=1e-4)
    assert found.chance_covers_costs == approx(0.5786, abs=0.002)
    assert (found.drivers[0].name, found.drivers[0].share) == ("fuel_price", 1)


def test_every_future_is_as_on_paper():
    large = {"design.generator_kw": 20, "generator.min_load": 0, "finance.soft_cost_fraction": 0.25}
    wires = {"connections": 10, "capex_per_connection": 300, "annual_cost_per_connection": 20}
    draws = mgcore.risk(project(GENERATOR, large, finance=wires)).draws
    growth = 1 + draws.growth_change
    kwh = 87_600 * (1 + draws.demand_change) * (1 / 1.1 + growth / 1.21 + growth**2 / 1.331)
    fixed = 28_000 * (1 + draws.capex_change) + 200 * ANNUITY
    assert list(draws.lcoe) == approx(list(0.25 * (1 + draws.fuel_price_change) + fixed / kwh))
    changes = draws.filter(like="_change")
    assert list(changes.min()) == approx([-0.3, -0.03, -0.2, -0.1], rel=0.06)
    assert list(changes.max()) == approx([0.2, 0.03, 0.4, 0.2], rel=0.06)
    assert np.abs(changes.corr() - np.eye(4)).max(axis=None) < 0.1


def test_unmet_load_when_demand_may_be_higher():
    # Up to +50 %, P50 is 0.5 × (1 − √0.5) and P90 0.5 × (1 − √0.1).
    # Of a load that is x higher, x / (1 + x) goes unmet.
    found = mgcore.risk(project(GENERATOR, CERTAIN, risk={"demand_up": 0.5}))
    assert (found.unmet_fraction.p50, found.unmet_fraction.p90) == approx(
        (0.1277, 0.2548), abs=1e-3
    )
    assert found.chance_keeps_limits == approx(1 - (1 - 0.0101 / 0.5) ** 2, abs=0.002)


def test_the_chance_of_beating_diesel():
    """The plant wins when fuel is dearer than the price at which the two cost the same."""
    fixed = QUICK | CERTAIN | {"risk.draws": 400}
    gaps = []
    for price in (0, 1):
        life = mgcore.lifetime(project(fixed, generator={"fuel_price": price}))
        gaps.append(life.results.lcoe - life.baseline.lcoe)
    parity = gaps[0] / (gaps[0] - gaps[1])
    ranges = {"fuel_price_down": 0.5, "fuel_price_up": 0.5}
    found = mgcore.risk(project(fixed, generator={"fuel_price": parity / 0.75}, risk=ranges))
    assert found.chance_beats_diesel == approx(0.875, abs=0.005)  # an eighth fall by over 25 %


def test_drivers_share_the_variance():
    # Like triangles on 0.25 a kWh of fuel and 0.0459 of capital: variances as their squares.
    ranges = {f"{name}_{end}": 0.2 for name in ("fuel_price", "capex") for end in ("down", "up")}
    drivers = mgcore.risk(project(GENERATOR, CERTAIN, risk=ranges)).drivers
    assert [driver.name for driver in drivers[:2]] == ["fuel_price", "capex"]
    assert drivers[0].share == approx(0.25**2 / (0.25**2 + 0.045904**2), abs=1e-4)


def test_the_three_plants_meet_the_same_futures():
    found = mgcore.risk(project(QUICK))
    smaller, planned, larger = found.plants
    assert (smaller.design, larger.design) == (
        mgcore.Design(226, 0, 169.6, 16),
        mgcore.Design(340, 0, 254.4, 16),
    )
    assert planned.lcoe == found.lcoe
    for other in (smaller, larger):
        by_itself = mgcore.risk(project(QUICK, other.design.settings()))
        assert ends(by_itself.lcoe) == approx(ends(other.lcoe), 1e-12)


def test_weather_moves_the_cost_without_bias():
    stormy = project(QUICK, CERTAIN, risk={"weather_years": 16})
    found = mgcore.risk(stormy)
    assert found.lcoe.p10 < found.lcoe.p90 < 1.05 * found.lcoe.p10
    assert found.drivers[0].name == "weather"
    own, *others = (weather.unit_kw["pv"].sum() for weather in weathers_of(stormy))
    assert len(set(others)) == 16 and np.mean(others) == approx(own, 0.01)


def test_the_seed_decides_and_threads_do_not(monkeypatch):
    first = mgcore.risk(project(QUICK), jobs=1).to_dict()
    monkeypatch.setattr(study, "CHUNK", 128)
    ticks = []
    again = mgcore.risk(project(QUICK), jobs=2, progress=lambda *tick: ticks.append(tick))
    assert again.to_dict()["lcoe"] == approx(first["lcoe"], 1e-12)
    assert ticks[-1][0] == ticks[-1][1] > 2
    assert mgcore.risk(project(QUICK, risk={"seed": 1})).to_dict()["lcoe"] != first["lcoe"]


def test_a_single_draw_is_flagged_as_rough():
    found = mgcore.risk(project(QUICK, risk={"draws": 1}))
    assert found.lcoe.p10 == found.lcoe.p90
    assert found.notices[-1].code == "risk.few_draws"


def test_a_plant_that_serves_nothing():
    data = mgcore.risk(project(GENERATOR, design={"generator_kw": 0})).to_dict()
    assert data["lcoe"] == {"p10": None, "p50": None, "p90": None}
    assert data["unmet_fraction"]["p10"] == approx(1)
    assert (data["chance_beats_diesel"], data["chance_covers_costs"]) == (0, 0)
    assert not data["feasible"]


def test_the_grant_is_in_every_futures_npv():
    paid = {"tariff_per_kwh": 0.3, "grant_fraction": 0.2}
    found = mgcore.risk(project(GENERATOR, CERTAIN, risk={"draws": 4}, business=paid))
    assert ends(found.npv) == approx([4380 * ANNUITY - 8000] * 3)
