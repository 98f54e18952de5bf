"""One colour for each source, everywhere.

The hues are after Okabe and Ito's palette for colour-blind readers. Neighbours in a stack also
differ in lightness, so that they part in greyscale.
"""

PV = "#F2C14E"
WIND = "#2A7FC1"
BATTERY = "#56BFA0"
GENERATOR = "#4A4A4A"
UNMET = "#D55E00"
DUMP = "#DDDDDD"
CONVERTER = "#CC9BBB"
OTHER = "#8C8C8C"
LOAD = "#111111"

ACCENT = "#0B6E5F"
"""The plant as a whole, or whatever a chart is about."""
CONTRAST = "#E69F00"
"""What it is set against, when that is not a source."""
INK = "#1F2933"
MUTED = "#5A6672"
RULE = "#E3E7EB"

SOURCES = {
    "Solar": PV,
    "Wind": WIND,
    "Battery": BATTERY,
    "Generator": GENERATOR,
    "Unmet": UNMET,
    "Dumped": DUMP,
    "Converter": CONVERTER,
    "Other": OTHER,
    "Load": LOAD,
}
SERIES = (ACCENT, CONTRAST, "#56B4E9", "#7B3294", "#BBBBBB", UNMET, "#111111", CONVERTER)
"""For series that are not sources."""
