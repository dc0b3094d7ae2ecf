import re

import pytest
from playwright.sync_api import expect

# Hands the server's messages to the page one by one, as a slow line does.
SLOW_LINE = """
const listen = WebSocket.prototype.addEventListener;
let line = Promise.resolve();
WebSocket.prototype.addEventListener = function (type, listener) {
    const pause = () => new Promise((resolve) => setTimeout(resolve, 60));
    const later = (event) => (line = line.then(pause).then(() => void listener(event)));
    listen.call(this, type, type === "message" ? later : listener);
};
"""


def place(page, x, y):
    """Where the point (x, y) of the plane is on the screen. The origin is in the middle of the plot."""
    area = page.locator(".pesl1-chart .nsewdrag").first
    area.scroll_into_view_if_needed()
    box = area.bounding_box()
    low, high = area.evaluate("area => area.closest('.js-plotly-plot').layout.xaxis.range")
    unit = box["width"] / (high - low)
    return box["x"] + box["width"] / 2 + x * unit, box["y"] + box["height"] / 2 - y * unit


def unit(visitor):
    """The pixels for one unit of the plane, whose scale follows w between drags."""
    return place(visitor.settle().page, 1, 0)[0] - place(visitor.page, 0, 0)[0]


def test_w_and_the_corner_follow_a_mouse_a_finger_and_keys(visit):
    visitor = visit("/Geometry?w=3,2", has_touch=True)
    page, field = visitor.page, visitor.page.get_by_role("textbox", name="Point w")
    w, corner = visitor.slider("Point w in the plane"), visitor.slider("Corner of the ball")
    column = page.locator(".st-key-chart-plane").bounding_box()["width"]
    assert page.locator(".pesl1-chart .nsewdrag").first.bounding_box()["width"] > 0.85 * column

    visitor.drag(w, right=-unit(visitor), down=unit(visitor), release=False)
    expect(field).to_have_value("2, 1")  # while the button is still down
    page.mouse.up()
    expect(page).to_have_url(re.compile("w=2%2C1"))
    visitor.swipe(w, right=unit(visitor), down=2 * unit(visitor))
    expect(field).to_have_value("3, -1")
    w.press("Shift+ArrowUp")
    w.press("ArrowLeft")
    w.press("ArrowRight")
    expect(field).to_have_value("3, 0")
    visitor.drag(corner, down=-unit(visitor))
    expect(page).to_have_url(re.compile("slope=0.5$"))  # d = 3 / (2α² + 1) = 2


def test_a_click_or_a_tap_on_the_plane_moves_w_and_the_link_holds_it(visit):
    visitor = visit("/Geometry", viewport={"width": 390, "height": 900}, has_touch=True)
    page, field = visitor.page, visitor.page.get_by_role("textbox", name="Point w")
    expect(page.locator(".pesl1-chart .gl-container canvas").first).to_be_visible()
    assert page.locator(".stMain").evaluate("main => main.scrollWidth <= main.clientWidth")

    page.mouse.click(*place(page, -2, 3))
    expect(page.get_by_text("at (−0.3333, 1.333)")).to_be_visible()
    expect(page).to_have_url(re.compile("w=-2%2C3"))

    page.get_by_role("button", name="Sign flip").click()
    expect(field).to_have_value("3, 0.2")
    visitor.settle()
    page.touchscreen.tap(*place(page, -2, 3))  # the same place on the same figure must count again
    expect(field).to_have_value("-2, 3")


@pytest.mark.parametrize("width", [1280, 390])
def test_a_link_holds_algorithm_1_at_the_top_while_the_page_comes_and_no_longer(visit, width):
    visitor = visit("/Geometry?section=algorithm", settle=False, viewport={"width": width, "height": 720})
    page = visitor.page
    page.add_init_script(SLOW_LINE)
    page.reload()
    heading = page.get_by_role("heading", name="Algorithm 1, row by row")
    expect(heading).to_be_focused()
    visitor.settle()
    assert 0 <= heading.bounding_box()["y"] < 100

    heading.hover()
    page.mouse.wheel(0, -5000)
    expect(heading).not_to_be_in_viewport()
    page.set_viewport_size({"width": width - 60, "height": 720})  # the page changes its size again
    visitor.settle()
    expect(heading).not_to_be_in_viewport()


def test_a_scroll_with_no_mouse_or_key_also_ends_the_hold(visit):
    """A screen reader scrolls like this, and so does the browser's search."""
    visitor = visit("/Geometry?section=algorithm")
    heading = visitor.page.get_by_role("heading", name="Algorithm 1, row by row")
    expect(heading).to_be_in_viewport()
    visitor.page.locator("h1").evaluate("title => title.scrollIntoView()")
    expect(heading).not_to_be_in_viewport()
    visitor.page.set_viewport_size({"width": 1100, "height": 720})
    visitor.settle()
    expect(heading).not_to_be_in_viewport()
