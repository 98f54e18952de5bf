"""The survey's two tables: customers by kind, and the user's own appliances."""

from typing import Any

import streamlit as st

from mgcore.project.fields import about
from mgcore.project.survey import Appliance, customer_kinds
from mgcore.ui.show import note
from mgcore.ui.site import entry
from mgcore.ui.site.draft import SURVEY, LoadDraft
from mgcore.ui.site.sheet import Rows, sheet

CUSTOMERS, APPLIANCES = SURVEY
ROW_PX = 28
_NEEDED = {"watts", "hours"}


def customers_table(draft: LoadDraft) -> None:
    """Every kind has its row ready, so that only counts need typing."""
    kinds = customer_kinds()
    given = draft.value(CUSTOMERS) or []
    rows = [
        {"customer": kind.label, "typical": round(kind.kwh_per_day, 3)} | row
        for name, kind in kinds.items()
        for row in [row for row in given if row["kind"] == name] or [{"kind": name}]
    ]

    def write(edited: Rows) -> None:
        keys = ("kind", "count", "kwh_per_day")
        filled = [
            {"count": 0} | {key: row[key] for key in keys if key in row}
            for row in edited
            if row.get("count") or "kwh_per_day" in row
        ]
        entry.enter(draft, {CUSTOMERS: filled or None})

    number = st.column_config.NumberColumn
    columns = {
        "customer": st.column_config.TextColumn("Customer", width=130, disabled=True),
        "count": number("How many", width=105, min_value=0, step=1),
        "typical": number(
            "Typical kWh/day", width=120, disabled=True, help="For one customer.", format="%.3g"
        ),
        "kwh_per_day": number(
            "Own kWh/day", width=125, min_value=0, help="For one customer, if you know better."
        ),
    }
    options: dict[str, Any] = {"row_height": ROW_PX, "height": "content", "placeholder": ""}
    sheet("customers", lambda: draft.value(CUSTOMERS), rows, write, columns, **options)


def appliances_table(draft: LoadDraft) -> None:
    def write(edited: Rows) -> None:
        entry.enter(draft, {APPLIANCES: [row for row in edited if row.keys() >= _NEEDED] or None})

    rows = sheet(
        "appliances",
        lambda: draft.value(APPLIANCES),
        draft.value(APPLIANCES) or [],
        write,
        {name: _column(name) for name in Appliance.model_fields},
        num_rows="dynamic",
        row_height=ROW_PX,
        placeholder="",
    )
    unfinished = [at for at, row in enumerate(rows, 1) if not row.keys() >= _NEEDED]
    if unfinished:
        st.warning(f"Row {unfinished[0]} counts once it has its power and its hours of use.")
    note(
        "Click the empty row to add one. They add to the customers, and each is "
        "on for its hours of use, between “From” and “Until”."
    )


def _column(name: str) -> Any:
    field = Appliance.model_fields[name]
    text = about(field)
    assert text is not None
    label = f"{text.label} ({text.unit})" if text.unit else text.label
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
