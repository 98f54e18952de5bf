import pytest
from pytest import approx

from mgcore import Project
from mgcore.inputs.readers.equipment import read_equipment
from mgcore.project import DataFile, catalogue
from mgcore.project.currency import with_currency, with_exchange_rate
from mgcore.project.items import KINDS, Item
from mgcore.words import speaking
from tests.words import PSEUDO, refused, values_of

RACK = Item(kind="rack", name="Quoted", size=5, price=1000, max_kw=2, chemistry="lead-acid")
SET = Item(kind="set", name="New", size=100, price=30_000, fuel_50=16, fuel_100=28)


@pytest.mark.parametrize("kind", KINDS)
def test_each_generic_item_is_in_use_once_picked_and_keeps_the_price(kind):
    assert catalogue.in_use(Project(), kind) is None and "estimate" in catalogue.source_of(kind)
    for item in catalogue.generic(kind):
        project = catalogue.picked(Project(), item)
        assert catalogue.in_use(project, kind) == item
        assert not any("capex" in key for key in project.settings())


def test_a_quotation_fills_its_parts_keys():
    battery = catalogue.picked(Project(), RACK).battery
    assert (battery.preset, battery.unit_kwh) == ("lead-acid", 5)
    assert (battery.capex_per_kwh, battery.kw_per_kwh) == (200, 0.4)
    pv = catalogue.picked(Project(), Item(kind="module", size=500, price=400)).pv
    assert (pv.module_kw, pv.capex_per_kw) == (0.5, 800)


def test_a_set_is_the_new_generator_or_one_more_listed():
    typed = Project(generator={"fuel_per_kwh": 0.9}, search={"generator_kw": [0, 20]})
    new = catalogue.picked(typed, SET)
    twice = catalogue.listed(catalogue.listed(typed, SET, "New"), SET, "New")
    assert new.design.generator_kw == 100 and not new.search.sizes_generator
    assert [(s.name, s.owned) for s in twice.generators] == [("New", False), ("New (2)", False)]
    for one in (new.generator, *twice.machines):
        assert (one.fuel_per_kwh, one.fuel_per_rated_kwh, one.capex_per_kw) == approx(
            (0.24, 0.04, 300)
        )


def test_a_price_stays_in_its_currency():
    item = Item(kind="inverter", size=10, price=500_000, currency="KES")
    with refused("display.unknown_rate", currency="KES"):
        catalogue.picked(Project(), item)
    kenyan = with_exchange_rate(with_currency(Project(), "KES"), 125)
    assert with_exchange_rate(catalogue.picked(kenyan, item), 100).converter.capex_per_kw == 500
    assert catalogue.picked(with_currency(kenyan, "$"), item).converter.capex_per_kw == 400
    assert catalogue.picked(kenyan, RACK).battery.capex_per_kwh == 200


def test_own_items_are_kept_edited_and_removed():
    dearer = RACK.model_copy(update={"name": "Dearer", "price": 2000})
    project = catalogue.picked(catalogue.with_items(Project(), [RACK, dearer, SET]), dearer)
    again = Project.build(Project.nest(project.settings()))
    assert catalogue.in_use(again, "rack") == dearer
    with refused("catalogue.name_taken", name="Quoted"):
        catalogue.replaced(again, dearer, RACK)
    assert catalogue.replaced(again, RACK, None).typed.equipment == (dearer, SET)


def sheet(text):
    return read_equipment(DataFile("quote.csv", text.encode()), "KES")


def test_a_sheet_is_read_as_a_supplier_writes_it():
    with speaking(PSEUDO):
        (module, rack, inverter), notices = sheet(
            "Quotation 17\n\nKind;Name;Size;Price (EUR);Efficiency;Temp coefficient;Qty\n"
            "Solar panel;A;550 Wp;99,50;;-0,35 %;40\n"
            "Battery;B;5,12;1 200;;;6\nInverter;7;12;;96;;1\n"
        )
    assert (module.size, module.price, module.currency) == (550, 99.5, "EUR")
    assert module.temp_coefficient == approx(0.0035)
    assert (rack.kind, rack.size, rack.price) == ("rack", 5.12, 1200)
    assert (inverter.name, inverter.price, inverter.efficiency) == ("7", None, 0.96)
    assert values_of(notices, "equipment.columns_unused")["columns"] == ["qty"]


@pytest.mark.parametrize(
    ("row", "code"),
    [
        ("cable,A,5,,", "equipment.unknown_kind"),
        ("module,A,0.55,,", "catalogue.bad_size"),
        ("set,A,50 kVA,,", "number.unreadable"),
        ("set,,50,,", "catalogue.incomplete"),
        ("set,A,50,9,", "catalogue.bad_fuel"),
        ("set,A,50,9,8", "catalogue.bad_fuel"),
        ("rack,A,5,9,", "catalogue.other_kind"),
    ],
)
def test_a_bad_row_is_named(row, code):
    with refused(code, file="quote.csv", row=3):
        sheet(f"kind,name,size,fuel_50,fuel_100\nrack,Good,5,,\n{row}\n")
