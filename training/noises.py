"""Simulated noise of the kinds that instruments record, on which `adaptive` is fitted and checked.

Each kind takes a generator and a clean signal in units of the noise's σ, and returns (clean, noisy).
"""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator
from scipy import ndimage, signal

from pesl1_core.validation import Floats

from .draws import log_uniform
from .sparse_signals import smooth, sound

Pair = tuple[Floats, Floats]
_RUN_IN = 400


def _white(rng: Generator, clean: Floats) -> Floats:
    return rng.standard_normal(clean.size + _RUN_IN)


def _added(clean: Floats, noise: Floats) -> Pair:
    return clean, clean + noise[-clean.size :] / noise[_RUN_IN // 2 :].std()


def white(rng: Generator, clean: Floats) -> Pair:
    return clean, clean + rng.standard_normal(clean.size)


def correlated(rng: Generator, clean: Floats) -> Pair:
    """First-order autoregressive noise, or a power law up to 1/f."""
    noise = _white(rng, clean)
    if rng.random() < 0.7:
        return _added(clean, signal.lfilter([1], [1, -rng.uniform(-0.3, 0.9)], noise))
    spectrum = np.fft.rfft(noise)
    tilt = (np.arange(spectrum.size) + clean.size / 200) ** -rng.uniform(0.1, 0.5)
    return _added(clean, np.fft.irfft(spectrum * tilt))


def band_limited(rng: Generator, clean: Floats) -> Pair:
    """Noise behind an amplifier's or a converter's filter, often over a faint white floor."""
    cutoff = log_uniform(rng, min(max(0.04, 60 / clean.size), 0.5), 0.9)
    design = (signal.butter, signal.bessel)[rng.integers(2)]
    noise = signal.sosfilt(design(rng.choice([2, 4, 8]), cutoff, output="sos"), _white(rng, clean))
    floor = log_uniform(rng, 0.002, 0.2) if rng.random() < 0.65 else log_uniform(rng, 1e-8, 0.002)
    return _added(clean, noise / noise.std() + floor * _white(rng, clean))


def ambient(rng: Generator, clean: Floats) -> Pair:
    """A room, a machine or the ground: a few broad resonances over a falling spectrum, which may come and go."""
    noise = signal.lfilter([1], [1, -rng.uniform(0.3, 0.97)], _white(rng, clean))
    unsteady = rng.choice([0, rng.uniform(0.1, 0.6)])
    for _ in range(rng.integers(1, 6)):
        angle = log_uniform(rng, 0.05, 2)
        radius = 1 - angle * rng.uniform(0.1, 0.35)
        hump = signal.lfilter([1, 0, -1], [1, -2 * radius * np.cos(angle), radius**2], _white(rng, clean))
        if unsteady:
            swell = ndimage.gaussian_filter1d(_white(rng, clean), log_uniform(rng, 30, 300))
            hump = hump * np.exp(unsteady * swell / swell.std())
        noise = noise / noise.std() + log_uniform(rng, 0.3, 3) * hump / hump.std()
    if rng.random() < 0.4:  # Microphones and geophones pass no low frequencies.
        noise = signal.sosfilt(
            signal.butter(rng.integers(1, 5), log_uniform(rng, 0.005, 0.08), "high", output="sos"), noise
        )
    return _added(clean, noise)


def drifting(rng: Generator, clean: Floats) -> Pair:
    """White noise whose strength changes along the signal, by a factor of up to ten."""
    course = ndimage.gaussian_filter1d(smooth(rng, clean.size), clean.size / 30)
    sigmas = log_uniform(rng, 2, 10) ** ((course - course.min()) / np.ptp(course))
    return clean, clean + sigmas / np.sqrt(np.mean(sigmas**2)) * rng.standard_normal(clean.size)


def swelling(rng: Generator, clean: Floats, noisy: Floats) -> Floats:
    """The same noise, slowly growing and fading by up to a factor e, since real noise is never quite steady."""
    swell = smooth(rng, clean.size)
    return clean + (noisy - clean) * np.exp(rng.uniform(0, 1) * (swell - swell.mean()) / np.ptp(swell))


def _positive(rng: Generator, clean: Floats) -> Floats:
    """The signal with its peaks upwards, over a background, and with a mean of 1."""
    v = clean * (1 if np.mean((clean - clean.mean()) ** 3) > 0 else -1)
    v = v - v.min() + np.ptp(v) * log_uniform(rng, 1e-4, 0.3)
    return v / v.mean()


def counts(rng: Generator, clean: Floats) -> Pair:
    """Poisson counts with a mean from 0.1 to 3000, sometimes scaled."""
    mean = _positive(rng, clean) * log_uniform(rng, 0.1, 3000)
    unit = log_uniform(rng, 0.01, 10) if rng.random() < 0.3 else 1.0
    return unit * mean, unit * rng.poisson(mean).astype(float)


def shot_and_read(rng: Generator, clean: Floats) -> Pair:
    mean = _positive(rng, clean) * log_uniform(rng, 5, 3000)
    return mean, rng.poisson(mean) + rng.normal(0, log_uniform(rng, 0.5, 5), clean.size)


def multiplicative(rng: Generator, clean: Floats) -> Pair:
    mean, spread = _positive(rng, clean), log_uniform(rng, 0.01, 0.4)
    return mean, mean * rng.gamma(spread**-2, spread**2, clean.size)


def rounded(rng: Generator, clean: Floats) -> Pair:
    """A converter whose step is 1 to 20 times the noise ahead of it."""
    clean = clean * min(1, log_uniform(rng, 5, 60) / float(np.ptp(clean))) + rng.random()
    return clean, np.round(clean + rng.normal(0, log_uniform(rng, 0.05, 1), clean.size))


def _unit(noise: Floats) -> Floats:
    return (noise - noise.mean()) / (noise.std() or 1.0)


def heavy_tailed(rng: Generator, clean: Floats) -> Pair:
    """Student's t, a power of a Gaussian, or a Gaussian of which some samples are several times as strong."""
    n, z = clean.size, rng.standard_normal(clean.size)
    draws = (
        rng.standard_t(log_uniform(rng, 2.5, 10), n),
        np.sign(z) * np.abs(z) ** rng.uniform(1.2, 2),
        z * np.where(rng.random(n) < log_uniform(rng, 0.03, 0.3), rng.uniform(2, 6), 1),
    )
    return clean, clean + _unit(draws[rng.integers(3)])


def lopsided(rng: Generator, clean: Floats) -> Pair:
    """Noise with a long tail on one side, as delays and waiting times have."""
    n = clean.size
    draws = rng.gamma(log_uniform(rng, 0.5, 6), 1, n), rng.lognormal(0, rng.uniform(0.3, 0.9), n)
    return clean, clean + rng.choice([-1, 1]) * _unit(draws[rng.integers(2)])


def bounded(rng: Generator, clean: Floats) -> Pair:
    """Noise with short tails, from a beta distribution."""
    shape = log_uniform(rng, 0.6, 3)
    return clean, clean + _unit(rng.beta(shape, shape, clean.size))


def _above_a_background(rng: Generator, clean: Floats) -> Floats:
    """The signal from a background of 1 to 70 % up to 1."""
    v, background = _positive(rng, clean), log_uniform(rng, 0.01, 0.7)
    return background + (1 - background) * (v - v.min()) / np.ptp(v)


def scattered(rng: Generator, clean: Floats) -> Pair:
    """A mean times a positive variate that may be as wide as the mean itself, as in a periodogram."""
    mean, shape = _above_a_background(rng, clean), log_uniform(rng, 0.7, 60)
    offset = rng.choice([0, 0, 0, rng.normal()])
    return mean + offset, mean * rng.gamma(shape, 1 / shape, clean.size) + offset


def outcomes(rng: Generator, clean: Floats) -> Pair:
    """The share of successes in one or a few trials."""
    chance, trials = (
        _above_a_background(rng, clean) * rng.uniform(0.4, 1),
        rng.choice([1, 1, 1, 2, 5, 16, 50]),
    )
    return chance, rng.binomial(trials, chance) / trials


def over_decades(rng: Generator, clean: Floats) -> Pair:
    """The signal as a modulation of a curve that falls through decades, with a fixed relative error."""
    t = np.linspace(0, 1, clean.size)
    fall = (t, np.log1p(30 * t) / np.log(31), np.logaddexp(0, 10 * (t - 0.3)) / 7)[rng.integers(3)]
    mean = np.exp(rng.uniform(0.1, 1.2) * clean / np.abs(clean).max() - rng.uniform(3, 16) * fall)
    return mean, mean * (1 + log_uniform(rng, 0.005, 0.15) * rng.standard_normal(clean.size))


def in_passages(rng: Generator, clean: Floats) -> Pair:
    """White noise that is 2 to 40 times as strong in one or a few passages."""
    t, sigmas = np.linspace(0, 1, clean.size), np.ones(clean.size)
    for _ in range(rng.choice([1, 1, 2, 4])):
        sigmas[np.abs(t - rng.random()) < log_uniform(rng, 0.03, 0.35)] = log_uniform(rng, 2, 40)
    if rng.random() < 0.3:
        sigmas = ndimage.gaussian_filter1d(sigmas, clean.size * log_uniform(rng, 0.003, 0.05))
    return clean, clean + _unit(sigmas * rng.standard_normal(clean.size))


def high_passed(rng: Generator, clean: Floats) -> Pair:
    """Noise that rises with frequency, as after a derivative or a noise-shaping converter."""
    taps = np.poly([rng.choice([1, rng.uniform(0.4, 1)])] * rng.choice([1, 1, 2]))
    return _added(clean, signal.lfilter(taps, [1], _white(rng, clean)))


def crowd(rng: Generator, clean: Floats) -> Pair:
    """Many voices or instruments at once, in a room."""
    voices = sum(_unit(sound(rng, clean.size)) for _ in range(rng.integers(5, 14)))
    voices = signal.lfilter([1], [1, -rng.uniform(0, 0.9)], voices)
    room = ambient(rng, 0 * clean)[1]
    return clean, clean + _unit(_unit(voices) + log_uniform(rng, 0.3, 1.5) * room)


def in_bursts(rng: Generator, clean: Floats) -> Pair:
    """Broadband noise that comes and goes, as from a muscle, or that starts at a knock and dies away."""
    n, span = clean.size, log_uniform(rng, 20, max(clean.size / 20, 30))
    knocks = np.bincount(
        rng.integers(n, size=(count := rng.integers(3, 15))), rng.lognormal(0, 0.6, count), n
    )
    sizes = signal.lfilter([1], [1, -np.exp(-1 / span)], knocks) + log_uniform(rng, 0.02, 0.3)
    if rng.random() < 0.5:
        sizes = ndimage.gaussian_filter1d(sizes, span / 2)
    noise = signal.lfilter([1], [1, -rng.uniform(-0.3, 0.6)], rng.standard_normal(n))
    return clean, clean + _unit(sizes * noise)


def flickering(rng: Generator, clean: Floats) -> Pair:
    """A coarse converter behind noise that is slower than the sampling."""
    clean = clean * log_uniform(rng, 10, 150) / float(np.ptp(clean)) + rng.random()
    noise = signal.lfilter([1], [1, -rng.uniform(0.6, 0.97)], _white(rng, clean))[_RUN_IN:]
    if rng.random() < 0.5:
        noise = ndimage.gaussian_filter1d(noise, rng.uniform(0.5, 3))
    return clean, np.round(clean + rng.uniform(0.3, 0.8) * _unit(noise))


def held(rng: Generator, clean: Floats) -> Pair:
    """A logger that writes each reading several times."""
    length = rng.choice([2, 3, 4, 6, 2.5])
    taken = np.ceil(np.arange(clean.size) // length * length).astype(int)
    return clean[taken], white(rng, clean)[1][taken]


def absent(rng: Generator, clean: Floats) -> Pair:
    """No noise at all."""
    return clean, clean.copy()


# No network is fitted on the kinds below. They show how the fits do on noise that is new to them.


def interference(rng: Generator, clean: Floats) -> Pair:
    """A sinusoid that is sampled at random phases, whose values crowd at both extremes."""
    return clean, clean + _unit(np.sin(rng.uniform(0, 2 * np.pi, clean.size)))


def extremes(rng: Generator, clean: Floats) -> Pair:
    """Gumbel's distribution, which a peak detector's readings follow."""
    return clean, clean + _unit(rng.gumbel(size=clean.size))


def fading(rng: Generator, clean: Floats) -> Pair:
    """The amplitude of a radio signal after Rayleigh fading."""
    mean = _above_a_background(rng, clean)
    return mean, mean * rng.rayleigh(np.sqrt(2 / np.pi), clean.size)


def clustered_counts(rng: Generator, clean: Floats) -> Pair:
    """Negative binomial counts, which scatter more than Poisson's."""
    mean, size = _above_a_background(rng, clean) * log_uniform(rng, 5, 500), log_uniform(rng, 2, 30)
    return mean, rng.negative_binomial(size, size / (size + mean)).astype(float)


def averaged(rng: Generator, clean: Floats) -> Pair:
    """White noise after an instrument's running mean of two to five samples."""
    return _added(clean, signal.lfilter(np.ones(rng.integers(2, 6)), [1], _white(rng, clean)))


def pulsating(rng: Generator, clean: Floats) -> Pair:
    """White noise whose strength swings a few times between day and night."""
    sigmas = 1.15 + np.sin(np.linspace(0, rng.uniform(10, 30), clean.size) + rng.uniform(0, 7))
    return clean, clean + _unit(sigmas * rng.standard_normal(clean.size))


Noise = Callable[[Generator, Floats], Pair]


def _by_name(*kinds: Noise) -> dict[str, Noise]:
    return {kind.__name__: kind for kind in kinds}


UNSEEN_NOISES = _by_name(interference, extremes, fading, clustered_counts, averaged, pulsating)
NOISES = UNSEEN_NOISES | _by_name(
    *(white, correlated, band_limited, ambient, high_passed, drifting, in_passages),
    *(counts, shot_and_read, multiplicative, scattered, over_decades, outcomes),
    *(heavy_tailed, lopsided, bounded, rounded, held, absent, crowd, in_bursts, flickering),
)
