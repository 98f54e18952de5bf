"""The site and its demand, with the keys that stand in for files."""

from mgcore.project.fields import param
from mgcore.project.sources import LoadSource, WeatherSource

TIMBILA_GHI = (5.19, 5.87, 4.55, 4.32, 4.54, 3.66, 3.59, 3.79, 4.87, 4.33, 4.38, 4.13)
TIMBILA_TEMP = (25.5, 27.2, 23.9, 23.4, 22.6, 21.3, 21.2, 21.7, 23.5, 24.5, 25.6, 25.4)
TIMBILA_WIND = (2.91, 3.85, 2.47, 2.55, 2.57, 2.40, 2.82, 3.49, 4.60, 4.35, 3.67, 2.73)
TIMBILA_DAY_KW = (
    *(3.60, 3.35, 3.21, 3.73, 4.52, 5.24, 6.79, 8.69, 10.70, 11.70, 12.52, 11.92),
    *(10.24, 10.16, 11.51, 11.06, 11.49, 11.19, 10.33, 10.81, 10.31, 9.40, 6.67, 4.29),
)


def is_timbila(latitude: float, longitude: float) -> bool:
    """Within about 30 km of the study's site."""
    return abs(latitude + 3.39) < 0.3 and abs(longitude - 37.72) < 0.3


class Site(WeatherSource):
    """Site and weather"""

    seed: int = param(
        0, "Weather seed", "Another number draws another synthetic year.", low=0, high=2**32
    )


class Load(LoadSource):
    """Demand"""

    @property
    def connections(self) -> int | None:
        """Customers with a meter, where this table tells."""
        return None if self.file else 124
