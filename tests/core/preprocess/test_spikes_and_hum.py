import numpy as np
import pytest
from numpy.random import default_rng
from numpy.testing import assert_array_equal
from scipy import ndimage, signal

from pesl1_core import add_noise, denoise, make_signal, snr

pytestmark = pytest.mark.filterwarnings("error")

T = np.arange(4000)
NOISE = default_rng(0).standard_normal(T.size)
CARRIERS = {
    "smooth": 30 * np.sin(T / 150),
    "steps": 40 * (T // 330 % 2),
    "lines": sum(
        200 * np.exp(-0.5 * ((T - at) / width) ** 2) for at, width in [(300, 2.5), (1100, 6), (2700, 15)]
    ),
    "tone": 60 * np.sin(0.9 * T),
}


def options_of(result):
    return [item.options for item in result.advice]


@pytest.mark.parametrize("name", CARRIERS)
@pytest.mark.parametrize("width", [1, 3, 6])
def test_spikes_of_either_sign_go_and_the_signal_stays(name, width):
    clean, places = CARRIERS[name], (np.array([[170], [900], [1500], [2200], [3500]]) + np.arange(width))
    x = clean + NOISE
    x[places] += 90 * np.array([[1], [-1], [1], [1], [-1]])
    result = denoise(x, spikes=True)
    assert set(places.ravel()) <= set(result.noise.spikes)
    assert np.abs(result.signal - clean).max() < 12
    assert np.std(result.signal - clean) < 0.6
    assert {"spikes": True} in options_of(denoise(x, "universal"))


@pytest.mark.parametrize("name", CARRIERS)
def test_no_spike_and_no_hum_is_found_where_there_is_none(name):
    x = CARRIERS[name] + NOISE
    assert denoise(x, "universal", spikes=True).noise.spikes.size == 0
    assert options_of(denoise(x, rate=1000)) == []


def test_a_hot_pixel_in_few_counts():
    x = default_rng(0).poisson(0.5, 2000)
    x[[0, 700]] = 60
    result = denoise(x, spikes=True)
    assert_array_equal(result.noise.spikes, [0, 700])
    assert result.noise.kind == "counts"


def mains(frequency, rate, wander=0.0):
    cycles = np.cumsum(frequency * (1 + wander * np.sin(2 * np.pi * T / rate / 7))) / rate
    return (1 + 0.2 * np.sin(T / rate)) * sum(
        size * np.sin(2 * np.pi * k * cycles + k) for k, size in [(1, 9), (2, 2), (3, 4)]
    )


@pytest.mark.parametrize(
    ("frequency", "rate", "wander"),
    [(50, 1000, 0), (60, 250, 0.004), (50, 128, 0.002), (60, 77, 0), (50, 8000, 0)],
)
def test_hum_goes_with_its_harmonics_even_when_aliased(frequency, rate, wander):
    clean = 40 * (T // rate % 2) + 30 * np.sin(2 * T / rate)
    x = clean + NOISE + mains(frequency + 0.15, rate, wander)
    result = denoise(x, hum=frequency, rate=rate)
    assert result.noise.hum[:3] == (frequency, 2 * frequency, 3 * frequency)
    assert snr(clean, result.signal) > snr(clean, x) + 19
    assert {"hum": frequency, "rate": rate} in options_of(denoise(x, "universal", rate=rate))


def test_hum_keeps_its_time_in_a_column_that_is_logged_every_other_row():
    x = np.where(T % 2, np.nan, NOISE + mains(50, 1000))
    assert np.nanstd(denoise(x, hum=50, rate=1000, nan_policy="omit").signal) < 0.4


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"hum": 50}, "needs rate"),
        ({"hum": 50, "rate": 50}, "looks like a slow drift"),
        ({"hum": -50, "rate": 500}, "above 0"),
        ({"rate": 0}, "above 0"),
        ({"spikes": "yes"}, "True or False"),
        ({"workers": 0}, "whole number"),
    ],
)
def test_bad_switches(options, cause):
    with pytest.raises(ValueError, match=cause):
        denoise(NOISE, **options)


@pytest.mark.parametrize("kind", ["counts", "band-limited"])
def test_a_classic_method_points_to_the_one_that_knows_the_noise(kind):
    x = add_noise(make_signal("bumps", 4096), 0.05, 0, kind=kind)
    assert {"method": "adaptive"} in options_of(denoise(x, "universal"))
    assert {"noise": "auto"} in options_of(denoise(x, noise="white"))


