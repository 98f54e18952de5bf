"""Every year simulated, building in stages, the business case, risk, and many sites at once."""

from mgcore.present.outlook import business, portfolio, risk, stages, years
from mgcore.ui.outlook import tabs
from mgcore.ui.outlook.portfolio import portfolio_tab
from mgcore.ui.shell import open_page
from mgcore.ui.show import views

TABS = {
    "years": (years.TITLE, tabs.years_tab),
    "stages": (stages.TITLE, tabs.stages_tab),
    "business": (business.TITLE, tabs.business_tab),
    "risk": (risk.TITLE, tabs.risk_tab),
    "portfolio": (portfolio.TITLE, portfolio_tab),
}

with open_page("lifetime") as page:
    view, place = views("lifetime", {name: title for name, (title, _) in TABS.items()})
    with place:
        _, draw = TABS[view]
        draw(page)
