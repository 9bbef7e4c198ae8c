"""`oilslip desk` as a process, in a real Chromium. `make browser-test` runs these."""

import contextlib
import os

import pytest

collect_ignore_glob = [] if os.environ.get("OILSLIP_BROWSER_TEST") else ["test_*.py"]


class Desk(contextlib.ExitStack):
    def __init__(self, home):
        super().__init__()
        self._home = home

    def start(self, port=0):
        from chromium import running_desk

        self.address = self.enter_context(running_desk(str(self._home), port))


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import expect

    from chromium import chromium

    expect.set_options(timeout=30_000)
    with chromium() as started:
        yield started


@pytest.fixture
def desk(home):
    with Desk(home) as running:
        running.start()
        yield running


@pytest.fixture
def complaints():
    """What the page logged, threw, alerted or asked of another address. None may be left."""
    made = []
    yield made
    assert made == []


@pytest.fixture
def page(browser, desk, complaints):
    from chromium import LAPTOP

    def requested(request):
        if not request.url.startswith(("http://127.0.0.1:", "blob:", "data:")):
            complaints.append(request.url)

    permissions = ["clipboard-read", "clipboard-write"]
    with browser.new_context(viewport=LAPTOP, locale="en-GB", permissions=permissions) as context:
        page = context.new_page()
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(error.stack))
        page.on("dialog", lambda dialog: (complaints.append(dialog.message), dialog.dismiss()))
        page.on("request", requested)
        page.goto(desk.address)
        page.get_by_role("button", name="Connect and sync").wait_for()
        yield page
