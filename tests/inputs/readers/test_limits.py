import io
import zipfile
from datetime import date

import pytest

import mgcore
from mgcore.inputs.readers import preview
from tests.inputs.readers.made import file_of, load
from tests.inputs.said import refused


def test_a_file_over_100_mb_is_refused_unread(tmp_path):
    with (path := tmp_path / "big.csv").open("wb") as stream:
        stream.truncate(100_000_001)
    with refused("file.too_large", file=str(path), limit_mb=100):
        mgcore.read(path, "load")


@pytest.mark.parametrize("row", [b"1\n", b"1\r", "1\n".encode("utf-16-le")])
def test_over_6_million_rows_are_refused(row):
    with refused("file.too_many_rows", millions=6):
        load(row * 6_100_000, unit="kW")


def test_a_workbook_that_unpacks_to_over_100_mb_is_refused():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(100_000_001))
    with refused("file.workbook_too_large", most_mb=100):
        load(content.getvalue())
    assert preview(file_of(content.getvalue())).empty


def test_a_mistyped_year_does_not_fill_the_memory():
    rows = [f"2023-01-01 00:{minute:02},1" for minute in range(60)]
    with refused("file.dates_far_apart", start=date(2023, 1, 1), end=date(2123, 1, 1)):
        load("\n".join(["time,kW", *rows, "2123-01-01 01:00,1"]))
