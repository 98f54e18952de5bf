"""The workshop guide's answers are the engine's."""

import re
from pathlib import Path

import pytest

import mgcore
from mgcore.project.goals import goal_settings

GUIDE = (Path(__file__).parents[1] / "docs" / "workshop.md").read_text(encoding="utf-8")
ROWS = re.findall(r"^\| (\d+) \| (\d)\. .* \| (.*) \|$", GUIDE, re.MULTILINE)
PLANT, ALONE = ", with {kwp:.1f} kWp and {kwh:.0f} kWh", "; diesel alone ${alone:.3f}"
EXERCISES = {
    "1": (goal_settings("balanced"), PLANT + ALONE),
    "2": ({}, PLANT + "; {dumped:.0f} % of the energy is dumped"),
    "3": ({"generator.fuel_price": 1.69}, ALONE),
    "4": ({"finance.interest_rate": 0.18}, ALONE),
    "5": ({"design.generator_kw": 5}, ""),
    "6": ({"prices": "today"}, "; beyond {km:.1f} km"),
}


def test_it_takes_45_minutes():
    assert sum(int(minutes) for minutes, _, _ in ROWS) == 45


@pytest.mark.parametrize("number", EXERCISES)
def test_each_answer(number):
    settings, words = EXERCISES[number]
    best = mgcore.size(mgcore.Project().with_values(goal_settings("least-cost") | settings))
    answer = f"${best.results.lcoe:.3f}/kWh" + words.format(
        kwp=best.design.pv_modules * 0.255,
        kwh=best.design.battery_kwh,
        alone=best.baseline.lcoe,
        dumped=100 * best.results.dump_fraction,
        km=best.results.break_even_km,
    )
    assert {row[1]: row[2] for row in ROWS}[number] == answer
