from dataclasses import asdict

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import mgcore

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


@pytest.mark.parametrize(
    ("designs", "words"),
    [
        ([[1, 2, 3]], "four numbers"),
        ([[1, 2, 3, 4], [1, 2, -3, 4]], "Row 1 .* battery_kwh = -3"),
        ([[np.nan, 2, 3, 4]], "pv_modules = nan"),
        ([["a", 2, 3, 4]], "not a table of numbers"),
    ],
)
def test_bad_designs_are_refused(designs, words):
    with pytest.raises(mgcore.InputError, match=words):
        mgcore.evaluate(PROJECT, designs)
