from contextlib import ExitStack

from playwright.sync_api import expect

from tests.browser import site_steps as steps
from tests.browser.driver import App, serve


def test_back_goes_to_the_last_tab_and_page_whatever_was_edited(app):
    def back():
        with app.rerun():
            app.page.go_back()

    app.open().go("Sizing")
    app.tab("Costs")
    app.go("Technologies")
    address = app.page.url
    for price in (1.5, 2):
        app.fill("Fuel price", price)
    assert app.page.url == address
    back()
    expect(app.page.get_by_role("tab", name="Costs")).to_have_attribute("aria-selected", "true")
    back()
    expect(app.page.get_by_role("tab").first).to_have_attribute("aria-selected", "true")
    assert "/sizing?" in app.page.url
    back()
    assert app.page.url.startswith(f"{app.url}/?project=")
    expect(app.box("Fuel price")).to_have_value("2")


def test_an_upload_outlasts_a_bad_one_and_a_killed_server(browser, tmp_path, data_folder):
    meter, env = tmp_path / "meter.csv", {"MGCORE_DATA": str(data_folder)}
    with serve(env=env) as (url, server):
        app = App(browser, url).open("site_and_load?project=new&tab-site=load")
        meter.write_text("load_kw\n" + "5\n" * 24, encoding="utf-8")
        steps.upload_load(app, meter)
        meter.write_text("hello\nworld", encoding="utf-8")
        steps.upload_load(app, meter)
        expect(app.main.get_by_test_id("stAlertContentError")).to_contain_text("meter.csv")
        assert "Demand is 120 kWh a day" in app.text()
        app.fill("Fuel price", 1.5)
        cost = app.answer.locator("b").first.inner_text()
        app.fill("Fuel price", 2)
        server.kill()
    with ExitStack() as restarted:
        with app.rerun():  # the tab that stayed open finds the new server by itself
            restarted.enter_context(serve(env=env, port=int(url.rpartition(":")[2])))
        assert "Demand is 120 kWh a day" in app.text()
        app.fill("Fuel price", 3)
        app.open(resume=True)
        expect(app.box("Fuel price")).to_have_value("3")
        app.click("Undo")
        app.click("Undo")
        expect(app.answer).to_contain_text(cost)
        app.click("Redo")
        expect(app.box("Fuel price")).to_have_value("2")
    app.context.close()
