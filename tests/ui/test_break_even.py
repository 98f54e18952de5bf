import pytest

from tests.ui import studies
from tests.ui.pages import EXTREMES, checked, open_script
from tests.ui.studies import lead_of, project_of, reported, tick_for_report

rough = studies.rough

VIEWS = ["grid", "shifts", "other-power"]


def break_even(view, settings=None):
    return open_script("pages/break_even.py", settings, ("break-even", view))


@pytest.mark.parametrize("name", EXTREMES)
def test_extreme_projects(name, rough):
    pages = [break_even(view, rough(name)) for view in VIEWS]
    verdict, moves, others = map(lead_of, pages)
    if name in ("no feasible design", "nothing built"):
        assert all("serves none of the load" in lead for lead in (verdict, moves, others))
        return
    winner = "Extending the grid" if name == "10 MW load" else "The microgrid"
    assert verdict.startswith(f"{winner} is cheaper")
    assert "break-even distance stays between" in moves
    assert others.startswith("A kWh from the microgrid costs")
    assert reported(tick_for_report(pages[1]))["break-even-shifts"].lead.startswith(moves)


def test_what_people_pay_today_can_be_edited(rough):
    page = break_even(VIEWS[2], rough())
    assert lead_of(page).endswith("less than the cheapest kerosene.")
    box = next(one for one in page.main.text_input if one.label.startswith("Kerosene, from"))
    checked(box.set_value("0.1").run())
    assert project_of(page).grid.kerosene_low_per_kwh == 0.1
    assert lead_of(page).endswith("more than the cheapest kerosene.")
