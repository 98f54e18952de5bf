"""The years ahead: growth, the business, and what is uncertain."""

from mgcore.project.fields import Table, param, price, share


class Lifetime(Table):
    """Lifetime"""

    load_growth: float = share(
        0, "Demand growth", "How much the load grows each year.", low=-0.5, common=True
    )
    growth_years: int = param(
        10,
        "Years of growth",
        "The load grows this many times, then stays.",
        "years",
        low=0,
        high=100,
        common=True,
    )
    pv_degradation: float = share(0.005, "PV degradation", "Output lost each year.", high=0.2)
    fuel_escalation: float = share(
        0,
        "Fuel escalation",
        "Yearly rise of the fuel price, above inflation.",
        low=-0.5,
        high=0.5,
        common=True,
    )
    build_years: tuple[int, ...] | None = param(
        None,
        "Build after",
        "Plan what to add after each of these many years; 0 is the start.",
        "years",
        unset="one build, at the start",
    )


class Business(Table):
    """Business case"""

    tariff_per_kwh: float | None = price(
        None,
        "Tariff",
        "What customers are charged, in today's money.",
        "$/kWh",
        common=True,
        unset="only the break-even tariff is found",
    )
    collection_rate: float = share(
        1, "Collection rate", "Share of the bills that is paid.", above=0, common=True
    )
    grant_fraction: float = share(
        0, "Grant", "Share of the first capital cost that a grant pays.", common=True
    )


class Risk(Table):
    """Risk"""

    draws: int = param(1000, "Draws", "How many futures are tried.", low=1, high=100_000)
