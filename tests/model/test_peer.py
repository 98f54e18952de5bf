import pytest
from pytest import approx

import mgcore
from mgcore.model.conditions import conditions_of
from tests.peer import peer_microgrid

LOSSLESS = {
    "battery": {
        "soc_max": 1,
        "round_trip": 1,
        "self_discharge_per_month": 0,
        "fade_per_cycle": 0,
        "replace_by": "years",
        "replacement_fraction": 1,
    },
    "generator": {
        "min_load": 0,
        "om_fraction": 0,
        "om_per_hour": 0,
        "start_cost": 0,
        "stop_cost": 0,
        "replacement_fraction": 1,
        "life_years": 200,
    },
    "converter": {"inverter_efficiency": 1, "rectifier_efficiency": 1, "capex_per_kw": 0},
    "finance": {"interest_rate": 0.05, "inflation_rate": 0},
}


@pytest.mark.parametrize("sizes", [(283, 0, 212, 16), (120, 0, 60, 16), (200, 0, 150, 5)])
def test_the_lossless_limit_is_microgrids_py(sizes):
    project, design = mgcore.Project(**LOSSLESS), mgcore.Design(*sizes)
    ours = mgcore.simulate(project, design).results
    stats, costs = peer_microgrid(conditions_of(project), design).simulate()
    assert ours.generator_kwh == approx(stats.gen_energy, rel=1e-9)
    assert ours.generator_hours == approx(stats.gen_hours)
    assert ours.fuel == approx(stats.gen_fuel, rel=1e-9)
    assert ours.dumped_kwh == approx(stats.spilled_energy, rel=1e-9)
    assert ours.unmet_kwh == approx(stats.shed_energy, abs=1e-6)
    assert (ours.npc, ours.lcoe) == approx((costs.npc, costs.lcoe), rel=1e-9)
