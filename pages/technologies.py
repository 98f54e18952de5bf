"""Every part's parameters with its curve, and the money and units behind them."""

from mgcore.present.plant import technologies
from mgcore.present.plant.answer import what_cost_includes
from mgcore.project.parts import DESIGN_PARTS, HYDRO
from mgcore.ui import forms
from mgcore.ui.shell import open_page
from mgcore.ui.show import lead, note, show, views
from mgcore.words import Text, say

BY_NAME = {part.name: part for part in DESIGN_PARTS if part is not HYDRO}
VIEWS = {name: part.label for name, part in BY_NAME.items()} | {
    "prices": Text("Prices and other costs"),
    "units": Text("Currency and units"),
}

with open_page("technologies") as page:
    view, place = views("technologies", VIEWS)
    with place:
        if view in BY_NAME:
            described = technologies.section(page.project, page.outcome, BY_NAME[view])
            lead(described.lead)
            forms.form(view, columns=4)
            show(*described.blocks)
        elif view == "prices":
            lead(what_cost_includes(page.project))
            forms.fields(["prices"])
            forms.form("finance", skip=["interest_rate", "inflation_rate"])
        else:
            cost = page.units.per_kwh(page.outcome.results.lcoe)
            lead(say("In these units, electricity costs {cost}.", cost=cost))
            forms.form("display")
            note(say("Units change what is shown and typed, never a result."))
