"""Plants with listed sets, a utility, hydro or a pump, against Microgrids.py."""

from functools import partial
from statistics import median

import mgcore
from tests.benchmark.engine import evaluating
from tests.benchmark.timing import Measure, case, one_peer_simulation, race, timbila

# The utility carries half the peak and fails for eight hours a day, so sets run in most steps.
EXTRAS = {
    "generators": [{"rated_kw": 4}, {"rated_kw": 7}, {"rated_kw": 12}],
    "utility.max_import_kw": 7,
    "utility.outage_hours": [9, 10, 11, 12, 18, 19, 20, 21],
    "deferrable.kwh_per_day": 40,
    "deferrable.max_kw": 7.5,
    "deferrable.storage_kwh": 80,
}
SIZED = ("catalogue", "hydro", "three_sets", "weak_grid")


def run():
    batch = evaluating(2048, project=timbila().with_values(EXTRAS))
    peer_s, batch_s = race(one_peer_simulation, batch, rounds=15)
    yield Measure(
        "`evaluate` with three sets, a new one, a utility and a pump, over Microgrids.py's speed",
        2048 * peer_s / batch_s,
        at_least=300,
        detail=f"{batch_s / 2048 * 1e6:.0f} µs against {peer_s * 1e3:.1f} ms",
    )
    projects = [case(f"plants/size_{name}") for name in SIZED]
    if None not in projects:
        peer_s, *sizings_s = race(one_peer_simulation, *(partial(mgcore.size, p) for p in projects))
        yield Measure(
            "The median sizing of four such plants, in Microgrids.py simulations",
            median(sizings_s) / peer_s,
            at_most=15,
            detail=f"from {min(sizings_s):.2f} to {max(sizings_s):.2f} s",
        )
