import io
import os
import pickle
import re
import subprocess
import sys
import zipfile

import numpy as np
import pandas as pd
import pytest
import pywt
import scipy.signal
import soundfile

from pesl1_core import METHODS, denoise, read_measurements
from pesl1_ui.server import jobs
from pesl1_ui.widgets import downloads
from pesl1_ui.your_data import axes
from pesl1_ui.your_data.analysis import Task, analyse

N = 600
NOISE = np.random.default_rng(2).normal(0, 0.1, (2, N))
A, B = np.sin(np.arange(N) / 40) + NOISE
CSV = ("Time (ms),a,b\n" + "".join(f"{2 * i},{A[i]},{B[i]}\n" for i in range(N))).encode()


@pytest.fixture
def app(open_app):
    return open_app("Your data")


def upload(app, content, name="run.csv"):
    app.file_uploader[0].set_value((name, content, "text/csv")).run()
    assert not app.exception
    return app


def widget(elements, label):
    return next(each for each in elements if each.label == label)


def texts(app):
    return "\n".join(text.value for text in app.text)


def run_snippet(app, folder, name, content, monkeypatch):
    (folder / name).write_bytes(content)
    monkeypatch.chdir(folder)
    scope = {}
    exec(app.code[0].value, scope)
    return scope


def follow_advice(app, word):
    (button,) = (each for each in app.button if each.label.startswith("Use ") and word in each.label)
    assert not button.click().run().exception


def signal_traces(live, app):
    return {trace["name"]: trace for trace in live(app).chart("signal")["figure"]["data"]}


def test_an_example_shows_its_noise_going(open_app, live):
    app = open_app("Your data", example="counts")
    method, traces = widget(app.selectbox, "Method"), signal_traces(live, app)
    assert (method.value, method.options[0]) == ("adaptive", METHODS["adaptive"].label)
    assert np.std(np.diff(traces["Denoised"]["y"])) < 0.15 * np.std(np.diff(traces["Noisy"]["y"]))
    assert any("simulated" in each.value for each in app.markdown)
    assert not app.error


@pytest.mark.parametrize(
    ("example", "switch", "found"),
    [
        ("counts", None, "Counting noise"),
        ("white", None, "White noise"),
        ("band-limited", None, "Coloured noise"),
        ("rounding", None, "coarse converter"),
        ("spikes", "spike", "4 spikes were removed"),
        ("hum", "hum", "Hum was removed at 50, 150 Hz"),
    ],
)
def test_each_example_shows_its_kind_of_noise(open_app, live, example, switch, found):
    app = open_app("Your data", example=example)
    if switch:
        follow_advice(app, switch)
    assert any(found in each.value for each in app.markdown)
    assert ("Removed spikes" in signal_traces(live, app)) == (example == "spikes")


def test_advice_on_a_tone_can_be_followed_in_a_file_without_a_rate(app, live):
    n = np.arange(1500)
    x = np.sin(n / 90) + 0.5 * np.sin(2 * np.pi * 0.12 * n) + np.random.default_rng(0).normal(0, 0.05, n.size)
    follow_advice(upload(app, "".join(f"{value}\n" for value in x).encode()), "hum")
    assert widget(app.selectbox, "Remove hum").value == 0.12
    assert np.std(signal_traces(live, app)["Denoised"]["y"] - np.sin(n / 90)) < 0.02


@pytest.mark.parametrize("query", [{}, {"example": "ecg"}])
def test_a_link_without_an_example_means_the_electrocardiogram(open_app, live, query):
    traces = signal_traces(live, open_app("Your data", **query))
    np.testing.assert_array_equal(traces["Noisy"]["y"], pywt.data.ecg())


def test_a_new_visit_asks_for_the_file_again_and_keeps_its_settings(app, open_app, live):
    widget(upload(app, CSV).toggle, "Remove spikes").set_value(True).run()
    again = open_app("Your data", **app.query_params)
    assert "Upload it again" in again.warning[0].value
    assert not live(again).charts
    assert not any("Download" in button.label for button in again.button)
    assert "spikes=True" in upload(again, CSV).code[0].value
    assert not again.warning


def test_settings_in_a_files_units_end_with_it(open_app):
    app = open_app("Your data", sigma=3, noise_from=1, noise_to=100)
    assert not {"sigma", "noise_from", "noise_to"} & upload(app, CSV).query_params.keys()


