"""The Sizing page's own controls."""

from functools import partial

import streamlit as st

from mgcore.inputs.series import DAYS
from mgcore.present.plant.operation import day_name
from mgcore.project import Project
from mgcore.project.parts import chosen_parts
from mgcore.studies.in_force import adopt
from mgcore.ui.forms import number_box
from mgcore.ui.session import edit
from mgcore.ui.shell import Page
from mgcore.ui.show import note
from mgcore.words import Text, say

PERIODS = {1: Text("Day"), 7: Text("Week"), 30: Text("Month")}
"""By their days."""


def own_design_form(page: Page) -> None:
    """Filled with the design in force, so that changing one size keeps the others."""
    design = page.outcome.design
    st.subheader(say("A design of your own"))
    note(say("Change a size, and every page shows that design until you go back to the best one."))

    def apply(name: str, size: float | None) -> None:
        edit(lambda project: adopt(project, design).with_values({name: size or 0}))

    parts = chosen_parts(page.project)
    for column, part in zip(st.columns(len(parts) or 1), parts, strict=False):
        key, size = Project.key(f"design.{part.size}"), design.size(part)
        label = page.units.heading(key.about.label, key.about.unit)
        with column:
            number_box(f"own-{part.size}", label, size, partial(apply, key.name))


def period_picker(hardest_day: int) -> tuple[int, int]:
    """The first day, from 0, and the number of days. It opens on the hardest week."""
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        period = st.segmented_control(
            say("Show a"),
            list(PERIODS),
            default=7,
            format_func=lambda days: str(PERIODS[days]),
            required=True,
            key="period",
            persist_state="session",
        )
        day = st.select_slider(
            say("Around"),
            range(DAYS),
            hardest_day,
            day_name,
            key="period-day",
            persist_state="session",
        )
    days = period or 7
    return max(0, day - days // 2), days
