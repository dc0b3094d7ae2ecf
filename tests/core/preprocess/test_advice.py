"""Advice on the samples: spikes, a tone without a rate, a noise in a wrong unit, and what would not be seen."""

import numpy as np
import pytest
from numpy.random import default_rng
from scipy.signal import lfilter

from pesl1_core import denoise, snr
from pesl1_core.preprocess.visibility import is_visible

pytestmark = pytest.mark.filterwarnings("error")

T = np.arange(2400)
NOISE = default_rng(5).standard_normal(T.size)
SLOW = 30 * np.sin(T / 130) + 20 * (T > 1500)


def advice_with(option, x, **arguments):
    return [item for item in denoise(x, "universal", **arguments).advice if option in item.options]


def bell(centre, width):
    return np.exp(-0.5 * ((T - centre) / width) ** 2)


def test_the_advice_counts_the_spikes_that_the_switch_removes():
    x = 30 * np.sin(T / 130) + NOISE
    x[[300, 1700]] += 200
    x[[90, 555, 910, 1234, 2100]] += 9
    (advice,) = advice_with("spikes", x)
    assert advice.text.startswith("7 narrow spikes stand out of the noise, ")
    assert denoise(x, "universal", spikes=True).noise.text.endswith("7 spikes were removed.")


@pytest.mark.parametrize("width", [0.7, 0.8, 1.0])
@pytest.mark.parametrize("offset", [0, 0.25, 0.5])
def test_a_barely_resolved_main_line_is_not_offered_as_a_spike(width, offset):
    lines = 5e4 * bell(900 + offset, width) + 2e4 * bell(1400.5, width) + 900 * bell(400, width)
    assert advice_with("spikes", default_rng(0).poisson(40 + lines)) == []


def test_a_cosmic_ray_among_resolved_lines_is_still_offered():
    x = default_rng(0).poisson(40 + 900 * bell(400, 3) + 300 * bell(1400, 2))
    x[[700, 701, 1900]] += [5000, 2000, 3000]
    assert advice_with("spikes", x)


@pytest.mark.parametrize("cycles", [0.031, 50 / 360, 60 / 250, 0.41])
def test_a_steady_tone_gets_advice_that_needs_no_rate(cycles):
    x = SLOW + NOISE + 8 * np.sin(2 * np.pi * cycles * T)
    (advice,) = advice_with("hum", x)
    assert advice.options == {"hum": pytest.approx(cycles, rel=1e-3), "rate": 1}
    assert snr(SLOW, denoise(x, **advice.options).signal) > snr(SLOW, x) + 20


@pytest.mark.parametrize(
    "clean",
    [
        8 * np.sin(0.7 * T),
        SLOW + 8 * np.sin(0.7 * T) + 5 * np.sin(1.13 * T),
        SLOW + 8 * np.sin(0.7 * T) * np.exp(-T / 700),
        SLOW + 8 * np.sin(0.3 * T + 2 * np.sin(T / 160)),
        SLOW + 20 * np.sin(0.1 * T) ** 8,
    ],
    ids=["alone", "a chord", "dying away", "wandering", "pulses"],
)
def test_a_tone_that_seems_to_be_the_signal_gets_no_advice(clean):
    assert advice_with("hum", clean + NOISE) == []


def test_what_would_not_be_seen_is_not_advised():
    """Each fault is far above the noise. It is under a pixel beside the large signal, and not beside the small."""
    spike, hum = 100.0 * (T == 700), 10 * np.sin(2 * np.pi * 0.1 * T)
    coloured = 3 * lfilter([1], [1, -0.7], NOISE)
    for size, is_advised in ((300, True), (1e6, False)):
        clean = size * (bell(1800, 100) - bell(1200, 100))
        assert bool(advice_with("spikes", clean + NOISE + spike)) is is_advised
        assert bool(advice_with("hum", clean + NOISE + hum, rate=500)) is is_advised
        assert bool(advice_with("method", clean + coloured)) is is_advised


def test_a_change_in_a_faint_tail_is_visible_on_a_logarithmic_scale():
    decay = np.geomspace(1, 1e-6, 100)
    changed = decay + 1e-6
    assert is_visible(decay, changed)
    assert not is_visible(decay - 0.5, changed - 0.5)


@pytest.mark.parametrize(
    "known",
    [{"sigma": 1.0}, {"sigma": np.ones(T.size)}, {"noise_sample": default_rng(6).standard_normal(500)}],
    ids=["sigma", "error bars", "noise sample"],
)
def test_a_noise_in_a_wrong_unit_is_pointed_out(known):
    def warnings(factor):
        result = denoise(
            100 * np.sin(T / 130) + NOISE, **{name: factor * each for name, each in known.items()}
        )
        return [item.text for item in result.advice if "Check its unit" in item.text]

    assert warnings(1) == warnings(5) == []
    (text,) = warnings(1000)
    times = float(text.partition(" times")[0].split()[-1].replace(",", ""))
    assert times == pytest.approx(1000, rel=0.15)


def test_the_true_size_of_a_slow_noise_is_not_taken_for_a_wrong_unit():
    noise = lfilter([1], [1, -1.96, 0.9604], NOISE)
    x = 100 * SLOW + noise
    assert denoise(x, sigma=noise.std(), noise="coloured").advice == ()
    assert denoise(x, noise_sample=noise[::-1]).advice == ()