def test_the_script_survives_a_console_without_greek(app, tmp_path):
    (tmp_path / "run.csv").write_bytes(content := CSV.replace(b",a,", ",Δλ,".encode()))
    (tmp_path / "script.py").write_text(upload(app, content).code[0].value, "utf-8")
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    output = subprocess.check_output([sys.executable, "script.py"], cwd=tmp_path, env=environment)
    assert output.startswith(rb"\u0394\u03bb White noise with \u03c3")


def test_added_noise_gives_a_true_snr_and_the_snippet_repeats_it(app, live, tmp_path, monkeypatch):
    clean = 5 + np.sin(2 * np.pi * np.arange(N) / 200)
    content = "\n".join(["v", *map(str, clean)]).encode()
    live(upload(app, content)).slide("added_noise", 20)
    before, after = (
        float(widget(app.metric, f"{side} SNR").value.split()[0]) for side in ("Input", "Output")
    )
    assert before == pytest.approx(10 * np.log10(0.5 / 0.2**2), abs=0.5)
    error = run_snippet(app, tmp_path, "run.csv", content, monkeypatch)["denoised"]["v"] - clean
    assert after == pytest.approx(10 * np.log10(0.5 / np.mean(error**2)), abs=0.01)


def test_angles_are_pointed_out_and_the_period_ends_with_the_file(app, live):
    upload(app, "\n".join(map(str, 20 * A % 360)).encode())
    assert not any("little of the signal" in each.value for each in app.markdown)
    follow_advice(app, "360")
    assert np.abs(signal_traces(live, app)["Residual"]["y"]).max() < 10
    assert "period" not in upload(app, CSV).query_params


def test_gaps_unsorted_times_and_complex_samples(app, live):
    order = np.random.default_rng(0).permutation(N)
    upload(app, ("time (s),v\n" + "".join(f"{i},{A[i] if i % 7 else ''}\n" for i in order)).encode())
    drawn = signal_traces(live, app)["Denoised"]
    np.testing.assert_array_equal(drawn["x"], np.arange(N))
    assert np.nanstd(drawn["y"] - np.sin(np.arange(N) / 40)) < 0.04
    np.save(file := io.BytesIO(), A + 1j * B)
    widget(upload(app, file.getvalue(), "z.npy").selectbox, "Part on show").set_value("imaginary").run()
    np.testing.assert_allclose(signal_traces(live, app)["Denoised"]["y"], denoise(B).signal, atol=1e-6)


def test_another_table_of_the_file_can_be_chosen(app):
    blocks = [("t,a", A), ("t,b", B[:100])]
    upload(
        app,
        "\n\n".join(
            "\n".join([names, *(f"{i},{v}" for i, v in enumerate(x))]) for names, x in blocks
        ).encode(),
    )
    widget(app.selectbox, "Table on show").set_value(2).run()
    assert "100 rows" in texts(app)
    assert "table=2" in app.code[0].value


def test_every_method_on_an_upload(app):
    upload(app, CSV)
    assert "600 rows; axis 'Time (ms)'" in texts(app)
    for method in METHODS:
        widget(app.selectbox, "Method").set_value(method).run()
        expected = np.sqrt(np.mean((A - denoise(A, method).signal) ** 2))
        assert widget(app.metric, "Residual RMS").value == f"{expected:.3g}"
        assert widget(app.metric, "Residual").value == "white"
    assert not {"run.csv", "a", "b"} & set(map(str, app.query_params.values()))


def test_names_stay_text_and_the_snippet_repeats_the_result(app, live, tmp_path, monkeypatch):
    name, column = "it's **x** `y`.csv", "<img src=x> ![a](b) '); 1/0 #"
    content = CSV.replace(b",a,", f",{column},".encode())
    upload(app, content, name)
    widget(app.selectbox, "Method").set_value("universal").run()
    widget(app.selectbox, "Levels L").set_value(2).run()
    widget(app.number_input, "Lines to skip").set_value(0).run()
    markdown = [*app.markdown, *app.caption, *app.warning, *app.info, *app.error]
    assert not any("<img" in each.value or "**x**" in each.value for each in markdown)
    figures = [str(chart["figure"]) for chart in live(app).charts]
    assert any("img src" in figure for figure in figures)
    assert not any("<img" in figure for figure in figures)
    denoised = run_snippet(app, tmp_path, name, content, monkeypatch)["denoised"]
    np.testing.assert_array_equal(denoised[column], denoise(A, "universal", level=2).signal)
    assert list(denoised) == [column, "b"]


