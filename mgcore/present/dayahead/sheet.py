"""The plan on one printed page, for the powerhouse wall."""

import json
from importlib.resources import files

from mgcore.dayahead.plan import Plan
from mgcore.present.common.blocks import Table
from mgcore.present.common.labels import in_labels
from mgcore.present.common.pictures import bare_svg
from mgcore.present.common.units import NOTHING, Units, decimals_for, fixed
from mgcore.present.dayahead.figures import power_figures
from mgcore.present.dayahead.instructions import hours_table, instructions_table
from mgcore.present.dayahead.words import when
from mgcore.present.plant.answer import plant_phrase
from mgcore.project import Project
from mgcore.version import __version__


def wall_sheet(project: Project, plan: Plan) -> bytes:
    """A PDF. All text goes in as data, so none of it can become markup."""
    import typst

    (power,) = power_figures([("", plan.problem, plan.schedule)], height=150)
    content = {
        "name": project.name,
        "title": f"Plan for {when(plan).removeprefix('your forecast for ')}",
        "fuel": f"Fuel needed: {Units.of(project).fuel(plan.results.fuel)}",
        "warnings": [in_labels(warning) for warning in plan.warnings],
        "instructions": _cells(instructions_table(plan)),
        "chart": bare_svg(power),
        "hours": _cells(_log(plan)),
        "footer": f"For {plant_phrase(project, plan.design)}. Planned by mgcore {__version__}.",
    }
    template = (files("mgcore.present.dayahead") / "sheet.typ").read_bytes()
    return typst.compile(template, sys_inputs={"content": json.dumps(content)})


def _log(plan: Plan) -> Table:
    """The hours, all rounded alike, with an empty column to write in."""
    hours, places = hours_table(plan.problem, plan.schedule), decimals_for(plan.problem.scale_kw)
    data = hours.data.copy()
    for name in data.columns[1:]:
        decimals = max(places, 0) if name.endswith("(kW)") else 0
        data[name] = [fixed(kw, decimals) if round(kw, decimals) else NOTHING for kw in data[name]]
    data["Charge read (%)" if plan.design.battery_kwh else "Notes"] = ""
    return Table(hours.title, data, hours.note)


def _cells(table: Table) -> dict[str, object]:
    return {"headings": table.headings, "rows": table.cells(), "note": table.note}
