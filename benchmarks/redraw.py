"""From a click on New noise to the redrawn charts, in Chromium: the Denoise page against a bare one.

    python -m benchmarks.redraw [--clicks N]

The clock runs in the browser. It stops at the first frame after all three charts show new curves. The pages
take turns, so that a busy machine slows both alike. A new draw of noise sometimes changes L, and with it the
number of plots; those clicks are the slow ones, and are counted like the rest. Set CHROMIUM to name the browser.
"""

import argparse
import os
import shutil
import statistics
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from playwright.sync_api import Browser, Page, sync_playwright

from .load import bare_command
from .server import app_command, free_port, serving

_CHARTS = 3
WARM_UP_CLICKS = 4
_REST_MS = 600  # lets one page finish, with its run of what is below the charts, before the other is timed

_CURVES = """() => [...document.querySelectorAll('.js-plotly-plot')]
    .map(plot => plot.querySelector('.scatterlayer .js-line')?.getAttribute('d'))"""
_START_CLOCK = f"""() => {{
    const curves = {_CURVES}, before = curves();
    const redrawn = now => now.length === before.length && now.every((curve, i) => curve && curve !== before[i]);
    window.elapsed = new Promise(resolve => addEventListener('click', click => {{
        const stop = () => resolve(performance.now() - click.timeStamp);
        const look = () => redrawn(curves()) ? setTimeout(stop) : requestAnimationFrame(look);
        look();
    }}, {{capture: true, once: true}}));
}}"""


def open_page(browser: Browser, url: str) -> Page:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.goto(url)
    page.wait_for_function(f"({_CURVES})().filter(Boolean).length === {_CHARTS}", timeout=120_000)
    return page


def time_a_click(page: Page) -> float:
    """The milliseconds that one click takes."""
    page.wait_for_timeout(_REST_MS)
    page.evaluate(_START_CLOCK)
    page.get_by_role("button", name="New noise").click()
    return page.evaluate("window.elapsed")


@contextmanager
def chromium() -> Iterator[Browser]:
    path = shutil.which(os.environ.get("CHROMIUM", "chromium"))
    if path is None:
        sys.exit("Chromium was not found. Install it, or set CHROMIUM to its path.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


def measure(clicks: int) -> dict[str, list[float]]:
    """The time of each click on each page."""
    with chromium() as browser, ExitStack() as stack:
        pages = {}
        for name, command in (("Denoise page", app_command), ("bare page", bare_command)):
            url = f"http://127.0.0.1:{(port := free_port())}"
            stack.enter_context(serving(command(port), url))
            pages[name] = open_page(browser, url)
        rounds = [[time_a_click(page) for page in pages.values()] for _ in range(WARM_UP_CLICKS + clicks)]
    return {name: [times[place] for times in rounds[WARM_UP_CLICKS:]] for place, name in enumerate(pages)}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--clicks", type=int, default=40, help="timed clicks on each page (default: 40)")
    times = measure(parser.parse_args().clicks)
    print("| click to redrawn charts | median | mean | fastest | slowest |\n| --- | --- | --- | --- | --- |")
    for name, each in times.items():
        figures = (summary(each) for summary in (statistics.median, statistics.mean, min, max))
        print(f"| {name} |", *(f"{figure:.0f} ms |" for figure in figures))
    ours, bare = map(statistics.median, times.values())
    print(f"\nThe Denoise page takes {ours / bare:.2f} of the bare page's time.")


if __name__ == "__main__":
    main()
