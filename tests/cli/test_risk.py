import json

import pytest
from click.testing import CliRunner

import mgcore
from mgcore.cli.main import cli
from tests.studies.lifetime.cases import PLANT, project

QUICK = PLANT | {"finance.years": 5, "risk.draws": 100}


def run(settings, *flags):
    changes = [f"--set={name}={value}" for name, value in (QUICK | settings).items()]
    return CliRunner().invoke(cli, ["risk", *changes, *flags], catch_exceptions=False)


def test_the_json_is_what_the_api_returns():
    done = run({}, "--json", "--jobs", "1")
    data = json.loads(done.stdout, parse_constant=lambda name: pytest.fail(f"{name} is not JSON"))
    assert (done.exit_code, data) == (0, mgcore.risk(project(QUICK)).to_dict())
    assert list(data["lcoe"]) == list(data["unmet_fraction"]) == ["p10", "p50", "p90"]
    assert data["lcoe"]["p10"] < data["lcoe"]["p50"] < data["lcoe"]["p90"]
    assert [plant["name"] for plant in data["plants"]] == ["smaller", "planned", "larger"]


def test_for_people():
    cost, text = mgcore.risk(project(QUICK)).lcoe, run({}).stdout
    assert f"electricity costs between ${cost.p10:.3f} and ${cost.p90:.3f}/kWh" in text
    assert "20 % smaller" in text and "Chance of beating diesel alone" in text


def test_a_plant_that_misses_a_limit_as_planned_exits_1():
    done = run({"design.generator_kw": 0}, "--json")
    assert done.exit_code == 1 and json.loads(done.stdout)["chance_keeps_limits"] < 0.5
    notices = {notice["code"]: notice["text"] for notice in json.loads(done.stdout)["notices"]}
    assert notices["limit.max_unmet"] in done.stderr


def test_a_range_given_in_percent_is_refused():
    done = run({"risk.demand_down": 30})
    assert done.exit_code == 2 and "risk.demand_down" in done.stderr
