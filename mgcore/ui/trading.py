"""The Explore page's trade-offs: the two ladders, and the Pareto set to pick a design from."""

from functools import partial

import streamlit as st

from mgcore.model.design import Design
from mgcore.model.plant import Model
from mgcore.present.explore import trade_offs as present
from mgcore.present.explore.trade_offs import OBJECTIVES, PICK, SIZES, Cloud
from mgcore.project.planning import LARGEST_SIZE
from mgcore.studies.trade_offs import trade_offs
from mgcore.ui.exploring import as_sized, fold, side_by_side, study, with_automatic_generator
from mgcore.ui.session import edit, session
from mgcore.ui.shell import Page
from mgcore.ui.show import figure, lead, note, show

NAME = "trade-offs"
_PICKED = "picked-design"


def draw(page: Page) -> None:
    top = st.container()
    project = as_sized(page.project)
    sized = project.search.generator_kw is not None
    with st.container(horizontal=True, vertical_alignment="bottom"):
        rating_kw = st.number_input(
            "Generator for this study (kW)",
            0.0,
            LARGEST_SIZE,
            None,
            1.0,
            "%g",
            key="trade-generator",
            placeholder="sized" if sized else f"{Model(project).generator_kw:g}, as today",
            on_change=lambda: session().results.pop(NAME, None),  # start again without a click
            persist_state="session",
            width=230,
        )
        note("Below the peak load, reliability has a price. The study uses 7 kW for Timbila.")
    if rating_kw is not None:
        project = as_sized(
            project.with_values({"design.generator_kw": rating_kw, "search.generator_kw": None})
        )
    with top:
        run = study(
            page,
            NAME,
            "Find the trade-offs",
            project,
            lambda tell: trade_offs(project, progress=tell),
        )
        if not run:
            return
        units = run.units
        run.report("Trade-offs", present.section)
        lead(present.lead(run.result, units))
        side_by_side(present.ladder_figures(run.result, units))
    _choose(Cloud(run.project, run.result.points, units), run.stale)
    fold(*present.tables(run.project, run.result, units))


def _choose(cloud: Cloud, stale: bool) -> None:
    total = len(cloud.points)
    picked = st.session_state[_PICKED] = min(st.session_state.get(_PICKED) or 1, total)
    if total > 1:
        st.subheader(f"{total} designs worth a look")
        note(
            "None of them beats another in cost, emissions, unmet load and dumped energy all at "
            "once. Click one in either chart."
        )
    groups = {"Objectives": OBJECTIVES, "Sizes": SIZES}
    for column, (name, group) in zip(st.columns(2, gap="large"), groups.items(), strict=True):
        if views := present.pairs(cloud.points, group):
            with column:
                pair = st.selectbox(name, views, format_func=present.pair_name, key=f"pair-{name}")
                key = f"cloud-{name}-{picked}"  # a new chart holds no old click
                figure(cloud.figure(pair, picked), key=key, on_select=partial(_clicked, key))
    show(cloud.sentence(picked))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.number_input("Design, cheapest first", 1, total, key=_PICKED, width=170)
        design = cloud.points[picked - 1].design
        st.button(
            "Adopt this design", type="primary", on_click=_adopt, args=[design], disabled=stale
        )


def _adopt(design: Design) -> None:
    edit(lambda project: with_automatic_generator(project.with_values(design.settings())))


def _clicked(key: str) -> None:
    for point in st.session_state[key].selection.get(PICK) or ():
        st.session_state[_PICKED] = int(point["number"])
