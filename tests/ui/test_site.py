import numpy as np
import pytest

from mgcore.inputs.village import mean_day_by_row
from mgcore.present.common import pictures
from mgcore.present.common.blocks import Figure
from mgcore.present.site import figures as site_figures
from mgcore.present.site import summary as site
from mgcore.present.site.origins import stand_ins
from mgcore.present.site.quantities import demand_of, demand_quantity
from mgcore.present.site.survey import who_uses_it
from mgcore.project import DataFile, Project
from mgcore.project.examples import examples
from mgcore.words import speaking
from tests.inputs.services import meter_csv, plain_weather_csv, serving
from tests.ui.pages import EXTREMES, checked, open_script, text_of, widget
from tests.words import PSEUDO, refused, values_of

WEATHER, LOAD, TILT = "weather", "load", "tilt"
MALI = {"site.latitude": 12.5, "site.longitude": -8.0, "site.monthly_ghi_kwh_m2_day": 5.5}


def opened(view, settings=None):
    return open_script("pages/site_and_load.py", settings, ("site", view))


def put(page, kind, label, value):
    if kind == "text_input":
        value = "" if value is None else str(value)
    checked(widget(page, kind, label).set_value(value).run())


def project_of(page):
    return page.session_state["mgcore"].project


def alerts(page):
    return " ".join(item.value for item in (*page.main.info, *page.main.error))


@pytest.mark.parametrize("name", EXTREMES)
def test_every_tab_tells_the_truth_about_an_extreme_project(name):
    sun = "0" if name == "no sun" else "4.42"
    energy = {"100 W load": "2.4", "10 MW load": "240,000"}.get(name, "203")
    for view, said in [(WEATHER, f"the sun gives {sun} kWh/m²"), (LOAD, f"emand is {energy} kWh")]:
        page = opened(view, EXTREMES[name])
        page.session_state["site-hours"] = page.session_state["variation"] = True
        assert said in text_of(checked(page.run()))
        assert len(page.main.get("vega_lite_chart")) == 3
    page = opened(TILT, EXTREMES[name])
    assert f"lies flat, and gets {sun} kWh/m²" in text_of(page)
    checked(widget(page, "button", "Use the suggested").click().run())
    assert project_of(page).pv.tilt_deg in (10, 15)  # near the equator, and steep enough for rain


@pytest.mark.parametrize("name", ["no sun", "10 MW load", "no feasible design"])
def test_looking_at_every_source_changes_nothing(name):
    for view, label, sources in [
        (WEATHER, "The weather", ["file", "download", "means"]),
        (LOAD, "The load", ["survey", "file", "generic", "typed"]),
    ]:
        page = opened(view, EXTREMES[name])
        before = project_of(page).digest(without=["load.shape"])
        for source in sources:
            put(page, "radio", label, source)
        assert project_of(page).digest(without=["load.shape"]) == before


def test_coordinates_come_before_weather_and_the_page_says_what_is_in_use():
    page = opened(WEATHER)
    assert "synthetic" in text_of(page)
    put(page, "text_input", "Latitude", 12.5)
    put(page, "text_input", "Longitude", -8)
    assert not page.main.error and "Now give the twelve means" in alerts(page)
    assert (
        "Nothing has changed yet. The weather is a synthetic year, drawn from Timbila's"
        in text_of(page)
    )
    put(page, "text_input", "Monthly sunshine", "160 " * 12)
    assert "“Monthly sunshine” is 160" in alerts(page)
    put(page, "text_input", "Monthly sunshine", "5,5 " * 12)
    assert "At 12.50° N, 8.00° W, the sun gives 5.5 kWh/m² a day." in text_of(page)
    assert "Timbila's 100 households" in page.main.warning[0].value


def test_what_is_typed_just_before_a_click_on_another_source_stays_with_its_own():
    page = opened(LOAD)
    put(page, "radio", "The load", "typed")
    widget(page, "text_input", "Typical day").set_value("2")
    widget(page, "text_input", "Daily energy").set_value("30")
    put(page, "radio", "The load", "timbila")
    assert "Timbila's demand is 203 kWh" in text_of(page)
    put(page, "radio", "The load", "typed")
    assert "Demand is 30 kWh" in text_of(page) and project_of(page).load.day_kw == (2,) * 24


