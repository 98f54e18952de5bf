"""Alternatives side by side, each with its own best design."""

import math
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from mgcore.errors import InputError
from mgcore.model.breakdown import lives_years
from mgcore.model.objectives import terms, weighted_mean
from mgcore.model.outcome import Outcome, Results, strict
from mgcore.model.plant import Model
from mgcore.parallel import Progress, thread_count
from mgcore.project import Project
from mgcore.project.parts import BATTERY, GENERATOR
from mgcore.sizing.merit import INFEASIBLE
from mgcore.sizing.problem import Problem
from mgcore.sizing.search import attempt, conclude, search, with_free_generator
from mgcore.sizing.solvers import solver
from mgcore.sizing.space import space_of
from mgcore.studies.architectures import FUELS, best_of_each
from mgcore.studies.resizing import size_each
from mgcore.words import Text, in_english

BATTERIES = {"li-ion": Text("Li-ion"), "lead-acid": Text("Lead-acid")}
_STRATEGIES = {
    (True, "years"): Text("Generator may charge, battery life by years"),
    (True, "cycles"): Text("Generator may charge, battery life by cycles"),
    (False, "years"): Text("Generator may not charge, battery life by years"),
    (False, "cycles"): Text("Generator may not charge, battery life by cycles"),
}


@dataclass(frozen=True)
class Alternative(Outcome):
    """One row of a comparison, and the `changes` to the project's keys that it was sized with.

    `results.objective` is against the row's own baseline, as a sizing with them gives it.
    `terms` and `common_objective` are against that of the project that was compared, so they can
    be set side by side. `rank` 1 is the best; rows that miss a limit come last.
    """

    name: str
    """The same in every language, as `label` is not."""
    label: Text
    changes: Mapping[str, Any]
    terms: Mapping[str, float]
    common_objective: float
    rank: int

    @property
    def score(self) -> float:
        """What the rank is by."""
        return self.common_objective

    def adopted(self, project: Project) -> Project:
        """The project that was compared, with this row's choices and its design as its own."""
        return project.with_values({**self.changes, **self.design.settings()})

    def to_dict(self) -> dict[str, Any]:
        ranking = {"terms": self.terms, "common_objective": self.common_objective}
        return {"name": self.name, "rank": self.rank, **super().to_dict(), **strict(ranking)}


@dataclass(frozen=True)
class SolverRun(Alternative):
    """`history` holds (evaluations, objective) at each gain among designs that keep the limits."""

    seconds: float
    evaluations: int
    history: tuple[tuple[int, float], ...]

    @property
    def score(self) -> float:
        """The study's measure, objective × time."""
        return self.results.objective * self.seconds

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"seconds": self.seconds, "evaluations": self.evaluations}


