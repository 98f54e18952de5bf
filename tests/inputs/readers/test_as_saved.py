"""However a year is saved, it gives the clean file's series."""

import csv as csv_module
from datetime import date

import numpy as np
import pandas as pd
import pytest

from mgcore.inputs.readers import preview
from tests.inputs.readers import made
from tests.inputs.readers.made import HOURS, LOAD_KW, SITE, csv, lines, load, said, weather, xlsx
from tests.inputs.said import refused, told


def stamped(form):
    return lambda frame: csv(frame, date_format=form)


def replaced(frame, **stamps):
    return pd.concat([pd.DataFrame(stamps), frame.drop(columns="time")], axis=1)


def on_wall_clock(zone, standard_h):
    def save(frame):
        utc = (frame.time - pd.Timedelta(hours=standard_h)).dt.tz_localize("UTC")
        return csv(frame.assign(time=utc.dt.tz_convert(zone).dt.tz_localize(None)))

    return save


def from_july(frame):
    late = frame[frame.time >= "2023-07-01"]
    return pd.concat([late.assign(time=late.time - pd.DateOffset(years=1)), frame.drop(late.index)])


def leap_year(frame):
    frame = frame.assign(time=frame.time + pd.DateOffset(years=1))
    day = frame[frame.time.dt.strftime("%m-%d") == "02-28"]
    return pd.concat([frame, day.assign(time=day.time + pd.Timedelta(days=1))]).sort_values("time")


def with_total(frame):
    return csv(frame) + ",".join(["Total", *map(str, frame.iloc[:, 1:].sum())])


def newest_first(text):
    heading, *rows = text.splitlines()
    return lines(heading, *rows[::-1])


WAYS = {
    "plain": csv,
    "semicolons and decimal commas": lambda f: csv(f, sep=";", decimal=","),
    "tabs and decimal commas": lambda f: csv(f, sep="\t", decimal=","),
    "quoted decimal commas": lambda f: csv(f, decimal=","),
    "bars": lambda f: csv(f, sep="|"),
    "spaces": lambda f: csv(f, sep=" ", date_format="%Y-%m-%dT%H:%M"),
    "all quoted": lambda f: csv(f, quoting=csv_module.QUOTE_ALL),
    "padded": lambda f: csv(f).replace(",", " , "),
    "three decimals, semicolons": lambda f: csv(f, sep=";", float_format="%.3f"),
    "three decimals, commas": lambda f: csv(f, sep=";", float_format="%.3f", decimal=","),
    "exponents": lambda f: csv(f, float_format="%.6E"),
    "titles": lambda f: lines("sep=;", "Village 2023", "Exported;2024-02-01", "") + csv(f, sep=";"),
    "blank rows": lambda f: csv(f).replace("\n", "\n\n") + " \n,,\n",
    "totals row": with_total,
    "headings again": lambda f: csv(f[:4000]) + csv(f[4000:]),
    "capitals": lambda f: csv(f).upper(),
    "reversed columns": lambda f: csv(f.iloc[:, ::-1]),
    "row counter": lambda f: csv(f, index=True),
    "Windows": lambda f: csv(f, lineterminator="\r\n").encode("utf-8-sig"),
    "old Mac": lambda f: csv(f, lineterminator="\r"),
    "UTF-16": lambda f: csv(f, sep="\t").encode("utf-16"),
    "UTF-16 with no mark": lambda f: csv(f).encode("utf-16-be"),
    "Windows-1252": lambda f: ("Côte d’Ivoire, 25 °C\n" + csv(f)).encode("cp1252"),
    "day first": stamped("%d/%m/%Y %H:%M"),
    "month first": stamped("%m/%d/%Y %I:%M:%S %p"),
    "short years": stamped("%d.%m.%y %H.%M"),
    "short years first": stamped("%y/%m/%d %Hh%M"),
    "month names": stamped("%a, %d-%b-%Y %H:%M"),
    "month names first": stamped("%B %d, %Y %I %p"),
    "no year": stamped("%m/%d  %H:%M:%S"),
    "compact": stamped("%Y%m%d%H%M"),
    "midnight left off": lambda f: csv(f).replace(" 00:00:00", ""),
    "serial days": lambda f: csv(f.assign(time=(44927 + np.arange(8760) / 24).round(5))),
    "date and time": lambda f: csv(replaced(f, Date=HOURS.date, Time=HOURS.time)),
    "date once a day": lambda f: csv(
        replaced(f, Date=np.where(HOURS.hour == 0, HOURS.date, ""), Time=HOURS.time)
    ),
    "hours 1 to 24": lambda f: csv(replaced(f, Date=HOURS.date, Hour=HOURS.hour + 1)),
    "01:00 to 24:00": lambda f: csv(
        f.assign(time=[f"{time:%Y-%m-%d} {time.hour + 1:02}:00" for time in HOURS])
    ),
    "ends of hours": lambda f: csv(f.assign(time=HOURS + pd.Timedelta(hours=1))),
    "middles of hours": lambda f: csv(f.assign(time=HOURS + pd.Timedelta(minutes=30))),
    "a column for each part": lambda f: csv(
        replaced(f, Year=HOURS.year, Month=HOURS.month, Day=HOURS.day, Hour=HOURS.hour)
    ),
    "day of year and HHMM": lambda f: csv(
        replaced(f, YEAR=HOURS.year, DOY=HOURS.day_of_year, Time=HOURS.hour * 100)
    ),
    "hour of the year": lambda f: csv(replaced(f, hour=np.arange(1, 8761))),
    "no stamps": lambda f: csv(f.drop(columns="time")),
    "drifting stamps": lambda f: csv(
        f.assign(time=HOURS + pd.to_timedelta(HOURS.day % 5 - 2, "s"))
    ),
    "newest first": lambda f: csv(f[::-1]),
    "shuffled": lambda f: csv(f.sample(frac=1, random_state=0)),
    "overlapping exports": lambda f: csv(pd.concat([f[:5000], f[4000:]])),
    "from July": lambda f: csv(from_july(f)),
    "leap year": lambda f: csv(leap_year(f)),
    "two years": lambda f: csv(pd.concat([f, leap_year(f)])),
    "summer time": on_wall_clock("Europe/Athens", 2),
    "summer time, newest first": lambda f: newest_first(on_wall_clock("America/Chicago", -6)(f)),
    "summer time in the south": on_wall_clock("Australia/Sydney", 10),
    "summer time from July": lambda f: on_wall_clock("Europe/Athens", 2)(from_july(f)),
    "offsets": lambda f: csv(
        f.assign(time=HOURS.tz_localize("Etc/GMT-2").tz_convert("Europe/Athens"))
    ),
}


