"""Ratios measured in one run, so that they mean the same on any machine."""

import time
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from statistics import median

import mgcore
from mgcore.model.conditions import conditions_of
from tests.peer import peer_microgrid

SHARED = Path(__file__).resolve().parents[3] / "shared"


@dataclass(frozen=True)
class Measure:
    """A module's `run()` yields these. Give `at_most` or `at_least` when there is a target."""

    name: str
    value: float
    unit: str = "×"
    at_most: float | None = None
    at_least: float | None = None
    detail: str = ""

    @property
    def holds(self):
        low = self.at_least is None or self.value >= self.at_least
        return low and (self.at_most is None or self.value <= self.at_most)


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def race(*works, rounds=5):
    """The median seconds of each, after a warm-up. They take turns, so drift hits all alike."""
    for work in works:
        work()
    times = [[seconds(work) for work in works] for _ in range(rounds)]
    return [median(column) for column in zip(*times, strict=True)]


@cache
def case(name="size_balanced"):
    """A project on third-party data, or None when that is not beside the checkout."""
    path = SHARED / "reference" / f"{name}.toml"
    return mgcore.load_project(path) if path.is_file() else None


def timbila():
    """The measured year if it is at hand, or else the built-in one."""
    return case() or mgcore.Project()


def one_sizing():
    """The yardstick of the studies."""
    mgcore.size(timbila())


@cache
def _peer():
    return peer_microgrid(conditions_of(timbila()), mgcore.Design(283, 0, 212, 16))


def one_peer_simulation():
    """The yardstick of the engine: Microgrids.py, through the same year."""
    _peer().simulate()
