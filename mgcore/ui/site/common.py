"""What the tabs of the weather and of the load both show."""

import streamlit as st

from mgcore.present.common.labels import in_labels
from mgcore.present.site import figures
from mgcore.present.site.origins import stand_ins
from mgcore.present.site.quantities import Quantity
from mgcore.project import Project
from mgcore.ui.show import lead, note, show
from mgcore.words import Notice, say


def still_in_use(origin: str) -> None:
    """The lead while a draft is not yet part of the project."""
    lead(" ".join([say("Nothing has changed yet."), origin]))


def remarks(project: Project, notes: tuple[Notice, ...]) -> None:
    with st.container(gap=None):
        for remark in (*notes, *stand_ins(project)):
            note(in_labels(remark))


def pictures(quantity: Quantity, *, folded: bool = False) -> None:
    """Folded pictures are not drawn, which keeps each edit quick."""
    if folded:
        more = st.expander(say("The year in pictures"), key="site-pictures", on_change="rerun")
    else:
        _months_and_day(quantity)
        more = st.expander(say("Every hour of the year"), key="site-hours", on_change="rerun")
    if more.open:
        with more:
            if folded:
                _months_and_day(quantity)
            show(figures.day_by_hour(quantity))


def _months_and_day(quantity: Quantity) -> None:
    left, right = st.columns(2, gap="medium")
    with left:
        show(figures.monthly(quantity))
    with right:
        show(figures.mean_day(quantity))
