from dataclasses import replace

import numpy as np
import pytest

from pesl1_core import METHODS, SIGNALS, Advice, Result, add_noise, denoise, make_signal, snr
from pesl1_ui.figures.base import thin
from pesl1_ui.view.settings import METHOD_OPTIONS

CLEAN = make_signal("piece-regular")
NOISY = add_noise(CLEAN, 0.1, rng=0)


def metrics(app):
    return {metric.label: metric.value for metric in app.metric}


def test_opens_on_the_notes_example(open_app):
    app = open_app()
    assert [app.selectbox(key).value for key in ("signal", "method")] == ["piece-regular", "pes-wavelet"]
    assert list(metrics(app)) == ["Input SNR", "Output SNR", "Gain", "Levels L"]
    assert metrics(app)["Levels L"] == "3"


def shown_snr(app):
    return float(metrics(app)["Output SNR"].split()[0])


def library_snr(method, **options):
    return round(snr(CLEAN, denoise(NOISY, method, **options).signal), 2)


def prose(app):
    return " ".join(block.value for block in app.markdown)


def press(app, label):
    (button,) = [button for button in app.button if button.label == label]
    assert not button.click().run().exception
    return app


def more_settings(app):
    """AppTest does not keep a popover open from one run to the next."""
    app.session_state["more-open"] = True
    return app.run()


@pytest.mark.parametrize(("place", "method"), list(enumerate(METHODS)))
def test_every_signal_and_method(open_app, live, place, method):
    app = open_app(method=method)
    for name in SIGNALS[place % 3 :: 3]:
        assert not app.selectbox("signal").select(name).run().exception
        clean = make_signal(name)
        expected = snr(clean, denoise(add_noise(clean, 0.1, rng=0), method).signal)
        assert metrics(app)["Output SNR"] == f"{expected:.2f} dB"
        assert len(live(app).charts) >= 3


@pytest.mark.parametrize("method", METHODS)
def test_only_the_methods_own_controls_are_shown(open_app, live, method):
    app = more_settings(open_app(method=method))
    widgets = [*app.selectbox, *app.number_input, *app.text_input]
    always = {"signal", "noise", "noise_kind", "method", "length", "seed"}
    own = {METHOD_OPTIONS[name].key for name in METHODS[method].options}
    if "rule" in own:  # the editor has starting points, and its own buttons for the mode
        assert app.segmented_control("rule-mode")
        own ^= {"rule-start", "mode"}
    assert {w.key for w in widgets} | live(app).sliders.keys() == always | own
    assert all(widget.help for widget in widgets if widget.key not in ("signal", "method", "rule-start"))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "query",
    [
        {
            "length": 16,
            "level": 10,
            "noise": 100,
            "sigma": 0,
            "gamma": 0,
            "iterations": 1,
            "wavelet": "db38",
            "hum": 1,
            "spikes": 1,
        },
        {
            "length": 8192,
            "level": 10,
            "noise": 1,
            "sigma": 1e9,
            "shifts": 32,
            "noise_kind": "counts",
            "hum": 1,
        },
        {
            "length": 5000,
            "signal": "ecg",
            "projection": "none",
            "noise_model": "coloured",
            "iterations": 1000,
        },
    ],
)
def test_the_limits_of_the_controls_work(open_app, method, query):
    assert metrics(open_app(method=method, **query))["Output SNR"].endswith(" dB")


@pytest.mark.parametrize(
    "query",
    [
        {},
        {"signal": "cusp", "noise": 12.5, "method": "pes-pyramid", "seed": 7, "projection": "exact"},
        {
            "method": "universal",
            "level": 4,
            "gamma": 0.7,
            "mode": "hard",
            "noise_kind": "coloured",
            "length": 500,
        },
        {"method": "adaptive", "signal": "ecg"},
        {"noise_kind": "hum", "hum": 50, "spikes": 1},
        {"method": "manual", "thresholds": "9,8.5", "mode": "hard"},
    ],
)
def test_the_snippet_prints_the_pages_numbers(open_app, query, capsys):
    app = open_app(**query)
    exec(app.code[0].value, {})
    printed = capsys.readouterr().out.splitlines()
    assert printed[:2] == [f"{name} {metrics(app)[name]}" for name in ("Input SNR", "Output SNR")]
    radius, threshold = printed[3].split()[-3:-1]
    assert any(f"<td>{radius}</td><td>{threshold}</td>" in html.proto.body for html in app.get("html"))


