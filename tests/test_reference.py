"""Results from a separate, plain implementation of the model, on measured years."""

import json

import pytest
from pytest import approx

import mgcore

SIMULATED = [
    "cycle_charging",
    "generator_may_not_charge",
    "generator_only",
    "lead_acid_microturbine",
    "negative_real_rate",
    "no_battery",
    "no_generator",
    "optimum",
    "ouessant_lossless",
    "small_converter",
    "study_design",
]
PLANTS = [
    "ac_coupled",
    "fuel_saver",
    "hydro_and_pump",
    "one_set_at_a_time",
    "reserve",
    "solar_pump",
    "three_sets_alone",
    "three_sets_hybrid",
    "weak_grid_backup",
    "weak_grid_export",
]
SIZED = ["balanced", "least_cost", "ouessant", "study_assumptions", "with_generator"]


def case(shared, name):
    expected = json.loads((shared / "reference" / "expected.json").read_text(encoding="utf-8"))
    return mgcore.load_project(shared / "reference" / f"{name}.toml"), expected[name]


@pytest.mark.parametrize("name", SIMULATED)
def test_simulating(shared, name):
    project, expected = case(shared, name)
    results = mgcore.simulate(project).to_dict()["results"]
    assert {key: results[key] for key in expected} == approx(expected, rel=1e-6, abs=1e-6)


def plant(shared, name):
    plants = shared / "reference" / "plants"
    expected = json.loads((plants / "expected.json").read_text(encoding="utf-8"))
    return mgcore.load_project(plants / f"{name}.toml"), expected[name]


@pytest.mark.parametrize("name", PLANTS)
def test_simulating_real_plants(shared, name):
    project, expected = plant(shared, name)
    outcome = mgcore.simulate(project).to_dict()
    results = outcome["results"] | {"baseline_lcoe": outcome["baseline"]["lcoe"]}
    for found, own in zip(outcome["generators"], expected.pop("generators"), strict=True):
        assert {key: found[key] for key in own} == approx(own, rel=1e-6, abs=1e-6)
    assert {key: results[key] for key in expected} == approx(expected, rel=1e-6, abs=1e-6)


def test_a_reserve_does_not_run_the_generator_in_the_sun(shared):
    project, _ = plant(shared, "reserve")
    assert mgcore.simulate(project, [283, 0, 212, 16]).results.fuel == approx(1990, abs=5)


@pytest.mark.parametrize("name", ["catalogue", "hydro", "three_sets", "weak_grid"])
def test_sizing_real_plants_on_ten_seeds(shared, name):
    project, expected = plant(shared, f"size_{name}")
    for seed in range(10):
        best = mgcore.size(project.with_values({"search.seed": seed}))
        design = best.design
        assert best.feasible and best.results.objective <= 1.005 * expected["objective"], seed
        assert design.pv_modules % project.pv.modules_per_string == design.turbines % 1 == 0
        if name == "catalogue":
            assert design.battery_kwh / 15.36 == approx(round(design.battery_kwh / 15.36))
            assert design.converter_kw % 4 == 0 and design.generator_kw in (0, 5.5, 8, 12, 16)


@pytest.mark.parametrize("solver", ["pso", "ga"])
@pytest.mark.parametrize("name", SIZED)
def test_sizing_on_ten_seeds(shared, name, solver):
    project, expected = case(shared, f"size_{name}")
    for seed in range(10):
        best = mgcore.size(project.with_values({"search.solver": solver, "search.seed": seed}))
        assert best.feasible
        assert best.results.objective <= 1.0025 * expected["objective"], seed


def test_the_better_of_two_valleys_is_found(shared):
    """With cheap lead-acid, a small battery at (179, 5, 61) is 1.5 % dearer than a large one."""
    project = case(shared, "size_least_cost")[0].with_values(
        {"battery.preset": "lead-acid", "battery.capex_per_kwh": 237.5}
    )
    large = mgcore.simulate(project, [265, 4, 273, 16]).results.lcoe
    for seed in (0, 14, 17):
        assert mgcore.size(project.with_values({"search.seed": seed})).results.lcoe < 1.0025 * large
