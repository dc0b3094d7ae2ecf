"""Every download of every page arrives, once and whole, though pages run between the click and the fetch."""

import asyncio
import io
import re
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import numpy as np
import pytest
import soundfile
from playwright.sync_api import expect

from benchmarks.visitor import fetch, visiting


async def run_pages(port):
    async with visiting(port) as other:
        for _ in range(3):
            await other.run()


def download_late(tab, button):
    """Click, let someone else run three pages, and only then let the browser follow the link."""
    tab.page.evaluate(
        """() => {
            window.follow = null;
            HTMLAnchorElement.prototype.click = function () {
                window.follow = {now: () => HTMLElement.prototype.click.call(this)};
            };
        }"""
    )
    button.click()
    tab.page.wait_for_function("window.follow", timeout=90_000)
    with ThreadPoolExecutor() as pool:  # Playwright has an event loop in this thread
        pool.submit(asyncio.run, run_pages(urlsplit(tab.url).port)).result()
    with tab.page.expect_download() as event:
        tab.page.evaluate("follow.now()")
    assert event.value.failure() is None
    return event.value


@pytest.mark.parametrize(
    "path",
    [
        "/",
        "/Your_data",
        *(
            pytest.param(each, marks=pytest.mark.thorough)
            for each in ("/Compare?methods=universal", "/Table")
        ),
    ],
)
def test_every_download_arrives_while_others_use_the_app(visit, path):
    tab = visit(path)
    buttons = tab.page.get_by_test_id("stButton").get_by_role("button", name="Download").all()
    assert buttons
    for button in buttons:
        file = download_late(tab, button)
        content = file.path().read_bytes()
        assert file.suggested_filename.endswith((".csv", ".html", ".tex", ".py", ".ipynb", ".wav", ".zip"))
        assert len(content) > 100
        assert content == fetch(urlsplit(tab.url).port, urlsplit(file.url).path)


def test_each_click_gives_one_file_whatever_runs_after_it(visit):
    tab, files = visit("/?seed=1"), []
    tab.page.on("download", lambda file: files.append(file))
    first = tab.download("Download CSV").read_bytes()
    tab.page.get_by_role("button", name="New noise").click()
    expect(tab.page).not_to_have_url(re.compile(r"seed=1(&|$)"))
    tab.settle().go("Table").go("Denoise")
    second = tab.download("Download CSV").read_bytes()
    assert second != first
    assert tab.download("Download CSV").read_bytes() == second
    assert len(files) == 3


def take(hertz):
    """15 s of a tone, in a WAV file of over 1 MiB that is digitally silent at its start, middle and end."""
    seconds, file = np.arange(15 * 44100) / 44100, io.BytesIO()
    sounding = (np.abs(seconds - 4) < 2) | (np.abs(seconds - 11) < 2)
    tone = np.sin(2 * np.pi * hertz * seconds)
    soundfile.write(file, 0.4 * tone * sounding, 44100, "PCM_16", format="WAV")
    return {"name": "take.wav", "mimeType": "audio/wav", "buffer": file.getvalue()}


def pitch(content):
    sound, rate = soundfile.read(io.BytesIO(content))
    return round(np.abs(np.fft.rfft(sound)).argmax() * rate / sound.size)


def test_each_visitor_hears_and_downloads_their_own_recording(visit):
    addresses = []
    for hertz in (440, 1000):
        tab = visit("/Your_data?data_method=universal&level=2")
        tab.page.locator("input[type=file]").set_input_files(take(hertz))
        expect(tab.page.locator("audio[src]")).to_have_count(3, timeout=90_000)
        players = tab.settle().page.locator("audio[src]").evaluate_all("all => all.map(player => player.src)")
        heard = [tab.context.request.get(address).body() for address in players]
        with tab.page.expect_download(timeout=90_000) as event:
            tab.page.get_by_role("button", name="Download WAV").click()
        assert [pitch(each) for each in (*heard[:2], event.value.path().read_bytes())] == [hertz] * 3
        addresses += [*players, event.value.url]
    assert len(set(addresses)) == len(addresses)


@pytest.mark.thorough
def test_a_download_right_after_a_move_has_its_result(visit):
    tab = visit("/?noise=10")
    with tab.page.expect_download() as event:
        tab.slider("Noise level").evaluate(
            """slider => {
                for (slider.value of [20, 30, 40]) slider.dispatchEvent(new Event("input"));
                document.querySelector('[class*="st-key-download-Download-CSV"] button').click();
            }"""
        )
    assert event.value.path().read_bytes().startswith(b"n,clean")  # ASCII has no byte-order mark
    table = np.genfromtxt(event.value.path(), delimiter=",", names=True)
    assert np.std(table["noisy"] - table["clean"]) / table["clean"].max() == pytest.approx(0.4, rel=0.1)

    tab.settle().page.get_by_role("button", name="New noise").click()
    expect(tab.page).to_have_url(re.compile("seed=1"))
    again = np.genfromtxt(tab.download("Download CSV"), delimiter=",", names=True)
    assert abs(np.corrcoef(*(each["noisy"] - each["clean"] for each in (table, again)))[0, 1]) < 0.2


def test_a_csv_that_is_not_ascii_has_a_byte_order_mark(visit):
    tab = visit("/Your_data?data_method=universal")
    rows = "".join(f"{n},{np.sin(n * n):.3f}\n" for n in range(100))
    file = {"name": "oven.csv", "mimeType": "text/csv", "buffer": f"time,T (°C)\n{rows}".encode()}
    tab.page.locator("input[type=file]").set_input_files(file)
    expect(tab.page.get_by_text("oven.csv").first).to_be_visible()
    content = tab.settle().download("Download CSV").read_bytes()
    assert content.decode().startswith("\ufefftime,T (°C)")
