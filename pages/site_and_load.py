"""Where the site is, its weather and its demand, from whatever the user has."""

from mgcore.ui.shell import open_page
from mgcore.ui.show import views
from mgcore.ui.site import tabs
from mgcore.ui.site.entry import drafts

with open_page("Site and load") as page:
    view, place = views("site", ["Site and weather", "Load", "Tilt and time step"])
    with place:
        if view == "Site and weather":
            tabs.weather_tab(page.project, drafts().weather)
        elif view == "Load":
            tabs.load_tab(page.project, drafts().load)
        else:
            tabs.array_tab(page.project)
