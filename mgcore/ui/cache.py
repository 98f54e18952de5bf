"""Cached engine calls. They are keyed on a full digest: Streamlit's own hash samples big arrays."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, TypeVar, cast

import streamlit as st

from mgcore.model.outcome import Outcome
from mgcore.project import Project
from mgcore.project.planning import LATER_TABLES
from mgcore.sizing.search import current_outcome

Result = TypeVar("Result")

_COSMETIC = ("name", "display")
SIZING_ONLY = LATER_TABLES
"""The `without` of work that only sizes."""


def answer_key(project: Project, without: Sequence[str] = ()) -> str:
    """Changes whenever an engine's result might, `without` some tables or keys it never reads."""
    return project.digest(without=(*_COSMETIC, *without))


def cached(function: Callable[..., Result], project: Project, *args: Hashable) -> Result:
    """`function(project, *args)`, for a module-level engine function whose result pickles."""
    name = f"{function.__module__}.{function.__qualname__}"
    return cast(Result, _call((name, answer_key(project), repr(args)), function, (project, *args)))


def outcome_of(project: Project) -> Outcome:
    """Of the user's own design if there is one, or else of the best."""
    key = ("outcome", answer_key(project, SIZING_ONLY))
    return cast(Outcome, _call(key, current_outcome, (project,)))


@st.cache_data(max_entries=1000, show_spinner=False)
def _call(key: tuple[str, ...], _function: Callable[..., Any], _args: tuple[Any, ...]) -> Any:
    return _function(*_args)
