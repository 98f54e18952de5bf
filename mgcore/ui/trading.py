"""The Explore page's trade-offs: the two ladders, and the Pareto set to pick a design from."""

from functools import partial

import streamlit as st

from mgcore.model.design import Design
from mgcore.present.explore import ladders
from mgcore.present.explore import trade_offs as present
from mgcore.present.explore.pareto import OBJECTIVES, PICK, SIZES, ParetoSet, pair_name
from mgcore.studies import estimates
from mgcore.studies.in_force import adopt
from mgcore.studies.settings import for_trade_offs
from mgcore.studies.trade_offs import trade_offs
from mgcore.ui import forms
from mgcore.ui.exploring import restart_on_change, study
from mgcore.ui.folding import fold, side_by_side
from mgcore.ui.reports import in_report
from mgcore.ui.session import edit
from mgcore.ui.shell import Page
from mgcore.ui.show import figure, lead, note, show, warn
from mgcore.words import say, say_count

NAME = "trade-offs"
_PICKED = "picked-design"


def draw(page: Page) -> None:
    top = st.container()
    project, count = for_trade_offs(page.project), page.project.studies.pareto_points
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for name in ("studies.pareto_generator_kw", "studies.pareto_points"):
            with st.container(width=230):
                forms.field(name)
        note(say("Below the peak load, reliability has a price. The study uses 7 kW for Timbila."))
    restart_on_change(NAME, (page.project.studies.pareto_generator_kw, count))
    with top:
        run = study(
            page,
            NAME,
            say("Find the trade-offs"),
            project,
            lambda tell: trade_offs(project, count, progress=tell),
            estimates.trade_offs(project, count),
            options=count,
        )
        if not run:
            return
        units = run.units
        lead(ladders.lead(run.result, units))
        warn(n for n in present.notices(run.result) if n not in page.outcome.notices)
        side_by_side(ladders.figures(run.result, units))
    pareto = ParetoSet(run.project, run.result.points, units)
    _choose(pareto, run.stale)
    fold(*ladders.tables(run.project, run.result, units), *pareto.tables())
    in_report(NAME)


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
        forms.number_box(_PICKED, say("Design, cheapest first"), picked, _pick, width=170)
        design = pareto.points[picked - 1].design
        st.button(
            say("Adopt this design"), type="primary", on_click=_adopt, args=[design], disabled=stale
        )


def _pick(number: float | None) -> None:
    st.session_state[_PICKED] = max(1, round(number or 1))


def _adopt(design: Design) -> None:
    edit(lambda project: adopt(project, design, "trade-offs"))


def _clicked(key: str) -> None:
    for point in st.session_state[key].selection.get(PICK) or ():
        st.session_state[_PICKED] = int(point["number"])
