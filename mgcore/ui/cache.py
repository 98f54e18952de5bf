"""Cached engine calls. They are keyed on a full digest: Streamlit's own hash samples big arrays."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar, cast

import streamlit as st

from mgcore.model.outcome import Outcome
from mgcore.project import Project
from mgcore.project.work import Work
from mgcore.sizing.search import current_outcome

Result = TypeVar("Result")


def cached(function: Callable[..., Result], project: Project, *args: Hashable) -> Result:
    """`function(project, *args)`, for a module-level engine function whose result pickles."""
    name = f"{function.__module__}.{function.__qualname__}"
    return cast(
        Result, _call((name, project.digest(Work.RESULTS), repr(args)), function, (project, *args))
    )


def outcome_of(project: Project) -> Outcome:
    """Of the user's own design if there is one, or else of the best."""
    key = ("outcome", project.digest(Work.OUTCOME))
    return cast(Outcome, _call(key, current_outcome, (project,)))


@st.cache_data(max_entries=1000, show_spinner=False)
def _call(key: tuple[str, ...], _function: Callable[..., Any], _args: tuple[Any, ...]) -> Any:
    return _function(*_args)
