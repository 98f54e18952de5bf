"""The answer of a command that gives a list of outcomes."""

from collections.abc import Callable, Iterator, Sequence

from mgcore.cli.output import NOT_FEASIBLE, print_blocks, print_json, print_notes
from mgcore.model.outcome import Outcome
from mgcore.present.blocks import Block, Section, Table
from mgcore.project import Project

WIDEST = 8
"""Columns that fit a terminal."""


def print_listing(
    project: Project,
    outcomes: Sequence[Outcome],
    names: Sequence[str],
    as_json: bool,
    section: Callable[[], Section],
) -> None:
    """A warning that is not common to all the outcomes starts with the name of its own."""
    if as_json:
        print_json([outcome.to_dict() for outcome in outcomes])
    else:
        whole = section()
        print_blocks(whole.lead, *(part for block in whole.blocks for part in _narrowed(block)))
    any_feasible = any(outcome.feasible for outcome in outcomes)
    warnings = [
        text if all(text in other.warnings for other in outcomes) else f"{name}: {text}"
        for at, (name, outcome) in enumerate(zip(names, outcomes, strict=True))
        # A row that misses a limit is marked in the answer; one says why when all of them do.
        if outcome.feasible or not (any_feasible or at)
        for text in outcome.warnings
    ]
    print_notes(project, warnings)
    if not any_feasible:
        raise SystemExit(NOT_FEASIBLE)


def _narrowed(block: Block) -> Iterator[Block]:
    """A wide table as two, each with its first column."""
    if not isinstance(block, Table) or len(block.headings) <= WIDEST:
        yield block
        return
    middle = 1 + len(block.headings) // 2
    yield Table(block.title, block.data.iloc[:, :middle])
    yield Table("", block.data.iloc[:, [0, *range(middle, len(block.headings))]], block.note)
