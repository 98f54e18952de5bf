from dataclasses import asdict

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import mgcore
from tests.words import refused

PROJECT = mgcore.Project()
DESIGNS = np.random.default_rng(0).uniform(0, (700, 10, 700, 20), (4200, 4))


def test_a_design_gives_the_same_bits_in_any_batch_on_any_thread():
    table = mgcore.evaluate(PROJECT, DESIGNS, jobs=1)
    pd.testing.assert_frame_equal(
        mgcore.evaluate(PROJECT, DESIGNS, jobs=2), table, check_exact=True
    )
    for row in (0, 63, 64, 4199):
        assert table.iloc[row].to_dict() == asdict(mgcore.simulate(PROJECT, DESIGNS[row]).results)


@pytest.mark.parametrize("step_minutes", [60, 15])
def test_the_hourly_table_sums_to_the_results(step_minutes):
    project = PROJECT.with_values({"operation.step_minutes": step_minutes})
    year = mgcore.simulate(project, [150, 2, 80, 6])
    assert len(year.hourly) == 8760
    for column in ("load", "pv", "wind", "generator", "unmet"):
        assert year.hourly[f"{column}_kw"].sum() == approx(getattr(year.results, f"{column}_kwh"))
    assert year.hourly["dump_kw"].sum() == approx(year.results.dumped_kwh)


def test_no_designs_give_an_empty_table():
    assert len(mgcore.evaluate(PROJECT, [])) == 0


SIZES = {"pv_modules": [283], "turbines": [0], "battery_kwh": [212], "generator_kw": [16]}


def test_a_size_that_a_table_leaves_out_is_nothing_or_automatic():
    table = mgcore.evaluate(PROJECT, pd.DataFrame({"battery_kwh": [212], "pv_modules": [283]}))
    assert table.equals(mgcore.evaluate(PROJECT, [[283, 0, 212, 16]]))
    small = mgcore.evaluate(PROJECT, pd.DataFrame(SIZES | {"converter_kw": [5]}))
    rated = PROJECT.with_values({"converter.rated_kw": 5})
    assert small.lcoe[0] == mgcore.evaluate(rated, [[283, 0, 212, 16]]).lcoe[0] != table.lcoe[0]


def test_an_automatic_converter_follows_the_load_of_another_project():
    design = mgcore.simulate(PROJECT, [283, 0, 212, 16]).design
    doubled = PROJECT.with_values({"load.kwh_per_day": 2 * 74251.95 / 365})
    assert design == mgcore.Design(283, 0, 212, 16) and list(np.asarray(design)) == [
        283,
        0,
        212,
        16,
    ]
    assert mgcore.simulate(doubled, design).design.converter_kw == approx(2 * design.converter_kw)


def test_a_tables_columns_are_taken_by_name():
    shuffled = pd.DataFrame({"label": ["a"], **dict(reversed(SIZES.items()))})
    unnamed = pd.DataFrame([[283, 0, 212, 16]])
    for table in (shuffled, unnamed):
        assert mgcore.evaluate(PROJECT, table).equals(mgcore.evaluate(PROJECT, [[283, 0, 212, 16]]))


@pytest.mark.parametrize(
    ("designs", "code", "values"),
    [
        ([[1, 2, 3]], "design.not_a_table", {}),
        ([["a", 2, 3, 4]], "design.not_a_table", {}),
        ([[1, 2, 3, 4], [1, 2, -3, 4]], "design.out_of_range", {"row": 1, "name": "battery_kwh"}),
        ([[np.nan, 2, 3, 4]], "design.out_of_range", {"row": 0, "name": "pv_modules"}),
        (
            pd.DataFrame(SIZES).rename(columns={"battery_kwh": "batery_kWh"}),
            "design.unknown_size",
            {"name": "batery_kWh", "nearest": "battery_kwh"},
        ),
        (pd.DataFrame(SIZES | {"Hydro_kW": [3]}), "design.unknown_size", {"nearest": "hydro_kw"}),
    ],
)
def test_bad_designs_are_refused(designs, code, values):
    with refused(code, **values):
        mgcore.evaluate(PROJECT, designs)
