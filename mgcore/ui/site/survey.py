"""The survey's two tables: customers by kind, and the user's own appliances."""

from html import escape
from typing import Any

import streamlit as st

from mgcore.present.common.units import Units, number
from mgcore.project.fields import about
from mgcore.project.survey import Appliance, customer_kinds
from mgcore.ui import forms
from mgcore.ui.show import note
from mgcore.ui.site import entry
from mgcore.ui.site.draft import SURVEY, LoadDraft
from mgcore.ui.site.sheet import Rows, sheet
from mgcore.words import Text, say

CUSTOMERS, APPLIANCES = SURVEY
_HEADINGS = {"count": Text("How many"), "kwh_per_day": Text("kWh/day each")}
_NEEDED = {"watts", "hours"}


def customers_table(draft: LoadDraft) -> None:
    """Every kind has its row ready, and the Tab key runs down the counts.

    These are plain boxes: a data editor drops keystrokes while a slow computer redraws the page.
    """
    rows, kinds = _customer_rows(draft), customer_kinds()
    with st.container(horizontal=True, wrap=False, gap="xsmall"):
        with st.container(gap="xxsmall"):
            _cell(say("Customer"), heading=True)
            for row in rows:
                _cell(kinds[row["kind"]].label)
        for name, heading in _HEADINGS.items():
            with st.container(gap="xxsmall", width=110):
                _cell(str(heading), heading=True)
                for at, row in enumerate(rows):
                    _box(draft, at, row, name)


def _customer_rows(draft: LoadDraft) -> Rows:
    given = draft.value(CUSTOMERS) or []
    return [
        row
        for kind in customer_kinds()
        for row in [row for row in given if row["kind"] == kind] or [{"kind": kind, "count": 0}]
    ]


def _cell(text: str, *, heading: bool = False) -> None:
    """As high as a box, so that the columns line up."""
    style = "font-weight:600" if heading else "line-height:2.5rem"
    st.html(f'<div style="white-space:nowrap;overflow:hidden;{style}">{escape(text)}</div>')


def _box(draft: LoadDraft, at: int, row: dict[str, Any], name: str) -> None:
    kind, is_count = customer_kinds()[row["kind"]], name == "count"
    value = (row[name] or None) if is_count else row.get(name)

    def apply(new: float | None) -> None:
        rows = _customer_rows(draft)
        rows[at] = rows[at] | {name: (new or 0) if is_count else new}
        filled = [row for row in rows if row["count"] or row.get("kwh_per_day") is not None]
        entry.enter(draft, {CUSTOMERS: filled or None}, "survey")

    forms.number_box(
        f"customer-{at}-{name}",
        say("{customer}: {column}", customer=kind.label, column=_HEADINGS[name]),
        value,
        apply,
        placeholder="0" if is_count else number(kind.kwh_per_day),
        label_visibility="collapsed",
    )


def appliances_table(draft: LoadDraft) -> None:
    def write(edited: Rows) -> None:
        whole = [row for row in edited if row.keys() >= _NEEDED]
        entry.enter(draft, {APPLIANCES: whole or None}, "survey")

    rows = sheet(
        "appliances",
        lambda: draft.value(APPLIANCES),
        draft.value(APPLIANCES) or [],
        write,
        {name: _column(name) for name in Appliance.model_fields},
        num_rows="dynamic",
        placeholder="",
    )
    unfinished = [at for at, row in enumerate(rows, 1) if not row.keys() >= _NEEDED]
    if unfinished:
        st.warning(
            say("Row {row} counts once it has its power and its hours of use.", row=unfinished[0])
        )
    note(
        say(
            "Click the empty row to add one. They add to the customers, and each is "
            "on for its hours of use, between “From” and “Until”."
        )
    )


def _column(name: str) -> Any:
    field = Appliance.model_fields[name]
    text = about(field)
    assert text is not None
    label = Units().heading(text.label, text.unit)
    if field.annotation is str:
        return st.column_config.TextColumn(label, width="medium", help=text.help)
    return st.column_config.NumberColumn(
        label,
        help=text.help,
        default=None if field.is_required() else field.default,
        min_value=text.low,
        max_value=text.high,
        step=1 if field.annotation is int else None,
    )
