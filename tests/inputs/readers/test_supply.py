import io

import numpy as np
import pandas as pd
import pytest

from mgcore import Project
from mgcore.inputs.year import build_year
from mgcore.project import DataFile
from mgcore.words import speaking
from tests.memos import empty_memos
from tests.words import PSEUDO, codes, refused, values_of

TIMES = pd.date_range("2018-01-01", periods=8760, freq="h")
DAYS = TIMES[::24]
EVENINGS = np.isin(TIMES.hour, [18, 19, 20])
MONTHLY = [30, 22, 14, 18, 35, 90, 220, 260, 180, 90, 55, 40]
BY_HOUR = np.array(MONTHLY)[TIMES.month - 1]


def csv(columns, **options):
    return pd.DataFrame(columns).to_csv(index=False, **options)


def year_with(key, content, settings):
    file = DataFile("mine.csv", content if isinstance(content, bytes) else content.encode())
    return build_year(Project().with_values({key: file.name} | settings, [file]))


def logged(content, settings=None):
    return year_with(
        "utility.outage_file", content, {"utility.max_import_kw": 9} | (settings or {})
    )


def gauged(content, settings=None):
    return year_with("hydro.flow_file", content, {"hydro.head_m": 40} | (settings or {}))


def at(hours):
    return DAYS + pd.Timedelta(hours=hours)


def workbook(columns):
    pd.DataFrame(columns).to_excel(book := io.BytesIO(), index=False)
    return book.getvalue()


LOGS = {
    "ones": lambda: csv({"time": TIMES, "grid": 1 * ~EVENINGS}),
    "ones for an outage": lambda: csv({"time": TIMES, "Outage": 1 * EVENINGS}),
    "a legend": lambda: csv({"time": TIMES, "Outage (0 = off)": 1 * ~EVENINGS}),
    "words": lambda: csv({"time": TIMES, "Mains": np.where(EVENINGS, "OFF", "On")}, sep=";"),
    "yes": lambda: csv({"time": TIMES, "Power cut?": np.where(EVENINGS, "yes", "no")}),
    "bare numbers": lambda: csv({"up": 1 * ~EVENINGS}, header=False),
    "bare words": lambda: csv({"grid": np.where(EVENINGS, "off", "on")}),
    "steps with ends": lambda: csv({"from": TIMES, "to": TIMES.shift(1), "on": 1 * ~EVENINGS}),
    "changes": lambda: csv({"time": at(18).union(at(21)), "state": ["off", "on"] * 365}),
    "list": lambda: csv({"start": at(18), "end": at(21), "planned": "no"}),
    "list, last first": lambda: csv({"Restored": at(21)[::-1], "Went off": at(18)[::-1]}),
    "list, day first": lambda: csv({"a": at(18), "b": at(21)}, date_format="%d/%m/%Y %H:%M"),
    "date and times": lambda: csv({"Date": DAYS, "From": "6:00 PM", "To": "9:00 PM"}),
    "lengths": lambda: csv({"Start": at(18), "Duration (min)": 180}),
    "in UTC": lambda: csv({"start (UTC)": at(15), "end (UTC)": at(18)}),
    "workbook": lambda: workbook({"start": at(18), "end": at(21)}),
}


@pytest.mark.parametrize("form", LOGS)
def test_every_form_of_a_log_gives_the_same_dark_evenings(form):
    year = logged(LOGS[form]())
    assert (~year.utility_up == EVENINGS).all()
    told = values_of(year.notes, "outages.year")
    assert (told["count"], told["dark_h"], year.warnings) == (365, 1095, ())


def test_a_short_log_keeps_its_dates_and_comes_round_by_whole_weeks():
    march = TIMES[(TIMES >= "2018-03-05") & (TIMES < "2018-03-22")]
    year = logged(csv({"time": march, "on": 1 * ~((march.day_of_week == 1) & (march.hour == 9))}))
    dark = TIMES[~year.utility_up]
    assert set(dark.hour) == {9} and len(dark) == 52
    assert set(dark[dark >= "2018-03-05"].day_of_week) == {1}
    assert values_of(year.warnings, "outages.part_year")["count"] == 17


def test_a_list_through_the_seasons_is_a_whole_year():
    starts = pd.to_datetime(["2018-02-10 22:00", "2018-06-10 22:00", "2018-11-10 22:00"])
    year = logged(csv({"date": starts.date, "off": "22:00", "on": "02:00"}))
    assert list(TIMES[~year.utility_up][::4]) == list(starts)
    assert values_of(year.notes, "outages.overnight") == {"count": 3, "row": 2}
    assert codes(year.warnings) == ["outages.whole_year"]


def test_outages_shorter_than_a_step_still_add_up():
    log = csv({"start": at(18), "end": at(18.25)})
    dark = TIMES[~logged(log).utility_up]
    assert len(dark) == 91 and set(dark.hour) == {18}
    assert np.sum(~logged(log, {"operation.step_minutes": 15}).utility_up) == 365


FIRST = "start,end\n2018-01-05 10:00,2018-01-05 14:00\n2018-01-06 10:00,2018-01-06 14:00\n"


