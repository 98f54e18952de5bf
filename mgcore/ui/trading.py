"""The Explore page's trade-offs: the two ladders, and the Pareto set to pick a design from."""

from functools import partial

import streamlit as st

from mgcore.model.design import Design
from mgcore.model.plant import Model
from mgcore.present.explore import ladders
from mgcore.present.explore import trade_offs as present
from mgcore.present.explore.pareto import OBJECTIVES, PICK, SIZES, ParetoSet, pair_name
from mgcore.project.planning import LARGEST_SIZE
from mgcore.studies import estimates
from mgcore.studies.trade_offs import trade_offs
from mgcore.ui.exploring import as_sized, study, with_automatic_generator
from mgcore.ui.folding import fold, side_by_side
from mgcore.ui.session import edit, session
from mgcore.ui.shell import Page
from mgcore.ui.show import figure, lead, note, show
from mgcore.words import say, say_count

NAME = "trade-offs"
_PICKED = "picked-design"


def draw(page: Page) -> None:
    top = st.container()
    project = as_sized(page.project)
    today = (
        say("{rating_kw:g}, as today", rating_kw=Model(project).generator_kw)
        if project.search.generator_kw is None
        else say("sized")
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        rating_kw = st.number_input(
            say("Generator for this study (kW)"),
            0.0,
            LARGEST_SIZE,
            None,
            1.0,
            "%g",
            key="trade-generator",
            placeholder=today,
            on_change=lambda: session().results.pop(NAME, None),  # start again without a click
            persist_state="session",
            width=230,
        )
        note(say("Below the peak load, reliability has a price. The study uses 7 kW for Timbila."))
    if rating_kw is not None:
        project = as_sized(
            project.with_values({"design.generator_kw": rating_kw, "search.generator_kw": None})
        )
    with top:
        run = study(
            page,
            NAME,
            say("Find the trade-offs"),
            project,
            lambda tell: trade_offs(project, progress=tell),
            estimates.trade_offs(project),
        )
        if not run:
            return
        units = run.units
        run.report(present.TITLE, present.section)
        lead(ladders.lead(run.result, units))
        side_by_side(ladders.figures(run.result, units))
    pareto = ParetoSet(run.project, run.result.points, units)
    _choose(pareto, run.stale)
    fold(*ladders.tables(run.project, run.result, units), *pareto.tables())


def _choose(pareto: ParetoSet, stale: bool) -> None:
    total = len(pareto.points)
    picked = st.session_state[_PICKED] = min(st.session_state.get(_PICKED) or 1, total)
    if total > 1:
        st.subheader(
            say_count("{count} design worth a look", "{count} designs worth a look", total)
        )
        note(
            say(
                "None of them beats another in cost, emissions, unmet load and dumped energy "
                "(curtailment) all at once. Click one in either chart."
            )
        )
    groups = ("objectives", say("Objectives"), OBJECTIVES), ("sizes", say("Sizes"), SIZES)
    for column, (name, label, group) in zip(st.columns(2, gap="large"), groups, strict=True):
        if views := pareto.pairs(group):
            with column:
                pair = st.selectbox(label, views, format_func=pair_name, key=f"pair-{name}")
                key = f"cloud-{name}-{picked}"  # a new chart holds no old click
                figure(pareto.figure(pair, picked), key=key, on_select=partial(_clicked, key))
    show(pareto.sentence(picked))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.number_input(say("Design, cheapest first"), 1, total, key=_PICKED, width=170)
        design = pareto.points[picked - 1].design
        st.button(
            say("Adopt this design"), type="primary", on_click=_adopt, args=[design], disabled=stale
        )


def _adopt(design: Design) -> None:
    edit(lambda project: with_automatic_generator(project.with_values(design.settings())))


def _clicked(key: str) -> None:
    for point in st.session_state[key].selection.get(PICK) or ():
        st.session_state[_PICKED] = int(point["number"])
