import numpy as np
from pytest import approx

import mgcore
from mgcore.model.renewables import hub_speed_ms, module_output_kw, turbine_output_kw
from mgcore.project.equipment import Pv, Wind


def test_a_module_at_its_noct_conditions():
    cell_c = 20 + 0.9 * 25.7
    expected = 0.255 * 0.8818 * 0.8 * (1 - 0.0045 * (cell_c - 25))
    assert module_output_kw(Pv(), np.array([800.0, 0]), np.full(2, 20.0)) == approx([expected, 0])


def test_the_turbines_curve_at_its_corners():
    speeds_ms = np.array([0, 2.79, 2.8, 6.9, 11, 22, 22.01])
    expected = [0, 0, 0, 3.5 * (6.9 / 11) ** 3, 3.5, 3.5, 0]
    assert turbine_output_kw(Wind(), speeds_ms) == approx(expected)


def test_the_turbines_curve_never_falls_or_passes_its_rating():
    output_kw = turbine_output_kw(Wind(), np.linspace(0, 22, 500))
    assert np.diff(output_kw).min() >= 0
    assert (output_kw.min(), output_kw.max()) == (0, 3.5)


def test_a_makers_curve_is_linear_and_nothing_outside():
    wind = Wind(power_curve=[[3, 1], [7, 2], [20, 2]])
    assert turbine_output_kw(wind, np.array([2.9, 5, 20, 21])) == approx([0, 1.5, 2, 0])


def test_a_curve_well_above_the_rating_is_warned_of():
    project = mgcore.Project(wind={"power_curve": [[3, 0], [11, 5.4]]})
    assert "wind.power_curve" in " ".join(mgcore.simulate(project, {"turbines": 1}).warnings)


def test_wind_shear():
    wind = Wind(hub_height_m=40, shear_exponent=0.5)
    assert hub_speed_ms(wind, np.array([3.0]), 10) == approx([6])
