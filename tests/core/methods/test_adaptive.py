"""The adaptive blend: its parts against direct mathematics, and its quality against fixed yardsticks."""

import itertools

import numpy as np
import pytest
import pywt
from numpy.testing import assert_allclose, assert_array_equal
from scipy.signal import find_peaks
from threadpoolctl import threadpool_limits

from pesl1_core import add_noise, denoise, make_signal, snr
from pesl1_core.experiments.table1 import NOTE_METHODS, printed_rows
from pesl1_core.methods.adaptive import BLOCK, fourier, smoothers, wavelets
from pesl1_core.methods.adaptive import piecewise_polynomials as pieces
from pesl1_core.noise.model import WHITE
from pesl1_core.numerics import blocks

pytestmark = pytest.mark.filterwarnings("error")

T = np.arange(1024)


def gaussian(n, seed=0):
    return np.random.default_rng(seed).standard_normal(n)


def gain(clean, noisy, **options):
    return np.mean(snr(clean, denoise(noisy, **options).signal) - snr(clean, noisy))


def weight_of(result, word):
    return sum(part.profile for part in result.blend if word in part.name)


@pytest.mark.parametrize("wavelet", wavelets.NAMES)
def test_bands_are_those_of_the_stationary_wavelet_transform(wavelet):
    x = gaussian(256)
    transform = wavelets.Undecimated(x, wavelet, WHITE)
    expected = pywt.swt(transform.extend(x), wavelet, len(transform.bands), trim_approx=True)[:0:-1]
    assert_allclose(np.sort(transform.bands), np.sort(expected), atol=2e-2)


@pytest.mark.parametrize("n", [64, 151])
def test_short_time_spectra_invert(n):
    x = gaussian(n + 64)
    transform = fourier.ShortTime(x, slice(32, 32 + n), 32, WHITE)
    nothing = np.zeros_like(transform.energy)
    assert_allclose(transform.candidate("", nothing, nothing).removed, x[32:-32], atol=1e-12)


def test_low_pass_candidates_pass_a_parabola():
    for candidate in smoothers.smoother_candidates(1e-3 * (T - 300.0) ** 2, WHITE):
        assert np.abs(candidate.removed).max() < 1e-8


def test_pieces_are_the_posterior_mean_over_every_partition():
    x, cost = gaussian(9) + 3 * (np.arange(9) > 3), 2.0
    fitted = pieces._fit(x[None], pieces.Stretches(x[None], np.arange(10)[None], 9), cost)[0, 0]
    for degree in range(3):
        fits, log_weights = [], []
        for cuts in itertools.product([False, True], repeat=8):
            parts = np.split(x, 1 + np.flatnonzero(cuts))
            times = [np.arange(part.size) for part in parts]
            polynomials = [
                np.polyfit(t, p, min(degree, t.size - 1)) for t, p in zip(times, parts, strict=True)
            ]
            fits.append(np.concatenate(list(map(np.polyval, polynomials, times))))
            occam = sum(np.log1p(t.size * s**2) for t in times for s in pieces.SPREAD[: degree + 1])
            log_weights.append(-0.5 * (np.sum((x - fits[-1]) ** 2) + occam) - cost * len(parts))
        assert_allclose(x - fitted[degree], np.average(fits, axis=0, weights=np.exp(log_weights)), atol=1e-4)


@pytest.mark.parametrize("n", [100, 101, 190, 191, 1000])
def test_crossfading_the_blocks_of_a_signal_gives_it_back(n):
    x, starts = gaussian(n), blocks.block_starts(n, 100, 10)
    assert_allclose(blocks.crossfade((x[s : s + 100] for s in starts), starts, n, 10), x)


HARD_TO_MEASURE = {
    "nothing": 0 * T,
    "high tone": 100 * np.sin(2.9 * T),
    "full sweep": 100 * np.sin(np.pi / 2048 * T**2),
    "spikes": 100 * (T % 37 == 0),
    "square wave": 100 * (T % 46 < 23),
}


