"""A small static site, under a sub-path of a plain file host. Its numbers are compared with the library's."""

import gzip
import re
import subprocess
import sys
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest
from axe_playwright_python.base import AXE_SCRIPT
from playwright.sync_api import expect

from benchmarks.server import ROOT
from benchmarks.static_site import bytes_before_first_chart, hosting
from pesl1_core import add_noise, denoise, make_signal, reproduce_table, snr

APP = "https://example.org/app/"
SELECTION = {
    "signals": "blocks",
    "noise": "10,20",
    "methods": "pes-wavelet,pes-pyramid,adaptive",
    "steps": "two-steps,epigraph,ball",
    "trials": "2",
    "app-url": APP,
    "site-url": "https://example.org/course",
}
LINK = "?signal=blocks&noise=20&method=pes-wavelet"
CLEAN = make_signal("blocks")


@pytest.fixture(scope="module")
def folder(browser, tmp_path_factory):
    path = tmp_path_factory.mktemp("host") / "course"
    options = [f"--{name}={value}" for name, value in SELECTION.items()]
    subprocess.run([sys.executable, "-m", "pesl1_core", "site", "-o", path, *options], check=True, cwd=ROOT)
    return path


@pytest.fixture(scope="module")
def site(folder):
    with hosting(folder) as url:
        yield url


@pytest.fixture
def open_site(visit, site):
    def open_(where="", **context):
        tab = visit(site + where, settle=False, **context)
        drawn(tab.page)
        return tab

    return open_


def drawn(page):
    page.wait_for_function(
        """() => (!document.querySelector('.explorer') || document.querySelector('[aria-busy="false"]'))
            && !document.querySelector('[aria-busy="true"], [data-drawing]')"""
    )


def query(url):
    return dict(parse_qsl(urlsplit(url).query))


def check_workbench(tab, noise, method, **options):
    """The page shows what the library computes: the SNR, the curve and each θ."""
    result = denoise(add_noise(CLEAN, noise / 100, rng=0), method, **options)
    expect(tab.page.locator(".numbers dd").nth(1)).to_have_text(f"{snr(CLEAN, result.signal):.2f} dB")
    drawn(tab.page)
    tab.page.wait_for_function(
        """wanted => document.querySelector('[data-charts="signal"] .js-plotly-plot').data
            .find(({ name }) => name == 'Denoised').y
            .every((y, n) => Math.abs(y - wanted[n]) <= 5e-4 * Math.max(...wanted.map(Math.abs)))""",
        arg=result.signal.tolist(),
    )
    thetas = tab.page.locator('[data-text="thresholds"] tbody tr td:nth-last-child(2)').all_inner_texts()
    if method == "pes-wavelet":
        np.testing.assert_allclose(
            np.array(thetas, float), [band.threshold for band in result.bands], rtol=5e-4
        )


def test_the_workbench_follows_its_link_its_controls_and_the_history(open_site):
    tab = open_site(LINK)
    page = tab.page
    expect(page.locator(".numbers")).to_contain_text("13.88 dB")
    expect(page.locator("#notices")).to_be_empty()
    expect(page.locator(".bench .js-plotly-plot")).to_have_count(4)
    check_workbench(tab, 20, "pes-wavelet")

    page.get_by_role("radio", name="w2").check()
    band = denoise(add_noise(CLEAN, 0.2, rng=0), "pes-wavelet").bands[1]
    expect(page.locator('[data-text="ball"]')).to_contain_text(
        f"d = {band.radius:.3g}, so θ = {band.threshold:.3g}"
    )
    tab.slider("Cut, which sets the levels L").press("End")  # the highest cut leaves one band, so w2 goes
    check_workbench(tab, 20, "pes-wavelet", level=1)
    expect(page).to_have_url(re.compile("pes-wavelet&level=1$"))
    live = page.get_by_role("link", name="Open in the live app").get_attribute("href")
    assert live.startswith(f"{APP}?")
    assert query(live) == query(LINK) | {"level": "1", "band": "1"}

    page.get_by_label("Method").select_option("pes-pyramid")
    check_workbench(tab, 20, "pes-pyramid")
    expect(tab.slider("Levels L")).to_have_count(0)
    page.get_by_label("Method").select_option("adaptive")
    page.reload()
    check_workbench(tab, 20, "adaptive")
    expect(page.locator('[data-text="ball"]')).to_contain_text("no single ball")
    page.go_back()
    page.go_back()
    check_workbench(tab, 20, "pes-wavelet", level=1)
    expect(page.get_by_label("Method")).to_have_value("pes-wavelet")


def test_what_was_not_precomputed_gets_a_notice(open_site):
    asked = "?signal=blocks&noise=23&seed=4&wavelet=db2&colour=<b>&level=3.0&length=1024"
    tab = open_site(asked)
    notices = tab.page.locator("#notices p")
    expect(notices).to_have_text(
        [
            "“noise=23” was not precomputed, so Noise level is 10 %. The site has 10, 20.",
            "“seed=4” was not precomputed. Every view here has seed=0.",
            "“wavelet=db2” was not precomputed. Every view here has wavelet=auto.",
            "“colour=<b>” is unknown on this page, and was ignored.",
        ]
    )
    check_workbench(tab, 10, "pes-wavelet", level=3)
    assert query(tab.page.get_by_role("link", name="Open this link").get_attribute("href")) == query(asked)
    tab.slider("Levels L").press("ArrowRight")
    expect(notices).to_have_count(0)
    assert query(tab.page.url) == {"signal": "blocks", "level": "4", "length": "1024"}


