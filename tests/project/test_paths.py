"""Python may name a data file by its path. Nothing that comes from a browser may."""

import ast
import pickle
from pathlib import Path

import pytest

import mgcore
from mgcore import Project
from mgcore.project import DataFile, open_project
from mgcore.project.examples import examples
from mgcore.project.links import from_link
from mgcore.project.root import FILE_KEYS
from mgcore.studies.portfolio.sites import Sites
from mgcore.ui.session import Session
from tests.words import refused

ROOT = Path(__file__).parents[2]


def write_load(path, kw):
    path.parent.mkdir(exist_ok=True)
    path.write_text("load_kw\n" + f"{kw}\n" * 8760, encoding="utf-8")
    return path


def mean_kw(project):
    return mgcore.simulate(project, {}).results.load_kwh / 8760


@pytest.fixture
def meter(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return write_load(tmp_path / "meter.csv", 4)


@pytest.mark.parametrize("named", [str, Path, lambda path: path.name])
def test_with_values_reads_a_file_as_a_new_project_does(meter, named):
    project = Project().with_values({"name": "A"}).with_values({"load.file": named(meter)})
    assert project == Project(name="A", load={"file": named(meter)})
    assert mean_kw(project) == pytest.approx(4)


def test_a_loaded_project_also_looks_beside_its_file(meter, monkeypatch):
    write_load(Path("site/other.csv"), 7)
    mgcore.save_project(Project(), "site/a.toml")
    project = mgcore.load_project("site/a.toml")
    assert project == Project(format=1)
    assert mean_kw(project.with_values({"load.file": "meter.csv"})) == pytest.approx(4)
    monkeypatch.chdir(meter.parents[1])
    assert mean_kw(project.with_values({"load.file": "other.csv"})) == pytest.approx(7)
    with refused("file.not_found", key="load.file", file="none.csv"):
        project.with_values({"load.file": "none.csv"})


def upload(text):
    return open_project(DataFile("upload.toml", f"format = 1\n{text}".encode()))


def test_an_upload_or_a_link_cannot_name_a_file_on_the_server(meter):
    with refused("file.not_included", key="load.file", file=meter.as_posix()):
        upload(f'[load]\nfile = "{meter.as_posix()}"')
    with refused("file.not_included", key="load.file", file=str(meter)):
        from_link({"load.file": str(meter)})
    with refused("key.unknown", key="_reach"):
        upload('_reach = { folders = ["."] }')


def moved_to(project):
    state = Session(Project.build({}), Project.build({}))
    state.project = project
    return state.project


@pytest.mark.parametrize("key", FILE_KEYS)
@pytest.mark.parametrize(
    "project",
    [
        lambda: upload(""),
        lambda: from_link({"name": "A"}),
        lambda: examples()[1].project,
        lambda: Session(Project(), Project()).project,
        lambda: Session(Project(), Project()).opened,
        lambda: moved_to(Project()),
    ],
)
def test_no_edit_of_a_visitors_project_reads_a_path(meter, project, key):
    edited = project().with_preset("battery", "lead-acid").with_values({"name": "B"})
    for one in (project(), edited, pickle.loads(pickle.dumps(edited))):
        for name in (str(meter), meter.name):
            with refused("file.not_included", key=key, file=name):
                one.with_values({key: name})


def test_an_uploaded_table_of_sites_reads_no_path_whatever_its_base(meter):
    sites = Sites.uploaded(DataFile("sites.csv", f"name,load.file\nA,{meter}\n".encode()))
    with refused("file.not_included", key="load.file"):
        sites.project(0, Project())


def test_the_app_makes_no_project_that_could_read_a_path():
    for path in [ROOT / "app.py", *ROOT.glob("pages/*.py"), *ROOT.glob("mgcore/ui/**/*.py")]:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call):
                called = ast.unparse(node.func).rpartition(".")[2]
                assert called not in ("Project", "load_project"), f"{path}: use Project.build"
                assert "folders" not in [keyword.arg for keyword in node.keywords], path
