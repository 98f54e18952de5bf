"""The best plant at every pair of a fuel price and an interest rate."""

from dataclasses import dataclass

from mgcore.model.outcome import Outcome
from mgcore.model.plant import Model
from mgcore.parallel import Progress
from mgcore.project import Project
from mgcore.sizing.search import search
from mgcore.studies.resizing import size_at_prices
from mgcore.studies.sweeps import spaced

FUEL, INTEREST = "generator.fuel_price", "finance.interest_rate"
SIDE = 11


@dataclass(frozen=True)
class Cell(Outcome):
    fuel_price: float
    interest_rate: float


def price_map(project: Project, side: int = SIDE, progress: Progress | None = None) -> list[Cell]:
    """`side` × `side` cells over the usual ranges, with the fuel price changing fastest.

    As in the comparison of architectures, a plant may do without a generator of fixed rating.
    """
    pairs = [
        (fuel, interest)
        for interest in spaced(project, INTEREST, steps=side)
        for fuel in spaced(project, FUEL, steps=side)
    ]
    corners = [0, side - 1, len(pairs) - side, len(pairs) - 1]
    models = [Model(project.with_values({FUEL: fuel, INTEREST: rate})) for fuel, rate in pairs]
    today = search(Model(project))
    rivals = []
    if not project.search.sizes_generator and today.model.generator_kw:
        rivals.append(search(Model(project.with_values({"design.generator_kw": 0}))))
    sized = size_at_prices(models, corners, today, progress, rivals)
    return [
        Cell(**vars(best), fuel_price=fuel, interest_rate=interest)
        for (fuel, interest), best in zip(pairs, sized, strict=True)
    ]
