"""What each workaround for Streamlit or Plotly buys: the app beside a copy in which it is switched off.

    python -m benchmarks.workarounds [NAME ...]

The two take turns, on a new server each time and with the same seeds. A workaround should buy at least a fifth.
"""

import asyncio
import os
import shutil
import statistics
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from . import load, redraw
from .markdown import print_table
from .server import ROOT, app_command, free_port, serving
from .visitor import visiting

_APP = ("pesl1_core", "pesl1_files", "pesl1_ui", "pages", ".streamlit", "app.py", "serve.py")
_CLICKS, _MOVES, _CLASS_SIZE, _CLASS_SECONDS = 20, 100, 30, 60


class Trial(NamedTuple):
    port: int
    seed: int


def _click(trial: Trial) -> float:
    with redraw.chromium() as browser:
        page = redraw.open_page(browser, f"http://127.0.0.1:{trial.port}/?seed={100 * trial.seed}")
        times = [redraw.time_a_click(page) for _ in range(redraw.WARM_UP_CLICKS + _CLICKS)]
    return statistics.median(times[redraw.WARM_UP_CLICKS :])


async def _move(trial: Trial) -> float:
    async with visiting(trial.port, query=f"seed={trial.seed}") as visitor:
        await visitor.run()
        times = [await visitor.slide("Noise level", level + 1, done=False) for level in range(_MOVES)]
    return 1e3 * statistics.median(times)


async def _class(trial: Trial) -> float:
    await load.warm_up(trial.port)
    slow, _ = await load.classroom(trial.port, _CLASS_SIZE, _CLASS_SECONDS, 100 * (1 + trial.seed))
    return 1e3 * slow


class Figure(NamedTuple):
    """What a workaround is there to lower, and how often that is measured."""

    name: str
    measure: Callable[[Trial], float]
    rounds: int


CLICK = Figure("a click to redrawn charts, ms", _click, 9)
MOVE = Figure("the answer to a slider's move, ms", lambda trial: asyncio.run(_move(trial)), 3)
CLASS = Figure("the 95th percentile in a class of 30, ms", lambda trial: asyncio.run(_class(trial)), 5)


class Workaround(NamedTuple):
    """Writing `off` in place of `on` in `file` switches it off."""

    figure: Figure
    file: str
    on: str
    off: str = "pass"


WORKAROUNDS = {
    "fast-redraw": Workaround(
        CLICK,
        "pesl1_ui/widgets/browser/steady.js",
        "this.swapCurves(plot, curves)",
        "Plotly.animate(plot, { data: data.map(({ x, y }) => "
        "(x ? { x: unpack(x), y: unpack(y) } : { y: unpack(y) })) }, AT_ONCE).catch(ignoreOvertaken)",
    ),
    "first-screen": Workaround(
        CLICK, "pesl1_ui/widgets/first_screen.py", "return run_fragment()", "return draw()"
    ),
    "no-nagle": Workaround(MOVE, "pesl1_ui/server/launcher.py", 'send_at_once(st.get_option("server.port"))'),
    "fair-lock": Workaround(
        CLASS,
        "pesl1_ui/server/fair_lock.py",
        "with _page_runs.take(st.session_state.get(_KEY, 0.0)):",
        "if True:",
    ),
}


@contextmanager
def copy_without(workaround: Workaround) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        for name in _APP:
            (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, Path(folder, name))
        file = Path(folder, workaround.file)
        text = file.read_text("utf-8")
        if text.count(workaround.on) != 1:
            raise RuntimeError(
                f"{workaround.file} must hold {workaround.on!r} once, to have it switched off."
            )
        file.write_text(text.replace(workaround.on, workaround.off), "utf-8")
        yield Path(folder)


def _measure(figure: Figure, app: Path, seed: int) -> float:
    port = free_port()
    environment = os.environ | {"PYTHONPATH": str(app)}
    with serving(app_command(port), f"http://127.0.0.1:{port}", cwd=app, env=environment):
        return figure.measure(Trial(port, seed))


def _row(name: str) -> list[str]:
    figure = WORKAROUNDS[name].figure
    with copy_without(WORKAROUNDS[name]) as copy:
        pairs = [[_measure(figure, app, seed) for app in (ROOT, copy)] for seed in range(figure.rounds)]
    with_it, without = (statistics.median(each) for each in zip(*pairs, strict=True))
    savings = [1 - ours / theirs for ours, theirs in pairs]  # within a round, as the machine's pace drifts
    buys, spread = f"{statistics.median(savings):.0%}", f"{min(savings):.0%} to {max(savings):.0%}"
    return [name, figure.name, f"{with_it:.0f}", f"{without:.0f}", buys, spread]


def main() -> None:
    names = sys.argv[1:] or list(WORKAROUNDS)
    if not set(names) <= set(WORKAROUNDS):
        sys.exit(f"Name some of: {', '.join(WORKAROUNDS)}.")
    header = ["workaround", "figure", "with", "without", "buys", "range of the rounds"]
    print_table("What the workarounds buy, as medians of the rounds", header, map(_row, names))


if __name__ == "__main__":
    main()
