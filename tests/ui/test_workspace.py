"""Each `visit` is a new session, which knows nothing but its address and the disk."""

import pytest
from streamlit.testing.v1 import AppTest

from mgcore.project import DataFile, Project, dump_project, open_project
from mgcore.ui.address import is_shared
from mgcore.ui.site.draft import LoadDraft
from tests.ui.pages import ROOT, checked
from tests.ui.test_site_drafts import do

SITE, REPORT = "pages/site_and_load.py", "pages/report.py"


def visit(script=None, **address):
    page = AppTest.from_file(str(ROOT / "app.py"), default_timeout=300)
    if script:
        page.switch_page(script)
    page.query_params.update({name.replace("tab_", "tab-"): text for name, text in address.items()})
    return checked(page.run())


def state(page):
    return page.session_state["mgcore"]


def find(page, kind, label):
    return next(item for item in page.get(kind) if item.label.startswith(label))


def click(page, label):
    checked(find(page, "button", label).click().run())


def put(page, label, text):
    checked(find(page, "text_input", label).set_value(text).run())


def test_a_link_with_settings_opens_as_a_new_project_and_the_bare_address_resumes_it():
    link = {"generator.fuel_price": "1.5", "kept": "x", "utm_source": "mail"}
    first, second = visit(**link), visit(**link)
    assert state(first).id != state(second).id
    assert dict(second.query_params) == {"project": state(second).id}
    assert state(visit(project="new")).project.settings() == {}
    resumed = state(visit())
    assert (resumed.id, resumed.project.generator.fuel_price) == (state(second).id, 1.5)


def test_a_link_that_names_a_file_opens_its_other_settings_and_says_so():
    page = visit(**{"generator.fuel_price": "1.5", "load.file": "meter.csv", "kept": "x"})
    assert state(page).project.settings() == {"generator.fuel_price": 1.5}
    assert "meter.csv" in page.error[0].value


def test_in_a_workshop_the_bare_address_is_a_new_project(monkeypatch):
    monkeypatch.setenv("MGCORE_WORKSHOP", "1")
    first = visit(name="Secret")
    other = visit(REPORT, tab_report="projects")
    assert state(other).project.settings() == {}
    assert [b.key for b in other.button if b.label == "Open"] == [f"open-{state(other).id}"]
    assert state(visit(project=state(first).id)).project.name == "Secret"


@pytest.mark.parametrize(
    ("listens_on", "shared"),
    [("127.0.0.1", False), ("::1", False), ("localhost", False), ("0.0.0.0", True), (None, True)],
)
def test_a_server_that_others_can_reach_is_a_workshop(monkeypatch, listens_on, shared):
    monkeypatch.setattr("streamlit.get_option", {"server.address": listens_on}.get)
    assert is_shared() is shared


def test_projects_are_copied_renamed_started_opened_and_deleted():
    def names():
        return {one.name for one in state(page).store.recent() if not one.untouched}

    page = visit(REPORT, tab_report="projects", name="A")
    first = state(page).id
    click(page, "Make a copy")
    assert names() == {"A", "A (copy)"}
    put(page, "Project name", "B")
    click(page, "New project")
    assert (names(), state(page).project.settings()) == ({"A", "B"}, {})
    checked(page.button(f"open-{first}").click().run())
    assert (state(page).project.name, page.query_params["project"]) == ("A", first)
    checked(page.button(f"delete-{first}").click().run())
    assert (names(), state(page).project.name) == ({"B"}, "B")
    assert visit(project=first).error


def test_pins_are_saved_and_belong_to_their_project_alone():
    page = visit(REPORT, tab_report="scenarios", **{"generator.fuel_price": "2"})
    first = state(page).id
    click(page, "Pin it")
    put(page, "Fuel price", "1")
    click(page, "Go back to it")
    saved = DataFile("a.toml", dump_project(state(page).project).encode())
    assert [pin.project.generator.fuel_price for pin in open_project(saved).pins] == [2]
    page = visit(REPORT, tab_report="projects", project=first)
    click(page, "New project")
    assert state(page).project.pins == ()
    checked(page.button(f"open-{first}").click().run())
    assert state(page).project.pins == open_project(saved).pins


def test_two_tabs_keep_both_edits():
    one = visit(name="A")
    two = visit(project=state(one).id)
    put(one, "Fuel price", "2")
    put(two, "Interest rate", "12")
    assert len(two.warning) == len(one.warning) + 1
    project = state(checked(one.run())).project
    assert (project.generator.fuel_price, project.finance.interest_rate) == (2, 0.12)


def test_a_half_entered_site_follows_undo_redo_reset_and_a_refresh():
    def latitude():
        return find(page, "text_input", "Latitude").value or None

    page = visit(SITE)
    put(page, "Fuel price", "2")
    put(page, "Latitude", "12.5")
    page = visit(SITE)
    assert (latitude(), len(page.main.info)) == ("12.5", 1)
    click(page, "Undo")
    assert (latitude(), state(page).project.generator.fuel_price) == (None, 2)
    click(page, "Redo")
    assert latitude() == "12.5"
    click(page, "Reset")
    assert (latitude(), len(page.main.info)) == (None, 0)


def test_a_site_is_back_after_the_built_in_weather_and_a_refresh():
    site = {"site.latitude": "12.5", "site.longitude": "-8", "site.monthly_ghi_kwh_m2_day": "5.5"}
    page = visit(SITE, **site)
    entered = state(page).project.site
    checked(page.main.radio[0].set_value("timbila").run())
    page = visit(SITE)
    assert state(page).project.site.given() == {}
    checked(page.main.radio[0].set_value("means").run())
    assert state(page).project.site == entered


def test_it_is_the_good_file_that_waits_while_another_source_is_tried():
    draft, good = LoadDraft(Project()), DataFile("a.csv", b"load_kw\n" + b"5\n" * 24)
    assert do(draft, good) is None
    draft.problem = do(draft, DataFile("a.csv", b"a,b\n1,2\n3,4\n"))
    assert draft.problem
    assert do(draft, "timbila", "file") is None
    assert draft.project.files == (good,)


def test_a_disk_that_cannot_be_written_is_told_once_and_the_app_goes_on(data_folder):
    data_folder.touch()
    page = visit()
    told = len(page.warning)
    put(page, "Fuel price", "0.9")
    assert (len(page.warning), state(page).project.generator.fuel_price) == (told - 1, 0.9)
    assert state(page).unsaved.code == "workspace.unwritable"
