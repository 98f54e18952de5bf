"""The Sensitivity page's sweep of one input."""

from dataclasses import replace

import streamlit as st

from mgcore.errors import InputError
from mgcore.present.common.units import number
from mgcore.present.plant.design_rows import own_warnings
from mgcore.present.sensitivity import sweep_figures
from mgcore.present.sensitivity.sweep_figures import MEASURES
from mgcore.present.sensitivity.sweeps import Sweep
from mgcore.present.sensitivity.varied import Varied
from mgcore.project.work import Work
from mgcore.studies import estimates
from mgcore.studies.sweeps import (
    MOST_STEPS,
    PAPER_RANGES,
    STEPS,
    for_same_customers,
    is_weight,
    spaced,
    sweep,
    sweepable,
    usual_range,
)
from mgcore.ui.exploring import study
from mgcore.ui.folding import fold, side_by_side
from mgcore.ui.forms import checked_number
from mgcore.ui.shell import Page
from mgcore.ui.show import lead, note, plain
from mgcore.words import say


def draw(page: Page) -> None:
    project = page.project
    with st.container(horizontal=True, vertical_alignment="bottom"):
        key = st.selectbox(
            say("Input to vary"),
            list(dict.fromkeys([*PAPER_RANGES, *sweepable()])),
            format_func=lambda key: str(Varied(key, page.units).label),
            key="sweep-key",
            help=say("The first ten are the study's. Type to search the rest."),
            persist_state="session",
            width=340,
        )
        varied = Varied(key, page.units)
        first, last, steps = _boxes(page, varied)
    if first is None or last is None:
        lead(say("This input has no value yet. Give the first and last values to sweep it."))
        return
    values = spaced(project, key, first, last, steps)
    if key == "load.kwh_per_day":
        project = for_same_customers(project)  # as the tornado beside it does
    run = study(
        page,
        f"sweep-{key}",
        say("Sweep"),
        project,
        lambda tell: sweep(project, key, values, share_rest=is_weight(key), progress=tell),
        estimates.sweep(project, key, values),
        options=tuple(values),
        needs=Work.DESIGN,
    )
    if not run:
        return
    swept = Sweep(run.project, key, run.result, run.units)
    run.report(swept.title, lambda _, __, units: sweep_figures.section(replace(swept, units=units)))
    lead(swept.lead())
    measure = st.segmented_control(
        say("Show"),
        list(MEASURES),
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
    names = [say("At {value}", value=swept.varied.text(point.value)) for point in run.result]
    for text in own_warnings(names, run.result):
        note(text)
    fold(swept.table())


def _boxes(page: Page, varied: Varied) -> tuple[float | None, float | None, int]:
    """The first value, the last and the steps. An empty box shows the usual end, greyed."""
    units, key = page.units, page.project.key(varied.key)
    try:
        usual: list[float | None] = [*usual_range(page.project, key.name, page.outcome.design)]
    except InputError:
        usual = [None, None]
    # A number typed in one unit must not be read in another.
    unit = varied.unit.replace("fuel", units.fuel_unit).replace("$", units.currency)
    typed = [
        st.number_input(
            plain(units.heading(label, varied.unit)),
            value=None,
            format="%g",
            key=f"sweep-{name}-{key.name}-{varied.factor}-{unit}",
            placeholder=None if end is None else number(end * varied.factor),
            persist_state="session",
            width=150,
        )
        for name, label, end in zip(("from", "to"), (say("From"), say("To")), usual, strict=True)
    ]
    steps = st.number_input(
        say("Points"), 2, MOST_STEPS, STEPS, key="sweep-steps", persist_state="session", width=110
    )
    if is_weight(key.name):  # here it is a share of 1
        key = replace(key, about=replace(key.about, high=1))
    first, last = (
        end if shown is None else checked_number(key, shown, units)
        for shown, end in zip(typed, usual, strict=True)
    )
    return first, last, steps
