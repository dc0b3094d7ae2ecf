"""The default must not erase a signal that it could take for noise, and must say when it cannot tell."""

import numpy as np
import pytest
from numpy.random import default_rng
from numpy.testing import assert_allclose
from scipy import ndimage, signal

from pesl1_core import add_noise, denoise, make_signal, snr

pytestmark = pytest.mark.filterwarnings("error")

N = 1500
T = np.arange(N)


def gaussian(seed, n=N):
    return default_rng(seed).standard_normal(n)


def symbols(levels, length):
    return default_rng(levels).integers(levels, size=N)[(T / length).astype(int)] * 1.0


def gain(clean, noisy, **options):
    return snr(clean, denoise(noisy, **options).signal) - snr(clean, noisy)


DENSE = {
    "bits": symbols(2, 3),
    "three levels": symbols(3, 6.5),
    "bits behind a filter": signal.lfilter([0.4], [1, -0.6], symbols(2, 6)),
    "keyed carrier": np.sin(0.9 * T + np.pi / 2 * symbols(4, 21)),
    "knocks": signal.lfilter([1], [1, -1.1, 0.8], T % 29 == 0),
    "crowded lines": ndimage.gaussian_filter1d(default_rng(1).exponential(size=N) ** 3, 1.8),
    "band of waves": signal.sosfilt(signal.butter(6, [0.1, 0.3], "band", output="sos"), gaussian(2)),
}
ROUGH = {
    "walk": np.cumsum(gaussian(3)) / 10,
    "autoregressive": signal.lfilter([1], [1, -0.8], gaussian(4)),
    "one over f": np.fft.irfft(np.fft.rfft(gaussian(5)) / np.sqrt(1 + np.arange(N // 2 + 1))),
}


@pytest.mark.parametrize("fraction", [0.01, 0.1])
@pytest.mark.parametrize("name", DENSE)
def test_a_dense_signal_is_kept_and_its_advice_does_no_harm(name, fraction):
    clean = DENSE[name]
    noisy = clean + fraction * clean.std() * gaussian(0)
    plain = gain(clean, noisy)
    assert plain > -0.5
    assert all(gain(clean, noisy, **item.options) > plain - 3 for item in denoise(noisy).advice)


@pytest.mark.parametrize("name", ROUGH)
def test_a_rough_signal_is_called_ambiguous_and_a_noise_sample_settles_it(name):
    clean = ROUGH[name]
    sigma = 0.01 * clean.std()
    noisy = clean + sigma * gaussian(0)
    result = denoise(noisy)
    assert result.noise.ambiguous
    assert snr(clean, result.signal) > snr(clean, noisy) - 3
    for text in (result.noise.text, result.advice[-1].text):
        assert ("signal may have been removed" if result.noise.share else "noise may have been kept") in text
        assert "noise_sample" in text
    assert gain(clean, noisy, noise_sample=sigma * gaussian(6, 600)) > -1
    assert not denoise(noisy, noise_sample=sigma * gaussian(6, 600)).noise.ambiguous
    assert not denoise(noisy, sigma=sigma).noise.ambiguous


@pytest.mark.parametrize("switches", [{"hum": 50, "rate": 500}, {"spikes": True}])
def test_the_doubt_is_also_reported_after_hum_or_spikes(switches):
    extra = 5 * np.sin(0.2 * np.pi * T) if "hum" in switches else 60.0 * (T % 400 == 200)
    result = denoise(ROUGH["autoregressive"] + extra, **switches)
    assert result.noise.ambiguous
    assert result.advice[-1].repeats_the_doubt
    assert result.noise.text.endswith(result.advice[-1].text)
    assert snr(ROUGH["autoregressive"], result.signal) > 8


@pytest.mark.parametrize("name", ["blocks", "heavy-sine", "piece-regular", "cusp"])
def test_white_noise_on_the_notes_signals_is_not_ambiguous(name):
    batch = np.vstack([add_noise(make_signal(name), fraction, rng=2) for fraction in (0.01, 0.1, 0.3)])
    assert not any(found.ambiguous for found in denoise(batch).noise)


def test_one_bit_a_sample_is_kept():
    assert gain(symbols(2, 1), symbols(2, 1) + 0.02 * gaussian(0)) > -0.5


def test_samples_that_are_all_like_noise_are_not_flattened_in_silence():
    assert denoise(gaussian(0)).noise.ambiguous
    assert denoise(default_rng(0).random(N)).noise.ambiguous


@pytest.mark.parametrize(
    "levels",
    [
        symbols(2, 2),
        symbols(2, 7),
        symbols(5, 4),
        symbols(200, 5),
        1.0 * (8 + 7 * np.sin(T / 70) > T % 16),
        1.0 * (T % 50 == 0),
        np.cumsum(default_rng(0).random(N) < 0.1) % 2,
        T // 25,
        (default_rng(1).random(N) < 0.04) * default_rng(2).gamma(2, 1, N),
        make_signal("blocks", 256),
        make_signal("blocks", 100),
    ],
)
def test_noise_free_levels_come_back(levels):
    assert_allclose(denoise(levels).signal, levels, atol=0.01 * np.ptp(levels))


@pytest.mark.parametrize("period", [45, 64, 90])
def test_a_narrow_dip_on_a_wave_stays(period):
    wave, dip = 8 * np.sin(2 * np.pi * T / period), 6 * np.exp(-0.5 * ((T - 700) / 2) ** 2)
    estimates = denoise(wave - dip + default_rng(period).standard_normal((6, N))).signal
    assert np.mean(wave[700] - estimates[:, 700]) > 0.65 * 6


def test_a_noise_sample_gives_the_spectrum():
    noise = signal.lfilter([1], [1, -0.8], gaussian(7, 12_000))
    found = denoise(noise[:N] + 10 * np.sin(T / 100), noise_sample=noise[N:]).noise
    omega = np.array([0.1, 0.4, 1, 2.5])
    assert found.kind == "coloured"
    assert_allclose(
        np.interp(omega, found.frequencies, found.spectrum), 1 / abs(1 - 0.8 * np.exp(1j * omega)), rtol=0.15
    )


def test_a_noise_sample_meets_the_option_noise():
    noise = signal.lfilter([1], [1, -0.8], gaussian(7))
    found = denoise(noise, noise_sample=noise, noise="white").noise
    assert (found.kind, found.sigma[0]) == ("white", pytest.approx(noise.std(), rel=0.01))
    with pytest.raises(ValueError, match="leave out noise"):
        denoise(noise**2, noise_sample=noise, noise="counts")


@pytest.mark.parametrize("faint", [0, 1e-5])
@pytest.mark.parametrize("switches", [{"hum": 50, "rate": 500}, {"spikes": True}])
def test_advice_does_not_deny_the_hum_or_spikes_that_went(switches, faint):
    extra = 5 * np.sin(0.2 * np.pi * T) if "hum" in switches else 60.0 * (T % 400 == 200)
    x = 1.0 * (T // 300 % 2) + extra + faint * gaussian(0)
    result = denoise(x, **switches)
    assert np.abs(x - result.signal).max() > 4
    assert not [item for item in result.advice if "nothing was removed" in item.text.lower()]
