"""The app behind the nginx files of deploy/."""

import gzip
import http.client
from contextlib import closing
from urllib.parse import urlsplit

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from playwright.sync_api import expect

from pesl1_core import denoise
from tests.browser.nginx import behind_nginx


@pytest.fixture(scope="module")
def public_url(require, browser):
    with behind_nginx(require) as url:
        yield url


def get(url, **headers):
    """The response, and its body as it was sent."""
    parts = urlsplit(url)
    with closing(http.client.HTTPConnection(parts.netloc, timeout=60)) as connection:
        connection.request("GET", url.partition(parts.netloc)[2], headers=headers)
        response = connection.getresponse()
        return response, response.read()


def large_scripts(tab):
    """The addresses of the scripts over 100 kB that a page has loaded."""
    entries = tab.page.evaluate(
        "performance.getEntriesByType('resource').map(e => [e.name, e.decodedBodySize])"
    )
    urls = [url for url, size in entries if url.endswith(".js") and size > 100_000]
    assert any("plotly" in url.lower() for url in urls)
    assert any("/static/" in url for url in urls)
    return urls


def check_compressed_and_kept(url, **headers):
    response, packed = get(url, **{"Accept-Encoding": "gzip, br"}, **headers)
    plain = get(url, **headers)[1]
    assert gzip.decompress(packed) == plain
    assert len(packed) < 0.5 * len(plain)
    assert "immutable" in response.headers["Cache-Control"]
    assert response.headers["Set-Cookie"] is None
    return response


def test_the_stock_site_still_answers_and_the_bare_sub_path_leads_to_the_app(public_url):
    assert get(public_url.removesuffix("pesl1"))[1] == b"The stock site"
    assert get(f"{public_url}?seed=7")[0].headers["Location"] == "/pesl1/?seed=7"


def test_the_proxy_compresses_and_caches_the_scripts(visit, public_url):
    tab = visit(f"{public_url}/")
    route = next(cookie["value"] for cookie in tab.context.cookies() if cookie["name"] == "pesl1_route")
    for url in large_scripts(tab):
        assert check_compressed_and_kept(url, Cookie=f"pesl1_route={route}").headers["X-Cache"] == "HIT"


def test_without_a_proxy_the_app_compresses_them_itself(visit):
    for url in large_scripts(visit("/")):
        check_compressed_and_kept(url)


def test_a_copied_link_carries_the_public_address(visit, public_url):
    tab = visit(f"{public_url}/?signal=cusp&seed=7").go("Compare")
    link = tab.copy_link()
    assert link.startswith(f"{public_url}/Compare?signal=cusp&")
    assert (
        visit(link).page.locator("table").first.inner_text() == tab.page.locator("table").first.inner_text()
    )


def test_an_upload_and_its_download_reach_the_same_replica(visit, public_url):
    # Larger than nginx's default limit of 1 MB.
    samples = np.sin(np.arange(60_000) / 300) + np.random.default_rng(0).normal(0, 0.1, 60_000)
    content = pd.DataFrame({"volts": samples}).to_csv(index=False).encode()
    assert len(content) > 2**20
    tab = visit(f"{public_url}/Your_data")
    tab.page.locator("input[type=file]").set_input_files(
        {"name": "a.csv", "mimeType": "text/csv", "buffer": content}
    )
    expect(tab.page.get_by_text("60,000").first).to_be_visible(timeout=60_000)
    table = pd.read_csv(tab.settle().download("Download CSV"))
    assert_allclose(table["volts_denoised"], denoise(samples).signal, atol=1e-6)
