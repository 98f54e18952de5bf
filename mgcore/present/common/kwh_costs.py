"""The cost of a kWh, as the studies head it and give its range."""

from mgcore.present.common.units import Units
from mgcore.words import say


def cost_heading(units: Units) -> str:
    return units.heading(say("Cost"), "$/kWh")


def lcoe_heading(units: Units) -> str:
    """With the trade's term, for a page's first chart of costs."""
    return units.heading(say("Cost, LCOE"), "$/kWh")


def price_span(units: Units, low: float, high: float) -> str:
    """As in "$0.198 to $0.250", or one price where both print alike."""
    first, last = units.price(low), units.price(high)
    return first if first == last else say("{first} to {last}", first=first, last=last)
