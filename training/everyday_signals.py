"""Signal families as loggers and laboratories record them, among them fine structure that is easily taken for noise."""

import numpy as np
from numpy.random import Generator
from scipy import ndimage, signal, special

from pesl1_core.validation import Floats

from .dense_signals import banded, digital, impacts, many_sinusoids, modulated
from .draws import log_uniform, smooth_curve, standardised
from .sparse_signals import beats, chirps, pieces, smooth, tones


def trend(rng: Generator, n: int) -> Floats:
    """A few broad humps, a rise or a fall, and sometimes a cycle on top."""
    t, v = np.linspace(0, 1, n), np.zeros(n)
    for _ in range(rng.integers(1, 5)):
        u = (t - rng.random()) / log_uniform(rng, 0.02, 0.4)
        v += rng.normal() * (np.exp(-u * u), special.expit(2 * u), (1 + 40 * t) ** -0.7)[rng.integers(3)]
    cycle = np.sin(2 * np.pi * (log_uniform(rng, 2, n / 20) * t + rng.random()))
    return standardised(v) + rng.choice([0, 0, 1]) * log_uniform(rng, 0.2, 3) * cycle


def responses(rng: Generator, n: int) -> Floats:
    """A system that is pushed every few samples and relaxes in between: a tank, a battery, a thermostat."""
    period, t = log_uniform(rng, 3.5, min(40, n / 2)), np.arange(n)
    cycle = (t / period + rng.random()).astype(int)
    sizes = (np.ones(n), rng.lognormal(0, 0.4, n), 1.0 * (rng.random(n) < 0.7))[rng.integers(3)][cycle]
    pushes = np.diff(cycle, prepend=-1) if rng.random() < 0.6 else t / period % 1 < rng.uniform(0.2, 0.7)
    v = signal.lfilter([1], [1, -np.exp(-1 / (period * log_uniform(rng, 0.2, 5)))], sizes * pushes)
    return signal.lfilter([1], [1, -rng.choice([0, rng.uniform(0.1, 0.7)])], v)


def textured(rng: Generator, n: int) -> Floats:
    """A large, plain curve that carries small teeth, ripples or steps, along all or a part of it."""
    phase = np.cumsum(rng.gamma(shape := log_uniform(rng, 2, 200), 1 / shape, n)) / log_uniform(rng, 3, 20)
    textures = phase % 1, np.abs(np.sin(np.pi * phase)), 1.0 * (phase % 1 < 0.4), responses(rng, n)
    part = np.abs(np.linspace(0, 1, n) - rng.random()) < rng.uniform(0.2, 1.2)
    texture = standardised(textures[rng.integers(4)]) * part
    return standardised((smooth, pieces)[rng.integers(2)](rng, n)) + log_uniform(rng, 0.02, 0.4) * texture


def activity(rng: Generator, n: int) -> Floats:
    """A body or a machine that rests, sways slowly, and for a while moves in a strong rhythm."""
    t = np.linspace(0, 1, n)

    def passage(least: float, most: float) -> Floats:
        inside = np.abs(t - rng.uniform(0.2, 0.8)) < rng.uniform(least, most)
        return ndimage.gaussian_filter1d(1.0 * inside, n * log_uniform(rng, 0.003, 0.04))

    pole = 1 - log_uniform(rng, 0.02, 0.3)
    sway = signal.lfilter([1], np.poly([pole] * rng.integers(1, 4)), rng.standard_normal(n + 200))[200:]
    sway = standardised(sway) * (log_uniform(rng, 0.03, 0.6) + passage(0.25, 0.6))
    rhythm = (beats, tones)[rng.integers(2)](rng, n)
    return standardised(rhythm - rhythm.mean()) * passage(0.08, 0.3) + log_uniform(rng, 0.02, 0.4) * sway


def sticks(rng: Generator, n: int) -> Floats:
    """Lines of one or two samples, as in a mass spectrum or a diffraction scan, on a background."""
    count = int(log_uniform(rng, 1, max(n / 60, 2)))
    lines = np.bincount(rng.integers(n, size=count), rng.lognormal(0, 0.8, count), n)
    return ndimage.gaussian_filter1d(lines, rng.uniform(0.2, 0.9)) + log_uniform(
        rng, 0.003, 0.3
    ) * standardised(smooth(rng, n))