@pytest.mark.parametrize(
    ("text", "code", "values"),
    [
        (FIRST + "2018-01-05 13:00,2018-01-05 15:00", "overlap", {"row": 4, "other_row": 2}),
        (FIRST + "2018-01-06 10:00,2018-01-06 14:00", "overlap", {"row": 4, "other_row": 3}),
        (FIRST + "2018-01-07 13:00,2018-01-07 11:00", "backward", {"row": 4}),
        (FIRST + "2018-01-07 13:00,", "incomplete", {"row": 4}),
        (FIRST + "2018-02-30 13:00,2018-02-30 15:00", "incomplete", {"row": 4}),
        ("start,duration\n2018-01-05 10:00,3\n", "length_unit", {"column": "duration"}),
        (csv({"time": TIMES[:48], "on": [1] * 47 + [2]}), "not_a_state", {"row": 49, "cell": "2"}),
        (csv({"time": TIMES[:48], "kW": 7.5}), "no_column", {}),
        (csv({"time": TIMES[:48], "a": 1, "b": 0}), "which_column", {"columns": ["a", "b"]}),
        (csv({"time": TIMES[:12], "on": 1}), "under_a_day", {}),
    ],
)
def test_a_bad_log_gets_one_message(text, code, values):
    with refused(f"outages.{code}", file="mine.csv", **values):
        logged(text)


def test_an_open_date_order_is_asked_for():
    log = "start,end\n01/02/2018 10:00,01/02/2018 11:00\n"
    with refused("file.which_date_order", key="utility.outage_date_order"):
        logged(log)
    year = logged(log, {"utility.outage_date_order": "month-first"})
    assert list(TIMES[~year.utility_up]) == [pd.Timestamp("2018-01-02 10:00")]


def test_a_log_that_is_nearly_all_dark_is_doubted():
    assert codes(logged(csv({"time": TIMES, "x": 1 * EVENINGS})).warnings) == [
        "outages.mostly_dark"
    ]


QUARTERS = pd.date_range("2018-01-01", periods=4 * 8760, freq="15min")
WATER_YEAR = pd.date_range("2019-10-01", "2020-09-30")
FLOWS = {
    "daily": lambda: csv({"date": DAYS, "level (m)": 0.4, "Flow (L/s)": BY_HOUR[::24]}),
    "cubic": lambda: csv({"date": DAYS, "Q m³/s": BY_HOUR[::24] / 1000}, sep=";", decimal=","),
    "quarter hours": lambda: csv({"time": QUARTERS, "m3/h": np.repeat(BY_HOUR, 4) * 3.6}),
    "months": lambda: csv({"Month": DAYS.month_name().unique(), "flow_l_s": MONTHLY}),
    "month ends": lambda: csv({"date": DAYS[DAYS.is_month_end], "litres per second": MONTHLY}),
    "twelve": lambda: csv({"L/s": MONTHLY}),
    "bare hours": lambda: csv({"L/s": BY_HOUR}),
    "water year": lambda: csv({"date": WATER_YEAR, "l/s": np.take(MONTHLY, WATER_YEAR.month - 1)}),
}


@pytest.mark.parametrize("form", FLOWS)
def test_every_form_of_a_flow_file_gives_the_same_river(form):
    year = gauged(FLOWS[form]())
    assert year.flow_l_s == pytest.approx(BY_HOUR) and year.warnings == ()
    assert values_of(year.notes, "flow.read")["least_l_s"] == pytest.approx(14)


def test_a_gap_holds_the_reading_before_it_and_the_last_year_is_used():
    days = pd.date_range("2017-01-01", "2018-12-31")
    flows = np.r_[np.full(365, 500), BY_HOUR[::24]]
    flows[400:405] = -9999
    year = gauged(csv({"date": days, "L/s": flows}))
    assert year.flow_l_s == pytest.approx(BY_HOUR)
    assert values_of(year.notes, "flow.gaps_filled") == {"count": 1, "days": 5}
    assert "file.year_chosen" in codes(year.notes)


@pytest.mark.parametrize(
    ("columns", "code", "values"),
    [
        ({"date": DAYS, "flow": 3}, "flow.which_unit", {"key": "hydro.flow_unit"}),
        ({"date": DAYS[:200], "L/s": 3}, "flow.part_year", {}),
        ({"Month": DAYS.month_name().unique()[:11], "L/s": 3}, "flow.part_year", {}),
        ({"date": DAYS.delete(range(50, 120)), "L/s": 3}, "flow.long_gap", {}),
        ({"date": DAYS, "L/s": [3] * 364 + [-2]}, "flow.impossible", {"row": 366}),
        ({"date": DAYS, "L/s": 3, "m3/s": 4}, "flow.which_column", {}),
        ({"date": DAYS.repeat(2), "L/s": [3, 4] * 365}, "file.two_readings", {"row": 2}),
        ({"L/s": MONTHLY[:11]}, "file.no_stamps", {"count": 11}),
    ],
)
def test_a_bad_flow_file_gets_one_message(columns, code, values):
    with refused(code, file="mine.csv", **values):
        gauged(csv(columns))


def test_another_language_reads_the_same():
    empty_memos()
    with speaking(PSEUDO):
        log, river = logged(LOGS["words"]()), gauged(FLOWS["months"]())
        assert all(map(str, log.notes + river.notes))
    assert (~log.utility_up == EVENINGS).all() and river.flow_l_s == pytest.approx(BY_HOUR)