def test_an_ambiguous_paste_is_explained_and_then_settled(app):
    app.text_area[0].set_value("".join(f"{20 + value:.1f}\n".replace(".", ",") for value in A[:40]))
    widget(app.button, "Use these numbers").click().run()
    assert app.error
    assert "may be two columns or one number" in texts(app)
    widget(app.selectbox, "Decimal mark").set_value("comma").run()
    assert not app.error
    assert "40 rows; no axis" in texts(app)
    assert "decimal=','" in app.code[0].value
    widget(app.button, "Remove").click().run()
    assert "1,024 rows" in texts(app)


def word_document():
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("word/document.xml", "<w:document>1 2 3</w:document>")
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty. Save or export it again"),
        (word_document(), "a Word document. Copy its table"),
        (b"\xd0\xcf\x11\xe0" + bytes(999) + "WordDocument".encode("utf-16-le"), "a Word document"),
        (bytes(range(256)), "binary"),
        (b"v\n1.5\n0.5\n2.5\n", "at least 16 samples; 'v' has 3"),
        ((b"1," * 299 + b"1\n") * 200, "300 columns and the limit is 256"),
    ],
    ids=["empty", "docx", "doc", "binary", "short", "wide"],
)
def test_bad_files_name_their_cause(app, content, cause):
    assert upload(app, content).error
    assert cause in texts(app)


def test_noise_that_a_method_does_not_allow_for_is_pointed_out(open_app):
    app = open_app("Your data", example="band-limited", data_method="pes-wavelet", level=3)
    assert any("looks coloured" in each.value for each in app.markdown)
    follow_advice(app, METHODS["adaptive"].label)
    assert not {"data_method", "level"} & app.query_params.keys()


def test_long_audio_goes_through_the_queue_once(app, live, monkeypatch):
    labels = []

    def run(work, label, lane):
        labels.append(label)
        return pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(work))()))

    monkeypatch.setattr(jobs, "run", run)
    file = io.BytesIO()
    soundfile.write(file, np.resize(A, 70_000) / 2, 8000, format="WAV")
    widget(app.selectbox, "Method").set_value("pes-wavelet").run()
    upload(app, file.getvalue(), "tone.wav")
    assert len(app.get("audio")) == 3
    widget(app.number_input, "up to").set_value(5000).run()
    assert len(signal_traces(live, app)["Noisy"]["y"]) == 5000
    app.multiselect(key="compare").set_value(["universal", "rigrsure"]).run()
    assert not app.exception
    assert labels == ["Reading the file", "Denoising", "Comparing methods"]


def test_any_column_can_be_shown_and_the_download_says_what_it_leaves_out(app):
    table = np.random.default_rng(0).normal(size=(64, 10))
    np.savetxt(file := io.BytesIO(), table, delimiter=",", header=",".join("abcdefghij"), comments="")
    widget(app.selectbox, "Method").set_value("universal").run()
    assert "the download leaves out: 2" in texts(upload(app, file.getvalue()))
    widget(app.selectbox, "Column on show").set_value(10).run()
    assert "the download leaves out: 1" in texts(app)
    assert f"for name in {[*'abcdefghj']}" in app.code[0].value


@pytest.mark.parametrize(("example", "charts"), [("white", []), ("counts", ["noise along"])])
def test_explanations_are_folded_and_a_flat_sigma_has_no_chart(open_app, live, example, charts):
    app = open_app("Your data", example=example)
    assert len(live(app).charts) == 1
    app.session_state["fold-residual"] = app.session_state["fold-method"] = True
    names = [chart["name"].rpartition(f" {example}-")[0] for chart in live(app.run()).charts]
    assert names == ["signal", "correlation", *charts, "spectrum", "blend", "bands"]


def test_the_views_are_on_the_files_own_axis():
    data = read_measurements(CSV)
    sections = analyse(Task(data.signals[0], None, "pes-wavelet", {}, 0), data.axis, "view").sections
    spectrum, bands = (section.charts[0].figure["layout"]["xaxis"] for section in sections)
    # A step of 2 ms puts π at 250 Hz.
    assert (spectrum["ticktext"][0], spectrum["title"]["text"][-3:]) == ("π/2<br>125", "Hz)")
    assert (bands["ticktext"][2], bands["title"]["text"]) == ("600", "Time (ms)")


