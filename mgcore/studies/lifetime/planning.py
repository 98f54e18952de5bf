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
from mgcore.project.parts import GENERATOR
from mgcore.project.work import Work
from mgcore.sizing.search import current_outcome, freed_notices, with_free_generator
from mgcore.sizing.space import range_notices, space_of
from mgcore.studies.lifetime.holding import held_plans, is_outdated
from mgcore.studies.lifetime.model import LifetimeModel, excess
from mgcore.studies.lifetime.plan import Plans
from mgcore.studies.lifetime.space import PlanSpace, ranges_of
from mgcore.studies.lifetime.staging import Staging, effort_for, stage_loads
from mgcore.words import Notice


@dataclass(frozen=True, eq=False)
class Planning:
    today: Outcome
    """One year of the user's own design, or of the best one for today's load."""
    plan: Plans
    single_build: Plans | None
    """The best plant to build all at once. Searched for only when there are `build_years`."""
    notices: list[Notice]


_kept: Memo[Planning] = Memo(32)
OUTDATED = Notice(
    "plan.outdated",
    "The inputs have changed since this plan was made. It is costed with the new ones, but another "
    "may now be better: plan again, or leave adopted.stages out of the project file.",
)


def planning_of(project: Project, progress: Progress | None = None) -> Planning:
    return _kept.get(project.digest(Work.PLAN), lambda: _freed_if_need_be(project, progress))


def _freed_if_need_be(project: Project, progress: Progress | None) -> Planning:
    """As in sizing, the automatic generator may be all that breaks a limit."""
    model = LifetimeModel(project)
    planning, space = _plan(model, progress), space_of(model.one_year)
    is_stuck = planning.single_build and excess(model.run(planning.plan)).any()
    if is_stuck and planning.today.feasible and with_free_generator(model.one_year, space):
        freed = _plan(model, progress, least_generator_kw=0)
        return planning if excess(model.run(freed.plan)).any() else freed
    return planning


def _plan(
    model: LifetimeModel, progress: Progress | None, least_generator_kw: float = np.inf
) -> Planning:
    project, build_years = model.project, build_years_of(model.project)
    today = current_outcome(project)
    as_today = Plans.of(model.conditions, today.design)
    if not build_years:
        return Planning(today, as_today, None, [])
    if held := held_plans(project):
        return Planning(today, *held, [OUTDATED] if is_outdated(project) else [])

    rounds, most = count(1), sum(effort_for(n).rounds + 1 for n in (1, len(build_years)))

    def tick() -> None:
        if progress:
            progress(next(rounds), most)

    rng = np.random.default_rng(project.search.seed)
    ranges, first = ranges_of(model, today.design), as_today.added[0, 0]
    ranges.low[GENERATOR.place] = min(ranges.low[GENERATOR.place], least_generator_kw)
    keeps_own = project.design.is_chosen and 0 not in (project.lifetime.build_years or ())
    if keeps_own:
        low = np.maximum(ranges.low, first)
        ranges = replace(ranges, low=low, high=np.maximum(ranges.high, low))
    growth = model.load_scale.max()
    at_once = Staging(model, PlanSpace.of(model, ranges, 1), (0,))
    single = at_once.best(_grown(first, np.array([growth])), rng, tick)
    plan = single
    if len(build_years) > 1:
        life = model.run(single)
        # When the single build is among the plans, waiting must not cost more than it does.
        is_rival = not (keeps_own or excess(life).any())
        rival = {name: life.results[name] for name in ("npc", "lcoe") if is_rival}
        loads, whole = stage_loads(model, build_years), single.added[0, 0]
        guesses = np.concatenate([_grown(whole, loads / growth), _grown(first, loads)])
        space = PlanSpace.of(model, ranges, len(build_years), first if keeps_own else None)
        plan = Staging(model, space, build_years, rival).best(guesses, rng, tick)

    notices = range_notices(project, ranges, plan.added[0].sum(axis=0), feasible=True)
    notices += freed_notices(model.one_year, ranges)
    if project.design.is_chosen and not keeps_own:
        notices.append(
            Notice(
                "plan.own_first_stage",
                "The plan chooses its own first stage. To start from your design instead, leave 0 "
                "out of lifetime.build_years.",
            )
        )
    return Planning(today, plan, single, notices)


def _grown(sizes: Floats, loads: Floats) -> Floats:
    """Totals that follow each stage's load not at all, in part, and in full."""
    follows = np.linspace(0, 1, 5)[:, np.newaxis, np.newaxis]
    return np.asarray(sizes * loads[:, np.newaxis] ** follows)


def usual_build_years(project: Project) -> tuple[int, ...]:
    """Stages to suggest: now, halfway through the growth, and at its end."""
    years = project.finance.years
    last = min(project.lifetime.growth_years or years, 2 * years // 3)
    return tuple(sorted({0, last // 2, last}))


def in_stages(project: Project) -> Project:
    """With the usual stages, unless it has its own."""
    if project.lifetime.build_years:
        return project
    return project.with_values({"lifetime.build_years": usual_build_years(project)})


def build_years_of(project: Project) -> tuple[int, ...]:
    """With the start. Checked here, so that a shorter project can still be sized."""
    given, years = project.lifetime.build_years, project.finance.years
    if not given:
        return ()
    if given[-1] >= years:
        raise InputError(
            "plan.stage_after_end",
            "lifetime.build_years has {year}, but the project ends after {years} years "
            "(finance.years). Give numbers below {years}.",
            year=given[-1],
            years=years,
        )
    return tuple(sorted({0, *given}))