def test_the_last_choice_wins_on_a_slow_line_and_a_lost_file_is_said(open_site, folder):
    tab = open_site(LINK)
    page, held = tab.page, []
    page.route("**/data/*", lambda route: held.append(route))

    def arrived(count):
        while len(held) < count:
            page.wait_for_timeout(20)
        return held[count - 1]

    page.get_by_label("Method").select_option("adaptive")
    page.get_by_label("Method").select_option("pes-pyramid")
    arrived(2).continue_()
    check_workbench(tab, 20, "pes-pyramid")
    with page.expect_request_finished():
        held[0].continue_()
    page.wait_for_timeout(200)
    check_workbench(tab, 20, "pes-pyramid")

    tab.slider("Noise level").press("ArrowLeft")
    arrived(3).fulfill(body=b"half a file")
    expect(page.get_by_role("alert")).to_contain_text("did not arrive whole")
    expect(page.locator(".numbers")).to_be_hidden()
    page.get_by_role("button", name="Try again").click()
    again = arrived(4)  # as it comes from a host that has the browser unpack it
    again.fulfill(body=gzip.decompress((folder / "data" / again.request.url.rpartition("/")[2]).read_bytes()))
    check_workbench(tab, 10, "pes-pyramid")
    expect(page.locator(".numbers")).to_be_visible()


def test_the_lesson_has_the_chosen_steps_with_their_sliders_and_folds(open_site):
    page = open_site("lesson.html?ball.radius=2&epigraph.height=3.14#ball").page
    assert page.locator(".step").evaluate_all("steps => steps.map(({ id }) => id)") == SELECTION[
        "steps"
    ].split(",")
    expect(page.locator("#notices")).to_contain_text("“epigraph.height=3.14” was not precomputed")
    ball, cone, two = (page.locator(f"#{key}") for key in ("ball", "epigraph", "two-steps"))
    expect(ball.locator('math[display="block"]')).to_have_count(2)
    # (3, 2) loses (5 − d)/2 from each entry.
    expect(ball.locator(".result")).to_contain_text("With d = 2, w = (3, 2) goes to (1.5, 0.5)")
    ball.get_by_role("slider", name="Radius d").press("ArrowRight")
    expect(ball.locator(".result")).to_contain_text("With d = 2.1, w = (3, 2) goes to (1.55, 0.55)")
    ball.get_by_role("slider", name="Corner of the ball").press("End")
    expect(ball.locator(".result")).to_contain_text("With d = 5, w = (3, 2) goes to (3, 2)")
    expect(ball.get_by_role("link", name="Open in")).to_have_attribute(
        "href", f"{APP}Lesson?steps=two-steps%2Cepigraph%2Cball&step=ball&radius=5"
    )
    expect(page).to_have_url(re.compile(r"\?ball.radius=5#ball$"))

    worked = ball.locator("details", has_text="Worked answer")
    expect(worked.locator("p").first).to_be_hidden()
    worked.locator("summary").click()
    expect(worked.locator("p").first).to_be_visible()

    # No sign of (3, 2) flips, so the nearest point of the cone has the height ‖w‖₁/3.
    expect(cone.locator(".result")).not_to_contain_text("least distance")
    cone.get_by_text("Reveal", exact=True).click()
    expect(cone.locator(".result")).to_contain_text("d = 1.667")
    page.go_back()
    expect(cone.get_by_text("The answer is")).to_be_hidden()
    expect(cone.locator(".result")).not_to_contain_text("least distance")

    two.scroll_into_view_if_needed()
    two.get_by_role("radio", name="No flip").check()
    expect(two.locator(".result")).to_contain_text("the first step gives (1.333, 0.3333), which is exact")


def test_the_table_the_errata_and_the_figures(open_site):
    page = open_site("table.html").page
    cells = page.locator("table").nth(1).locator("tbody td:not(:first-child)").all_inner_texts()
    wanted = reproduce_table(2, 0).with_means().computed.ravel()
    np.testing.assert_allclose([float(cell.split()[0]) for cell in cells], wanted, atol=0.0051)
    expect(page.locator("#errata + ol li")).to_have_count(7)
    page.get_by_role("link", name="Figures", exact=True).click()
    page.wait_for_load_state()
    assert (
        page.locator("figure img").evaluate_all("all => all.map((img) => img.naturalWidth > 0)")
        == [True] * 10
    )


@pytest.mark.parametrize("name", ["index.html", "lesson.html", "table.html", "figures.html"])
def test_a_page_fits_a_phone_describes_itself_and_links_to_files_that_exist(open_site, folder, name):
    theme = "dark" if name == "index.html" else "light"
    page = open_site(name, viewport={"width": 360, "height": 740}, color_scheme=theme).page
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert "PES-ℓ1" in page.title()
    expect(page.locator('meta[name="description"]')).to_have_attribute("content", re.compile("denois"))
    image = page.locator('meta[property="og:image"]').get_attribute("content")
    assert (folder / image.removeprefix("https://example.org/course/")).read_bytes().startswith(b"\x89PNG")
    links = page.locator("a").evaluate_all("all => all.map((link) => link.getAttribute('href'))")
    assert [
        each for each in links if not each.startswith(("#", "https:")) and not (folder / each).is_file()
    ] == []
    page.evaluate(AXE_SCRIPT)
    found = page.evaluate("axe.run({ resultTypes: ['violations'] })")["violations"]
    assert [
        (each["id"], each["nodes"][0]["html"]) for each in found if each["impact"] in ("serious", "critical")
    ] == []


def test_the_first_chart_needs_under_two_megabytes(browser, folder):
    assert 1e6 < bytes_before_first_chart(browser, folder, "index.html") < 2e6  # Plotly alone is over one