def test_new_noise_is_the_next_seed(open_app):
    app = open_app(seed=4)
    assert metrics(press(app, "New noise")) == metrics(open_app(seed=5))
    assert app.query_params["seed"] == "5"


def test_level_and_iterations_go_manual_and_back(open_app):
    app = more_settings(open_app())
    assert metrics(more_settings(app.selectbox("level").select(5).run()))["Levels L"] == "5"
    assert metrics(app.selectbox("level").select("automatic").run())["Levels L"] == "3"
    app = more_settings(open_app(method="pes-pyramid"))
    assert metrics(more_settings(app.number_input("iterations").set_value(77).run()))["Iterations"] == "77"
    assert metrics(app.number_input("iterations").set_value(None).run())["Iterations"] == "3"


def test_the_cut_sets_the_level(open_app, live):
    app = live(open_app()).drag("cut", 1 / 15)
    assert (app.query_params["level"], shown_snr(app)) == ("4", library_snr("pes-wavelet", level=4))
    assert "cut" not in live(open_app(method="adaptive")).handles


@pytest.mark.parametrize("method", ["universal", "three-sigma", "fdr"])
def test_a_dragged_theta_goes_on_from_the_result_on_screen(open_app, live, method):
    app = open_app(method=method)
    thetas = [band.threshold for band in denoise(NOISY, method).bands]
    live(app).drag("theta2", 3.0)
    assert app.query_params["method"] == "manual"
    thetas[1] = 3.0
    assert [float(each) for each in app.query_params["thresholds"].split(",")] == pytest.approx(
        thetas, rel=1e-3
    )
    same = {
        "wavelet": METHODS[method].options["wavelet"],
        "mode": "soft" if method == "universal" else "hard",
    }
    assert shown_snr(app) == pytest.approx(library_snr("manual", thresholds=thetas, **same), abs=0.011)
    assert metrics(open_app(**app.query_params)) == metrics(app)

    app.selectbox("method").select("pes-wavelet").run()
    assert set(app.query_params) == {"signal", "noise", "method", "seed", "band"}


@pytest.mark.parametrize("method", METHODS)
def test_every_handle_can_be_dragged_to_its_ends(open_app, live, method):
    app = open_app(method=method, length=64)
    for name in [name for name in live(app).handles if name != "corner"][::-1]:
        for end in (0, -1):
            stop = live(app).handles[name]["stops"][end]
            assert live(live(app).drag(name, stop)).handles[name]["value"] == pytest.approx(stop)


def test_manual_shows_its_rivals_and_the_cut_adds_a_band(open_app, live):
    app = open_app(method="manual", thresholds="9,8,7", shifts=10)
    assert f"ahead of the note's projection ◀ ({library_snr('pes-wavelet'):.2f} dB)" in prose(app)
    assert "behind the best possible" in prose(app)
    expected = library_snr("manual", thresholds=(9, 8, 7, 7), shifts=10)
    assert shown_snr(live(app).drag("cut", 1 / 16)) == expected


def test_four_variants_are_kept_travel_in_the_link_and_come_back(open_app, live):
    app, scores = open_app(), []
    for level in (1, 2, 4, 5):
        scores.append(library_snr("pes-wavelet", level=level))
        press(live(app).drag("cut", 2.0**-level), "Keep")
    app.selectbox("method").select("bayes").run()
    app = open_app(**press(app, "New noise").query_params)
    full = dict(app.query_params)
    assert press(app, "4 kept").query_params == full
    assert "Drop one" in app.toast[0].value
    drawn = {trace["name"]: trace["y"] for trace in live(app).chart("signal")["figure"]["data"][::-1]}
    for letter, score in zip("ABCD", scores, strict=True):
        assert round(snr(CLEAN, drawn[f"{letter}: {score:.2f} dB"]), 2) == score
    assert "PES-ℓ1 wavelet with L = 2; piece-regular" in prose(app)

    assert shown_snr(press(app, "Go back to B")) == scores[1]
    assert "keep_a" not in press(app, "Drop A").query_params
    assert "Not drawn" in prose(app.selectbox("signal").select("cusp").run())


def test_a_caution_has_a_button_that_mends_it(open_app):
    app = open_app(method="universal", wavelet="rbio3.1")
    assert "far from orthogonal" in prose(app)
    assert shown_snr(press(app, "Use wavelet sym4")) == library_snr("universal")
    assert "far from orthogonal" not in prose(app)


