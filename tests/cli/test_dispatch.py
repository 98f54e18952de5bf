import json
import subprocess
import sys

import pytest
from click.testing import CliRunner

from mgcore.cli.main import cli

# 11 kW from 18:00 to 22:00, with only a generator to carry it.
EVENING = ["design.pv_modules=0", f"dispatch.load_kw={[0] * 18 + [11] * 4 + [0] * 2}"]


def arguments(*settings):
    return [part for setting in settings for part in ("--set", setting)]


def dispatch(*args):
    return CliRunner().invoke(cli, ["dispatch", *args])


@pytest.mark.parametrize("case", ["mixed", "small_generator", "dull_day"])
def test_matches_a_separate_implementation(shared, case):
    expected = json.loads((shared / "reference/expected.json").read_text(encoding="utf-8"))
    result = dispatch(str(shared / f"reference/dispatch_{case}.toml"), "--json")
    answer = json.loads(result.stdout)
    assert result.exit_code == 0 and answer["gap"] <= 0.001
    assert answer["objective"] == pytest.approx(
        expected[f"dispatch_{case}"]["objective"], rel=0.001
    )


def test_people_get_the_orders_and_the_fuel():
    result = dispatch(*arguments(*EVENING, "design.generator_kw=16", "dispatch.max_unmet=0"))
    assert result.exit_code == 0
    assert "Run the generator 18:00 to 22:00 at 11 kW" in result.stdout
    assert "takes 16 L of fuel" in result.stdout  # 44 × 0.246 + 64 × 0.08145 = 16.04


def test_a_day_out_of_reach_exits_1_with_the_schedule_and_the_generator_that_would_do():
    result = dispatch(
        *arguments(*EVENING, "design.generator_kw=8", "dispatch.max_unmet=0"), "--json"
    )
    answer = json.loads(result.stdout)
    assert result.exit_code == 1 and not answer["feasible"]
    assert answer["schedule"]["unmet_kw"][18:22] == pytest.approx([3] * 4)
    assert answer["enough_generator_kw"] == 11
    codes = [notice["code"] for notice in answer["notices"]]
    assert codes == ["dispatch.max_unmet", "dispatch.generator_too_small"]
    assert answer["results"]["unmet_kwh"] == pytest.approx(12)
    assert all(warning in result.stderr for warning in answer["warnings"])


def test_a_plant_that_could_not_be_sized_exits_1_even_on_a_day_that_it_can_run():
    unreachable = arguments("objective.max_capex=1000", "dispatch.load_kw=0")
    result = dispatch(*unreachable, "--json")
    assert result.exit_code == 1 and json.loads(result.stdout)["feasible"]
    assert "objective.max_capex" in result.stderr


@pytest.mark.parametrize("setting", ["dispatch.day=366", "dispatch.end_soc=0.95", "dispatch.dya=3"])
def test_bad_input_exits_2_and_names_the_key(setting):
    result = dispatch(*arguments("design.battery_kwh=50", setting))
    assert result.exit_code == 2 and not result.stdout
    assert setting.partition("=")[0] in result.stderr and "Traceback" not in result.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="prints through the C library's printf")
def test_what_the_solver_prints_stays_out_of_the_json():
    script = """
import ctypes, scipy.optimize
solve = scipy.optimize.milp
def noisy(*args, **options):
    ctypes.CDLL(None).printf(b"noise")
    return solve(*args, **options)
scipy.optimize.milp = noisy
from mgcore.cli.main import main
main()
"""
    command = [sys.executable, "-c", script, "dispatch", *arguments(*EVENING), "--json"]
    answer = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    assert answer["results"]["generator_hours"] == 4
