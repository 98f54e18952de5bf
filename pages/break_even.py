"""The microgrid against extending the grid, and against what people use today."""

from mgcore.present.sensitivity import grid_extension, other_power
from mgcore.present.sensitivity import shifts as present_shifts
from mgcore.project.work import Work
from mgcore.studies import estimates
from mgcore.studies.break_even import shifts
from mgcore.ui import forms
from mgcore.ui.exploring import study
from mgcore.ui.folding import show_folded
from mgcore.ui.reports import in_report
from mgcore.ui.shell import open_page
from mgcore.ui.show import note, show, views
from mgcore.words import Text, say

VIEWS = {
    "grid": Text("Grid extension"),
    "shifts": Text("What moves the distance"),
    "other-power": Text("Other ways to get power"),
}
LINE = ["grid.distance_km", "grid.extension_cost_per_km", "grid.price_per_kwh"]
PRICES = [
    "grid.private_generator_low_per_kwh",
    "grid.private_generator_high_per_kwh",
    "grid.kerosene_low_per_kwh",
    "grid.kerosene_high_per_kwh",
    "grid.price_per_kwh",
]

with open_page("break_even") as page:
    project, outcome = page.project, page.outcome
    shown = VIEWS
    if project.utility.max_import_kw:
        note(str(grid_extension.CONNECTED))
        shown = {"other-power": VIEWS["other-power"]}
    view, place = views("break-even", shown)
    with place:
        if view == "grid":
            show(grid_extension.section(project, outcome))
            forms.fields(LINE)
        elif view == "shifts":
            run = study(
                page,
                "shifts",
                say("Work it out"),
                project,
                lambda tell: shifts(project, outcome.design, tell),
                estimates.shifts(project),
                needs=Work.OUTCOME,
            )
            if run:
                show_folded(run.section(present_shifts.section))
                in_report("break-even-shifts")
        else:
            show(other_power.section(project, outcome))
            forms.fields(PRICES, columns=len(PRICES))
