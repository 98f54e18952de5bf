"""A day's best schedule beside the priority rule, and the studies that start from it."""

from mgcore.ui.dayahead import tabs
from mgcore.ui.dayahead.choosing import day_controls
from mgcore.ui.shell import open_page
from mgcore.ui.show import note, views

VIEWS = {
    "The plan": tabs.the_plan,
    "Generator size": tabs.generator_sizes,
    "Stress tests": tabs.stress_tests_tab,
    "Demand response": tabs.demand_response,
    "Look-ahead": tabs.look_ahead_tab,
}

with open_page("Dispatch") as page:
    day_controls(page)
    view, place = views("dispatch", list(VIEWS))
    with place:
        VIEWS[view](page)
    if not page.project.design.is_chosen:
        note("This is for the best design. To plan for a plant that exists, enter it under Sizing.")
