"""Particle swarm, on pyswarms' building blocks."""

import os
from typing import Any

import numpy as np

from mgcore.shipped import DATA
from mgcore.sizing.problem import Problem
from mgcore.sizing.solvers import first_points

PARTICLES = 64
STEPS, SCREENING_STEPS = 30, 10
INERTIA, OWN_PULL, SWARM_PULL = 0.55, 1.6, 1.3


def _load_pyswarms() -> tuple[Any, Any, Any]:
    """Its backend, a topology and a boundary handler. They hold no state, so threads share them.

    Unless LOG_CFG names a file, each of these writes report.log and takes over the root logger.
    """
    before = os.environ.get("LOG_CFG")
    os.environ["LOG_CFG"] = str(DATA / "pyswarms_logging.yaml")
    try:
        from pyswarms import backend
        from pyswarms.backend.handlers import BoundaryHandler
        from pyswarms.backend.topology import Star

        # The default handler wraps around, and so misses an optimum on a bound.
        return backend, Star(), BoundaryHandler("nearest")
    finally:
        if before is None:
            del os.environ["LOG_CFG"]
        else:
            os.environ["LOG_CFG"] = before


_backend, _star, _nearest = _load_pyswarms()


def solve(problem: Problem, rng: np.random.Generator) -> None:
    shape = PARTICLES, problem.dimensions
    bounds = np.zeros(problem.dimensions), np.ones(problem.dimensions)
    swarm = _backend.Swarm(first_points(rng, *shape), rng.uniform(-0.1, 0.1, shape))
    swarm.pbest_cost = np.full(PARTICLES, np.inf)
    for _ in range(SCREENING_STEPS if problem.screening else STEPS):
        swarm.current_cost = problem(swarm.position)
        swarm.pbest_pos, swarm.pbest_cost = _backend.compute_pbest(swarm)
        swarm.best_pos, swarm.best_cost = _star.compute_gbest(swarm)
        # pyswarms' own update draws from NumPy's global generator, which threads would share.
        swarm.velocity = (
            INERTIA * swarm.velocity
            + OWN_PULL * rng.random(shape) * (swarm.pbest_pos - swarm.position)
            + SWARM_PULL * rng.random(shape) * (swarm.best_pos - swarm.position)
        )
        swarm.position = _star.compute_position(swarm, bounds, _nearest)
