"""Whether the generator's and the converter's ratings are fixed, or left to sizing."""

import math

import streamlit as st

from mgcore.model.conditions import conditions_of
from mgcore.project import Project
from mgcore.project.parts import GENERATOR, Part
from mgcore.project.switches import brought_back, kept_aside, set_aside
from mgcore.ui import forms
from mgcore.ui.session import edit
from mgcore.words import Text, say

CHOICES = "search.generator_choices_kw"
WAYS = {
    "fixed": Text("Fixed"),
    "range": Text("Sized within a range"),
    "choices": Text("Chosen from ratings on offer"),
}


def draw(project: Project, part: Part) -> None:
    keys = _keys(part)
    way, ways = _way(project, part), list(keys)
    columns = st.columns(4, vertical_alignment="bottom")
    with columns[0]:
        forms.bound(
            f"rating-{part.name}",
            way,
            lambda key: st.selectbox(
                say("How it is rated"), ways, ways.index(way), lambda one: str(WAYS[one]), key
            ),
            lambda new: edit(lambda now: _with_way(now, part, new)),
        )
    names = [keys[way]]
    if part is not GENERATOR:
        names += ["converter.unit_kw", *["converter.peak_margin"] * (way == "fixed")]
    for column, name in zip(columns[1:], names, strict=False):
        with column:
            label = {"fixed": say("Rating"), "range": say("Lowest, highest")}.get(way, "")
            forms.field(name, label if name == keys[way] else "")


def _keys(part: Part) -> dict[str, str]:
    """The key that each way is given in."""
    if part is GENERATOR:
        return {"fixed": "design.generator_kw", "range": "search.generator_kw", "choices": CHOICES}
    return {"fixed": "converter.rated_kw", "range": "search.converter_kw"}


def _way(project: Project, part: Part) -> str:
    sized = [way for way, key in _keys(part).items() if way != "fixed" and project.value(key)]
    return sized[-1] if sized else "fixed"


def _with_way(project: Project, part: Part, way: str) -> Project:
    """What was typed for the other ways waits for their return."""
    for other, key in _keys(part).items():
        if other not in ("fixed", way) and project.value(key):
            project = set_aside(project, key, {key: None})
    key = _keys(part)[way]
    if way == "fixed" or project.value(key):
        return project
    conditions = conditions_of(project)
    peak_kw = conditions.load_kw.max() + conditions.drip_kw
    start = [0.0, float(math.ceil(1.5 * peak_kw))]
    if part is not GENERATOR:
        start[1] = max(math.ceil(2 * peak_kw), 2 * (project.converter.unit_kw or 0))
    if way == "choices":
        start = [float(f"{share * peak_kw:.2g}") for share in (0, 0.3, 0.6, 0.9, 1.2)]
    return brought_back(project, key, {key: start} | kept_aside(project, key))
