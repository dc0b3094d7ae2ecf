"""The Lesson page, the numbers in its text, and the instructors' guide."""

import re
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest

from pesl1_core import METHODS, SIGNALS, project_epigraph
from pesl1_core.experiments.bases import from_largest, wavelets_of_band
from pesl1_core.experiments.cuts import octave_powers
from pesl1_core.experiments.questions import question
from pesl1_core.experiments.table1 import NOTE_METHODS, printed_rows, table_mean
from pesl1_core.signals import NOISE_KINDS
from pesl1_ui.course.steps import STEPS, shifts
from pesl1_ui.view.scene import Scene

# People's links hold these.
KEYS = [
    *("noise", "haar", "wavelet", "sparsity", "filter-bank", "threshold", "shifts", "ball", "epigraph"),
    *("two-steps", "level", "pyramid", "results", "six-signals", "what-works", "tilt-the-cone", "real-noise"),
]
BY_KEY = {step.key: step for step in STEPS}
GUIDE = (Path(__file__).parents[3] / "docs" / "teaching.md").read_text("utf-8")

LOWEST = {"level": 1, "theta": 0, "share": 0, "height": 0, "w": "0,0", "band": 1, "slope": 0.001}
LOWEST |= {
    "numbers": "0," * 8,
    "shape": "haar",
    "stretch": 1,
    "place": 0,
    "keep": 1,
    "copies": 1,
    "omega": 0.004,
}
HIGHEST = {
    "level": 7,
    "theta": 6,
    "share": 100,
    "height": 200,
    "radius": 200,
    "w": "-100,100",
    "band": 5,
    "slope": 10,
}
HIGHEST |= {
    "numbers": "1000,-1000," * 4,
    "splits": 3,
    "stretch": 7,
    "place": 1023,
    "keep": 1024,
    "copies": 32,
}
HIGHEST |= {"omega": 0.95, "pyramid": "single", "present": 1, "vote": 7, "variant": 2**32 - 1}
DEFAULT = Scene("piece-regular", 10.0, 0)


def prose(app):
    return " ".join(block.value for block in app.markdown)


def test_next_leads_through_every_step_and_the_url_follows(open_app, live):
    app = open_app("Lesson")
    assert app.button("previous-top").disabled
    assert [key for key in BY_KEY if key in KEYS] == KEYS
    for number, key in enumerate(BY_KEY, 1):
        assert not app.exception
        assert app.header[0].value == f"{number}. {BY_KEY[key].title}"
        assert app.query_params.get("step", "noise") in (key, [key])
        assert "$$" in prose(app)
        assert live(app).charts
        assert "[[" not in prose(app)
        if pose := BY_KEY[key].question:
            assert question(key, 0, pose).text in prose(app)
            assert app.button(f"check-{key}").label == "Check"
        if number < len(STEPS):
            app.button("next-bottom").click().run()
    assert app.button("next-top").disabled
    assert {link.proto.page for link in app.main.get("page_link")[-3:]} == {"", "Compare", "Your_data"}


def test_a_new_step_keeps_the_scene_and_starts_its_controls_afresh(open_app):
    app = open_app("Lesson", step="filter-bank", level=2, signal="cusp", seed=4)
    app.button("open-pyramid").click().run()
    assert set(app.query_params) == {"signal", "noise", "method", "seed", "step"}
    assert f"After {Scene('cusp', 10.0, 4).bandwidth.level} stages" in prose(app)


@pytest.mark.parametrize("key", BY_KEY)
def test_a_step_holds_at_the_ends_of_every_control(open_app, key):
    for query in (
        {**LOWEST, "signal": "blocks", "noise": 1, "pyramid": "iterated", "iterations": 1, "mode": "hard"},
        {**HIGHEST, "signal": "ecg", "noise": 100, "seed": 2**32 - 1, "projection": "none"},
    ):
        app = open_app("Lesson", step=key, reveal=1, **query)
        assert not app.warning
        assert not re.search(r"\b(nan|inf|None)\b", prose(app))


