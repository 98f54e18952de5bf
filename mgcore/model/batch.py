"""Many designs at once, on every core."""

from typing import TYPE_CHECKING, Any

import numpy as np

from mgcore.model.design import as_designs
from mgcore.model.outcome import RESULT_KEYS
from mgcore.model.plant import Model
from mgcore.parallel import run_all
from mgcore.project import Project

if TYPE_CHECKING:
    import pandas as pd

CHUNK = 2048
"""Designs scored at a time: enough to hide the overhead, few enough to share out evenly."""


def evaluate(project: Project, designs: Any, jobs: int | None = None) -> "pd.DataFrame":
    """The results of each row of an (n, 4) array: modules, turbines, battery kWh, generator kW.

    `jobs` caps the threads; it never changes a result.
    """
    import pandas as pd

    rows = as_designs(designs)
    model = Model(project)
    table = np.empty((len(RESULT_KEYS), len(rows)))

    def fill(first: int) -> None:
        results = model.score(model.operate(rows[first : first + CHUNK]))
        table[:, first : first + CHUNK] = [results[name] for name in RESULT_KEYS]

    run_all(fill, range(0, len(rows), CHUNK), jobs)
    return pd.DataFrame(table.T, columns=list(RESULT_KEYS), copy=False)
