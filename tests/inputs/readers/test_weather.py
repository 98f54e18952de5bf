import io
import json
from datetime import date, datetime
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from mgcore.inputs.readers import Ambiguous
from mgcore.inputs.series import MONTH_DAYS, Place
from tests.inputs.readers.made import (
    HOURS,
    SITE,
    assert_clean_weather,
    csv,
    lines,
    sunshine,
    weather,
    weather_frame,
)
from tests.inputs.said import refused, told

PLACE = Place(12, 34, 2)
PARTS = {"Year": HOURS.year, "Month": HOURS.month, "Day": HOURS.day, "Hour": HOURS.hour}
GHI = [5.0, 5.5, 6.0, 6.5, 6.0, 5.5, 5.0, 4.5, 5.0, 5.5, 5.0, 4.5]
MONTHS = ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"]


def named(frame, *names):
    return frame.iloc[:, 1:].set_axis(names, axis=1)


def beside(stamps, frame):
    return pd.concat([pd.DataFrame(stamps), frame], axis=1)


def nasa_titles(standard, unit):
    return lines(
        "-BEGIN HEADER-",
        f"Dates (month/day/year): 01/01/2023 through 12/31/2023 in {standard}",
        "Location: latitude  12.0   longitude 34.0 ",
        f"ALLSKY_SFC_SW_DWN     All Sky Surface Shortwave Downward Irradiance ({unit}) ",
        "T2M                   Temperature at 2 Meters (C) ",
        "-END HEADER-",
    )


def nasa_json(parameters, standard, unit):
    return json.dumps(
        {
            "geometry": {"type": "Point", "coordinates": [34.0, 12.0, 400]},
            "properties": {"parameter": parameters},
            "header": {"fill_value": -999.0, "time_standard": standard},
            "parameters": {"ALLSKY_SFC_SW_DWN": {"units": unit}},
        }
    )


@pytest.mark.parametrize(
    ("standard", "clock_h", "unit", "factor"),
    [("UTC", 0, "Wh/m^2", 1), ("LST", 2, "W m-2", 1), ("LST", 2, "MJ/hr", 0.0036)],
)
def test_nasa_power_hourly(standard, clock_h, unit, factor):
    frame = named(weather_frame(clock_h), "ALLSKY_SFC_SW_DWN", "T2M", "WS10M")
    frame["ALLSKY_SFC_SW_DWN"] *= factor
    frame = frame.assign(CLRSKY_SFC_SW_DWN=500, T2MDEW=5, WS50M=9, WD10M=180, WSC=1)
    stamps = dict(zip(["YEAR", "MO", "DY", "HR"], PARTS.values(), strict=True))
    text = nasa_titles(standard, unit) + csv(beside(stamps, frame))
    reply = nasa_json(frame.set_axis(HOURS.strftime("%Y%m%d%H")).to_dict(), standard, unit)
    for reading in (weather(text), weather(reply)):
        assert_clean_weather(reading)
        assert (reading.place, reading.year().wind_height_m) == (PLACE, 10)
    assert weather(text, wind_height_m=50).summary()["mean_wind_ms"] == 9


