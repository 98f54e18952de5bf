"""Every part's parameters with its curve, and the money and units behind them."""

from mgcore.present.plant import technologies
from mgcore.present.plant.answer import what_cost_includes
from mgcore.ui import forms
from mgcore.ui.shell import open_page
from mgcore.ui.show import lead, note, show, views

PARTS = {
    "Solar": ("pv", technologies.pv),
    "Wind": ("wind", technologies.wind),
    "Battery": ("battery", technologies.battery),
    "Generator": ("generator", technologies.generator),
    "Converter": ("converter", technologies.converter),
}

with open_page("Technologies") as page:
    view, place = views("technologies", [*PARTS, "Prices and other costs", "Currency and units"])
    with place:
        if view in PARTS:
            table, describe = PARTS[view]
            part = describe(page.project, page.outcome)
            lead(part.lead)
            forms.form(table, columns=4)
            show(*part.blocks)
        elif view == "Prices and other costs":
            lead(what_cost_includes(page.project))
            forms.fields(["prices"])
            forms.form("finance", skip=["interest_rate", "inflation_rate"])
        else:
            cost = page.units.per_kwh(page.outcome.results.lcoe)
            lead(f"In these units, electricity costs {cost}.")
            forms.form("display")
            note("Units change what is shown and typed, never a result.")
