"""The microgrid against extending the grid, and against what people use today."""

from mgcore.present.sensitivity import break_even
from mgcore.project.work import Work
from mgcore.studies.break_even import shifts
from mgcore.ui import forms
from mgcore.ui.exploring import show_folded, study
from mgcore.ui.shell import open_page
from mgcore.ui.show import show, views

VIEWS = ["Grid extension", "What moves the distance", "Other ways to get power"]
LINE = ["grid.distance_km", "grid.extension_cost_per_km", "grid.price_per_kwh"]
PRICES = [
    "grid.private_generator_low_per_kwh",
    "grid.private_generator_high_per_kwh",
    "grid.kerosene_low_per_kwh",
    "grid.kerosene_high_per_kwh",
    "grid.price_per_kwh",
]

with open_page("Break-even") as page:
    project, outcome = page.project, page.outcome
    view, place = views("break-even", VIEWS)
    with place:
        if view == "Grid extension":
            show(break_even.distance_section(project, outcome))
            forms.fields(LINE)
        elif view == "What moves the distance":
            run = study(
                page,
                "shifts",
                "Work it out",
                project,
                lambda tell: shifts(project, outcome.design, tell),
                needs=Work.OUTCOME,
            )
            if run:
                show_folded(run.section(break_even.shifts_section))
        else:
            show(break_even.prices_section(project, outcome))
            forms.fields(PRICES, columns=len(PRICES))
