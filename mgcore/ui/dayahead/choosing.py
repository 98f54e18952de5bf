"""Which day to plan, in what load and weather, and within what limits."""

from functools import partial

import pandas as pd
import streamlit as st

from mgcore.dayahead.daily import DailyEnergy, daily_energy
from mgcore.dayahead.forecast import SERIES, chosen_day, forecast_of, hourly
from mgcore.dayahead.score import WEIGHTS
from mgcore.inputs.series import DAYS
from mgcore.present.common.units import decimals_for, number
from mgcore.present.dayahead.calendar import SELECTION, calendar
from mgcore.present.dayahead.words import clock, typed_series
from mgcore.present.plant.operation import day_name
from mgcore.project import Project
from mgcore.project.work import Work
from mgcore.ui import forms
from mgcore.ui.session import change
from mgcore.ui.shell import Page
from mgcore.ui.show import figure, note

CALENDAR, FORECAST, LIMITS = "Calendar", "Own forecast", "Battery and limits"
TYPED_KEYS = [f"dispatch.{name}" for name in SERIES]


def day_controls(page: Page) -> None:
    """One row, and under it whichever panel is open."""
    project = page.project
    daily, day = daily_energy(project, page.outcome.design), chosen_day(project)
    with st.container(horizontal=True, vertical_alignment="center"):
        _day_list(day)
        _jumps(daily)
        st.space("stretch")
        panel = st.segmented_control(
            "Open",
            [CALENDAR, FORECAST, LIMITS],
            key="dispatch-panel",
            label_visibility="collapsed",
            persist_state="session",
        )
    with st.container(key="dispatch-open-panel"):
        if panel:
            with st.container(border=True):
                if panel == CALENDAR:
                    _calendar(daily, day)
                elif panel == FORECAST:
                    _forecast(project)
                else:
                    _limits()
        if typed := typed_series(project):
            with st.container(horizontal=True, vertical_alignment="center"):
                note(f"Your own {typed} is in force, whichever day you choose.")
                st.button("Use the day's own", on_click=_forget_typed)


def _go_to(day: int) -> None:
    change({"dispatch.day": day})


def _forget_typed() -> None:
    change(dict.fromkeys(TYPED_KEYS))


def _day_list(day: int) -> None:
    def draw(key: str) -> int:
        return st.selectbox(
            "Day to plan",
            range(1, DAYS + 1),
            day - 1,
            lambda option: day_name(option - 1),
            key,
            label_visibility="collapsed",
            width=170,
        )

    forms.bound("dispatch-day", day, draw, _go_to)


def _jumps(daily: DailyEnergy) -> None:
    for label, day, help in (
        ("Peak day", daily.peak, "The day with the year's highest load."),
        ("Dullest day", daily.dullest, "The day with the least sunshine."),
        ("Typical day", daily.typical, "The day nearest to the median in load and renewables."),
    ):
        st.button(label, on_click=_go_to, args=[day], help=help)


def _calendar(daily: DailyEnergy, day: int) -> None:
    key = f"dispatch-calendar-{day}"  # a new chart forgets the last click

    def clicked() -> None:
        for point in st.session_state[key]["selection"].get(SELECTION, []):
            _go_to(point["day"])

    figure(calendar(daily, day), on_select=clicked, key=key)


def _forecast(project: Project) -> None:
    forecast = forecast_of(project)
    hours = pd.DataFrame(index=pd.Index([clock(hour) for hour in range(24)], name="From"))
    for name in SERIES:
        values = hourly(getattr(forecast, name), forecast.step_h)
        hours[name] = getattr(project.dispatch, name) or values.round(
            max(decimals_for(abs(values).max()), 0)
        )
    height = f"{number(forecast.wind_height_m)} m"
    headings = ("Load (kW)", "Sun (W/m²)", "Air (°C)", f"Wind at {height} (m/s)")
    key = f"dispatch-hours-{project.digest(Work.RESULTS)}"
    left, right = st.columns([3, 2], gap="medium")
    with left, st.form("dispatch-hours", border=False):
        columns = dict(zip(SERIES, headings, strict=True))
        st.data_editor(hours, height=330, column_config=columns, disabled=["_index"], key=key)
        st.form_submit_button("Plan with this table", on_click=partial(_take_edits, hours, key))
    with right:
        note(
            "Edit the table, or paste 24 numbers from midnight into a box. Except for sunshine, "
            "one number stands for the whole day. "
            f"Give the wind at {height}, the height of this site's data."
        )
        forms.fields(TYPED_KEYS, columns=1)


def _take_edits(hours: pd.DataFrame, key: str) -> None:
    """Only the columns that were edited become the user's own."""
    edited: dict[str, list[float | None]] = {}
    for hour, cells in st.session_state.get(key, {}).get("edited_rows", {}).items():
        for name, value in cells.items():
            edited.setdefault(f"dispatch.{name}", hours[name].tolist())[int(hour)] = value
    change(edited)


def _limits() -> None:
    names = ("start_soc", "end_soc", "max_unmet", "ramp_kw_per_h", "movable_fraction")
    forms.fields([f"dispatch.{name}" for name in (*names, "time_limit_s")], columns=3)
    note("How much each goal counts in the plan. The weights need not sum to 1.")
    forms.fields([f"dispatch.{name}" for name in WEIGHTS], columns=4)
