import itertools
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import mgcore
from mgcore import Design, Project
from mgcore.model.plant import Model
from mgcore.project.goals import goal_settings
from mgcore.sizing.search import search
from mgcore.sizing.space import space_of
from tests.words import codes, values_of

LEAST_COST = Project().with_values(goal_settings("least-cost"))
BOTH = pytest.mark.parametrize("solver", ["pso", "ga"])


def sized(project, settings):
    return mgcore.size(project.with_values(settings))


@BOTH
def test_sizing_is_as_good_as_trying_every_design(solver):
    grid = list(itertools.product(range(200, 400, 4), (0, 1, 2), range(100, 300, 5), [16]))
    table = mgcore.evaluate(Project(), grid)
    best = sized(Project(), {"search.solver": solver})
    assert best.results.objective <= 1.001 * table.objective[table.unmet_fraction <= 0.01].min()


def test_a_seed_gives_its_design_whatever_runs_beside_it():
    projects = [
        Project(search={"solver": solver, "seed": seed, "whole_units": False})
        for solver in ("pso", "ga")
        for seed in (0, 1)
    ]
    alone = [mgcore.size(project).design for project in projects]
    with ThreadPoolExecutor(4) as pool:
        together = [outcome.design for outcome in pool.map(mgcore.size, projects * 2)]
    assert together == alone * 2
    assert len(set(alone)) > 1


@BOTH
def test_diesel_alone_wins_when_fuel_is_free_and_the_rest_dear(solver):
    dear = {"pv.capex_per_kw": 9000, "wind.capex_per_kw": 30_000, "battery.capex_per_kwh": 9000}
    best = sized(LEAST_COST, dear | {"generator.fuel_price": 0, "search.solver": solver})
    assert best.design == Design(0, 0, 0, 16)


@BOTH
def test_a_dear_battery_is_left_out(solver):
    best = sized(LEAST_COST, {"battery.capex_per_kwh": 20_000, "search.solver": solver})
    assert best.design.battery_kwh == 0
    assert best.design.pv_modules > 0


def test_a_range_grows_when_the_optimum_touches_it():
    project = LEAST_COST.with_values({"pv.capex_per_kw": 20, "generator.fuel_price": 5})
    assert mgcore.size(project).design.pv_modules > space_of(Model(project)).high[0]


def test_the_users_range_is_kept_and_its_top_is_said():
    best = sized(Project(), {"search.pv_modules": [0, 100], "search.turbines": [0, 0]})
    assert (best.design.pv_modules, best.design.turbines) == (100, 0)
    assert values_of(best.notices, "search.at_top") == {"key": "search.pv_modules", "top": 100}


def test_ranges_of_one_value_need_no_search():
    ranges = {"search.pv_modules": [9, 9], "search.turbines": [1, 1], "search.battery_kwh": [5, 5]}
    assert sized(Project(), ranges).design == Design(9, 1, 5, 16)


def test_by_units_or_by_kw():
    large_modules = {"pv.module_kw": 20}
    whole = sized(Project(), large_modules)
    by_kw = sized(Project(), large_modules | {"search.whole_units": False})
    assert whole.design.pv_modules % 1 == 0 != by_kw.design.pv_modules % 1
    assert by_kw.results.objective < whole.results.objective


def test_the_generator_is_fixed_or_sized():
    assert sized(LEAST_COST, {"design.generator_kw": 9}).design.generator_kw == 9
    free = sized(LEAST_COST, {"search.generator_kw": [0, 20]})
    assert free.results.lcoe < mgcore.size(LEAST_COST).results.lcoe
    assert free.results.unmet_fraction <= 0.01 + 1e-9


@pytest.mark.parametrize(
    ("settings", "result", "limit"),
    [
        ({"objective.min_renewable": 0.995}, "renewable_fraction", 0.995),
        ({"objective.max_capex": 100_000}, "capex", 100_000),
        ({"design.generator_kw": 0}, "unmet_fraction", 0.01),
    ],
)
def test_a_limit_that_binds_is_met_closely(settings, result, limit):
    best = sized(LEAST_COST, settings)
    assert best.feasible
    assert getattr(best.results, result) == pytest.approx(limit, rel=0.02)


