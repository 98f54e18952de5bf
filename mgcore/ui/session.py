"""One visitor's work. The project lives here, apart from the widgets, so it outlasts any page."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from mgcore.errors import InputError
from mgcore.project import DataFile, Project
from mgcore.ui.cache import quick_outcome
from mgcore.words import Notice
from mgcore.workspace.document import Document


@dataclass(eq=False)
class Session(Document):
    """The open project, and what the pages hold about it until the tab closes."""

    results: dict[str, Any] = field(default_factory=dict)
    """The last result of each piece of long work."""
    widgets: dict[str, Any] = field(default_factory=dict)
    first_revision: int = 0
    """Of its widgets' keys. A tab that outlives a session still sends values under the old ones."""
    error: Notice | None = None
    """Why the last edit was refused. It shows once."""


def session() -> Session:
    state: Session = st.session_state["mgcore"]
    return state


def change(changes: Mapping[str, Any], files: Sequence[DataFile] = ()) -> bool:
    """Change dotted keys; None resets one. If that fails, the project stays and the page says why.

    Call it from a widget's callback, or follow it with `st.rerun()`.
    """
    return edit(lambda project: project.with_values(changes, files))


def edit(make: Callable[[Project], Project]) -> bool:
    """As `change`, for any function from the project to a new one."""
    state = session()
    state.catch_up()
    try:
        project = make(state.project)
        outcome = quick_outcome(project)
        # Someone who is already past the limits must be free to work their way back.
        if (
            outcome
            and not (outcome.feasible or project.design.is_chosen)
            and (before := quick_outcome(state.project))
            and before.feasible
            and not state.project.design.is_chosen
        ):
            raise InputError(
                "edit.no_design",
                "No design keeps the limits. With the nearest: {missed} Relax that limit under "
                "Sizing, or allow a larger plant.",
                missed=" ".join(outcome.missed),
            )
    except InputError as error:
        state.error = unchanged(error)
        return False
    move_to(project)
    return True


def start_from(make: Callable[[], Project]) -> bool:
    """Start a new project, which Reset then returns to. The present one stays in the list."""
    state = session()
    try:
        project = make()
        quick_outcome(project)
    except InputError as error:
        state.error = unchanged(error)
        return False
    state.start(project)
    return True


def unchanged(error: InputError) -> Notice:
    """It keeps the error's code and values."""
    facts = {**error.values, "refusal": error.notice}
    return Notice(error.code, "{refusal} Nothing was changed.", **facts)


def move_to(project: Project) -> None:
    """Make a project that is known to be sound the current one. The pins stay as they are."""
    state = session()
    state.move(project.with_pins(state.project.pins))
