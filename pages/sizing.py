"""The design beside its rivals; its costs, energy and operation; and the search's settings."""

import streamlit as st

from mgcore.present.plant import costs, operation, sizing
from mgcore.project.switches import is_on
from mgcore.sizing.landscape import landscape
from mgcore.sizing.search import at_least_cost, without_own_design
from mgcore.ui import comparing, forms, reliability
from mgcore.ui.cache import cached, outcome_of
from mgcore.ui.plant import own_design_form, period_picker
from mgcore.ui.shell import open_page
from mgcore.ui.show import show, views
from mgcore.words import Text, say

VIEWS = {
    "designs": Text("Designs"),
    "architectures": Text("Architectures"),
    "cost-map": Text("Cost map"),
    "costs": Text("Costs"),
    "energy": Text("Energy"),
    "hours": Text("Hour by hour"),
    "reliability": Text("Reliability"),
    "limits": Text("Limits and search"),
}
LIMITS = ["max_unmet", "min_renewable", "min_renewable_served", "max_capex"]

with open_page("sizing") as page:
    project, current = page.project, page.outcome
    has_map = is_on(project, "pv") and is_on(project, "battery")
    view, place = views("sizing", {k: v for k, v in VIEWS.items() if has_map or k != "cost-map"})
    with place:
        if view == "designs":
            reliability.if_outgrown(page)
            best, cheapest = (
                outcome_of(without_own_design(project)),
                outcome_of(at_least_cost(project)),
            )
            show(sizing.rivals_section(project, current, best, cheapest))
            own_design_form(page)
        elif view == "architectures":
            comparing.alternatives(page, "architectures")
        elif view == "cost-map":
            grid = cached(landscape, project, current.design)
            show(sizing.cost_map(project, grid, current, outcome_of(at_least_cost(project))))
        elif view == "costs":
            show(costs.section(project, current))
        elif view == "energy":
            show(operation.energy_section(project, current))
        elif view == "reliability":
            reliability.tab(page)
        elif view == "hours":
            first_day, days = period_picker(operation.hardest_day(project, current.design))
            show(*operation.period_figures(project, current.design, first_day, days))
        else:
            st.subheader(say("Limits"))
            forms.fields([f"objective.{name}" for name in LIMITS], columns=4)
            st.subheader(say("Operation"))
            forms.form("operation", more=say("Charge target, time step and reserve"))
            st.subheader(say("Search"))
            forms.fields(["design.generator_kw", "search.generator_kw", "search.whole_units"])
            forms.form(
                "search", skip=["generator_kw", "whole_units"], more=say("Solver, seed and ranges")
            )