def test_limits_that_nothing_meets_give_the_nearest_design():
    best = sized(Project(), {"objective.max_capex": 20_000, "objective.min_renewable": 0.9})
    assert not best.feasible
    assert best.notices[0].code == "search.no_design"
    assert "limit.min_renewable" in codes(best.limits_missed)
    # Freeing the generator did not help, so it keeps its automatic rating.
    assert best.design.generator_kw == 16 and "search.generator_freed" not in codes(best.notices)


TIGHT = Project(objective={"max_capex": 125_000, "min_renewable": 0.9})


def test_the_generator_is_freed_before_no_design_is_said():
    smaller = mgcore.simulate(TIGHT, [250, 0, 125, 8])
    best = mgcore.size(TIGHT)
    assert smaller.feasible and best.feasible
    assert best.results.objective <= smaller.results.objective
    assert best.design.generator_kw < 16
    assert values_of(best.notices, "search.generator_freed") == {"automatic_kw": 16}


def test_a_generator_that_the_user_rated_is_not_freed():
    best = sized(TIGHT, {"design.generator_kw": 16})
    assert (best.feasible, best.design.generator_kw) == (False, 16)


@pytest.mark.parametrize(
    "study",
    [
        lambda: mgcore.sweep(TIGHT, "generator.fuel_price", [0.5, 1.5]),
        lambda: mgcore.sweep(TIGHT, "pv.capex_per_kw", [1210, 1220]),
        lambda: [next(point for point in mgcore.pareto(TIGHT, 3) if point.feasible)],
        lambda: [min(mgcore.compare(TIGHT, "architectures"), key=lambda row: row.rank)],
        lambda: [
            mgcore.lifetime(TIGHT.with_values({"finance.years": 2, "lifetime.build_years": 0}))
        ],
    ],
)
def test_studies_free_the_generator_too_and_say_so(study):
    for found in study():
        assert found.feasible and found.design.generator_kw < 16
        assert values_of(found.notices, "search.generator_freed") == {"automatic_kw": 16}


def test_the_projects_own_table_is_a_design():
    own = Project(design={"pv_modules": 100, "battery_kwh": 50})
    assert mgcore.simulate(Project(), own.design).design == Design(100, 0, 50, 16)
    assert mgcore.simulate(Project(), Project().design).design == mgcore.size(Project()).design


def test_no_design_is_simulated_twice_in_one_precision(monkeypatch):
    model, asked = Model(Project()), []
    operate = model.operate

    def spy(designs, *, screening=False):
        asked.extend((screening, *row) for row in designs.tolist())
        return operate(designs, screening=screening)

    monkeypatch.setattr(model, "operate", spy)
    best = search(model).best
    assert len(asked) == len(set(asked)) < 2800
    assert (False, *best) in asked


@pytest.mark.parametrize("factor", [0.01, 1000])
def test_the_plant_scales_with_the_load(factor):
    """With every cost in proportion to size, a kWh costs the same in a village of any size."""
    proportional = {f"generator.{key}": 0 for key in ("om_per_hour", "start_cost", "stop_cost")}
    project = LEAST_COST.with_values(proportional | {"search.whole_units": False})

    def lcoe(scale):
        settings = {"load.kwh_per_day": 200 * scale, "design.generator_kw": 16 * scale}
        return sized(project, settings).results.lcoe

    assert lcoe(factor) == pytest.approx(lcoe(1), rel=0.0025)


def test_sizing_leaves_no_log_file_handler_or_global_seed(tmp_path):
    code = (
        "import logging, numpy, mgcore; numpy.random.seed(1); mgcore.size(mgcore.Project());"
        "print(logging.root.handlers, numpy.random.random())"
    )
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.stdout.strip() == f"[] {np.random.RandomState(1).random()}", done.stderr
    assert not list(tmp_path.iterdir())
