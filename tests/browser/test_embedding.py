"""The app in a frame of another site. To a browser, localhost and 127.0.0.1 are two sites."""

import http.client
import re
import ssl
import threading
from contextlib import closing
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from playwright.sync_api import expect

from benchmarks.server import ROOT
from pesl1_ui.widgets.share import embed_snippet
from tests.browser.nginx import behind_nginx

SAMPLES = np.sin(np.arange(777) / 30) + np.random.default_rng(0).normal(0, 0.1, 777)
CONTENT = pd.DataFrame({"volts": SAMPLES}).to_csv(index=False).encode()
FILE = {"name": "mine é.csv", "mimeType": "text/csv", "buffer": CONTENT}


@pytest.fixture(scope="module")
def embeddable(require, browser):
    """Two replicas behind HTTPS, with the variables that docs/deployment.md gives."""
    section = (ROOT / "docs/deployment.md").read_text("utf-8").partition("## Embed in another site")[2]
    variables = dict(re.findall(r"^export (\w+)=(\w+)$", section, re.MULTILINE))
    with behind_nginx(require, variables, https=True) as url:
        yield url


@pytest.fixture
def course(browser, tmp_path):
    """course(link) opens a course page that holds the Share panel's snippet, and returns the app's frame."""
    site = ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path))
    threading.Thread(target=site.serve_forever, daemon=True).start()
    context = browser.new_context(ignore_https_errors=True)

    def open_(link):
        (tmp_path / "index.html").write_text(f'<meta charset="utf-8">{embed_snippet(link)}', "utf-8")
        page = context.new_page()
        page.goto(f"http://localhost:{site.server_port}/")
        frame = page.locator("iframe").element_handle().content_frame()
        frame.locator(".pesl1-chart .main-svg").first.wait_for(timeout=90_000)
        return frame

    yield open_
    context.close()
    site.shutdown()
    site.server_close()


def reasons(page):
    return page.locator("[data-refusal]:visible")


def test_uploads_and_downloads_work_in_the_supported_set_up(course, embeddable):
    frame = course(f"{embeddable}/Your_data?embed=true")

    def routes():
        return [(c["value"], c["sameSite"]) for c in frame.page.context.cookies() if "route" in c["name"]]

    [(route, _)] = routes()
    frame.locator("input[type=file]").set_input_files(FILE)
    expect(frame.locator(".st-key-name")).to_contain_text(FILE["name"])
    for _ in range(2):
        with frame.page.expect_download() as event:
            frame.get_by_role("button", name="Download CSV").click()
        assert_allclose(pd.read_csv(event.value.path())["volts"], SAMPLES)
        assert re.fullmatch(r"mine.é.*\.csv", event.value.suggested_filename)
    assert routes() == [(route, "None")]  # any request that came without the cookie would have got a new one
    assert "embed=true" in frame.url
    expect(frame.locator(".st-key-menu")).to_be_hidden()
    assert frame.evaluate("navigator.mediaDevices.getUserMedia({audio: true}).then((sound) => sound.active)")


def test_that_set_up_keeps_the_cross_site_protection(embeddable):
    own = urlsplit(embeddable).netloc
    trusting = ssl.create_default_context()
    trusting.check_hostname, trusting.verify_mode = False, ssl.CERT_NONE

    def status(method, path, headers):
        with closing(http.client.HTTPSConnection(own, context=trusting, timeout=60)) as connection:
            connection.request(method, f"/pesl1/_stcore/{path}", headers=headers)
            return connection.getresponse().status

    assert status("PUT", "upload_file/visit/file", {}) == 403
    websocket = {"Connection": "Upgrade", "Upgrade": "websocket", "Sec-WebSocket-Version": "13"}
    websocket["Sec-WebSocket-Key"] = "A" * 22 + "=="
    assert status("GET", "stream", websocket | {"Origin": f"https://{own}"}) == 101
    assert status("GET", "stream", websocket | {"Origin": "https://course.invalid"}) == 403


def test_without_it_the_page_explains_the_refusal_and_its_way_out_works(course, server):
    frame = course(f"{server}/Your_data?embed=true")
    expect(frame.locator(".st-key-menu")).to_be_hidden()
    expect(reasons(frame)).to_have_count(0)
    frame.locator("input[type=file]").set_input_files(FILE)
    expect(reasons(frame)).to_contain_text("embedded in another site")
    expect(frame.get_by_test_id("stFileChip")).to_contain_text("Not uploaded (HTTP 403).")
    with frame.page.context.expect_page() as event:
        frame.get_by_role("link", name="tab of its own").click()
    tab = event.value
    tab.locator(".pesl1-chart .main-svg").first.wait_for(timeout=90_000)
    expect(tab.locator(".st-key-menu")).to_be_visible()
    tab.locator("input[type=file]").set_input_files(FILE)
    expect(tab.locator(".st-key-name")).to_contain_text(FILE["name"])


def test_each_other_refusal_has_its_own_reason(visit, tmp_path):
    tab = visit("/Your_data")
    page, field, uploads = tab.page, tab.page.locator("input[type=file]"), "**/upload_file/**"
    for status, words in {
        403: "Allow cookies",
        413: "A proxy",
        400: "sticky",
        None: "your connection",
    }.items():
        page.route(uploads, lambda route, _, s=status: route.fulfill(status=s) if s else route.abort())
        field.set_input_files(FILE | {"name": f"{status}.csv"})
        expect(reasons(page)).to_contain_text(words)
        page.unroute(uploads)
    with (tmp_path / "large.csv").open("wb") as large:
        large.truncate(60 * 2**20)
    field.set_input_files(tmp_path / "large.csv")
    expect(reasons(page)).to_contain_text("too large")
    field.set_input_files(FILE)
    expect(page.locator(".st-key-name")).to_contain_text(FILE["name"])
    expect(reasons(page)).to_have_count(0)
    tab.faults[:] = [fault for fault in tab.faults if "upload_file" not in fault]
