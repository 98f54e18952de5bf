"""Generator sets by name: their colours, and each one's year."""

import pandas as pd

from mgcore.model.outcome import Outcome, SetUse
from mgcore.present.common.blocks import Table
from mgcore.present.common.colours import SWATCHES, Swatch
from mgcore.present.common.units import Units
from mgcore.project import Project
from mgcore.project.parts import GENERATOR, Part, listed_sets
from mgcore.words import Text, say


def swatches_of(project: Project) -> dict[str, Swatch]:
    """`SWATCHES`, with the project's sets under their own names, which a legend can tell apart."""
    sets = listed_sets(project)
    if not sets:
        return SWATCHES
    named = SWATCHES | {GENERATOR.name: Swatch(Text("New generator"), GENERATOR.colour)}
    titles = [str(part.title(project)) for part in sets]
    others = [swatch.name for name, swatch in named.items() if name not in {p.name for p in sets}]
    for part, title in zip(sets, titles, strict=True):
        is_shared = [*titles, *others].count(title) > 1
        label = say("{name} ({set})", name=title, set=part.label) if is_shared else title
        named[part.name] = Swatch(label, part.colour)
    return named


def uses_of(project: Project, outcome: Outcome) -> dict[Part, SetUse]:
    """The listed sets, and then the new one if there is one."""
    return dict(zip((*listed_sets(project), GENERATOR), outcome.generators, strict=False))


def use_table(project: Project, outcome: Outcome) -> Table:
    units, named, nothing = Units.of(project), swatches_of(project), float("nan")
    rows = [
        {
            say("Set"): named[part.name].name,
            say("Rating (kW)"): use.rated_kw,
            say("Running (h)"): use.hours,
            say("Starts"): use.starts,
            say("Energy (kWh)"): use.kwh,
            say("Mean load (%)"): 100 * use.kwh / (use.hours * use.rated_kw or nothing),
            units.heading(say("Fuel"), "fuel"): use.fuel * units.per_fuel,
            units.heading(say("Fuel"), "fuel/kWh"): (
                use.fuel * units.per_fuel / (use.kwh or nothing)
            ),
        }
        for part, use in uses_of(project, outcome).items()
    ]
    note = say("In each step, the sets that can carry the load on the least fuel run.")
    return Table(say("Each set's year"), pd.DataFrame(rows), note)
