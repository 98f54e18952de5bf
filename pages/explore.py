"""Other technologies, architectures and strategies; the trade-offs; and the solvers."""

from mgcore.ui import comparing, trading
from mgcore.ui.shell import open_page
from mgcore.ui.show import views

VIEWS = ["Technologies", "Architectures", "Strategies", "Trade-offs", "Solvers"]

with open_page("Explore") as page:
    view, place = views("explore", VIEWS)
    with place:
        if view == "Trade-offs":
            trading.draw(page)
        elif view == "Solvers":
            comparing.solver_race(page)
        else:
            comparing.alternatives(page, view.lower())
