"""Other technologies, architectures and strategies; the trade-offs; and the solvers."""

from typing import cast

from mgcore.project.choices import Source
from mgcore.ui import comparing, trading
from mgcore.ui.reports import applying
from mgcore.ui.shell import open_page
from mgcore.ui.show import views
from mgcore.words import Text

VIEWS = {
    "technologies": Text("Technologies"),
    "architectures": Text("Architectures"),
    "strategies": Text("Strategies"),
    "trade-offs": Text("Trade-offs"),
    "solvers": Text("Solvers"),
}

with open_page("explore") as page:
    view, place = views("explore", applying(page.project, VIEWS))
    with place:
        if view == "trade-offs":
            trading.draw(page)
        elif view == "solvers":
            comparing.solver_race(page)
        else:
            comparing.alternatives(page, cast(Source, view))
