"""The search's parts, on cases whose answers can be seen by eye."""

import numpy as np

from mgcore import Project
from mgcore.model.design import as_designs
from mgcore.model.plant import Model
from mgcore.sizing.evolution import ONE_GOAL, Effort, Evolution
from mgcore.sizing.merit import merit
from mgcore.sizing.problem import Problem
from mgcore.sizing.space import Space, space_of


def test_merit_ranks_by_the_limits_then_the_goal_then_the_cost():
    best_first = [  # objective, excess, cost ratio
        (0.1, 0, 9),
        (0.2, 0, 1),
        (0.2, 0, 2),
        (1e30, 0, 1),
        (0.9, 0.01, 1),
        (0.1, 0.02, 1),
    ]
    assert (np.diff(merit(*np.transpose(best_first))) > 0).all()


def test_a_rival_population_keeps_its_trait():
    # The best size is 20; of those from 70 up, it is 70.
    evolution = Evolution(
        Space(
            np.zeros(1), np.full(1, 100.0), np.ones(1), np.zeros(1, bool), np.zeros(1, bool), None
        ),
        lambda sizes: {"sizes": sizes},
        lambda table, _: 1 + 1e-5 * np.abs(table["sizes"].T - 20),
        np.random.default_rng(0),
        lambda sizes: np.array([sizes[:, 0] >= 0, sizes[:, 0] >= 70]),
    )
    pool = {"sizes": np.array([[5.0], [10], [30], [35], [80], [85], [90], [95]])}
    found, _ = evolution.run(pool, ONE_GOAL, Effort(20, 5, 0, population=3, rivals=1))
    assert sorted(found["sizes"][:, 0]) == [19, 20, 21, 70, 71, 72]


def test_a_design_that_keeps_a_limit_only_in_single_precision_is_dropped():
    steady = {"day_kw": [10] * 24, "daily_variation": 0, "hourly_variation": 0}
    model = Model(Project(load=steady, objective={"max_unmet": 0}))
    problem = Problem(model, space_of(model), screening=True)
    problem.score(as_designs([[0, 0, 0, 9.9999999], [0, 0, 0, 11]], 0))
    assert problem.best[3] == 9.9999999
    problem.confirm()
    assert problem.best[3] == 11
