"""A portfolio's results as a file."""

from itertools import chain

from mgcore.present.common.spreadsheet import Rows, csv_bytes, xlsx_bytes
from mgcore.studies.portfolio.site import COLUMNS

FORMATS = (".csv", ".xlsx")


def results_file(sites: Rows, suffix: str) -> bytes:
    """`sites` are rows in the order of `COLUMNS`, in US dollars, litres and fractions."""
    rows = chain([COLUMNS], sites)
    return xlsx_bytes({"Sites": rows}) if suffix == ".xlsx" else csv_bytes(rows)
