"""The studies as people read them, in any language and for every part."""

import re
from dataclasses import replace
from functools import partial

import pytest

import mgcore
from mgcore.present.common.blocks import Figure, Stats, Table
from mgcore.present.common.charts import spec_of
from mgcore.present.common.units import Units
from mgcore.present.explore import comparisons, solvers, trade_offs
from mgcore.present.explore.pareto import SIZES, ParetoSet
from mgcore.present.sensitivity import price_map, shifts, summary, sweep_figures, tornado
from mgcore.present.sensitivity.sweeps import Sweep
from mgcore.present.sensitivity.trend import trend_of
from mgcore.present.sensitivity.varied import Varied
from mgcore.project.parts import DESIGN_PARTS, chosen_parts
from mgcore.studies import break_even
from mgcore.studies.price_map import FUEL
from mgcore.studies.price_map import price_map as cells_of
from mgcore.studies.tornado import tornado as swings_of
from mgcore.studies.trade_offs import trade_offs as trade_offs_of
from mgcore.words import speaking
from tests.ui import studies
from tests.words import PSEUDO

rough = studies.rough

PROJECT = mgcore.Project(design={"generator_kw": 7})
UNITS = Units.of(PROJECT)
OWN = mgcore.Design(283, 1, 212, 7)


def swept(values, key=FUEL):
    return Sweep(PROJECT, key, mgcore.sweep(PROJECT, key, values), UNITS)


def every_measure(sweep):
    found = [one for name in sweep_figures.MEASURES for one in sweep_figures.figures(sweep, name)]
    return replace(sweep_figures.section(sweep), blocks=[*found, sweep.table()])


def compared(by):
    presenter = solvers.section if by == "solvers" else partial(comparisons.section, by)
    return partial(presenter, PROJECT, mgcore.compare(PROJECT, by), UNITS)


STUDIES = {
    **{by: partial(compared, by) for by in (*comparisons.SUBJECTS, "solvers")},
    "trade-offs": lambda: partial(trade_offs.section, PROJECT, trade_offs_of(PROJECT, 20), UNITS),
    "sweep": lambda: partial(every_measure, swept([0.5, 2])),
    "other key": lambda: partial(every_measure, swept([10, 20], "converter.life_years")),
    "tornado": lambda: partial(tornado.section, PROJECT, swings_of(PROJECT, OWN), UNITS),
    "map": lambda: partial(price_map.section, PROJECT, cells_of(PROJECT, 2), UNITS),
    "shifts": lambda: partial(shifts.section, PROJECT, break_even.shifts(PROJECT, OWN), UNITS),
    "grid": lambda: partial(summary.break_even_section, PROJECT, mgcore.simulate(PROJECT, OWN)),
}


def under(key, spec):
    """All that a chart's specification has under that key, at any depth."""
    if isinstance(spec, dict):
        yield from [spec[key]] if key in spec else []
        spec = list(spec.values())
    for item in spec if isinstance(spec, list) else ():
        yield from under(key, item)


def read(section):
    """Its words, its figures and its colours."""
    words, figures, colours = [section.title, section.lead], [], []
    for block in section.blocks:
        if isinstance(block, Stats):
            words += [text for stat in block.items for text in vars(stat).values()]
        if isinstance(block, Figure | Table):
            words += [block.title, block.note, *block.data.columns]
            words += [cell for cell in block.data.to_numpy().flat if isinstance(cell, str)]
            figures.append(block.data.select_dtypes(["number", "bool"]).to_csv(header=False))
        if isinstance(block, Figure):
            spec = spec_of(block.chart)
            tables = spec.pop("datasets").values()
            del spec["config"]
            words += filter(None, under("title", spec))
            words += [name for names in under("domain", spec) for name in names or ()]
            colours += [*under("range", spec), *(list(t.get("colour", ())) for t in tables)]
    return " ".join(map(str, words)), figures, colours


@pytest.mark.parametrize("name", STUDIES)
def test_another_language_changes_every_word_and_no_figure_or_colour(name, rough):
    present = STUDIES[name]()
    english, *in_english = read(present())
    with speaking(PSEUDO):
        words, *in_pseudo = read(present())
    assert in_pseudo == in_english and all(in_english)
    assert re.findall(r"\d+", words) == re.findall(r"\d+", english)
    assert set(re.findall(r"\w*[aeiouAEIOU]\w*", words)) <= {"MMBtu"}


def test_every_part_has_its_line_in_a_sweep_and_its_axis_in_the_pareto_set(rough):
    sweep = swept([0.5, 2])
    charts = [spec_of(figure.chart) for figure in sweep_figures.figures(sweep, "sizes")]
    scales = [chart["layer"][0]["encoding"]["color"]["scale"] for chart in charts]
    drawn = {pair for one in scales for pair in zip(one["domain"], one["range"], strict=True)}
    assert drawn == {(str(part.label), part.colour) for part in chosen_parts(PROJECT)}
    assert set(SIZES) == {part.size for part in DESIGN_PARTS}
    designs = [(100, 1, 50, 7), (200, 2, 80, 9)]
    pareto = ParetoSet(PROJECT, [mgcore.simulate(PROJECT, one) for one in designs], UNITS)
    first = pareto.pairs(SIZES)[0]
    assert first == ("pv_modules", "battery_kwh")
    assert pareto.figure(first).data.iloc[1, 1:3].tolist() == pytest.approx([200 * 0.255, 80])


@pytest.mark.parametrize(
    ("values", "trend"),
    [
        ([1, 2, 3], ("rises", "1", "3")),
        ([3, float("nan"), 1], ("falls", "3", "1")),
        ([2.1, 2.2], ("stays", "2", "2")),
        ([2, 9, 1, 3], ("wanders", "1", "9")),
        ([float("nan")], ("undefined", "", "")),
    ],
)
def test_trends(values, trend):
    assert trend_of(values, "{:.0f}".format) == trend


def test_a_chart_reads_from_left_to_right_whichever_way_the_input_was_swept(rough):
    up = swept([0.5, 3])
    down = replace(up, points=up.points[::-1])
    costs = [f"${point.results.lcoe:.3f}" for point in up.points]
    for sweep in up, down:
        assert re.findall(r"\$[\d.]+", sweep_figures.figures(sweep, "lcoe")[0].title) == costs


def test_a_value_has_its_unit_in_the_users_currency():
    units = Units("KES", 100)
    assert Varied(FUEL, units).text(1.5) == "KES 150/L"
    assert Varied("finance.other_capex", units).text(20) == "KES 2,000"
    with speaking(PSEUDO):
        assert Varied("finance.capex_per_connection", units).text(3) == "KES 300/cõnnéctîõn"
