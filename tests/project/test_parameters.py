import math
from pathlib import Path

import pytest

from mgcore import InputError, Project
from scripts.write_parameters import page

KEYS = Project.keys()


@pytest.mark.parametrize("name", KEYS)
def test_every_parameter_is_described(name):
    key = KEYS[name]
    assert key.about.label
    assert key.about.help.endswith(".")
    assert key.default is not None or key.about.unset
    assert not key.is_number or key.allowed


def test_the_reference_page_is_current():
    written = Path(__file__).parents[2] / "docs" / "parameters.md"
    assert written.read_text(encoding="utf-8") == page(), "run python -m scripts.write_parameters"


@pytest.mark.parametrize("name", [name for name, key in KEYS.items() if key.is_number])
def test_a_bad_number_is_refused_by_name(name):
    for value in (2 * KEYS[name].about.high + 1, -1e15, math.nan, math.inf, "much", True, [1]):
        with pytest.raises(InputError, match=name):
            Project().with_values({name: value})


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"generator": {"fuel_prize": 1}}, "Did you mean generator.fuel_price"),
        ({"batery": {}}, "Did you mean battery"),
        ({"pv": {"fuel_price": 1}}, "Did you mean generator.fuel_price"),
        ({"finance": {"interest_rate": 9}}, "9 % is 0.09"),
        ({"finance": 3}, r"under \[finance\]"),
        ({"battery": {"preset": "nickel"}}, "one of li-ion, lead-acid"),
        ({"battery": {"soc_min": 0.95}}, "battery.soc_min .* below battery.soc_max"),
        ({"wind": {"cut_in_ms": 12}}, "must rise"),
        ({"search": {"turbines": [3, 1]}}, "search.turbines"),
        ({"operation": {"step_minutes": 7}}, "one of 60, 30, 15, 10, 5"),
        (
            {"objective": dict.fromkeys(("cost", "emissions", "unmet", "dump", "fossil"), 0)},
            "all zero",
        ),
        (
            {"operation": {"strategy": "cycle-charging", "generator_charges_battery": False}},
            "needs",
        ),
        ({"load": {"file": "nowhere.csv"}}, "load.file: nowhere.csv does not exist"),
    ],
)
def test_messages_name_the_key_and_the_remedy(settings, words):
    with pytest.raises(InputError, match=words):
        Project(**settings)


def test_a_project_is_frozen():
    with pytest.raises(ValueError, match="frozen"):
        Project().generator.fuel_price = 2


def test_a_preset_fills_in_only_what_is_not_given():
    battery = Project(battery={"preset": "lead-acid", "soc_min": 0.4}).battery
    assert (battery.soc_min, battery.round_trip, battery.life_years) == (0.4, 0.75, 5)
    back = Project(battery={"preset": "lead-acid"}).with_values({"battery.preset": "li-ion"})
    assert back.battery.round_trip == 0.9


def test_given_pollutants_replace_the_presets():
    generator = Project(generator={"pollutants_g_per_kwh": {"soot": 2}}).generator
    assert generator.pollutants_g_per_kwh == {"soot": 2}


def test_todays_prices_yield_to_the_users_and_are_not_saved_as_theirs():
    project = Project(prices="today", pv={"capex_per_kw": 700})
    assert (project.pv.capex_per_kw, project.generator.fuel_price) == (700, 1.5)
    assert project.settings() == {"prices": "today", "pv.capex_per_kw": 700}
    assert project.with_values({"prices": None}).generator.fuel_price == 0.8454