@pytest.mark.parametrize("way", WAYS)
def test_a_load_however_saved(way):
    made.assert_clean_load(load(WAYS[way](made.load_frame())))


@pytest.mark.parametrize("way", WAYS)
def test_weather_however_saved(way):
    made.assert_clean_weather(weather(WAYS[way](made.weather_frame()), **SITE))


def test_quarter_hours_on_summer_time_sorted_by_their_stamps():
    times = pd.date_range("2023-01-01", periods=35040, freq="15min", tz="Etc/GMT-1")
    kw = np.random.default_rng(0).uniform(1, 2, 35040).round(2)
    frame = pd.DataFrame({"time": times.tz_convert("Europe/Paris").tz_localize(None), "kW": kw})
    reading = load(frame.sort_values("time", kind="stable"))
    made.assert_clean_load(reading, kw)
    assert told(reading.notes, "file.daylight_saving", kind="load")


def test_a_log_that_ends_in_summer_time():
    text = on_wall_clock("Europe/Dublin", 0)(made.load_frame()[: 200 * 24])
    assert np.array_equal(load(text).year().load_kw[: 200 * 24], LOAD_KW[: 200 * 24])


@pytest.mark.parametrize("hour", ["2023-10-11 02:00", "2023-10-01 02:00", "2023-03-26 02:00"])
def test_one_missing_hour_is_a_gap_and_not_summer_time(hour):
    frame = made.load_frame()
    reading = load(frame[frame.time != hour])
    assert np.sum(reading.year().load_kw != LOAD_KW) == 1
    assert not told(said(reading), "file.daylight_saving")


