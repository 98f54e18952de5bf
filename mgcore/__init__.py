"""An open design explorer for off-grid hybrid microgrids.

The names in `__all__` are the public interface; everything else is internal. Each is imported on
first use, so that `import mgcore` is quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from mgcore.version import __version__ as __version__

if TYPE_CHECKING:
    from mgcore.errors import InputError as InputError
    from mgcore.launch import app as app
    from mgcore.model.batch import evaluate as evaluate
    from mgcore.model.design import Design as Design
    from mgcore.project import Project as Project
    from mgcore.project import load_project as load_project
    from mgcore.project import save_project as save_project
    from mgcore.sizing.search import simulate as simulate
    from mgcore.sizing.search import size as size
    from mgcore.studies.comparisons import compare as compare
    from mgcore.studies.sweeps import sweep as sweep
    from mgcore.studies.trade_offs import pareto as pareto

# No module or package directly under mgcore may share a name with an export: importing it would
# replace the function.
_HOMES = {
    "compare": "mgcore.studies.comparisons",
    "pareto": "mgcore.studies.trade_offs",
    "sweep": "mgcore.studies.sweeps",
    "Design": "mgcore.model.design",
    "InputError": "mgcore.errors",
    "Project": "mgcore.project",
    "app": "mgcore.launch",
    "evaluate": "mgcore.model.batch",
    "load_project": "mgcore.project",
    "save_project": "mgcore.project",
    "simulate": "mgcore.sizing.search",
    "size": "mgcore.sizing.search",
}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'mgcore' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
