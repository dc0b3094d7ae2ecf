"""deploy/nginx.conf itself, in front of two replicas."""

import os
from contextlib import ExitStack

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from playwright.sync_api import expect

from benchmarks.server import ROOT, app_command, free_port, serving
from pesl1_core import denoise


@pytest.fixture(scope="module")
def public_url(require, browser, tmp_path_factory):
    nginx, folder = require("/usr/sbin/nginx", "nginx"), tmp_path_factory.mktemp("nginx")
    environment = os.environ | {"STREAMLIT_SERVER_BASE_URL_PATH": "pesl1"}
    with ExitStack() as stack:
        replicas = ""
        for _ in range(2):
            port = free_port()
            stack.enter_context(serving(app_command(port), f"http://127.0.0.1:{port}/pesl1", env=environment))
            replicas += f"server 127.0.0.1:{port};"
        port = free_port()
        site = (ROOT / "deploy" / "nginx.conf").read_text("utf-8")
        site = site.replace("server 127.0.0.1:8501;", replicas).replace(
            "listen 80;", f"listen 127.0.0.1:{port};"
        )
        scratch = "".join(
            f"{kind}_temp_path {kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        )
        configuration = f"daemon off; pid pid; events {{}} http {{ access_log off; {scratch}\n{site}}}"
        (folder / "nginx.conf").write_text(configuration, "utf-8")
        url = f"http://127.0.0.1:{port}/pesl1"
        stack.enter_context(serving([nginx, "-p", folder, "-c", "nginx.conf", "-e", "stderr"], url))
        yield url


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
