import numpy as np
import pytest
import pywt
from numpy.testing import assert_allclose, assert_array_equal
from scipy.stats import kurtosis

from pesl1_core import SIGNALS, add_noise, make_signal, snr


@pytest.mark.parametrize("name", [name for name in SIGNALS if name != "ecg"])
def test_synthetic_signals_have_any_length(name):
    for n in (*range(1, 70), 1000, 75_000):
        signal = make_signal(name, n)
        assert signal.shape == (n,)
        assert np.isfinite(signal).all()


@pytest.mark.parametrize("name", ["bumps", "doppler", "piece-regular"])
def test_textbook_signals_agree_with_pywavelets(name):
    assert_allclose(make_signal(name), pywt.data.demo_signal(name, 1024), atol=1e-12)


@pytest.mark.parametrize(("kind", "lag_one"), [("white", 0), ("coloured", 0.7), ("impulsive", 0)])
def test_noise_has_the_stated_size_and_kind(kind, lag_one):
    clean = make_signal("heavy-sine", 200_000)
    noise = add_noise(clean, 0.25, rng=0, kind=kind) - clean
    assert noise.std() == pytest.approx(0.25 * 4, rel=0.03)
    assert np.corrcoef(noise[1:], noise[:-1])[0, 1] == pytest.approx(lag_one, abs=0.01)
    assert (kurtosis(noise) > 10) == (kind == "impulsive")


def test_a_seed_repeats_the_noise():
    assert_array_equal(add_noise([1, 2], 0.1, 5), add_noise([1, 2], 0.1, np.random.default_rng(5)))


@pytest.mark.parametrize("scale", [1e-200, 1, 1e200])
def test_snr(scale):
    clean = scale * np.array([3.0, 4.0])
    assert snr(clean, 1.1 * clean) == pytest.approx(20)
    assert_allclose(snr(clean, [clean, 0 * clean]), [np.inf, 0])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: make_signal("sine"), "blocks, heavy-sine"),
        (lambda: make_signal("cusp", 0), "at least 1"),
        (lambda: make_signal("ecg", 2000), "1024 for the recorded ecg"),
        (lambda: add_noise([1], -0.1), "fraction"),
        (lambda: add_noise([1], 0.1, "x"), "seed"),
        (lambda: add_noise([1], 0.1, kind="pink"), "white, coloured, impulsive"),
        (lambda: snr([1, 2], [1]), "must match"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
