import codecs
import tomllib
from pathlib import Path

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import mgcore
from mgcore import InputError, Project
from mgcore.project import DataFile, dump_project, open_project
from mgcore.project.links import from_link, to_link
from tests.words import refused

SAVED = Path(__file__).parent / "saved"
TEXT = st.text(st.characters(codec="utf-8"), min_size=1, max_size=20)


def values_of(key):
    about = key.about
    if key.choices:
        return st.sampled_from(key.choices)
    if key.kind is bool:
        return st.booleans()
    low = about.low if about.above is None else about.above
    if key.kind is int:
        return st.integers(int(low), int(about.high))
    return st.floats(low, about.high, exclude_min=about.above is not None)


def numbers(count, low, high):
    return st.lists(st.floats(low, high), min_size=count, max_size=count)


VALUES = {
    name: values_of(key)
    for name, key in Project.keys().items()
    if key.is_number or key.choices or key.kind is bool
} | {
    "name": TEXT,
    "generator.pollutants_g_per_kwh": st.dictionaries(TEXT, st.floats(0, 100), max_size=3),
    "site.monthly_wind_ms": numbers(12, 0, 20),
    "load.day_kw": numbers(24, 0.1, 50),
    "search.battery_kwh": numbers(2, 0, 1e6).map(sorted),
    "load.appliances": st.lists(
        st.fixed_dictionaries({"name": TEXT, "watts": st.floats(1, 5000), "hours": st.just(3)}),
        min_size=1,
        max_size=2,
    ),
}
LISTS = list(VALUES)[-6:]


@st.composite
def projects(draw):
    names = draw(st.lists(st.sampled_from(list(VALUES)), max_size=12))
    names += draw(st.lists(st.sampled_from(LISTS), max_size=3))
    project = Project()
    for name in names:
        try:
            project = project.with_values({name: draw(VALUES[name])})
        except InputError:  # a rule between two keys
            continue
    if draw(st.booleans()):
        file = DataFile(draw(TEXT), draw(st.binary(max_size=300)))
        assume(file.name.strip())
        named = {"load.file": file.name, "finance.connections": 10}
        project = project.with_values(named, [file])
    return project


@given(projects())
def test_saving_and_opening_changes_nothing(project):
    text = dump_project(project)
    opened = open_project(DataFile("saved.toml", text.encode()))
    assert opened == project
    assert (opened.settings(), opened.digest()) == (project.settings(), project.digest())
    assert [file.content for file in opened.files] == [file.content for file in project.files]
    assert dump_project(opened) == text


@given(projects())
def test_a_link_carries_every_setting(project):
    assert from_link(to_link(project), project.files).settings() == project.settings()


def test_a_project_saved_in_format_1_opens_whole():
    """Never regenerate this file: it stands for those that users have."""
    project = mgcore.load_project(SAVED / "format_1.toml")
    assert project.name == "Côte d'Ivoire $5 *x*"
    assert (project.finance.interest_rate, project.battery.preset) == (0.12, "lead-acid")
    assert (project.display.currency, project.display.exchange_rate) == ("XOF", 600)
    assert project.lifetime.build_years == (0, 5, 10)
    assert len(project.site.monthly_ghi_kwh_m2_day) == 12
    year = mgcore.simulate(project)
    assert year.design == mgcore.Design(60, 0, 40, 12)
    assert year.results.load_kwh == pytest.approx(365 * (18 * 2 + 6 * 8))
    written = tomllib.loads((SAVED / "format_1.toml").read_text(encoding="utf-8"))
    assert Project.nest(project.settings()) == {
        name: value for name, value in written.items() if name not in ("format", "files")
    }


def test_a_saved_project_needs_no_file_beside_it(tmp_path):
    (tmp_path / "data").mkdir()
    load = tmp_path / "data" / "load.csv"
    load.write_text("load_kw\n" + "4\n" * 8760, encoding="utf-8")
    (tmp_path / "a.toml").write_text('format = 1\n[load]\nfile = "data/load.csv"', encoding="utf-8")
    mgcore.save_project(mgcore.load_project(tmp_path / "a.toml"), tmp_path / "b.toml")
    load.unlink()
    results = mgcore.simulate(mgcore.load_project(tmp_path / "b.toml"), {}).results
    assert results.load_kwh == pytest.approx(4 * 8760)


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("cp1252"),
        lambda text: codecs.BOM_UTF16_LE + text.encode("utf-16-le"),
        lambda text: text.replace("\n", "\r\n").encode(),
    ],
)
def test_a_project_opens_as_editors_save_it(save):
    content = save('format = 1\nname = "Côte"\n[generator]\nfuel_price = 1.5\n')
    project = open_project(DataFile("a.toml", content))
    assert (project.name, project.generator.fuel_price) == ("Côte", 1.5)


@pytest.mark.parametrize(
    ("text", "code", "values"),
    [
        ("format = 2\nwhatever = 1", "format.newer", {"value": 2, "newest": 1}),
        ("format = 1\nname =\xa0'x'", "toml.no_break_space", {"line": 2}),
        ('name = "x"', "format.missing", {"key": "format", "newest": 1}),
        ("format = 1\n[generator]\nfuel_price = 1,5", "toml.decimal_comma", {"line": 3}),
        ('format = 1\n[load]\nfile = "C:\\Users\\load.csv"', "toml.backslash", {"line": 3}),
        ("format = 1\nname = [1,", "toml.invalid", {"line": 2, "text": "name = [1,"}),
        ('format = 1\n[load]\nfile = "x"\n[files]\nx = "AAAA"', "file.damaged_copy", {"file": "x"}),
        ("format = 1\n[pv]\nderate = 88", "key.percent", {"key": "pv.derate"}),
    ],
)
def test_a_bad_file_is_named_with_its_remedy(text, code, values):
    with refused(code, project_file="a.toml", **values):
        open_project(DataFile("a.toml", text.encode()))


def test_a_failed_save_says_why(tmp_path):
    path = tmp_path / "no such folder" / "a.toml"
    with refused("file.unwritable", file=str(path)):
        mgcore.save_project(Project(), path)
