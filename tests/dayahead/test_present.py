"""What is said about plans that were worked out on paper."""

import io
import re
from dataclasses import replace

import numpy as np
import pytest
from pypdf import PdfReader

import mgcore
from mgcore.dayahead.daily import daily_energy
from mgcore.dayahead.generators import GeneratorOption
from mgcore.dayahead.lookahead import Control, LookAhead, look_ahead
from mgcore.dayahead.plan import plan_day
from mgcore.dayahead.stress import CASES, stress_test
from mgcore.present.common.blocks import Figure, Table
from mgcore.present.common.pictures import svg
from mgcore.present.common.units import Units
from mgcore.present.dayahead import generators, lookahead, moving, stress
from mgcore.present.dayahead import plan as day_plan
from mgcore.present.dayahead.calendar import calendar
from mgcore.present.dayahead.instructions import instructions_table, orders
from mgcore.present.dayahead.sheet import wall_sheet
from mgcore.words import speaking
from tests.dayahead.days import LOSSLESS, MIXED, typed_day
from tests.words import PSEUDO

DAY_ONE = {"dispatch.day": 1}
EVENING = [0] * 18 + [11] * 4 + [0] * 2


def words(load_kw, generator_kw=16, **limits):
    plan = plan_day(typed_day(load_kw, [0] * len(load_kw), 0, generator_kw, **limits))
    return [text for _, _, text in orders(plan)]


def test_a_steady_run_is_one_sentence_between_two_rests():
    assert words(EVENING) == [
        "Keep the generator off 00:00 to 18:00",
        "Run the generator 18:00 to 22:00 at 11 kW",
        "Keep the generator off 22:00 to 24:00",
    ]


@pytest.mark.parametrize(
    ("load_kw", "order"),
    [
        ([0, 6, 6, 9], "01:00 to 04:00: at 6 kW until 03:00, then 9 kW"),
        ([0, 5, 6, 7, 8, 9], "01:00 to 06:00, following the load (5 to 9 kW)"),
        # The generator cannot go below 30 % of 16 kW.
        ([0, 1, 6, 7, 8, 9], "01:00 to 06:00 at 4.8 to 9 kW, as in the table of hours"),
    ],
)
def test_a_changing_run_gives_its_settings(load_kw, order):
    assert words(load_kw)[1] == f"Run the generator {order}"


def test_shedding_is_an_order_too():
    assert words([4, 10, 8, 4], generator_kw=6)[1] == "Switch off 2 to 4 kW of load 01:00 to 03:00"


def test_the_lead_gives_fuel_and_cost_in_the_users_units():
    plan = plan_day(typed_day(EVENING, [0] * 24, 0, 16, DAY_ONE))
    litres = 44 * 0.246 + 64 * 0.08145
    dollars = litres * 0.8454 + 4 * 0.24 + 0.68 + 16 * 781.25 * 0.02 / 365
    lead = day_plan.lead(plan, Units("KES", 100, "gal", 1 / 3.785411784))
    assert lead.startswith("On 1 January, run the generator for 4 hours.")
    assert (
        f"takes {litres / 3.785411784:.2f} gal of fuel and costs KES {100 * dollars:,.0f}" in lead
    )


def test_a_rule_that_empties_the_battery_is_not_let_pass_for_cheaper():
    day = typed_day([2] * 4, [0] * 4, 10, 10, LOSSLESS, start_soc=0.9, end_soc=0.9)
    plan = plan_day(day)
    assert plan.rule_results.running_cost < plan.results.running_cost
    assert "battery at 10 % and the plan at 90 %" in day_plan.fine_print(plan)


def test_shedding_that_the_limit_allows_is_owned_up_to():
    plan = plan_day(typed_day([10, 10], [0, 0], 0, 16, max_unmet=0.05))
    assert "switches off 1 kWh of load, as the limit of 5 %" in day_plan.fine_print(plan)


def test_demand_response_says_what_moved_where_and_what_it_saved():
    # On paper: 2 kWh go from the evening into the sun, and spare 2 × 0.246 litres.
    load_kw, pv_kw = np.zeros(24), np.zeros(24)
    load_kw[19], pv_kw[12] = 8, 2
    plan = plan_day(typed_day(load_kw, pv_kw, 0, 10, LOSSLESS | DAY_ONE, movable_fraction=0.25))
    lead = moving.section(plan, Units()).lead
    assert "2 kWh is taken mainly from 19:00–20:00 and used mainly in 12:00–13:00" in lead
    assert "saves 0.492 L of fuel, $0.416 and 2 kWh of dump" in lead
    texts = [text for _, _, text in orders(plan)]
    assert "Run 2 kWh more of movable load 12:00 to 13:00" in texts
    assert "Hold back 2 kWh of movable load 19:00 to 20:00" in texts


