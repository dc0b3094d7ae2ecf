"""Estimates of the noise's standard deviation σ from noisy samples, one for each row."""

import numpy as np
from scipy.fft import dct

from .numerics.filter_banks import filter_bank
from .numerics.filters import convolve_valid, hann
from .numerics.rounding import COARSE, find_rounding
from .validation import Array

GAUSSIAN_MEDIAN = 0.6745  # the median of |z| for a standard normal z


def median_sigma(bands: Array) -> Array:
    """σ̂ = median|w| / 0.6745 along the last axis, which a few large coefficients do not move."""
    magnitudes, middle = np.abs(bands), bands.shape[-1] // 2
    magnitudes.partition(middle, axis=-1)
    median = magnitudes[..., middle]
    if bands.shape[-1] % 2 == 0:
        median = (median + magnitudes[..., :middle].max(axis=-1)) / 2
    return median / GAUSSIAN_MEDIAN


def estimate_sigma(x: Array) -> Array:
    """σ of white noise: the median rule on the finest wavelet band, guarded against its two failures.

    A strong high-frequency tone fills that band but only a few bins of a windowed DCT, so the DCT's
    estimate is taken when it is lower by more than chance (three standard errors). Coarse quantisation
    empties the band; see `quantised_sigma`.
    """
    n = x.shape[-1]
    in_time = median_sigma(convolve_valid(x, filter_bank("sym4").analysis_high))
    window = hann(n) * np.sqrt(8 / 3)
    in_frequency = median_sigma(dct(x * window, norm="ortho", overwrite_x=True)[:, n // 2 :])
    sigma = np.where(in_frequency * (1 + 7 / np.sqrt(n)) < in_time, in_frequency, in_time)
    return np.maximum(sigma, quantised_sigma(x))


def given_or_estimated(x: Array, sigma: float | None) -> Array:
    """The caller's σ for every row, or else `estimate_sigma`."""
    return estimate_sigma(x) if sigma is None else np.full(len(x), sigma)


def band_sigmas(details: list[Array], sigma: Array, noise: str) -> list[Array]:
    """σ in each detail band, given σ in the finest.

    White noise has that σ in all of them. For coloured noise the median rule is applied to every band.
    Coarse bands are full of signal, though, so σ may grow from band to band by no more than it did before,
    and at most twofold, as it does for a random walk.
    """
    sigmas, growth = [sigma] * len(details), np.full(len(sigma), 2.0)
    for j in range(1, len(details) if noise == "coloured" else 1):
        median, finer = median_sigma(details[j].reshape(len(sigma), -1)), sigmas[j - 1]
        measured = median > 1e-3 * finer  # quantisation can leave a median of nothing
        sigmas[j] = np.where(measured, np.minimum(median, growth * finer), finer)
        growth = np.maximum(sigmas[j] / np.maximum(finer, 1e-300), 1.0) ** (1 if j < 3 else 0.5)
    return sigmas


def quantised_sigma(x: Array) -> Array:
    """σ of rows so coarsely quantised that neighbours are often equal, and 0 for all other rows."""
    repeats = np.count_nonzero(x[:, 1:] == x[:, :-1], axis=1)
    sigma = np.zeros(len(x))
    for row in np.flatnonzero(repeats > COARSE * x.shape[1]):
        if rounding := find_rounding(x[row]):
            sigma[row] = rounding.sigma
    return sigma
