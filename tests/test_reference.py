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
SIZED = ["balanced", "least_cost", "ouessant", "study_assumptions", "with_generator"]


def case(shared, name):
    expected = json.loads((shared / "reference" / "expected.json").read_text(encoding="utf-8"))
    return mgcore.load_project(shared / "reference" / f"{name}.toml"), expected[name]


@pytest.mark.parametrize("name", SIMULATED)
def test_simulating(shared, name):
    project, expected = case(shared, name)
    results = mgcore.simulate(project).to_dict()["results"]
    assert {key: results[key] for key in expected} == approx(expected, rel=1e-6, abs=1e-6)


def test_the_reserve_for_dc_sources(shared):
    plants = shared / "reference" / "plants"
    expected = json.loads((plants / "expected.json").read_text(encoding="utf-8"))["reserve"]
    project = mgcore.load_project(plants / "reserve.toml")
    results = mgcore.simulate(project).to_dict()["results"]
    known = {key: expected[key] for key in results if key in expected}
    assert len(known) > 20
    assert {key: results[key] for key in known} == approx(known, rel=1e-6, abs=1e-6)
    assert mgcore.simulate(project, [283, 0, 212, 16]).results.fuel == approx(1990, abs=5)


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
