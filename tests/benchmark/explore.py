"""The studies, against one warm sizing."""

import mgcore
from mgcore.studies.price_map import price_map
from tests.benchmark.timing import Measure, one_sizing, race, timbila


def run():
    project = timbila()
    studies = {
        "A 21-point sweep of fuel price": (
            8,
            lambda: mgcore.sweep(project, "generator.fuel_price"),
        ),
        "A 21-point sweep of battery price": (
            8,
            lambda: mgcore.sweep(project, "battery.capex_per_kwh"),
        ),
        "An 11 × 11 map of fuel price and interest": (20, lambda: price_map(project)),
        "A Pareto set of 200": (20, lambda: mgcore.pareto(project)),
    }
    sizing_s, *times_s = race(one_sizing, *(work for _, work in studies.values()), rounds=7)
    for (name, (most, _)), seconds in zip(studies.items(), times_s, strict=True):
        detail = f"{seconds:.2f} s against {sizing_s:.3f} s"
        yield Measure(f"{name}, in sizings", seconds / sizing_s, at_most=most, detail=detail)