def compare(
    project: Project,
    by: str = "technologies",
    *,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> list[Alternative]:
    """The best design under each of the `solvers`, `strategies`, `technologies` or `architectures`.

    Each outcome has its `.name` and `.rank`; those of solvers add `.seconds` and `.evaluations`.
    """
    if by not in COMPARISONS:
        raise InputError(
            "compare.unknown",
            "There is no comparison by {by}. Choose {choices:or}.",
            by=by,
            choices=list(COMPARISONS),
        )
    rows = COMPARISONS[by](project, thread_count(jobs), progress)
    order = sorted(range(len(rows)), key=lambda at: _standing(rows[at]))
    return [replace(row, rank=order.index(at) + 1) for at, row in enumerate(rows)]


def _standing(row: Alternative) -> tuple[bool, float, float]:
    score, lcoe = (math.inf if math.isnan(x) else x for x in (row.score, row.results.lcoe))
    return not row.feasible, score, lcoe


def terms_of(results: Results, baseline: Results) -> dict[str, float]:
    """The five objectives of one design, against any baseline."""
    columns = {key: np.array([value]) for key, value in vars(results).items()}
    return {term: float(values[0]) for term, values in terms(columns, vars(baseline)).items()}


def battery_life_years(project: Project, row: Alternative) -> float:
    """How long the row's costs take its battery to last; NaN without one."""
    if not row.design.battery_kwh:
        return math.nan
    return lives_years(project.with_values(row.changes), row.design)[BATTERY]


def _row(label: Text, outcome: Outcome, variant: Project, compared: Model) -> Alternative:
    project = compared.project
    old, new = project.settings(), variant.settings()
    five = terms_of(outcome.results, compared.baseline)
    return Alternative(
        **vars(outcome),
        name=in_english(label),
        label=label,
        changes={key: new.get(key) for key in old | new if old.get(key) != new.get(key)},
        terms=five,
        common_objective=float(weighted_mean(project.objective, five)),
        rank=0,
    )


def _sized(
    project: Project, variants: Mapping[Text, Project], jobs: int, progress: Progress | None
) -> list[Alternative]:
    compared = Model(project)
    outcomes = size_each(list(variants.values()), jobs, progress)
    return [
        _row(name, outcome, variant, compared)
        for (name, variant), outcome in zip(variants.items(), outcomes, strict=True)
    ]


def _strategies(project: Project, jobs: int, progress: Progress | None) -> list[Alternative]:
    variants = {
        label: project.with_values(
            {
                "operation.strategy": "load-following",
                "operation.generator_charges_battery": charges,
                "battery.replace_by": life,
            }
        )
        for (charges, life), label in _STRATEGIES.items()
    }
    variants[Text("Cycle charging")] = project.with_values(
        {"operation.strategy": "cycle-charging", "operation.generator_charges_battery": True}
    )
    return _sized(project, variants, jobs, progress)


def _technologies(project: Project, jobs: int, progress: Progress | None) -> list[Alternative]:
    variants = {}
    for generator, fuel in FUELS.items():
        if project.generators and generator != project.generator.preset:
            continue  # all sets burn one fuel, and the listed ones cannot change theirs
        for battery, name in BATTERIES.items():
            variant = project.with_preset("battery", battery).with_preset("generator", generator)
            if variant.battery.replace_by != project.battery.replace_by:  # a policy, not a part
                variant = variant.with_values({"battery.replace_by": project.battery.replace_by})
            variants[Text("{battery} + {generator}", battery=name, generator=fuel)] = variant
    return _sized(project, variants, jobs, progress)


def _architectures(project: Project, jobs: int, progress: Progress | None) -> list[Alternative]:
    compared, found = Model(project), best_of_each(project, jobs, progress)
    return [_row(name, outcome, project, compared) for name, outcome in found.items()]


def _solvers(project: Project, jobs: int, progress: Progress | None) -> list[Alternative]:
    """One at a time and without the local finish, so that the times and the answers are theirs."""
    names = Project.key("search.solver").choices
    runs: list[Alternative] = []
    freed = search(Model(project)).space.free[GENERATOR.place]
    for name in names:
        model = Model(project.with_values({"search.solver": name}))
        solver(name)  # loading its library is no part of a solver's time
        space, rng = space_of(model), np.random.default_rng(project.search.seed)
        space = (freed and with_free_generator(model, space)) or space
        start = time.perf_counter()
        problem = attempt(Problem(model, space), rng)
        seconds = time.perf_counter() - start
        row = _row(Text("{solver}", solver=name), conclude(problem), model.project, Model(project))
        history = tuple(step for step in problem.history if step[1] < INFEASIBLE)
        runs.append(
            SolverRun(
                **vars(row), seconds=seconds, evaluations=problem.evaluations, history=history
            )
        )
        if progress:
            progress(len(runs), len(names))
    return runs


COMPARISONS: dict[str, Callable[[Project, int, Progress | None], list[Alternative]]] = {
    "architectures": _architectures,
    "technologies": _technologies,
    "strategies": _strategies,
    "solvers": _solvers,
}