def test_a_range_of_dates_or_of_a_falling_axis_gives_its_rows():
    dated = read_measurements("".join(f"2021-03-{day},{A[day]}\n" for day in range(10, 30)).encode())
    assert axes.rows_between(dated.axis, 20, ["2021-03-14 06:00", "2021-03-11 12:30:00.5"]).tolist() == [
        2,
        3,
        4,
    ]
    falling = read_measurements("".join(f"{100 - i},{A[i]}\n" for i in range(20)).encode())
    assert axes.rows_between(falling.axis, 20, [95.5, 98.2]).tolist() == [2, 3, 4]


# What the visitor knows about the noise, and what they get beside the result.

T = np.arange(N)
BURST = np.where(T > 200, np.sin((T - 200) / 15), 0) + NOISE[0]
BARS = np.where(T % 5 == 0, 0.5, 0.05)
GAPPY = np.where((T // 10) % 20 == 7, np.nan, np.sin(T / 40) + 10 * BARS * NOISE[0])


def as_csv(**columns):
    rows = (",".join(map(str, row)) for row in zip(*columns.values(), strict=True))
    return "\n".join([",".join(columns), *rows]).encode()


def mark(app, live, start, end):
    widget(app.segmented_control, "Drag to").set_value("mark").run()
    assert live(app).chart("signal")["figure"]["layout"]["dragmode"] == "select"
    return live(app).select("signal", start, end)


def test_a_dragged_stretch_is_the_noise_sample(app, live, tmp_path, monkeypatch):
    samples = np.where(T == 50, np.nan, BURST)
    content = as_csv(time=T / 10, v=samples)
    mark(upload(app, content), live, 18.05, 0.95)
    assert [widget(app.number_input, label).value for label in ("Quiet from row", "to row")] == [11, 181]
    (shade,) = live(app).chart("signal")["figure"]["layout"]["shapes"]
    assert (shade["x0"], shade["x1"]) == (1, 18)
    expected = denoise(samples, nan_policy="omit", noise_sample=np.delete(BURST[10:181], 40)).signal
    np.testing.assert_array_equal(signal_traces(live, app)["Denoised"]["y"], expected)
    scope = run_snippet(app, tmp_path, "run.csv", content, monkeypatch)
    np.testing.assert_array_equal(scope["denoised"]["v"], expected)
    assert "noise_sample" not in widget(app.button, "Clear").click().run().code[0].value


def test_on_an_axis_that_sweeps_back_the_stretch_is_one_pass(app, live):
    upload(app, as_csv(**{"Potential (V)": np.r_[T[:400], 398 - T[:200]] / 100, "current": BURST}))
    mark(app, live, 1.005, 2.505)
    assert (app.query_params["noise_from"], app.query_params["noise_to"]) == ("102", "251")


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ({"noise_to": 10}, "too short"),
        ({"noise_to": 5000}, "only 1,200 rows"),
        ({"noise_to": 150, "data_method": "universal"}, "Only Adaptive"),
    ],
)
def test_a_stretch_that_cannot_be_used_is_explained_beside_the_plain_result(open_app, live, query, cause):
    app = open_app("Your data", example="white", noise_from=1, **query)
    assert cause in texts(app)
    assert "Denoised" in signal_traces(live, app)
    assert "noise_sample" not in app.code[0].value


def test_the_columns_that_are_not_on_show_are_warned_about(app, live):
    upload(app, as_csv(time=T, v=BURST, late=np.where(T < 100, np.nan, B)))
    mark(app, live, 100, 190)
    assert "counts as noise in every column" in texts(app)
    live(app).select("signal", 0, 90)
    assert "Another column could not be denoised" in app.error[0].value
    assert "Column 'late'" in texts(app)
    widget(app.multiselect, "Columns to download").set_value([2]).run()
    assert not app.error
    assert widget(app.button, "Download CSV")