@pytest.mark.parametrize("name", HARD_TO_MEASURE)
def test_sigma_survives_signals_that_fill_the_finest_band(name):
    assert denoise(HARD_TO_MEASURE[name] + gaussian(1024)).sigma == pytest.approx(1, rel=0.1)


def test_padding_does_not_hide_the_noise():
    assert denoise(np.r_[np.zeros(1500), gaussian(500)]).sigma == pytest.approx(1, rel=0.15)


@pytest.mark.parametrize("seed", range(4))
def test_a_flat_stretch_of_rounded_samples_does_not_hide_the_noise(seed):
    clean = np.where(T < 350, 0, 20 * np.sin((T - 350) / 12))
    x = np.round(clean + 0.28 * gaussian(1024, seed))
    assert denoise(x).sigma == pytest.approx(np.std(x - clean), rel=0.3)


def test_it_is_the_default_and_deterministic():
    x = add_noise(make_signal("bumps", 300), 0.1, rng=0)
    assert_array_equal(denoise(x).signal, denoise(x, "adaptive").signal)


def test_it_beats_every_row_of_the_note():
    scores = []
    for seed, row in enumerate(printed_rows()):
        clean = make_signal(row.signal)
        scores.append(snr(clean, denoise(add_noise(np.tile(clean, (4, 1)), row.noise, seed)).signal).mean())
        assert scores[-1] > max(row.snr[method] for method in NOTE_METHODS), row
    assert np.mean(scores) > 22


@pytest.mark.parametrize("name", ["Bumps", "Doppler", "Ramp", "LinChirp", "MishMash", "HiSine"])
@pytest.mark.parametrize("fraction", [0.01, 0.5])
def test_it_does_no_harm(name, fraction):
    clean = pywt.data.demo_signal(name, 256)
    assert gain(clean, add_noise(np.tile(clean, (3, 1)), fraction, rng=0)) > 0


@pytest.mark.parametrize("sigma", [1e-4, 1e-6, 1e-7])
def test_very_faint_noise_is_still_reduced(sigma):
    clean = np.sin(T / 40) + (T > 500)
    assert gain(clean, clean + sigma * gaussian(1024)) > 3


def test_noise_too_faint_to_reduce_is_not_made_worse():
    clean = np.sin(T / 40) + (T > 500)
    assert gain(clean, clean + 1e-8 * gaussian(1024)) >= 0


@pytest.mark.parametrize("name", ["blocks", "cusp", "doppler", "bumps"])
def test_a_clean_signal_is_left_alone(name):
    clean = make_signal(name)
    assert snr(clean, denoise(clean).signal) > 70


def test_the_coloured_model_gains_on_coloured_noise():
    differences = []
    for seed, name in enumerate(dict.fromkeys(row.signal for row in printed_rows())):
        clean = make_signal(name)
        noisy = add_noise(np.tile(clean, (2, 1)), 0.2, seed, kind="coloured")
        differences.append(gain(clean, noisy, noise="coloured") - gain(clean, noisy, noise="white"))
    assert np.mean(differences) > 2


def test_noise_that_grows_along_the_signal_is_followed():
    clean, sigmas = 20 * make_signal("heavy-sine", 2048), np.geomspace(1, 5, 2048)
    noise = sigmas * gaussian(2048)
    result = denoise(clean + noise)
    assert result.sigma == pytest.approx(np.sqrt(np.mean(sigmas**2)), rel=0.15)
    assert np.std((result.signal - clean)[-500:]) < 0.4 * np.std(noise[-500:])


def test_a_loud_passage_is_not_taken_for_loud_noise():
    t, rng = np.arange(4096), np.random.default_rng(0)
    chord = np.sin(np.outer(t, np.linspace(0.1, 3.1, 40)) + rng.uniform(0, 7, 40)).sum(axis=1)
    clean = 3 * chord * (t > 2000)
    assert gain(clean, clean + gaussian(4096)) > 0


