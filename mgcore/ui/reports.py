"""The reports' download buttons, and the choice of their studies."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from mgcore.parallel import Progress
from mgcore.present.report.pdf import font_warnings
from mgcore.present.report.studies import (
    STUDIES,
    chosen,
    cost_of,
    required,
    sections,
    study_applies,
    with_study,
)
from mgcore.present.report.write import KINDS, render
from mgcore.project import Project
from mgcore.project.work import Work
from mgcore.studies.in_force import in_force
from mgcore.ui import forms, show
from mgcore.ui.session import edit, session
from mgcore.ui.shell import Page
from mgcore.ui.studies import on_demand
from mgcore.words import Text, say, spoken

_LABELS = {"pdf": Text("PDF report"), "html": Text("HTML report"), "xlsx": Text("Excel workbook")}


def in_report(name: str, label: Text | None = None) -> None:
    """A tick that puts one of `STUDIES` in the project's report."""
    project = session().project
    ticked, fixed = name in chosen(project), name in required(project)
    text = str(label or say("Include in the report"))
    forms.bound(
        f"report-{name}",
        ticked,
        lambda key: st.checkbox(text, ticked, key, disabled=fixed),
        lambda wanted: edit(lambda now: with_study(now, name, wanted)),
    )


def study_list() -> None:
    show.note(say("Studies to add. Each is worked out anew, with the settings on its own page."))
    names = [name for name in STUDIES if study_applies(session().project, name)]
    columns = st.columns(4)
    rows = -(-len(names) // len(columns))
    for at, column in enumerate(columns):
        with column, st.container(gap="xxsmall"):
            for name in names[at * rows : (at + 1) * rows]:
                in_report(name, STUDIES[name].title)


def _every_kind(project: Project, progress: Progress) -> dict[str, bytes]:
    now = in_force(project)
    studies = sections(now, progress=lambda done, total: progress(done, total + 1))
    return {kind: render(kind, now, studies) for kind in KINDS}


def report_buttons(page: Page) -> None:
    """A quick report is made at the click, on a thread that cannot see the session."""
    now, project = page.in_force, page.project
    if project.lifetime.build_years and not now.plan:
        show.note(say("A report can be made once the stages are planned."))
        return
    done = None
    if not (cost := cost_of(now)).is_quick:
        done = on_demand(
            "report",
            say("Make the report"),
            project,
            partial(_every_kind, project),
            cost,
            options=(spoken().locale, *((pin.name, pin.project.digest()) for pin in project.pins)),
            needs=Work.DISPLAY,
        )
        if done is None or done.stale:
            return

    def make(kind: str) -> bytes:
        return done.result[kind] if done else render(kind, now, sections(now))

    with st.container(horizontal=True):
        for kind, label in _LABELS.items():
            st.download_button(
                str(label),
                show.later(partial(make, kind)),
                show.file_name(page.project.name, kind),
                KINDS[kind],
                on_click="ignore",
                type="primary" if kind == "pdf" else "secondary",
                icon=":material/download:",
            )
    show.note(
        say(
            "A one-page summary, then the plant, costs, operation, sensitivity, break-even and "
            "every assumption. It takes a few seconds, and longer with studies."
        )
        if not project.utility.max_import_kw
        else say(
            "A one-page summary, then the plant, costs, operation, sensitivity and every "
            "assumption. It takes a few seconds, and longer with studies."
        )
    )
    show.warn(font_warnings(page.project))


def applying(
    project: Project, views: Mapping[str, Text], study_of: Mapping[str, str] = {}
) -> dict[str, Text]:
    """The tabs whose studies apply. A tab's id is its study's, unless `study_of` says otherwise."""
    return {
        view: title
        for view, title in views.items()
        if study_applies(project, study_of.get(view, view))
    }
