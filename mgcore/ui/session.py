"""One visitor's work. The project lives here, apart from the widgets, so it outlasts any page."""

from collections import deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from mgcore.errors import InputError
from mgcore.present.common.blocks import Section
from mgcore.present.common.units import Units
from mgcore.project import DataFile, Project
from mgcore.project.work import Work
from mgcore.ui.cache import quick_outcome
from mgcore.words import Notice, Text

UNDO_STEPS = 20


@dataclass(frozen=True, eq=False)
class Study:
    """A study that was run, for the report. It counts while `is_for` the project."""

    title: Text
    key: str
    needs: Work
    section: Callable[[Units], Section]

    def is_for(self, project: Project) -> bool:
        return self.key == project.digest(self.needs)


@dataclass(eq=False)
class Session:
    project: Project
    opened: Project
    """What Reset returns to."""
    history: deque[Project] = field(default_factory=lambda: deque(maxlen=UNDO_STEPS))
    """What Undo returns to, latest last."""
    previous: Project | None = None
    """Before the last move, an Undo too: the sidebar shows the difference."""
    pins: dict[str, Project] = field(default_factory=dict)
    studies: dict[str, Study] = field(default_factory=dict)
    results: dict[str, Any] = field(default_factory=dict)
    """The last result of each piece of long work."""
    widgets: dict[str, Any] = field(default_factory=dict)
    error: Notice | None = None
    """Why the last edit was refused. It shows once."""

    def __setattr__(self, name: str, value: Any) -> None:
        """Whatever a project came from, no visitor's edit of it may read the server's disk."""
        super().__setattr__(name, value.reading_from(()) if isinstance(value, Project) else value)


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
        state.error = _unchanged(error)
        return False
    move_to(project)
    return True


def start_from(make: Callable[[], Project]) -> bool:
    """Open another project, which Reset then returns to."""
    state = session()
    try:
        project = make()
        quick_outcome(project)
    except InputError as error:
        state.error = _unchanged(error)
        return False
    move_to(project)
    state.opened = project
    return True


def _unchanged(error: InputError) -> Notice:
    """It keeps the error's code and values."""
    facts = {**error.values, "refusal": error.notice}
    return Notice(error.code, "{refusal} Nothing was changed.", **facts)


def move_to(project: Project) -> None:
    """Make a project that is known to be sound the current one."""
    state = session()
    if project.settings() != state.project.settings() or project.files != state.project.files:
        state.history.append(state.project)
        state.previous, state.project = state.project, project


def undo() -> None:
    state = session()
    if state.history:
        state.previous, state.project = state.project, state.history.pop()
