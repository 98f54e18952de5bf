"""The plant as a one-line diagram, in plain SVG so that the first page needs no chart library."""

from html import escape

import pandas as pd

from mgcore.inputs.series import HOURS
from mgcore.model.outcome import Outcome
from mgcore.present.common import colours
from mgcore.present.common.blocks import Figure
from mgcore.present.common.units import count, number, percent, size
from mgcore.project import Project

WIDTH, HEIGHT = 960, 290
BOX_WIDTH, BOX_HEIGHT, ROW_PITCH = 270, 84, 96
DC_X, AC_X = 330, 630
_ABSENT = "#AAB2BA"
_NONE = {"Solar": "No solar array", "Wind": "No wind turbine"}


def plant_diagram(
    project: Project, outcome: Outcome, converter_kw: float, peak_kw: float
) -> Figure:
    design, results = outcome.design, outcome.results
    pv_kw = design.pv_modules * project.pv.module_kw
    wind_kw = design.turbines * project.wind.turbine_kw
    modules, turbines = count(design.pv_modules, "module"), count(design.turbines, "turbine")
    chemistry = project.battery.preset.capitalize()
    dc_side = [
        ("Solar", pv_kw, "kWp", f"{modules}, {_a_year(results.pv_kwh)}"),
        ("Wind", wind_kw, "kW", f"{turbines}, {_a_year(results.wind_kwh)}"),
        (
            "Battery",
            design.battery_kwh,
            "kWh",
            f"{chemistry}, {number(results.battery_cycles)} cycles a year",
        ),
    ]
    running = (
        f"{project.generator.preset.capitalize()}, runs {size(results.generator_hours)} h a year"
    )
    generator = ("Generator", design.generator_kw, "kW", running)
    load = ("Load", peak_kw, "kW peak", _a_year(results.load_kwh))
    converter = ("Converter", converter_kw, "kW", "either way")

    middle = _centre(1)
    shapes = [
        _wire(DC_X, AC_X, middle, converter_kw > 0),
        _bus(DC_X, "DC", converter_kw > 0),
        _bus(AC_X, "AC", True),
        _box(395, 1, 170, *converter),
    ]
    for row, part in enumerate(dc_side):
        shapes += [
            _wire(BOX_WIDTH, DC_X, _centre(row), part[1] > 0),
            _box(1, row, BOX_WIDTH, *part),
        ]
    for place, part in ((0.4, generator), (1.6, load)):
        left = WIDTH - BOX_WIDTH - 1
        shapes += [
            _wire(AC_X, left, _centre(place), part[1] > 0),
            _box(left, place, BOX_WIDTH, *part),
        ]
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" '
        f'viewBox="0 0 {WIDTH} {HEIGHT}" font-family="Liberation Sans, Arial, sans-serif">'
        f"{''.join(shapes)}</svg>"
    )
    sizes = [part[:3] for part in (*dc_side, converter, generator, load)]
    return Figure(_finding(outcome), svg, pd.DataFrame(sizes, columns=["Part", "Size", "Unit"]))


def _finding(outcome: Outcome) -> str:
    results = outcome.results
    served = (
        "all of the load"
        if results.unmet_fraction < 1e-9
        else f"{percent(1 - results.unmet_fraction)} of the load"
    )
    if not outcome.design.generator_kw:
        return f"The plant serves {served} with no generator"
    running = percent(results.generator_hours / HOURS)
    return f"The plant serves {served}, with the generator running {running} of the time"


def _a_year(kwh: float) -> str:
    return f"{number(kwh / 1000)} MWh a year" if kwh >= 1e4 else f"{number(kwh)} kWh a year"


def _centre(row: float) -> float:
    return 6 + row * ROW_PITCH + BOX_HEIGHT / 2


def _stroke(present: bool, width: int) -> str:
    if present:
        return f'stroke="{colours.INK}" stroke-width="{width}"'
    return f'stroke="{_ABSENT}" stroke-width="1.5" stroke-dasharray="5 4"'


def _wire(start_x: float, end_x: float, y: float, present: bool) -> str:
    return f'<path d="M{start_x} {y}H{end_x}" {_stroke(present, 2)}/>'


def _bus(x: float, name: str, present: bool) -> str:
    label = _text(x - 12, 20, name, 17, colours.MUTED)
    return f'{label}<path d="M{x} 28V{HEIGHT - 28}" {_stroke(present, 6)}/>'


def _box(
    x: float, row: float, width: float, name: str, amount: float, unit: str, detail: str
) -> str:
    y = _centre(row) - BOX_HEIGHT / 2
    frame = f'<rect x="{x}" y="{y}" width="{width}" height="{BOX_HEIGHT}" rx="4" fill="white" '
    frame += f"{_stroke(amount > 0, 1)}/>"
    if not amount:
        return frame + _text(
            x + 26, y + 48, _NONE.get(name, f"No {name.lower()}"), 18, colours.MUTED
        )
    return (
        f'{frame}<rect x="{x}" y="{y}" width="14" height="{BOX_HEIGHT}" '
        f'fill="{colours.SOURCES[name]}"/>'
        + _text(x + 26, y + 22, name, 16, colours.INK)
        + _text(x + 26, y + 51, f"{size(amount)} {unit}", 26, colours.INK, "bold")
        + _text(x + 26, y + 73, detail, 14, colours.MUTED)
    )


def _text(x: float, y: float, text: str, px: int, colour: str, weight: str = "normal") -> str:
    style = f'font-size="{px}" font-weight="{weight}" fill="{colour}"'
    return f'<text x="{x}" y="{y}" {style}>{escape(text)}</text>'
