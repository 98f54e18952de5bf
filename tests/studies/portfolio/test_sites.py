"""A table of sites, as people save it."""

import io
from datetime import datetime

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from mgcore import InputError, Project
from mgcore.inputs.readers.records import Records
from mgcore.project import DataFile
from mgcore.studies.portfolio.sites import Sites
from mgcore.studies.portfolio.study import table_warnings
from tests.words import codes, refused

PLAIN = "name,load.kwh_per_day,finance.interest_rate\nCôte Sud,1250.5,0.09\nHill,80,\n"
MEANT = [
    ("Côte Sud", {"load.kwh_per_day": 1250.5, "finance.interest_rate": 0.09}),
    ("Hill", {"load.kwh_per_day": 80}),
]
EUROPEAN = PLAIN.replace(",", ";").replace("1250.5", "1.250,5").replace("0.09", "0,09")
GHI = "site.monthly_ghi_kwh_m2_day"
MEANS = [5.1, 5.5, 5.4, 5.3, 4.9, 4.1, 4.2, 4, 4.3, 4.9, 5, 4.8]
DAILY = {"key": "load.kwh_per_day"}
LOAD = b"time,load_kw\n2018-01-01 00:00,1\n"


def sites_in(content, *uploads):
    data = content.encode() if isinstance(content, str) else content
    return Sites.uploaded(DataFile("sites.csv", data), uploads)


def understood(sites):
    return [
        (sites.name(at), sites.project(at, Project())[0].settings()) for at in range(len(sites))
    ]


def workbook(*sheets):
    book = Workbook()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


HEADINGS, *_ = (line.split(",") for line in PLAIN.splitlines())
CELLS = [HEADINGS, ["Côte Sud", 1250.5, 0.09], ["Hill", 80]]
SAVED = {
    "plain": PLAIN,
    "Excel's UTF-8": PLAIN.replace("\n", "\r\n").encode("utf-8-sig"),
    "Windows-1252": PLAIN.encode("cp1252"),
    "Unicode text": PLAIN.replace(",", "\t").encode("utf-16"),
    "old Mac": PLAIN.replace("\n", "\r"),
    "semicolons and decimal commas": EUROPEAN,
    "a separator hint": f"sep=;\n{EUROPEAN}",
    "thousands in quotes": PLAIN.replace("1250.5", '"1,250.5"'),
    "thousands with a space": EUROPEAN.replace("1.250", "1\u202f250"),
    "percent": PLAIN.replace("0.09", "9%"),
    "title and empty rows": 'Phase 2, "north"\n\n' + PLAIN.replace("\n", ",,\n,,,,\n"),
    "headings in words": PLAIN.replace("name", " Name ").replace("kwh_per_day", "kWh per day"),
    "two tables pasted together": PLAIN.replace("Hill", f"{','.join(HEADINGS)}\nHill"),
    "notes": "# no.,name,load.kwh_per_day,finance.interest_rate,County"
    '\n1,Côte Sud,1250.5,0.09,"a\nb"'
    "\n2,Hill,80,,Taita",
    "workbook": workbook(CELLS),
    "workbook with a cover": workbook([["Programme"], ["Name"]], [[], *CELLS]),
}


@pytest.mark.parametrize("form", SAVED)
def test_every_form_means_the_same(form):
    assert understood(sites_in(SAVED[form])) == MEANT


def test_a_data_frame():
    assert understood(Sites.of_frame(pd.read_csv(io.StringIO(PLAIN)))) == MEANT


@pytest.mark.parametrize(
    "table",
    [
        f'name,{GHI}\nA,"{MEANS}"',
        f"name,{GHI}\nA,{' '.join(map(str, MEANS))}",
        f"name;{GHI}\nA;{' '.join(map(str, MEANS)).replace('.', ',')}",
        ",".join(["name", *(f"{GHI}.{month}" for month in range(12, 0, -1))])
        + f"\nA,{','.join(map(str, MEANS[::-1]))}",
    ],
)
def test_twelve_means_in_one_cell_or_twelve(table):
    assert understood(sites_in(table)) == [("A", {GHI: MEANS})]


