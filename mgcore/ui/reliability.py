"""The Sizing page's tab on reliability, and its offer to size for the whole life."""

from functools import partial

import streamlit as st

from mgcore.model.reliability import ride_through_chances
from mgcore.present.plant import reliability
from mgcore.project.work import Work
from mgcore.studies.lifetime.outgrowing import missed_later, sized_for_life
from mgcore.ui import forms
from mgcore.ui.cache import cached
from mgcore.ui.session import edit
from mgcore.ui.shell import Page
from mgcore.ui.show import lead, note, show, warn
from mgcore.words import Notice, say

LIMITS = [
    "objective.max_unmet",
    "objective.ride_through_h",
    "objective.min_ride_through",
    "utility.outage_load_fraction",
]


def tab(page: Page) -> None:
    with st.spinner(say("Trying an outage from every hour of the year…")):
        chances = cached(
            ride_through_chances, page.project, page.outcome.design, needs=Work.OPERATION
        )
    section = reliability.section(page.project, page.outcome, chances)
    lead(section.lead)
    show(section.blocks[0])
    forms.fields(LIMITS, columns=4)
    show(*section.blocks[1:])
    st.subheader(say("In later years"))
    forms.fields(["lifetime.load_growth", "lifetime.growth_years"], columns=4)
    if not (missed := _missed_later(page)) and page.in_force.outcome.feasible:
        note(say("With growth and ageing, the limits are kept in every year."))
    _offer(page, missed)


def if_outgrown(page: Page) -> None:
    """Ageing alone is told on the tab: any design that just keeps a limit ages past it."""
    with st.container():
        if page.project.lifetime.load_growth > 0 and (missed := _missed_later(page)):
            _offer(page, missed)


def _missed_later(page: Page) -> list[Notice]:
    """A plan's own warnings cover every year, and today's cover a design that fails already."""
    if page.in_force.plan or not page.outcome.feasible:
        return []
    return cached(missed_later, page.project, page.outcome.design, needs=Work.PLAN)


def _offer(page: Page, missed: list[Notice]) -> None:
    warn(
        say("Growth or ageing takes this design past a limit. {missed}", missed=notice)
        for notice in missed
    )
    stages = page.in_force.project.lifetime.build_years
    if stages and stages != (0,):
        return
    label = say("Size for the whole life")
    help = say(
        "One build, now, that keeps the limits in its worst year. It replaces your own design."
    )
    forms.bound(
        "whole-life",
        bool(stages),
        lambda key: st.toggle(label, bool(stages), key=key, help=help),
        lambda wanted: edit(partial(sized_for_life, is_wanted=wanted)),
    )