@pytest.mark.parametrize(
    ("kind", "button", "link", "options"),
    [
        ("impulsive", "Use spike removal", {"spikes": "1"}, {"spikes": True}),
        ("hum", "Use 50 Hz hum removal", {"hum": "50"}, {"hum": 50, "rate": 500}),
        ("coloured", "Use Adaptive blend", {"method": "adaptive"}, {"method": "adaptive"}),
    ],
)
def test_noise_that_is_not_white_gets_a_remedy(open_app, kind, button, link, options):
    app = open_app(method="universal", signal="heavy-sine", noise=30, noise_kind=kind, level=3)
    before, clean = shown_snr(app), make_signal("heavy-sine")
    assert press(app, button).query_params.items() >= link.items()
    options = options if "method" in options else {"method": "universal", "level": 3, **options}
    result = denoise(add_noise(clean, 0.3, 0, kind=kind), **options)
    assert shown_snr(app) == round(snr(clean, result.signal), 2) > before + 0.5
    assert result.noise.text in prose(app)


def test_a_noise_model_that_the_samples_or_the_method_cannot_take_is_left_out(open_app):
    app = open_app(method="adaptive", noise_model="counts", strength=2)
    assert shown_snr(app) == library_snr("adaptive", strength=2)
    assert app.warning[0].value.startswith("This result is without noise model counts.")
    assert shown_snr(app.selectbox("method").select("universal").run()) == library_snr("universal")
    assert "has no noise “counts”" in app.warning[0].value


def test_settings_that_the_method_cannot_take_are_left_out_with_a_notice(open_app):
    app = open_app(method="manual", length=16, thresholds="1,1,1,1,1", level=9)
    assert [each.value.split(", so")[0] for each in app.warning] == [
        "16 samples allow at most 4 bands",
        "16 samples allow at most 4 levels",
    ]


def test_the_sound_is_made_on_request(open_app):
    assert not open_app().get("audio")
    assert len(open_app(sound=1).get("audio")) == 4


def test_thinning_keeps_every_spike():
    y = np.zeros(1_000_003)
    y[[5, 400_000, 1_000_001]], y[400_001], y[1000:3000] = 1, -1, np.nan
    kept = thin(y, 1000)
    assert kept.size <= 1002
    assert {0, 5, 400_000, 400_001, 1_000_001, 1_000_002} <= set(kept)


def test_the_band_is_shaded_on_request_with_its_share_of_the_clean_signal(open_app, live, capsys):
    app = open_app(method="adaptive")
    assert "inside the band" not in prose(app)
    assert not app.toggle("interval").set_value(True).run().exception
    low, high = denoise(NOISY).interval(0.95)
    share = 100 * np.mean((low <= CLEAN) & (high >= CLEAN))
    assert f"{share:.1f} % of the clean signal lies inside the band" in prose(app)
    band, around_error = [trace for trace in live(app).chart("signal")["figure"]["data"] if trace.get("fill")]
    np.testing.assert_allclose(band["y"], np.r_[high, low[::-1]])
    assert np.ptp(around_error["y"]) <= 2 * np.max(high - low)
    exec(app.run().code[0].value, {})
    printed = capsys.readouterr().out
    assert f"Inside the band {share:.1f}%" in printed
    assert printed.isascii()  # so that it prints under any code page


def test_a_method_without_a_band_offers_none(open_app):
    app = open_app(method="universal", interval=1)
    assert [toggle.key for toggle in app.toggle] == ["sound"]


@pytest.mark.parametrize("ambiguous", [False, True])
def test_an_ambiguous_result_stands_out_and_is_said_once(open_app, monkeypatch, ambiguous):
    noise = replace(denoise(NOISY).noise, ambiguous=ambiguous, text="The method's own words.")
    monkeypatch.setattr(Result, "noise", property(lambda _: noise))
    monkeypatch.setattr(
        Result, "advice", property(lambda _: (Advice(noise.text, {}, repeats_the_doubt=True),))
    )
    (said,) = [block.value for block in open_app(method="adaptive").markdown if noise.text in block.value]
    assert said.startswith(":material/warning:") == ambiguous


def test_a_method_does_not_depend_on_the_way_to_it(open_app, live):
    app = live(open_app(signal="blocks", noise=20, level=6)).drag("theta4", 0)
    app.selectbox("method").select("rigrsure").run()
    after_a_reload = open_app(
        **live(open_app(signal="blocks", noise=20, level=6)).drag("theta4", 0).query_params
    )
    after_a_reload.selectbox("method").select("rigrsure").run()
    clean = make_signal("blocks")
    expected = snr(clean, denoise(add_noise(clean, 0.2, 0), "rigrsure", level=6).signal)
    assert shown_snr(app) == shown_snr(after_a_reload) == round(expected, 2)
