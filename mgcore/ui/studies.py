"""Long work: it starts from a button, is cached, and says when its inputs have since changed."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import streamlit as st

from mgcore.memo import Memo
from mgcore.parallel import Progress
from mgcore.present.common.blocks import Section
from mgcore.present.common.units import Units
from mgcore.project import Project
from mgcore.project.work import Work
from mgcore.ui.session import Study, session
from mgcore.words import Text, in_english, say

Result = TypeVar("Result")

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
    *,
    options: Hashable = (),
    needs: Work = Work.RESULTS,
    start: bool = False,
) -> Done[Result] | None:
    """The result of `work`, with a button called `label` whenever there is none or it is stale.

    It depends on the keys that `needs` reads, and on `options`.
    With `start`, the first run needs no click.
    """
    results = session().results
    key = (name, project.digest(needs), options)
    last: tuple[Any, Done[Result]] | None = results.get(name)
    result = last[1].result if last and last[0] == key else _finished.find(key)
    if result is None:
        place = st.empty()
        if not (start and last is None):
            with place.container(horizontal=True, vertical_alignment="center"):
                clicked = st.button(label, type="primary", key=f"run-{name}")
                if last:
                    st.warning(say("The inputs have changed since this was worked out."))
            if not clicked:
                return last and Done(last[1].result, last[1].project, last[1].options, True)
        bar = place.progress(0.0, say("Working…"))

        def report(done: int, total: int) -> None:
            text = say("Working… {done:,} of {total:,}", done=done, total=total)
            bar.progress(min(done / max(total, 1), 1.0), text)

        try:
            result = _finished.get(key, lambda: work(report))
        finally:
            place.empty()
    done = Done(result, project, options, False)
    results[name] = key, done
    return done


def keep_for_report(
    title: Text,
    project: Project,
    section: Callable[[Units], Section],
    needs: Work = Work.RESULTS,
) -> None:
    """Reports include this study for as long as the project gives the same answers.

    It takes the place of an earlier one of that title, in whatever language that was shown.
    """
    session().studies[in_english(title)] = Study(title, project.digest(needs), needs, section)