def test_a_load_is_taken_though_no_design_can_serve_it():
    page = opened(LOAD, {"objective.max_capex": 200_000})
    put(page, "text_input", "Daily energy", 20_000)
    assert "Demand is 20,000 kWh a day" in text_of(page)
    assert "No design" in page.main.warning[0].value


def test_an_ambiguous_file_is_asked_about_beside_its_first_rows():
    page = opened(LOAD)
    put(page, "radio", "The load", "file")
    two = meter_csv(["North (kWh)", "<b>South</b> (kWh)"])
    checked(page.main.file_uploader[0].set_value(("two.csv", two, "text/csv")).run())
    assert "04.03.2024 00:00" in text_of(page) and not project_of(page).files
    assert not any("<b>South" in item.proto.body for item in page.main.get("html"))
    checked(page.main.radio[1].set_value("<b>South</b> (kWh)").run())
    assert "Demand is 128 kWh a day, with a peak of 12 kW." in text_of(page)
    assert "28 days" in text_of(page) and "15-minute" in text_of(page)


def test_sunshine_on_a_tilted_plane_is_shown_as_such_and_not_tilted_again():
    page = opened(WEATHER, MALI)
    put(page, "radio", "The weather", "file")
    tilted = plain_weather_csv(12.5, -8).replace(b"ghi_w_m2", b"G(i)")
    checked(page.main.file_uploader[0].set_value(("series.csv", tilted, "text/csv")).run())
    assert "5.5 kWh/m² a day on the file's tilted plane" in text_of(page)
    page.session_state["tab-site"] = "Tilt and time step"
    assert "no tilt is applied" in text_of(checked(page.run()))


def test_a_download_can_be_tried_again(monkeypatch):
    page = opened(WEATHER, MALI)
    with serving(monkeypatch) as service:
        put(page, "radio", "The weather", "download")
        assert not service.asked
        good, service.answer = service.answer, lambda _: (429, b"")
        checked(widget(page, "button", "Download from PVGIS").click().run())
        assert "PVGIS is busy" in alerts(page) and not project_of(page).files
        service.answer = good
        checked(widget(page, "button", "Download from NASA").click().run())
    assert project_of(page).site.weather_file.startswith("nasa_power")
    assert "The wind averages 4 m/s at 10 m." in text_of(page)


def test_a_survey_shows_its_largest_user():
    page = opened(LOAD, {"load.customers": {"household-2": 50, "pump": 1}})
    assert "“Household, tier 2” uses 10 of the survey's 15.5 kWh a day" in text_of(page)
    page.session_state["site-pictures"] = True
    assert len(checked(page.run()).main.get("vega_lite_chart")) == 4


def test_the_survey_takes_blanks_own_figures_and_mistakes():
    page = opened(LOAD, {"load.customers": {"shop": 2, "pump": 1}})
    put(page, "text_input", "Shop: kWh/day", 4)
    put(page, "text_input", "Water pump: How many", None)
    assert "Demand is 8 kWh a day" in text_of(page)
    put(page, "text_input", "School: How many", -1)
    assert page.main.error and project_of(page).load.survey_kwh_per_day == 8
    put(page, "text_input", "School: How many", 1)
    assert "Demand is 11.4 kWh a day" in text_of(page) and not page.main.error


def test_appliances_are_pasted_removed_and_undone():
    def paste(text):
        page.text_area(key="appliances-pasted").set_value(text)
        checked(widget(page, "button", "Add these rows").click().run())

    page = opened(LOAD, {"load.customers": {"pump": 1}})
    paste("Mill\t1\t1,350\t2")
    assert "pasted row 1" in page.error[0].value and not project_of(page).load.appliances
    paste("Mill\t1\t1,350\t2.5\n\nLamp\t\t10\t5\n")
    checked(page.button(key="appliance-remove-1").click().run())
    assert [(a.name, a.watts) for a in project_of(page).load.appliances] == [("Mill", 1350)]
    checked(next(b for b in page.sidebar.button if b.label == "Undo").click().run())
    assert widget(page, "text_input", "Row 2: Appliance").value == "Lamp"


