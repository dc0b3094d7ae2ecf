"""`sigma` as an array."""

import numpy as np
import pytest
from numpy.random import default_rng
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import make_smoothing_spline

from pesl1_core import denoise

pytestmark = pytest.mark.filterwarnings("error")

T = np.arange(700)
CLEAN = 20 * np.sin(T / 45) * T / 700
UNIT = default_rng(0).standard_normal(T.size)
BARS = {
    "a few poor": np.where(default_rng(1).random(T.size) < 0.25, 8, 0.5),
    "all different": default_rng(2).lognormal(0, 1, T.size),
    "growing": np.geomspace(0.2, 5, T.size),
}


@pytest.mark.parametrize("name", BARS)
def test_error_bars_do_as_well_as_a_weighted_spline(name):
    bars = BARS[name]
    x = CLEAN + bars * UNIT
    result = denoise(x, sigma=bars)
    splines = (make_smoothing_spline(T, x, bars**-2, lam)(T) for lam in np.logspace(2, 6, 5))
    assert np.std(result.signal - CLEAN) < 1.5 * min(np.std(spline - CLEAN) for spline in splines)
    assert result.noise.kind == "given"
    assert_array_equal(result.noise.sigma, bars)
    assert result.sigma == pytest.approx(np.sqrt(np.mean(bars**2)))


def test_equal_error_bars_are_one_sigma():
    x = CLEAN + UNIT
    assert_allclose(denoise(x, sigma=np.ones(T.size)).signal, denoise(x, sigma=1).signal, atol=1e-3)


def test_an_exact_sample_is_kept_and_a_worthless_one_ignored():
    x, bars = CLEAN + UNIT, np.ones(T.size)
    x[[100, 400]], bars[[100, 400]] = (CLEAN[100], 1e4), (1e-30, 1e30)
    error = denoise(x, sigma=bars).signal - CLEAN
    assert abs(error[100]) < 1e-9
    assert np.abs(error).max() < 1


def test_error_bars_follow_their_samples_through_sorting_and_gaps():
    bars, order = np.where(T % 5, BARS["a few poor"], np.nan), default_rng(3).permutation(T.size)
    x = CLEAN + bars * UNIT
    signal = denoise(x[order], sigma=bars[order], positions=order, nan_policy="fill").signal
    assert np.std(signal - CLEAN[order]) < 0.2


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"sigma": np.ones(5)}, r"700 real ones.*\(5,\)"),
        ({"sigma": 1.0 * T}, "above 0.*index 0 is 0"),
        ({"sigma": np.where(T == 9, np.nan, 1)}, "index 9 is nan"),
        ({"sigma": T + 1, "noise": "counts"}, "leave out noise"),
        (
            {"sigma": T + 1, "method": "universal"},
            "^universal takes one number as sigma, not an array; adaptive",
        ),
        ({"strength": T}, "not an array.$"),
    ],
)
def test_bad_error_bars(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        denoise(CLEAN, **arguments)


@pytest.mark.parametrize("count", [1, 3, 60])
@pytest.mark.parametrize("bar", [9.9e37, 1e30])
@pytest.mark.parametrize("is_even", [True, False])
def test_an_overload_with_a_huge_error_bar_is_as_a_gap_to_its_neighbours(count, bar, is_even):
    overload = (T >= 300) & (300 + count > T)
    positions = T + (0 if is_even else 0.3) * default_rng(4).uniform(-1, 1, T.size)
    x = np.where(overload, 9.9e37, CLEAN + UNIT)
    signal = denoise(x, sigma=np.where(overload, bar, 1), positions=positions).signal
    assert np.abs(signal - CLEAN)[~overload].max() < 1
    assert (np.abs(signal - x)[overload] <= 4.001 * bar).all()


def test_a_stretch_of_exact_samples_leaves_the_rest_to_be_denoised():
    bars = np.where(T < 400, 1e-30, 1)
    error = denoise(CLEAN + bars * UNIT, sigma=bars).signal - CLEAN
    assert np.abs(error[:400]).max() < 1e-9
    assert np.std(error[400:]) < 0.3


OVER_DECADES = {
    "fringes": (np.exp(-T / 45) * (1 + 0.4 * np.cos(T**2 / 2000)), lambda clean: 0.04 * clean),
    "a decay": (np.exp(-T / 25), lambda clean: 0.1 * clean),
    "counted lines": (4 + 2e4 * np.exp(-0.5 * ((T - 200) / 6) ** 2), np.sqrt),
}


@pytest.mark.parametrize("name", OVER_DECADES)
def test_over_decades_the_error_falls_and_the_band_holds_in_the_head_and_in_the_tail(name):
    clean, bars_of = OVER_DECADES[name]
    bars = bars_of(clean)
    noise = default_rng(5).standard_normal((3, T.size))
    result = denoise(clean + bars * noise, sigma=bars)
    low, high = result.interval()
    for part in (T < 230, T > 500):
        assert np.mean(((result.signal - clean) / bars)[:, part] ** 2) < 0.5
        assert np.mean(((low <= clean) & (clean <= high))[:, part]) > 0.88
    assert np.mean((result.signal - clean) ** 2) < 0.6 * np.mean((bars * noise) ** 2)
