"""Every released name still works. A later release may add to them. See `record.py`."""

import math
import pickle
from dataclasses import fields

import numpy as np
import pandas as pd
import pytest

import mgcore
from mgcore.project.links import from_link
from tests.released import names
from tests.released.record import recorded
from tests.released.runs import PROJECTS

RELEASED = recorded("names")
SIZES = ["pv_modules", "turbines", "battery_kwh", "generator_kw"]
# Released with no folders, it refused every data file on disk. It now looks in the usual ones.
# From today's default to the released one:
CORRECTED_DEFAULTS = {("Project.with_values", "folders", "None"): "()"}


@pytest.fixture(scope="module")
def found(in_project_folder):
    return names.answers()


def assert_allows_as_much(now, then, name):
    """A range may widen and choices may be added. All else stays."""
    now, then = dict(now), dict(then)
    assert now.pop("high", math.inf) >= then.pop("high", math.inf), name
    assert lower_end(now) <= lower_end(then), name
    assert set(now.pop("choices", ())) >= set(then.pop("choices", ())), name
    assert now == then, name


def lower_end(facts):
    """Takes it out of `facts`. An end that is excluded sorts after one that is included."""
    return max((facts.pop("low", -math.inf), 0), (facts.pop("above", -math.inf), 1))


def test_exports():
    assert set(RELEASED["exports"]["mgcore"]) <= set(mgcore.__all__)
    assert all(callable(getattr(mgcore, name)) for name in mgcore.__all__)


@pytest.mark.parametrize("name", RELEASED["signatures"])
def test_a_released_call_still_works(name):
    then = RELEASED["signatures"][name]
    now = [
        [parameter, kind, CORRECTED_DEFAULTS.get((name, parameter, default), default)]
        for parameter, kind, default in names.signatures()[name]
    ]
    added = [one for one in now if one[0] not in {old[0] for old in then}]
    assert [one for one in now if one not in added] == then
    assert all(default != "required" or kind.startswith("VAR") for _, kind, default in added)
    by_place = [one for one in then if "POSITIONAL" in one[1]]
    assert now[: len(by_place)] == by_place


def test_a_design_is_four_sizes_in_order():
    design = mgcore.Design(283, 1, 205.5, 16)
    assert [field.name for field in fields(design)][:4] == SIZES
    assert [getattr(design, name) for name in SIZES] == [283, 1, 205.5, 16]
    assert design == mgcore.Design(pv_modules=283, turbines=1, battery_kwh=205.5, generator_kw=16)


def test_a_design_may_be_given_in_each_released_form():
    project, sizes = mgcore.Project(), [283, 1, 205.5, 12]
    design, named = mgcore.Design(*sizes), dict(zip(SIZES, sizes, strict=True))
    year = mgcore.simulate(project, design)
    for given in (sizes, tuple(sizes), np.array(sizes), named):
        assert mgcore.simulate(project, given).to_dict() == year.to_dict()
    for given in ([sizes], np.array([sizes]), [design], pd.DataFrame([named])[SIZES[::-1]]):
        assert mgcore.evaluate(project, given)["npc"].tolist() == pytest.approx([year.results.npc])
    assert mgcore.evaluate(project, np.empty((0, 4))).empty


def test_an_input_error_is_made_from_a_message():
    error = mgcore.InputError("No {such} key, 100 %.")
    assert isinstance(error, ValueError)
    assert error.args == (str(error),) == ("No {such} key, 100 %.",)
    assert str(pickle.loads(pickle.dumps(error))) == str(error)


def test_a_project_is_saved_and_opened(tmp_path):
    project = mgcore.load_project(PROJECTS / "survey_today.toml")
    mgcore.save_project(project, tmp_path / "copy.toml")
    assert mgcore.load_project(tmp_path / "copy.toml").settings() == project.settings()
    assert project.connections == 87


def test_attributes(found):
    then = RELEASED["attributes"]
    assert {path: names.kind_of(names.reach(found, path)) for path in then} == then


@pytest.mark.parametrize("name", ["size", "simulate", "report", "sweep", "dispatch", "risk"])
def test_missed_limits_are_sentences_among_the_warnings(found, name):
    missed, warnings = (names.reach(found, f"{name}.{of}") for of in ("missed", "warnings"))
    assert missed
    assert set(missed) <= set(warnings)


def test_columns_keep_their_names_and_order(found):
    now = names.columns(found)
    for path, then in RELEASED["columns"].items():
        assert [name for name in now[path] if name in then] == then, path


@pytest.mark.parametrize("command", RELEASED["commands"])
def test_flags(command):
    now, then = names.commands()[command], RELEASED["commands"][command]
    for flag in then:
        assert_allows_as_much(now[flag], then[flag], flag)
    assert not [flag for flag in now.keys() - then.keys() if now[flag]["required"]]


def test_keys_keep_their_defaults_ranges_and_choices():
    now = names.keys()
    for name, then in RELEASED["keys"].items():
        assert_allows_as_much(now[name], then, name)


def test_presets_and_starting_prices():
    now = names.presets()
    for chosen, then in RELEASED["presets"].items():
        assert {key: now[chosen][key] for key in now[chosen] if key in RELEASED["keys"]} == then


def test_page_addresses():
    assert set(RELEASED["pages"]["addresses"]) <= set(names.pages())


def test_links_are_written_and_read_as_released():
    assert names.links() == RELEASED["links"]
    for name, link in RELEASED["links"].items():
        project = mgcore.load_project(PROJECTS / name)
        assert from_link(link, project.files).settings() == project.settings()


@pytest.mark.parametrize("script", RELEASED["opened"])
def test_a_released_link_opens_its_project_and_its_tab(script):
    assert names.opened(script) == RELEASED["opened"][script]