def test_nothing_stands_in_for_an_example_or_a_whole_site():
    whole = MALI | {"name": "Kolo", "load.day_kw": 3, "grid.distance_km": 111}
    for project in [Project().with_values(whole), *(example.project for example in examples())]:
        assert stand_ins(project) == []


@pytest.mark.parametrize(
    ("settings", "code", "values"),
    [
        ({"name": "Kolo"}, "stand_in.site", {}),
        ({"load.day_kw": 3}, "stand_in.site", {}),
        (MALI, "stand_in.distance", {"distance_km": 111}),
        (MALI | {"load.kwh_per_day": 203.43 / 2}, "stand_in.connections", {"connections": 62}),
    ],
)
def test_what_is_still_timbilas_is_said(settings, code, values):
    assert values_of(stand_ins(Project().with_values(settings)), code) == values


def test_other_pages_say_that_coordinates_are_waiting():
    page = opened(WEATHER)
    put(page, "text_input", "Latitude", 12.5)
    checked(page.switch_page("app.py").run())
    assert "entered for the weather is not in use yet" in alerts(page)


def test_the_reports_section_has_timbilas_published_figures():
    section = site.section(Project())
    assert "203 kWh a day" in section.lead and "least in July" in section.lead
    assert [block.title for block in section.blocks if isinstance(block, Figure)] == [
        "Sunshine runs from 3.59 kWh/m² a day in July to 5.87 in February",
        "On the mean day, demand peaks at 12.5 kW in the hour from 10:00",
        "Wind runs from 2.4 m/s in June to 4.6 in September",
    ]


def test_another_language_has_the_same_figures():
    project = Project().with_values({"load.customers": {"household-2": 50, "pump": 1}})

    def shown():
        section = site.section(project)
        year = site_figures.day_by_hour(demand_of(project))
        return section.lead, [*section.blocks[1:], year, who_uses_it(mean_day_by_row(project.load))]

    _, english = shown()
    with speaking(PSEUDO):
        lead, other = shown()
    assert "3,39° S" in lead and "4,42 kWh/m²" in lead and "juillet" in lead
    for own, source in zip(other, english, strict=True):
        assert own.title != source.title
        np.testing.assert_array_equal(*(f.data.select_dtypes("number") for f in (own, source)))


def test_an_appliances_mistake_is_shown_under_its_table_without_help_on_toml():
    page = opened(LOAD, {"load.customers": {"pump": 1}})
    draft = page.session_state["mgcore.drafts"].load
    draft.enter({"load.appliances": [{"watts": 5, "hours": 9, "from_h": 8, "to_h": 10}]})
    with refused("survey.hours_do_not_fit", key="load.appliances") as caught:
        draft.completed()
    draft.problem = caught.value
    kinds = [element.type for element in checked(page.run()).main]
    assert kinds.index("subheader") < kinds.index("error")
    assert page.main.error[0].value.endswith("or cut the hours.")


def test_luck_is_not_called_a_season():
    def title(**load):
        files = [DataFile("load.csv", load.pop("content", b""))]
        project = Project.build({"load": load}, files)
        return site_figures.monthly(demand_of(project)).title

    assert title(customers={"mill": 1}) == "Demand averages 12.9 kWh a day, with no seasons"
    uneven = meter_csv().replace(b"05.03.2024 12:00;0,5", b"05.03.2024 12:00;2,5")
    assert "no seasons" in title(file="load.csv", content=uneven)
    assert title(day_kw=1, monthly_factors=[1] * 11 + [2]).endswith("in December")
    months = "\n".join(",".join([str(kw)] * 24) for kw in range(1, 13)).encode()
    assert title(file="load.csv", unit="kW", content=months).endswith("to 288 in December")


def test_day_by_hour_puts_each_value_in_its_place():
    load_kw = np.ones(8760 * 4)
    load_kw[(40 * 24 + 7) * 4] = 97  # a quarter-hour from 07:00 on 10 February
    figure = site_figures.day_by_hour(demand_quantity(load_kw))
    assert figure.title.endswith("to 48 on 10 February")
    assert figure.data.set_index("Day").at["10 February", "07:00 (kW)"] == 25
    assert pictures.svg(figure).count("<path") > 8760
