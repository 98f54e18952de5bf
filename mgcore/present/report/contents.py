"""What a report says, whatever its format."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from mgcore.model.outcome import Outcome
from mgcore.present.common.blocks import Figure, Section
from mgcore.present.common.labels import in_labels
from mgcore.present.common.units import currency_doubts
from mgcore.present.plant import costs, operation, overview, sizing
from mgcore.present.report import assumptions
from mgcore.present.sensitivity.summary import break_even_section, sensitivity_section
from mgcore.present.site import summary as site
from mgcore.present.site.origins import stand_ins
from mgcore.project import Project
from mgcore.sizing.search import at_least_cost, size, without_own_design
from mgcore.version import __version__
from mgcore.words import say


@dataclass(frozen=True, eq=False)
class Report:
    """`summary` fills the first page, with `warnings` and the `small_print`."""

    title: str
    byline: str
    summary: Section
    warnings: Sequence[str]
    small_print: str
    sections: Sequence[Section]


def report_of(
    project: Project, outcome: Outcome, studies: Sequence[Section], jobs: int | None
) -> Report:
    best = size(without_own_design(project)) if project.design.is_chosen else outcome
    grid = break_even_section(project, outcome)
    summary = overview.section(project, outcome)
    findings = [*overview.against_fuel(project, outcome), grid.lead]
    ahead = say("All that is for today's demand. Planned for the years ahead, the answer is this.")
    findings += [f"{ahead} {study.lead}" for study in studies if study.changes_plant]
    return Report(
        project.name,
        byline(),
        replace(summary, blocks=[*summary.blocks, *findings]),
        cautions(project, outcome),
        overview.small_print(project),
        [
            sizing.rivals_section(project, outcome, best, size(at_least_cost(project))),
            site.section(project),
            costs.section(project, outcome),
            _operation(project, outcome),
            sensitivity_section(project, outcome, jobs),
            grid,
            *_without_repeats(studies),
            assumptions.section(project),
            assumptions.sources_section(project),
        ],
    )


def _without_repeats(studies: Sequence[Section]) -> Iterator[Section]:
    """Two studies may show the same figure."""
    shown: set[str] = set()
    for study in studies:
        blocks = [b for b in study.blocks if not (isinstance(b, Figure) and b.title in shown)]
        shown |= {block.title for block in blocks if isinstance(block, Figure)}
        yield replace(study, blocks=blocks)


def cautions(project: Project, outcome: Outcome) -> list[str]:
    doubts = [*stand_ins(project), *currency_doubts(project)]
    return [*map(in_labels, [*outcome.notices, *doubts])]


def byline() -> str:
    return say(
        "Microgrid design · {day:d MMMM y} · mgcore {version}",
        day=date.today(),
        version=__version__,
    )


def _operation(project: Project, outcome: Outcome) -> Section:
    energy = operation.energy_section(project, outcome)
    first_day = max(0, operation.hardest_day(project, outcome.design) - 3)
    week = operation.period_figures(project, outcome.design, first_day, 7)
    return Section(say("Operation"), energy.lead, [*energy.blocks, *week])
