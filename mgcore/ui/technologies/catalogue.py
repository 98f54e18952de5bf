"""Picking a part from the catalogue, and keeping one's own equipment in it."""

from functools import partial
from typing import Any

import streamlit as st

from mgcore.errors import InputError
from mgcore.inputs.readers.equipment import read_equipment
from mgcore.present.common.spreadsheet import csv_bytes
from mgcore.present.common.units import Units, number
from mgcore.project import DataFile, Project, catalogue
from mgcore.project.items import KINDS, Item
from mgcore.project.keys import Key, describe_keys
from mgcore.project.numbers import as_typed, typed_number
from mgcore.ui import forms
from mgcore.ui.session import edit, session
from mgcore.ui.show import note, plain
from mgcore.words import say, translated

_KEYS = describe_keys(Item)


def title(item: Item) -> str:
    size = {"size": number(item.size, 5), "unit": KINDS[item.kind].unit}
    if item.name:
        return say("{name} ({size} {unit})", name=item.name, **size)
    return say("Generic, {size} {unit}", **size)


def picker(kind: str, *, listing: bool = False) -> None:
    """Picking fills the part's keys; or, when `listing`, adds a listed set."""
    project = session().project
    items = [*catalogue.own(project, kind), *catalogue.generic(kind)]
    current = None if listing else catalogue.in_use(project, kind)
    titles = {title(item): item for item in items}
    label = (
        say("Add a set from the catalogue")
        if listing
        else say("{kind} from the catalogue", kind=KINDS[kind].label)
    )
    name = f"catalogue-{kind}-listing" if listing else f"catalogue-{kind}"

    def draw(key: str) -> str | None:
        at = items.index(current) if current else None
        return st.selectbox(plain(label), list(titles), at, key=key, placeholder=say("Choose one"))

    def pick(chosen: str | None) -> None:
        if item := titles.get(chosen or ""):
            edit(partial(_take, item=item, listing=listing))

    left, right = st.columns([1, 2], vertical_alignment="bottom")
    with left:
        forms.bound(name, title(current) if current else None, draw, pick)
    with right:
        is_open = st.toggle(say("Add or edit your own equipment"), key=f"{name}-own")
    if current and not current.name:
        note(" ".join([translated(catalogue.source_of(kind)), say("The price is the one below.")]))
    if is_open:
        with st.container(border=True):
            _own_equipment(project, kind, listing)


def _take(project: Project, item: Item, listing: bool) -> Project:
    if listing:
        return catalogue.listed(project, item, item.name or title(item))
    return catalogue.picked(project, item)


def _own_equipment(project: Project, kind: str, listing: bool) -> None:
    own = catalogue.own(project, kind)
    editing = next((i for i in own if i.name == st.session_state.get(f"editing-{kind}")), None)
    for at, item in enumerate(own):
        with st.container(horizontal=True, vertical_alignment="center"):
            note(title(item))
            chosen = {f"editing-{kind}": item.name}
            st.button(
                say("Edit"), f"edit-{kind}-{at}", on_click=partial(st.session_state.update, chosen)
            )
            st.button(say("Remove"), f"remove-{kind}-{at}", on_click=partial(_remove, item))
    _form(project, kind, editing, listing)
    left, right = st.columns([3, 1], vertical_alignment="center")
    with left:
        label = say("Or a sheet of equipment, with a row for each item")
        forms.bound(
            f"sheet-{kind}", None, lambda key: st.file_uploader(label, key=key), _take_sheet
        )
    right.download_button(
        say("Blank sheet"), csv_bytes([list(_KEYS)]), "equipment.csv", "text/csv", on_click="ignore"
    )


def _remove(item: Item) -> None:
    edit(partial(catalogue.replaced, old=item, new=None))


def _form(project: Project, kind: str, old: Item | None, listing: bool) -> None:
    units = Units.of(project)
    currency = old.currency if old and old.price is not None else project.display.currency.strip()
    # A new form after each change, so that it empties once saved and keeps a refused entry.
    form = f"item-{kind}-{hash((old, project.typed.equipment))}"
    keys = [_KEYS[name] for name in KINDS[kind].fields]
    own_units = {"size": KINDS[kind].unit, "price": currency}
    labels = {
        key.name: say("{label} ({unit})", label=key.about.label, unit=own_units[key.name])
        if key.name in own_units
        else units.heading(key.about.label, key.about.unit)
        for key in keys
    }

    def entered(key: Key) -> Any:
        value = st.session_state[f"{form}-{key.name}"]
        if not key.is_number:
            return value and value.strip()
        shown = typed_number(say("“{label}”", label=labels[key.name]), value)
        if key.name == "temp_coefficient":  # data sheets print it with a minus
            shown = shown and abs(shown)
        return None if shown is None else forms.checked_number(key, shown, units)

    def saved(now: Project) -> Project:
        values = {key.name: entered(key) for key in keys}
        priced = {} if values["price"] is None else {"currency": currency}
        item = catalogue.item_of({"kind": kind, **values, **priced})
        is_used = not listing and (old is None or catalogue.in_use(now, kind) == old)
        now = catalogue.replaced(now, old, item)
        return catalogue.picked(now, item) if is_used else now

    def save() -> None:
        if edit(saved):
            st.session_state.pop(f"editing-{kind}", None)

    with st.form(form, border=False):
        for first in range(0, len(keys), 4):
            for column, key in zip(
                st.columns(4, vertical_alignment="bottom"), keys[first:], strict=False
            ):
                with column:
                    _box(f"{form}-{key.name}", key, labels[key.name], old, units)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.form_submit_button(
                say("Keep the changes") if old else say("Add"), on_click=save, type="primary"
            )
            note(say("Only the name and the size are needed. What is left empty stays as it is."))


def _box(widget: str, key: Key, label: str, old: Item | None, units: Units) -> None:
    value, help = getattr(old, key.name, None), plain(key.about.help)
    if key.choices:
        at = key.choices.index(value or session().project.battery.preset)
        st.selectbox(plain(label), key.choices, at, key.choice_label, widget, help)
        return
    if key.is_number and value is not None:
        value = as_typed(float(f"{value * units.factor(key.about.unit):.12g}"))
    st.text_input(plain(label), value or "", key=widget, help=help, autocomplete="off")


def _take_sheet(upload: Any) -> None:
    if upload is None:
        return
    state = session()
    try:
        file = DataFile(upload.name, upload.getvalue())
        items, notices = read_equipment(file, state.project.display.currency.strip())
    except InputError as error:
        state.error = error.notice
        return
    if edit(partial(catalogue.with_items, items=items)):
        state.news.extend(notices)
        st.toast(
            plain(say("Added to the catalogue: {names}.", names=[item.name for item in items]))
        )
