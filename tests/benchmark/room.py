"""One visitor, then a workshop of twenty, each changing the fuel price in Chromium."""

import asyncio
import random
import time
from statistics import median, quantiles

import psutil
from playwright.async_api import async_playwright

import mgcore
from mgcore.present.plant.answer import headline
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
    await page.goto(f"{url}/?project=new")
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


async def crowd(pages, server, first_visitor, firsts_s):
    """Two minutes of everyone's waits, and the server's peak memory."""
    asked = [questions(first_visitor + at) for at in range(len(pages))]
    room = asyncio.gather(
        *(
            take_part(page, own, 2 + first_s, EVERY_S)
            for page, own, first_s in zip(pages, asked, firsts_s, strict=True)
        )
    )
    peak_bytes = 0
    while not room.done():
        peak_bytes = max(peak_bytes, psutil.Process(server.pid).memory_info().rss)
        await asyncio.sleep(0.2)
    return [wait for waits in room.result() for wait in waits], peak_bytes


async def workshop(url, server):
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(**LAUNCH)
        pages = [await arrive(browser, url)]
        alone = await take_part(pages[0], questions(2 * VISITORS), 2, 1.5)
        pages += [await arrive(browser, url) for _ in range(VISITORS - 1)]
        chance = random.Random(0)
        even = await crowd(pages, server, 0, [at * EVERY_S / VISITORS for at in range(VISITORS)])
        bunched = await crowd(pages, server, VISITORS, [chance.uniform(0, EVERY_S) for _ in pages])
        await browser.close()
    return alone, even[0], bunched[0], max(even[1], bunched[1])


def slow_wait(how, waits, alone, **target):
    slow_s = quantiles(waits, n=20)[-1]
    return Measure(
        f"95th-percentile wait of {VISITORS} visitors {how}, over a lone one's median",
        slow_s / median(alone),
        detail=f"{slow_s:.2f} s; median {median(waits):.2f} s",
        **target,
    )


def run():
    if CHROMIUM is None:
        raise SystemExit("The room needs Chromium on the PATH.")
    with serve() as (url, server):
        *runs, peak_bytes = asyncio.run(workshop(url, server))
    failed, changes = sum(waits.count(None) for waits in runs), sum(map(len, runs))
    yield Measure("Errors and wrong answers", failed, "", at_most=0, detail=f"of {changes} changes")
    alone, even, bunched = (list(filter(None, waits)) for waits in runs)
    yield Measure(
        "A new fuel price repaints the answer, at worst",
        max(alone),
        "s",
        at_most=1,
        detail=f"median {median(alone):.2f} s",
    )
    yield slow_wait("spread evenly", even, alone, at_most=4)
    # No target: a bunch queues behind its own browsers, which share the server's cores here.
    yield slow_wait("at random moments", bunched, alone)
    yield Measure("The server's peak memory", peak_bytes / 1e6, "MB", at_most=1500)
