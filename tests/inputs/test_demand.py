import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mgcore.inputs.demand import site_load
from mgcore.inputs.months import month_means
from mgcore.inputs.village import mean_day_by_row
from mgcore.project import Project
from mgcore.project.site import TIMBILA_DAY_KW
from mgcore.words import speaking
from tests.inputs.said import told
from tests.memos import empty_memos
from tests.words import PSEUDO

STEADY = {"daily_variation": 0, "hourly_variation": 0}


def days(**load):
    return site_load(Project(load=load)).load_kw.reshape(365, 24)


def test_timbilas_year_is_its_day_within_a_fifth():
    year = days()
    assert year.mean(axis=0) == pytest.approx(TIMBILA_DAY_KW)
    assert np.abs(year / TIMBILA_DAY_KW - 1).max() == pytest.approx(0.2, abs=0.02)


def test_variation_has_the_spread_of_a_uniform_draw():
    by_day = days(day_kw=2, daily_variation=0.3, hourly_variation=0)
    assert np.ptp(by_day, axis=1).max() < 1e-9
    assert by_day.std() == pytest.approx(2 * 0.3 / 3**0.5, rel=0.08)
    assert by_day.mean() == pytest.approx(2)


def test_weekends_and_seasons_multiply_the_day():
    year = days(day_kw=10, weekend_factor=0.5, monthly_factors=[2] + [1] * 11, **STEADY)
    assert year[:8, 0] == pytest.approx([20, 20, 20, 20, 20, 10, 10, 20])  # from a Monday
    assert year[31, 0] == pytest.approx(10)


def test_the_generic_village_peaks_in_the_evening():
    day = days(shape="generic", kwh_per_day=100).mean(axis=0)
    assert day.sum() == pytest.approx(100)
    # On paper: exp(sin(0.3409 − sin 14.288 − 3.5282)) / exp(sin 0.3409) = 2.362 / 1.397.
    assert (day.argmax(), day[21] / day[0]) == (21, pytest.approx(1.691, abs=0.001))


def test_lights_that_fill_their_hours_run_past_midnight():
    lights = {"count": 10, "watts": 30, "hours": 12, "from_h": 18, "to_h": 6}
    year = days(appliances=[lights], **STEADY)
    assert year == pytest.approx(np.tile([0.3] * 6 + [0] * 12 + [0.3] * 6, (365, 1)))


def test_one_mill_draws_its_full_power_and_many_average_out():
    one, many = (days(customers={"mill": count}, **STEADY) for count in (1, 1000))
    assert one.max() == pytest.approx(5, rel=0.06)
    assert many.max() / 1000 == pytest.approx(5 * 3 / 9, rel=0.2)
    assert not one[6::7].any() and not one[:, 17:].any()  # shut on Sundays and evenings


def test_two_rows_of_one_kind_switch_independently():
    year = days(customers=[{"kind": "mill", "count": 1}] * 2, **STEADY)
    both_on = (year[:, 8:17] > 7.5).mean() * 7 / 6
    assert both_on == pytest.approx((3 / 9) ** 2, abs=0.02)


def test_a_customers_own_energy_replaces_the_typical():
    rows = [{"kind": "household-3", "count": 50, "kwh_per_day": 0.4}, {"kind": "pump", "count": 2}]
    assert days(customers=rows).mean() * 24 == pytest.approx(50 * 0.4 + 2 * 1.1 * 5)


@given(
    count=st.integers(1, 5000),
    watts=st.floats(1, 1e5),
    start=st.floats(0, 24),
    end=st.floats(0, 24),
    used=st.floats(0.01, 1),
    week=st.integers(1, 7),
)
def test_any_appliance_uses_watts_times_hours(count, watts, start, end, used, week):
    hours = max(((end - start) % 24 or 24) * used, 0.01)
    if hours > ((end - start) % 24 or 24):
        end = (start + 1) % 24
    row = {"count": count, "watts": watts, "hours": hours, "from_h": start, "to_h": end}
    project = Project(load={"appliances": [row | {"days_per_week": week}]})
    kwh = count * watts / 1000 * hours * week / 7
    load_kw = site_load(project).load_kw
    assert load_kw.min() >= 0
    assert load_kw.mean() * 24 == pytest.approx(kwh)
    assert mean_day_by_row(project.load)["Appliance 1"].sum() == pytest.approx(kwh)


def test_scaling_keeps_the_shape_and_says_so():
    scaled = site_load(Project(load={"kwh_per_day": 50}))
    assert month_means(scaled.load_kw) == pytest.approx(month_means(days()) * 50 / 203.43)
    assert told(scaled.notes[-1:], "load.scaled", given_kwh=pytest.approx(203.43), wanted_kwh=50)


def test_a_hopeful_survey_is_questioned_until_it_is_scaled():
    hopeful = {"customers": {"household-4": 100}}
    each = pytest.approx(103, abs=0.5)
    assert told(site_load(Project(load=hopeful)).warnings, "load.survey_high", kwh_month=each)
    assert not site_load(Project(load=hopeful | {"kwh_per_day": 30})).warnings
    assert not site_load(Project(load={"customers": {"household-2": 100}})).warnings


def test_a_survey_gives_the_same_load_in_any_language():
    survey = {"customers": {"household-4": 9}, "appliances": [{"watts": 50, "hours": 2}]}
    english, rows = site_load(Project(load=survey)), mean_day_by_row(Project(load=survey).load)
    empty_memos()
    with speaking(PSEUDO):
        other = site_load(Project(load=survey))
        assert not mean_day_by_row(Project(load=survey).load).keys() & rows.keys()
        assert not site_load(Project(load=survey | {"kwh_per_day": 3})).warnings
    assert other is not english and np.array_equal(other.load_kw, english.load_kw)
    assert other.warnings == english.warnings != ()


def test_another_source_can_be_tried_without_losing_the_survey():
    both = {"customers": {"pump": 1}, "day_kw": 2}
    assert days(**both).mean() * 24 == pytest.approx(5.5)
    assert days(**both, shape="typed").mean() * 24 == pytest.approx(48)
