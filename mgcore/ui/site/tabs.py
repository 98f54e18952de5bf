"""The page's three tabs. Each answers, takes its inputs, then shows the result in pictures."""

import streamlit as st

from mgcore.inputs.demand import SURVEYS_OVERSTATE, load_reading, site_load, unscaled_load
from mgcore.inputs.download import SERVICES, download_weather
from mgcore.inputs.tilt import suggested_tilt
from mgcore.inputs.village import mean_day_by_row
from mgcore.inputs.weather import site_weather, weather_reading
from mgcore.inputs.year import tilt_choices
from mgcore.present.common.labels import in_labels
from mgcore.present.common.units import size
from mgcore.present.site import figures as site_figures
from mgcore.present.site import summary as site
from mgcore.present.site.figures import Quantity
from mgcore.present.site.readings import load_understood, weather_understood
from mgcore.project import Project
from mgcore.project.site import MONTHLY_KEYS, likely_utc_offset_h
from mgcore.ui import forms
from mgcore.ui.session import change
from mgcore.ui.show import lead, note, show
from mgcore.ui.site import entry, files, survey
from mgcore.ui.site.draft import BUILT_IN, COORDINATES, FILE, LoadDraft, WeatherDraft
from mgcore.words import Notice

WEATHER_SOURCES = {
    BUILT_IN: "Timbila's built-in year",
    "means": "Monthly means",
    FILE: "A weather file",
    "download": "A download",
}
LOAD_SOURCES = {
    BUILT_IN: "Timbila's village",
    "survey": "A survey",
    FILE: "A load file",
    "typed": "24 hourly values",
    "generic": "A generic village",
}
TIERS = (
    "Tier 1 is a lamp and a phone; 2 adds a radio and a television; 3 a fan and a small fridge; "
    "4 an iron and a rice cooker; 5 a cooker and an air conditioner."
)
WIND_HEIGHT = "site.wind_height_m"
VARIATION = ["load.daily_variation", "load.hourly_variation", "load.weekend_factor", "load.seed"]


def weather_tab(project: Project, draft: WeatherDraft) -> None:
    waiting = f"The weather in use is still {site.weather_origin(project)}."
    lead(waiting if draft.problem else site.weather_lead(project))
    _position(project, draft)
    entry.source_picker(draft, "The weather comes from", WEATHER_SOURCES)
    with st.container():
        if draft.source == FILE:
            _weather_file(project, draft)
        else:
            if draft.source == "means":
                _means(draft)
            elif draft.source == "download":
                _download(draft)
            entry.status(draft)
    if draft.problem:
        return
    if draft.source != FILE:
        _remarks(project, site_weather(project).notes)
    quantities = site_figures.weather_quantities(site_weather(project))
    names, shown = list(quantities), None
    if len(names) > 1:
        shown = st.segmented_control(
            "Show",
            names,
            default=names[0],
            required=True,
            key=f"weather-shown-{'-'.join(names)}",
            label_visibility="collapsed",
        )
    _pictures(quantities[shown or names[0]])
    if site_weather(project).synthetic:
        with st.expander("Draw another synthetic year"):
            forms.fields(["site.seed"], 4)


def load_tab(project: Project, draft: LoadDraft) -> None:
    waiting = f"The load in use is still {site.load_origin(project)}."
    lead(waiting if draft.problem else site.load_lead(project))
    entry.source_picker(draft, "The load comes from", LOAD_SOURCES)
    with st.container():
        if draft.source == "survey":
            _survey(project, draft)
        elif draft.source == FILE:
            _load_file(project, draft)
        else:
            if draft.source == "typed":
                entry.field(draft, "load.day_kw", "24 values from midnight, typed or pasted")
            _totals(project, draft)
            entry.status(draft)
    if draft.problem:
        return
    if draft.source != FILE:
        _remarks(project, site_load(project).notes)
    _pictures(site.demand_of(project), folded=draft.source == "survey")
    if draft.source != FILE:
        more = st.expander("Variation, weekends and seasons", key="variation", on_change="rerun")
        if more.open:
            with more:
                forms.fields(VARIATION, 4)
                entry.field(draft, "load.monthly_factors")


def array_tab(project: Project) -> None:
    if site_weather(project).in_plane:
        lead("The file's sunshine is already on a tilted array, so no tilt is applied here.")
        forms.fields(["pv.tilt_deg", "operation.step_minutes"])
        return
    yields = tilt_choices(project)
    best = suggested_tilt(yields)
    lead(site.tilt_lead(project, best))
    forms.fields(["pv.tilt_deg", "pv.azimuth_deg", "operation.step_minutes"])

    def adopt() -> None:
        change({"pv.tilt_deg": best.tilt_deg})

    in_use = project.pv.tilt_deg == best.tilt_deg
    st.button(f"Use the suggested {best.tilt_deg}°", on_click=adopt, disabled=in_use)
    show(site_figures.by_tilt(yields, best))


