"""What the solvers from pymoo share."""

from collections.abc import Callable
from typing import Any

from pymoo.core.problem import Problem as PymooProblem

from mgcore.inputs.series import Floats


class UnitCube(PymooProblem):  # type: ignore[misc]
    """A function from rows of points to their merits, as pymoo wants it."""

    def __init__(self, dimensions: int, merits: Callable[[Floats], Floats]) -> None:
        super().__init__(n_var=dimensions, n_obj=1, xl=0.0, xu=1.0)
        self._merits = merits

    def _evaluate(self, points: Floats, out: dict[str, Floats], *_: Any, **__: Any) -> None:
        out["F"] = self._merits(points)
