"""What a weather file says of itself, above and below its table."""

import re
from dataclasses import dataclass

from mgcore.inputs.readers.headings import says, stated_zone_h, words
from mgcore.inputs.readers.table import Kind, Table, kind_of
from mgcore.project.sources import Mark

_NUMBER = r"([-+]?\d{1,9}(?:[.,]\d+)?)"
_IS = r"\b(?: ?\([^)]*\))?(?: value)?[\s:=]*"


@dataclass(frozen=True)
class Metadata:
    """None where the file is silent. `zones_h` are the clocks that its stamps may be in.

    The sunshine is centred `lead_s` after the stamp if `mark` is "middle".
    """

    source: str
    latitude: float | None
    longitude: float | None
    zones_h: tuple[float, ...]
    site_zone_h: float | None
    mark: Mark | None
    lead_s: float
    wind_height_m: float | None
    is_level: bool
    lines: tuple[str, ...]

    def about(self, heading: str) -> str:
        """What the legend says of a column."""
        name = "[ _]".join(map(re.escape, re.split("[ _]", heading.partition(" (")[0])))
        pattern = rf"(?:^|parameters |variables |units ){name}(?: units)?[:\s](.*)"
        found = [match for line in self.lines if (match := re.search(pattern, line, re.I))]
        return " ".join(match[1] for match in found if heading)


def metadata_of(table: Table) -> Metadata:
    lines = _lines(table)
    text = "\n".join(lines)
    latitude = _angle(table, text, "latitude|lat", "s", 90)
    longitude = _angle(table, text, "longitude|long|lon|lng", "w", 180)
    zone_h = _zone_h(text, "(?<!local )time ?zone")
    site_zone_h = _zone_h(text, "local time ?zone")
    zones_h: tuple[float, ...] = () if zone_h is None else (zone_h,)
    offset_h = _number(text, "irradiance.time.offset")
    is_epw = any(line.startswith("EPW ") for line in lines)
    headings = {words(heading.partition(" (")[0]) for heading in table.headings}
    source, height_m = "EPW" if is_epw else "", None
    mark: Mark | None = None
    if standard := re.search(r"(?:through \S+ in|time_standard:) (utc|lst)\b", text, re.I):
        source, mark = "NASA POWER", "start"
        if standard[1].lower() == "utc":
            zones_h = (0,)
        elif longitude is not None:
            zones_h = (round(longitude / 15),)
    elif is_epw and (offset_h is not None or "ECMWF/ERA" in text):
        # PVGIS's EPW names the local zone, though its rows have been seen to be in UTC.
        source, zones_h = "PVGIS", (0, *zones_h)
        mark = None if offset_h is None else "middle"
    elif headings & {"g h", "g i", "gb i", "h h m"}:
        source, mark = "PVGIS", "middle"
        zones_h = zones_h or ((0,) if latitude is not None else ())
    elif site_zone_h is not None and "dry bulb" in headings:
        source, mark, height_m = "TMY3", "end", 10.0
    elif not is_epw and zone_h is not None and {"year", "month", "day", "hour"} <= headings:
        source, mark = "SAM", "middle" if "minute" in headings else None
        if re.search(r"source:? nsrdb", text, re.I):
            source, height_m = "NSRDB", None if re.search(r"version: v?[12]\b", text, re.I) else 2.0
        if site_zone_h is None and zone_h:
            site_zone_h = zone_h
    is_level = _number(text, "slope") == 0 and not re.search(rf"azimuth{_IS}-(?!\d)", text, re.I)
    lead_s = offset_h * 3600 if offset_h is not None and abs(offset_h) < 2 else 0
    return Metadata(
        source, latitude, longitude, zones_h, site_zone_h, mark, lead_s, height_m, is_level, lines
    )


def _lines(table: Table) -> tuple[str, ...]:
    """Titles and legend as text. A row of labels over a row of values becomes `label: value`."""
    lines = []
    for at, row in enumerate(table.titles):
        kinds = [kind_of(cell) for cell in row]
        if Kind.NUMBER not in kinds and len(row) > 1 and any(says(c, "latitude|lat") for c in row):
            under = table.titles[at + 1 : at + 3]  # there may be a row of units between
            for below in [cells for cells in under if Kind.NUMBER in map(kind_of, cells)][:1]:
                values = [re.sub(r"^\((.*)\)$|^(.*\d)-$", r"-\1\2", cell) for cell in below]
                lines += [f"{label}: {value}" for label, value in zip(row, values, strict=False)]
        if len(row) == 7 and kinds[0] is Kind.NUMBER and kinds[3:] == [Kind.NUMBER] * 4:
            zone, latitude, longitude = row[3:6]  # TMY3's station: its fields have no labels
            lines += [f"Time zone {zone}", f"Local time zone {zone}"]
            lines.append(f"Latitude {latitude} Longitude {longitude}")
        lines.append(" ".join(row))
    legend = [table.grid.row(row) for row in table.rows[-25:]]
    lines += [" ".join(row) for row in legend if row and kind_of(row[0]) is Kind.TEXT]
    return tuple(line[:500] for line in lines)


def _number(text: str, label: str) -> float | None:
    found = re.search(rf"(?<![a-z])(?:{label}){_IS}{_NUMBER}", text, re.I)
    return float(found[1].replace(",", ".")) if found else None


def _angle(table: Table, text: str, label: str, negative: str, most: float) -> float | None:
    for column in table.columns(Kind.NUMBER):
        if re.fullmatch(label, words(table.headings[column])):
            text += f"\n{table.headings[column]} {table.cells(column).text(0)}"
    # Degrees and minutes are passed over, rather than read as whole degrees.
    pattern = rf"(?<![a-z])(?:{label}){_IS}{_NUMBER}(?![.,]?\d| ?[°º] ?\d)[ °º]*({negative}\b)?"
    if not (found := re.search(pattern, text, re.I)):
        return None
    angle = float(found[1].replace(",", "."))
    angle = -abs(angle) if found[2] else angle
    return angle if abs(angle) <= most else None


def _zone_h(text: str, label: str) -> float | None:
    if not (found := re.search(rf"{label}{_IS}([^\n]{{1,14}})", text, re.I)):
        return None
    written = re.sub(r"^(?=\d)", "+", found[1])
    return stated_zone_h(f"UTC{written}" if written[0] in "+-" else written)
