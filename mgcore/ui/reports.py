"""The reports' download buttons."""

from functools import partial

import streamlit as st

from mgcore.present.plant.changes import compared, scenarios_section
from mgcore.present.report.pdf import font_warnings
from mgcore.present.report.write import KINDS, render
from mgcore.ui import show
from mgcore.ui.cache import outcome_of
from mgcore.ui.session import session
from mgcore.ui.shell import Page
from mgcore.words import Notice, Text, say

_LABELS = {"pdf": Text("PDF report"), "html": Text("HTML report"), "xlsx": Text("Excel workbook")}


def report_buttons(page: Page) -> None:
    """A report is made when its button is clicked, on a thread that cannot see the session."""
    studies = session().studies.values()
    current = [study for study in studies if study.is_for(page.project)]
    scenarios = compared(page.project, outcome_of) if page.project.pins else {}

    def make(kind: str) -> bytes:
        sections = [study.section(page.units) for study in current]
        sections += [scenarios_section(scenarios)] if scenarios else []
        return render(kind, page.project, page.outcome, sections)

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
    added = [*(study.title for study in current), *([say("Scenarios")] if scenarios else [])]
    contents = say(
        "A one-page summary, then the plant, costs, operation, sensitivity, break-even and every "
        "assumption. It takes a few seconds."
    )
    more = (
        say("Also in it: {studies:and}.", studies=added)
        if added
        else say("Studies that you run are added to it.")
    )
    show.note(f"{contents} {more}")
    if stale := [study.title for study in studies if study not in current]:
        left_out = Notice(
            "report.stale_studies",
            "Left out, as the inputs have changed: {studies:and}. Run each again.",
            studies=stale,
        )
        show.warn([left_out])
    show.warn(font_warnings(page.project))
