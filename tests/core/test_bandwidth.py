import numpy as np
import pytest
from scipy.fft import idct

from pesl1_core import add_noise, denoise, estimate_bandwidth, make_signal
from pesl1_core.sigma import estimate_sigma


def test_piece_regular_mostly_gets_the_notes_level():
    x = add_noise(np.tile(make_signal("piece-regular"), (50, 1)), 0.1, rng=0)
    estimates = [estimate_bandwidth(row) for row in x]
    levels = [estimate.level for estimate in estimates]
    assert np.bincount(levels).argmax() == 3
    assert levels == denoise(x, "pes-wavelet").level.tolist()
    assert all(np.pi / 2 ** (e.level + 1) < e.omega0 < np.pi / 2**e.level for e in estimates)


@pytest.mark.parametrize(("edge", "level"), [(0.05, 4), (0.1, 3), (0.2, 2), (0.4, 1), (0.55, 1)])
def test_finds_the_edge_of_a_band_limited_signal(edge, level):
    rng = np.random.default_rng(0)
    spectrum = 10.0 * rng.choice([-1, 1], 4001) * (np.arange(4001) < edge * 4001)
    estimate = estimate_bandwidth(idct(spectrum, norm="ortho") + rng.normal(size=4001))
    assert estimate.level == level
    assert estimate.omega0 == pytest.approx(edge * np.pi, abs=0.01)
    assert np.sqrt(np.mean(estimate.magnitudes[3000:] ** 2)) == pytest.approx(1, rel=0.1)


@pytest.mark.parametrize("n", [16, 17, 31, 33])
def test_short_and_constant_signals(n):
    for x in (np.ones(n), np.random.default_rng(n).normal(size=n)):
        assert 0 < estimate_bandwidth(x).omega0 < np.pi


@pytest.mark.parametrize("omega", [0.01, 2.0, 3.0])
def test_sigma_ignores_a_tone(omega):
    x = 20 * np.sin(omega * np.arange(4096)) + np.random.default_rng(0).normal(size=(1, 4096))
    assert estimate_sigma(x) == pytest.approx(1, rel=0.1)


@pytest.mark.parametrize("clean", [make_signal("blocks"), np.arange(1024) // 50 % 2.0])
def test_clean_steps_are_not_taken_for_quantisation_noise(clean):
    assert estimate_sigma(clean[None]) < 1e-9