def test_means_of_days_and_months_are_synthesised_from():
    def row(name, values):
        return ",".join(map(str, [name, *values, 0]))

    days = HOURS[::24]
    daily = {"YEAR": days.year, "DOY": days.day_of_year, "T2M": 20}
    daily["ALLSKY_SFC_SW_DWN"] = np.repeat(GHI, MONTH_DAYS) * 3.6
    titles = nasa_titles("LST", "kW-hr/m^2/day")
    by_number = {f"2023{month:02}": mean for month, mean in enumerate([*GHI, 9], 1)}
    by_name = dict(zip([*MONTHS, "ANN"], [*GHI, 9], strict=True))
    two_years = [row(f"ALLSKY_SFC_SW_DWN,{2021 + n}", np.add(GHI, n - 0.5)) for n in (0, 1)]
    for text in (
        nasa_titles("LST", "MJ/m^2/day") + csv(pd.DataFrame(daily)),
        titles + lines(row("PARAMETER,YEAR", MONTHS), *two_years, row("T2M,2021", [20] * 12)),
        titles + lines(row("PARAMETER", MONTHS), row("ALLSKY_SFC_SW_DWN", GHI)),
        nasa_json({"ALLSKY_SFC_SW_DWN": by_number}, "LST", "kW-hr/m^2/day"),
        nasa_json({"ALLSKY_SFC_SW_DWN": by_name}, "LST", "kW-hr/m^2/day"),
        pd.DataFrame({"Month": MONTHS, "GHI (kWh/m²)": np.multiply(GHI, MONTH_DAYS)}),
        pd.DataFrame({"Month": range(1, 13), "GHI (W/m²)": np.divide(GHI, 0.024)}),
        pd.DataFrame({"GHI (kWh/m²/day)": GHI}),
    ):
        reading = weather(text)
        assert reading.year().ghi_kwh_m2_day == pytest.approx(GHI)
        assert reading.summary()["ghi_kwh_m2_day"] == pytest.approx(np.dot(GHI, MONTH_DAYS) / 365)
        assert reading.summary()["sun_centre_hour"] is None
    lacking = [date(2018, 11, 1), date(2018, 12, 1)]
    with refused("weather.months_missing", what="sunshine", months=lacking):
        weather(nasa_titles("LST", "MJ/m^2/day") + csv(pd.DataFrame(daily)[:304])).year()


def centre_h(values):
    return np.average(np.arange(24) + 0.5, weights=np.reshape(values, (365, 24)).sum(axis=0))


def snapshots(minute):
    """Sunshine at an instant so many minutes past each hour of UTC."""
    return weather_frame(0).assign(ghi_w_m2=sunshine(HOURS + pd.Timedelta(minutes=120 + minute)))


def assert_sun_on_time(reading):
    clean, year = weather_frame().ghi_w_m2, reading.year().irradiance_w_m2
    assert centre_h(year) == pytest.approx(centre_h(clean), abs=0.01)
    assert reading.summary()["sun_centre_hour"] == pytest.approx(centre_h(clean), abs=0.01)
    assert year.mean() == pytest.approx(clean.mean(), rel=0.002)
    assert reading.place == PLACE
    assert not reading.warnings


PVGIS = lines("Latitude (decimal degrees):\t12.000", "Longitude (decimal degrees):\t34.000")


def test_a_pvgis_typical_year():
    years = 2005 + HOURS.month * 7 % 12
    stamps = {"time(UTC)": years.astype(str) + HOURS.strftime("%m%d:%H%M")}
    frame = beside(stamps, named(snapshots(12), "G(h)", "T2m", "WS10m")).assign(**{"IR(h)": 300})
    chosen = lines("month,year", *(f"{m},{2005 + m * 7 % 12}" for m in range(1, 13)))
    text = PVGIS + "Irradiance Time Offset (h): 0.2\n" + chosen + csv(frame) + "\nT2m: air (C)\n"
    inputs = {"location": {"latitude": 12, "longitude": 34, "irradiance_time_offset": 0.2}}
    reply = json.dumps({"inputs": inputs, "outputs": {"tmy_hourly": frame.to_dict("records")}})
    assert_sun_on_time(weather(text))
    assert_sun_on_time(weather(text.replace("IR(h)\n", "IR(h)\n,W/m2,C,m/s,W/m2\n")))
    assert_sun_on_time(weather(reply))


def test_a_pvgis_series_is_on_its_plane_unless_that_is_level():
    frame = beside(
        {"time": HOURS.strftime("%Y%m%d:%H10")}, named(snapshots(10), "G(i)", "T2m", "WS10m")
    )
    tilted = weather(PVGIS + "Slope: 20 deg.\nAzimuth: 0 deg.\n" + csv(frame.assign(P=1)))
    assert_sun_on_time(tilted)
    assert tilted.year().in_plane
    assert tilted.summary()["ghi_kwh_m2_day"] is None
    parts = {
        f"G{part}(i)": frame["G(i)"] * share for part, share in (("b", 0.75), ("d", 0.25), ("r", 0))
    }
    level = weather(PVGIS + "Slope: 0 deg.\n" + csv(frame.drop(columns="G(i)").assign(**parts)))
    assert_sun_on_time(level)
    assert not level.year().in_plane


