import json

import pytest
from click.testing import CliRunner

from mgcore.cli.main import cli
from mgcore.cli.sweep import command
from tests.words import refused

FUEL, RATE = "generator.fuel_price", "finance.interest_rate"
ARRAY_ALONE = "--set search.turbines=[0,0] --set search.battery_kwh=[0,0]"


def sweep(line):
    return CliRunner().invoke(cli, ["sweep", *line.split()])


def test_json_has_each_value_with_its_outcome_and_todays_design():
    result = sweep("--key generator.fuel_price --from 0.5 --to 3 --steps 6 --jobs 1 --json")
    points = json.loads(result.stdout)
    assert result.exit_code == 0
    assert [point["value"] for point in points] == [0.5, 1, 1.5, 2, 2.5, 3]
    assert all({"design", "results", "baseline", "warnings"} <= point.keys() for point in points)
    assert all(point["kept"]["design"] == points[0]["kept"]["design"] for point in points)


def test_a_weight_shares_the_rest_in_its_usual_range_or_when_asked():
    def at_one(options):
        text = sweep(f"--key objective.cost --steps 2 --json {ARRAY_ALONE} {options}").stdout
        last = json.loads(text)[-1]
        return last["results"]["objective"] / last["results"]["lcoe"] * last["baseline"]["lcoe"]

    assert at_one("") == at_one("--from 0.5 --to 1 --share-rest") == pytest.approx(1)
    assert at_one("--from 0.5 --to 1") != pytest.approx(1)


@pytest.mark.parametrize(("last_kw", "code"), [(16, 0), (4, 1)])
def test_exits_1_only_when_no_point_keeps_the_limits(last_kw, code):
    result = sweep(f"--key design.generator_kw --from 2 --to {last_kw} --steps 2 {ARRAY_ALONE}")
    assert result.exit_code == code
    assert "No design keeps the limits" in result.stdout
    assert ("objective.max_unmet" in result.stderr) == bool(code)


@pytest.mark.parametrize(
    ("line", "code", "values"),
    [
        ("--key fuel_price", "key.unknown", {"nearest": FUEL}),
        (f"--key {RATE} --from 0 --to 20", "key.percent", {"key": RATE}),
        (f"--key {FUEL} --steps 1", "sweep.steps", {"steps": 1, "most": 201}),
        (f"--key {FUEL} --from nan --to 1", "sweep.bad_values", {"key": FUEL}),
        (f"--key {FUEL} --share-rest", "sweep.not_a_weight", {}),
    ],
)
def test_bad_input_exits_2_with_one_message(line, code, values):
    with refused(code, **values) as caught:
        CliRunner().invoke(command, line.split(), catch_exceptions=False)
    result = sweep(line)
    assert (result.exit_code, result.stdout) == (2, "")
    assert str(caught.value) in result.stderr and result.stderr.count("\n") == 1
