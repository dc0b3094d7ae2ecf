"""Record the README's animation from the running app: a drag of the ball's corner on the Denoise page.

python -m docs.animation
"""

import io
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw
from playwright.sync_api import Page

from benchmarks.redraw import chromium, open_page
from benchmarks.server import app_command, free_port, serving

OUTPUT = Path(__file__).with_name("ball.gif")

_WIDTH = 1024
_FRAMES = 24
_FRAME_MS, _PAUSE_MS = 140, 1200
_UP, _DOWN = 90, 25  # pixels from where the corner starts
_POINTER = np.array([(0, 0), (0, 21), (5, 16), (9, 24), (12, 23), (9, 15), (15, 15)])  # an arrow's outline
_AT_REST = "() => !document.querySelector('[data-drawing], [data-pending], [data-stale=true]')"


def _frame(page: Page, x: float, y: float) -> Image.Image:
    """The screen once it has followed the pointer. A screenshot has no pointer, so one is drawn."""
    page.wait_for_timeout(1500)
    screen = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    ImageDraw.Draw(screen).polygon((_POINTER + np.array([x, y])).ravel().tolist(), "black", "white")
    return screen.resize((_WIDTH, screen.height * _WIDTH // screen.width), Image.Resampling.LANCZOS)


def _drag(page: Page) -> Iterator[Image.Image]:
    """The ball grows, shrinks until the pair's second coefficient is gone, and comes back."""
    page.wait_for_function(_AT_REST)
    box = page.get_by_role("slider", name="ball").bounding_box()
    assert box
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    yield _frame(page, x, y)
    page.mouse.down()
    for height in np.interp(np.linspace(0, 1, _FRAMES)[1:], [0, 0.4, 0.9, 1], [0, -_UP, _DOWN, 0]):
        page.mouse.move(x, y + height)
        yield _frame(page, x, y + height)


def main() -> None:
    url = f"http://127.0.0.1:{(port := free_port())}"
    with serving(app_command(port), url), chromium() as browser:
        frames = list(_drag(open_page(browser, url)))
    # With one palette, a frame stores only the part that changed.
    palette = frames[_FRAMES // 3].quantize(128)
    first, *others = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    durations = [_PAUSE_MS, *[_FRAME_MS] * len(others)]
    first.save(OUTPUT, save_all=True, append_images=others, duration=durations, loop=0, optimize=True)
    print(f"Wrote {OUTPUT.name}, {OUTPUT.stat().st_size / 1e3:.0f} kB.")


if __name__ == "__main__":
    main()
