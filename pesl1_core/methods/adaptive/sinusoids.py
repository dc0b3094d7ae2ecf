"""A candidate that fits sinusoids, for steady tones, hum and slow ringing."""

from dataclasses import replace

import numpy as np
from scipy import fft, ndimage

from ...noise.model import Colour
from ...validation import Floats
from .candidate import Candidate
from .wavelets import Undecimated, sparse_candidate

NAME = "Sinusoids"
MAX_SINUSOIDS = 10
THRESHOLD = 4.0
"""A sinusoid's energy must pass log n, the largest that noise is likely to reach, by this much."""
MIN_CONTRAST = 8.0
"""It must also be this many times the mean energy a few bins to either side."""
_SIDES = np.r_[np.ones(8), np.zeros(9), np.ones(8)] / 16
_NEWTON_STEPS = 2


def find_sinusoids(samples: Floats, colour: Colour) -> Floats:
    """The frequencies of the strongest narrow peaks of the spectrum."""
    n = samples.size
    size = fft.next_fast_len(2 * n, real=True)
    window = np.sin(np.pi * (np.arange(n, dtype=samples.dtype) + 0.5) / n)
    energy = np.abs(fft.rfft(samples * window, size)) ** 2 * (2 / n) / colour.power(size // 2 + 1) + 1e-9
    tall = (energy > np.log(n) + THRESHOLD) & (energy > MIN_CONTRAST * ndimage.correlate1d(energy, _SIDES))
    peaks = 1 + np.flatnonzero(tall[1:-1] & (energy[1:-1] > energy[:-2]) & (energy[1:-1] >= energy[2:]))
    peaks = peaks[peaks >= 4]
    peaks = peaks[np.argsort(-energy[peaks], kind="stable")[:MAX_SINUSOIDS]]
    # A parabola through the log energies places each peak between the bins.
    before, at, after = np.log(energy[peaks + np.array([[-1], [0], [1]])])
    return 2 * np.pi / size * (peaks + 0.5 * (before - after) / (before - 2 * at + after - 1e-9))


def _exponentials(rates: np.ndarray, n: int) -> np.ndarray:
    """exp(rate × t) for t from −½ to ½, built as an outer product because complex exp is slow."""
    fine, coarse = np.arange(128) / n, np.arange(0, n, 128) / n - 0.5
    table = np.exp(np.outer(rates, coarse))[:, :, None] * np.exp(np.outer(rates, fine))[:, None]
    return table.reshape(len(rates), -1)[:, :n]


def _fit_sinusoids(samples: Floats, omega: Floats) -> Floats:
    """The sum of damped sinusoids near `omega` that fits best beside a cubic, by Gauss–Newton steps."""
    n, count = samples.size, omega.size
    t, rates = np.arange(n) / n - 0.5, 1j * n * omega
    basis = np.empty((4 * count + 4, n))
    basis[-4:] = np.vander(t, 4).T
    for _ in range(_NEWTON_STEPS):
        waves = _exponentials(rates, n)
        basis[:count], basis[count : 2 * count] = waves.real, -waves.imag
        np.multiply(basis[: 2 * count], t, out=basis[2 * count : -4])
        gram = basis @ basis.T
        fitted = np.linalg.solve(gram + 1e-9 * np.diag(gram.diagonal() + 1), basis @ samples)[:-4]
        amplitude, drift = np.array([1, 1j]) @ fitted.reshape(2, 2, count)
        step = drift / (amplitude + 1e-12)
        rates = rates + step / np.maximum(1, np.abs(step) / 3)
    return (fitted @ basis[:-4]).astype(samples.dtype)


def sinusoid_candidate(samples: Floats, omega: Floats, colour: Colour) -> Candidate:
    """Keep the sinusoids that are fitted near the frequencies `omega`, and denoise the rest with wavelets."""
    rest = sparse_candidate(NAME, Undecimated(samples - _fit_sinusoids(samples, omega), "sym4", colour))
    return replace(rest, leverage=rest.leverage + 4 * float(colour.at(omega).sum()) / samples.size)