@pytest.mark.parametrize(
    ("table", "code", "values"),
    [
        ("", "sites.no_names", {}),
        ("site,load.kwh_per_day\nA,1", "sites.no_names", {}),
        ("name,load.kwh_per_day\n", "sites.none", {}),
        ("name,preset\nA,lead-acid", "sites.unknown_column", {"heading": "preset"}),
        ("name,demand\nA,120 kWh", "sites.unknown_column", {"heading": "demand"}),
        ("name,meter\nA,a.csv", "sites.unknown_column", {"heading": "meter"}),
        ("name,load.seed,load.seed\nA,1,2", "sites.two_columns", {"heading": "load.seed"}),
        ("name,load.seed.1\nA,1", "sites.numbered_column", {"heading": "load.seed.1"}),
        ('name,load.seed\nA,1\n"B,2\nC,3\n', "file.open_quote", {"row": 3}),
        ('name,load.seed\nA,1\n"B,2', "file.open_quote", {"row": 3}),
        (b"\xd0\xcf\x11\xe0" + bytes(99), "file.old_workbook", {}),
        (workbook(CELLS)[:900], "file.damaged_workbook", {}),
        (bytes(range(256)) * 20, "file.not_text", {}),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_table_that_cannot_be_read(table, code, values):
    with refused(code, file="sites.csv", **values):
        sites_in(table)


@pytest.mark.parametrize(
    ("heading", "key"),
    [("generator.fuel_prize", "generator.fuel_price"), ("latitude", "site.latitude")],
)
def test_an_unknown_heading_gets_the_nearest_key(heading, key):
    with refused("sites.unknown_column", file="sites.csv", column=2) as caught:
        sites_in(f"name,{heading}\nA,1")
    assert key in caught.value.values["problem"].values.values()


@pytest.mark.parametrize("saved", ["text", "workbook"])
def test_cells_are_kept_whole(saved):
    name, day = "Côte d’Ivoire – Nord\u00a02", [hour + 1 / 3 for hour in range(24)]
    row = [name, "\n".join(map(str, day))]
    text = f'name,load.day_kw\n{name},"{row[1]}"'
    table = text if saved == "text" else workbook([["name", "load.day_kw"], row])
    ((found, settings),) = understood(sites_in(table))
    assert (found, settings["load.day_kw"]) == (name, day)


def test_a_workbooks_own_numbers_need_no_decimal_mark():
    table = workbook([["name", "grid.distance_km"], [7.0, 1.125], ["B", "2,5"]])
    assert understood(sites_in(table)) == [
        ("7", {"grid.distance_km": 1.125}),
        ("B", {"grid.distance_km": 2.5}),
    ]


@pytest.mark.parametrize(
    ("table", "code", "values"),
    [
        ("name,load.kwh_per_day\nA,lots", "key.bad_value", DAILY | {"value": "'lots'"}),
        ("name,load.kwh_per_day\nA,-5", "key.bad_value", DAILY),
        ("name,load.kwh_per_day\nA,120 Wh", "key.bad_value", DAILY),
        ("name,load.kwh_per_day\nA,#DIV/0!", "key.bad_value", DAILY),
        ('name,load.kwh_per_day\nA,"1,500"', "number.either_mark", DAILY | {"cell": "1,500"}),
        ("name;load.kwh_per_day;grid.distance_km\nA;1.500;2,5", "number.either_mark", DAILY),
        ("name,load.kwh_per_day\nA,1,500", "sites.no_heading", {"column": 3, "cell": "500"}),
        ("name,finance.interest_rate\nA,9", "key.percent", {"key": "finance.interest_rate"}),
        (f"name,{GHI}.1,{GHI}.2\nA,5,5", "list.wrong_length", {"key": GHI}),
        ("name,load.kwh_per_day\nTotal,5", "sites.total", {}),
        (workbook([HEADINGS, ["A", "=2*40"]]), "sites.formula", DAILY),
        (workbook([HEADINGS, ["A", datetime(2026, 5, 1)]]), "key.bad_value", DAILY),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_row_that_cannot_be_read(table, code, values):
    with refused(code, **values):
        sites_in(table).project(0, Project())


@given(
    st.sampled_from(sorted(Project.keys().keys() - {"name"})),
    st.text('019.,;-e%[]{}=" xé', max_size=8),
)
def test_any_cell_gives_a_project_or_a_message(key, text):
    sites = Sites("sites", Records.of(["name", key], [(2, ["A", text])]))
    try:
        project, _ = sites.project(0, Project())
    except InputError as error:
        assert key.partition(".")[2] in str(error)
    else:
        assert project.settings().keys() <= {key, "load.shape"}


def test_an_uploaded_table_gets_only_uploaded_files(tmp_path, monkeypatch):
    (tmp_path / "own.csv").write_bytes(LOAD)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(DataFile, "read", lambda *_: pytest.fail("the disk was read"))
    names = ["own.csv", "./own.csv", f"../{tmp_path.name}/own.csv", tmp_path / "own.csv"]
    for key in ("load.file", "site.weather_file"):
        for name in names:
            table = f"name,{key}\nA,{name}"
            with refused("file.not_included", key=key, file=str(name)):
                sites_in(table).project(0, Project())
            beside = sites_in(table, DataFile("own.csv", b"uploaded"))
            assert [file.content for file in beside.project(0, Project())[0].files] == [b"uploaded"]


def test_one_upload_never_stands_for_files_of_two_folders():
    table = "name,load.file\nA,north/load.csv\nB,lake/load.csv\nC,x/c.csv\nD,./x\\c.csv"
    sites = sites_in(table, DataFile("load.csv", LOAD), DataFile("c.csv", LOAD))
    for row in (0, 1):
        with refused("sites.same_file_name", file="load.csv"):
            sites.project(row, Project())
    assert all(sites.project(row, Project())[0].files[0].content == LOAD for row in (2, 3))


def test_files_are_beside_the_table_and_outrank_the_projects(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "a.csv").write_bytes(LOAD)
    (tmp_path / "sites.csv").write_text("name,load.file\nA,data\\a.csv\nB,b.csv", encoding="utf-8")
    base = Project().with_values({"load.file": "data\\a.csv"}, [DataFile("data\\a.csv", b"base")])
    sites = Sites.read(tmp_path / "sites.csv")
    assert sites.project(0, base)[0].files[0].content == LOAD
    with refused("file.not_found", key="load.file", file=str(tmp_path / "b.csv")):
        sites.project(1, base)


SURVEY = {"load.customers": {"household-2": 50}}
DAY = " ".join(["2"] * 24)


@pytest.mark.parametrize(
    ("base", "key", "cell", "source"),
    [
        (SURVEY, "load.day_kw", DAY, "typed"),
        (
            {"load.shape": "generic", "load.kwh_per_day": 9},
            "load.customers",
            "{shop = 4}",
            "survey",
        ),
        ({"load.file": "a.csv"}, "load.day_kw", DAY, "typed"),
        ({"load.file": "a.csv"}, "load.shape", "timbila", "timbila"),
        ({"load.file": "a.csv"}, "load.kwh_per_day", "50", "file"),
    ],
)
def test_a_rows_own_load_is_the_one_used(base, key, cell, source):
    project = Project().with_values(base, [DataFile("a.csv", LOAD)])
    assert sites_in(f"name,{key}\nA,{cell}").project(0, project)[0].load.source == source


def test_a_rows_own_means_are_used_in_place_of_the_projects_file():
    base = Project().with_values({"site.weather_file": "a.csv"}, [DataFile("a.csv", LOAD)])
    assert sites_in(f"name,{GHI}\nA,{'5 ' * 12}").project(0, base)[0].site.weather_file is None


@pytest.mark.parametrize(
    ("base", "key", "cell", "code", "values"),
    [
        ({"load.kwh_per_day": 9}, "load.day_kw", DAY, "sites.inherited", DAILY),
        (
            {"site.monthly_wind_ms": [8] * 12},
            GHI,
            "5 " * 12,
            "sites.inherited",
            {"key": "site.monthly_wind_ms"},
        ),
        ({GHI: MEANS}, "site.latitude", "40", "sites.inherited_weather", {}),
        (
            SURVEY | {"prices": "today"},
            "load.kwh_per_day",
            "900",
            "sites.inherited_connections",
            {"connections": 50},
        ),
        (
            {"load.file": "a.csv", "load.unit": "W"},
            "load.file",
            "b.csv",
            "sites.inherited_reading",
            {"key": "load.unit"},
        ),
        ({}, "load.kwh_per_day", "", "sites.empty_row", {}),
        ({"prices": "today"}, "load.kwh_per_day", "900", None, {}),
    ],
)
def test_a_row_is_told_what_it_may_not_mean_to_inherit(base, key, cell, code, values):
    project = Project().with_values(base, [DataFile("a.csv", LOAD)])
    _, warnings = sites_in(f"name,{key}\nA,{cell}", DataFile("b.csv", LOAD)).project(0, project)
    assert codes(warnings) == [code] * bool(code)
    assert all(warning.values.items() >= values.items() for warning in warnings)


def test_warnings_about_the_whole_table():
    sites = sites_in("name,lifetime.load_growth,County\nA,0.1,Taita")
    warnings = table_warnings(sites, Project(design={"generator_kw": 16}))
    assert [(warning.code, warning.values) for warning in warnings] == [
        ("sites.idle_column", {"file": "sites.csv", "key": "lifetime.load_growth"}),
        ("sites.remarks", {"file": "sites.csv", "headings": ["county"]}),
        ("sites.no_distance", {"file": "sites.csv", "distance_km": 111}),
        ("sites.one_generator", {"generator_kw": 16}),
    ]
    assert not list(table_warnings(sites_in("name,grid.distance_km\nA,3"), Project()))
