"""Every page in Chromium. The `visit` fixture also fails on console errors and requests to other hosts."""

import re
import zipfile

import pandas as pd
import pytest
from numpy.testing import assert_allclose
from playwright.sync_api import expect

from benchmarks.server import app_command, free_port, serving
from pesl1_core import add_noise, denoise, make_signal, reproduce_table, snr
from pesl1_ui.widgets.frame import PAGES

ROUTES = {name: "/" + name.replace(" ", "_") * (name != "Denoise") for name in PAGES}
QUERY = "signal=cusp&noise=20&method=pes-pyramid&seed=7"
CLEAN = make_signal("cusp")
DENOISED = denoise(add_noise(CLEAN, 0.2, rng=7), "pes-pyramid").signal

X_RANGE = "document.querySelector('.js-plotly-plot')._fullLayout.xaxis.range"
UNTITLED_AXES = """[...document.querySelectorAll('.js-plotly-plot')].flatMap(plot =>
    ['xaxis', 'yaxis'].filter(a => plot._fullLayout[a]?.visible && !plot.layout[a].title?.text))"""


@pytest.mark.parametrize("name", PAGES)
def test_a_deep_link_is_the_first_request_to_a_cold_server(visit, name):
    port = free_port()
    with serving(app_command(port), f"http://127.0.0.1:{port}"):
        tab = visit(f"http://127.0.0.1:{port}{ROUTES[name]}?{QUERY}")
        page = tab.page
        expect(page).to_have_title(f"{name} · PES-ℓ1")
        expect(page.get_by_text("Part of this link")).to_have_count(0)
        expect(page.locator(".st-key-menu a")).to_have_count(len(PAGES))
        expect(page.locator(".pesl1-chart .main-svg").first).to_be_visible()
        expect(page.locator(".pesl1-chart:not([aria-label])")).to_have_count(0)
        assert page.evaluate(UNTITLED_AXES) == []
        assert QUERY in page.url

        page.set_viewport_size({"width": 390, "height": 800})
        page.wait_for_function("(main => main.scrollWidth <= 390)(document.querySelector('.stMain'))")
        page.close()


def test_a_copied_link_shows_the_same_view_elsewhere(visit):
    first = visit(f"/?{QUERY}")
    assert first.metrics()[1] == f"{snr(CLEAN, DENOISED):.2f} dB"
    first.choose("Method", "Universal threshold")
    first.page.get_by_text("More settings").click()
    first.settle().choose("Thresholding", "hard").page.keyboard.press("Escape")
    first.page.get_by_role("button", name="New noise").click()
    expect(first.page).to_have_url(re.compile("method=universal&seed=8&mode=hard"))
    assert visit(first.settle().copy_link()).metrics() == first.metrics()


@pytest.mark.thorough
def test_settings_stay_across_pages(visit):
    tab = visit("/?length=512").choose("Signal", "doppler").choose("Method", "Three sigma")
    before = tab.metrics()
    for name in [*list(PAGES)[1:], "Denoise"]:
        assert "signal=doppler&noise=10&method=three-sigma&seed=0" in tab.go(name).page.url
    assert tab.metrics() == before


@pytest.mark.thorough
def test_the_back_button_undoes_a_change(visit):
    tab = visit(f"/?{QUERY}")
    before = tab.metrics()
    assert tab.choose("Signal", "bumps").metrics() != before
    tab.page.go_back()
    expect(tab.page.get_by_test_id("stMetricValue")).to_have_text(before)


@pytest.mark.thorough
def test_a_reload_after_a_restart_shows_the_same_view(visit):
    port = free_port()
    url = f"http://127.0.0.1:{port}"
    with serving(app_command(port), url):
        tab = visit(url).choose("Signal", "bumps")
        before = tab.metrics()
    with serving(app_command(port), url):
        tab.page.reload()
        assert tab.settle().metrics() == before
        tab.page.close()
    tab.faults[:] = [fault for fault in tab.faults if "ERR_CONNECTION_REFUSED" not in fault]


