"""The plant as a one-line diagram, in plain SVG so that the first page needs no chart library."""

from collections.abc import Mapping
from html import escape
from typing import NamedTuple

import pandas as pd

from mgcore.inputs.series import HOURS
from mgcore.inputs.year import build_year
from mgcore.model.breakdown import energy_breakdown, sizes
from mgcore.model.outcome import Outcome, Results
from mgcore.present.common import colours
from mgcore.present.common.blocks import Figure
from mgcore.present.common.colours import SWATCHES, Swatch
from mgcore.present.common.units import number, percent, size
from mgcore.present.plant.sizes import amount_of
from mgcore.project import Project
from mgcore.project.parts import BATTERY, CONVERTER, GENERATOR, Amount, Part
from mgcore.words import say

WIDTH = 960
BOX_WIDTH, BOX_HEIGHT, ROW_PITCH = 270, 84, 96
DC_X, AC_X = 330, 630
_ABSENT = "#AAB2BA"


class _Box(NamedTuple):
    swatch: Swatch
    rating: float
    unit: str
    detail: str
    absent: str = ""


def plant_diagram(project: Project, outcome: Outcome) -> Figure:
    """Each part on its bus: DC on the left, and AC, with the load, on the right."""
    boxes = _boxes(project, outcome)
    peak_kw, load_kwh = build_year(project).peak_load_kw, outcome.results.load_kwh
    load = _Box(SWATCHES["load"], peak_kw, say("kW peak"), _a_year(load_kwh))
    dc_side = [box for part, box in boxes.items() if part.bus == "dc"]
    ac_side = [*(box for part, box in boxes.items() if part.bus == "ac"), load]
    converter = boxes[CONVERTER]

    rows = max(len(dc_side), len(ac_side))
    height, middle = rows * ROW_PITCH + 2, (rows - 1) / 2
    shapes = [
        _wire(DC_X, AC_X, _centre(middle), converter.rating > 0),
        _bus(DC_X, say("DC"), height, converter.rating > 0),
        _bus(AC_X, say("AC"), height, True),
        _box(395, middle, 170, converter),
    ]
    right = WIDTH - BOX_WIDTH - 1
    for side, x, wire in ((dc_side, 1, (BOX_WIDTH, DC_X)), (ac_side, right, (AC_X, right))):
        pitch = min(1.2, (rows - 1) / max(len(side) - 1, 1))
        for at, box in enumerate(side):
            row = middle + (at - (len(side) - 1) / 2) * pitch
            shapes += [_wire(*wire, _centre(row), box.rating > 0), _box(x, row, BOX_WIDTH, box)]
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
        f'viewBox="0 0 {WIDTH} {height}" font-family="Liberation Sans, Arial, sans-serif">'
        f"{''.join(shapes)}</svg>"
    )
    data = pd.DataFrame(
        [(box.swatch.name, box.rating, box.unit) for box in (*dc_side, converter, *ac_side)],
        columns=[say("Part"), say("Size"), say("Unit")],
    )
    return Figure(_finding(outcome), svg, data)


def _boxes(project: Project, outcome: Outcome) -> dict[Part, _Box]:
    """The sources first."""
    kwh, built = energy_breakdown(project, outcome.design), sizes(project, outcome.design)
    return {
        part: _Box(
            SWATCHES[part.name],
            built[part] * part.rating(project),
            part.rating_unit,
            _detail(project, part, amount_of(project, part, built[part]), outcome.results, kwh),
            str(part.absent or say("No {part}", part=part.short_label)),
        )
        for part in sorted(built, key=lambda part: not part.resource)
    }


def _detail(
    project: Project, part: Part, amount: Amount, results: Results, kwh: Mapping[str, float]
) -> str:
    if part is CONVERTER:
        return say("either way")
    kind = amount.preset and project.key(f"{part.name}.preset").choice_label(amount.preset)
    if part is BATTERY:
        cycles = number(results.battery_cycles)
        return say("{kind}, {cycles} cycles a year", kind=kind, cycles=cycles)
    if part is GENERATOR:
        return say("{kind}, runs {hours} h a year", kind=kind, hours=size(results.generator_hours))
    made = _a_year(kwh[part.name])
    return f"{part.counted(amount)}, {made}" if part.counted else made


def _finding(outcome: Outcome) -> str:
    results, has_generator = outcome.results, outcome.design.size(GENERATOR) > 0
    served, running = percent(1 - results.unmet_fraction), percent(results.generator_hours / HOURS)
    if results.unmet_fraction < 1e-9:
        if not has_generator:
            return say("The plant serves all of the load with no generator")
        return say(
            "The plant serves all of the load, with the generator running {running} of the time",
            running=running,
        )
    if not has_generator:
        return say("The plant serves {served} of the load with no generator", served=served)
    return say(
        "The plant serves {served} of the load, with the generator running {running} of the time",
        served=served,
        running=running,
    )


def _a_year(kwh: float) -> str:
    if kwh >= 1e4:
        return say("{mwh} MWh a year", mwh=number(kwh / 1000))
    return say("{kwh} kWh a year", kwh=number(kwh))


def _centre(row: float) -> float:
    return 6 + row * ROW_PITCH + BOX_HEIGHT / 2


def _stroke(present: bool, width: int) -> str:
    if present:
        return f'stroke="{colours.INK}" stroke-width="{width}"'
    return f'stroke="{_ABSENT}" stroke-width="1.5" stroke-dasharray="5 4"'


def _wire(start_x: float, end_x: float, y: float, present: bool) -> str:
    return f'<path d="M{start_x} {y}H{end_x}" {_stroke(present, 2)}/>'


def _bus(x: float, name: str, height: float, present: bool) -> str:
    label = _text(x - 12, 20, name, 17, colours.MUTED)
    return f'{label}<path d="M{x} 28V{height - 28}" {_stroke(present, 6)}/>'


def _box(x: float, row: float, width: float, box: _Box) -> str:
    y = _centre(row) - BOX_HEIGHT / 2
    frame = f'<rect x="{x}" y="{y}" width="{width}" height="{BOX_HEIGHT}" rx="4" fill="white" '
    frame += f"{_stroke(box.rating > 0, 1)}/>"
    if not box.rating:
        return frame + _text(x + 26, y + 48, box.absent, 18, colours.MUTED)
    return (
        f'{frame}<rect x="{x}" y="{y}" width="14" height="{BOX_HEIGHT}" '
        f'fill="{box.swatch.colour}"/>'
        + _text(x + 26, y + 22, box.swatch.name, 16, colours.INK)
        + _text(x + 26, y + 51, f"{size(box.rating)} {box.unit}", 26, colours.INK, "bold")
        + _text(x + 26, y + 73, box.detail, 14, colours.MUTED)
    )


def _text(x: float, y: float, text: str, px: int, colour: str, weight: str = "normal") -> str:
    style = f'font-size="{px}" font-weight="{weight}" fill="{colour}"'
    return f'<text x="{x}" y="{y}" {style}>{escape(text)}</text>'
