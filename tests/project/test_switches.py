"""Switching parts on and off, which keys then apply, and edits of the listed sets."""

import pytest
from pytest import approx

from mgcore import Project
from mgcore.project import DataFile, relevance
from mgcore.project.relevance import applies
from mgcore.project.sets import curve_changes, sheet_points, with_set_values
from mgcore.project.storage import dump_project, open_project
from mgcore.project.switches import SWITCHES, Demand, is_on, switched
from tests.words import refused

DEMAND = Demand(peak_kw=20, kwh_per_day=240)
EVERYTHING = Project(
    generators=[{"name": "Old blue", "rated_kw": 12, "fuel_curve": [[0.5, 2], [1, 3.5]]}],
    utility={"max_import_kw": 9, "outage_hours": [18]},
    hydro={"head_m": 30, "monthly_flow_l_s": [20] * 12},
    deferrable={"kwh_per_day": 12, "max_kw": 3},
    design={"pv_modules": 40, "turbines": 1, "battery_kwh": 30, "hydro_kw": 2},
    search={"battery_kwh": [10, 90], "generator_choices_kw": [0, 8]},
)


@pytest.mark.parametrize("name", SWITCHES)
def test_off_and_on_again_loses_nothing_even_through_a_file(name):
    saved = dump_project(switched(EVERYTHING, name, False, DEMAND))
    off = open_project(DataFile("off.toml", saved.encode()))
    assert [other for other in SWITCHES if not is_on(off, other)] == [name]
    assert switched(off, name, True, DEMAND).settings() == EVERYTHING.settings()


def test_starting_values_suit_the_load():
    project = Project()
    for name in SWITCHES:
        project = switched(project, name, True, DEMAND)
    assert project.generators[0].rated_kw == project.utility.max_import_kw == 24
    assert (project.deferrable.kwh_per_day, project.deferrable.max_kw) == (24, 4)
    assert 9.81 * 20 * 0.6 * project.hydro.monthly_flow_l_s[0] / 1000 == approx(10, rel=0.05)


def test_a_size_does_not_come_back_once_its_design_is_gone():
    off = switched(Project(design={"pv_modules": 40, "turbines": 1}), "wind", False, DEMAND)
    sized = off.with_values({"design.pv_modules": None, "design.turbines": None})
    assert switched(sized, "wind", True, DEMAND).settings() == {}


@pytest.mark.parametrize(
    ("key", "settings"),
    [
        ("pv.dc_ac_ratio", {"pv.ac_fraction": 0.5}),
        ("utility.price_per_kwh", {"utility.max_import_kw": 5}),
        ("utility.export_price_per_kwh", {"utility.max_import_kw": 5, "utility.max_export_kw": 5}),
        ("operation.generators_in_parallel", {"generators": [{"rated_kw": 5}]}),
        ("deferrable.max_kw", {"deferrable.kwh_per_day": 5}),
    ],
)
def test_a_key_applies_only_with_what_it_describes(key, settings):
    assert not applies(Project(), key) and applies(Project().with_values(settings), key)


def test_every_key_with_a_rule_exists():
    assert {*relevance._KEYS, *relevance._OPTIONS} <= Project.keys().keys()


def test_a_data_sheet_replaces_the_two_figures_for_fuel():
    project = Project(generators=[{"rated_kw": 100, "fuel_per_kwh": 0.3, "fuel_per_rated_kwh": 0}])
    assert sheet_points(project.machines[0], 100) == {0.25: 7.5, 0.5: 15, 0.75: 22.5, 1: 30}
    sheet = {0.25: None, 0.5: 14, 0.75: 20, 1: 26}
    machine = with_set_values(project, 0, curve_changes(sheet)).machines[0]
    assert (machine.fuel_per_kwh, machine.fuel_per_rated_kwh) == approx((0.24, 0.02))
    assert sheet_points(machine, 100) == sheet
    with refused("generator.too_few_points"):
        curve_changes({0.5: None, 1: 26})
