"""Reading a logger's minutes, against a bare `pandas.read_csv` that parses the dates."""

import io
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from mgcore.inputs.readers import read_load
from mgcore.project import DataFile
from mgcore.project.sources import LoadSource
from tests.benchmark.engine import peak_megabytes
from tests.benchmark.timing import Measure, race

COMPACT = "%Y%m%dT{:02}{:02}"
"""Ten years fit the limit of 100 MB only with short stamps and whole watts."""
FORMS = {
    "ISO stamps": ("%Y-%m-%d {:02}:{:02}", ",", "{:.3f}", {}),
    "day-first stamps and decimal commas": (
        *("%d/%m/%Y {:02}:{:02}", ";", "{:.3f}"),
        {"sep": ";", "decimal": ",", "dayfirst": True},
    ),
}


def minutes(years, stamp, separator, number):
    """A file with a row for each minute."""
    rng = np.random.default_rng(0)
    cells = np.array([number.format(watts) for watts in rng.uniform(50, 1100, 5000)], object)
    if separator == ";":
        cells = np.array([cell.replace(".", ",") for cell in cells], object)
    day = "".join(stamp.format(*divmod(at, 60)) + separator + "{}\n" for at in range(1440))
    date = stamp.partition("{")[0]
    parts = [f"time{separator}load_w\n"]
    for when in pd.date_range("2013-01-01", f"{2012 + years}-12-31"):
        parts.append(day.replace(date, when.strftime(date)).format(*rng.choice(cells, 1440)))
    return "".join(parts).encode()


def ours(content):
    year = read_load(DataFile("minutes.csv", content), LoadSource()).year()
    assert len(year.load_kw) == 525_600


def bare(content, **options):
    assert pd.read_csv(io.BytesIO(content), parse_dates=["time"], **options).time.dtype.kind == "M"


def run():
    for name, (*form, options) in FORMS.items():
        year = minutes(1, *form)
        ours_s, bare_s = race(partial(ours, year), partial(bare, year, **options))
        yield Measure(
            f"A year of minutes with {name}, over a bare `read_csv`",
            ours_s / bare_s,
            at_most=5,
            detail=f"{ours_s:.2f} s against {bare_s:.2f} s",
        )
    year, decade = (minutes(years, COMPACT, ",", "{:.0f}") for years in (1, 10))
    one_s, ten_s = race(partial(ours, year), partial(ours, decade))
    detail = f"{ten_s:.2f} s for {len(decade) / 1e6:.0f} MB"
    yield Measure("Ten years of minutes over one", ten_s / one_s, at_most=12, detail=detail)
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "decade.csv").write_bytes(decade)
        peak = peak_megabytes(f"import mgcore; mgcore.read({str(path)!r}, 'load')")
    yield Measure("Peak memory for ten years of minutes", peak, "MB", at_most=1000)
