import pytest
from playwright.sync_api import sync_playwright

from tests.browser.driver import CHROMIUM, LAUNCH, App, serve


@pytest.fixture(scope="session")
def browser():
    if CHROMIUM is None:
        pytest.skip("no Chromium on the PATH")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(**LAUNCH)
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def url(browser):
    with serve() as (address, _):
        yield address


@pytest.fixture
def app(browser, url):
    """A new visitor, who has not opened a page yet."""
    visitor = App(browser, url)
    yield visitor
    visitor.context.close()
    elsewhere = [seen for seen in visitor.requested if not seen.startswith((url, "data:", "blob:"))]
    assert not elsewhere, "the app must work offline"
