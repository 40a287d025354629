"""The outline, and the page in a browser."""

import shutil
import statistics
import time
from collections.abc import Iterator
from functools import partial

import peers
import trees
from measure import Contest, figure, table, versus
from solver import SHAPES, N

from traffic import Network, analyse, arenas, outline, plot

PAGE_CITIES = 100_000
# Until the browser has laid the new figures out.
CLICK = """() => {
    const cities = document.querySelectorAll("button.city");
    const city = cities[Math.floor(Math.random() * cities.length)];
    const start = performance.now();
    city.click();
    document.body.getBoundingClientRect();
    return performance.now() - start;
}"""


def printed(network: Network) -> str:
    return str(outline(network))


def outlines() -> None:
    def contests() -> Iterator[Contest]:
        for shape in [*SHAPES, *trees.OWN_SHAPES]:
            network = trees.tree(shape, N)
            ours, peer = partial(printed, network), partial(arenas, network)
            yield Contest(f"a printed outline, {shape}", ours, "`arenas`", peer)

    versus("Outlines", contests(), own_peer=True)


def pages() -> None:
    from playwright.sync_api import Browser, sync_playwright

    if (chromium := shutil.which("chromium")) is None:
        return print("\nThe page is not measured, since there is no chromium.")
    peers.BUILD.mkdir(parents=True, exist_ok=True)
    file = peers.BUILD / "page.html"

    def row(browser: Browser, shape: str) -> list[str]:
        size = file.write_text(plot.page(analyse(trees.tree(shape, PAGE_CITIES))))
        openings, clicks = [], []
        for _ in range(7):
            tab, start = browser.new_page(), time.perf_counter()
            tab.goto(file.resolve().as_uri())
            tab.wait_for_selector("button.city")
            openings.append(1e3 * (time.perf_counter() - start))
            clicks += [tab.evaluate(CLICK) for _ in range(3)]
            tab.close()
        return [shape, *map(figure, [size / 1e6, *map(statistics.median, (openings, clicks))])]

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        rows = (row(browser, shape) for shape in ("random-parent", "path", "star"))
        table("A page of 100,000 cities", ["tree", "MB", "to open, ms", "a click, ms"], rows)