def epw(frame, comment=""):
    rows = pd.DataFrame(0.0, range(8760), range(35))
    rows[0], rows[1], rows[2], rows[3] = 1999, HOURS.month, HOURS.day, HOURS.hour + 1
    rows[4], rows[5], rows[6], rows[13], rows[21] = (
        60,
        "?9?9",
        frame.temp_c,
        frame.ghi_w_m2,
        frame.wind_ms,
    )
    titles = ["LOCATION,Town,-,SDN,Made,1,12.0,34.0,2.0,400", "DESIGN CONDITIONS,0"]
    titles += [f"COMMENTS 2,{comment}", "DATA PERIODS,1,1,Data,Sunday, 1/ 1,12/31"]
    return lines(*titles) + csv(rows, header=False)


def test_epw():
    from pvlib.iotools import read_epw

    text = epw(weather_frame())
    assert_clean_weather(weather(text))
    assert weather(text.replace(",", ";").replace(".", ",")).place == PLACE
    theirs, _ = read_epw(io.StringIO(text.replace("COMMENTS", "-\n" * 4 + "COMMENTS")))
    assert np.array_equal(weather(text).year().irradiance_w_m2, theirs.ghi)
    assert_sun_on_time(weather(epw(snapshots(12), "Irradiance Time Offset (h):-0.8")))


def test_fill_values_are_gaps():
    frame = weather_frame()
    frame.loc[36, ["ghi_w_m2", "temp_c", "wind_ms"]] = 9999, 99.9, 999
    frame.loc[60, ["ghi_w_m2", "temp_c", "wind_ms"]] = -999, -9900, -9999
    reading, clean = weather(epw(frame)), weather_frame()
    assert reading.year().temp_c[36] == pytest.approx(clean.temp_c[[35, 37]].mean())
    assert reading.year().irradiance_w_m2[60] == pytest.approx(clean.ghi_w_m2[[59, 61]].mean())
    assert told(reading.notes, "file.gaps_filled", missing=2) == 3
    assert not reading.warnings


@pytest.mark.parametrize("name", ["723170TYA.CSV", "703165TY.csv"])
def test_tmy3_agrees_with_pvlibs_reader(name):
    import pvlib

    path = Path(pvlib.__file__).parent / "data" / name
    theirs, station = pvlib.iotools.read_tmy3(path, coerce_year=2023)
    year = weather(path.read_bytes()).year()
    assert year.place == Place(station["latitude"], station["longitude"], station["TZ"])
    assert np.array_equal(year.irradiance_w_m2, theirs.ghi)
    assert year.temp_c == pytest.approx(theirs.temp_air.to_numpy())
    assert year.wind_ms == pytest.approx(theirs.wind_speed.to_numpy())
    assert not year.warnings


def test_nsrdb_and_sam():
    labels = "Source,Location ID,Latitude,Longitude,Time Zone,Local Time Zone,GHI Units,Version"
    frame = named(weather_frame(0), "GHI", "Temperature", "Wind Speed")
    others = {"Minute": 30, "Clearsky GHI": 900, "Dew Point": 3, "Wind Direction": 90}
    nsrdb = weather(
        lines(labels, "NSRDB,7,12,34,0,2,w/m2,3.2.2") + csv(beside(PARTS | others, frame))
    )
    assert_clean_weather(nsrdb)
    assert (nsrdb.place, nsrdb.summary()["wind_height_m"]) == (PLACE, 2)
    frame = beside(PARTS, named(weather_frame(), "GHI", "Tdry", "Wspd")).assign(Tdew=3, Wdir=90)
    sam = weather(lines("Source,Latitude,Longitude,Time Zone", "IWEC,12,34,2") + csv(frame))
    assert_clean_weather(sam)
    assert (sam.place, sam.summary()["wind_height_m"]) == (PLACE, 10)


