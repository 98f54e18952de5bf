"""The answer of a command that gives a list of outcomes."""

import shutil
import sys
from collections.abc import Callable, Iterator, Sequence

from mgcore.cli.output import NOT_FEASIBLE, print_blocks, print_json, print_notes
from mgcore.model.outcome import Outcome
from mgcore.present.common.blocks import Block, Section, Table
from mgcore.present.plant.design_rows import own_warnings
from mgcore.project import Project

NAME_WIDTH, COLUMN_WIDTH = 24, 14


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
    first, any_feasible = outcomes[0], any(outcome.feasible for outcome in outcomes)
    # A design that misses a limit is marked in the answer; the first says why when all of them do.
    common = [text for text in first.warnings if all(text in one.warnings for one in outcomes)]
    print_notes(
        project, (common if any_feasible else first.warnings) + own_warnings(names, outcomes)
    )
    if not any_feasible:
        raise SystemExit(NOT_FEASIBLE)


def _narrowed(block: Block) -> Iterator[Block]:
    """A table too wide for the terminal as several, each with its first column."""
    if not (isinstance(block, Table) and sys.stdout.isatty()):
        yield block
        return
    fitting = max(3, (shutil.get_terminal_size().columns - NAME_WIDTH) // COLUMN_WIDTH)
    columns = range(1, len(block.headings))
    for start in columns[::fitting]:
        part = block.data.iloc[:, [0, *columns[start - 1 :][:fitting]]]
        is_last = start + fitting > columns[-1]
        yield Table(block.title * (start == 1), part, block.note * is_last)
