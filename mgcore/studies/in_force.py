"""The one design that a project stands for: the best, an adopted one, its own, or a staged plan."""

from collections.abc import Callable
from dataclasses import dataclass

from mgcore.model.breakdown import ledger
from mgcore.model.design import Design
from mgcore.model.ledger import Ledger
from mgcore.model.outcome import Outcome
from mgcore.project import Project
from mgcore.project.choices import Source
from mgcore.sizing.search import current_outcome, without_own_design
from mgcore.studies.lifetime.holding import NO_PLAN
from mgcore.studies.lifetime.model import LifetimeModel
from mgcore.studies.lifetime.outcome import LifetimeOutcome
from mgcore.studies.lifetime.planning import planning_of
from mgcore.studies.lifetime.study import lifetime


@dataclass(frozen=True, eq=False)
class InForce:
    project: Project
    built: Project
    """For work on one year or one day. It is `project`, or has a plan's first stage as design."""
    year: Outcome
    """Of `built`: its first year, repeated."""
    plan: LifetimeOutcome | None = None

    @property
    def outcome(self) -> Outcome:
        """The headline: a plan's whole life, or else the repeated year."""
        return self.plan or self.year


def in_force(
    project: Project,
    year_of: Callable[[Project], Outcome] = current_outcome,
    life_of: Callable[[Project], LifetimeOutcome] = lifetime,
) -> InForce:
    """Slow only for stages that have yet to be searched for. The app passes cached functions."""
    if not project.lifetime.build_years:
        return InForce(project, project, year_of(project))
    plan = life_of(project)
    built = adopt(project, plan.design, "stages")
    return InForce(project, built, year_of(built), plan)


def ledger_in_force(now: InForce) -> Ledger:
    if not now.plan:
        return ledger(now.project, now.year.design)
    return LifetimeModel(now.project).run(planning_of(now.project).plan).ledger


def adopt(project: Project, design: Design, study: Source | None = None) -> Project:
    """With `design` in force. It remembers what `back_to_best` needs."""
    ratings = project.adopted.users_ratings(project.design)
    sizes = design.settings()
    record = {
        "adopted.study": study,
        "adopted.sizes": Project.nest(sizes)["design"],
        "adopted.fixed": {name: kw for name, kw in ratings.items() if kw is not None} or None,
    }
    return project.with_values(sizes | record | NO_PLAN)


def back_to_best(project: Project) -> Project:
    """A rating that the user fixed stays; one that came with an adopted design goes."""
    return without_own_design(project).with_values(NO_PLAN)


def as_sized(project: Project) -> Project:
    """The project as a search sees it, so that adopting a design outdates no study."""
    best = back_to_best(project)
    return best.with_values({"design.generator_kw": None}) if best.search.sizes_generator else best