def test_a_stations_own_headings_and_units():
    frame = named(weather_frame(), "Solar Radiation (kJ/m²)", "Air Temp (°F)", "Wind 3m (km/h)")
    frame = frame * [3.6, 1.8, 3.6] + [0, 32, 0]
    others = {"Date": HOURS, "Wind gust (km/h)": 50, "Panel temp (°F)": 99}
    reading = weather(beside(others, frame), **SITE)
    assert_clean_weather(reading)
    assert reading.year().wind_height_m == 3
    overruled = weather(beside(others, frame), wind_height_m=10).warnings
    assert told(overruled, "weather.wind_height_overruled", stated_m=3, height_m=10)


def test_a_loggers_rows_of_units_under_its_headings():
    headings = ['"TOA5","Station"', "TIMESTAMP,SlrW_Avg,AirTC_Avg,WS_ms_Avg,PTemp_C"]
    headings += ["TS,W/m^2,Deg C,meters/second,Deg C", ",Avg,Avg,Avg,Smp"]
    rows = csv(weather_frame().assign(box=40), header=False)
    assert_clean_weather(weather(lines(*headings) + rows, **SITE))


def test_ten_minute_and_three_hour_steps():
    times = pd.date_range("2023-01-01", periods=8760 * 6, freq="10min")
    fine = pd.DataFrame(
        {"time": times, "GHI (Wh/m2)": weather_frame().ghi_w_m2.to_numpy().repeat(6) / 6}
    )
    hourly = weather(fine, **SITE).year().irradiance_w_m2.reshape(-1, 6).mean(axis=1)
    assert hourly == pytest.approx(weather_frame().ghi_w_m2.to_numpy())
    coarse = weather_frame().resample("3h", on="time").mean().reset_index()
    year = weather(coarse, **SITE).year().irradiance_w_m2
    assert (len(year), year.sum()) == (8760, pytest.approx(hourly.sum()))


@pytest.mark.parametrize("clock_h", [0, 1, 3, -5, 11])
def test_a_clock_that_is_not_stated_is_found(clock_h):
    reading = weather(weather_frame(clock_h), **SITE)
    assert_clean_weather(reading)
    assert told(reading.notes, "weather.clock_found", zone=clock_h or "UTC")


def test_a_stated_clock_that_is_off_is_obeyed_with_a_warning():
    reading = weather(weather_frame(-1), weather_utc_offset_h=2, **SITE)
    off_h = pytest.approx(3, abs=0.05)
    assert told(reading.year().warnings[:1], "weather.clock_early", off_h=off_h, offset="-1")
    assert np.array_equal(reading.year().irradiance_w_m2, weather_frame(-1).ghi_w_m2)


def test_stamps_that_mark_the_end_look_an_hour_late_until_the_user_says_so():
    text = csv(weather_frame(1), date_format="%Y-%m-%dT%H:%MZ")
    assert told(weather(text, **SITE).warnings[:1], "weather.clock_or_stamps_late", offset="1")
    assert_clean_weather(weather(text, weather_stamps="end", **SITE))


def test_a_site_on_a_half_hour_clock():
    text = csv(weather_frame(0), date_format="%Y-%m-%dT%H:%MZ")
    year = weather(text, **SITE | {"utc_offset_h": 2.5}).year().irradiance_w_m2
    assert centre_h(year) == pytest.approx(centre_h(weather_frame().ghi_w_m2) + 0.5)
    assert year.sum() == pytest.approx(weather_frame().ghi_w_m2.sum())


def test_the_users_position_overrules_the_files_with_a_warning():
    reading = weather(epw(weather_frame()), latitude=-12)
    assert reading.place == Place(-12, 34, 2)
    places = {"latitude": 12, "longitude": 34, "site_latitude": -12}
    assert told(reading.warnings[:1], "weather.other_place", **places)
    titled = weather("Lat: 12.5 S, Lon: 34° W\n" + csv(weather_frame()))
    assert titled.place == Place(-12.5, -34, -2)


