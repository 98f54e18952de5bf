"""`python -m scripts.take_pictures` makes the README's pictures of the app, in Chromium."""

from playwright.sync_api import sync_playwright

from tests.browser.driver import LAUNCH, ROOT, App, serve

PICTURES = {"overview": "", "dispatch": "dispatch?dispatch.day=279"}

if __name__ == "__main__":
    with serve() as (url, _), sync_playwright() as playwright:
        app = App(playwright.chromium.launch(**LAUNCH), url)
        for name, address in PICTURES.items():
            app.open(address).screenshot(ROOT / "docs" / "pictures" / f"{name}.png")
