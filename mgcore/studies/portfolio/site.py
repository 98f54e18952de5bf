"""One site's work. It needs nothing but its parcel, so it runs the same on any machine."""

import pickle
from dataclasses import asdict
from typing import Any

from mgcore.errors import InputError
from mgcore.model.outcome import RESULT_KEYS, Outcome
from mgcore.project import Project
from mgcore.project.parts import SIZES
from mgcore.sizing.search import size
from mgcore.studies.break_even import Extension
from mgcore.version import __version__

NUMBER_COLUMNS = (*SIZES, *RESULT_KEYS, "distance_km", "grid_lcoe")
COLUMNS = ("name", *NUMBER_COLUMNS, "cheaper", "warnings", "error")
MINI_GRID, GRID = "mini-grid", "grid extension"


def parcel_of(project: Project) -> bytes:
    """The settings with their data files.

    As bytes, because joblib would scatter a large object to one Dask worker, where it is lost if
    that worker dies. Bytes travel inside the task, which the scheduler can hand out again.
    """
    return pickle.dumps((project.settings(), project.files))


def size_parcel(index: int, parcel: bytes) -> tuple[int, dict[str, Any]]:
    """The site's cells, less its name. Whatever goes wrong stays in its `error`."""
    try:
        settings, files = pickle.loads(parcel)
        project = Project.build(Project.nest(settings), files)
        return index, _cells(project, size(project))
    except InputError as error:
        return index, {"error": str(error)}
    except Exception as error:
        return index, {"error": f"mgcore failed on this site: {type(error).__name__}: {error}"}


def version() -> str:
    """Asked of each worker in a cluster."""
    return __version__


def _cells(project: Project, outcome: Outcome) -> dict[str, Any]:
    results, grid = outcome.results, project.grid
    cells = asdict(outcome.design) | asdict(results) | {"distance_km": grid.distance_km}
    if results.served_kwh > 0:
        cells["grid_lcoe"] = float(Extension.instead_of(project, results).lcoe(grid.distance_km))
    if outcome.feasible:
        cells["cheaper"] = MINI_GRID if grid.distance_km > results.break_even_km else GRID
        return cells | {"warnings": " ".join(outcome.warnings)}
    return cells | {"error": " ".join(outcome.warnings)}
