"""Many designs at once, on every core."""

from typing import TYPE_CHECKING, Any

import numpy as np

from mgcore.model.design import as_designs
from mgcore.model.kernel import BLOCK
from mgcore.model.outcome import RESULT_KEYS
from mgcore.model.plant import Model
from mgcore.parallel import run_all, thread_count
from mgcore.project import Project

if TYPE_CHECKING:
    import pandas as pd

FEWEST_BLOCKS, MOST_BLOCKS = 4, 128
"""Scored at a time: enough to hide the overhead, few enough to keep memory level."""


def evaluate(project: Project, designs: Any, jobs: int | None = None) -> "pd.DataFrame":
    """The results of each row of an (n, 4) array: modules, turbines, battery kWh, generator kW.

    A DataFrame may name any of a `Design`'s sizes; one left out is 0, or automatic.
    `jobs` caps the threads; it never changes a result.
    """
    import pandas as pd

    model = Model(project)
    rows = as_designs(designs, model.generator_kw, project.design.converter_kw)
    table = np.empty((len(RESULT_KEYS), len(rows)))

    def fill(part: slice) -> None:
        results = model.score(model.operate(rows[part]))
        for column, name in zip(table, RESULT_KEYS, strict=True):
            column[part] = results[name]

    run_all(fill, _parts(len(rows), thread_count(jobs)), jobs)
    return pd.DataFrame(table.T, columns=list(RESULT_KEYS), copy=False)


def _parts(count: int, threads: int) -> list[slice]:
    """They shrink toward the end, so that all threads finish together."""
    parts, first = [], 0
    while first < count:
        blocks = (count - first) // (BLOCK * 2 * threads) if threads > 1 else MOST_BLOCKS
        end = first + BLOCK * min(max(blocks, FEWEST_BLOCKS), MOST_BLOCKS)
        parts.append(slice(first, end))
        first = end
    return parts
