import json

from click.testing import CliRunner

from mgcore.cli.main import cli

# One possible array and battery, so that every sizing is quick.
FIXED = ["search.pv_modules=[280,280]", "search.turbines=[0,0]", "search.battery_kwh=[200,200]"]


def compare(*args, settings=FIXED):
    return CliRunner().invoke(cli, ["compare", *args, *(f"--set={one}" for one in settings)])


def test_json_is_a_list_of_named_outcomes():
    result = compare("--by", "solvers", "--json")
    rows = json.loads(result.stdout)
    names = "pso ga multistart annealing global pattern surrogate grid"
    assert result.exit_code == 0 and " ".join(row["name"] for row in rows) == names
    for row in rows:
        assert {"design", "results", "baseline", "warnings"} <= row.keys()
        assert row["evaluations"] == 1 and row["seconds"] > 0


def test_people_get_a_sentence_and_a_table_in_their_currency():
    result = compare(settings=[*FIXED, "display.currency=KES", "display.exchange_rate=100"])
    assert result.stdout.startswith("“Li-ion + diesel” is best for the balanced goal: KES 19.")
    assert "microturbine fuel at KES 219/MMBtu" in result.stdout
    assert "synthetic" in result.stderr and "synthetic" not in result.stdout


def test_exits_1_and_names_the_limit_when_no_row_keeps_it():
    result = compare("--by", "strategies", "--json", settings=[*FIXED, "objective.max_capex=5"])
    assert result.exit_code == 1 and result.stderr.count("objective.max_capex") == 1
    assert [row["feasible"] for row in json.loads(result.stdout)] == [False] * 5


def test_an_unknown_comparison_exits_2():
    result = compare("--by", "colours")
    assert result.exit_code == 2 and "technologies" in result.stderr
