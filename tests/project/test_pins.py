import tomllib
from pathlib import Path

import openpyxl
import pytest
from click.testing import CliRunner

import mgcore
from mgcore.cli.main import cli
from mgcore.present.plant.changes import compared
from mgcore.project import DataFile, Project, dump_project, open_project
from mgcore.project.root import Pin
from tests.words import refused

SAMPLE = Path(__file__).parent / "saved" / "format_1_pins.toml"


def opened(text):
    return open_project(DataFile("a.toml", f"format = 1\n{text}".encode()))


def test_a_saved_project_has_its_pins_and_their_own_data():
    project = mgcore.load_project(SAMPLE)
    dear, small = project.pins
    assert (dear.name, small.name) == ("Dear fuel", "Small village")
    assert (project.generator.fuel_price, dear.project.generator.fuel_price) == (1.25, 2.5)
    loads = [one.file("load.csv").content for one in (project, dear.project, small.project)]
    assert loads == [b"load_kw\n" + kw * 24 for kw in (b"6\n", b"6\n", b"3\n")]
    written = tomllib.loads(dump_project(project))
    assert ["files" in pin["project"] for pin in written["pins"]] == [False, True]
    assert open_project(DataFile("a.toml", dump_project(project).encode())) == project


def test_pins_of_any_shape_survive_saving():
    survey = {"load.appliances": [{"name": "x" * 120, "watts": 9, "hours": 3}], "name": "A"}
    pins = [Pin('"]]\n', Project()), Pin("B", Project().with_values(survey)), Pin("C", Project())]
    project = Project().with_pins(pins)
    assert open_project(DataFile("a.toml", dump_project(project).encode())).pins == project.pins


def test_pins_outlast_edits_change_no_result_and_do_not_nest():
    project = Project().with_pins([Pin("Now", Project())])
    assert project.with_preset("battery", "lead-acid").pins == project.pins
    assert (project.digest(), project.settings()) == (Project().digest(), {})
    assert project.with_pins([Pin("B", project)]).pins[0].project.pins == ()
    assert len(compared(project, lambda _: None)) == 2


@pytest.mark.parametrize(
    ("text", "code", "values"),
    [
        ("pins = 3", "scenario.malformed", {}),
        ("[[pins]]", "scenario.malformed", {}),
        ("[[pins]]\nname = 'A'\nfuel = 1", "scenario.malformed", {}),
        ("[[pins]]\nname = 'A'\n" * 2, "scenario.name_taken", {"name": "A"}),
        ("[[pins]]\nname = 'A'\n" * 6, "scenario.too_many", {"most": 5}),
        ("[[pins]]\nname = 'A'\nproject.pv.tilt = 1", "key.unknown", {"scenario": "A"}),
        (f"[[pins]]\nname = 'A'\nproject.load.file = '{SAMPLE}'", "file.not_included", {}),
    ],
)
def test_a_bad_pin_is_refused(text, code, values):
    with refused(code, project_file="a.toml", **values):
        opened(text)


def test_the_command_lines_report_has_the_pins(tmp_path):
    out = tmp_path / "report.xlsx"
    assert CliRunner().invoke(cli, ["report", str(SAMPLE), "--out", str(out)]).exit_code == 0
    cells = {cell for row in openpyxl.load_workbook(out)["1 Scenarios"].values for cell in row}
    assert {"Dear fuel", "Small village"} <= cells
