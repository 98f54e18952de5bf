"""A visitor's heavy job on the page: its button, its place in the line, its progress, its end."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from mgcore.errors import InputError
from mgcore.jobs.line import Job, Line
from mgcore.parallel import Progress
from mgcore.studies.estimates import LIMIT_S, Cost
from mgcore.ui import show
from mgcore.words import Counted, Notice, Text, say, say_count, speaking, spoken

POLL_S = 1.0
LINE = Line(longest_s=4 * LIMIT_S)  # room for a slow computer and a busy workshop


@dataclass(frozen=True)
class _Turn:
    key: Hashable
    job: Job


def _turns() -> dict[str, _Turn]:
    turns: dict[str, _Turn] = st.session_state.setdefault("mgcore.turns", {})
    return turns


def take_turn(
    name: str, label: str, key: Hashable, work: Callable[[Progress], Any], cost: Cost
) -> Any:
    """The result once there is one. Until then None, and the page shows how things stand."""
    withdraw(name, unless=key)
    if (turn := _turns().get(name)) and turn.job.ended.is_set():
        del _turns()[name]
        try:
            if not turn.job.cancelled:
                return turn.job.result()
        except InputError as error:
            show.refuse(error.notice)
    if not cost.is_allowed:
        _refuse(cost)
        return None
    place = st.empty()
    if name not in _turns():
        with place.container(horizontal=True, vertical_alignment="center"):
            clicked = st.button(label, type="primary", key=f"run-{name}")
            show.note(say("It takes about {time}.", time=duration(cost.seconds)))
        if not clicked:
            return None
        _turns()[name] = _Turn(key, LINE.submit(work, cost.seconds, _is_here()))
    with place.container():
        _follow(name, _turns()[name].job)
    return None


def withdraw(name: str, unless: Hashable = None) -> None:
    """Cancel the visitor's job of that name, `unless` it is for that key."""
    if (turn := _turns().get(name)) and turn.key != unless:
        _turns().pop(name).job.cancelled = True


def duration(seconds: float) -> Text:
    """As roughly as it is known."""
    if seconds < 90:
        return Counted("{count} second", "{count} seconds", 5 * max(1, round(seconds / 5)))
    if seconds < 90 * 60:
        return Counted("{count} minute", "{count} minutes", round(seconds / 60))
    return Counted("{count:,} hour", "{count:,} hours", round(seconds / 3600))


def _refuse(cost: Cost) -> None:
    too_long = Notice(
        "job.too_long",
        "This would take about {time}, and the app's limit is {limit}. Ask for less: fewer draws, "
        "years, points or sites, a longer time step, or a quicker solver.",
        time=duration(cost.seconds),
        limit=duration(LIMIT_S),
    )
    show.refuse(too_long)
    if cost.command:
        show.note(say("Or save the project, and run this in a terminal with the file's name:"))
        st.code(cost.command, language=None, wrap_lines=True)


def _is_here() -> Callable[[], bool]:
    """Whether this visitor's browser is still connected."""
    context = get_script_run_ctx()
    if context is None or not runtime.exists():
        return lambda: True
    server, visitor = runtime.get_instance(), context.session_id
    return lambda: server.is_active_session(visitor)


def _follow(name: str, job: Job) -> None:
    """Only this part of the page runs again meanwhile, so the rest of it stays in use."""
    language = spoken()

    @st.fragment(run_every=POLL_S)
    def follow() -> None:
        with speaking(language), st.container(horizontal=True, vertical_alignment="center"):
            st.progress(*_standing(job))
            if st.button(say("Cancel"), key=f"cancel-{name}"):
                withdraw(name)
        if job.cancelled or job.ended.is_set():
            st.rerun()

    follow()


def _standing(job: Job) -> tuple[float, str]:
    if job.started is None and (ahead := LINE.ahead_of(job)):
        wait_s = sum(max(one.seconds - one.spent_s, 0) for one in ahead)
        return 0.0, say_count(
            "Waiting for {count} other job, about {time}.",
            "Waiting for {count} other jobs, about {time}.",
            len(ahead),
            time=duration(wait_s),
        )
    if job.progress:
        return share_done(*job.progress)
    return min(job.spent_s / job.seconds, 0.95), say("Working…")


def share_done(done: int, total: int) -> tuple[float, str]:
    """For a progress bar."""
    text = say("Working… {done:,} of {total:,}", done=done, total=total)
    return min(done / max(total, 1), 1.0), text
