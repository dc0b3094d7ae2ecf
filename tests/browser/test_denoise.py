"""The Denoise page as a workbench: one screen, the drags, kept variants and the phone."""

import re
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from pesl1_core import add_noise, denoise, make_signal, snr

CLEAN = make_signal("piece-regular")
NOISY = add_noise(CLEAN, 0.1, rng=0)
LAPTOP = {"viewport": {"width": 1366, "height": 768}}
CUT = "Cut, which sets the levels L"
BOXES = """[...plot.querySelectorAll('.scatterlayer .trace')].map(trace => trace.getBBox())
    .flatMap(box => [box.x, box.y, box.width, box.height])"""
DRAWN = (
    "[...plot.querySelectorAll('.scatterlayer .trace')].map(trace => trace.querySelectorAll('.point').length)"
)


def decibels(method, **options):
    return f"{snr(CLEAN, denoise(NOISY, method, **options).signal):.2f} dB"


def parameter(tab, key):
    return parse_qs(urlsplit(tab.page.url).query)[key][0]


def expect_in_view(tab, *charts):
    page = tab.page
    controls = [page.get_by_role("combobox", name=name) for name in ("Signal", "Method")]
    controls += [tab.slider("Noise level"), page.get_by_role("button", name="New noise")]
    for part in (
        *controls,
        page.get_by_text("Output SNR"),
        *(page.locator(f'[data-name^="{c}"]') for c in charts),
    ):
        expect(part.first).to_be_in_viewport(ratio=0.99)


def test_one_screen_on_which_the_cut_and_a_theta_follow_mouse_and_keys(visit):
    tab = visit(**LAPTOP)
    page, entries = tab.page, tab.page.evaluate("history.length")
    expect_in_view(tab, "signal", "spectrum", "bands")

    octave = tab.plot("spectrum", "plot._fullLayout.xaxis._length") / 10
    tab.drag(tab.slider(CUT), right=-2 * octave, release=False)
    expect(page.get_by_test_id("stMetricValue").nth(1)).to_have_text(decibels("pes-wavelet", level=5))
    page.mouse.up()
    expect(page.get_by_text("L = 5 cuts into the signal")).to_be_visible()
    expect_in_view(tab.settle(), "signal", "spectrum", "bands")
    assert (parameter(tab, "level"), page.evaluate("history.length")) == ("5", entries + 1)
    tab.slider(CUT).press("ArrowRight")
    expect(page).to_have_url(re.compile("level=4"))

    start = [band.threshold for band in denoise(NOISY, "pes-wavelet", level=4).bands]
    pixels = tab.settle().plot(
        "bands", f"plot._fullLayout.yaxis3.d2p(8) - plot._fullLayout.yaxis3.d2p({start[2]})"
    )
    tab.drag(tab.slider("Threshold θ of band w3"), down=pixels)
    thetas = [float(each) for each in parameter(tab, "thresholds").split(",")]
    assert thetas == pytest.approx([*start[:2], 8, start[3]], abs=0.5)
    assert tab.metrics()[1] == decibels("manual", thresholds=thetas, shifts=10)
    expect(page.get_by_role("combobox", name="Method")).to_have_value("By hand")
    expect(page.get_by_text("the best possible ones")).to_be_in_viewport()
    tab.slider("Threshold θ of band w3").press("Home")
    expect(page).to_have_url(re.compile("thresholds=[^&]*%2C0%2C"))


@pytest.mark.thorough
def test_after_new_noise_the_charts_and_the_rest_of_the_page_agree_with_a_fresh_one(visit):
    tab, fresh = visit(**LAPTOP), visit("/?seed=3", **LAPTOP)
    for _ in range(3):
        tab.page.get_by_role("button", name="New noise").click()
        tab.settle()
    expect(tab.page.get_by_test_id("stCode")).to_contain_text("rng=3")
    expect(tab.page.get_by_role("link", name="Compare")).to_have_attribute("href", re.compile("seed=3"))
    assert tab.metrics() == fresh.metrics()
    for expression in (DRAWN, "plot.calcdata.map(trace => trace.map(point => point.y))"):
        assert tab.plot("bands", expression) == fresh.plot("bands", expression)


