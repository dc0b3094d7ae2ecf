"""`Result.interval`. Its coverage over many signals is in benchmarks/intervals.py."""

import pickle

import numpy as np
import pytest
from numpy.random import default_rng
from numpy.testing import assert_allclose, assert_array_equal
from scipy.signal import lfilter

from pesl1_core import denoise, make_signal

pytestmark = pytest.mark.filterwarnings("error")

T = np.arange(1024)
CLEAN = make_signal("piece-regular") / 2
NOISE = default_rng(0).standard_normal((6, T.size))
NOISY = CLEAN + NOISE[0]


def share_inside(result, clean, level=0.95):
    low, high = result.interval(level)
    return np.mean((low <= clean) & (clean <= high))


@pytest.mark.parametrize(
    ("level", "least", "most"), [(0.5, 0.4, 0.75), (0.8, 0.72, 0.96), (0.95, 0.91, 0.995)]
)
def test_the_band_holds_its_share_and_is_narrower_than_the_noise(level, least, most):
    """In white noise it errs on the wide side, since it allows for a noise model that is off.

    The upper bound at 95 % allows a tenth of the misses that the level promises. A band that is a quarter wider
    breaks it, which the last line shows.
    """
    result = denoise(CLEAN + NOISE)
    assert least < share_inside(result, CLEAN, level) <= most
    assert np.median(np.subtract(*result.interval(level)[::-1])) < 0.6 * 2 * 1.96
    if level == 0.95:
        assert np.mean(np.abs(result.signal - CLEAN) <= 1.25 * (result.interval()[1] - result.signal)) > most


def test_it_follows_coloured_noise_that_a_sample_shows():
    noise = lfilter([0.6], [1, -0.8], NOISE)
    assert share_inside(denoise(3 * CLEAN + noise[:4], noise_sample=noise[4:].ravel()), 3 * CLEAN) > 0.87


@pytest.mark.parametrize("missing", [[], [100, 101, 500]])
def test_an_ambiguous_result_has_no_confident_band(missing):
    clean = np.cumsum(NOISE[1])
    x = clean + 0.3 * NOISE[0]
    x[missing] = np.nan
    result = denoise(x, nan_policy="fill")
    low, high = result.interval()
    assert result.noise.ambiguous
    assert (high - low > 2 * 1.96 * result.sigma).all()
    assert share_inside(result, clean) > 0.95


def test_a_held_reading_has_one_band():
    result = denoise(NOISY.repeat(3))
    assert np.ptp(result.interval()[1].reshape(-1, 3), axis=1).max() == 0
    assert share_inside(result, CLEAN.repeat(3)) > 0.9


def test_it_follows_error_bars():
    bars = np.where(T < 512, 0.2, 2) * default_rng(1).lognormal(0, 0.5, T.size)
    result = denoise(CLEAN + bars * NOISE[:3], sigma=bars)
    widths = np.subtract(*result.interval()[::-1])
    assert share_inside(result, CLEAN) > 0.87
    assert np.median(widths[:, 512:]) > 3 * np.median(widths[:, :512])


def test_for_counts_it_is_never_negative_or_empty():
    clean = 0.3 * (T > 100) + 300 * np.exp(-0.5 * ((T - 500) / 25) ** 2)
    result = denoise(default_rng(2).poisson(clean, (3, T.size)), noise="counts")
    low, high = result.interval()
    assert (low >= 0).all()
    assert (high > low).all()
    assert share_inside(result, clean) > 0.87


def test_it_widens_at_a_jump_and_in_a_gap():
    clean, gap = 3.0 * (T > 300) + 4 * np.sin(T / 50), abs(T - 700) < 60
    x = np.where(gap, np.nan, clean + NOISE[0])
    result = denoise(x, nan_policy="fill")
    widths = np.subtract(*result.interval()[::-1])
    assert min(widths[298:304].max(), widths[700]) > 1.5 * np.median(widths)
    assert_array_equal(np.isnan(denoise(x, nan_policy="omit").interval()[0]), gap)


def test_it_is_the_same_in_a_batch_in_other_units_and_after_pickling():
    alone = denoise(NOISY).interval()
    batch = denoise(np.column_stack([NOISY, 2.0**500 * NOISY]), axis=0)
    for result in (batch, pickle.loads(pickle.dumps(batch))):
        for edge, expected in zip(result.interval(), alone, strict=True):
            assert_allclose(edge / [1, 2.0**500], np.column_stack([expected, expected]))
    assert_array_equal(batch.split()[0].interval(), alone)
    assert_allclose(denoise(NOISY[::-1] + 1j * NOISY).interval()[1].imag, alone[1])


def test_a_long_signal_has_a_band_in_every_block():
    clean = np.tile(CLEAN, 20)
    result = denoise(clean + default_rng(3).standard_normal(clean.size), workers=2)
    assert share_inside(result, clean) > 0.9


def test_what_has_no_band_is_refused():
    with pytest.raises(ValueError, match=r"universal gives no interval.*adaptive"):
        denoise(NOISY, "universal").interval()
    with pytest.raises(ValueError, match=r"between 0 and 1, such as 0\.95, not 95"):
        denoise(NOISY).interval(95)


def test_the_band_is_the_same_whether_or_not_the_bands_were_asked_for_first():
    explained = denoise(NOISY)
    assert explained.bands
    assert_array_equal(explained.interval(), denoise(NOISY).interval())