def test_error_bars_a_band_and_filled_gaps_reach_the_chart_and_the_script(app, live, tmp_path, monkeypatch):
    content = as_csv(time=T, v=GAPPY, error=BARS)
    widget(upload(app, content).selectbox, "Error bars").set_value(3).run()
    widget(app.toggle, "Error band").set_value(True).run()
    assert np.isnan(signal_traces(live, app)["95 % band"]["y"]).sum() == 3  # it breaks at each gap
    widget(app.toggle, "Fill gaps").set_value(True).run()
    expected = denoise(GAPPY, sigma=BARS, nan_policy="fill")
    low, high = expected.interval(0.95)
    traces = signal_traces(live, app)
    np.testing.assert_array_equal(traces["Denoised"]["y"], expected.signal)
    np.testing.assert_array_equal(traces["Filled"]["x"], T[np.isnan(GAPPY)])
    np.testing.assert_array_equal(traces["95 % band"]["y"], np.r_[high, low[::-1]])
    scope = run_snippet(app, tmp_path, "run.csv", content, monkeypatch)
    assert list(scope["denoised"]) == ["v"]
    np.testing.assert_array_equal(scope["denoised"]["v"], expected.signal)
    np.testing.assert_array_equal(scope["intervals"]["v"], (low, high))
    np.testing.assert_array_equal(scope["filled"]["v"], np.isnan(GAPPY))


def test_a_column_that_cannot_be_error_bars_is_refused(app, live):
    widget(upload(app, CSV).selectbox, "Error bars").set_value(3).run()
    assert "The error bars are not used" in texts(app)
    assert f"that in row {np.argmax(B < 0) + 1} is" in texts(app)
    np.testing.assert_array_equal(signal_traces(live, app)["Denoised"]["y"], denoise(A).signal)


def test_an_ambiguous_result_says_so_and_leads_to_the_remedy(app, live):
    def warnings():
        return sum("these samples cannot tell" in each.value for each in app.markdown)

    upload(app, CSV)
    assert warnings() == 0
    rough = scipy.signal.lfilter([1], [1, -0.7], np.random.default_rng(0).normal(size=2000))
    upload(app, as_csv(v=np.r_[NOISE[0, :100], rough]))
    assert warnings() == 1
    widget(app.button, "Mark a quiet stretch").click().run()
    live(app).select("signal", 0, 100)
    assert warnings() == 0


def test_an_ambiguous_result_offers_pictures_and_a_choice_is_in_the_address(app, live):
    def pictures():
        return [chart["name"].split()[1] for chart in live(app).charts if chart["name"].startswith("reading")]

    upload(app, CSV)
    assert pictures() == []
    walk = np.random.default_rng(0).normal(size=1000).cumsum()
    upload(app, as_csv(v=walk))
    offered = [each.options["noise"] for each in denoise(walk).noise.alternatives]
    assert pictures() == ["shown", *offered[:3]] != ["shown"]
    app.button(f"reading-{offered[0]}").click().run()
    assert app.query_params["noise_model"] in (offered[0], [offered[0]])
    np.testing.assert_allclose(saved(app)["v_denoised"], denoise(walk, noise=offered[0]).signal, atol=1e-3)
    assert pictures() == []
    app.button("reading-auto").click().run()
    assert "noise_model" not in app.query_params
    assert pictures()[0] == "shown"


# What belongs to one file, or to one of its columns.

FORCE, STRAIN = 1000 * A, B / 1000
TENSILE = as_csv(time=T, force=FORCE, strain=STRAIN, error=BARS)


def saved(app, label="Download CSV"):
    """The table that a click on a download button makes."""
    made = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(downloads, "_serve", lambda file, key: made.append(file.make()))
        widget(app.button, label).click().run()
    return pd.read_csv(io.BytesIO(*made), dtype=str).astype(float)


def test_the_settings_in_an_address_go_to_their_own_file_and_to_no_other(app, open_app, live):
    widget(upload(app, TENSILE).selectbox, "Error bars").set_value(4).run()
    widget(app.number_input, "Lines to skip").set_value(0).run()
    widget(app.selectbox, "Error bars").set_value(4).run()
    widget(app.toggle, "Remove spikes").set_value(True).run()
    script = app.code[0].value
    assert "skip=0" in script
    assert "data.column('error')" in script
    assert upload(open_app("Your data", **app.query_params), TENSILE).code[0].value == script
    widget(live(app).slide("added_noise", 20).number_input, "Quiet from row").set_value(5).run()
    other = upload(open_app("Your data", **app.query_params), CSV)
    assert other.query_params.keys() == {"signal", "noise", "method", "seed", "own", "file"}
    np.testing.assert_array_equal(signal_traces(live, other)["Denoised"]["y"], denoise(A).signal)


