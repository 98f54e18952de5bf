"""One input swept, the inputs that matter most, and a map of fuel price and interest."""

import streamlit as st

from mgcore.present.sensitivity import price_map as present_map
from mgcore.present.sensitivity.tornado import tornado_section
from mgcore.studies.price_map import price_map
from mgcore.studies.tornado import resized_tornado, tornado
from mgcore.ui import sweeping
from mgcore.ui.cache import cached
from mgcore.ui.exploring import as_sized, show_folded, study
from mgcore.ui.shell import open_page
from mgcore.ui.show import views

VIEWS = ["One input", "What matters most", "Fuel and interest map"]

with open_page("Sensitivity") as page:
    project, sized = page.project, as_sized(page.project)
    view, place = views("sensitivity", VIEWS)
    with place:
        if view == "One input":
            sweeping.draw(page)
        elif view == "What matters most":
            if not st.toggle(
                "Re-size the plant for each case", persist_state="session", key="tornado-resized"
            ):
                kept = cached(tornado, project, page.outcome.design)
                show_folded(tornado_section(project, kept, page.units))
            elif swings := study(
                page,
                "tornado",
                "Re-size",
                sized,
                lambda tell: resized_tornado(sized, progress=tell),
            ):
                show_folded(swings.section(tornado_section))
        elif cells := study(
            page, "map", "Draw the map", sized, lambda tell: price_map(sized, progress=tell)
        ):
            show_folded(cells.section(present_map.section))
