"""The one door for long work. It is estimated first, cached, and marked when out of date."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import streamlit as st

from mgcore.memo import Memo
from mgcore.parallel import Progress
from mgcore.project import Project
from mgcore.project.work import Work
from mgcore.studies.estimates import Cost
from mgcore.ui import show
from mgcore.ui.cache import WaitingError
from mgcore.ui.session import session
from mgcore.ui.turns import share_done, take_turn, withdraw
from mgcore.words import Text, say

Result = TypeVar("Result")

SIZING = "sizing"
_STALE = Text("The inputs have changed since this was worked out.")
# Not st.cache_data, which would replay the progress bar of the run that filled it.
_finished: Memo[Any] = Memo(60)


@dataclass(frozen=True, eq=False)
class Done(Generic[Result]):
    """`project` and `options` are those that the result came from: present it with them."""

    result: Result
    project: Project
    options: Hashable
    stale: bool


def on_demand(
    name: str,
    label: str,
    project: Project,
    work: Callable[[Progress], Result],
    cost: Cost,
    *,
    options: Hashable = (),
    needs: Work = Work.RESULTS,
) -> Done[Result] | None:
    """The result of `work`, which depends on the keys that `needs` reads, and on `options`.

    Quick work starts by itself the first time, and from a button called `label` once it is stale.
    Heavy work always needs that button, and then waits its turn in another process: so `work` must
    not draw, nor read the session. Meanwhile this gives the stale result, or None.
    """
    results = session().results
    key = (name, project.digest(needs), options)
    last: tuple[Any, Done[Result]] | None = results.get(name)
    result = last[1].result if last and last[0] == key else _finished.find(key)
    if result is not None or cost.is_quick:
        withdraw(name)
    if result is None:
        if cost.is_quick:
            result = _at_once(name, label, work, needs_click=last is not None)
        else:
            with st.container():
                result = take_turn(name, label, key, work, cost)
                if last and result is None:
                    st.warning(str(_STALE))
        if result is None:
            return last and Done(last[1].result, last[1].project, last[1].options, True)
        _finished.put(key, result)
    done = Done(result, project, options, False)
    results[name] = key, done
    return done


def _at_once(
    name: str, label: str, work: Callable[[Progress], Result], needs_click: bool
) -> Result | None:
    place = st.empty()
    if needs_click:
        with place.container(horizontal=True, vertical_alignment="center"):
            clicked = st.button(label, type="primary", key=f"run-{name}")
            st.warning(str(_STALE))
        if not clicked:
            return None
    bar = place.progress(0.0, say("Working…"))

    def report(done: int, total: int) -> None:
        bar.progress(*share_done(done, total))

    try:
        return work(report)
    finally:
        place.empty()


def offer_turn(waiting: WaitingError) -> None:
    """In place of whatever needed that result. Once it is there, the page runs again."""
    show.lead(str(waiting))
    work = waiting.work
    found = take_turn(SIZING, say("Find it"), waiting.key, lambda _: work(), waiting.cost)
    if found is not None:
        waiting.memo.put(waiting.key, found)
        st.rerun()