def test_a_given_sigma_sets_how_much_is_removed():
    x = add_noise(make_signal("ecg"), 0.05, rng=0)
    sigma = denoise(x).sigma
    removed = [np.std(x - denoise(x, sigma=factor * sigma).signal) for factor in (0, 0.3, 1, 3)]
    assert removed[0] < 1e-12
    assert np.all(np.diff(removed) > 0)


def test_long_signals_have_no_seams():
    t = np.arange(2 * BLOCK + 1000)
    clean = 10 * np.sin(t / 300) + t / 100
    result = denoise(clean + gaussian(t.size))
    assert np.abs(result.signal - clean)[100:-100].max() < 1
    assert {part.profile.size for part in result.blend} == {2048}
    assert result.bands[0].size == t.size


@pytest.mark.parametrize("x", [gaussian(16), gaussian(3000), np.ones(50)], ids=["short", "long", "constant"])
def test_the_weights_are_a_partition_of_one(x):
    blend = denoise(x).blend
    profiles, weights = np.array([part.profile for part in blend]), [part.weight for part in blend]
    assert len({part.name for part in blend}) == len(blend)
    assert profiles.min() >= 0
    assert_allclose(profiles.sum(axis=0), 1, atol=1e-5)
    assert_allclose(profiles.mean(axis=1), weights, atol=0.01)
    assert weights == sorted(weights, reverse=True)


def test_the_weights_follow_the_signal():
    t = np.arange(2048)
    clean = np.where(t < 1024, 6 * np.repeat(gaussian(32, seed=1), 64), 4 * np.sin(t**2 / 2000))
    result = denoise(clean + gaussian(2048))
    assert (weight_of(result, "pieces") + weight_of(result, "haar"))[:900].mean() > 0.6
    assert weight_of(result, "Fourier")[1150:].mean() > 0.5


def test_a_blend_whose_ingredients_differ_from_block_to_block():
    n = np.arange(45_000)
    x = 5 * np.sin(0.9 * n) * (n < 15_000) + np.random.default_rng(0).normal(size=n.size)
    blend = {part.name: part.profile for part in denoise(x).blend}
    np.testing.assert_allclose(sum(blend.values()), 1, atol=1e-4)
    assert blend["Sinusoids"][:400].mean() > blend["Sinusoids"][-400:].mean() == 0


def test_the_result_does_not_depend_on_the_number_of_threads():
    x, results = np.random.default_rng(0).normal(size=20_000).cumsum(), []
    for threads in (1, 2):
        with threadpool_limits(threads):
            results.append(denoise(x, sigma=3).signal)
    np.testing.assert_array_equal(*results)


@pytest.mark.parametrize("seed", range(3))
def test_broad_peaks_come_out_smooth(seed):
    t = np.arange(3000)
    clean = sum(6 * np.exp(-0.5 * ((t - centre) / 120) ** 2) for centre in (500, 1200, 1900, 2600))
    signal = denoise(clean + 0.3 * gaussian(t.size, seed)).signal
    assert len(find_peaks(signal, height=1.5)[0]) <= 6
    assert np.std(np.diff(signal - clean)) < 0.12 * np.std(np.diff(clean))


def test_strength_scales_what_is_removed_but_not_the_sigma_found():
    x = add_noise(make_signal("ecg"), 0.05, rng=0)
    results = [denoise(x, strength=strength) for strength in (0, 0.5, 1, 3)]
    removed = [np.std(x - result.signal) for result in results]
    assert removed[0] < 1e-12
    assert np.all(np.diff(removed) > 0)
    assert len({result.sigma for result in results}) == 1


def test_workers_change_nothing():
    x = np.sin(np.arange(2 * BLOCK) / 50) + gaussian(2 * BLOCK)
    assert_array_equal(denoise(x, workers=2).signal, denoise(x).signal)


@pytest.mark.parametrize("n", [500, 4000])
def test_a_given_sigma_protects_a_signal_that_looks_like_noise(n):
    clean = 2 * gaussian(n, seed=1) + np.cumsum(gaussian(n, seed=2))
    assert gain(clean, clean + gaussian(n), sigma=1) > -0.3
