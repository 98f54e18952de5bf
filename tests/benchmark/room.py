"""One visitor, then a workshop of twenty, each changing the fuel price in Chromium."""

import asyncio
import random
import time
from statistics import median, quantiles

import psutil
from playwright.async_api import async_playwright

import mgcore
from mgcore.present.answer import headline
from tests.benchmark.timing import Measure
from tests.browser.driver import CHROMIUM, LAUNCH, serve

VISITORS, EVERY_S, CHANGES = 20, 10, 12
FUEL_PRICE = 'input[type=number][aria-label^="Fuel price"]'

# From the key press to the first frame after the page's own sentence is the expected one.
TIME_THE_ANSWER = """expected => {
    window.answered = new Promise(resolve => document.addEventListener('keydown', key => {
        const watcher = new MutationObserver(() => {
            const lead = document.querySelector('.mg-lead')?.textContent.replaceAll('\\u00a0', ' ');
            if (lead !== expected) return;
            watcher.disconnect();
            requestAnimationFrame(() => resolve((performance.now() - key.timeStamp) / 1000));
        });
        watcher.observe(document.body, {subtree: true, childList: true, characterData: true});
        setTimeout(() => resolve(null), 30000);
    }, {once: true, capture: true}));
}"""


def questions(visitor):
    """Prices that nobody else asks for, so that no cache helps, each with its right answer."""
    asked = []
    for change in range(CHANGES):
        price = round(1 + change % 2 + change * 0.05 + visitor * 0.001, 4)
        project = mgcore.Project(generator={"fuel_price": price})
        asked.append((price, headline(project, mgcore.size(project))))
    return asked


async def arrive(browser, url):
    page = await browser.new_page(viewport={"width": 1366, "height": 768})
    await page.goto(url)
    await page.locator("[data-run]").wait_for(state="attached", timeout=120_000)
    return page


async def take_part(page, asked, first_s, every_s):
    """The wait for each answer, or None where a wrong one or none came."""
    start, waits = time.monotonic() + first_s, []
    for turn, (price, expected) in enumerate(asked):
        await asyncio.sleep(max(0, start + turn * every_s - time.monotonic()))
        await page.locator(FUEL_PRICE).fill(str(price))
        await page.evaluate(TIME_THE_ANSWER, expected)
        await page.keyboard.press("Enter")
        waits.append(await page.evaluate("window.answered"))
    failures = await page.locator('[data-testid="stException"], [data-testid="stAlert"]').count()
    return waits + [None] * failures


async def workshop(url, server, asked):
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(**LAUNCH)
        pages = [await arrive(browser, url)]
        alone = await take_part(pages[0], asked[-1], 2, 1.5)
        pages += [await arrive(browser, url) for _ in range(VISITORS - 1)]
        chance = random.Random(0)
        room = asyncio.gather(
            *(
                take_part(page, own, 5 + chance.uniform(0, EVERY_S), EVERY_S)
                for page, own in zip(pages, asked, strict=False)
            )
        )
        peak_bytes = 0
        while not room.done():
            peak_bytes = max(peak_bytes, psutil.Process(server.pid).memory_info().rss)
            await asyncio.sleep(0.2)
        await browser.close()
    return alone, [wait for waits in room.result() for wait in waits], peak_bytes


def run():
    if CHROMIUM is None:
        raise SystemExit("The room needs Chromium on the PATH.")
    asked = [questions(visitor) for visitor in range(VISITORS + 1)]
    with serve() as (url, server):
        alone, together, peak_bytes = asyncio.run(workshop(url, server, asked))
    yield Measure(
        "Errors and wrong answers",
        (alone + together).count(None),
        "",
        at_most=0,
        detail=f"of {len(alone) + len(together)} changes",
    )
    alone, together = list(filter(None, alone)), list(filter(None, together))
    yield Measure(
        "A new fuel price repaints the answer, at worst",
        max(alone),
        "s",
        at_most=1,
        detail=f"median {median(alone):.2f} s",
    )
    slow_s = quantiles(together, n=20)[-1]
    yield Measure(
        f"95th-percentile wait of {VISITORS} visitors, over a lone one's median",
        slow_s / median(alone),
        at_most=4,
        detail=f"{slow_s:.2f} s; median {median(together):.2f} s",
    )
    yield Measure("The server's peak memory", peak_bytes / 1e6, "MB", at_most=1500)
