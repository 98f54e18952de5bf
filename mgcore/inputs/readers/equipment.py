"""A sheet of equipment, such as a quotation: a row for each item."""

import re
from collections.abc import Set
from typing import Any

from mgcore.errors import InputError
from mgcore.inputs.readers.headings import says
from mgcore.inputs.readers.opening import naming
from mgcore.inputs.readers.records import read_records
from mgcore.project.catalogue import item_of
from mgcore.project.datafile import DataFile
from mgcore.project.fields import FRACTION
from mgcore.project.items import KINDS, MOST_ITEMS, Item, check_items
from mgcore.project.keys import describe_keys
from mgcore.project.numbers import number_form, typed_number
from mgcore.words import Notice

_KIND_WORDS = {
    "inverter": "inverters?|converters?",
    "module": "modules?|panels?|pv",
    "rack": "racks?|batter(y|ies)",
    "set": "sets?|generators?|gensets?",
}


def read_equipment(file: DataFile, currency: str) -> tuple[list[Item], list[Notice]]:
    """The items, and what was left out. A price is in `currency`, unless the sheet says."""
    records, keys = read_records(file, "kind"), describe_keys(Item)
    parts = {at: re.split(r"_?[(\[]", text) for at, text in records.headings.items()}
    fields = {at: split[0] for at, split in parts.items() if split[0] in keys}
    units = {fields[at]: parts[at][1].strip("_)]") for at in fields if len(parts[at]) > 1}
    with naming(file):
        if not ({"kind", "name", "size"} <= set(fields.values()) and records.rows):
            raise InputError(
                "equipment.no_table",
                "It has no rows under the headings {headings:and}. Start from the blank sheet.",
                headings=["kind", "name", "size"],
            )
        if twice := [name for name in keys if list(fields.values()).count(name) > 1]:
            raise InputError(
                "equipment.column_twice", "It has two columns of {field}. Keep one.", field=twice[0]
            )
        rows = {
            row: {name: cells[at] for at, name in fields.items() if at in cells}
            for row, cells in records.rows[: MOST_ITEMS + 1]
        }
        texts = [str(v) for c in rows.values() for n, v in c.items() if keys[n].is_number]
        forms = (number_form(re.sub(r"\d", "0", text)) for text in texts)
        marks = {form.mark for form in forms if form and form.mark and not form.also}
        items = []
        for row, cells in rows.items():
            try:
                items.append(_item(cells, units, marks, units.get("price", "").upper() or currency))
            except InputError as error:
                facts = {**error.values, "row": row, "refusal": error.notice}
                raise InputError(error.code, "Row {row}: {refusal}", **facts) from None
        check_items(tuple(items))
    unused = [text for at, text in records.headings.items() if at not in fields]
    left_out = Notice(
        "equipment.columns_unused",
        "These columns of {file} are not used: {columns}.",
        file=file.name,
        columns=unused,
    )
    return items, [left_out] if unused else []


def _item(cells: dict[str, Any], units: dict[str, str], marks: Set[str], currency: str) -> Item:
    written = str(cells.get("kind", ""))
    kind = next((kind for kind, words in _KIND_WORDS.items() if says(written, words)), None)
    if kind is None:
        raise InputError(
            "equipment.unknown_kind",
            'Its kind is "{cell}". Write {kinds:or}, or remove the row.',
            cell=written[:60],
            kinds=list(KINDS),
        )
    unit = KINDS[kind].unit
    if "size" in units and not says(units["size"], f"{unit.lower()}p?"):
        raise InputError(
            "equipment.size_unit",
            'The size of this kind is in {unit}. Give it so, under the heading "size".',
            unit=unit,
        )
    values: dict[str, Any] = {}
    for name, cell in cells.items():
        key = describe_keys(Item)[name]
        if not key.is_number:
            values[name] = str(cell)
            continue
        text = re.sub(rf"(?i)(?<=\d) ?{unit}p?$", "", str(cell)) if name == "size" else str(cell)
        number = cell if type(cell) in (int, float) else typed_number(name, text, marks)
        if number and key.about.unit == FRACTION:
            # Data sheets give these in percent, and the loss per degree with a minus.
            in_percent = "%" in text + units.get(name, "") or abs(number) > (key.about.high or 1)
            number = abs(number) / (100 if in_percent else 1)
        values[name] = number
    return item_of(({"currency": currency} if "price" in values else {}) | values | {"kind": kind})
