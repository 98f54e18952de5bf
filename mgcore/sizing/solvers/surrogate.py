"""Surrogate optimisation: a radial-basis fit of the designs so far chooses the next ones.

Each round scatters candidates around the best point, and simulates those that best combine a low
predicted merit with distance from what is known (the stochastic RBF method).
"""

import numpy as np
from scipy.interpolate import RBFInterpolator
from scipy.spatial.distance import cdist

from mgcore.inputs.series import Floats
from mgcore.sizing.problem import Problem
from mgcore.sizing.solvers.cube import Cube

SAMPLE = 48
ROUNDS = 32
CANDIDATES = 240
TRUST = (0.3, 0.5, 0.7, 0.8, 0.9, 0.95, 1.0, 1.0)
"""For each pick of a round, the weight of the prediction against that of distance."""
WIDEST, NARROWEST = 0.25, 0.004
APART = 5e-4


def solve(problem: Problem, rng: np.random.Generator) -> None:
    cube = Cube(problem)
    points, merits = cube.sample(rng, SAMPLE)
    for reach in np.geomspace(WIDEST, NARROWEST, ROUNDS):
        # Penalties would swamp the fit, so the worse half is levelled.
        levelled = np.minimum(merits, min(np.median(merits), merits.min() + 1))
        fit = RBFInterpolator(points, levelled, kernel="cubic", smoothing=1e-9)
        steps = reach * rng.standard_normal((CANDIDATES, cube.dimensions))
        candidates = np.clip(points[np.argmin(merits)] + steps, 0, 1)
        picks = _pick(candidates, fit(candidates), cdist(candidates, points).min(axis=1))
        if len(picks):
            points, merits = np.vstack([points, picks]), np.append(merits, cube.many(picks))


def _pick(candidates: Floats, predicted: Floats, distance: Floats) -> Floats:
    picks = []
    for trust in TRUST:
        if distance.max() < APART:
            break
        score = trust * _scaled(predicted) - (1 - trust) * _scaled(distance)
        picks.append(candidates[np.argmin(np.where(distance < APART, np.inf, score))])
        distance = np.minimum(distance, np.linalg.norm(candidates - picks[-1], axis=1))
    return np.array(picks)


def _scaled(values: Floats) -> Floats:
    return np.asarray((values - values.min()) / (np.ptp(values) or 1.0))