def test_a_link_may_hold_a_value_between_a_sliders_stops(open_app):
    app = open_app("Lesson", step="pyramid", pyramid="iterated", iterations=37)
    scene = Scene("piece-regular", 10.0, 0)
    score = scene.snr(scene.denoise("pes-pyramid", iterations=37).signal)
    assert f"After 37 iterations the SNR is **{score:.2f} dB**" in prose(app)


@pytest.mark.parametrize(
    ("key", "outcome", "answer"),
    [
        ("epigraph", "One between", "d = 1.667"),
        ("level", "3", "least estimated error is at **L = 3**"),
        ("what-works", "Hardly any", "well-chosen low-pass filters"),
        ("tilt-the-cone", "0.1", "SURE picks"),
    ],
)
def test_a_prediction_keeps_its_answer_until_the_reveal(open_app, live, key, outcome, answer):
    def curves():
        return sum(len(chart["figure"]["data"]) for chart in live(app).charts)

    app = open_app("Lesson", step=key)
    assert answer not in prose(app)
    assert not [each for each in app.get("html") if "<table>" in each.proto.body]
    before = curves()
    assert "Vote first" in app.button("reveal-button").click().run().info[0].value
    assert answer not in prose(app)
    assert prose(app).count("conclusion is still hidden") == 2  # in the text, and above Next
    app.pills("vote").set_value(1).run().button("reveal-button").click().run()
    assert f"You voted “{BY_KEY[key].prediction.options[0]}”, but the answer is “{outcome}”" in prose(app)
    assert "still hidden" not in prose(app)
    assert answer in prose(app)
    assert curves() > before


@pytest.mark.parametrize("key", ["epigraph", "what-works"])
def test_next_past_a_hidden_conclusion_brings_it_along(open_app, key):
    app = open_app("Lesson", step=key).button("next-top").click().run()
    assert BY_KEY[key].prediction.point in app.info[0].value
    assert not app.button("previous-top").click().run().info
    assert not open_app("Lesson", step=key, reveal=1).button("next-top").click().run().info


def test_on_a_slide_next_reveals_first_and_exit_keeps_the_step(open_app):
    app = open_app("Lesson", step="epigraph", present=1)
    assert app.button("next-top").click().run().query_params["reveal"] in ("1", ["1"])
    app.button("next-top").click().run().button("exit").click().run()
    assert app.header[0].value == "10. The projection in two steps"
    assert set(app.query_params) == {"signal", "noise", "method", "seed", "step"}


@pytest.mark.parametrize(("omega", "level"), [(0.11, 3), (0.16, 2), (0.9, 1)])
def test_the_bandwidth_placed_by_eye_gives_its_level(open_app, live, omega, level):
    app = live(open_app("Lesson", step="level")).drag("omega", omega)
    score = DEFAULT.snr(DEFAULT.denoise("pes-wavelet", level=level).signal)
    assert f"**L = {level}**, which scores {score:.2f} dB" in prose(app)


def test_the_rule_that_the_level_step_teaches_gives_the_apps_level():
    def by_eye(scene):
        worth_keeping = octave_powers(scene.bandwidth, 8) > 2
        return max(worth_keeping.argmax(), 1) if worth_keeping.any() else 7

    scenes = [Scene(signal, noise, 0) for signal in SIGNALS for noise in (3.0, 10.0, 20.0, 30.0, 60.0)]
    assert by_eye(DEFAULT) == 3
    assert np.mean([by_eye(scene) == scene.bandwidth.level for scene in scenes]) > 0.9


def test_the_detail_bands_share_one_scale(open_app, live):
    layout = live(open_app("Lesson", step="filter-bank", level=5)).chart("bands")["figure"]["layout"]
    assert len({tuple(layout[f"yaxis{panel}"]["range"]) for panel in range(2, 7)}) == 1


def test_the_gain_is_that_of_the_denoise_page(open_app):
    gain = next(metric.value for metric in open_app().metric if metric.label == "Gain")
    assert f"a gain of **{gain.removeprefix('+')}**" in prose(open_app("Lesson", step="what-works"))


