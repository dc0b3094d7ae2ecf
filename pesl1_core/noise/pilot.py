"""A quick split of the samples into signal and noise, by hard thresholding in the best of three bases."""

from functools import cache
from typing import NamedTuple

import numpy as np
import pywt
from scipy import fft, ndimage

from ..sigma import GAUSSIAN_MEDIAN
from ..validation import Array
from .model import Colour

THRESHOLD = 4.0
"""In σ. Noise passes it once in 16,000 coefficients."""
WAVELET, MAX_LEVELS, BLOCK = "sym4", 8, 256
_FREQUENCY_COUNT = 1025
_SLOWEST_OCTAVES = np.array([1, 3, 7, 15, 31, 63])  # their edges, as indices of the cosines


class Pilot(NamedTuple):
    """What thresholding removes, and how far the samples stand out of the noise, in its σ.

    `detail` is the largest event or spectral line, and `swing` the largest of the slowest cosines. `costs` says
    for each of the three bases how far from sparse the samples are in it. `slowest` is the root mean square of the
    cosines in each of the five lowest octaves, where a random walk goes on rising and a smooth trend soon stops.
    """

    removed: Array
    detail: float
    swing: float
    costs: Array
    slowest: Array

    @property
    def cost(self) -> float:
        return float(self.costs.min())


@cache
def _band_responses() -> Array:
    """The share of each of `_FREQUENCY_COUNT` frequencies in each detail band, finest first."""
    bank, size = pywt.Wavelet(WAVELET), 2 * _FREQUENCY_COUNT - 2
    low, high = (np.abs(fft.fft(taps, size)) ** 2 for taps in (bank.dec_lo, bank.dec_hi))
    bins, cascade, responses = np.arange(_FREQUENCY_COUNT), np.ones(_FREQUENCY_COUNT), []
    for level in range(MAX_LEVELS):
        responses.append(cascade * high[(bins << level) % size])
        cascade = cascade * low[(bins << level) % size]
    return np.array(responses) / np.sum(responses, axis=1, keepdims=True)


def band_sigmas(colour: Colour) -> Array:
    """The σ of noise of unit variance in each detail band, finest first."""
    return (
        np.ones(MAX_LEVELS)
        if colour.is_white
        else np.sqrt(_band_responses() @ colour.power(_FREQUENCY_COUNT))
    )


def _cost(scores: Array) -> float:
    """The energy that is dropped, plus THRESHOLD² for each coefficient that is kept: least in the sparsest basis."""
    return float(np.mean(np.minimum(scores, THRESHOLD) ** 2))


def pilot(rows: Array, colour: Colour) -> Pilot:
    """Threshold `rows`, which are in units of σ, as wavelets, as cosines in blocks, or as whole cosines."""
    length = rows.shape[1]
    levels = min(max(length.bit_length() - 5, 1), MAX_LEVELS)
    low, *details = pywt.wavedec(rows, WAVELET, level=levels)
    sigmas = band_sigmas(colour)[:levels][::-1]
    by_band = [np.abs(band) / sigma for band, sigma in zip(details, sigmas, strict=True)]
    small = [band * (scores < THRESHOLD) for band, scores in zip(details, by_band, strict=True)]
    removed = pywt.waverec([0 * low, *small], WAVELET)[:, :length]
    costs, largest_detail = [_cost(np.hstack(by_band))], max(scores.max() for scores in by_band)
    for width in sorted({min(BLOCK, length), length}):
        whole, first = length // width * width, max(width >> levels, 1)
        cosines = fft.dct(rows[:, :whole].reshape(-1, width), norm="ortho")
        scores = np.abs(cosines) / np.sqrt(colour.power(width))
        costs.append(_cost(scores[:, first:]))
        if costs[-1] < min(costs[:-1]):
            cosines[:, :first] = 0
            removed[:, :whole] = fft.idct(cosines * (scores < THRESHOLD), norm="ortho").reshape(len(rows), -1)
    # A line must also stand out of its neighbours, or it is only a hump that the model has missed.
    around = np.array([ndimage.median_filter(row, 31) / GAUSSIAN_MEDIAN for row in scores[:, first:]])
    lines = scores[:, first:] / np.maximum(around, 1)
    detail, swing = float(max(largest_detail, lines.max())), float(scores[:, 1 : first + 1].max())
    energy, starts = (
        (scores[:, : _SLOWEST_OCTAVES[-1]] ** 2).mean(axis=0),
        np.minimum(_SLOWEST_OCTAVES[:-1], length - 1),
    )
    slowest = np.sqrt(np.add.reduceat(energy, starts) / np.maximum(np.diff(starts, append=energy.size), 1))
    return Pilot(removed, detail, swing, np.array([costs[0], costs[1], costs[-1]]), slowest)
