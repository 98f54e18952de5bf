"""What the Explore, Sensitivity and Break-even pages share."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from typing import TypeVar

import streamlit as st

from mgcore.model.operation import conditions_of
from mgcore.parallel import Progress
from mgcore.present.blocks import Block, Section, Table
from mgcore.present.units import Units
from mgcore.project import Project
from mgcore.sizing.search import without_own_design
from mgcore.ui.cache import SIZING_ONLY
from mgcore.ui.shell import Page
from mgcore.ui.show import LONG_TABLE, lead, show
from mgcore.ui.studies import Done, keep_for_report, on_demand

Result = TypeVar("Result")
Presenter = Callable[[Project, Result, Units], Section]

QUICK_SOLVERS = ("pso", "ga", "surrogate")
_SLOW = "This study sizes the plant many times. With your solver or time step, that takes a while."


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
    waiting: str = "",
) -> Done[Result] | None:
    """As `on_demand`, but a study of a second or two starts without a click, the first time.

    One that is always slow gives a `waiting` sentence, to stand above its button.
    """
    quick = project.search.solver in QUICK_SOLVERS and project.operation.step_minutes >= 30
    start, introduction = quick and not waiting, st.empty()
    done = on_demand(name, label, project, work, options=options, without=SIZING_ONLY, start=start)
    if not done:
        with introduction:
            lead(waiting or _SLOW)
    return done


def presented(page: Page, done: Done[Result], presenter: Presenter[Result]) -> Section:
    """The section in the user's units. While it is up to date, the reports get it too."""
    section = presenter(done.project, done.result, units_for(page, done))
    report(section.title, page, done, presenter)
    return section


def units_for(page: Page, done: Done[Result]) -> Units:
    """Today's currency, with the fuel that the study was run on."""
    return Units.of(done.project, like=page.project)


def report(title: str, page: Page, done: Done[Result], presenter: Presenter[Result]) -> None:
    """Gives the reports a study that is up to date, less any table too long to print."""

    def section(units: Units) -> Section:
        whole = presenter(done.project, done.result, units)
        long = [b for b in whole.blocks if isinstance(b, Table) and len(b.data) > LONG_TABLE]
        return replace(whole, blocks=[block for block in whole.blocks if block not in long])

    if not done.stale:
        keep_for_report(title, page.project, section, SIZING_ONLY)


def show_folded(section: Section) -> None:
    """The sentence and the charts, then the tables one click away."""
    lead(section.lead)
    show(*(block for block in section.blocks if not isinstance(block, Table)))
    fold(*(block for block in section.blocks if isinstance(block, Table)))


def side_by_side(figures: Sequence[Block]) -> None:
    for column, figure in zip(st.columns(len(figures) or 1, gap="large"), figures, strict=False):
        with column:
            show(figure)


def fold(*tables: Table) -> None:
    if tables:
        with st.expander("The numbers"):
            show(*tables)
