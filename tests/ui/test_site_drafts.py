"""The order of entry: nothing is refused or lost, and nothing passes from one source to another."""

from itertools import permutations

import pytest

from mgcore.errors import InputError
from mgcore.inputs.readers import Ambiguous
from mgcore.inputs.year import build_year
from mgcore.present.site.origins import stand_ins
from mgcore.project import DataFile, Project
from mgcore.project.examples import examples
from mgcore.ui.site.draft import Elsewhere, Incomplete, LoadDraft, WeatherDraft
from tests.inputs.services import meter_csv, nasa_csv, plain_weather_csv
from tests.words import codes

GHI, WIND = "site.monthly_ghi_kwh_m2_day", "site.monthly_wind_ms"
MALI = {"site.latitude": 12.5, "site.longitude": -8.0}
SURVEY = {"load.customers": [{"kind": "household-3", "count": 40}]}
EXAMPLES = {example.key: example.project for example in examples()}


def settle(draft):
    """As the page does after each entry. Returns what stands in the way, if anything."""
    try:
        project = draft.completed()
        build_year(project)
    except InputError as problem:
        return problem
    draft.restart(project)
    return None


def do(draft, *steps):
    """A step is the name of a source, a file, or values."""
    for step in steps:
        {str: draft.choose, DataFile: draft.attach, dict: draft.enter}[type(step)](step)
        problem = settle(draft)
    return problem


def weather(*steps, start=None):
    draft = WeatherDraft(start or Project())
    assert do(draft, *steps) is None
    return draft


def load(*steps, start=None):
    draft = LoadDraft(start or Project())
    assert do(draft, *steps) is None
    return draft


@pytest.fixture(scope="module")
def station():
    return DataFile("station.csv", plain_weather_csv(12.5, -8))


@pytest.fixture(scope="module")
def nasa():
    return DataFile("nasa.csv", nasa_csv(-13.5, 29))


def test_a_site_can_be_entered_in_any_order_and_is_never_half_timbila():
    pieces = MALI | {GHI: [5.5] * 12, WIND: [4.0] * 12}
    for order in permutations(pieces):
        draft = WeatherDraft(Project())
        draft.choose("means")
        for key in order:
            do(draft, {key: pieces[key]})
            given = draft.project.settings()
            assert not given or given.keys() >= {*MALI, GHI}
        assert draft.project.settings() == pieces | {"name": "My site"}


def test_coordinates_wait_for_their_weather(station):
    draft = WeatherDraft(Project())
    assert do(draft, {"site.latitude": 12.5}).code == "draft.longitude"
    assert do(draft, {"site.longitude": -8.0}, "download", "file").code == "draft.weather_file"
    assert do(draft, station) is None
    assert draft.project.settings().items() >= MALI.items()


def test_a_mistyped_row_stays_to_be_corrected():
    draft = WeatherDraft(Project())
    problem = do(draft, MALI, {GHI: "5 " * 11})
    assert problem.code == "list.wrong_length"
    assert (problem.values["key"], problem.values["count"]) == (GHI, 11)
    assert draft.value(GHI) == "5 " * 11 and draft.project.settings() == {}


def test_the_built_in_year_takes_nothing_along_and_loses_nothing():
    draft = weather(MALI, {"site.utc_offset_h": 0}, {GHI: "5.5"}, {"site.wind_height_m": 2})
    own = draft.project.settings()
    assert do(draft, "timbila") is None and draft.project.settings() == {}
    assert do(draft, "means") is None and draft.project.settings() == own


def test_a_new_file_starts_without_the_old_ones_settings(station):
    old = {"site.wind_height_m": 2, "site.weather_utc_offset_h": 0, "site.wind_unit": "knots"}
    draft = weather(MALI, station, old, DataFile("next.csv", station.content))
    assert not draft.project.settings().keys() & old.keys()
    assert build_year(draft.project).wind_ms.mean() == pytest.approx(4)


def test_a_wind_height_belongs_to_its_source(station):
    draft = weather(MALI, {GHI: "5.5", WIND: "3", "site.wind_height_m": 2}, station)
    assert build_year(draft.project).wind_height_m == 10
    do(draft, "means")
    assert build_year(draft.project).wind_height_m == 2 and not draft.project.files
    do(draft, "file")
    assert draft.project.files == (station,)


