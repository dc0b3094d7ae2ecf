"""Each method against its definition, the authors' results and the quality that the docs state."""

import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import pywt
from numpy.testing import assert_allclose
from scipy import ndimage, signal

from pesl1_core import METHODS, add_noise, denoise, make_signal, project_epigraph, project_two_step, snr
from pesl1_core.experiments.table1 import authors_options, printed_rows
from pesl1_core.methods.pyramid import multistage_response, pyramid_response

# Cetin and Tofighi's MATLAB functions (GitHub m-tofighi/PES-L1), run in GNU Octave at 20 % noise.
AUTHORS = pd.read_csv(Path(__file__).parents[2] / "data" / "authors_outputs.csv")
X = add_noise(make_signal("piece-regular"), 0.1, rng=0)


@pytest.mark.parametrize("method", ["pes-pyramid", "pes-wavelet"])
@pytest.mark.parametrize("name", ["blocks", "heavy-sine", "piece-regular"])
def test_agrees_with_the_authors_code(name, method):
    row = next(row for row in printed_rows() if (row.signal, row.noise) == (name, 0.2))
    ours = denoise(AUTHORS[f"{name}:noisy"], method, **authors_options(method, row))
    assert snr(AUTHORS[f"{name}:{method}"], ours.signal) >= 50


@pytest.mark.parametrize(
    ("projection", "project"),
    [
        ("two-step", lambda w: project_two_step(w).point),
        ("exact", lambda w: project_epigraph(w).point),
        ("none", np.zeros_like),
    ],
)
class TestAgainstPlainLoops:
    def test_wavelet(self, projection, project):
        low, *details = pywt.wavedec(X, "sym4", "symmetric", 3)
        result = denoise(X, "pes-wavelet", level=3, wavelet="sym4", shifts=1, projection=projection)
        assert_allclose(result.signal, pywt.waverec([low, *map(project, details)], "sym4"), atol=1e-8)
        assert_allclose(result.bands[0].after, project(details[-1]), atol=1e-8)

    def test_pyramid(self, projection, project):
        taps, x, highs = signal.remez(7, [0, 0, 0.45, 0.5], [0, 1]), X, []
        for _ in range(4):
            highs.append(ndimage.convolve1d(x, taps - taps.mean(), mode="reflect"))
            x = x - highs[-1] + project(highs[-1])
        result = denoise(X, "pes-pyramid", iterations=4, projection=projection)
        assert_allclose(result.signal, x, atol=1e-9)
        for index in (2, 3, 0):
            assert_allclose(result.bands[index].before, highs[index], atol=1e-9)

    def test_multistage(self, projection, project):
        x = X
        for j in range(1, 7):
            low = ndimage.convolve1d(x, signal.firwin(2 * 2**j + 1, 1 / 2**j), mode="reflect")
            x = low + project(x - low)
        assert_allclose(denoise(X, "pes-multistage", level=6, projection=projection).signal, x, atol=1e-9)


def test_responses_are_the_gain_on_a_cosine():
    omega = np.array([np.pi * 20 / 256])
    tone = np.cos(omega * (np.arange(256) + 0.5))
    pyramid = denoise(tone, "pes-pyramid", iterations=9, projection="none").signal
    multistage = denoise(tone, "pes-multistage", level=3, projection="none").signal
    assert_allclose(pyramid, pyramid_response(9, omega) * tone, atol=1e-12)
    assert_allclose(multistage, multistage_response(3, omega) * tone, atol=1e-12)


@pytest.mark.parametrize("mode", ["soft", "hard"])
def test_universal_threshold_is_the_textbook_one(mode):
    low, *details = pywt.wavedec(X, "sym4", level=5)
    sigma = np.median(np.abs(details[-1])) / 0.6745
    kept = [pywt.threshold(w, 0.8 * sigma * np.sqrt(2 * np.log(w.size)), mode) for w in details]
    result = denoise(X, "universal", gamma=0.8, mode=mode)
    assert_allclose(result.signal, pywt.waverec([low, *kept], "sym4"), atol=1e-8)
    assert result.sigma == pytest.approx(sigma)


@pytest.mark.parametrize("method", ["rigrsure", "pes-sure"])
def test_sure_thresholds_beat_a_grid_search(method):
    def sure(w, threshold):
        return np.sum(np.minimum(w**2, threshold**2) - 2 * 4.0**2 * (np.abs(w) <= threshold))

    for band in denoise(X, method, sigma=4.0).bands:
        grid = np.linspace(0, np.sort(np.abs(band.before))[-2], 300)
        assert sure(band.before, band.threshold) <= min(sure(band.before, t) for t in grid) + 1e-6


def test_the_reported_slope_gives_the_band():
    for band in denoise(X, "pes-sure").bands:
        assert_allclose(project_epigraph(band.before, band.slope).point, band.after, atol=1e-8)


@pytest.mark.parametrize(("name", "wavelet"), [("blocks", "haar"), ("doppler", "sym4")])
def test_pes_sure_picks_the_wavelet_that_suits(name, wavelet):
    assert wavelet in denoise(add_noise(make_signal(name), 0.05, rng=0), "pes-sure").bands[0].name


@pytest.mark.parametrize("method", ["rigrsure", "three-sigma", "pes-sure"])
def test_the_coloured_setting_helps_with_coloured_noise(method):
    clean = make_signal("heavy-sine")
    x = add_noise(np.tile(clean, (10, 1)), 0.2, rng=0, kind="coloured")
    white, coloured = (snr(clean, denoise(x, method, noise=n).signal).mean() for n in ("white", "coloured"))
    assert coloured > white + 2


def test_a_result_does_not_grow_with_the_iterations():
    x = np.random.default_rng(0).normal(size=20_000)
    result = denoise(x, "pes-pyramid", iterations=100)
    assert len(result.bands) == 100
    assert len(pickle.dumps(result)) < 4 * x.nbytes


def test_a_long_signal_is_refused_iterations_that_would_take_hours():
    """2³⁰ sample-iterations are allowed, which for 2¹⁶ samples are 2¹⁴ iterations."""
    with pytest.raises(ValueError, match=r"from 1 to 16384 for 65,536 samples.*too long"):
        denoise(np.arange(2.0**16), "pes-pyramid", iterations=2**14 + 1)
    assert METHODS["pes-pyramid"].check("iterations", 10**6, 1024) == 10**6
    assert METHODS["pes-pyramid"].check("iterations", 1000, 10**8) == 1000
