"""What a visitor meets first: a figure, on any screen, and the ball in the hand."""

import re

import pytest
from playwright.sync_api import expect

from pesl1_core import __version__
from pesl1_ui.course.steps import STEPS

LAPTOP = {"viewport": {"width": 1366, "height": 768}}
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
FIRST_FIGURE = """Math.min(...[...document.querySelectorAll('.pesl1-chart, .pesl1-table')]
    .filter((each) => each.checkVisibility()).map((each) => each.getBoundingClientRect().top))"""
PATHS = ["/", "/?level=6&noise_kind=hum", "/Geometry", "/Compare?methods=rigrsure", "/Table", "/Your_data"]
PATHS += ["/Teach"]


def corner_of(tab):
    return tab.page.get_by_role("slider", name="ball")


def theta(tab, band):
    return float(tab.slider(f"Threshold θ of band w{band}").get_attribute("aria-valuenow"))


def expect_in_sight(tab, *selectors):
    for selector in selectors:
        expect(tab.page.locator(selector).first).to_be_in_viewport(ratio=0.98)


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_on_a_laptop_the_corner_moves_theta_the_survivors_and_the_snr(visit, scheme):
    tab = visit(color_scheme=scheme, **LAPTOP)
    page, before, start = tab.page, tab.metrics(), theta(tab, 3)
    expect_in_sight(tab, *(f'[data-name^="{chart}"]' for chart in ("signal", "spectrum", "bands", "ball")))
    assert page.locator(".stMain").evaluate("main => main.scrollWidth - main.clientWidth") == 0

    tab.drag(corner_of(tab), down=-80, release=False)
    expect(page.get_by_test_id("stMetricValue").nth(1)).not_to_have_text(before[1])
    page.mouse.up()
    assert theta(tab.settle(), 3) < start - 2
    assert int(page.locator(".pesl1-note").last.inner_text().split()[0]) > 3
    corner_of(tab).press("Home")
    expect(page.get_by_text("vanishes with the rest")).to_be_visible()
    tab.settle()
    corner_of(tab).press("ArrowUp")
    expect(page.get_by_text("second coefficient vanishes")).to_be_visible()

    tab.settle().page.locator('[data-name^="bands"] .nsewdrag').first.click(position={"x": 30, "y": 40})
    expect(corner_of(tab)).to_have_accessible_name(re.compile("of w1"))


def test_the_charts_are_few_tab_stops_away_and_the_arrows_move_through_the_menu(visit):
    page = visit(**LAPTOP).page
    stops = 0
    while not page.evaluate("document.activeElement.closest('.pesl1-chart')") and stops < 50:
        page.keyboard.press("Tab")
        stops += 1
    assert stops <= 12
    page.locator(".st-key-menu a").first.focus()
    page.keyboard.press("ArrowLeft")
    page.keyboard.press("Enter")
    expect(page.get_by_text(f"version {__version__},")).to_be_visible()


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_on_a_phone_every_page_starts_with_a_figure(visit, server, scheme):
    tab = visit("/", color_scheme=scheme, **PHONE)
    for path in PATHS[:: 1 if scheme == "light" else 2]:
        tab.page.goto(server + path)
        assert tab.settle().page.evaluate(FIRST_FIGURE) <= 420, path


def test_on_a_phone_every_step_starts_with_a_figure(visit):
    tab = visit("/Lesson", **PHONE)
    for step in STEPS:
        expect(tab.page.locator("h2")).to_contain_text(step.title)
        assert tab.settle().page.evaluate(FIRST_FIGURE) <= 420, step.key
        expect_in_sight(tab, ".st-key-result")
        if step is not STEPS[-1]:
            tab.page.locator(".st-key-next-top button").click()


def test_on_a_phone_what_a_finger_changes_stays_in_sight(visit, server):
    tab = visit(**PHONE)
    before = tab.metrics()
    expect_in_sight(tab, ".st-key-metrics", '[data-name^="signal"]', '[data-name^="ball"]')
    assert tab.swipe(corner_of(tab), down=-50).metrics() != before
    tab.page.goto(f"{server}/Geometry")
    expect_in_sight(tab.settle(), '[data-name="plane"]', ".pesl1-table", ".pesl1-slider")


def test_the_menu_opens_your_data_on_noise_that_can_be_seen_and_later_as_it_was_left(visit):
    tab = visit("/Geometry")
    assert "example=counts" in tab.go("Your data").page.url
    tab.page.goto(tab.url.replace("Geometry", "Your_data"))
    assert "example" not in tab.settle().go("Geometry").go("Your data").page.url