def test_zoom_survives_a_change_of_noise_or_method(visit):
    tab = visit()
    box = tab.page.locator(".nsewdrag").first.bounding_box()
    tab.page.mouse.move(box["x"] + 200, box["y"] + 60)
    tab.page.mouse.down()
    tab.page.mouse.move(box["x"] + 400, box["y"] + 62, steps=5)
    tab.page.mouse.up()
    tab.page.wait_for_function(f"{X_RANGE}[0] > 100")
    zoomed = tab.page.evaluate(X_RANGE)
    tab.page.get_by_role("button", name="New noise").click()
    assert tab.settle().page.evaluate(X_RANGE) == zoomed
    assert tab.choose("Method", "Three sigma").page.evaluate(X_RANGE) == zoomed
    tab.page.mouse.dblclick(box["x"] + 200, box["y"] + 60, delay=50)
    tab.page.wait_for_function(f"{X_RANGE}[0] == 0")
    assert tab.choose("Method", "SURE threshold").page.evaluate(X_RANGE) == [0, 1023]


@pytest.mark.thorough
def test_csv_download(visit):
    table = pd.read_csv(visit(f"/?{QUERY}").download("Download CSV"))
    assert_allclose(table[["clean", "denoised"]].T, [CLEAN, DENOISED], rtol=1e-12)


@pytest.mark.parametrize(
    ("route", "charts"), [("/", 5), pytest.param("/Compare", 4, marks=pytest.mark.thorough)]
)
def test_a_report_opens_offline(visit, route, charts, tmp_path):
    tab = visit(f"{route}?{QUERY}")
    report = tmp_path / "report.html"
    report.write_bytes(tab.download("Download report").read_bytes())
    page = visit(report.as_uri(), settle=False, offline=True).page
    expect(page.locator(".js-plotly-plot:has(.scatterlayer path)")).to_have_count(charts)
    expect(page.locator("body")).to_contain_text(f"{snr(CLEAN, DENOISED):.2f} dB")


def test_more_trials_are_one_click_and_download(visit):
    tab, expected = visit("/Table"), reproduce_table(50)
    tab.page.get_by_text("50", exact=True).click()
    expect(tab.page.get_by_role("progressbar")).to_be_visible()
    expect(tab.page.get_by_text("over 50 trials")).to_be_visible()
    cells = pd.read_csv(tab.settle().download("Download CSV"))
    assert_allclose(cells["computed"], expected.computed.ravel(), atol=1e-3)
    assert list(cells.loc[1, ["label", "settings", "trials", "seed"]]) == ["PES-ℓ1 pyramid", "authors", 50, 0]
    latex = tab.download("Download LaTeX").read_text()
    assert rf"blocks 10\,\% & {expected.computed[0, 0]:.2f} (12.30) &" in latex
    assert [line.count("&") for line in latex.splitlines() if line.endswith(r"\\")] == [7] * 20
    with tab.page.expect_download(timeout=120_000) as event:
        tab.page.get_by_role("button", name="Download the ten figures").click()
    assert event.value.suggested_filename == "figures-seed-0.zip"
    with zipfile.ZipFile(event.value.path()) as bundle:
        assert [bundle.read(f"figure-{number:02}.pdf")[:4] for number in range(1, 11)] == [b"%PDF"] * 10
        assert bundle.read("table1.tex").decode().endswith(latex)
        assert b"figure-10.pdf" in bundle.read("figures.tex")


def test_visitors_get_no_developer_menu(visit):
    page = visit().page
    expect(page.get_by_test_id("stAppDeployButton")).to_have_count(0)
    for menu in page.get_by_test_id("stMainMenu").all():
        menu.click()
    expect(page.get_by_text(re.compile("Rerun|Clear cache"))).to_have_count(0)
