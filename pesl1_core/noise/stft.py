"""Excerpts of a signal and their short-time Fourier transforms (STFT), whose quiet bins show the noise."""

from functools import lru_cache

import numpy as np
from scipy import fft, ndimage

from ..numerics.blocks import block_starts
from ..numerics.filters import hann
from ..validation import Array, Floats, Integers

MAX_SAMPLES, EXCERPT = 1 << 16, 4096
"""A longer signal is measured on evenly spread excerpts, with this many samples in all and in each."""
MIN_FLAT_RUN = 24
"""So many equal samples in a row are padding or saturation, which say nothing about the noise."""
FIRST_BIN = 2
"""The bins below this hold the frame's mean and slope."""
MAX_QUIET_ENERGY = 1.4
"""A bin is quiet if its neighbours' mean energy is under this multiple of the noise's: nine in ten, for noise."""
MAX_NOISE_ENERGY = 10.0
"""An energy above this multiple of the noise's is signal. A real Gaussian passes it once in 600."""
_BESIDE_A_SAMPLE, _BESIDE_A_BIN = np.repeat([1.0, 0, 1], [4, 5, 4]), np.repeat([1.0, 0, 1], 3)
_ABOVE_A_BIN = np.ones(9)


def run_lengths(samples: Floats) -> Integers:
    """The length of each run of equal samples."""
    return np.diff(np.flatnonzero(np.concatenate([[True], samples[1:] != samples[:-1], [True]])))


def spread_rows(samples: np.ndarray) -> np.ndarray:
    """The signal as one row, or as rows of evenly spread excerpts if it is long."""
    if samples.size <= MAX_SAMPLES:
        return samples[None]
    starts = np.linspace(0, samples.size - EXCERPT, MAX_SAMPLES // EXCERPT).astype(int)
    return samples[starts[:, None] + np.arange(EXCERPT)]


def excerpt_places(samples: Array) -> Integers:
    """The indices of `spread_rows`, without the flat runs if enough is left."""
    runs = run_lengths(samples)
    live = np.flatnonzero(np.repeat(runs < MIN_FLAT_RUN, runs))
    return spread_rows(live if live.size >= max(32, samples.size // 8) else np.arange(samples.size))


@lru_cache(maxsize=32)
def frame_places(length: int, width: int) -> Integers:
    """The indices of overlapping frames, one a row."""
    return block_starts(length, width, width * 3 // 8)[:, None] + np.arange(width)


def spectrogram(rows: Floats, width: int) -> Floats:
    """Energies indexed [frame, bin − FIRST_BIN], whose mean is σ² for white noise."""
    window, frames = hann(width), rows[:, frame_places(rows.shape[1], width)].reshape(-1, width)
    return np.abs(fft.rfft(frames * window)[:, FIRST_BIN:-1]) ** 2 / (window @ window)


def frequencies(width: int) -> Floats:
    """Those of a spectrogram's bins, in rad/sample."""
    return 2 * np.pi / width * np.arange(FIRST_BIN, width // 2)


def _ring_sum(values: Floats) -> Floats:
    # Plain sums, not a running mean, whose rounding errors from a loud bin would swamp the quiet ones.
    if len(values) == 1:
        return ndimage.correlate1d(values, _BESIDE_A_SAMPLE, mode="constant")
    total = ndimage.correlate1d(values, _BESIDE_A_BIN, mode="constant")
    across = ndimage.correlate1d(values, _ABOVE_A_BIN, mode="constant")
    total[1:] += across[:-1]
    total[:-1] += across[1:]
    return total


@lru_cache(maxsize=16)
def _ring_size(shape: tuple[int, ...]) -> Floats:
    return np.maximum(_ring_sum(np.ones(shape, np.float32)), 1)


def neighbours(energy: Floats) -> Floats:
    """The mean energy around each bin, without the nearest ones, which share its noise."""
    return _ring_sum(energy) / _ring_size(energy.shape)


def lowest(estimates: Floats, errors: Floats) -> Floats:
    """Weights along the first axis that average the lowest estimates: a signal only ever raises one."""
    return (estimates <= (estimates * (1 + 2.5 * errors)).min(axis=0)) / errors**2
