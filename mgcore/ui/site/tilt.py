"""The tab Tilt and time step."""

import streamlit as st

from mgcore.inputs.tilt import suggested_tilt
from mgcore.inputs.weather import site_weather
from mgcore.inputs.year import tilt_choices
from mgcore.present.site.tilt import by_tilt, tilt_lead
from mgcore.project import Project
from mgcore.ui import forms
from mgcore.ui.session import change
from mgcore.ui.show import lead, show
from mgcore.words import say


def tilt_tab(project: Project) -> None:
    if site_weather(project).in_plane:
        lead(say("The file's sunshine is already on a tilted array, so no tilt is applied here."))
        forms.fields(["pv.tilt_deg", "operation.step_minutes"])
        return
    yields = tilt_choices(project)
    best = suggested_tilt(yields)
    lead(tilt_lead(project, best))
    forms.fields(["pv.tilt_deg", "pv.azimuth_deg", "operation.step_minutes"])

    def adopt() -> None:
        change({"pv.tilt_deg": best.tilt_deg})

    st.button(
        say("Use the suggested {tilt_deg}°", tilt_deg=best.tilt_deg),
        key="adopt-tilt",
        on_click=adopt,
        disabled=project.pv.tilt_deg == best.tilt_deg,
    )
    show(by_tilt(yields, best))