def _position(project: Project, draft: WeatherDraft) -> None:
    """Empty boxes say in grey whose values stand in."""
    place, in_use = site_weather(project).place, draft.problem is None
    stated = draft.source == FILE and place.latitude != project.site.latitude
    whose = "file's" if stated else "Timbila"
    latitude, longitude = (draft.value(key) for key in COORDINATES)
    clock = f"{place.utc_offset_h:+g}" if in_use else " "
    if not in_use and latitude is not None and longitude is not None:
        clock = f"{likely_utc_offset_h(latitude, longitude):+g}"
    hints = {
        "site.latitude": f"{whose}: {place.latitude:.2f}" if in_use else "south is −",
        "site.longitude": f"{whose}: {place.longitude:.2f}" if in_use else "west is −",
        "site.utc_offset_h": f"taken as {clock}" if clock.strip() else clock,
    }
    name, *middle, grid = st.columns(5, vertical_alignment="bottom")
    with name:
        forms.field("name")
    for column, (key, hint) in zip(middle, hints.items(), strict=True):
        with column:
            entry.field(draft, key, hint)
    with grid:
        forms.field("grid.distance_km", "To the grid")


def _means(draft: WeatherDraft) -> None:
    sun, air, wind = MONTHLY_KEYS
    left, right = st.columns(2)
    with left:
        entry.field(draft, sun, "12 values from January, typed or pasted")
        entry.field(draft, air, "optional: 25 °C if left empty")
    with right:
        entry.field(draft, wind, "optional: no wind if left empty")
        entry.field(draft, WIND_HEIGHT, "10")


def _download(draft: WeatherDraft) -> None:
    latitude, longitude = (draft.value(key) for key in COORDINATES)
    with st.container(horizontal=True):
        clicked = [
            service
            for service, title in SERVICES.items()
            if st.button(f"Download from {title}", disabled=None in (latitude, longitude))
        ]
    note(
        "This needs the internet, and sends the position to that service. The year of weather is "
        "then kept with the project."
    )
    if clicked:
        with st.spinner(f"Asking {SERVICES[clicked[0]]}. This can take a minute."):
            entry.submit(
                draft, lambda: draft.attach(download_weather(clicked[0], latitude, longitude))
            )
        st.rerun()


def _weather_file(project: Project, draft: WeatherDraft) -> None:
    upload, height = st.columns([3, 1], vertical_alignment="bottom")
    with upload:
        files.uploader(draft, "NASA POWER, PVGIS, EPW, TMY3, NSRDB, or a table in CSV or xlsx")
    if draft.file:
        taken = " " if draft.problem else f"taken as {site_weather(project).wind_height_m:g}"
        with height:
            entry.field(draft, WIND_HEIGHT, taken)
    files.trouble(draft)
    if draft.problem is None:
        show(f"Read from {project.site.weather_file}:")
        show(weather_understood(weather_reading(project).summary()))
        _remarks(project, site_weather(project).notes)
    files.corrections(draft, skip=(WIND_HEIGHT,))


def _load_file(project: Project, draft: LoadDraft) -> None:
    upload, totals = st.columns(2, vertical_alignment="bottom")
    with upload:
        files.uploader(draft, "A meter's or logger's export, or a profile, in CSV or xlsx")
    if draft.file:
        with totals:
            _totals(project, draft, columns=2)
    files.trouble(draft)
    if draft.problem is None:
        show(f"Read from {project.load.file}:")
        show(load_understood(load_reading(project).summary()))
        _remarks(project, site_load(project).notes)
    files.corrections(draft, skip=("load.kwh_per_day",))


def _survey(project: Project, draft: LoadDraft) -> None:
    table, result = st.columns([2, 3], gap="medium")
    with table:
        survey.customers_table(draft)
    about_appliances = str(draft.problem).startswith(survey.APPLIANCES)
    with result:
        with st.container():
            if draft.problem is None:
                show(site_figures.who_uses_it(mean_day_by_row(project.load)))
            elif not about_appliances:
                entry.status(draft)
        note(f"{TIERS} {SURVEYS_OVERSTATE}")
        _totals(project, draft, columns=2)
    st.subheader("Other appliances")
    survey.appliances_table(draft)
    if about_appliances:
        entry.status(draft)
    with st.expander("What the typical customers use"):
        show(site.typical_customers())


def _totals(project: Project, draft: LoadDraft, columns: int = 4) -> None:
    in_use = draft.problem is None
    unscaled = size(unscaled_load(project).load_kw.mean() * 24)
    energy = f"{unscaled}; type to scale" if in_use and draft.source != "generic" else " "
    counted = project.load.connections if in_use else None
    whose = "Timbila's" if draft.source == BUILT_IN else "surveyed"
    scale, connections, *_ = st.columns(columns, vertical_alignment="bottom")
    with scale:
        entry.field(draft, "load.kwh_per_day", energy)
    with connections:
        entry.field(draft, "finance.connections", f"{whose}: {counted}" if counted else " ")


def _remarks(project: Project, notes: tuple[Notice, ...]) -> None:
    with st.container(gap=None):
        for remark in (*map(str, notes), *site.stand_ins(project)):
            note(in_labels(remark))


def _pictures(quantity: Quantity, *, folded: bool = False) -> None:
    """Folded pictures are not drawn, which keeps each edit quick."""
    if not folded:
        _months_and_day(quantity)
    label = "The year in pictures" if folded else "Every hour of the year"
    more = st.expander(label, key=f"site-{label}", on_change="rerun")
    if more.open:
        with more:
            if folded:
                _months_and_day(quantity)
            show(site_figures.day_by_hour(quantity))


def _months_and_day(quantity: Quantity) -> None:
    left, right = st.columns(2, gap="medium")
    with left:
        show(site_figures.monthly(quantity))
    with right:
        show(site_figures.mean_day(quantity))