def test_the_tilted_cone_is_set_beside_the_hard_threshold_that_beats_it(open_app):
    (hard,) = re.findall(r"average of 10 scores \*\*([\d.]+ dB)", prose(open_app("Lesson", step="shifts")))
    assert f"hard threshold of step 7 has {hard}" in prose(open_app("Lesson", step="tilt-the-cone", reveal=1))

    def hard_rules_lead(signal):
        scenes = [Scene(signal, 10.0, seed) for seed in range(3)]
        return np.mean([shifts.usual_score(s) - s.snr(s.denoise("pes-sure").signal) for s in scenes])

    assert hard_rules_lead("piece-regular") > 0 > max(hard_rules_lead("cusp"), hard_rules_lead("blocks"))


def test_w_and_the_corner_move_the_ball_and_the_real_band(open_app, live):
    def survivors():
        return int(re.search(r"(\d+) of 136", prose(app))[1])

    app = open_app("Lesson", step="ball", share=60)
    assert "With d = 3, w = (3, 2) goes to **(2, 1)**" in prose(app)
    before = survivors()
    assert "With d = 3, w = (−4, 2) goes to **(−2.5, 0.5)**" in prose(live(app).drag("w", [-4.02, 2]))
    assert survivors() < before
    assert "goes to **(−1, 0)**" in prose(live(app).drag("corner", [0, 1]))


def test_the_slice_and_the_corner_are_one_height(open_app, live):
    app = live(open_app("Lesson", step="epigraph")).drag("slice", 3)
    assert f"within **{np.sqrt(1 + 1 + 9):.4g}**" in prose(app)
    assert live(app).handles["corner"]["value"] == [0, 3]
    assert live(live(app).drag("corner", [0, 1])).handles["slice"]["value"] == 1
    assert "For w = (1, 0), your slice comes within **1**" in prose(live(app).drag("w", [1, 0]))


def test_in_the_two_steps_the_corner_scales_w(open_app, live):
    app = live(open_app("Lesson", step="two-steps", w="-2,1")).drag("corner", [0, 2])
    assert app.text_input("w").value == "-4, 2"
    assert "Here d = 2." in prose(app)


def test_a_link_with_a_level_still_shows_that_level(open_app):
    assert "**L = 5**" in prose(open_app("Lesson", step="level", level=5))


def test_the_real_band_is_that_of_the_denoise_page(open_app):
    band = DEFAULT.denoise("pes-wavelet").bands[2]
    text = prose(open_app("Lesson", step="two-steps")).replace("\xa0", " ")
    assert f"θ = {band.threshold:.4g}, and **{band.survivors} of {band.size}**" in text
    assert f"K = {band.size}" in BY_KEY["ball"].text


def test_w_can_be_typed(open_app):
    app = open_app("Lesson", step="two-steps").text_input("w").input("3, 2").run()
    assert "No sign flips, so the first step gives **(1.333, 0.3333)**" in prose(app)


@pytest.mark.parametrize(("count", "sure_leads"), [("no", False), (1, True), (10, True)])
def test_with_equal_shifts_sure_overtakes_the_wavelet_method(open_app, count, sure_leads):
    text = prose(open_app("Lesson", step="results", equal_shifts=count))
    wavelet, sure = map(float, re.findall(r"has \*\*([\d.]+) dB", text))
    assert (sure > wavelet) == sure_leads
    assert max(wavelet, sure) < 19.34  # the pyramid's printed column


def test_the_slope_moves_the_cone_and_the_denoised_signal(open_app, live):
    def view():
        height = live(app).chart("tilted cone")["figure"]["data"][-1]
        return height["y"][0] / height["x"][0], live(app).chart("tilt 3")["figure"]["data"][-1]["y"]

    app = open_app("Lesson", step="tilt-the-cone")
    steep, before = view()
    live(app).slide("slope", "0.1")
    flat, after = view()
    assert flat < steep
    assert DEFAULT.snr(after) > DEFAULT.snr(before) + 1


@pytest.mark.parametrize("kind", NOISE_KINDS)
def test_the_closing_step_takes_every_kind_of_noise_and_its_advice(open_app, kind):
    app = open_app("Lesson", step="real-noise", noise_kind=kind, advice=1)
    assuming_white, adaptive = map(float, re.findall(r"reaches \*\*([\d.]+) dB", prose(app)))
    assert adaptive > assuming_white + (
        -0.5 if kind == "band-limited" else 2
    )  # that one shares the signal's band


