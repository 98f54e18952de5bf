"""Weather and load files, as people really have them.

Bytes become a `Grid` of cells (text, workbook, nested, dialects), the grid a `Table` (table), its
rows `Stamps` (dates, stamps) and then equal slots (timeline, summer), and those a year (gaps).
`weather` and `load` each lead their file through these steps.
"""

from mgcore.inputs.readers.ambiguous import Ambiguous
from mgcore.inputs.readers.load import LoadReading, read_load
from mgcore.inputs.readers.previews import preview
from mgcore.inputs.readers.weather import WeatherReading, read_weather

__all__ = ["Ambiguous", "LoadReading", "WeatherReading", "preview", "read_load", "read_weather"]
