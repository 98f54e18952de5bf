"""How the Explore, Sensitivity and Break-even pages run a study, and on what project."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

import streamlit as st

from mgcore.model.conditions import conditions_of
from mgcore.parallel import Progress
from mgcore.present.common.blocks import Section, Table
from mgcore.present.common.units import Units
from mgcore.project import Project
from mgcore.project.work import Work
from mgcore.sizing.search import without_own_design
from mgcore.studies.estimates import Cost
from mgcore.ui.shell import Page
from mgcore.ui.show import LONG_TABLE, lead
from mgcore.ui.studies import keep_for_report, on_demand
from mgcore.words import Text

Result = TypeVar("Result")
Presenter = Callable[[Project, Result, Units], Section]

_SLOW = Text(
    "This study sizes the plant many times. With your solver or time step, that takes a while."
)


def with_automatic_generator(project: Project) -> Project:
    """Less a rating that it would get anyway, so that adopting a design outdates no study."""
    if project.design.generator_kw == conditions_of(project).automatic_generator_kw:
        return project.with_values({"design.generator_kw": None})
    return project


def as_sized(project: Project) -> Project:
    """The project as sizing sees it."""
    if project.search.generator_kw is not None:
        project = project.with_values({"design.generator_kw": None})
    return with_automatic_generator(without_own_design(project))


@dataclass(frozen=True, eq=False)
class Run(Generic[Result]):
    """A study's result, and the `project` that it came from. The page's has moved on if `stale`."""

    result: Result
    project: Project
    stale: bool
    page: Page
    needs: Work

    @property
    def units(self) -> Units:
        """Today's currency, with the fuel that the study was run on."""
        return Units.of(self.project, like=self.page.project)

    def section(self, title: Text, presenter: Presenter[Result]) -> Section:
        """For the page. The reports get it too."""
        self.report(title, presenter)
        return presenter(self.project, self.result, self.units)

    def report(self, title: Text, presenter: Presenter[Result]) -> None:
        """Gives the reports a study that is up to date, less any table too long to print."""

        def section(units: Units) -> Section:
            whole = presenter(self.project, self.result, units)
            long = [b for b in whole.blocks if isinstance(b, Table) and len(b.data) > LONG_TABLE]
            return replace(whole, blocks=[block for block in whole.blocks if block not in long])

        if not self.stale:
            keep_for_report(title, self.page.project, section, self.needs)


def study(
    page: Page,
    name: str,
    label: str,
    project: Project,
    work: Callable[[Progress], Result],
    cost: Cost,
    *,
    options: Hashable = (),
    needs: Work = Work.BEST_DESIGN,
    waiting: str = "",
) -> Run[Result] | None:
    """As `on_demand`. A `waiting` sentence stands above the button of a heavy study."""
    introduction = st.empty()
    done = on_demand(name, label, project, work, cost, options=options, needs=needs)
    if done:
        return Run(done.result, done.project, done.stale, page, needs)
    with introduction:
        lead(waiting or str(_SLOW))
    return None
