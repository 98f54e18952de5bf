"""The site and its demand, with the keys that stand in for files."""

from mgcore.project.sources import LoadSource, WeatherSource


class Site(WeatherSource):
    """Site and weather"""


class Load(LoadSource):
    """Demand"""

    @property
    def connections(self) -> int | None:
        """Customers with a meter, where this table tells."""
        return None if self.file else 124
