import json

import numpy as np
import pytest

import mgcore
from mgcore.model.plant import Model
from mgcore.sizing.search import search

SOLVERS = mgcore.Project.key("search.solver").choices
OURS = [name for name in SOLVERS if name not in ("pso", "ga")]
# Small enough to try every design: 60 arrays.
ONE_SIZE = {
    "search.pv_modules": (260, 319),
    "search.turbines": (0, 0),
    "search.battery_kwh": (200, 200),
}


def test_each_solver_alone_ends_near_the_best_known_design(shared):
    expected = json.loads((shared / "reference/expected.json").read_text(encoding="utf-8"))
    best = expected["size_balanced"]["objective"]
    runs = mgcore.compare(mgcore.load_project(shared / "reference/size_balanced.toml"), "solvers")
    assert [run.name for run in runs] == list(SOLVERS)
    for run in runs:
        assert run.feasible
        assert run.results.objective <= best * (1.005 if run.name == "grid" else 1.03), run.name
        tried, scores = np.array(run.history).T
        assert (np.diff(tried) > 0).all() and (np.diff(scores) < 0).all()
        assert tried[-1] <= run.evaluations
        assert scores[-1] == pytest.approx(run.results.objective, abs=1e-6)
    by_rank = sorted(runs, key=lambda run: run.rank)
    products = [run.results.objective * run.seconds for run in by_rank]
    assert products == sorted(products)
    assert runs[0].evaluations == 64 * 30, "a swarm's own evaluations, with no local finish"


@pytest.mark.parametrize("name", OURS)
def test_finds_the_best_of_all_designs_when_one_size_is_free(name):
    project = mgcore.Project().with_values(ONE_SIZE | {"search.solver": name})
    every = mgcore.evaluate(project, [(modules, 0, 200, 16) for modules in range(260, 320)])
    problem = search(Model(project), finished=False)
    assert problem.best[:4].tolist() == [260 + every.objective.argmin(), 0, 200, 16]
    designs = problem.operations()["sizes"][:, :4]
    assert {tuple(row) for row in designs} <= {(n, 0, 200, 16) for n in range(260, 320)}


@pytest.mark.parametrize("name", ["multistart", "pattern", "surrogate"])
def test_the_seed_alone_decides_what_is_tried(name):
    def tried(seed):
        settings = ONE_SIZE | {"search.solver": name, "search.seed": seed}
        problem = search(Model(mgcore.Project().with_values(settings)), finished=False)
        return problem.operations()["sizes"]

    assert np.array_equal(tried(1), tried(1))
    assert not np.array_equal(tried(1), tried(2))
