"""Opening, saving and pinning projects."""

import streamlit as st

from mgcore.errors import InputError
from mgcore.model.outcome import Outcome
from mgcore.present.plant.changes import scenarios_section
from mgcore.project import DataFile, Project, dump_project, open_project
from mgcore.project.examples import examples
from mgcore.ui import show
from mgcore.ui.cache import outcome_of
from mgcore.ui.session import move_to, session, start_from
from mgcore.words import Notice, say

MOST_PINS = 5


def example_picker() -> None:
    by_key = {example.key: example for example in examples()}

    def load() -> None:
        start_from(lambda: by_key[st.session_state["example"]].project)

    with st.container(horizontal=True, vertical_alignment="center"):
        st.menu_button(
            say("Open an example"),
            list(by_key),
            key="example",
            on_click=load,
            format_func=lambda key: show.plain(by_key[key].title),
        )
        opened = session().opened
        show.note(next((e.sentence for e in examples()[1:] if e.project is opened), ""))


def save_button(project: Project) -> None:
    st.download_button(
        say("Save the project"),
        lambda: dump_project(project).encode("utf-8"),
        show.file_name(project.name, "toml"),
        "application/toml",
        on_click="ignore",
        icon=":material/save:",
    )


def opener() -> None:
    """A project that names data files may be uploaded together with them."""
    key = f"open-project-{st.session_state.get('mgcore.openings', 0)}"

    def read() -> Project:
        uploads = [DataFile(file.name, file.getvalue()) for file in st.session_state[key]]
        projects = [file for file in uploads if file.name.lower().endswith(".toml")]
        if not projects:
            raise InputError(
                "upload.no_project", "None of those is a project file (.toml). Add the project too."
            )
        return open_project(projects[-1], beside=uploads)

    def load() -> None:
        if st.session_state[key] and start_from(read):
            st.session_state["mgcore.openings"] = st.session_state.get("mgcore.openings", 0) + 1

    label = say("Open a project (.toml), with its data files if they are not inside it")
    st.file_uploader(label, accept_multiple_files=True, key=key, on_change=load)


def scenarios(project: Project) -> None:
    pins = session().pins
    with st.form("pin", clear_on_submit=True, border=False):
        row = st.container(horizontal=True, vertical_alignment="bottom")
        row.text_input(
            say("Name this scenario"), key="pin-name", max_chars=40, placeholder=say("Dear fuel")
        )
        row.form_submit_button(say("Pin it"), icon=":material/keep:", on_click=_pin)
    if not pins:
        show.note(
            say("Pin the project as it is now, change anything, and the two appear side by side.")
        )
        return
    show.show(scenarios_section(compared(project)))
    for at, (name, pinned) in enumerate(pins.items()):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button(say("Go back to it"), key=f"pin-open-{at}", on_click=move_to, args=[pinned])
            st.button(say("Unpin"), key=f"pin-drop-{at}", on_click=_unpin, args=[name])
            show.show(name)


def compared(project: Project) -> dict[str, tuple[Project, Outcome]]:
    """The current project first, then the pinned ones."""
    projects = {say("Now"): project} | session().pins
    return {name: (one, outcome_of(one)) for name, one in projects.items()}


def _unpin(name: str) -> None:
    session().pins.pop(name, None)


def _pin() -> None:
    state = session()
    numbered = (say("Scenario {number}", number=n) for n in range(1, MOST_PINS + 2))
    free = (name for name in numbered if name not in state.pins)
    name = st.session_state["pin-name"].strip() or next(free)
    if name in (say("Now"), *state.pins):
        state.error = Notice(
            "scenario.name_taken",
            "There is already a scenario called “{name}”. Choose another name.",
            name=name,
        )
    elif len(state.pins) >= MOST_PINS:
        state.error = Notice(
            "scenario.too_many",
            "{most} scenarios are pinned, which is all that fit. Unpin one first.",
            most=MOST_PINS,
        )
    else:
        state.pins[name] = state.project
