"""A table of sites, as people save it."""

import io
from datetime import datetime
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from mgcore import InputError, Project
from mgcore.project import DataFile
from mgcore.studies.portfolio.numbers import decimal_marks, number_in
from mgcore.studies.portfolio.sites import Sites
from mgcore.studies.portfolio.study import table_warnings

PLAIN = "name,load.kwh_per_day,finance.interest_rate\nCôte Sud,1250.5,0.09\nHill,80,\n"
MEANT = [
    ("Côte Sud", {"load.kwh_per_day": 1250.5, "finance.interest_rate": 0.09}),
    ("Hill", {"load.kwh_per_day": 80}),
]
EUROPEAN = PLAIN.replace(",", ";").replace("1250.5", "1.250,5").replace("0.09", "0,09")
GHI = "site.monthly_ghi_kwh_m2_day"
MEANS = [5.1, 5.5, 5.4, 5.3, 4.9, 4.1, 4.2, 4, 4.3, 4.9, 5, 4.8]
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


@given(st.integers(0, 10**10), st.sampled_from([",.", ".,", " ,", "'."]), st.booleans())
def test_a_number_is_read_in_any_convention(cents, marks, grouped):
    text = format(cents / 100, ",.2f" if grouped else ".2f").translate(str.maketrans(",.", marks))
    assert number_in(text, decimal_marks([text])) == cents / 100


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("", "no column headed name"),
        ("site,load.kwh_per_day\nA,1", "no column headed name"),
        ("name,load.kwh_per_day\n", "headings but no sites"),
        ("name,generator.fuel_prize\nA,1", "column 2.*Did you mean generator.fuel_price"),
        ("name,latitude\nA,1", "Did you mean site.latitude"),
        ("name,preset\nA,lead-acid", "preset is not a known key"),
        ("name,demand\nA,120 kWh", "demand is not a known key"),
        ("name,meter\nA,a.csv", "meter is not a known key"),
        ("name,load.seed,load.seed\nA,1,2", "two columns headed load.seed"),
        ("name,load.seed.1\nA,1", "load.seed.1 is not wanted"),
        ('name,load.seed\nA,1\n"B,2\nC,3\n', "quotation mark on line 3"),
        (b"\xd0\xcf\x11\xe0" + bytes(99), "Save it as .xlsx or CSV"),
        (workbook(CELLS)[:900], "Save it again"),
        (bytes(range(256)) * 20, "not text"),
    ],
    ids=lambda value: value if isinstance(value, str) else "bytes",
)
def test_a_table_that_cannot_be_read(table, message):
    with pytest.raises(InputError, match=f"^sites.csv.*{message}"):
        sites_in(table)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("name,load.kwh_per_day\nA,lots", "load.kwh_per_day.*'lots'"),
        ("name,load.kwh_per_day\nA,-5", "load.kwh_per_day"),
        ("name,load.kwh_per_day\nA,#DIV/0!", "load.kwh_per_day"),
        ('name,load.kwh_per_day\nA,"1,500"', "decimals or for thousands"),
        ("name;load.kwh_per_day;grid.distance_km\nA;1.500;2,5", "decimals or for thousands"),
        ("name,load.kwh_per_day\nA,1,500", "Column 3 holds '500' but has no heading"),
        ("name,finance.interest_rate\nA,9", "finance.interest_rate"),
        (f"name,{GHI}.1,{GHI}.2\nA,5,5", GHI),
        ("name,load.kwh_per_day\nTotal,5", "looks like a total"),
        (workbook([HEADINGS, ["A", "=2*40"]]), "formula with no value"),
        (workbook([HEADINGS, ["A", datetime(2026, 5, 1)]]), "load.kwh_per_day"),
    ],
    ids=lambda value: value if isinstance(value, str) else "workbook",
)
def test_a_row_that_cannot_be_read(table, message):
    with pytest.raises(InputError, match=message):
        sites_in(table).project(0, Project())


@given(
    st.sampled_from(sorted(Project.keys().keys() - {"name"})),
    st.text('019.,;-e%[]{}=" xé', max_size=8),
)
def test_any_cell_gives_a_project_or_a_message(key, text):
    sites = Sites("sites", [(1, ["name", key]), (2, ["A", text])])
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
            with pytest.raises(InputError, match="Upload that file too"):
                sites_in(table).project(0, Project())
            beside = sites_in(table, DataFile("own.csv", b"uploaded"))
            assert [file.content for file in beside.project(0, Project())[0].files] == [b"uploaded"]


def test_one_upload_never_stands_for_files_of_two_folders():
    table = "name,load.file\nA,north/load.csv\nB,lake/load.csv\nC,x/c.csv\nD,./x\\c.csv"
    sites = sites_in(table, DataFile("load.csv", LOAD), DataFile("c.csv", LOAD))
    for row in (0, 1):
        with pytest.raises(InputError, match="in several folders"):
            sites.project(row, Project())
    assert all(sites.project(row, Project())[0].files[0].content == LOAD for row in (2, 3))


def test_files_are_beside_the_table_and_outrank_the_projects(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "a.csv").write_bytes(LOAD)
    (tmp_path / "sites.csv").write_text("name,load.file\nA,data\\a.csv\nB,b.csv", encoding="utf-8")
    base = Project().with_values({"load.file": "data\\a.csv"}, [DataFile("data\\a.csv", b"base")])
    sites = Sites.read(tmp_path / "sites.csv")
    assert sites.project(0, base)[0].files[0].content == LOAD
    with pytest.raises(InputError, match=f"load.file: .*{Path('b.csv')} does not exist"):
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
    ("base", "key", "cell", "doubt"),
    [
        ({"load.kwh_per_day": 9}, "load.day_kw", DAY, "not load.kwh_per_day"),
        ({"site.monthly_wind_ms": [8] * 12}, GHI, "5 " * 12, "not site.monthly_wind_ms"),
        ({GHI: MEANS}, "site.latitude", "40", "a position but no weather"),
        (SURVEY | {"prices": "today"}, "load.kwh_per_day", "900", "the project's 50"),
        ({"load.file": "a.csv", "load.unit": "W"}, "load.file", "b.csv", "load.unit"),
        ({}, "load.kwh_per_day", "", "gives no values"),
        ({"prices": "today"}, "load.kwh_per_day", "900", None),
    ],
)
def test_a_row_is_told_what_it_may_not_mean_to_inherit(base, key, cell, doubt):
    project = Project().with_values(base, [DataFile("a.csv", LOAD)])
    _, doubts = sites_in(f"name,{key}\nA,{cell}", DataFile("b.csv", LOAD)).project(0, project)
    assert [doubt in text for text in doubts] == [True] * bool(doubt)


def test_warnings_about_the_whole_table():
    sites = sites_in("name,lifetime.load_growth,County\nA,0.1,Taita")
    idle, remarks, distance, generator = table_warnings(sites, Project(design={"generator_kw": 16}))
    assert "lifetime.load_growth of sites.csv has no effect" in idle
    assert "remarks: county" in remarks
    assert "111 km" in distance and "16 kW" in generator
    assert table_warnings(sites_in("name,grid.distance_km\nA,3"), Project()) == []
