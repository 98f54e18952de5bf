"""What the solvers from pymoo share."""

from collections.abc import Callable
from typing import Any

from numpy.random import Generator
from pymoo.core.problem import Problem as PymooProblem
from pymoo.optimize import minimize

from mgcore.inputs.series import Floats


class UnitCube(PymooProblem):  # type: ignore[misc]
    """A function from rows of points to their merits; with a limit, to those and its excess."""

    def __init__(self, dimensions: int, judge: Callable[[Floats], Any], **counts: int) -> None:
        super().__init__(n_var=dimensions, xl=0.0, xu=1.0, **counts)
        self._judge = judge

    def _evaluate(self, points: Floats, out: dict[str, Floats], *_: Any, **__: Any) -> None:
        found = self._judge(points)
        out.update(zip("FG", found if self.n_ieq_constr else [found], strict=False))


def run_pymoo(cube: UnitCube, algorithm: Any, end: tuple[str, int], rng: Generator) -> None:
    minimize(cube, algorithm, end, seed=int(rng.integers(2**31)), copy_algorithm=False)