@pytest.mark.parametrize(
    ("group", "mark", "separator"),
    [(",", ".", "\t"), (".", ",", ";"), (" ", ",", ";"), ("\u202f", ",", ";"), ("'", ".", ",")],
)
@pytest.mark.parametrize("decimals", [0, 1])
def test_thousands_separators(group, mark, separator, decimals):
    watts = made.DAY_KW * 250
    cells = [f"{w:,.{decimals}f}".translate({ord(","): group, ord("."): mark}) for w in watts]
    text = lines(f"hour{separator}W", *(f"{h}{separator}{cell}" for h, cell in enumerate(cells)))
    assert load(text).summary()["kwh_per_day"] == pytest.approx(watts.sum() / 1000)


def test_a_mark_that_may_be_either_is_asked():
    text = lines("kW", *(f"{1000 + 10 * hour:,}" for hour in made.DAY_KW.astype(int)))
    with refused("load.which_decimal_mark", row=2, cell="1,030", key="load.decimal_mark"):
        load(text)
    assert load(text, decimal_mark="point").summary()["peak_kw"] == 1160
    assert load(text, decimal_mark="comma").summary()["peak_kw"] == 1.16
    semicolons = text.replace("\n", ";\n")
    assert load(semicolons).summary()["peak_kw"] == 1.16
    assert load(semicolons, decimal_mark="point").summary()["peak_kw"] == 1160


@pytest.mark.parametrize("cell", ["1,250.5", "3,6"])
def test_a_number_split_by_its_own_comma_is_refused(cell):
    text = csv(made.load_frame()[:100]) + f"2023-01-05 04:00:00,{cell}\n"
    with refused("file.split_number", row=102):
        load(text)


def test_dates_that_fit_either_order():
    frame = made.load_frame()
    week = load(csv(frame[744:912], date_format="%m/%d/%Y %H:%M"))
    assert told(week.warnings, "load.part_year", span=(date(2023, 2, 1), date(2023, 2, 7)))
    assert told(week.notes, "file.date_order", order="month-first", key="load.date_order")
    twelve = csv(frame[:288], date_format="%d/%m/%Y %H:%M")
    spans = [(date(2023, 1, 1), end) for end in (date(2023, 1, 12), date(2023, 12, 1))]
    with refused("file.which_date_order", spans=spans) as asked:
        load(twelve)
    assert (asked.value.key, asked.value.options) == (
        "load.date_order",
        ("day-first", "month-first"),
    )
    assert told(load(twelve, date_order="day-first").warnings, "load.part_year", days=12)
    assert told(load(twelve, date_order="month-first").notes, "load.day_a_month")


def test_a_row_of_units_and_units_beside_the_numbers():
    rows = [f"{hour:02}:00,{kw * 1000}" for hour, kw in enumerate(made.DAY_KW)]
    for text in (
        lines("Time,Demand", "hh:mm,W", *rows),
        lines("Time,Demand", *(f"{row} W" for row in rows)),
        lines("Unit:,W", "", "Time,Demand", *rows),
        lines('Time,"Demand\n(watts)"', *rows),
    ):
        assert load(text).summary()["peak_kw"] == 16


def test_a_workbook_with_notes_titles_and_real_times():
    days = made.load_frame()[:72]
    rows = [(None, time.date(), time.time(), kw) for time, kw in days.itertuples(index=False)]
    table = [["Meter 7"], [], [None, "Date", "Time", "Load (kW)"], *rows, [None, "Sum", None, 1]]
    reading = load(xlsx(Notes=[["Made in", 2023]], Data=table))
    assert reading.summary()["mean_kw"] == pytest.approx(LOAD_KW[:72].mean())
    both = xlsx(Old=table[:40], New=table)
    with refused("file.which_sheet", remedy=("load.sheet", ['"Old"', '"New"'])):
        load(both)
    assert load(both, sheet="new").summary()["days"] == 3
    assert list(preview(made.file_of(both), "New"))[1:] == ["Date", "Time", "Load (kW)"]
    assert set(preview(made.file_of(both))["column 1"]) == {"Old", "New"}


def test_weather_in_a_workbook():
    frame = made.weather_frame()[:48]
    reading = weather(xlsx(Data=[frame.columns, *frame.itertuples(index=False)]), **SITE)
    assert reading.summary() == weather(frame, **SITE).summary()
