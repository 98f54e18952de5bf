"""Which plan a project asks for: today's design, or the best one in stages."""

from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from mgcore.errors import InputError
from mgcore.inputs.series import Floats
from mgcore.memo import Memo
from mgcore.model.outcome import Outcome
from mgcore.parallel import Progress
from mgcore.project import Project
from mgcore.project.work import Work
from mgcore.sizing.search import current_outcome
from mgcore.studies.lifetime.horizon import Horizon
from mgcore.studies.lifetime.plan import Plans
from mgcore.studies.lifetime.ranges import ranges_of
from mgcore.studies.lifetime.staging import Staging, most_rounds, stage_loads


@dataclass(frozen=True, eq=False)
class Planning:
    today: Outcome
    """One year of the user's own design, or of the best one for today's load."""
    plan: Plans
    single_build: Plans | None
    """The best plant to build all at once. Searched for only when there are `build_years`."""
    notes: list[str]


_kept: Memo[Planning] = Memo(32)


def planning_of(project: Project, progress: Progress | None = None) -> Planning:
    return _kept.get(project.digest(Work.PLAN), lambda: _plan(project, progress))


def _plan(project: Project, progress: Progress | None) -> Planning:
    build_years, horizon = build_years_of(project), Horizon(project)
    today = current_outcome(project)
    as_today = Plans.of(horizon.conditions, today.design)
    if not build_years:
        return Planning(today, as_today, None, [])

    rounds, most = count(1), most_rounds(1) + most_rounds(len(build_years))

    def tick() -> None:
        if progress:
            progress(next(rounds), most)

    rng = np.random.default_rng(project.search.seed)
    ranges, first = ranges_of(horizon, today.design), as_today.added[0, 0]
    keeps_own = project.design.is_chosen and 0 not in (project.lifetime.build_years or ())
    if keeps_own:
        low = np.maximum(ranges.low, first)
        ranges = replace(ranges, low=low, high=np.maximum(ranges.high, low))
    growth = horizon.load_scale.max()
    single = Staging(horizon, ranges, (0,)).best(_grown(first, np.array([growth])), rng, tick)
    plan = single
    if len(build_years) > 1:
        course = horizon.run(single)
        # When the single build is among the plans, waiting must not cost more than it does.
        rival = None if keeps_own or horizon.excess(course)[0] else course.results()
        loads, whole = stage_loads(horizon, build_years), single.added[0, 0]
        guesses = np.concatenate([_grown(whole, loads / growth), _grown(first, loads)])
        staging = Staging(horizon, ranges, build_years, first if keeps_own else None, rival)
        plan = staging.best(guesses, rng, tick)

    notes = ranges.notes(project, plan.added[0].sum(axis=0))
    if project.design.is_chosen and not keeps_own:
        notes.append(
            "The plan chooses its own first stage. To start from your design instead, leave 0 out "
            "of lifetime.build_years."
        )
    return Planning(today, plan, single, notes)


def _grown(sizes: Floats, loads: Floats) -> Floats:
    """Totals that follow each stage's load not at all, in part, and in full."""
    follows = np.linspace(0, 1, 5)[:, np.newaxis, np.newaxis]
    return np.asarray(sizes * loads[:, np.newaxis] ** follows)


def usual_build_years(project: Project) -> tuple[int, ...]:
    """Stages to suggest: now, halfway through the growth, and at its end."""
    years = project.finance.years
    last = min(project.lifetime.growth_years or years, 2 * years // 3)
    return tuple(sorted({0, last // 2, last}))


def build_years_of(project: Project) -> tuple[int, ...]:
    """With the start. Checked here, so that a shorter project can still be sized."""
    given, years = project.lifetime.build_years, project.finance.years
    if not given:
        return ()
    if given[-1] >= years:
        raise InputError(
            f"lifetime.build_years has {given[-1]}, but the project ends after {years} years "
            f"(finance.years). Give numbers below {years}."
        )
    return tuple(sorted({0, *given}))
