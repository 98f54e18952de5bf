"""The drafts of one visitor, and the widgets that write to them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import streamlit as st

from mgcore.errors import InputError
from mgcore.present.common.labels import in_labels
from mgcore.present.common.units import Units
from mgcore.present.site.origins import stand_ins
from mgcore.project import Project
from mgcore.ui import forms
from mgcore.ui.cache import quick_outcome
from mgcore.ui.session import move_to, session
from mgcore.ui.show import plain
from mgcore.ui.site.draft import POSITION, SURVEY, Draft, Incomplete, LoadDraft, WeatherDraft
from mgcore.words import Notice, Text, say


@dataclass(frozen=True, eq=False)
class Drafts:
    opened: Project
    weather: WeatherDraft
    load: LoadDraft


def drafts() -> Drafts:
    """They start afresh when another project is opened."""
    state = session()
    held: Drafts | None = st.session_state.get("mgcore.drafts")
    if held is None or held.opened is not state.opened:
        held = Drafts(state.opened, WeatherDraft(state.project), LoadDraft(state.project))
        st.session_state["mgcore.drafts"] = held
    held.weather.follow(state.project)
    held.load.follow(state.project)
    return held


def reminders() -> list[Notice]:
    """For other pages: why the answer may not yet be for the visitor's own village."""
    held, project = drafts(), session().project
    waiting = []
    if held.weather.has_input:
        waiting.append(
            Notice("draft.weather_waits", "What you entered for the weather is not in use yet.")
        )
    if held.load.has_input:
        waiting.append(
            Notice("draft.load_waits", "What you entered for the load is not in use yet.")
        )
    return waiting + stand_ins(project)


def submit(draft: Draft, action: Callable[[], object] = lambda: None) -> None:
    """Do `action` to the draft, which then joins the project if it can.

    A site is a fact, so unlike other edits it is taken even when no design then keeps the limits.
    """
    draft.follow(session().project)
    try:
        action()
        project = draft.completed()
        quick_outcome(project)
    except InputError as problem:
        draft.problem = problem
    else:
        move_to(project)
        draft.restart(session().project)


def enter(draft: Draft, changes: Mapping[str, Any], source: str | None = None) -> None:
    """`source` is the one that they were typed for: a click on another can overtake them."""

    def action() -> None:
        chosen = draft.source
        overtaken = source not in (None, chosen)
        if source and overtaken:
            draft.choose(source)
        draft.enter(changes)
        if overtaken:
            draft.choose(chosen)

    submit(draft, action)


def source_picker(draft: Draft, label: str, sources: Mapping[str, Text]) -> None:
    labels = {source: str(text) for source, text in sources.items()}

    def draw(key: str) -> str:
        options = list(sources)
        at = options.index(draft.source)
        return st.radio(label, options, at, labels.__getitem__, key, horizontal=True)

    def choose(source: str) -> None:
        submit(draft, lambda: draft.choose(source))

    forms.bound(f"{draft.table}-source", draft.source, draw, choose)


def status(draft: Draft) -> None:
    """What keeps the draft out of the project, if anything."""
    if draft.problem is None:
        return
    text, values = str(draft.problem), draft.problem.values
    if values.get("key") in SURVEY and "place" in values:
        text = say("{key}, {place}: {problem}", **values)  # less the help, which is about TOML
    if isinstance(draft.problem, Incomplete):
        st.info(plain(text), icon=":material/edit:")
    else:
        st.error(plain(in_labels(text)), icon=":material/error:")
    discard_button(draft)


def discard_button(draft: Draft) -> None:
    if draft.has_input:
        st.button(
            say("Discard these entries"),
            key=f"{draft.table}-discard",
            type="tertiary",
            icon=":material/close:",
            on_click=lambda: draft.restart(session().project),
        )


def fields(draft: Draft, names: Sequence[str], columns: int = 4) -> None:
    for first in range(0, len(names), columns):
        row = st.columns(columns, vertical_alignment="bottom")
        for column, name in zip(row, names[first : first + columns], strict=False):
            with column:
                field(draft, name)


def field(draft: Draft, name: str, unset: str = "", *, place: str = "draft") -> None:
    """A parameter that may be left empty, when `unset` says in grey what stands in for it."""
    key, value = Project.key(name), draft.value(name)
    heading = Units().heading(key.about.label, key.about.unit)
    label = plain(heading)
    common: dict[str, Any] = {
        "help": plain(key.about.help),
        "placeholder": unset or key.about.unset,
    }
    if not (key.is_number or key.choices):
        value = _as_text(value)
    choice_labels = {choice: key.choice_label(choice) for choice in key.choices or ()}

    def draw(widget: str) -> Any:
        if not key.choices:
            return st.text_input(label, value, key=widget, **common)
        st.session_state.setdefault(widget, value)
        return st.selectbox(label, key.choices, None, choice_labels.__getitem__, widget, **common)

    source = None if name in POSITION else draft.source

    def apply(new: Any) -> None:
        enter(draft, {name: (new.strip() or None) if isinstance(new, str) else new}, source)

    if key.is_number:
        forms.number_box(f"{place}-{name}", heading, value, apply, **common)
    else:
        forms.bound(f"{place}-{name}", value, draw, apply)


def _as_text(value: Any) -> str:
    return "  ".join(f"{item:.10g}" for item in value) if isinstance(value, list) else value or ""
