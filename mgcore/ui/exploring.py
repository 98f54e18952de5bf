"""What the Explore, Sensitivity and Break-even pages share."""

from collections.abc import Callable, Hashable
from functools import partial
from typing import TypeVar

import streamlit as st

from mgcore.model.operation import conditions_of
from mgcore.parallel import Progress
from mgcore.present.blocks import Section, Table
from mgcore.present.units import Units
from mgcore.project import Project
from mgcore.sizing.search import without_own_design
from mgcore.ui.cache import SIZING_ONLY
from mgcore.ui.shell import Page
from mgcore.ui.show import lead, show
from mgcore.ui.studies import Done, keep_for_report, on_demand

Result = TypeVar("Result")

QUICK_SOLVERS = ("pso", "ga", "surrogate")


def as_sized(project: Project) -> Project:
    """The project as sizing sees it, so that adopting a design leaves a study up to date."""
    project = without_own_design(project)
    automatic = project.design.generator_kw == conditions_of(project).automatic_generator_kw
    if automatic or project.search.generator_kw is not None:
        return project.with_values({"design.generator_kw": None})
    return project


def study(
    name: str,
    label: str,
    project: Project,
    work: Callable[[Progress], Result],
    *,
    options: Hashable = (),
    slow: bool = False,
) -> Done[Result] | None:
    """As `on_demand`. A study that takes a second or two starts without a click, the first time."""
    quick = project.search.solver in QUICK_SOLVERS and project.operation.step_minutes >= 30
    return on_demand(
        name, label, project, work, options=options, without=SIZING_ONLY, start=quick and not slow
    )


def presented(
    page: Page, done: Done[Result], presenter: Callable[[Project, Result, Units], Section]
) -> Section:
    """The section in the user's units. While it is up to date, the reports get it too."""
    section = partial(presenter, done.project, done.result)
    shown = section(Units.of(done.project, like=page.project))
    if not done.stale:
        keep_for_report(shown.title, page.project, section, SIZING_ONLY)
    return shown


def show_folded(section: Section) -> None:
    """The sentence and the charts, then the tables one click away."""
    lead(section.lead)
    show(*(block for block in section.blocks if not isinstance(block, Table)))
    fold(*(block for block in section.blocks if isinstance(block, Table)))


def fold(*tables: Table) -> None:
    if tables:
        with st.expander("The numbers"):
            show(*tables)
