import csv
import io
import re

import pytest
from pypdf import PdfReader

import mgcore


def rows(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def litres_and_hours(app):
    found = re.search(r"generator for (\d+) hours\. The day takes ([\d.]+) L", app.text())
    return float(found[2]), int(found[1])


def test_an_operator_plans_a_dull_day(app):
    year = mgcore.simulate(mgcore.Project())
    dullest = year.hourly["pv_kw"].resample("D").sum().idxmin()
    name, rating_kw = f"{dullest.day} {dullest:%B}", year.design.generator_kw

    app.open()
    app.go("Dispatch")
    app.click("Dullest day")
    assert f"On {name}, run the generator" in app.text()
    # The rule's fuel is that of the year's simulation on that day, by the generator's fuel curve.
    output_kw = year.hourly.loc[f"{dullest:%Y-%m-%d}", "generator_kw"]
    rule_litres = 0.246 * output_kw.sum() + 0.08145 * rating_kw * (output_kw > 0).sum()
    assert float(re.search(r"against ([\d.]+) L", app.text())[1]) == pytest.approx(
        rule_litres, 0.02
    )
    assert litres_and_hours(app)[0] < 0.95 * rule_litres

    # The battery reads 30 % tonight, must be no lower tomorrow night, and nobody is to be cut off.
    app.pick("Battery and limits")
    app.fill("Charge at the start", 30)
    app.fill("Charge at the end", 30)
    app.fill("Most load shed", 0)
    limits = {"day": dullest.day_of_year, "start_soc": 0.3, "end_soc": 0.3, "max_unmet": 0}
    expected = mgcore.dispatch(mgcore.Project(dispatch=limits))
    litres, hours_on = litres_and_hours(app)
    assert litres == pytest.approx(expected.results.fuel, abs=0.05)
    assert "Best plan: the battery goes from 30 % to 30 %" in app.text()
    assert "The rule ends with the battery at 10 %" in app.text()

    hours = rows(app.download("Hours (CSV)"))
    planned_kw = [float(hour["Generator (kW)"]) for hour in hours]
    running = {at for at, kw in enumerate(planned_kw) if kw}
    assert len(hours) == 24 and len(running) == hours_on
    assert litres == pytest.approx(
        0.246 * sum(planned_kw) + 0.08145 * rating_kw * hours_on, abs=0.05
    )
    assert not any(float(hour["Unmet (kW)"]) for hour in hours)

    orders = [row["What to do"] for row in rows(app.download("Instructions (CSV)"))]
    runs = re.findall(r"Run the generator (\d\d):00 to (\d\d):00", " ".join(orders))
    assert {hour for start, end in runs for hour in range(int(start), int(end))} == running

    (page,) = PdfReader(io.BytesIO(app.download("Sheet for the wall"))).pages
    sheet = " ".join(page.extract_text().split())
    assert f"Plan for {name}" in sheet and f"Fuel needed: {litres:g} L" in sheet
    assert all(order in sheet for order in orders)

    app.page.reload()
    assert litres_and_hours(app.settle()) == (litres, hours_on)
