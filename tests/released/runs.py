"""The commands that are run on the saved projects, and what is held of each answer."""

import json
import math
import shlex
import shutil
from contextlib import chdir, contextmanager
from datetime import datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

from click.testing import CliRunner

from mgcore.cli.main import cli
from tests.released import measures

PROJECTS = Path(__file__).with_name("projects")
SAVED = sorted(path.name for path in PROJECTS.glob("*.toml"))

_NO_SOURCE = (
    "--set design.generator_kw=0 --set search.pv_modules=[0,10] --set search.turbines=[0,0]"
)
_TOO_SMALL = "--set design.generator_kw=2 --set design.pv_modules=40"
_FEW_DRAWS = "--set risk.draws=12 --set risk.weather_years=2"
_WEATHER = "--set site.weather_file=weather.csv"
_TARIFF = "lifetime growth.toml --set business.tariff_per_kwh="

_LINES = {
    measures.whole: [
        *(f"simulate {name}" for name in SAVED),
        f"simulate lead_acid_microturbine.toml {_WEATHER} --set pv.tilt_deg=15",
        "simulate --set design.pv_modules=300 --set design.battery_kwh=250 "
        "--set design.generator_kw=0",
        "simulate --set design.pv_modules=0",
        "simulate --set design.pv_modules=0 --set design.generator_kw=0",
        "read meter.csv --as load",
        "read weather.csv --as weather",
        "lifetime growth.toml",
        "lifetime cycle_charging.toml",
        "lifetime no_generator_charging.toml",
        "lifetime survey_today.toml --set business.tariff_per_kwh=0.9",
        "lifetime windy_fractional.toml",
        "lifetime lead_acid_microturbine.toml --set finance.years=12",
        "lifetime quarter_hours.toml --set finance.years=4",
        "lifetime load_reserve.toml --set finance.years=6 --set lifetime.load_growth=0.1",
        "risk growth.toml",
        f"risk windy_fractional.toml {_FEW_DRAWS}",
        f"risk budget.toml {_FEW_DRAWS} --set finance.years=5",
    ],
    measures.business: [
        f"{_TARIFF}0 --set finance.salvage=false",
        f"{_TARIFF}0.15 --set finance.salvage=false --set business.grant_fraction=0",
        f"{_TARIFF}0.15 --set business.grant_fraction=1",
        f"{_TARIFF}0.3 --set business.grant_fraction=1",
        f"{_TARIFF}2 --set business.grant_fraction=1",
    ],
    measures.sizing: [
        "size",
        *(f"size {name}" for name in SAVED if name not in ("growth.toml", "staged.toml")),
        f"size {_WEATHER} --set search.solver=ga",
        "size --set objective.max_capex=100",
        "simulate --set generator.fuel_price=1.5",
        f"simulate {_NO_SOURCE}",
        f"report --out report.xlsx {_NO_SOURCE}",
    ],
    measures.comparison: [
        "compare",
        "compare --by strategies",
        "compare --by architectures",
        f"compare survey_today.toml --by technologies {_NO_SOURCE}",
    ],
    measures.solvers: ["compare staged.toml --by solvers"],
    measures.pareto: [
        "pareto --points 60 --set design.generator_kw=7",
    ],
    measures.sweep: [
        "sweep no_generator_charging.toml --key generator.fuel_price --from 0.5 --to 2 --steps 4",
        "sweep survey_today.toml --key finance.interest_rate --steps 3",
        "sweep windy_fractional.toml --key load.kwh_per_day --from 100 --to 200 --steps 2",
        "sweep staged.toml --key objective.cost --from 0.4 --to 1 --steps 2 --share-rest",
        "sweep growth.toml --key design.generator_kw --from 8 --to 20 --steps 2",
        f"sweep budget.toml --key pv.derate --steps 2 {_NO_SOURCE}",
    ],
    measures.day: [
        "dispatch growth.toml --set dispatch.day=190 --set dispatch.start_soc=0.3",
        "dispatch cycle_charging.toml --set dispatch.ramp_kw_per_h=3",
        "dispatch no_generator_charging.toml --set dispatch.day=20",
        "dispatch windy_fractional.toml --set dispatch.day=100 --set dispatch.movable_fraction=0.2",
        "dispatch quarter_hours.toml --set dispatch.end_soc=0.5 --set dispatch.max_unmet=0",
        f"dispatch lead_acid_microturbine.toml {_TOO_SMALL}",
    ],
    measures.stages: ["lifetime staged.toml"],
    measures.portfolio: ["portfolio sites.csv --project staged.toml --out results.csv"],
    measures.workbook: [
        "report survey_today.toml --out report.xlsx",
    ],
    measures.refusal: [
        "app --port 0",
        "size missing.toml",
        "size --set generator.fuel_prize=1",
        "simulate --set battery.soc_min=2",
        "read meter.csv --as weather",
        "compare --by colours",
        "pareto --points 0",
        "sweep --key name",
        "dispatch --set dispatch.day=366",
        "lifetime --set lifetime.load_growth=5",
        "risk --set risk.draws=0",
        "portfolio sites.csv --out results.txt",
        "report --out report.txt",
    ],
}
RUNS = {line: measure for measure, lines in _LINES.items() for line in lines}


def kind_of(line):
    """Runs of one kind print the same keys."""
    return f"{line.split()[0]}, {RUNS[line].__name__}"


@contextmanager
def project_folder():
    """Work in a copy of the projects, with a made-up year of weather beside them."""
    with TemporaryDirectory() as folder, chdir(folder):
        shutil.copytree(PROJECTS, folder, dirs_exist_ok=True)
        Path("weather.csv").write_text(_weather(), encoding="utf-8")
        yield


def run(line):
    """In the project folder: the exit code, the JSON that is printed, and what is held of it."""
    result = CliRunner().invoke(cli, [*shlex.split(line), "--json"], catch_exceptions=False)
    answer = json.loads(result.stdout) if result.stdout else None
    return result.exit_code, answer, RUNS[line](answer)


def key_paths(answer, path=""):
    """Every key at every depth; of a list, those that all its entries have."""
    if isinstance(answer, list) and answer:
        return set.intersection(*(key_paths(entry, f"{path}[]") for entry in answer))
    if isinstance(answer, dict):
        below = (key_paths(value, f"{path}.{key}") for key, value in answer.items())
        return {f"{path}.{key}" for key in answer}.union(*below)
    return set()


def _weather():
    rows = ["time,ghi_w_m2,temp_c,wind_ms"]
    start = datetime(2023, 1, 1)
    for hour in range(8760):
        sun = max(0.0, math.sin((hour % 24 - 6) * math.pi / 12))
        clearness = 0.45 + 0.05 * (hour // 24 * 7 % 11)
        rows.append(
            f"{start + timedelta(hours=hour):%Y-%m-%dT%H:%M}+03:00,{1000 * sun * clearness:.0f},"
            f"{19 + 9 * sun:.1f},{2 + hour * 5 % 13 / 2}"
        )
    return "\n".join(rows)