def test_what_is_fast_redrawn_during_a_drag_is_where_plotly_then_draws_it(visit):
    tab = visit("/?method=manual&thresholds=11,9,14", **LAPTOP)
    before = tab.plot("bands", BOXES)
    tab.plot(
        "bands",
        f"""{{ const animate = Plotly.animate;
            Plotly.animate = (each, ...rest) =>
                (each === plot && (plot.early = {BOXES}), animate(each, ...rest)) }}""",
    )
    tab.slider("Threshold θ of band w3").press("PageDown")
    expect(tab.page).to_have_url(re.compile("%2C13(&|$)"))
    drawn = tab.settle().plot("bands", BOXES)
    assert tab.plot("bands", "plot.early") == pytest.approx(drawn, abs=0.6)
    assert before != pytest.approx(drawn, abs=0.6)


def test_kept_variants_travel_in_the_link_and_the_report(visit):
    tab = visit("/?method=universal&level=3")
    tab.page.get_by_role("button", name="Keep").click()
    expect(tab.page.get_by_role("button", name="Kept as A")).to_be_visible()
    tab.settle().slider(CUT).press("ArrowLeft")
    expect(tab.page).to_have_url(re.compile("level=4"))

    other, kept = visit(tab.settle().copy_link()), f"A: {decibels('universal', level=3)}"
    expect(other.page.locator(".legendtext", has_text=kept)).to_be_visible()
    assert other.metrics()[1] == decibels("universal", level=4)
    report = other.download("Download report").read_text("utf-8")
    assert kept in report
    assert "<td>Universal threshold with L = 3</td>" in report


def test_on_a_phone_controls_and_chart_share_the_screen_and_a_finger_moves_theta(visit):
    tab = visit(viewport={"width": 390, "height": 664}, has_touch=True, is_mobile=True)
    tab.page.locator(".st-key-toolbar").evaluate(
        "bar => document.querySelector('.stMain').scrollBy(0, bar.getBoundingClientRect().top - 60)"
    )
    expect_in_view(tab, "signal")
    grip = tab.slider("Threshold θ of band w2")
    grip.evaluate("grip => grip.scrollIntoView({block: 'end'}) ?? grip.closest('.stMain').scrollBy(0, 100)")
    expect(tab.page.locator('[data-name^="signal"]')).to_be_in_viewport(ratio=0.99)
    tab.swipe(grip, down=25)
    assert float(parameter(tab, "thresholds").split(",")[1]) < 20


@pytest.mark.thorough
def test_a_click_on_the_map_opens_that_cell(visit):
    tab = visit("/Compare?methods=&method=universal")
    cells = tab.page.locator('[data-name="map"] .nsewdrag')
    cells.evaluate("cells => cells.scrollIntoView({block: 'center'})")
    box = cells.bounding_box()
    tab.page.mouse.click(box["x"] + box["width"] * 3.5 / 7, box["y"] + box["height"] * 2.5 / 9, delay=30)
    expect(tab.page).to_have_title("Denoise · PES-ℓ1")
    assert tab.settle().metrics()[1] == decibels("universal", wavelet="db4", level=4)


def test_thresholds_follow_the_scale_of_another_signal(visit):
    tab = visit("/?method=manual&thresholds=14,7,0")
    assert tab.metrics()[1] == decibels("manual", thresholds=(14, 7, 0))
    thetas = [float(each) for each in parameter(tab.choose("Signal", "cusp"), "thresholds").split(",")]
    ratio = make_signal("cusp").max() / CLEAN.max()
    assert thetas == pytest.approx([14 * ratio, 7 * ratio, 0], rel=1e-3)
    assert "thresholds" not in tab.go("Your data").page.url


def test_a_blend_has_no_grips_and_is_left_only_by_a_button(visit):
    tab = visit("/?method=adaptive")
    expect(tab.page.locator(".pesl1-grip")).to_have_count(0)
    tab.page.get_by_role("button", name="Set these thresholds by hand").click()
    expect(tab.page.get_by_role("combobox", name="Method")).to_have_value("By hand")
    expect(tab.slider("Threshold θ of band w1")).to_be_visible()


@pytest.mark.thorough
def test_the_legend_gives_no_snr_for_a_result_kept_from_other_noise(visit):
    tab = visit("/?keep_a=noise.30&keep_b=noise_kind.coloured&keep_c=method.universal")
    entries = tab.page.locator(".legendtext", has_text=":").all_text_contents()
    assert entries == ["A: in 30 % noise", "B: in coloured noise", f"C: {decibels('universal')}"]
    expect(tab.page.get_by_text("not comparable")).to_have_count(2)
