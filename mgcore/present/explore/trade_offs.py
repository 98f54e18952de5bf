"""The trade-offs as a whole: the two ladders, then the Pareto set."""

from mgcore.present.common.blocks import Block, Section
from mgcore.present.common.labels import in_labels
from mgcore.present.common.units import Units
from mgcore.present.explore import ladders
from mgcore.present.explore.pareto import OBJECTIVES, ParetoSet
from mgcore.project import Project
from mgcore.studies.trade_offs import TradeOffs
from mgcore.words import Notice, Text

TITLE = Text("Trade-offs")


def notices(study: TradeOffs) -> list[Notice]:
    """Those that hold for the whole set. A design's own are told when it is picked."""
    first, *others = study.points
    return [each for each in first.notices if all(each in other.notices for other in others)]


def section(project: Project, study: TradeOffs, units: Units) -> Section:
    """Of the Pareto set's views, it has the first."""
    pareto = ParetoSet(project, study.points, units)
    blocks: list[Block] = [
        *ladders.figures(study, units),
        *map(pareto.figure, pareto.pairs(OBJECTIVES)[:1]),
        *ladders.tables(project, study, units),
        *pareto.tables(),
        *map(in_labels, notices(study)),
    ]
    return Section(str(TITLE), ladders.lead(study, units), blocks)
