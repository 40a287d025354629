import shutil

import pytest


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api")
    if not (chromium := shutil.which("chromium")):
        pytest.skip("chromium is not installed")
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def opened(browser, tmp_path):
    """Opens HTML from disk. An error, a dialog or a request for anything else fails the test."""
    faults, tabs = [], []

    def open_text(text, **options):
        file = tmp_path / f"page-{len(tabs)}.html"
        file.write_text(text, "utf-8")
        tabs.append(tab := browser.new_page(**options))
        tab.on("pageerror", lambda error: faults.append(error))
        tab.on("dialog", lambda dialog: faults.append(dialog.message))
        tab.on("console", lambda said: said.type == "error" and faults.append(said.text))
        tab.on("request", lambda asked: asked.url == file.as_uri() or faults.append(asked.url))
        tab.goto(file.as_uri())
        return tab

    yield open_text
    for tab in tabs:
        tab.close()
    assert not faults
