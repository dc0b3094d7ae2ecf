"""The live chart and slider under a mouse, a finger and keys."""

import re

import pytest
from playwright.sync_api import expect

from pesl1_core import add_noise, denoise, make_signal

PHONE = {"viewport": {"width": 390, "height": 800}, "has_touch": True, "is_mobile": True}
NOISY = "plot._fullData[0].y[100]"
X_RANGE = "plot._fullLayout.xaxis.range"
SCROLLED = "document.querySelector('.stMain').scrollTop"
# A camera glides on for a frame or two after a drag.
EYE_AT_REST = """(async () => {
    for (let frame = 0; frame < 5; frame++) await new Promise(requestAnimationFrame);
    return plot._fullLayout.scene._scene.getCamera().eye;
})()"""


def test_charts_follow_a_drag_in_place_and_it_is_one_history_entry(visit):
    tab = visit()
    page, slider = tab.page, tab.slider("Noise level")
    entries, before = page.evaluate("history.length"), tab.plot("signal", f"(plot.marked = true, {NOISY})")
    tab.drag(slider, right=30, release=False)
    page.wait_for_function(f"(plot => {NOISY})(document.querySelector('.js-plotly-plot')) != {before}")
    assert "noise=" not in page.url
    page.mouse.move(1200, 300, steps=20)
    page.mouse.up()
    expect(page).to_have_url(re.compile("noise=100&"))
    assert tab.settle().metrics() == visit("/?noise=100").metrics()
    assert (page.evaluate("history.length"), tab.plot("signal", "plot.marked")) == (entries + 1, True)
    page.go_back()
    expect(slider).to_have_value("10")


def test_the_last_of_many_keys_wins(visit):
    tab = visit()
    for _ in range(12):
        tab.slider("Noise level").press("ArrowRight")
    expect(tab.page).to_have_url(re.compile("noise=22&"))
    expect(tab.settle().slider("Noise level")).to_have_attribute("aria-valuetext", "22 %")


def test_a_finger_scrolls_over_a_chart_zooms_sideways_and_moves_a_slider(visit):
    tab = visit("/Lesson", **PHONE)
    chart, whole = tab.page.locator(".pesl1-chart .nsewdrag").first, tab.plot("noise", X_RANGE)
    expect(tab.page.locator(".modebar-btn")).to_have_count(0)
    tab.slider("Noise level").scroll_into_view_if_needed()
    tab.swipe(tab.slider("Noise level"), right=190)
    expect(tab.page).to_have_url(re.compile("noise=100&"))

    chart.scroll_into_view_if_needed()
    assert tab.swipe(chart, right=80).plot("noise", X_RANGE)[0] > 400
    tab.page.get_by_role("button", name="Reset view").tap()
    expect(tab.page.get_by_role("button", name="Reset view")).to_be_hidden()

    chart.scroll_into_view_if_needed()
    top = tab.page.evaluate(SCROLLED)
    assert tab.swipe(chart, right=15, down=-150).plot("noise", X_RANGE) == whole
    assert tab.page.evaluate(SCROLLED) > top + 100


@pytest.mark.parametrize("right", [80, -400], ids=["released on the chart", "released beside it"])
def test_the_camera_stays_when_the_cone_changes_until_it_is_reset(visit, right):
    tab = visit("/Geometry")
    start = tab.plot("cone", EYE_AT_REST)
    turned = tab.drag(tab.page.locator('[data-name="cone"]'), right=right).plot("cone", EYE_AT_REST)
    assert turned != pytest.approx(start)

    tab.slider("Slope α of the cone").fill("1.5")
    expect(tab.page).to_have_url(re.compile(r"slope=1\.5"))
    assert tab.settle().plot("cone", EYE_AT_REST) == pytest.approx(turned)

    point = tab.page.get_by_role("textbox", name="Point w")
    for w in ("-3, -2", "3, 2"):  # each quadrant has its own first view
        point.fill(w)
        point.press("Enter")
        expect(tab.page).to_have_url(re.compile("w=" + w.replace(", ", "%2C")))
        assert tab.settle().plot("cone", EYE_AT_REST) == pytest.approx(turned)

    tab.page.get_by_role("button", name="Reset view").click()
    assert tab.settle().plot("cone", EYE_AT_REST) == pytest.approx(start)


def test_a_click_on_the_cone_is_no_turn(visit):
    tab = visit("/Geometry?w=3,2")
    start = tab.plot("cone", EYE_AT_REST)
    tab.page.locator('[data-name="cone"]').click()
    point = tab.page.get_by_role("textbox", name="Point w")
    point.fill("-3, -2")
    point.press("Enter")
    expect(tab.page).to_have_url(re.compile("w=-3%2C-2"))
    opposite = {"x": -start["x"], "y": -start["y"], "z": start["z"]}
    assert tab.settle().plot("cone", EYE_AT_REST) == pytest.approx(opposite)
    expect(tab.page.get_by_role("button", name="Reset view")).to_be_hidden()


def test_charts_whose_script_comes_late_show_the_last_of_the_views_that_waited(visit):
    """A browser may resolve several imports of one module in any order."""
    tab, held = visit("/_stcore/health", settle=False), []
    page = tab.page
    page.route("**/chart.js", lambda route: held.append(route))
    page.goto(tab.url.removesuffix("_stcore/health"))
    for _ in range(5):
        page.get_by_role("button", name="New noise").click()
    page.wait_for_url(re.compile("seed=5"))
    expect(page.locator("[data-pending]")).to_have_count(0)
    for route in held:
        route.continue_()
    noisy = add_noise(make_signal("piece-regular"), 0.1, rng=5)
    assert tab.settle().plot("signal", "plot._fullData[0].y[0]") == pytest.approx(noisy[0])
    for j, band in enumerate(denoise(noisy, "pes-wavelet").bands, 1):
        shown = tab.slider(f"Threshold θ of band w{j}").get_attribute("aria-valuenow")
        assert float(shown) == pytest.approx(band.threshold)