def test_filtered_noise_is_weak_in_the_finest_band(open_app, live):
    def sigmas(kind):
        chart = live(open_app("Lesson", step="real-noise", noise_kind=kind)).chart("band noise")
        return chart["figure"]["data"][0]["y"] / (0.1 * DEFAULT.clean.max())

    assert sigmas("white") == pytest.approx(1, abs=0.3)
    assert sigmas("band-limited")[0] < 0.3 < sigmas("coloured")[0] < 0.7


def test_what_the_lesson_says_of_wavelets():
    haar, farras = (wavelets_of_band(name, 3, 1024)[64] for name in ("haar", "farras"))
    slope = np.arange(1024.0)
    assert [haar.sum(), farras.sum(), farras @ slope] == pytest.approx([0, 0, 0], abs=1e-6)
    assert abs(haar @ slope) > 1
    for scene in (Scene(signal, 10.0, 0) for signal in SIGNALS):
        waves, wavelets = (scene.snr(from_largest(scene.clean, 100, b)) for b in ("cosines", "wavelets"))
        assert wavelets > waves + 5


def test_an_unknown_step_opens_the_first_with_a_notice(open_app):
    app = open_app("Lesson", step="**x**")
    assert "`step` must be one of" in app.warning[0].value
    assert app.header[0].value == "1. Noise and SNR"


def test_every_figure_of_the_note_has_its_step():
    named = set()
    for step in STEPS:
        for first, last in re.findall(r"Figs?\. (\d+)(?: to (\d+))?", step.source):
            named.update(range(int(first), int(last or first) + 1))
    assert named == set(range(1, 13))


def test_what_the_lesson_says_of_the_method():
    w = np.array([5.0, -3, 1])
    assert project_epigraph(10 * w).point == pytest.approx(10 * project_epigraph(w).point)
    assert f"over {METHODS['pes-wavelet'].options['shifts']} shifts" in BY_KEY["level"].text


def test_what_the_lesson_says_of_the_printed_table():
    rows = printed_rows()
    ranking = sorted(NOTE_METHODS, key=lambda method: -np.mean([row.snr[method] for row in rows]))
    assert ranking[:2] == ["pes-pyramid", "pes-wavelet"]
    winners = [max(NOTE_METHODS, key=row.snr.get) for row in rows if row.noise == 0.1]
    assert winners.count("rigrsure") > len(winners) / 2


@pytest.mark.parametrize("method", ["pes-wavelet", "pes-pyramid"])
def test_little_changes_without_the_projection(method):
    assert abs(table_mean(method, 5, projection="two-step") - table_mean(method, 5, projection="none")) < 0.3


@pytest.mark.parametrize("signal", SIGNALS)
def test_a_handful_survive_and_the_level_matters_more(signal):
    for seed, noise in enumerate((1.0, 10.0, 30.0, 100.0)):
        scene = Scene(signal, noise, seed)
        on, off = (
            np.array(
                [scene.snr(scene.denoise("pes-wavelet", level=k, projection=p).signal) for k in (1, 3, 7)]
            )
            for p in ("two-step", "none")
        )
        assert np.ptp(on) > 2 * np.abs(on - off).max()
        assert max(band.survivors for band in scene.denoise("pes-wavelet").bands) <= 10


def test_the_wavelet_method_harms_nearly_clean_blocks():
    for scene in (Scene("blocks", 1.0, seed) for seed in range(10)):
        assert scene.snr(scene.denoise("pes-wavelet").signal) < scene.snr(scene.noisy) - 3


@pytest.mark.parametrize("link", re.findall(r"\]\((http://localhost[^)]+)\)", GUIDE))
def test_each_link_of_the_guide_opens_without_a_notice(open_app, link):
    parts = urlsplit(link)
    app = open_app(parts.path.strip("/").replace("_", " ") or "Denoise", **dict(parse_qsl(parts.query)))
    assert app.title
    assert not app.warning
    assert not app.error
