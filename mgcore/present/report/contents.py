"""What a report says, whatever its format."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from mgcore.model.outcome import Outcome
from mgcore.present.common.blocks import Block, Figure, Section, Table
from mgcore.present.common.labels import in_labels
from mgcore.present.common.units import currency_doubts
from mgcore.present.plant import costs, operation, overview, reliability, sizing
from mgcore.present.plant.in_force import first_stage_only
from mgcore.present.report import assumptions
from mgcore.present.sensitivity.summary import break_even_section, sensitivity_section
from mgcore.present.site import summary as site
from mgcore.present.site.origins import stand_ins
from mgcore.project import Project
from mgcore.project.switches import is_on
from mgcore.sizing.search import at_least_cost, size, without_own_design
from mgcore.studies.in_force import InForce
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


def report_of(now: InForce, studies: Sequence[Section], jobs: int | None) -> Report:
    project, built, year = now.project, now.built, now.year
    best = size(without_own_design(built)) if built.design.is_chosen else year
    grid = [] if is_on(project, "utility") else [break_even_section(built, year)]
    summary = overview.section(now)
    findings = [] if now.plan else [each.lead for each in grid]
    plant, *one_year = (
        replace(each, lead=f"{first_stage_only(now)} {each.lead}".strip())
        for each in (
            sizing.rivals_section(built, year, best, size(at_least_cost(built))),
            costs.section(built, year),
            _operation(built, year),
            reliability.report_section(built, year),
            sensitivity_section(built, year, jobs),
            *grid,
        )
    )
    return Report(
        project.name,
        byline(),
        replace(summary, blocks=[*summary.blocks, *findings]),
        cautions(project, now.outcome),
        overview.small_print(project),
        [
            plant,
            site.section(project),
            *_without_repeats([*one_year, *studies]),
            assumptions.section(project),
            assumptions.sources_section(project),
        ],
    )


def _without_repeats(studies: Sequence[Section]) -> Iterator[Section]:
    """Two studies may show the same figure, or the same table."""
    shown: set[Hashable] = set()
    for study in studies:
        blocks = [block for block in study.blocks if _identity(block) not in shown]
        shown |= {_identity(block) for block in blocks} - {None}
        yield replace(study, blocks=blocks)


def _identity(block: Block) -> Hashable:
    if isinstance(block, Table):
        return block.title, repr(block.cells())
    return block.title if isinstance(block, Figure) else None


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
