"""The table that a project holds, its blank cells, and what people are shown of it."""

import io
import re

import openpyxl
import pytest

from mgcore import Project
from mgcore.present.common.blocks import Table
from mgcore.present.common.units import Units
from mgcore.present.outlook import portfolio
from mgcore.project import DataFile, dump_project, open_project
from mgcore.studies.portfolio.site import COLUMNS
from mgcore.studies.portfolio.sites import Sites
from mgcore.studies.portfolio.study import size_own_sites
from tests.studies.portfolio.tables import load_file

TABLE = """name,load.kwh_per_day,load.file,generator.fuel_price,pv.module_kw,grid.distance_km
Metered,,data/meter.csv,1.4,0.5,9
Blank,100,,,0.25,2
Typo,lots,,1,0.25,2
"""


def holding(table=TABLE, **settings):
    files = [
        DataFile("portfolio/sites.csv", table.encode()),
        DataFile("portfolio/meter.csv", load_file(2).encode()),
    ]
    keys = {"portfolio.table": files[0].name, "portfolio.files": [files[1].name]}
    return Project.build(Project.nest(keys | settings), files)


def blanks(table, **settings):
    project = holding(table, **settings)
    notices = Sites.of_project(project).project(0, project)[1]
    return {one.values["key"]: one.values["value"] for one in notices if one.code == "sites.blank"}


def test_the_table_and_its_files_are_saved_and_reopened():
    project = holding()
    again = open_project(DataFile("saved.toml", dump_project(project).encode()))
    assert again.files == project.files and len(again.files) == 2
    assert again.digest() == project.digest() != holding(TABLE + "More,1,,,,").digest()


def test_a_site_carries_only_its_own_files():
    project = holding()
    sites = Sites.of_project(project)
    held = [[file.name for file in sites.project(at, project)[0].files] for at in (0, 1)]
    assert held == [["data/meter.csv"], []]


def test_a_blank_cell_is_told_with_what_was_filled_in():
    table = "name,load.kwh_per_day,generator.fuel_price,grid.distance_km\nA,,,3"
    own = {"generator.fuel_price": 1.7, "load.day_kw": [2] * 24}
    assert blanks(table, **own) == {
        "load.kwh_per_day": pytest.approx(2 * 24, rel=0.01),
        "generator.fuel_price": 1.7,
    }


def test_a_load_that_is_given_in_another_way_is_no_blank():
    assert not blanks("name,load.kwh_per_day,load.file\nA,,meter.csv")
    assert not blanks("name,load.kwh_per_day,load.file\nA,80,")
    scaled = blanks("name,load.kwh_per_day,load.file\nA,,meter.csv", **{"load.kwh_per_day": 50})
    assert scaled == {"load.kwh_per_day": 50}  # which does rescale the row's file


def test_people_see_sizes_their_own_currency_and_no_key():
    sized, units = size_own_sites(holding(**{"generator.fuel_price": 2}), 1), Units("KES", 130)
    tables = [b for b in portfolio.own_section(sized, units).blocks if isinstance(b, Table)]
    filled, _, plants, failed = tables
    assert [row[1:] for row in filled.cells()] == [["260 KES/L", "Blank"]]
    metered = dict(zip(COLUMNS, sized.rows[0], strict=True))
    _, solar_kwp, *_, capex = next(row for row in plants.cells() if row[0] == "Metered")
    assert float(solar_kwp) == pytest.approx(0.5 * metered["pv_modules"], rel=5e-3)
    assert float(capex.replace(",", "")) == pytest.approx(130 * metered["capex"], rel=5e-3)
    book = openpyxl.load_workbook(io.BytesIO(portfolio.for_people(sized, units)))
    read = [[table.headings, table.cells()] for table in tables], [list(s.values) for s in book]
    assert failed.cells()[0][0] == "Typo" and "$" not in str(read)
    assert not set(re.findall(r"\w+\.\w+", str(read))) & set(Project.keys())
