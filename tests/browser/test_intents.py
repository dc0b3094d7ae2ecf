"""Particular cases of what test_hurried.py plays at random, and what its model leaves out."""

import io
import json
import re

import numpy as np
import pandas as pd
import pytest
import soundfile
from playwright.sync_api import expect

from pesl1_core import add_noise, denoise, make_signal, read_measurements
from pesl1_core.experiments.questions import question
from tests.browser.relay import Relay

BLOCKS = "/?signal=blocks&noise=20&level=6"


@pytest.fixture
def slowly(visit, server):
    """slowly(path) opens the app, and then delays its line by 150 ms each way."""
    with Relay(int(server.rpartition(":")[2])) as relay:

        def open_(path, **context):
            tab = visit(relay.url + path, **context)
            relay.delay = 0.15
            return tab

        yield open_


def click(tab, name, times=1):
    for _ in range(times):
        tab.page.get_by_role("button", name=name).first.click()


def test_a_drag_is_what_the_clicks_right_after_it_keep_and_save(slowly):
    tab = slowly(BLOCKS)
    tab.drag(tab.slider("Threshold θ of band w4"), down=150, release=False).page.mouse.up()
    with tab.page.expect_download() as event:
        for name in ("Keep", "Download CSV", "New noise"):
            click(tab, name)
    tab.settle()
    now, kept = re.findall(r"thresholds[=.]([^&~]+)", tab.page.url)
    thresholds = [float(theta) for theta in now.split("%2C")]
    assert (kept, thresholds[3]) == (now, 0)
    assert "method=manual&seed=1" in tab.page.url
    expected = denoise(add_noise(make_signal("blocks"), 0.2, 0), "manual", thresholds=thresholds, shifts=10)
    np.testing.assert_allclose(pd.read_csv(event.value.path())["denoised"], expected.signal)


def test_each_click_counts_on_a_slow_page_and_also_across_a_reload(slowly):
    tab = slowly("/Compare")
    click(tab, "New noise", times=4)
    tab.page.reload()
    expect(tab.page).to_have_url(re.compile("seed=4"))
    assert "seed=4" in tab.settle().page.url


def test_a_reload_that_an_answer_has_overtaken_loses_nothing(visit):
    tab = visit()
    click(tab, "New noise")
    overtaken = tab.settle().page.url
    click(tab, "New noise")
    shown = tab.settle().metrics()
    with tab.page.expect_event("load"):
        tab.page.evaluate(
            "url => { history.replaceState(history.state, '', url); location.reload() }", overtaken
        )
    expect(tab.page).to_have_url(re.compile("seed=2"))
    assert tab.settle().metrics() == shown
    tab.page.goto(overtaken)  # a link is another matter
    assert "seed=1" in tab.settle().page.url


def test_back_retraces_the_way_through_a_cell_of_the_map(visit):
    tab = visit("/?signal=blocks&noise=20")
    before = tab.metrics()
    click(tab.go("Compare"), re.compile("^Open "))
    expect(tab.page).to_have_url(re.compile(r"/\?.*wavelet="))
    tab.settle().page.go_back()
    expect(tab.page).to_have_title(re.compile("^Compare"))
    tab.page.go_back()
    expect(tab.page.get_by_test_id("stMetricValue")).to_have_text(before)


def test_progress_and_help_outlast_a_reload_on_another_page(visit):
    tab = visit("/Lesson")

    def answer(text):
        field = tab.page.locator(".st-key-question input")
        field.fill(text)
        field.press("Enter")

    answer(question("noise", 0).solution)
    click(tab, "Next")
    tab.settle()
    for wrong in ("101", "102", "103"):
        answer(wrong)
    tab.go("Geometry").page.reload()
    tab.settle().go("Lesson")
    answer(question("haar", 0).solution)
    expect(tab.page.get_by_text("do one on your own")).to_be_visible()
    stored = json.loads(tab.page.evaluate("localStorage['pesl1 record Lesson']"))
    assert (stored["version"], stored["done"]) == (1, ["noise"])

    with tab.another(tab.url + "?done=wavelet&step=level&vote=2&reveal=1") as bookmark:
        assert not re.search("done|vote|reveal", bookmark.copy_link())
    assert json.loads(tab.page.evaluate("localStorage['pesl1 record Lesson']"))["done"] == [
        "noise",
        "wavelet",
    ]


def test_stop_ends_a_job_and_offers_to_start_it_again(visit):
    tab = visit("/Table?trials=300&extra=adaptive&seed=11", settle=False)
    expect(tab.page.get_by_role("progressbar")).to_be_visible()
    tab.page.wait_for_function("window.pesl1Intents")
    click(tab, "Stop")
    expect(tab.settle().page.get_by_text("was stopped")).to_be_visible()
    expect(tab.page.get_by_role("progressbar")).to_have_count(0)
    click(tab, "Start again")
    expect(tab.page.get_by_role("progressbar")).to_be_visible()
    tab.page.get_by_text("10", exact=True).click()  # which need not wait for the job
    expect(tab.page.get_by_text("over 10 trials")).to_be_visible(timeout=60_000)


def test_controls_that_are_used_while_a_sound_is_sent_and_denoised_apply_to_it(slowly):
    tab = slowly("/Your_data?data_method=universal", viewport={"width": 1366, "height": 768})
    sound = np.sin(np.arange(80_000) / 9) / 2 + np.random.default_rng(0).normal(0, 0.05, 80_000)
    soundfile.write(file := io.BytesIO(), sound, 8000, format="WAV")
    upload = {"name": "tone.wav", "mimeType": "audio/wav", "buffer": file.getvalue()}
    with tab.page.expect_download(timeout=90_000) as event:
        tab.page.locator("input[type=file]").set_input_files(upload)
        tab.page.get_by_text("Remove spikes").click()
        click(tab, "Download CSV")
    samples = read_measurements(upload["buffer"]).signals[0].values
    expected = denoise(samples, "universal", spikes=True).signal
    np.testing.assert_allclose(pd.read_csv(event.value.path()).iloc[:, 2], expected, atol=1e-12)
    assert "spikes=1" in tab.settle().page.url
    expect(tab.page.locator("audio")).to_have_count(3)
    for player in tab.page.locator("audio").all():
        expect(player).to_be_in_viewport(ratio=1)


def test_with_an_unknown_streamlit_the_page_warns_and_works_for_a_patient_hand(visit):
    tab, warnings = visit("/Geometry", settle=False), []
    tab.page.on("console", lambda message: warnings.append(message.text))
    # React's entry on the element, by which our script finds Streamlit's, is hidden from it.
    tab.page.add_init_script(
        "Object.keys = (keys => each => each instanceof Element ? [] : keys(each))(Object.keys)"
    )
    tab.page.goto(tab.url.replace("Geometry", ""))
    click(tab.settle(), "New noise")
    expect(tab.page).to_have_url(re.compile("seed=1"))
    tab.settle().slider("Noise level").press("End")
    expect(tab.page).to_have_url(re.compile("noise=100&.*seed=1"))
    click(tab.settle(), "Download CSV")
    assert tab.download("Save the file").read_text().startswith("n,clean")
    assert any("does not know this release of Streamlit" in text for text in warnings)
