import pytest

import mgcore
from mgcore.present.common import pictures
from mgcore.present.common.blocks import Figure, Table
from mgcore.studies import estimates
from mgcore.studies.estimates import QUICK_S
from mgcore.ui.show import plain
from tests.ui import studies
from tests.ui.pages import EXTREMES, open_script, text_of
from tests.ui.studies import (
    is_stale,
    lead_of,
    press,
    project_of,
    reported,
    set_fuel_price,
    tick_for_report,
    type_in,
)

rough = studies.rough


def explore(view, settings=None):
    return open_script("pages/explore.py", settings, ("explore", view))


@pytest.mark.parametrize("name", EXTREMES)
@pytest.mark.parametrize("view", ["technologies", "architectures", "strategies"])
def test_comparisons_of_extreme_projects(view, name, rough):
    page = explore(view, rough(name))
    lead = lead_of(page)
    if name == "no feasible design":
        assert lead.startswith("None of these keeps the limits")
    else:
        assert "is best for the balanced goal" in lead
    if (view, name) == ("architectures", "no sun"):
        assert "PV" not in text_of(page)


@pytest.mark.parametrize("name", EXTREMES)
def test_trade_offs_of_extreme_projects(name, rough):
    page = explore("trade-offs", rough(name))
    start = "No design keeps the limits" if name == "no feasible design" else "The cheapest plant"
    assert lead_of(page).startswith(start)
    assert project_of(press(page, "Adopt this design")).design.is_chosen


@pytest.mark.parametrize("name", EXTREMES)
def test_the_race_of_extreme_projects(name, rough):
    page = explore("solvers", rough(name))
    assert ("No solver" if name == "no feasible design" else "solvers end within") in lead_of(page)


def test_any_row_can_be_adopted_after_another(rough):
    page = explore("technologies", rough())
    rows = {row.name: row for row in mgcore.compare(mgcore.Project().with_values(rough()))}
    for name in "Lead-acid + microturbine", "Li-ion + diesel":
        adopted = mgcore.simulate(project_of(press(page, plain(name))))
        assert adopted.results.lcoe == pytest.approx(rows[name].results.lcoe)
        assert not is_stale(page)


def test_a_price_typed_back_to_its_presets_does_not_pass_to_an_adopted_part(rough):
    today = rough() | {"prices": "today"}
    explore("technologies", today)  # another visitor, with equal values
    page = explore("technologies", today | {"battery.capex_per_kwh": 320})
    assert project_of(press(page, plain("Lead-acid + diesel"))).battery.capex_per_kwh == 180


def test_a_stale_comparison_says_so_and_the_report_has_a_fresh_one(rough):
    page = explore("strategies", rough())
    before = lead_of(tick_for_report(page))
    set_fuel_price(page, 2.0)
    assert is_stale(page) and lead_of(page) == before
    fresh = reported(page)["strategies"]
    assert page.button(key="adopt-strategies-Cycle charging").disabled
    press(page, "Compare strategies")
    assert not is_stale(page) and fresh.lead == lead_of(page) != before
    radar = fresh.blocks[1]
    assert "Dumped energy" in pictures.svg(radar) and "NaN" not in pictures.svg(radar)


def test_a_trade_off_is_picked_and_adopted_with_its_generator(rough):
    page = explore("trade-offs", rough())
    type_in(page, Generator=7)
    studies.type_in(page, **{"Design, cheapest": 40})
    project = project_of(press(page, "Adopt this design"))
    expected = mgcore.pareto(mgcore.Project().with_values(rough()), generator_kw=7)[39]
    assert mgcore.simulate(project).design == expected.design
    assert not is_stale(page) and "Design 40 has" in text_of(page)
    blocks = reported(tick_for_report(page))["trade-offs"].blocks
    assert sum(isinstance(block, Figure) for block in blocks) == 3
    assert max(len(block.data) for block in blocks if isinstance(block, Table)) <= 30


def test_a_slow_solver_starts_nothing_without_a_click(rough, monkeypatch):
    monkeypatch.setattr(estimates, "QUICK_S", QUICK_S)  # which `rough` raises
    slow = {"search.solver": "annealing", "operation.step_minutes": 10}
    page = explore("technologies", rough() | slow)
    assert [b.label for b in page.main.button if b.key != "reconnect"] == ["Compare technologies"]
    assert "takes a while" in lead_of(page)
