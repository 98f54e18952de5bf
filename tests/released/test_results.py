"""Saved projects give the answers that they gave in the release. See `record.py`."""

import re
from dataclasses import astuple

import pytest
from pytest import approx

import mgcore
from tests.released import names, runs
from tests.released.measures import MARGINS
from tests.released.record import recorded

RELEASED = recorded("results")
JSON_KEYS = recorded("names")["json_keys"]

PAY_FOR_CONNECTIONS = ("growth.toml", "survey_today.toml")
"""The release charged the costs for each connection to the microgrid alone, though a line from the
grid needs them too. So `break_even_km` is corrected in these projects, which have such costs, and
tests/studies/test_break_even.py holds it to a case on paper. No recorded portfolio has any."""

pytestmark = pytest.mark.usefixtures("in_project_folder")


def moved(now, then, path=""):
    """A line for each released value that is lost, or differs by over 1e-6. Keys may be added."""
    if isinstance(then, dict) and isinstance(now, dict):
        lost = [f"{path}.{key} is lost" for key in then if key not in now]
        pairs = [(now[key], then[key], f"{path}.{key}") for key in then if key in now]
        return lost + [line for pair in pairs for line in moved(*pair)]
    if isinstance(then, list) and isinstance(now, list) and len(now) == len(then):
        return [
            line for at in range(len(now)) for line in moved(now[at], then[at], f"{path}[{at}]")
        ]
    kind = names.kind_of(then)
    expected = approx(then, rel=1e-6, abs=1e-7) if kind == "number" else then
    same = names.kind_of(now) == kind and now == expected
    return [] if same else [f"{path} is {now!r}, and was {then!r}"]


def uncorrected(lines, run):
    """Of the `moved` lines of a command or a project's name, those that no correction explains."""
    if not set(run.split()) & set(PAY_FOR_CONNECTIONS):
        return lines
    return [line for line in lines if not re.search(r"\.break_even_km(\[\d+\])? is -?\d", line)]


def test_a_move_is_noticed():
    then = {"a": [1.0, None, True], "b": "pv"}
    assert not moved({"a": [1.0000005, None, True], "b": "pv", "new": 1}, then)
    assert len(moved({"a": [1.000002, 0, 1]}, then)) == 4
    assert len(moved({"a": [1.0, None], "b": "PV"}, then)) == 2


def test_every_run_is_recorded():
    assert list(runs.RUNS) == list(RELEASED["runs"])
    assert list(RELEASED["tables"]) == runs.SAVED


@pytest.mark.parametrize("line", RELEASED["runs"], ids=list(RELEASED["runs"]))
def test_a_command_answers_as_released(line):
    then = RELEASED["runs"][line]
    exit_code, answer, now = runs.run(line)
    assert exit_code == then["exit_code"]
    assert set(JSON_KEYS[runs.kind_of(line)]) - runs.key_paths(answer) == set()
    lines = uncorrected(moved(now["same"], then["same"]), line)
    for measure, (least, most) in MARGINS.items():
        for label, figure in then.get(measure, {}).items():
            if not least * figure <= now[measure][label] <= most * figure:
                lines.append(f"{measure} of {label} is {now[measure][label]}, and was {figure}")
    assert not lines, "\n".join(lines[:30])


@pytest.mark.parametrize("name", RELEASED["tables"])
def test_evaluate_and_the_hours_are_as_released(name):
    lines = uncorrected(moved(names.tables(name), RELEASED["tables"][name]), name)
    assert not lines, "\n".join(lines[:30])


@pytest.mark.parametrize("name", ["windy_fractional.toml", "sized_generator.toml"])
def test_a_sizing_reports_what_its_design_does(name):
    """So a search cannot pass by reporting a better objective than its design has."""
    project = mgcore.load_project(name)
    best = mgcore.size(project)
    again = mgcore.simulate(project, best.design)
    assert best.to_dict()["results"] == approx(again.to_dict()["results"], rel=1e-9, abs=1e-9)


def headline(project):
    best = mgcore.size(project)
    modules, turbines, battery_kwh = astuple(best.design)[:3]
    return modules, turbines, round(battery_kwh), round(best.results.lcoe, 3)


def test_the_headline_of_the_built_in_case():
    assert headline(mgcore.Project()) == (283, 0, 205, 0.193)


def test_the_headline_of_the_measured_year(shared):
    project = mgcore.load_project(shared / "reference" / "size_balanced.toml")
    assert headline(project) == (283, 0, 212, 0.198)
