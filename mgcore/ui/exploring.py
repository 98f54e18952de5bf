"""How the Explore, Sensitivity and Break-even pages run a study, and on what project."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Generic, TypeVar

import streamlit as st

from mgcore.parallel import Progress
from mgcore.present.common.blocks import Section
from mgcore.present.common.units import Units
from mgcore.present.plant.in_force import sized_anew
from mgcore.project import Project
from mgcore.project.work import Work
from mgcore.studies.estimates import Cost
from mgcore.ui.session import session
from mgcore.ui.shell import Page
from mgcore.ui.show import lead, note
from mgcore.ui.studies import on_demand
from mgcore.words import Text

Result = TypeVar("Result")
Presenter = Callable[[Project, Result, Units], Section]

_SLOW = Text(
    "This study sizes the plant many times. With your solver or time step, that takes a while."
)


@dataclass(frozen=True, eq=False)
class Run(Generic[Result]):
    """A study's result, and the `project` that it came from. The page's has moved on if `stale`."""

    result: Result
    project: Project
    stale: bool
    page: Page

    @property
    def units(self) -> Units:
        """Today's currency, with the fuel that the study was run on."""
        return Units.of(self.project, like=self.page.project)

    def section(self, presenter: Presenter[Result]) -> Section:
        return presenter(self.project, self.result, self.units)


def restart_on_change(name: str, settings: Hashable) -> None:
    """A change to a study's own settings is as good as a click on its button."""
    results = session().results
    if results.get(f"{name}-settings", settings) != settings:
        results.pop(name, None)
    results[f"{name}-settings"] = settings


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
        if needs is Work.BEST_DESIGN and (scope := sized_anew(page.in_force, done.project)):
            note(scope)
        return Run(done.result, done.project, done.stale, page)
    with introduction:
        lead(waiting or str(_SLOW))
    return None