def erratic(rng: Generator, n: int) -> Floats:
    """A signal that is itself much like noise: a short memory or a resonance, driven by random shocks."""
    radius, angle = rng.uniform(0.6, 0.97), log_uniform(rng, 0.1, 1.5)
    poles = ([rng.uniform(0.5, 1)], radius * np.exp([1j * angle, -1j * angle]))[rng.integers(2)]
    return signal.lfilter([1], np.poly(poles).real, rng.standard_normal(n + 100))[100:]


def intermittent(rng: Generator, n: int) -> Floats:
    """A busy signal that sounds only for a while, as noise that comes and goes does."""
    busy = (*[many_sinusoids] * 3, *[banded] * 3, modulated, digital, impacts, chirps)[rng.integers(10)](
        rng, n
    )
    activity = smooth_curve(rng, n, log_uniform(rng, 0.5, 8))
    is_on = special.expit(
        log_uniform(rng, 5, 500) * (activity - np.quantile(activity, rng.uniform(0.2, 0.8)))
    )
    return (busy - busy.mean()) * (is_on + rng.choice([0, 0, 0.1]) * rng.random())


def sweeps(rng: Generator, n: int) -> Floats:
    """One to three sweeps or tones that between them reach most frequencies up to π."""
    t, count = np.linspace(0, 1, n), rng.integers(1, 4)
    first, last = (
        rng.choice([0, 1], (count, 1)) * rng.uniform(0, 3, (count, 1)),
        rng.uniform(1.5, 3.5, (count, 1)),
    )
    return np.sin(np.cumsum(first + (last - first) * t ** rng.uniform(0.7, 2.5, (count, 1)), axis=1)).sum(
        axis=0
    )


def memoryless(rng: Generator, n: int) -> Floats:
    """Independent values that are the signal, such as daily returns. Nothing tells them from noise."""
    return (rng.standard_normal(n), rng.random(n), rng.standard_t(5, n))[rng.choice([0, 0, 0, 1, 2])]


def walk(rng: Generator, n: int) -> Floats:
    """A price or a drifting position: a random walk or 1/f noise that is the signal, down to the slowest swing."""
    if rng.random() < 0.65:
        return np.cumsum(rng.standard_t(log_uniform(rng, 3, 300), n))
    spectrum = np.fft.rfft(rng.standard_normal(2 * n)) * np.arange(1, n + 2) ** -rng.uniform(0.4, 1.3)
    return np.fft.irfft(spectrum)[:n]


def chord(rng: Generator, n: int) -> Floats:
    """Many tones of about one strength across the whole band, which may sound only for a while."""
    count = int(log_uniform(rng, 6, min(100, n / 12)))
    jitter = rng.choice([0, rng.random()]) * rng.random(count)
    omega = rng.uniform(2.4, 3.14) * (np.arange(count) + 1 - jitter) / count
    phases = np.outer(np.arange(n), omega) + rng.uniform(0, 7, count)
    v = np.sin((phases % (2 * np.pi)).astype(np.float32)) @ rng.lognormal(0, rng.uniform(0, 0.5), count)
    return v * (np.abs(np.linspace(0, 1, n) - rng.random()) < rng.uniform(0.1, 0.8))


def events(rng: Generator, n: int) -> Floats:
    """Amounts that are exactly 0 most of the time, such as rainfall or the sales of a slow article."""
    happens = np.convolve(
        rng.random(n) < log_uniform(rng, 0.004, 0.15), np.ones(rng.choice([1, 1, 1, 2, 4])), "same"
    )
    sizes = rng.gamma(log_uniform(rng, 0.5, 8), 1, n), rng.standard_normal(n)
    return (happens > 0) * sizes[rng.choice([0, 0, 0, 1])]


def schedule(rng: Generator, n: int) -> Floats:
    """A short pattern that repeats exactly: a clock's pulses, a test pattern, or the days of a week."""
    period = int(log_uniform(rng, 2.5, min(90, n / 4)))
    patterns = (
        1.0 * (np.arange(period) < rng.choice([1, 1, 2])),
        rng.integers(rng.integers(2, 7), size=period),
        rng.random(period),
    )
    return np.resize(patterns[rng.choice([0, 0, 1, 1, 2])], n) * 1.0


def undulating(rng: Generator, n: int) -> Floats:
    """A smooth random curve with many swings, which is what filtered noise looks like."""
    if rng.random() < 0.3:
        design = signal.butter(rng.integers(2, 9), log_uniform(rng, 0.03, 0.5), output="sos")
        return signal.sosfilt(design, rng.standard_normal(n + 200))[200:]
    return ndimage.gaussian_filter1d(rng.standard_normal(n), log_uniform(rng, 1, 12))
