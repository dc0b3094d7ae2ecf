"""The static site: the time to build it, its size, and what a visitor downloads before the first chart.

    python -m benchmarks.static_site [--built DIR]

With --built it measures a site that is already there. Set CHROMIUM to name the browser.
"""

import argparse
import gzip
import os
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from playwright.sync_api import Browser, sync_playwright

from .markdown import print_table
from .server import ROOT


class _Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_: Any) -> None:
        pass


@contextmanager
def hosting(folder: Path) -> Iterator[str]:
    """Serve a folder on loopback as a plain file host does, under its name as a sub-path. Yields its address."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Quiet, directory=str(folder.parent))) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/{folder.name}/"
        finally:
            server.shutdown()


def bytes_before_first_chart(browser: Browser, folder: Path, page: str) -> int:
    """The size under gzip of every file that a new visitor has asked for when the page's first chart is drawn."""
    asked: list[str] = []
    with hosting(folder) as url, browser.new_page() as tab:
        tab.on("request", lambda request: asked.append(request.url))
        tab.goto(url + page)
        tab.locator(".js-plotly-plot .main-svg").first.wait_for(state="attached", timeout=120_000)
    paths = [folder.parent / urlsplit(each).path.lstrip("/") for each in asked if each.startswith("http")]
    return sum(len(gzip.compress(path.read_bytes(), compresslevel=6)) for path in paths)


def _build(folder: Path) -> None:
    before, start = os.times(), time.perf_counter()
    subprocess.run([sys.executable, "-m", "pesl1_core", "site", "-o", folder], check=True, cwd=ROOT)
    after = os.times()
    cpu = after.children_user + after.children_system - before.children_user - before.children_system
    print_table("Build", ["wall time (s)", "CPU time (s)"], [[time.perf_counter() - start, cpu]])


def _measure(folder: Path) -> None:
    sizes = [path.stat().st_size for path in folder.rglob("*") if path.is_file()]
    rows = [[f"all {len(sizes)} files", sum(sizes) / 1e6]]
    named = os.environ.get("CHROMIUM", "chromium-headless-shell")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which(named) or shutil.which("chromium"))
        for page in ("index.html", "lesson.html"):
            size = bytes_before_first_chart(browser, folder, page)
            rows.append([f"before the first chart of {page}, compressed", size / 1e6])
    print_table("Size", ["what", "MB"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--built", type=Path, metavar="DIR")
    built = parser.parse_args().built
    with tempfile.TemporaryDirectory() as scratch:
        folder = built.resolve() if built else Path(scratch) / "www"
        if not built:
            _build(folder)
        _measure(folder)


if __name__ == "__main__":
    main()
