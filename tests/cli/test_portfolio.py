import json
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, suppress
from pathlib import Path

import pandas as pd
import pytest
from click.testing import CliRunner
from openpyxl import load_workbook
from pytest import approx

import mgcore
from mgcore.cli.main import cli
from mgcore.studies.portfolio import site
from tests.studies.portfolio.tables import write_sites


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*arguments):
    return CliRunner().invoke(cli, ["portfolio", *arguments], catch_exceptions=False)


def test_one_row_a_site_with_its_design_and_results():
    write_sites(Path(), 2)
    Path("base.toml").write_text("format = 1\n[generator]\nfuel_price = 2", encoding="utf-8")
    options = "--project", "base.toml", "--set", "finance.years=20", "--out", "out.csv", "--json"
    done = run("sites.csv", *options)
    table = pd.read_csv("out.csv")
    alone = mgcore.size(
        mgcore.Project(load={"kwh_per_day": 70}, generator={"fuel_price": 2}, finance={"years": 20})
    )
    expected = vars(alone.design) | vars(alone.results)
    assert done.exit_code == 0
    assert (table.columns[0], table.columns[-1]) == ("name", "error") and table.error.isna().all()
    assert table.loc[1, list(expected)].to_dict() == approx(expected, 1e-12)
    assert (
        json.loads(done.stdout)[1].items() >= (expected | {"name": "Site 1", "error": ""}).items()
    )
    assert sorted(path.name for path in Path().iterdir()) == ["base.toml", "out.csv", "sites.csv"]


def test_names_stay_text():
    names = ["=1+1", "<b>", "Côte d'Ivoire $5 *x*", "007"]
    Path("sites.csv").write_text("\n".join(["name", *names]), encoding="utf-8")
    printed = run("sites.csv", "--out", "out.XLSX").stdout
    cells = load_workbook("out.XLSX").active["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in names]
    assert all(name in printed for name in names)
    run("sites.csv", "--out", "out.csv")
    assert list(pd.read_csv("out.csv").name) == ["'=1+1", *names[1:]]


def test_after_mending_a_bad_row_only_that_one_is_sized():
    sites = Path("sites.csv")
    sites.write_text("name,load.kwh_per_day\nA,50\nB,lots", encoding="utf-8")
    done = run("sites.csv", "--out", "out.csv")
    assert done.exit_code == 0 and "1 of 2 rows could not be sized" in done.stderr
    assert "1 other site has no answer" in done.stdout
    assert pd.read_csv("out.csv").error[1].startswith("Row 3: load.kwh_per_day")
    good, bad = json.loads(run("sites.csv", "--out", "out.csv", "--json").stdout)
    assert list(good) == [*pd.read_csv("out.csv").columns, "notices"] and not good["notices"]
    assert bad["notices"] == [{"code": "key.bad_value", "text": bad["error"]}]
    sites.write_text("name,load.kwh_per_day\nA,50\nB,60", encoding="utf-8")
    assert "1 of 2 sites are taken from" in run("sites.csv", "--out", "out.csv").stderr
    assert list(pd.read_csv("out.csv").load_kwh) == approx([50 * 365, 60 * 365])


def test_ctrl_c_keeps_the_finished_sites_and_the_old_results(monkeypatch):
    def size(project):
        if project.load.kwh_per_day == 70:
            raise KeyboardInterrupt
        return mgcore.size(project)

    write_sites(Path(), 2)
    Path("out.csv").write_text("old", encoding="utf-8")
    with monkeypatch.context() as patch:
        patch.setattr(site, "size", size)
        done = run("sites.csv", "--out", "out.csv", "--jobs", "1")
    assert done.exit_code == 130 and "run the same command" in done.stderr
    assert Path("out.csv").read_text(encoding="utf-8") == "old"
    assert "1 of 2 sites are taken from" in run("sites.csv", "--out", "out.csv").stderr


def saved_sites():
    with (
        suppress(sqlite3.Error),
        closing(sqlite3.connect("file:out.csv.progress?mode=ro", uri=True)) as saved,
    ):
        return saved.execute("SELECT count(*) FROM sites").fetchone()[0]
    return 0


def test_a_run_that_is_killed_resumes():
    write_sites(Path(), 10)
    arguments = "sites.csv", "--out", "out.csv", "--jobs", "1"
    with subprocess.Popen([sys.executable, "-m", "mgcore", "portfolio", *arguments]) as process:
        while (seen := saved_sites()) < 2 and process.poll() is None:
            time.sleep(0.01)
        process.kill()
    assert not Path("out.csv").exists()
    taken = int(run(*arguments).stderr.split()[0])
    assert 2 <= seen <= taken < 10
    run("sites.csv", "--out", "whole.csv")
    assert Path("out.csv").read_bytes() == Path("whole.csv").read_bytes()


@pytest.mark.parametrize(
    ("sites", "out", "message"),
    [
        ("gone.csv", "out.csv", "gone.csv does not exist"),
        ("sites.csv", "out.pdf", "ends in .csv or .xlsx"),
        ("sites.csv", "nowhere/out.csv", "a folder that exists"),
        ("sites.csv", "./sites.csv", "one of the inputs"),
    ],
)
def test_bad_input_is_refused_before_any_work(sites, out, message):
    before = write_sites(Path(), 1).read_bytes()
    done = run(sites, "--out", out)
    assert done.exit_code == 2 and message in done.stderr
    assert [path.read_bytes() for path in Path().iterdir()] == [before]
