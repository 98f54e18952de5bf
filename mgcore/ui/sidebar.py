"""The headline answer and the few inputs that everyone changes, on every page."""

from html import escape

import streamlit as st

from mgcore.model.outcome import Outcome
from mgcore.present.common.units import Units
from mgcore.present.plant.changes import effect
from mgcore.present.plant.sizes import plant_phrase
from mgcore.project import Project
from mgcore.project.goals import GOALS, goal_label, goal_of, goal_settings
from mgcore.project.parts import SIZES
from mgcore.project.planning import WEIGHTS
from mgcore.ui import forms
from mgcore.ui.cache import quick_outcome
from mgcore.ui.projects import history_buttons
from mgcore.ui.session import change, session
from mgcore.words import say

OWN_WEIGHTS = "own"
HIGHEST_FUEL_PRICE = {"diesel": 3.5, "microturbine": 30.0}


def draw(project: Project, outcome: Outcome) -> None:
    st.html(f'<p class="mg-name">{escape(project.name)}</p>')
    _answer(project, outcome)
    forms.slider("generator.fuel_price", 0, HIGHEST_FUEL_PRICE[project.generator.preset], "side")
    forms.slider("finance.interest_rate", 0, 0.3, "side")
    forms.slider("finance.inflation_rate", 0, 0.2, "side")
    _goal(project)
    history_buttons()


def _answer(project: Project, outcome: Outcome) -> None:
    previous = session().previous
    plant = plant_phrase(project, outcome.design)
    if project.design.is_chosen:
        answer = say("Your design: {plant}.", plant=plant)
    elif outcome.feasible:
        answer = say("Best design: {plant}.", plant=plant)
    else:
        answer = say("Nearest design: {plant}.", plant=plant)
    before = previous and quick_outcome(previous)
    moved = effect(previous, before, project, outcome) if previous and before else ""
    cost = Units.of(project).per_kwh(outcome.results.lcoe)
    with st.container():
        st.html(
            f'<div class="mg-answer"><b>{escape(cost)}</b>'
            f"<p>{escape(answer)}</p>"
            f'<p class="mg-note">{escape(moved).replace(" %", "&nbsp;%")}</p></div>'
        )
        if project.design.is_chosen:
            st.button(say("Back to the best design"), on_click=_drop_own_design, width="stretch")


def _drop_own_design() -> None:
    change({f"design.{name}": None for name in SIZES})


def _goal(project: Project) -> None:
    goal = goal_of(project)
    # Own weights may happen to equal a named goal; the choice then stays until it is changed.
    own = goal is None or st.session_state.get("mgcore.own_weights") == project.objective
    chosen = OWN_WEIGHTS if own or goal is None else goal

    def choose(name: str) -> None:
        st.session_state["mgcore.own_weights"] = project.objective if name == OWN_WEIGHTS else None
        if name != OWN_WEIGHTS:
            change(goal_settings(name))

    labels = {name: goal_label(name) for name in GOALS} | {OWN_WEIGHTS: say("Own weights")}
    options = list(labels)
    help = say(
        "Balanced is the study's goal: cost, emissions, reliability, waste and renewable share "
        "count equally. Least cost looks at cost alone. Both keep the limits set under Sizing."
    )
    forms.bound(
        "side-goal",
        chosen,
        lambda key: st.radio(
            say("Goal"), options, options.index(chosen), labels.__getitem__, key=key, help=help
        ),
        choose,
    )
    with st.container():
        if own:
            for name in WEIGHTS:
                forms.slider(f"objective.{name}", 0, 1, "side")
