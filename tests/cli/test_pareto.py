import json

import pytest
from click.testing import CliRunner

from mgcore.cli.main import cli


def run(*args):
    return CliRunner().invoke(cli, args)


def test_a_point_reproduces_under_simulate():
    result = run("pareto", "--points", "12", "--set", "design.generator_kw=7", "--json")
    points = json.loads(result.stdout)
    assert result.exit_code == 0 and len(points) == 12
    point = points[5]
    assert point["design"]["generator_kw"] == 7
    sizes = [f"--set=design.{name}={size}" for name, size in point["design"].items()]
    again = json.loads(run("simulate", *sizes, "--json").stdout)
    assert again["results"] == pytest.approx(point["results"])


def test_people_are_told_what_more_renewables_cost():
    text = run("pareto", "--points", "5", "--set", "search.turbines=[0,0]").stdout
    assert text.startswith("The cheapest plant") and "Each further percent" in text
    assert "The 5 designs, cheapest first" in text and "Correlations" in text


def test_a_bad_number_of_points_exits_2():
    result = run("pareto", "--points", "0")
    assert result.exit_code == 2 and "--points" in result.stderr
