"""Signal families that no network is fitted on. They show how the fits do on kinds that are new to them."""

import numpy as np
from numpy.random import Generator
from scipy import ndimage, signal
from scipy.interpolate import CubicSpline

from pesl1_core.validation import Floats

from .draws import log_uniform


def chaos(rng: Generator, n: int) -> Floats:
    """One coordinate of Lorenz's attractor, with 12 to 60 samples to a turn."""
    (x, y, z), substeps, path = rng.normal(8, 2, 3).tolist(), rng.integers(3, 14), []
    for _ in range(n * substeps):
        x, y, z = x + 0.05 * (y - x), y + 0.005 * (x * (28 - z) - y), z + 0.005 * (x * y - 8 / 3 * z)
        path.append((x, z))
    return np.array(path)[::substeps, rng.integers(2)]


def barcode(rng: Generator, n: int) -> Floats:
    """Bars of one to four units under uneven light, blurred by the scanner's spot."""
    widths = rng.integers(1, 5, n) * rng.integers(3, 9)
    bars = np.repeat(np.arange(n) % 2.0, widths)[:n]
    return ndimage.gaussian_filter1d(bars, rng.uniform(0.3, 1.5)) * (2 - np.linspace(-1, 0.7, n) ** 2)


def speckle(rng: Generator, n: int) -> Floats:
    """The intensity of a random field, as a laser spot or a fading radio channel shows it."""
    field = ndimage.gaussian_filter1d(rng.standard_normal((2, n)), log_uniform(rng, 2, 12))
    return (field**2).sum(axis=0) ** rng.choice([0.5, 1])


def fringes(rng: Generator, n: int) -> Floats:
    """The transmission of an etalon, whose sharp fringes move closer together along the sweep."""
    t = np.arange(n)
    phase = np.pi * t / log_uniform(rng, 12, 90) * (1 + rng.uniform(0, 0.4) * t / n)
    return 1 / (1 + log_uniform(rng, 1, 30) * np.sin(phase) ** 2)


def stick_slip(rng: Generator, n: int) -> Floats:
    """A force that builds up steadily and drops at random moments."""
    t = np.arange(n)
    slips = rng.random(n) < 1 / log_uniform(rng, 8, 80)
    return 1.0 * (t - np.maximum.accumulate(t * slips))


def clipped_audio(rng: Generator, n: int) -> Floats:
    """A chord through an overdriven amplifier."""
    omega = log_uniform(rng, 0.03, 0.3) * np.array([1, 1.26, 1.5])
    return np.tanh(log_uniform(rng, 1, 8) * np.sin(np.outer(np.arange(n), omega)).sum(axis=1))


def nerve(rng: Generator, n: int) -> Floats:
    """Action potentials of two sizes on a slow field potential."""
    u = np.arange(-20, 21) / log_uniform(rng, 1.2, 4)
    firing = (rng.random(n) < 1 / log_uniform(rng, 25, 200)) * rng.choice([0.5, 1], n)
    slow = ndimage.gaussian_filter1d(rng.standard_normal(n), 30)
    return signal.fftconvolve(firing, (0.5 - u) * np.exp(-0.5 * u * u), "same") + slow


def epidemic(rng: Generator, n: int) -> Floats:
    """The number of the infected in an SIR model whose immunity wanes, which comes in ever smaller waves."""
    susceptible, infected, path = 1.0, 1e-3, []
    spread, waning = rng.uniform(2, 5), rng.uniform(0.01, 0.06)
    for _ in range(steps := rng.integers(400, 2000)):
        caught = 0.05 * spread * susceptible * infected
        susceptible += 0.05 * waning * (1 - susceptible - infected) - caught
        infected += caught - 0.05 * infected
        path.append(infected)
    return CubicSpline(np.linspace(0, 1, steps), path)(np.linspace(0, 1, n))


def tides(rng: Generator, n: int) -> Floats:
    """Four tidal constituents, with periods in hours, over two days to a month."""
    hours = np.linspace(0, min(log_uniform(rng, 48, 720), 1.5 * n), n)
    phases = 2 * np.pi * (hours[:, None] / [12.42, 12, 23.93, 25.82] + rng.random(4))
    return np.cos(phases) @ [1, 0.4, 0.3, 0.2]


def titration(rng: Generator, n: int) -> Floats:
    """The pH of an acid with one to three protons as a base is added."""
    ph, constants = np.linspace(1, 13, 4000), np.sort(rng.uniform(2.5, 11, rng.integers(1, 4)))
    base = (1 / (1 + 10 ** (constants[:, None] - ph))).sum(axis=0) + 10 * (10 ** (ph - 14) - 10**-ph)
    return np.interp(np.linspace(base[0], base[-1], n), base, ph)
