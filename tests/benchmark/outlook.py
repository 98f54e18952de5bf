"""A staged plan, a risk study and a portfolio, against one warm sizing."""

import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from itertools import count
from pathlib import Path
from statistics import median

import numpy as np
import psutil

import mgcore
from tests.benchmark.timing import Measure, one_sizing, race, seconds, timbila

_seeds = count()


def _fresh(settings):
    """Another seed each time, or the plan would be remembered."""
    return timbila().with_values(settings | {"search.seed": next(_seeds)})


def staged_plan():
    growing = {"lifetime.load_growth": 0.1, "lifetime.build_years": [0, 5, 10]}
    assert mgcore.lifetime(_fresh(growing)).feasible


def thousand_draws():
    assert len(mgcore.risk(_fresh({}), jobs=2).draws) == 1000


def write_sites(folder, number):
    """Each has weather and a load of its own, so no site profits from another's."""
    rng = np.random.default_rng(0)
    rows = [
        "name,site.latitude,site.longitude,site.monthly_ghi_kwh_m2_day,site.monthly_wind_ms,"
        "load.kwh_per_day,grid.distance_km"
    ]
    for at in range(number):
        sun, wind = (
            " ".join(map(str, rng.uniform(*ends, 12).round(2))) for ends in ((4, 6), (2, 6))
        )
        place = f"{rng.uniform(-15, 15):.2f},{rng.uniform(0, 40):.2f}"
        rows.append(f"Site {at},{place},{sun},{wind},{rng.integers(30, 900)},{rng.integers(60)}")
    path = Path(folder, f"sites{number}.csv")
    path.write_text("\n".join(rows), encoding="utf-8")
    return path


def portfolio(folder, number):
    """The whole command, from a cold start: its seconds, and the peak MB of all its processes."""
    sites, out = write_sites(folder, number), Path(folder, f"out{number}.csv")
    command = [sys.executable, "-m", "mgcore", "portfolio", sites, "--out", out, "--jobs", "2"]
    start, peak = time.perf_counter(), 0
    with psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as child:
        while child.poll() is None:
            with suppress(psutil.NoSuchProcess, psutil.TimeoutExpired):
                family = [child, *child.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
                child.wait(0.5)  # looking more often would take time from the workers
    taken = time.perf_counter() - start
    assert out.read_text(encoding="utf-8").count(",\n") == number  # rows whose error is empty
    return taken, peak / 1e6


def between_sizings(work):
    """The result of long work, and a sizing's seconds around it: a machine's pace drifts."""
    before = [seconds(one_sizing) for _ in range(9)]
    result = work()
    return result, median([*before, *(seconds(one_sizing) for _ in range(9))])


def against_sizing(name, taken_s, sizing_s, most):
    detail = f"{taken_s:.1f} s against {sizing_s * 1e3:.0f} ms"
    return Measure(f"{name}, in warm sizings", taken_s / sizing_s, at_most=most, detail=detail)


def run():
    sizing_s, plan_s, draws_s = race(one_sizing, staged_plan, thousand_draws, rounds=3)
    yield against_sizing("A three-stage plan for 25 years", plan_s, sizing_s, 100)
    yield against_sizing("1,000 draws of three plants, on two cores", draws_s, sizing_s, 30)
    with tempfile.TemporaryDirectory() as folder:
        rounds = [between_sizings(lambda: portfolio(folder, 200)) for _ in range(3)]
        _, many_mb = portfolio(folder, 400)
    (sites_s, few_mb), sizing_s = sorted(rounds, key=lambda each: each[0][0] / each[1])[1]
    yield against_sizing("200 sites on two cores, from a cold start", sites_s, sizing_s, 200)
    yield Measure(
        "Peak memory for 400 sites over that for 200",
        many_mb / few_mb,
        at_most=1.1,
        detail=f"{many_mb:.0f} against {few_mb:.0f} MB, in all processes",
    )
