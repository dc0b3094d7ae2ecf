"""Non-stationary variance: noise whose strength changes along the signal, as it does in most spectra."""

import numpy as np
import pywt
from scipy import ndimage

from ..validation import Array
from .model import NoiseModel
from .white import MEDIAN_OF_SQUARE

SHORTEST = 128
BLOCK, MOST_BLOCKS = 16, 2048
RAISED = 1.3  # a passage lasts while its variance is this multiple of the quiet one
LOUD = 2.0  # and counts if it reaches this multiple
SIGNIFICANT = 14.0
"""The log likelihood by which a passage must favour its own strength over the quiet one."""
RAREST = 0.06
"""A passage must last this share of the signal. A hiss here and there is more likely a consonant or a knock."""
STEEPEST = 0.8
"""A drift's log variance changes by less than this from block to block. A burst starts faster, and may be signal."""
_SPANS = 1.2 * 1.6 ** np.arange(12)  # standard deviations of the running means, in blocks
_FAINTEST = 0.02
"""Noise that is weaker than this share of its mean in the top octaves cannot be followed there."""
_BANK = pywt.Wavelet("sym4")
_TOP, _SECOND = np.array(_BANK.dec_hi), np.convolve(_BANK.dec_lo, np.kron(_BANK.dec_hi, [1, 0])[:-1])


def _octave(samples: Array, noise: NoiseModel, taps: Array) -> Array:
    """The energy of one octave at each sample, over that of the quiet noise."""
    gain = np.average(noise.colour.power(65), weights=np.abs(np.fft.rfft(taps, 128)) ** 2)
    inner = np.convolve(samples, taps, "valid") ** 2 / (noise.sigma**2 * gain)
    return np.pad(inner, ((taps.size - 1) // 2, taps.size // 2), "symmetric")


def _by_block(energy: Array, size: int) -> Array:
    """The mean energy of each block, in which a lone spike or edge counts no more than loud noise would."""
    energy = energy[: energy.size // size * size].reshape(-1, size)
    usual = ndimage.uniform_filter1d(np.sort(energy)[:, size // 2], 3) / MEDIAN_OF_SQUARE
    return np.minimum(energy, 7 * np.maximum(usual, 1)[:, None]).mean(axis=1)


def _is_the_same_noise(top: Array, second: Array) -> bool:
    """Whether a passage is louder at most samples, not only at its edges, and by one factor in both octaves.

    Signals' spectra fall, so a fall into the top octave is allowed less than a rise.
    """
    usual = np.median(top) / MEDIAN_OF_SQUARE + 1e-30
    fall, chance = np.log(np.median(second) / MEDIAN_OF_SQUARE / usual + 1e-30), 4 / np.sqrt(top.size)
    return bool(usual > 0.9 * LOUD and -0.5 - 2 * chance < fall < 0.2 + chance)


def _running_mean(energies: Array, span: float, own_weight: float = 1.0) -> Array:
    kernel = np.exp(-0.5 * (np.arange(-int(3 * span), int(3 * span) + 1) / span) ** 2)
    kernel[kernel.size // 2] = own_weight
    total, weight = ndimage.correlate1d([energies, np.ones(energies.size)], kernel, mode="constant")
    return total / weight + 1e-3


def _cross_validated_span(energies: Array) -> float:
    """The span at which the other blocks predict each block best."""

    def misfit(span: float) -> float:
        predicted = _running_mean(energies, span, own_weight=0)
        return float(np.sum(np.log(predicted) + energies / predicted))

    return min(_SPANS[max(energies.size / 4, 2) > _SPANS], key=misfit)


def follow_sigma(samples: Array, noise: NoiseModel) -> Array | None:
    """σ at each sample, or None if one σ fits the whole signal. `noise` describes its quietest part."""
    if samples.size < SHORTEST or noise.colour.power(9)[2:8].min() < _FAINTEST:
        return None
    size = max(BLOCK, samples.size // MOST_BLOCKS)
    top = _octave(samples, noise, _TOP)
    energies = _by_block(top, size)
    if np.mean(_running_mean(energies, _SPANS[1]) > LOUD) <= RAREST / 2:
        return None
    track = np.maximum(_running_mean(energies, _cross_validated_span(energies)), 1)
    # Each block's log likelihood ratio of the tracked variance to the quiet one.
    support = size / 4 * (energies - energies / track - np.log(track))
    variances, second = np.minimum(track, RAISED), _octave(samples, noise, _SECOND)
    for (run,) in ndimage.find_objects(ndimage.label(track > RAISED)[0]):
        span = slice(run.start * size, run.stop * size)
        is_long = run.stop - run.start > max(2, RAREST * track.size)
        is_loud = is_long and track[run].max() > LOUD and support[run].sum() > SIGNIFICANT
        edges = np.diff(np.log(track[max(run.start - 1, 0) : run.stop + 1]))
        if is_loud and np.abs(edges).max() < STEEPEST and _is_the_same_noise(top[span], second[span]):
            variances[run] = track[run]
    # If most of what is loud was refused, the rest is probably signal too.
    if np.mean(variances > LOUD) <= max(RAREST, float(np.mean(track > LOUD))) / 2:
        return None
    middles = (np.arange(variances.size) + 0.5) * size
    return noise.sigma * np.sqrt(np.interp(np.arange(samples.size), middles, variances))
