"""A part's size as people read it: in a sentence, a table's cell and a table's column."""

from mgcore.model.design import Design
from mgcore.present.common.units import NOTHING, size
from mgcore.project import Project
from mgcore.project.parts import Amount, Part, chosen_parts
from mgcore.words import say


def amount_of(project: Project, part: Part, units: float) -> Amount:
    """`units` is the part's size, as a design has it."""
    preset = getattr(part.table(project), "preset", "")
    return Amount(units, size(units), size(units * part.rating(project)), preset)


def part_phrase(project: Project, part: Part, units: float) -> str:
    """As in "72.2 kWp of solar"."""
    amount = amount_of(project, part, units)
    if part.phrase:
        return str(part.phrase(amount))
    return say(
        "{rating} {unit} of {part}",
        rating=amount.rating,
        unit=part.rating_unit,
        part=part.short_label,
    )


def plant_phrase(project: Project, design: Design) -> str:
    """As in "72.2 kWp of solar, 212 kWh of battery and a 16 kW diesel generator"."""
    parts = [
        part_phrase(project, p, design.size(p)) for p in chosen_parts(project) if design.size(p)
    ]
    return say("{parts:and}", parts=parts) if parts else say("nothing")


def size_cell(project: Project, part: Part, units: float) -> str:
    """As in "283 modules, 72.2 kWp"."""
    if not units:
        return NOTHING
    amount = amount_of(project, part, units)
    rating = f"{amount.rating} {part.rating_unit}"
    return f"{part.counted(amount)}, {rating}" if part.counted else rating


def size_heading(part: Part) -> str:
    """Of a column or an axis of sizes: "Solar (kWp)", "Turbines"."""
    if part.count_label:
        return str(part.count_label)
    return say("{label} ({unit})", label=part.label, unit=part.rating_unit)


def size_factor(project: Project, part: Part) -> float:
    """What a design's size is multiplied by, to stand under `size_heading`."""
    return 1.0 if part.count_label else part.rating(project)