def test_wind_and_temperature_may_be_missing():
    reading = weather(weather_frame().drop(columns="temp_c").assign(wind_ms=-999), **SITE)
    assert (reading.year().temp_c, reading.year().wind_ms) == (None, None)
    assert reading.summary()["wind_height_m"] is None
    assert told(reading.notes, "weather.no_temperature")
    assert told(reading.notes, "weather.no_wind")


def test_less_than_a_year_is_read_but_not_sized_on():
    reading = weather(weather_frame()[: 364 * 24], **SITE)
    assert reading.summary()["days"] == 364
    with refused("weather.under_a_year", count=364, span=(date(2023, 1, 1), date(2023, 12, 30))):
        reading.year()


def test_365_days_that_include_29_february_make_a_year():
    frame = weather_frame().assign(time=pd.date_range("2024-01-01", periods=8760, freq="h"))
    reading = weather(frame, **SITE)
    assert np.array_equal(reading.year().wind_ms[1416:-24], frame.wind_ms[1440:])
    assert told(reading.notes, "file.gaps_filled", what="wind", missing=24)


def test_a_long_gap_is_refused_with_its_dates():
    frame = weather_frame()
    frame.loc[744:1415, "wind_ms"] = None
    february = [(datetime(2023, 2, 1), datetime(2023, 3, 1))]
    with refused("file.long_gap", what="wind", spans=february):
        weather(frame, **SITE)
    assert weather(frame, wind_column="none", **SITE).year().wind_ms is None
    with refused("file.long_gap", what="sunshine", spans=february):
        weather(frame.dropna(), **SITE)


def test_of_several_years_the_most_usual_is_used():
    def scaled(year, factor):
        frame = weather_frame().assign(time=HOURS + pd.DateOffset(years=year - 2023))
        return frame.assign(ghi_w_m2=frame.ghi_w_m2 * factor)

    reading = weather(pd.concat([scaled(2021, 1), scaled(2022, 0.9), scaled(2023, 1.08)]), **SITE)
    assert_clean_weather(reading)
    assert reading.summary()["days"] == 1095


@pytest.mark.parametrize(
    ("change", "key", "answer"),
    [
        (lambda f: f.rename(columns={"ghi_w_m2": "A"}), "ghi_column", "A"),
        (lambda f: f.assign(ghi_2=1.5), "ghi_column", "ghi_w_m2"),
        (lambda f: f.assign(temp_2=1.5), "temp_column", "temp_c"),
        (lambda f: f.assign(wind_2=1.5), "wind_column", "wind_ms"),
        (lambda f: f.assign(GHI=f.pop("ghi_w_m2") / 1000), "ghi_unit", "kW/m2"),
        (lambda f: f.assign(ghi_w_m2=f.ghi_w_m2 * 3.6), "ghi_unit", "kJ/m2"),
        (lambda f: f.assign(temp=f.pop("temp_c") * 1.8 + 32), "temp_unit", "F"),
    ],
)
def test_what_is_open_is_asked_and_the_answer_settles_it(change, key, answer):
    frame = change(weather_frame())
    with pytest.raises(Ambiguous) as asked:
        weather(frame, **SITE)
    assert asked.value.key == f"site.{key}"
    assert answer in asked.value.options
    assert_clean_weather(weather(frame, **SITE, **{key: answer}))


@pytest.mark.parametrize(
    ("change", "code", "values"),
    [
        (lambda f: f.assign(ghi_w_m2=f.ghi_w_m2 / 6), "weather.unlikely_sunshine", {}),
        (lambda f: f.assign(wind_ms=f.wind_ms * 3.6), "weather.unlikely_wind", {}),
        (
            lambda f: f.assign(ghi_w_m2=f.ghi_w_m2 * (HOURS.month != 6)),
            "weather.dark_days",
            {"count": 30},
        ),
        (
            lambda f: f.assign(temp_c=f.temp_c.mask(f.index == 8, 85)),
            "weather.impossible",
            {"count": 1, "row": 10},
        ),
    ],
)
def test_the_implausible_is_flagged(change, code, values):
    assert told(weather(change(weather_frame()), **SITE).warnings, code, **values)
