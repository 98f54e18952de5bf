"""An editable table that stays in step with a list of rows."""

from collections.abc import Callable, Mapping
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import pandas as pd
import streamlit as st

from mgcore.ui import forms

Rows: TypeAlias = list[dict[str, Any]]
"""Each row has only the cells that are filled in."""


@dataclass
class _Sheet:
    """Streamlit reports edits against the rows that the table started with."""

    start: Rows
    value: object
    edits: dict[str, Any] = field(default_factory=dict)

    @property
    def rows(self) -> Rows:
        changed, deleted = self.edits.get("edited_rows", {}), self.edits.get("deleted_rows", ())
        rows = [row | changed.get(at, {}) for at, row in enumerate(self.start) if at not in deleted]
        return [
            {name: cell for name, cell in row.items() if not pd.isna(cell) and cell != ""}
            for row in (*rows, *self.edits.get("added_rows", ()))
        ]


def sheet(
    name: str,
    read: Callable[[], object],
    rows: Rows,
    write: Callable[[Rows], object],
    columns: Mapping[str, Any],
    **options: Any,
) -> Rows:
    """A table that starts from `rows`, and gives them to `write` after each edit.

    It starts again when what `read` returns is changed by any other road, such as Undo. Till then
    it keeps half-filled rows, and the cursor. Returns the rows on the screen.
    """
    known: _Sheet | None = st.session_state.get(f"mgcore.sheet.{name}")
    state = known if known and known.value == read() else _Sheet(rows, read())
    st.session_state[f"mgcore.sheet.{name}"] = state

    def draw(key: str) -> dict[str, Any]:
        if key not in st.session_state:  # a new table, as after a visit to another tab
            state.start, state.edits = state.rows, {}
        kinds = {
            column: float if config["type_config"]["type"] == "number" else "string"
            for column, config in columns.items()
        }
        frame = pd.DataFrame(state.start, columns=list(columns)).astype(kinds)
        st.data_editor(frame, column_config=columns, hide_index=True, key=key, **options)
        state.edits = deepcopy(dict(st.session_state[key]))
        return state.edits

    def apply(edits: Mapping[str, Any]) -> None:
        state.edits = deepcopy(dict(edits))
        write(state.rows)
        state.value = read()

    forms.bound(name, state.edits, draw, apply)
    return state.rows
