"""The kernel and one sizing, against Microgrids.py."""

import subprocess
import sys
import time

import numpy as np
import psutil

import mgcore
from tests.benchmark.timing import Measure, one_peer_simulation, one_sizing, race, timbila

MILLION = """
import mgcore
from tests.benchmark.engine import designs, timbila
assert len(mgcore.evaluate(timbila(), designs(1_000_000))) == 1_000_000
"""


def designs(count):
    return np.random.default_rng(0).uniform(0, (700, 10, 700, 20), (count, 4))


def evaluating(count, jobs=1, project=None):
    rows, project = designs(count), project or timbila()
    return lambda: mgcore.evaluate(project, rows, jobs=jobs)


def python(*arguments):
    return lambda: subprocess.run([sys.executable, *arguments], capture_output=True, check=True)


def peak_megabytes(code):
    child = psutil.Popen([sys.executable, "-c", code], stdout=subprocess.DEVNULL)
    peak = 0
    while child.poll() is None:
        try:
            peak = max(peak, child.memory_info().rss)
        except psutil.NoSuchProcess:
            break
        time.sleep(0.005)
    assert child.wait() == 0
    return peak / 1e6


def run():
    peer_s, batch_s, sizing_s = race(one_peer_simulation, evaluating(4096), one_sizing, rounds=15)
    each_s = batch_s / 4096
    yield Measure(
        "`evaluate` on one thread, speed per design over Microgrids.py's",
        peer_s / each_s,
        at_least=1000,
        detail=f"{each_s * 1e6:.1f} µs against {peer_s * 1e3:.1f} ms",
    )
    yield Measure(
        "A warm sizing, in Microgrids.py simulations",
        sizing_s / peer_s,
        at_most=2.5,
        detail=f"{sizing_s * 1e3:.0f} ms",
    )
    imports_s, command_s = race(
        python("-c", "import numba, pandas"), python("-m", "mgcore", "size")
    )
    yield Measure(
        "A warm `mgcore size`, as a whole process, over importing Numba and pandas",
        command_s / imports_s,
        at_most=1.8,
        detail=f"{command_s:.2f} s against {imports_s:.2f} s",
    )
    few_s, one_s, two_s = race(evaluating(6554), evaluating(65540), evaluating(65540, jobs=2))
    yield Measure("Two threads over one", one_s / two_s, at_least=1.7)
    yield Measure("Time for ten times the designs", one_s / few_s, at_most=12)
    fine = timbila().with_values({"operation.step_minutes": 5})
    hourly_s, fine_s = race(evaluating(2048), evaluating(2048, project=fine))
    yield Measure(
        "Time for ten times the steps",
        fine_s / hourly_s * 10 / 12,
        at_most=12,
        detail="5-minute steps, which are twelve times as many, scaled to ten",
    )
    yield Measure("Peak memory for a million designs", peak_megabytes(MILLION), "MB", at_most=1000)