@pytest.mark.parametrize(
    "noise",
    [ndimage.gaussian_filter1d(NOISE, 3), signal.lfilter([1], [1, -0.8], NOISE)],
    ids=["smooth", "rough"],
)
def test_handing_back_the_input_is_never_silent(noise):
    """Correlated noise around a constant could as well be a signal. The advice must say what would remove it."""
    x, blank = 5 + noise[:2000], noise[2000:]
    result = denoise(x)
    assert np.std(x - result.signal) < 0.05 * x.std()
    (advice,) = result.advice
    assert advice.text.startswith(
        ("Almost nothing was removed", "The samples cannot tell", "The slower wiggles")
    )
    assert advice.options or "(noise_sample)" in advice.text
    followed = denoise(x, **(advice.options or {"noise_sample": blank}))
    assert np.std(followed.signal - 5) < 0.3 * np.std(result.signal - 5)


@pytest.mark.parametrize("side", [-1, 1])
def test_frequent_outliers_on_one_side_go(side):
    rng, clean = default_rng(1), 20 * np.sin(T[:400] / 9)
    x = clean + NOISE[:400] + side * (rng.random(400) < 0.25) * rng.uniform(4, 25, 400)
    assert snr(clean, denoise(x, spikes=True).signal) > snr(clean, ndimage.median_filter(x, 5)) + 3


def test_the_tips_of_a_fast_signal_are_not_frequent_outliers():
    x = 100 * np.sin(T[:200] / 3.2) + NOISE[:200]
    x[100] += 2000
    assert_array_equal(denoise(x, "universal", spikes=True).noise.spikes, [100])


def pulses(places, width):
    return np.exp(-0.5 * ((T[:, None] - places) / width) ** 2).sum(axis=1)


@pytest.mark.parametrize(
    "clean",
    [
        pulses(np.cumsum(default_rng(2).normal(90, 5, 50)), 0.6),
        pulses(default_rng(3).uniform(0, T.size, 15), 1.1),
        1.0 * (default_rng(4).random(T.size // 2) < 0.1).repeat(2),
    ],
    ids=["heartbeats", "spectral lines", "bits"],
)
def test_narrow_features_of_the_signal_are_not_offered_as_spikes(clean):
    assert {"spikes": True} not in options_of(denoise(60 * clean + NOISE, "universal"))


RHYTHMS = {
    "in bursts": lambda omega: 6 * np.sin(omega * T) * np.maximum(np.sin(T / 170), 0) ** 2,
    "of random phase": lambda omega: (
        60 * (ndimage.gaussian_filter1d(NOISE + 1j * NOISE[::-1], 40) * np.exp(1j * omega * T)).real
    ),
}


@pytest.mark.parametrize("name", RHYTHMS)
@pytest.mark.parametrize(("hum", "rate", "rhythm"), [(60, 250, 10), (50, 160, 10), (50, 128, 22)])
@pytest.mark.parametrize("size", [0, 5], ids=["without hum", "with hum"])
def test_a_rhythm_where_a_harmonic_would_alias_stays(name, hum, rate, rhythm, size):
    clean = RHYTHMS[name](2 * np.pi * rhythm / rate)
    x = clean + 0.3 * default_rng(7).standard_normal(T.size) + size * np.sin(2 * np.pi * hum / rate * T)
    result = denoise(x, hum=hum, rate=rate, strength=0)
    assert result.noise.hum == ((hum,) if size else ())
    assert snr(clean, result.signal) > 15


def test_a_harmonic_under_a_passing_note_goes_and_the_note_stays():
    omega = 2 * np.pi * 50 / 1000
    note = 10 * np.sin(3 * omega * T + 1) * np.exp(-0.5 * ((T - 2000) / 250) ** 2)
    x = note + 0.1 * NOISE + 3 * np.sin(omega * T) + np.sin(3 * omega * T)
    result = denoise(x, hum=50, rate=1000, strength=0)
    assert result.noise.hum == (50, 150)
    assert np.std(result.signal - note) < 0.2


def test_a_strong_aliased_harmonic_goes_with_a_faint_fundamental():
    phase = 2 * np.pi * np.cumsum(60 * (1 + 0.002 * np.sin(T / 256))) / 256
    clean = 40 * (T // 330 % 2) + NOISE
    x = clean + 3 * np.sin(phase) + 10 * np.sin(3 * phase) + 5 * np.sin(5 * phase)
    result = denoise(x, hum=60, rate=256, strength=0)
    assert result.noise.hum[:3] == (60, 180, 300)
    assert np.std(result.signal - clean) < 1.5


def test_a_steady_tone_beside_an_alias_stays():
    """The fourth harmonic of 60 Hz appears at 10 Hz. A tone at 10.15 Hz drifts 2.4 turns from it."""
    clean = 4 * np.sin(2 * np.pi * 10.15 / 250 * T)
    result = denoise(clean + NOISE + 5 * np.sin(2 * np.pi * 60 / 250 * T), hum=60, rate=250)
    assert result.noise.hum == (60,)
    assert snr(clean, result.signal) > 20
