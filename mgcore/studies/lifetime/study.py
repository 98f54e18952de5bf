"""`mgcore.lifetime`: from a project to its plan, its years and its business case."""

from typing import TYPE_CHECKING

import numpy as np

from mgcore.model.costs import PARTS
from mgcore.model.outcome import RESULT_KEYS, Results
from mgcore.model.plant import in_percent, over_budget
from mgcore.parallel import Progress
from mgcore.project import Project
from mgcore.studies.lifetime.business import business_case, charged_tariff, revenue_of
from mgcore.studies.lifetime.course import COST_KEYS, Course
from mgcore.studies.lifetime.horizon import Horizon
from mgcore.studies.lifetime.outcome import Build, LifetimeOutcome, Stage
from mgcore.studies.lifetime.plan import PART_SIZES, Plans
from mgcore.studies.lifetime.planning import Planning, planning_of

if TYPE_CHECKING:
    import pandas as pd

_NO_PLAN = (
    "No plan that was tried keeps the limits in every year; this is the nearest. Relax a limit, "
    "add a stage, or allow a larger plant or generator."
)


def lifetime(project: Project, *, progress: Progress | None = None) -> LifetimeOutcome:
    """Every year of the project, with growth and ageing, and its business case.

    With `lifetime.build_years`, the best plan in those stages. Without, the project's own design,
    or else the best one for today's load.
    """
    return appraise(project, planning_of(project, progress))


def appraise(project: Project, planning: Planning) -> LifetimeOutcome:
    """The quick half: `planning` may have been made at another tariff or grant."""
    horizon = Horizon(project)
    today, course = _build(horizon, Plans.of(horizon.conditions, planning.today.design))
    if planning.single_build is None:
        plan, single_build, missed = today, None, planning.today.missed
        warnings = [*planning.today.warnings, *([] if missed else today.missed)]
    else:
        plan, course = _build(horizon, planning.plan)
        single_build, missed = _build(horizon, planning.single_build)[0], plan.missed
        of_inputs = horizon.model.simulate(planning.today.design)
        warnings = [
            *([_NO_PLAN, *missed] if missed else []),
            *(text for text in of_inputs.warnings if text not in of_inputs.missed),
            *planning.notes,
        ]
    return LifetimeOutcome(
        design=planning.plan.first_design,
        results=plan.results,
        baseline=Results.of(horizon.score(horizon.baseline)),
        warnings=warnings,
        missed=missed,
        plan=plan,
        today=today,
        single_build=single_build,
        business=business_case(course),
    )


def _build(horizon: Horizon, plan: Plans) -> tuple[Build, Course]:
    course = horizon.run(plan)
    stages = [
        Stage(year, *map(_plain, [*added.tolist(), float(course.money["capex"][year, 0])]))
        for year, added in zip(plan.build_years, plan.added[0], strict=True)
    ]
    years = _years(course)
    failing = years["year"][~years["keeps_limits"]]
    outgrown_year = int(failing.iloc[0]) if len(failing) else None
    results = Results.of(horizon.score(course))
    return Build(stages, results, years, outgrown_year, _missed(course)), course


def _plain(size: float) -> float:
    return int(size) if size.is_integer() else size


def _years(course: Course) -> "pd.DataFrame":
    import pandas as pd

    names = [*PART_SIZES, *(name for name in RESULT_KEYS if name in course.yearly), "served_kwh"]
    revenue, cost = revenue_of(course, charged_tariff(course))[1:], course.cost[1:, 0]
    return pd.DataFrame(
        {
            "year": np.arange(1, len(cost) + 1),
            **{name: course.yearly[name][:, 0] for name in names},
            "keeps_limits": ~np.any([over[:, 0] for over in course.overshoots().values()], axis=0),
            "replaced": [
                [part for part, size in zip(PARTS, sizes, strict=True) if size]
                for sizes in course.replaced[:, :, 0]
            ],
            **{name: course.money[name][1:, 0] for name in COST_KEYS},
            "cost": cost,
            "revenue": revenue,
            "cash_flow": revenue - cost,
        }
    )


def _missed(course: Course) -> list[str]:
    """A sentence for each limit that is missed: from which year, and how far at worst."""
    goal, missed = course.project.objective, []
    for name, table in course.overshoots().items():
        over = table[:, 0]
        if not over.any():
            continue
        limit, first, worst = getattr(goal, name), np.flatnonzero(over)[0] + 1, over.argmax()
        if name == "max_capex":
            text = over_budget(course.money["capex"][0, 0], limit)
        elif name == "min_renewable":
            text = (
                f"In year {first} the renewable share of the energy generated falls below the "
                f"limit of {in_percent(limit)}; at worst it is {in_percent(limit - over[worst])}"
            )
        else:
            short_kwh = course.yearly["reserve_short_kwh"][worst, 0]
            lacking = "is unmet or lacks its reserve" if short_kwh else "is unmet"
            text = (
                f"In year {first} the load that {lacking} passes the limit of "
                f"{in_percent(limit)}; at worst it is {in_percent(limit + over[worst])}"
            )
        missed.append(f"{text} (objective.{name}).")
    return missed
