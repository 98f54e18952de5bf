from datetime import date, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mgcore.errors import InputError
from mgcore.project import DataFile, Project, dump_project, open_project
from mgcore.project.lists import parse_numbers
from mgcore.project.survey import customer_kinds
from tests.inputs import said
from tests.words import refused

GHI = "site.monthly_ghi_kwh_m2_day"
MEANS = (5.1, 5.2, 5.3, 5.4, 5.5, 5.0, 4.9, 4.8, 4.7, 4.6, 4.5, 4.25)
WORDS = [f"{value:g}" for value in MEANS]
COMMAS = [word.replace(".", ",") for word in WORDS]
MONTHS = ["Jan", "Feb", "März", "Apr", "May", "Jun", "Jul", "août", "Sep", "Oct", "Nov", "Dec"]


def typed(key, text):
    """As after `--set`, or in a portfolio's cell."""
    return Project().with_values({key: Project.key(key).parse(text)})


@pytest.mark.parametrize(
    "text",
    [
        *(mark.join(WORDS) for mark in (" ", ",", ", ", ";", "\t", "\r\n", " | ")),
        *(mark.join(COMMAS) for mark in (" ", ";", "; ", "\t", "\n", ", ")),
        str(list(MEANS)),
        "Sunshine (kWh/m²/day)\t" + "\t".join(WORDS),
        "ALLSKY_SFC_SW_DWN," + ",".join(WORDS),
        "\t".join(MONTHS) + "\n" + "\t".join(COMMAS),
        "\n".join(map("\t".join, zip(MONTHS, COMMAS, strict=True))),
        " ".join(map("\t".join, zip(MONTHS, COMMAS, strict=True))),
        "\n".join(map(",".join, zip(MONTHS, WORDS, strict=True))),
    ],
)
def test_twelve_means_as_people_paste_them(text):
    assert typed(GHI, text).value(GHI) == MEANS


@pytest.mark.parametrize("text", ["4.5", "4,5"])
def test_one_number_stands_for_every_month(text):
    assert typed(GHI, text).value(GHI) == (4.5,) * 12


@pytest.mark.parametrize(
    ("key", "text", "code", "values"),
    [
        (GHI, "5 5 5", "list.wrong_length", {"count": 3, "wanted": 12, "first": date(2018, 1, 1)}),
        (GHI, "5 " * 13, "list.one_too_many", {"count": 13}),
        (GHI, "160 " * 12, "list.out_of_range", {"value": 160, "name": date(2018, 1, 1)}),
        (GHI, "5 5 x" + " 5" * 9, "list.not_a_number", {"cell": "'x'"}),
        (GHI, "5 5 5kW" + " 5" * 9, "list.not_a_number", {"cell": "'5kW'"}),
        (GHI, "[5, nan" + ", 5" * 10 + "]", "list.missing", {"name": date(2018, 2, 1)}),
        (GHI, "true", "list.missing", {"name": date(2018, 1, 1)}),
        ("site.monthly_temp_c", "298", "list.out_of_range", {"low": -70, "high": 50, "unit": "°C"}),
        ("load.day_kw", "1,200 " * 24, "number.either_mark", {"cell": "1,200"}),
        ("load.day_kw", "1 " * 23 + "1.200.500", "list.not_a_number", {}),
        (
            "load.day_kw",
            "1 " * 23 + "-2",
            "list.out_of_range",
            {"value": -2, "name": datetime(2018, 1, 1, 23)},
        ),
    ],
)
def test_bad_values_name_their_key_and_remedy(key, text, code, values):
    with said.refused(code, key=key, **values):
        typed(key, text)


@pytest.mark.parametrize(
    ("key", "text", "code", "column", "values"),
    [
        (
            "customers",
            "{ mill = 1.5 }",
            "survey.bad_count",
            ["count"],
            {"value": 1.5, "customer": customer_kinds()["mill"].label_text},
        ),
        ("customers", '[{ kind = "mill" }]', "item.missing", ["count"], {}),
        ("customers", "{ shopp = 1 }", "survey.unknown_kind", ["kind"], {"kind": "shopp"}),
        ("customers", "[3]", "item.bad_value", [], {"value": 3}),
        (
            "appliances",
            "[{ watts = 5, hours = 6, from_h = 6, to_h = 10 }]",
            "survey.hours_do_not_fit",
            [],
            {"hours": 6, "from_h": 6, "to_h": 10},
        ),
        ("appliances", "[{ hours = 6 }]", "item.missing", ["watts"], {}),
        ("appliances", "[{ watts = 5, hours = 25 }]", "item.bad_value", ["hours"], {"value": 25}),
        ("appliances", "[{ watts = 5, hours = 2, kw = 1 }]", "item.unknown_key", ["kw"], {}),
    ],
)
def test_a_bad_row_is_named_with_its_column(key, text, code, column, values):
    with refused(code, key=f"load.{key}", **values) as caught:
        typed(f"load.{key}", text)
    row, *rest = caught.value.values["place"]
    assert (row.values["number"], rest) == (1, column)


@given(st.text("0123456789.,;-e \t\nab[]"))
def test_any_text_gives_numbers_or_our_own_error(text):
    try:
        assert len(typed(GHI, text).value(GHI) or MEANS) == 12
    except InputError as error:
        assert GHI in str(error)


def test_a_typeset_minus_is_a_minus():
    assert parse_numbers(GHI, "−3,5 2") == [-3.5, 2]


@pytest.mark.parametrize(
    ("site", "offset_h"),
    [
        ({}, 3),
        ({"latitude": -3.4, "longitude": 37.7}, 3),
        ({"latitude": 14.5, "longitude": -74}, -5),
        ({"latitude": 27, "longitude": 85, "utc_offset_h": 5.75}, 5.75),
    ],
)
def test_the_clock_follows_the_longitude_unless_given(site, offset_h):
    project = Project(site=site)
    assert project.site.utc_offset_h == offset_h
    assert project.site.is_given("utc_offset_h") == ("utc_offset_h" in site)


def test_households_sit_at_the_multi_tier_frameworks_thresholds():
    energies = [customer_kinds()[f"household-{tier}"].kwh_per_day for tier in range(1, 6)]
    assert energies == pytest.approx([0.012, 0.2, 1, 3.4, 8.2])


@pytest.mark.parametrize(
    ("load", "connections"),
    [
        ({}, 100 + 10 + 6 + 4 + 3 + 1),
        ({"kwh_per_day": 203.43 / 2}, 62),
        ({"customers": {"Household 2": 40, "shop": 2, "street_light": 30}}, 42),
        ({"day_kw": 3}, None),
    ],
)
def test_connections_count_metered_customers(load, connections):
    assert Project(load=load).connections == connections


def test_a_survey_survives_saving():
    appliance = {"name": 'Saw "B" $', "watts": 900, "hours": 2, "from_h": 22, "to_h": 2}
    project = Project(
        site={"monthly_ghi_kwh_m2_day": " ".join(WORDS)},
        load={"customers": {"mill": 2}, "appliances": [appliance]},
    )
    again = open_project(DataFile("saved.toml", dump_project(project).encode()))
    assert again.digest() == project.digest()
    assert again.load.survey_kwh_per_day == pytest.approx(2 * 5 * 3 * 6 / 7 + 1.8)
