"""A schedule worked out on paper passes; each way of spoiling it is caught."""

from dataclasses import replace

import numpy as np
import pytest

from mgcore.dayahead.check import faults, missed_limits
from mgcore.dayahead.plan import checked
from mgcore.dayahead.schedule import Schedule, by_rule
from tests.dayahead.days import LOSSLESS, random_day, typed_day, with_rule

DAY = typed_day([2, 2, 2], [0, 0, 9], 10, 8, LOSSLESS, converter_kw=6)
GOOD = {
    "load_kw": [2, 2, 2],
    "renewable_kw": [0, 0, 9],
    "generator_kw": [8, 0, 0],
    "battery_kw": [-6, 2, -6],
    "dump_kw": [0, 0, 1],
    "unmet_kw": [0, 0, 0],
    "soc": [0, 0.6, 0.4, 1],
}


def schedule(**changes):
    return Schedule(**{name: np.array(row, dtype=float) for name, row in (GOOD | changes).items()})


def test_a_sound_schedule_passes():
    assert faults(DAY, schedule()) == []
    assert missed_limits(DAY, schedule()) == {}


@pytest.mark.parametrize(
    ("day", "changes", "law"),
    [
        (DAY, {"dump_kw": [0, 0, 0]}, "hour 2: power balances"),
        (DAY, {"dump_kw": [0, 0, np.nan]}, "hour 2: power balances"),
        (DAY, {"soc": [0, 0.7, 0.5, 1]}, "hour 0: the store follows"),
        (DAY, {"renewable_kw": [0, 0, 8], "dump_kw": [0, 0, 0]}, "hour 2: renewables give"),
        (DAY, {"generator_kw": [8, 0, 1], "dump_kw": [0, 0, 2]}, "hour 2: the generator is off or"),
        (DAY.with_generator(7), {}, "hour 0: the generator is off or"),
        (DAY, {"load_kw": [2, 2, 3], "dump_kw": [0, 0, 0]}, "hour 2: only movable load"),
        (DAY, {"unmet_kw": [0, 0, 3], "dump_kw": [0, 0, 4]}, "hour 2: no more is shed"),
        (DAY, {"battery_kw": [-6, 3, -7], "dump_kw": [0, 1, 0]}, "hour 1: the battery is not dump"),
        (replace(DAY, start_soc=0.1), {}, "starts at its given charge"),
        (replace(DAY, movable_fraction=0.5), {"load_kw": [2, 2, 3]}, "keeps the day's energy"),
        (replace(DAY, conditions=replace(DAY.conditions, converter_kw=5)), {}, "rectifies no more"),
        (replace(DAY, conditions=replace(DAY.conditions, converter_kw=1)), {}, "inverts no more"),
        (with_rule(DAY, kw_per_kwh=0.5), {}, "hour 0: the battery keeps its power limit"),
        (with_rule(DAY, soc_max=0.9), {}, "hour 2: the charge keeps its limits"),
        (with_rule(DAY, soc_min=0.5), {}, "hour 1: the charge keeps its limits"),
        (with_rule(DAY, generator_charges=False), {}, "hour 0: only spare renewables"),
    ],
)
def test_each_fault_is_named(day, changes, law):
    assert any(law in fault for fault in faults(day, schedule(**changes)))
    with pytest.raises(RuntimeError, match="failed its check"):
        checked(day, schedule(**changes))


def test_limits_are_missed_by_an_amount():
    day = replace(DAY, end_soc=0.9, max_unmet=0.1, ramp_kw_per_h=2)
    spoilt = schedule(unmet_kw=[0, 0, 1.5], generator_kw=[8, 3, 0], soc=[0, 0.6, 0.4, 0.7])
    assert missed_limits(day, spoilt) == pytest.approx(
        {"max_unmet": 0.15, "end_soc": 0.2, "ramp_kw_per_h": 3}
    )


def test_the_checker_and_the_operating_rule_agree_on_the_physics():
    for seed in range(150):
        day = random_day(seed)
        assert faults(day, by_rule(day)) == [], seed
