"""The reports' download buttons."""

from functools import partial

import streamlit as st

from mgcore.present.plant.answer import listed
from mgcore.present.plant.changes import scenarios_section
from mgcore.present.report.pdf import font_warnings
from mgcore.present.report.write import KINDS, render
from mgcore.ui import show
from mgcore.ui.projects import compared
from mgcore.ui.session import session
from mgcore.ui.shell import Page

_LABELS = {"pdf": "PDF report", "html": "HTML report", "xlsx": "Excel workbook"}


def report_buttons(page: Page) -> None:
    """A report is made when its button is clicked, on a thread that cannot see the session."""
    studies = session().studies
    current = {title: study for title, study in studies.items() if study.is_for(page.project)}
    scenarios = compared(page.project) if session().pins else {}

    def make(kind: str) -> bytes:
        sections = [study.section(page.units) for study in current.values()]
        sections += [scenarios_section(scenarios)] if scenarios else []
        return render(kind, page.project, page.outcome, sections)

    with st.container(horizontal=True):
        for kind, label in _LABELS.items():
            st.download_button(
                label,
                partial(make, kind),
                show.file_name(page.project.name, kind),
                KINDS[kind],
                on_click="ignore",
                type="primary" if kind == "pdf" else "secondary",
                icon=":material/download:",
            )
    added = [*current, *(["Scenarios"] if scenarios else [])]
    stale = [title for title in studies if title not in current]
    show.note(
        "A one-page summary, then the plant, costs, operation, sensitivity, break-even and every "
        "assumption. It takes a few seconds. "
        + (f"Also in it: {listed(added)}." if added else "Studies that you run are added to it.")
    )
    if stale:
        show.warn([f"Left out, as the inputs have changed: {listed(stale)}. Run each again."])
    show.warn(font_warnings(page.project))
