"""A study laid out on a page: its charts first, and its tables folded away."""

from collections.abc import Sequence

import streamlit as st

from mgcore.present.common.blocks import Block, Section, Table
from mgcore.ui.show import lead, show
from mgcore.words import say


def show_folded(section: Section) -> None:
    """The sentence and the charts, then the tables one click away."""
    lead(section.lead)
    show(*(block for block in section.blocks if not isinstance(block, Table)))
    fold(*(block for block in section.blocks if isinstance(block, Table)))


def side_by_side(figures: Sequence[Block]) -> None:
    for column, figure in zip(st.columns(len(figures) or 1, gap="large"), figures, strict=False):
        with column:
            show(figure)


def fold(*tables: Table) -> None:
    if tables:
        with st.expander(say("The numbers")):
            show(*tables)
