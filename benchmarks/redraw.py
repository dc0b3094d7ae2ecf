"""From a click or a drag to the redrawn charts, in Chromium: the Denoise page against a bare one.

    python -m benchmarks.redraw [--clicks N] [--beside CHECKOUT]

The clock runs in the browser. After a click on New noise, it stops at the first frame in which the signal, the
spectrum and the bands all show new curves. After a move of a drag, it stops when the denoised signal is new. The
pages take turns, so that a busy machine slows all alike. A new draw of noise sometimes changes L, and with it the
number of plots; those clicks are the slow ones, and are counted like the rest. Set CHROMIUM to name the browser.
"""

import argparse
import os
import shutil
import statistics
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import count
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

from .load import bare_command
from .markdown import print_table
from .server import ROOT, app_command, free_port, serving

_CHARTS = 3
WARM_UP_CLICKS = 4
_REST_MS = 600  # lets one page finish, with its run of what is below the charts, before the other is timed
_DRAG_PIXELS = 8
_HANDLES = {"the ball's corner": "Corner of the ball", "θ": "Threshold θ of band w3"}

# The first curve of each chart but the ball's, which the bare page lacks.
_CURVES = """() => [...document.querySelectorAll('.js-plotly-plot:not([data-name^=ball] *)')]
    .map(plot => plot.querySelector('.scatterlayer .js-line')?.getAttribute('d'))"""
_SIGNAL = """() => [[...document.querySelectorAll('[data-name^=signal] .scatterlayer .js-line')]
    .map(line => line.getAttribute('d')).join()]"""


def _clock(curves: str, event: str) -> str:
    """A script that starts at the next `event`, and stops when all that `curves` returns has changed."""
    return f"""() => {{
    const curves = {curves}, before = curves();
    const redrawn = now => now.length === before.length && now.every((curve, i) => curve && curve !== before[i]);
    window.elapsed = new Promise(resolve => addEventListener('{event}', event => {{
        const stop = () => resolve(performance.now() - event.timeStamp);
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
    page.evaluate(_clock(_CURVES, "click"))
    page.get_by_role("button", name="New noise").click()
    return page.evaluate("window.elapsed")


def hold(page: Page, handle: str) -> Callable[[], float]:
    """Take hold of a handle. The function that is returned moves it up or back, and gives the milliseconds."""
    grip = page.get_by_role("slider", name=handle)
    grip.hover()
    box = grip.bounding_box()
    assert box
    x, y, moves = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, count()
    page.mouse.down()

    def time_a_move() -> float:
        page.wait_for_timeout(_REST_MS)
        page.evaluate(_clock(_SIGNAL, "pointermove"))
        page.mouse.move(x, y - _DRAG_PIXELS * (1 + next(moves) % 2))
        return page.evaluate("window.elapsed")

    return time_a_move


@contextmanager
def chromium() -> Iterator[Browser]:
    path = shutil.which(os.environ.get("CHROMIUM", "chromium"))
    if path is None:
        sys.exit("Chromium was not found. Install it, or set CHROMIUM to its path.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


def _take_turns(title: str, timers: dict[str, Callable[[], float]], rounds: int) -> None:
    """Print each timer's milliseconds, and the first one's median over its own."""
    times = [[timer() for timer in timers.values()] for _ in range(WARM_UP_CLICKS + rounds)]
    columns = list(zip(*times[WARM_UP_CLICKS:], strict=True))
    summaries = (statistics.median, statistics.mean, min, max)
    rows = [
        [
            name,
            *(f"{summary(each):.0f} ms" for summary in summaries),
            f"{statistics.median(columns[0]) / statistics.median(each):.2f}",
        ]
        for name, each in zip(timers, columns, strict=True)
    ]
    print_table(title, ["", "median", "mean", "fastest", "slowest", "first row / this row"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--clicks", type=int, default=40, help="timed clicks, and moves (default: 40)")
    parser.add_argument("--beside", type=Path, metavar="CHECKOUT", help="time another release's page too")
    arguments = parser.parse_args()
    apps = {"Denoise page": (app_command, ROOT), "bare page": (bare_command, ROOT)}
    if arguments.beside:
        apps[arguments.beside.name] = (app_command, arguments.beside.resolve())

    with chromium() as browser, ExitStack() as stack:
        urls = {}
        for name, (command, folder) in apps.items():
            urls[name] = f"http://127.0.0.1:{(port := free_port())}"
            environment = os.environ | {"PYTHONPATH": str(folder)}
            stack.enter_context(serving(command(port), urls[name], cwd=folder, env=environment))
        clicks = {name: partial(time_a_click, open_page(browser, url)) for name, url in urls.items()}
        _take_turns("From a click to redrawn charts", dict(clicks), arguments.clicks)
        moves = {
            name: hold(open_page(browser, urls["Denoise page"]), handle) for name, handle in _HANDLES.items()
        }
        _take_turns("From a move of a drag to the redrawn signal", moves, arguments.clicks)


if __name__ == "__main__":
    main()
