"""What the server holds for a visitor, and for how long."""

import asyncio
import io
import time
import tomllib
from types import SimpleNamespace

import numpy as np
import pandas as pd
import soundfile

from benchmarks.server import ROOT, free_port, plain_command, serving
from benchmarks.visitor import fetch, visiting
from pesl1_core import denoise
from pesl1_ui.server import cleanup, streamlit_private

SAMPLES = np.round(np.random.default_rng(0).normal(0, 3000, 20_000)) / 2**15


def recording():
    file = io.BytesIO()
    soundfile.write(file, (SAMPLES * 2**15).astype(np.int16), 8000, format="WAV")
    return file.getvalue()


def test_a_download_outlasts_page_runs_by_others_and_by_its_own_visitor(small_server, play, eventually):
    port = small_server.port

    async def scenario():
        async with visiting(port) as visitor, visiting(port) as other:
            await visitor.run()
            await visitor.run("Download report", trigger_value=True)
            address = visitor.addresses[-1]
            for each in (other, visitor, other, other):
                await each.run()
            assert fetch(port, address).endswith(b"</html>")

    play(scenario())


def test_a_large_file_is_made_in_the_queue_and_goes_with_its_visitor(small_server, play, eventually):
    port = small_server.port

    async def scenario():
        async with visiting(port, "Your_data", "data_method=universal") as visitor:
            await visitor.run()
            await visitor.upload("voice.wav", recording())
            table = pd.read_csv(io.BytesIO(await visitor.download("Download CSV")))
            assert any(notice.startswith("Making the file") for notice in visitor.notices)
            np.testing.assert_allclose(table.iloc[:, 2], denoise(SAMPLES, "universal").signal, atol=1e-12)
            addresses = set(visitor.addresses)
            assert len(addresses) >= 3  # the audio before and after, and the CSV
            assert None not in [fetch(port, address) for address in addresses]
        left = time.monotonic()
        while any(fetch(port, address) for address in addresses):
            assert time.monotonic() - left < 60
            await asyncio.sleep(0.5)

    play(scenario())


PAGE_WITH_DATA = """
import pathlib, weakref
import streamlit as st
from pesl1_ui.server import cleanup
from pesl1_ui.widgets import downloads

class Data:
    pass

def page():
    cleanup.on_leaving()
    data = st.session_state["data"] = Data()
    data.cycle = data
    weakref.finalize(data, pathlib.Path(__file__).with_name("freed").touch)
    downloads.button("Download", lambda: repr(data), "data.txt", "text/plain")

page()
"""


def test_the_last_visitors_data_is_freed_on_a_quiet_server(tmp_path, play, eventually):
    (tmp_path / "page.py").write_text(PAGE_WITH_DATA)
    port, freed = free_port(), tmp_path / "freed"

    async def scenario():
        async with visiting(port) as visitor:
            await visitor.run()
            assert b"Data object" in await visitor.download("Download")
            assert not freed.exists()
        await eventually(freed.exists, 60)

    command = [*plain_command(port, str(tmp_path / "page.py")), "--server.disconnectedSessionTTL=3"]
    with serving(command, f"http://127.0.0.1:{port}"):
        play(scenario())


def test_a_file_is_held_for_its_time_and_less_once_its_button_has_made_another(monkeypatch):
    served = set()
    monkeypatch.setattr(streamlit_private, "publish", lambda token, *file: served.add(token))
    monkeypatch.setattr(streamlit_private, "withdraw", served.discard)
    monkeypatch.setattr(cleanup, "_held", {})
    for token, button in [("old csv", "csv"), ("wav", "wav"), ("new csv", "csv")]:
        cleanup.hold(token, button, b"", "name", "text/plain")
    start = time.monotonic()
    for seconds, expected in [(2, {"old csv", "wav", "new csv"}), (20, {"wav", "new csv"}), (60, set())]:
        monkeypatch.setattr(cleanup, "time", SimpleNamespace(monotonic=lambda now=start + seconds: now))
        cleanup._sweep()
        assert served == expected


def test_the_settings_keep_the_promise_of_two_minutes():
    server = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text("utf-8"))["server"]
    unnoticed = 2 * server.get("websocketPingInterval", 30)  # a ping, and the wait for its answer
    assert unnoticed + server["disconnectedSessionTTL"] + cleanup._SWEEP_SECONDS < 120


def test_with_an_unknown_streamlit_the_pages_work_and_a_download_takes_two_clicks(
    open_app, monkeypatch, caplog
):
    monkeypatch.setattr(streamlit_private, "_runtime", object)
    monkeypatch.setattr(streamlit_private, "_context", object)
    streamlit_private._warn.cache_clear()
    app = open_app("Your data", _intent='{"number": 1}')
    next(button for button in app.button if button.label == "Download CSV").click().run()
    assert not app.exception
    (save,) = app.get("download_button")
    assert save.proto.url.startswith("/mock/media/")
    assert "a download takes a second click" in caplog.text