@pytest.mark.parametrize(
    ("perfect", "yesterday", "verdict"),
    [
        (80, 90, "worth about $100 a year, or $200 with a perfect forecast"),
        (80, 130, "only with a good forecast, and then by about $200 a year"),
        (100, 130, "not worth buying"),
    ],
)
def test_the_verdict_on_a_controller_scales_by_the_years_generator_cost(
    perfect, yesterday, verdict
):
    plan = plan_day(typed_day(EVENING, [0] * 24, 0, 16))
    costs = {"rule": 100, "perfect": perfect, "yesterday": yesterday}
    controls = {
        name: Control(plan.schedule, replace(plan.results, running_cost=cost), np.ones(1))
        for name, cost in costs.items()
    }
    assert (
        verdict
        in lookahead.section(
            LookAhead(plan.problem, 1, 1, controls, 100, 1000, False), Units()
        ).lead
    )


@pytest.fixture(scope="module")
def mixed():
    return mgcore.dispatch(MIXED.with_values({"dispatch.day": 260, "dispatch.start_soc": 0.5}))


def test_the_stress_table_keeps_a_place_for_tests_to_come(mixed):
    cells = stress.table(mixed, [stress_test(mixed, "sun")], Units()).cells()
    for _, forecast, sun, *waiting in cells:
        assert "…" not in (forecast, sun) and waiting == ["…"] * (len(CASES) - 1)


def test_the_plans_charts_download_with_their_titles_and_axes(mixed):
    figures = [b for b in day_plan.section(mixed, Units()).blocks if isinstance(b, Figure)]
    assert len(figures) == 4
    assert all("Time of day" in svg(figure) for figure in figures[::2])
    assert figures[0].data["Generator (kW)"].sum() == pytest.approx(mixed.results.generator_kwh)


def test_the_totals_give_the_reserve_only_when_there_is_one():
    # On paper: 4 kW and half as much again are 1 kW more than the generator.
    plans = [
        plan_day(typed_day([4], [0], 0, 5, {"operation.reserve_load_fraction": share}))
        for share in (0, 0.5)
    ]
    without, held = (day_plan.totals_table(plan, Units()).cells() for plan in plans)
    assert [row[1:] for row in held if row not in without] == [["1 kWh", "1 kWh"]]


def test_another_language_has_other_words_and_the_same_figures(mixed):
    project, units = mixed.problem.project, Units()
    moved = mgcore.dispatch(project.with_values({"dispatch.movable_fraction": 0.2}))
    year, tests = mgcore.simulate(project), [stress_test(mixed, "sun")]
    options = [GeneratorOption(name, mixed, year) for name in generators.NAMES]
    ahead, daily = look_ahead(project, mixed.design, 260, 1), daily_energy(project, mixed.design)

    def texts():
        sections = [
            day_plan.section(moved, units),
            moving.section(moved, units),
            stress.section(mixed, tests, units),
            generators.section(options, units),
            lookahead.section(ahead, units),
        ]
        yield from (text for section in sections for text in (section.title, section.lead))
        for block in [calendar(daily, 260), *(b for section in sections for b in section.blocks)]:
            if isinstance(block, str):
                yield block
                continue
            yield from (block.title, block.note, *block.data.columns)
            if isinstance(block, Table):
                yield from (cell for row in block.cells() for cell in row)

    english = list(texts())
    with speaking(PSEUDO):
        other = list(texts())
        assert wall_sheet(project, moved).startswith(b"%PDF")
    for one, two in zip(english, other, strict=True):
        assert re.findall(r"\d+", one) == re.findall(r"\d+", two)
        assert not re.search(r"\d\.\d|[aeiou]", two.replace("septembre", "")), two


def test_the_sheet_is_one_page_with_every_order_and_the_name_as_typed(mixed):
    name = "Côte d'Ivoire $5 *x* <b> #pagebreak()"
    # An order in every hour, which is as long as the list gets.
    busy = replace(mixed.schedule, generator_kw=np.resize([0.0, 9.0], 24))
    for plan in (mixed, replace(mixed, schedule=busy)):
        (page,) = PdfReader(io.BytesIO(wall_sheet(MIXED.with_values({"name": name}), plan))).pages
        text = " ".join(page.extract_text().split())
        assert name in text and "Plan for 17 September" in text
        assert all(row[0] in text for row in instructions_table(plan).cells())
