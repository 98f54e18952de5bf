import io
import re

import pypdf
from playwright.sync_api import expect
from pytest import approx

import mgcore
from tests.browser import lifetime_steps, site_steps

SUNSHINE = [5.5, 6.0, 6.3, 6.4, 6.2, 5.9, 5.4, 5.1, 5.5, 5.8, 5.6, 5.2]


def test_an_engineer_goes_from_a_survey_to_a_staged_plan_and_a_pdf(app, tmp_path):
    app.open()
    site_steps.enter_position(app, 12.5, -8, 0)
    site_steps.enter_monthly_means(app, SUNSHINE)
    site_steps.enter_survey(app, {"household-2": 80, "household-3": 20})
    # Tiers 2 and 3 start at 0.2 and 1 kWh a day.
    assert "36 kWh a day" in app.text()
    sentence, purchases = lifetime_steps.plan_in_stages(app, 10)

    app.go("Save and report")
    (tmp_path / "village.toml").write_bytes(app.download("Save the project"))
    project = mgcore.load_project(tmp_path / "village.toml")
    expect(app.answer).to_contain_text(f"${mgcore.lifetime(project).results.lcoe:.3f}/kWh")
    life = mgcore.lifetime(project).to_dict()
    loads = [year["load_kwh"] for year in life["years"][:11]]
    assert loads == approx([36 * 365 * 1.1**year for year in range(11)])
    assert len(life["stages"]) == 3
    shown = [lifetime_steps.amount(text) for text in purchases["Investment"].values()]
    assert shown[:3] == approx([stage["capex"] for stage in life["stages"]], rel=0.005)

    pdf = pypdf.PdfReader(io.BytesIO(app.download("PDF report")))
    text = re.sub(r"\s", "", "".join(page.extract_text() for page in pdf.pages))
    assert re.sub(r"\s", "", sentence) in text
    assert "36kWhaday" in text
    order = sentence.partition(" Over ")[0]
    assert re.sub(r"\s", "", order) in re.sub(r"\s", "", pdf.pages[0].extract_text())
