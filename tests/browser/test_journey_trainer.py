import re

import pytest
from playwright.sync_api import expect

import mgcore


def test_a_trainer_shows_what_doubling_the_fuel_price_does(app):
    today, dear = (
        mgcore.size(mgcore.Project(generator={"fuel_price": price})) for price in (0.8454, 1.6908)
    )
    app.open()
    assert f"Electricity costs ${today.results.lcoe:.3f}/kWh" in app.text()
    app.go("Save and report")
    app.tab("Compare scenarios")
    app.box("Name this scenario").fill("Today")
    app.click("Pin it")

    app.go("Overview")
    app.fill("Fuel price", 1.6908)
    expect(app.answer).to_contain_text(
        f"Last change: +${dear.results.lcoe - today.results.lcoe:.3f}"
    )
    assert f"{dear.design.battery_kwh:.0f} kWh of battery" in app.text()
    # Diesel alone burns 30,300 L for 74,300 kWh, so 0.8454 more a litre adds 0.345 a kWh.
    alone = float(re.search(r"diesel alone: \$(0\.\d+)", app.text())[1])
    assert alone == pytest.approx(0.468 + 0.345, abs=0.003)

    app.go("Save and report")
    app.page.reload()
    text = app.settle().text()
    assert (
        f"${dear.results.lcoe:.3f}/kWh in “Now” and ${today.results.lcoe:.3f}/kWh in “Today”"
        in text
    )
    assert re.search(r"Fuel price\s+1.6908 \$/L\s+0.8454 \$/L", text)
    app.click("Reset")
    expect(app.answer).to_contain_text(f"${today.results.lcoe:.3f}/kWh")
