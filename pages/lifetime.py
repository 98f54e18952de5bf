"""Every year simulated, building in stages, the business case, risk, and many sites at once."""

from mgcore.ui import outlook
from mgcore.ui.portfolio import portfolio_tab
from mgcore.ui.shell import open_page
from mgcore.ui.show import views

TABS = {
    "Year by year": outlook.years_tab,
    "Building in stages": outlook.stages_tab,
    "Business case": outlook.business_tab,
    "Risk": outlook.risk_tab,
    "Portfolio": portfolio_tab,
}

with open_page("Lifetime and finance") as page:
    view, place = views("lifetime", list(TABS))
    with place:
        TABS[view](page)
