"""One input swept, the inputs that matter most, and a map of fuel price and interest."""

from mgcore.present.sensitivity import price_map as present_map
from mgcore.present.sensitivity import tornado as present_tornado
from mgcore.studies import estimates
from mgcore.studies.in_force import as_sized
from mgcore.studies.price_map import price_map
from mgcore.studies.tornado import resized_tornado, tornado
from mgcore.ui import forms, sweeping
from mgcore.ui.cache import cached
from mgcore.ui.exploring import study
from mgcore.ui.folding import show_folded
from mgcore.ui.reports import applying, in_report
from mgcore.ui.shell import open_page
from mgcore.ui.show import views
from mgcore.words import Text, say

VIEWS = {
    "sweep": Text("One input"),
    "tornado": Text("What matters most"),
    "map": Text("Fuel and interest map"),
}

with open_page("sensitivity") as page:
    project, sized = page.project, as_sized(page.project)
    view, place = views("sensitivity", applying(page.project, VIEWS, {"map": "price-map"}))
    with place:
        if view == "sweep":
            sweeping.draw(page)
        elif view == "tornado":
            forms.field("studies.tornado_resized")
            if not project.studies.tornado_resized:
                kept = cached(tornado, project, page.outcome.design)
                show_folded(present_tornado.section(project, kept, page.units))
            elif swings := study(
                page,
                "tornado",
                say("Re-size"),
                sized,
                lambda tell: resized_tornado(sized, progress=tell),
                estimates.resized_tornado(sized),
            ):
                show_folded(swings.section(present_tornado.section))
            in_report("tornado")
        elif cells := study(
            page,
            "map",
            say("Draw the map"),
            sized,
            lambda tell: price_map(sized, progress=tell),
            estimates.price_map(sized),
        ):
            show_folded(cells.section(present_map.section))
            in_report("price-map")
