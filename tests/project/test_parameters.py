import math
from pathlib import Path

import pytest

from mgcore import InputError, Project
from mgcore.words import speaking
from scripts.write_parameters import page
from tests.words import PSEUDO, refused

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
        with pytest.raises(InputError) as caught:
            Project().with_values({name: value})
        values = caught.value.values
        assert (values["key"], values["remedy"].values["high"]) == (name, KEYS[name].about.high)


WEIGHTS = ("cost", "emissions", "unmet", "dump", "fossil")
REFUSALS = [
    ("generator.fuel_prize", 1, "key.unknown", {"nearest": "generator.fuel_price"}),
    ("batery", {}, "key.unknown", {"nearest": "battery"}),
    ("pv.fuel_price", 1, "key.unknown", {"nearest": "generator.fuel_price"}),
    ("finance.interest_rate", 9, "key.percent", {"value": 9, "fraction": 0.09}),
    ("finance.years", 2.5, "key.bad_value", {"value": 2.5}),
    ("finance.years", True, "key.not_a_switch", {}),
    ("finance.salvage", "perhaps", "key.bad_value", {"value": "'perhaps'"}),
    ("finance", 3, "key.is_table", {"value": 3}),
    ("format", 0, "format.invalid", {"value": 0}),
    ("battery.soc_min", 0.95, "battery.soc_order", {"soc_min": 0.95, "soc_max": 0.9}),
    ("wind.cut_in_ms", 12, "wind.speed_order", {"cut_in_ms": 12, "rated_ms": 11}),
    ("wind.power_curve", [[5, 1], [4, 2]], "wind.curve_order", {}),
    ("wind.power_curve", [[4, -1], [5, 2]], "wind.curve_range", {}),
    ("wind.power_curve", [[4, 1, 2]], "item.bad_value", {"value": "[4, 1, 2]"}),
    ("wind.power_curve", 4, "key.bad_list", {"value": 4}),
    ("generator.pollutants_g_per_kwh", {"co": -1}, "generator.pollutant_range", {}),
    ("generator.pollutants_g_per_kwh", {"co": "x"}, "item.bad_value", {"place": ["co"]}),
    ("search.turbines", [3, 1], "search.bad_range", {}),
    ("search.turbines", [3], "item.missing", {}),
    ("search.turbines", [1.2, 1.8], "search.no_whole_number", {}),
    ("objective", dict.fromkeys(WEIGHTS, 0), "weights.all_zero", {}),
    ("lifetime.build_years", [2030], "lifetime.calendar_years", {}),
    ("lifetime.build_years", list(range(1, 9)), "lifetime.too_many_stages", {"most": 8}),
    ("lifetime.build_years", [0, 2.5], "item.bad_value", {"value": 2.5}),
    ("display.currency", " ", "display.bad_currency", {}),
    ("dispatch.irradiance_w_m2", 500, "dispatch.sun_at_night", {"irradiance_w_m2": 500}),
    ("load.day_kw", 0, "load.all_zero", {}),
    ("load.shape", "typed", "load.no_typed_day", {"other_key": "load.day_kw"}),
    ("load.customers", {"shop": 0}, "survey.no_energy", {}),
    ("load.customers", [{"kind": "shop", "count": 1}] * 501, "survey.too_many_rows", {"most": 500}),
    ("load.file", "nowhere.csv", "file.not_found", {"file": "nowhere.csv"}),
    ("load.file", ".", "file.unreadable", {"file": "."}),
    ("load.file", " ", "file.no_name", {}),
]


def project_with(key, value):
    table, _, field = key.partition(".")
    return Project(**{table: {field: value} if field else value})


@pytest.mark.parametrize(("key", "value", "code", "values"), REFUSALS)
def test_a_refusal_names_its_key_in_any_language(key, value, code, values):
    with refused(code, key=key, **values) as caught:
        project_with(key, value)
    english = str(caught.value)
    with speaking(PSEUDO):
        with refused(code, key=key, **values):
            project_with(key, value)
        assert key in str(caught.value)
        assert str(caught.value) != english


@pytest.mark.parametrize(
    ("key", "value", "choices"),
    [
        ("battery.preset", "nickel", ("li-ion", "lead-acid")),
        ("operation.step_minutes", 7, (60, 30, 15, 10, 5)),
    ],
)
def test_a_wrong_choice_gets_the_right_ones(key, value, choices):
    with refused("key.bad_value", key=key) as caught:
        project_with(key, value)
    assert caught.value.values["remedy"].values["choices"] == choices


def test_rules_between_keys_name_the_one_to_set():
    with refused("operation.cannot_cycle_charge", key="operation.generator_charges_battery"):
        Project(operation={"strategy": "cycle-charging", "generator_charges_battery": False})
    with refused("finance.no_connections", key="finance.connections"):
        Project(load={"day_kw": 3}, finance={"capex_per_connection": 100})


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
