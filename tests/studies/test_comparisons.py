from functools import cache

import numpy as np
import pytest

import mgcore
from mgcore.present.common.units import Units
from mgcore.present.explore import comparisons
from mgcore.project.examples import examples
from mgcore.studies.architectures import architecture
from mgcore.studies.comparisons import battery_life_years
from tests.words import codes, refused

PROJECT = mgcore.Project(generator={"fuel_price": 1.2})


@cache
def rows(by):
    return {row.name: row for row in mgcore.compare(PROJECT, by)}


@pytest.mark.parametrize("by", ["technologies", "strategies", "architectures"])
def test_an_adopted_row_gives_its_own_results(by):
    for row in rows(by).values():
        again = mgcore.simulate(row.adopted(PROJECT))
        assert again.design == row.design
        assert vars(again.results) == pytest.approx(vars(row.results), rel=1e-9)
    by_rank = sorted(rows(by).values(), key=lambda row: row.rank)
    scores = [row.common_objective for row in by_rank]
    assert scores == sorted(scores) and by_rank[0].rank == 1


def test_technologies_are_ranked_against_one_baseline():
    diesel = mgcore.size(PROJECT).baseline
    assert len(rows("technologies")) == 4
    for name, row in rows("technologies").items():
        own = row.results
        five = [
            own.lcoe / diesel.lcoe,
            own.emissions_kg / diesel.emissions_kg,
            own.unmet_fraction,
            own.dump_fraction,
            1 - own.renewable_fraction,
        ]
        assert row.common_objective == pytest.approx(np.mean(five))
        assert (row.common_objective == pytest.approx(own.objective)) == ("diesel" in name)


def test_the_price_of_diesel_is_not_charged_for_gas():
    adopted = {name: row.adopted(PROJECT) for name, row in rows("technologies").items()}
    assert adopted["Lead-acid + diesel"].generator.fuel_price == 1.2
    assert adopted["Lead-acid + microturbine"].generator.fuel_price == 2.19
    assert adopted["Lead-acid + microturbine"].battery.round_trip == 0.75


def test_each_strategy_is_sized_for_itself():
    chosen = set()
    for row in rows("strategies").values():
        variant = PROJECT.with_values(row.changes)
        operation = variant.operation
        chosen.add(
            (operation.strategy, operation.generator_charges_battery, variant.battery.replace_by)
        )
        assert row.results.objective <= mgcore.size(variant).results.objective + 1e-9
    assert chosen == {("cycle-charging", True, "first")} | {
        ("load-following", charges, life)
        for charges in (True, False)
        for life in ("years", "cycles")
    }


def test_a_winner_that_needs_an_unlikely_battery_says_so():
    row = rows("strategies")["Generator may charge, battery life by cycles"]
    years = 5475 / row.results.battery_cycles
    assert battery_life_years(PROJECT, row) == pytest.approx(years)
    section = comparisons.section("strategies", PROJECT, [row], Units())
    assert f" {years:.0f} years" in section.lead


def test_each_architecture_has_exactly_its_parts():
    found = rows("architectures")
    # Eight mixes with a generator; without one, a battery with PV, wind or both.
    assert len(found) == 8 + 3
    for name, row in found.items():
        parts = [word in name.lower() for word in ("pv", "wind", "battery", "diesel")]
        assert (np.asarray(row.design) > 0).tolist() == parts
        assert architecture(PROJECT, row.design) == row.label
    assert found["Diesel only"].results == found["Diesel only"].baseline
    best = min(row.results.objective for row in found.values())
    assert best <= 1.0025 * mgcore.size(PROJECT).results.objective


def test_architectures_keep_the_users_ranges():
    ranges = {"search.turbines": (0, 0), "search.battery_kwh": (50, 400)}
    found = mgcore.compare(PROJECT.with_values(ranges), "architectures")
    assert {row.name for row in found} == {
        "PV + battery",
        "Battery + diesel",
        "PV + battery + diesel",
    }


def test_threads_change_no_design():
    alone = mgcore.compare(PROJECT, "technologies", jobs=1)
    assert [row.design for row in alone] == [row.design for row in rows("technologies").values()]


def test_an_unknown_comparison_lists_the_known():
    with refused(
        "compare.unknown", choices=["architectures", "technologies", "strategies", "solvers"]
    ):
        mgcore.compare(PROJECT, "prices")


def test_the_studys_assumptions_give_its_modules_and_turbines_on_its_year(shared):
    example = next(one.project for one in examples() if one.key == "study_assumptions")
    measured = {
        "site.weather_file": "timbila_weather_2018.csv",
        "site.wind_height_m": 1,
        "load.file": "timbila_load.csv",
    }
    best = mgcore.size(example.with_values(measured, folders=[shared / "data"]))
    assert (best.design.pv_modules, best.design.turbines) == (15, 4)
    assert best.design.battery_kwh == pytest.approx(56, abs=2)
    assert "wind.curve_above_rating" in codes(best.notices)