@pytest.mark.parametrize(("keep", "latitude"), [(True, -12), (False, -13.5)])
def test_a_file_from_elsewhere_asks_where_the_site_is(nasa, keep, latitude):
    draft = weather({"site.latitude": -12, "site.longitude": 28}, {GHI: "5.5"})
    assert isinstance(do(draft, nasa), Elsewhere)
    if keep:
        draft.keep_position()
    assert do(draft, {} if keep else dict.fromkeys(MALI)) is None
    assert build_year(draft.project).place.latitude == latitude


def test_a_file_without_a_position_says_that_timbilas_stands_in(nasa):
    unplaced = weather(DataFile("station.csv", plain_weather_csv(-3, 38))).project
    assert "site.position_assumed" in codes(build_year(unplaced).warnings)
    placed = weather(nasa).project
    assert placed.name == "My site"
    assert "site.position_assumed" not in codes(build_year(placed).warnings)


def test_a_bad_file_leaves_the_good_one_in_use(station):
    draft = weather(MALI, station)
    assert do(draft, DataFile("station.csv", b"no weather here"))
    assert draft.project.files == (station,)


def test_an_examples_climate_does_not_follow_to_another_place(nasa):
    moved = weather(MALI, {GHI: "5.5"}, start=EXAMPLES["cloudy_highland"]).project
    uploaded = weather(nasa, start=EXAMPLES["cloudy_highland"]).project
    for project in (moved, uploaded):
        assert project.name == "My site"
        assert not project.settings().keys() & {WIND, "site.utc_offset_h", "pv.tilt_deg"}
        assert "stand_in.load" in codes(stand_ins(project))


@pytest.mark.parametrize("key", ["market_town", "clinic"])
def test_a_look_at_another_source_leaves_an_example_as_it_was(key):
    example = EXAMPLES[key]
    assert weather("file", "download", "means", start=example).project.digest() == example.digest()
    again = load("file", "generic", example.load.source, start=example).project
    assert again.digest(without=["load.shape"]) == example.digest(without=["load.shape"])


def test_a_scale_belongs_to_its_source():
    draft = load({"load.kwh_per_day": 500}, "survey", SURVEY)
    assert build_year(draft.project).load_kwh == pytest.approx(40 * 365)
    do(draft, "timbila")
    assert build_year(draft.project).load_kwh == pytest.approx(500 * 365)
    assert draft.project.settings().items() >= SURVEY.items()


def test_a_generic_village_waits_for_its_size():
    draft = LoadDraft(Project())
    assert isinstance(do(draft, "generic"), Incomplete)
    assert do(draft, {"load.kwh_per_day": 30}) is None and draft.project.connections is None


def test_an_emptied_survey_waits():
    draft = load("survey", SURVEY)
    assert isinstance(do(draft, {"load.customers": None}), Incomplete)


def test_a_load_file_asks_and_the_next_one_forgets_the_answer():
    draft = LoadDraft(Project())
    doubt = do(draft, DataFile("two.csv", meter_csv(["North (kWh)", "South (kWh)"])))
    assert isinstance(doubt, Ambiguous)
    assert do(draft, {doubt.key: doubt.options[1]}, {"load.kwh_per_day": 9}) is None
    assert do(draft, DataFile("one.csv", meter_csv())) is None
    assert draft.project.settings() == {"load.file": "one.csv"}
    assert build_year(draft.project).load_kwh == pytest.approx(64 * 365)


@pytest.mark.parametrize("key", ["market_town", "windy_coast"])
def test_a_load_file_does_not_inherit_an_examples_connections(key):
    draft = LoadDraft(EXAMPLES[key])
    problem = do(draft, DataFile("meter.csv", meter_csv()))
    assert (problem.code, problem.values["key"]) == (
        "finance.no_connections",
        "finance.connections",
    )
    assert do(draft, {"finance.connections": 55}) is None
    assert draft.project.load.file == "meter.csv" and draft.project.connections == 55


def test_two_files_may_have_one_name(station):
    start = weather(MALI, station).project
    year = build_year(load(DataFile(station.name, meter_csv()), start=start).project)
    assert (year.load_kw.mean() * 24, year.wind_ms.mean()) == pytest.approx((64, 4))


def test_a_draft_outlasts_a_new_price_but_not_another_site():
    draft = WeatherDraft(Project())
    do(draft, MALI)
    draft.follow(Project(generator={"fuel_price": 2}))
    do(draft, {GHI: "5.5"})
    assert (draft.project.site.latitude, draft.project.generator.fuel_price) == (12.5, 2)
    do(draft, {GHI: "5 5"})
    draft.follow(Project())
    assert (draft.source, draft.pending) == ("timbila", {})
