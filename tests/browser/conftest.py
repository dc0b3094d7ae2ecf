"""A real server on loopback, and Chromium. Without a browser these tests skip, except in CI."""

import os
import shutil
from contextlib import ExitStack, contextmanager
from copy import copy
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from benchmarks.server import app_command, free_port, plain_command, serving
from pesl1_ui.widgets.frame import PAGES

expect.set_options(timeout=30_000)

# What Streamlit's script logs while it tries to reach a server that a test has stopped.
RECONNECTING = (
    "Client Error",
    "WebSocket connection",
    "Streamlit server is not responding",
    "Connection failed",
)


@pytest.fixture(scope="session")
def require():
    """require(names...) is the path of the first such program; with none, the test skips or, in CI, fails."""

    def find(*names):
        path = next(filter(None, map(shutil.which, names)), None)
        if path is None:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[-1]} is not installed")
        return path

    return find


@pytest.fixture(scope="session")
def browser(require):
    # The headless shell is Chromium without its window, and runs these tests a tenth faster.
    named = os.environ.get("CHROMIUM", "chromium-headless-shell")
    path = require(named, "chromium-browser", "google-chrome", "chromium")
    flags = [
        "--disable-background-networking",
        "--disable-component-update",
        "--enable-unsafe-swiftshader",
        "--use-fake-device-for-media-stream",
        "--use-fake-ui-for-media-stream",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",  # all stays local
    ]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=flags)


@pytest.fixture(scope="session")
def server(browser):
    """The address of the running app."""
    port = free_port()
    url = f"http://127.0.0.1:{port}"
    with serving(app_command(port), url):
        yield url


class OwnServer:
    """A server for one test, which may stop it. Every visit ends with it, as it does behind a closed laptop."""

    def __init__(self):
        self.port, self._running = free_port(), ExitStack()
        self.url = f"http://127.0.0.1:{self.port}"

    def start(self):
        self._running.enter_context(serving(plain_command(self.port), self.url))

    def stop(self):
        self._running.close()

    def restart(self):
        self.stop()
        self.start()


@pytest.fixture
def own_server(browser):
    server = OwnServer()
    server.start()
    yield server
    server.stop()


class Visit:
    """One visitor, in a browser profile of their own. `page` is Playwright's page."""

    def __init__(self, browser, url, **context):
        context = {"viewport": {"width": 1280, "height": 720}, **context}
        self.context = browser.new_context(permissions=["clipboard-read", "clipboard-write"], **context)
        self.page, self.faults, self.url = self.context.new_page(), [], url
        self.context.on("request", self._check_host)
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        self.page.on("console", self._log)
        self.page.goto(url)

    @contextmanager
    def another(self, url):
        """A second tab of the same visitor."""
        tab = copy(self)
        with self.context.new_page() as tab.page:
            tab.page.on("pageerror", lambda error: self.faults.append(str(error)))
            tab.page.goto(url)
            yield tab.settle()

    def _check_host(self, request):
        if request.url.startswith("http") and urlsplit(request.url).netloc != urlsplit(self.url).netloc:
            self.faults.append(f"request to {request.url}")

    def _log(self, message):
        # On a deep link, Streamlit's own script first looks for the server under the page's path.
        probe = message.location["url"].endswith(("/_stcore/health", "/_stcore/host-config"))
        if message.type == "error" and not probe and not message.text.startswith(RECONNECTING):
            self.faults.append(f"{message.text} ({message.location['url']})")

    def settle(self):
        """Wait until the script has finished and every chart is drawn."""
        self.page.locator("h1").wait_for(timeout=60_000)
        self.page.wait_for_timeout(300)
        self.page.wait_for_function(
            """() => document.querySelector('[data-test-script-state="notRunning"]')
                && !document.querySelector('[data-testid="stSkeleton"], [data-stale="true"]')
                && !document.querySelector('[data-drawing], [data-moving], [data-pending]')
                && !document.querySelector(
                    ':is([class*="st-key-chart-"], [class*="st-key-slider-"]):not(:has([data-name]))')""",
            timeout=90_000,
        )
        expect(self.page.get_by_test_id("stException")).to_have_count(0)
        return self

    def wait_until_back(self, settle=True):
        """Wait until the browser has connected again, after `own_server.restart()`."""
        self.page.locator('[data-test-connection-state="CONNECTED"]').wait_for(timeout=90_000)
        return self.settle() if settle else self

    def choose(self, label, option):
        """Pick an option of a drop-down list."""
        box = self.page.get_by_test_id("stSelectbox").filter(has=self.page.get_by_text(label, exact=True))
        item = self.page.get_by_role("option", name=option, exact=True)
        for _ in range(10):  # an open list closes again while its surroundings still move
            box.locator("input").click()
            self.page.wait_for_timeout(400)
            if item.is_visible():
                break
        item.click()
        return self.settle()

    def slider(self, label):
        """A slider or a chart's handle. It takes keys (`press`), and `drag`; a slider also `fill("30")`."""
        return self.page.get_by_role("slider", name=label, exact=True)

    def drag(self, target, right=0, down=0, release=True):
        """Drag with the mouse from the middle of `target`, by so many pixels."""
        target.hover()
        box = target.bounding_box()
        self.page.mouse.down()
        self.page.mouse.move(
            box["x"] + box["width"] / 2 + right, box["y"] + box["height"] / 2 + down, steps=8
        )
        if release:
            self.page.mouse.up()
            self.settle()
        return self

    def swipe(self, target, right=0, down=0):
        """The same with a finger; the visit needs `has_touch=True`."""
        box, session = target.bounding_box(), self.context.new_cdp_session(self.page)
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        for step in range(11):
            point = {"x": x + right * step / 10, "y": y + down * step / 10}
            session.send(
                "Input.dispatchTouchEvent",
                {"type": "touchMove" if step else "touchStart", "touchPoints": [point]},
            )
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        return self.settle()

    def plot(self, name, expression):
        """Evaluate `expression` on `plot`, the Plotly element of the first chart whose key starts with `name`."""
        chart = self.page.locator(f'.pesl1-chart[data-name^="{name}"] .js-plotly-plot').first
        return chart.evaluate(f"plot => {expression}")

    def go(self, name):
        """Follow the menu."""
        self.page.locator(".st-key-menu").get_by_role("link", name=name).click()
        expect(self.page).to_have_title(f"{name} · PES-ℓ1")
        return self.settle()

    def tour(self):
        """Go through every page of the menu, and see it draw a chart."""
        for name in PAGES:
            expect(self.go(name).page.locator(".pesl1-chart .main-svg").first).to_be_visible()
        return self

    def download(self, label):
        """Click a download button, and return the path of the file."""
        with self.page.expect_download() as event:
            self.page.get_by_role("button", name=label).click()
        return event.value.path()

    def copy_link(self):
        self.page.get_by_role("button", name="Copy link").click()
        expect(self.page.get_by_role("button", name="Copied")).to_be_visible()
        return self.page.evaluate("navigator.clipboard.readText()")

    def metrics(self):
        return self.page.get_by_test_id("stMetricValue").all_inner_texts()


@pytest.fixture
def visit(browser, request):
    """visit(path or URL) opens the app. The test fails on a console error or a request to another host."""
    visits = []

    def open_(where="/", settle=True, **context):
        url = where if "://" in where else request.getfixturevalue("server") + where
        visits.append(Visit(browser, url, **context))
        return visits[-1].settle() if settle else visits[-1]

    yield open_
    for each in visits:
        each.context.close()
    assert [fault for each in visits for fault in each.faults] == []
