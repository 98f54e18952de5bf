"""The Sensitivity page's sweep of one input."""

from dataclasses import replace
from functools import partial

import streamlit as st

from mgcore.present.common.labels import in_labels
from mgcore.present.common.units import number
from mgcore.present.plant.design_rows import own_warnings
from mgcore.present.sensitivity import sweep_figures
from mgcore.present.sensitivity.sweep_figures import MEASURES
from mgcore.present.sensitivity.sweeps import Sweep
from mgcore.present.sensitivity.varied import Varied
from mgcore.project.relevance import applies
from mgcore.project.switches import SWITCHES, may_have_generator
from mgcore.project.work import Work
from mgcore.studies import estimates
from mgcore.studies.settings import range_name, sweep_asked, sweep_key, typed_ends, usual_ends
from mgcore.studies.sweeps import (
    PAPER_RANGES,
    is_weight,
    sweepable,
)
from mgcore.ui import forms
from mgcore.ui.exploring import study
from mgcore.ui.folding import fold, side_by_side
from mgcore.ui.reports import in_report
from mgcore.ui.session import change
from mgcore.ui.shell import Page
from mgcore.ui.show import lead, note
from mgcore.words import say

_NEEDS = {"generator_hours": may_have_generator, "battery_cycles": SWITCHES["battery"].is_on}


def draw(page: Page) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _settings(page)
    asked = sweep_asked(page.project, page.outcome.design)
    if asked is None:
        lead(say("This input has no value yet. Give the first and last values to sweep it."))
        return
    key = asked.key
    run = study(
        page,
        f"sweep-{key}",
        say("Sweep"),
        asked.project,
        lambda tell: asked.run(progress=tell),
        estimates.sweep(asked.project, key, asked.values),
        options=asked.values,
        needs=Work.DESIGN,
    )
    if not run:
        return
    swept = Sweep(run.project, key, run.result.points, run.units, run.result.cheapest)
    lead(swept.lead())
    measure = st.segmented_control(
        say("Show"),
        [name for name in MEASURES if name not in _NEEDS or _NEEDS[name](page.project)],
        default="lcoe",
        format_func=lambda name: str(MEASURES[name]),
        required=True,
        key="sweep-measure",
        label_visibility="collapsed",
        persist_state="session",
    )
    side_by_side(sweep_figures.figures(swept, measure or "lcoe"))
    if is_weight(key):
        note(say("The other four weights share the rest equally."))
    names = [say("At {value}", value=swept.varied.text(point.value)) for point in swept.points]
    for text in own_warnings(names, swept.points):
        note(in_labels(text))
    fold(swept.table())
    in_report("sweep")


def _settings(page: Page) -> None:
    """An empty box shows the usual end, greyed."""
    project, units, name = page.project, page.units, sweep_key(page.project)
    names = [key for key in dict.fromkeys([*PAPER_RANGES, *sweepable()]) if applies(project, key)]
    forms.bound(
        "sweep-key",
        name,
        lambda widget: (
            st.selectbox(
                say("Input to vary"),
                names,
                names.index(name) if name in names else None,
                lambda key: str(Varied(key, units).label),
                widget,
                help=say("The study's come first. Type to search the rest."),
                width=340,
            )
            or name
        ),
        lambda new: change({"studies.sweep_key": new}),
    )
    typed, usual = typed_ends(project), usual_ends(project, page.outcome.design)
    varied = Varied(name, units)
    for end, value, default in zip(("sweep_from", "sweep_to"), typed, usual, strict=True):
        forms.number_box(
            f"{end}-{name}",
            units.heading(project.key(f"studies.{end}").about.label, varied.unit),
            None if value is None else forms.shown_number(value, varied.factor),
            partial(_set_end, page, f"studies.{end}"),
            placeholder=None if default is None else number(default * varied.factor),
            width=150,
        )
    with st.container(width=110):
        forms.field("studies.sweep_points")


def _set_end(page: Page, end: str, shown: float | None) -> None:
    key, name = page.project.key(page.project.studies.sweep_key), range_name(page.project)
    if is_weight(key.name):  # here it is a share of 1
        key = replace(key, about=replace(key.about, high=1))
    ends = {
        other: value for other, value in (page.project.value(end) or {}).items() if other != name
    }
    if shown is not None:
        ends[name] = forms.checked_number(key, shown, page.units)
    change({end: ends or None})
