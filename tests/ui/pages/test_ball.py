"""The ball on the Denoise page. Expected numbers come from the soft threshold's definition."""

import numpy as np
import pytest

from pesl1_core import METHODS, add_noise, denoise, make_signal

NOISY = add_noise(make_signal("piece-regular"), 0.1, rng=0)


def drawn(live, app):
    return {
        trace["name"]: np.c_[trace["x"], trace["y"]] for trace in live(app).chart("ball")["figure"]["data"]
    }


def largest_two(band):
    return band.before[np.argsort(-np.abs(band.before))[:2]]


@pytest.mark.parametrize("method", METHODS)
def test_a_soft_threshold_has_its_ball_and_any_other_says_that_it_has_none(open_app, live, method):
    app, result = open_app(method=method), denoise(NOISY, method)
    band = result.bands[-1]
    if band.mode != "soft" or result.blend:
        assert not [chart for chart in live(app).charts if chart["name"].startswith("ball")]
        assert any(
            "no projection onto" in each.value or "no single ball" in each.value for each in app.markdown
        )
        return
    pair, traces = largest_two(band), drawn(live, app)
    after = np.sign(pair) * np.maximum(np.abs(pair) - band.threshold, 0)
    np.testing.assert_allclose(traces["Step"], [pair, after])
    np.testing.assert_allclose(np.abs(traces["Ball"]).sum(axis=1), np.abs(after).sum())
    marks = live(app).chart("bands")["figure"]["data"][-1]
    np.testing.assert_allclose(marks["y"], pair)


def test_the_corner_sets_theta_and_a_small_ball_drops_the_second_coefficient(open_app, live):
    first, second = np.abs(largest_two(denoise(NOISY, "pes-wavelet").bands[1]))
    app = open_app(band=2)
    for radius, theta in ((20, (first + second - 20) / 2), (2, first - 2)):
        live(app).drag("corner", [0, radius])
        assert live(app).handles["theta2"]["value"] == pytest.approx(theta, rel=1e-5)
        assert live(app).handles["corner"]["value"] == pytest.approx([0, radius], rel=1e-4)
    assert first - second > 2
    assert drawn(live, app)["After"][0, 1] == 0
    assert any("second coefficient vanishes" in each.value for each in app.markdown)


def test_a_drag_of_theta_shows_and_moves_that_bands_ball(open_app, live):
    pair = np.abs(largest_two(denoise(NOISY, "pes-wavelet").bands[0]))
    corner = live(live(open_app()).drag("theta1", 10)).handles["corner"]
    assert (corner["label"], corner["value"][1]) == (
        "Corner of the ball of w1",
        pytest.approx(pair.sum() - 20),
    )


@pytest.mark.parametrize(
    "query", [{"length": 16, "level": 4}, {"band": 10}, {"method": "universal", "noise": 100}]
)
def test_a_short_band_a_missing_one_and_an_empty_ball(open_app, live, query):
    app = live(open_app(**query)).drag("corner", [0, 1])
    assert np.isfinite(drawn(live, app)["Ball"]).all()


@pytest.mark.parametrize(
    ("query", "is_open"), [({"seed": 3}, False), ({"level": 4}, True), ({"noise_kind": "hum"}, True)]
)
def test_further_settings_are_folded_unless_a_link_sets_one(open_app, query, is_open):
    assert ("Kind of noise" in [each.label for each in open_app(**query).selectbox]) == is_open
