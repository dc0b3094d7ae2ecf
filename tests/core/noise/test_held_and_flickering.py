"""Sample-and-hold with gaps or transitions, and a coarse converter's slow flicker."""

import numpy as np
import pytest
from numpy.random import default_rng
from numpy.testing import assert_array_equal
from scipy import ndimage

from pesl1_core import denoise, snr
from pesl1_core.noise.quantisation import find_hold_lengths
from pesl1_core.numerics.rounding import find_rounding

pytestmark = pytest.mark.filterwarnings("error")

T = np.arange(2400)
NOISE = default_rng(8).standard_normal(T.size)


def wave(times):
    return 10 * np.sin(times / 230)


def readings(hold):
    """Each reading is taken in the middle of the time for which it is held."""
    return wave((T + 0.5) * hold - 0.5) + NOISE


@pytest.mark.parametrize("hold", [2, 2.5, 6])
@pytest.mark.parametrize("missing", [T == 777, default_rng(9).random(T.size) < 0.08], ids=["one", "many"])
def test_gaps_in_held_readings_cost_next_to_nothing(hold, missing):
    x = readings(hold)[(T / hold).astype(int)]
    result = denoise(np.where(missing, np.nan, x), nan_policy="omit")
    clean = wave(T)[~missing]
    assert result.noise.kind == "repeated"
    assert_array_equal(np.isnan(result.signal), missing)
    assert snr(clean, result.signal[~missing]) > snr(clean, denoise(x).signal[~missing]) - 1.5


@pytest.mark.parametrize("hold", [4.3, 7.6, 11.2])
def test_a_transition_between_held_readings_belongs_to_them(hold):
    """Each sample is the mean of the held signal over its own time."""
    area = np.interp(np.arange(T.size + 1) / hold, np.arange(T.size + 1), np.r_[0, readings(hold).cumsum()])
    x = (hold * np.diff(area)).round(6)
    assert find_hold_lengths(x).mean() == pytest.approx(hold, rel=0.01)
    result = denoise(x)
    assert result.sigma == pytest.approx(1, rel=0.2)
    assert snr(wave(T), result.signal) > snr(wave(T), x) + 9
    assert np.abs(np.diff(result.signal)).max() < 2 * 10 / 230  # a staircase would be `hold` times as steep


@pytest.mark.parametrize("sigma", [0.35, 0.7])
def test_a_slow_flicker_between_levels_is_noise(sigma):
    since = (T - 1400).clip(0)
    clean = 0.3 + 25 * np.exp(-since / 150) * np.sin(since / 10)
    noise = ndimage.gaussian_filter1d(NOISE, 1.5)
    x = np.round(clean + sigma * noise / noise.std())
    result = denoise(x)
    assert result.sigma == pytest.approx(np.std(x - clean), rel=0.25)
    assert snr(clean, result.signal) > snr(clean, x) + 5


def test_a_random_walk_and_a_small_wave_do_not_flicker():
    walks = default_rng(10).choice([-1.0, 0, 1], (10, T.size), p=[0.1, 0.8, 0.1]).cumsum(axis=1)
    small_wave = np.round(np.sin(T / 5) + 12.0 * (T > 2000))
    for x in (*walks, small_wave):
        rounding = find_rounding(x)
        assert rounding is None or rounding.flicker is None
