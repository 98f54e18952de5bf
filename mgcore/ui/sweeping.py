"""The Sensitivity page's sweep of one input."""

from dataclasses import replace

import streamlit as st

from mgcore.errors import InputError
from mgcore.present.plant.design_rows import own_warnings
from mgcore.present.sensitivity.sweeps import MEASURES, Sweep
from mgcore.present.sensitivity.varied import Varied, capital, input_name
from mgcore.project import Project
from mgcore.project.work import Work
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
from mgcore.ui.exploring import fold, side_by_side, study
from mgcore.ui.shell import Page
from mgcore.ui.show import lead, note, plain


def draw(page: Page) -> None:
    project = page.project
    with st.container(horizontal=True, vertical_alignment="bottom"):
        key = st.selectbox(
            "Input to vary",
            list(dict.fromkeys([*PAPER_RANGES, *sweepable()])),
            format_func=lambda key: capital(input_name(key)),
            key="sweep-key",
            help="The first ten are the study's. Type to search the rest.",
            persist_state="session",
            width=340,
        )
        varied = Varied(key, page.units)
        first, last, steps = _boxes(page, varied)
    if first is None or last is None:
        lead("This input has no value yet. Give the first and last values to sweep it.")
        return
    _check(varied, first)
    _check(varied, last)
    values = spaced(project, key, first, last, steps)
    if key == "load.kwh_per_day":
        project = for_same_customers(project)  # as the tornado beside it does
    run = study(
        page,
        f"sweep-{key}",
        "Sweep",
        project,
        lambda tell: sweep(project, key, values, share_rest=is_weight(key), progress=tell),
        options=tuple(values),
        needs=Work.DESIGN,
    )
    if not run:
        return
    swept = Sweep(run.project, key, run.result, run.units)
    run.report(swept.title, lambda _, __, units: replace(swept, units=units).section())
    lead(swept.lead())
    measure = st.segmented_control(
        "Show",
        MEASURES,
        default=MEASURES[0],
        required=True,
        key="sweep-measure",
        label_visibility="collapsed",
        persist_state="session",
    )
    side_by_side(swept.figures(measure or MEASURES[0]))
    if is_weight(key):
        note("The other four weights share the rest equally.")
    names = [f"At {swept.varied.text(point.value)}" for point in run.result]
    for text in own_warnings(names, run.result):
        note(text)
    fold(swept.table())


def _boxes(page: Page, varied: Varied) -> tuple[float | None, float | None, int]:
    """The first value, the last and the steps. An empty box shows the usual end, greyed."""
    project, key = page.project, varied.key
    try:
        usual: list[float | None] = [*usual_range(project, key, page.outcome.design)]
    except InputError:
        usual = [None, None]
    ends = []
    for word, end in zip(("From", "To"), usual, strict=True):
        typed = st.number_input(
            plain(page.units.heading(word, varied.unit)),
            value=None,
            format="%g",
            # A number typed in one unit must not be read in another.
            key=f"sweep-{word}-{key}-{varied.factor}-{page.units.label(varied.unit)}",
            placeholder=None if end is None else f"{float(f'{end * varied.factor:.3g}'):,.12g}",
            persist_state="session",
            width=150,
        )
        ends.append(end if typed is None else float(f"{typed / varied.factor:.13g}"))
    steps = st.number_input(
        "Points", 2, MOST_STEPS, STEPS, key="sweep-steps", persist_state="session", width=110
    )
    return ends[0], ends[1], steps


def _check(varied: Varied, value: float) -> None:
    """Here as well as in the engine, so that the message speaks in the units on screen."""
    about = Project.key(varied.key).about
    low = about.low if about.above is None else about.above
    high = 1 if is_weight(varied.key) else about.high
    if low is not None and high is not None and (not low <= value <= high or value == about.above):
        side = "from" if about.above is None else "above"
        raise InputError(
            f"{capital(varied.name)} cannot be {varied.text(value)}. Give a value {side} "
            f"{varied.text(low)} up to {varied.text(high)}."
        )