def test_an_address_does_not_show_a_file_that_it_does_not_name(app):
    first = dict(upload(app, CSV).query_params)
    upload(app, TENSILE).query_params = first
    assert "Upload it again" in app.run().warning[0].value


def test_an_older_address_gives_its_settings_to_the_next_file_and_says_so(open_app):
    app = upload(open_app("Your data", own=1, noise_from=1, noise_to=100), CSV)
    assert "noise_sample" in app.code[0].value
    assert "(noise_from, noise_to) and did not say for which file" in texts(app)


def test_a_sigma_belongs_to_its_column(app, tmp_path, monkeypatch):
    widget(upload(app, TENSILE).number_input, "Noise level σ").set_value(100.0).run()
    np.testing.assert_array_equal(saved(app)["strain_denoised"], denoise(STRAIN).signal)
    widget(app.selectbox, "Column on show").set_value(3).run()
    assert widget(app.number_input, "Noise level σ").value is None
    widget(app.number_input, "Noise level σ").set_value(2e-4).run()
    widget(app.selectbox, "Column on show").set_value(2).run()
    assert widget(app.number_input, "Noise level σ").value == 100
    table, scope = saved(app), run_snippet(app, tmp_path, "run.csv", TENSILE, monkeypatch)
    for name, samples, sigma in (("force", FORCE, 100.0), ("strain", STRAIN, 2e-4)):
        np.testing.assert_array_equal(table[f"{name}_denoised"], denoise(samples, sigma=sigma).signal)
        np.testing.assert_array_equal(scope["denoised"][name], denoise(samples, sigma=sigma).signal)


def test_added_noise_has_a_column_of_its_own(app, live):
    table = saved(live(upload(app, CSV)).slide("added_noise", 20))
    np.testing.assert_array_equal(table["a"], A)
    assert np.std(table["a_noisy"] - A) == pytest.approx(0.2 * np.abs(A - A.mean()).max(), rel=0.1)
    np.testing.assert_array_equal(table["a_denoised"], denoise(table["a_noisy"].to_numpy()).signal)


def test_a_column_that_is_not_on_show_gets_its_advice(app):
    upload(app, as_csv(time=T, v=A, spiky=np.where(T % 150 == 75, 9, B)))
    assert re.search("'spiky': .*spikes", texts(app))
    widget(app.button, "Show column 3").click().run()
    follow_advice(app, "spike")


def test_a_missing_error_bar_comes_from_its_neighbours(app, live, tmp_path, monkeypatch):
    bars = np.linspace(0.05, 0.2, N)
    content = as_csv(time=T, v=A, error=np.where(T == 7, np.nan, bars))
    widget(upload(app, content).selectbox, "Error bars").set_value(3).run()
    assert "1 value without an error bar" in texts(app)
    scripted = run_snippet(app, tmp_path, "run.csv", content, monkeypatch)["denoised"]["v"]
    for denoised in (signal_traces(live, app)["Denoised"]["y"], scripted):
        np.testing.assert_allclose(denoised, denoise(A, sigma=bars).signal, atol=1e-6)


def test_gaps_are_said_to_stay_only_while_they_do(app):
    assert "stay empty" in texts(upload(app, as_csv(time=T, v=GAPPY)))
    assert "stay" not in texts(widget(app.toggle, "Fill gaps").set_value(True).run())


def test_an_empty_paste_keeps_the_file(app):
    widget(upload(app, CSV).button, "Use these numbers").click().run()
    assert "600 rows" in texts(app)
    assert "empty" in app.toast[0].value


def test_a_sound_that_is_too_long_says_how_much_fits_and_where_to_go(app, monkeypatch):
    monkeypatch.setattr(jobs, "run", lambda work, label, lane: work())
    soundfile.write(file := io.BytesIO(), np.zeros((60 * 44_100, 2), np.int16), 44_100, format="WAV")
    assert "the limit is 47 seconds" in texts(
        upload(app, file.getvalue(), "minute.wav")
    )  # 2.1 million / 44,100
    assert any("pesl1 denoise" in each.value for each in app.markdown)
