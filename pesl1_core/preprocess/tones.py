"""Steady tones that a noise sample shows, such as a pump's whine. They are followed and removed as hum is."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from ..numerics.filters import hann
from ..numerics.scaling import normalise_one, root_mean_square
from ..validation import Array
from .hum import find_hum

MOST_TONES = 16
FALSE_ALARMS = 1e-3
"""The chance that noise with a smooth spectrum shows a tone."""
LOUDEST = 3.0
"""A tone that is this many times as strong in the signal as in the noise sample belongs to the signal."""
_WANDER = 0.005  # how far a tone's frequency may move between the two recordings
_GUARD, _SIDE = 3, 16  # bins beside a peak that are skipped, and that then measure the noise around it
_FEWEST_CYCLES = 8


def _peaks(sample: Array) -> list[float]:
    """The frequencies in rad/sample at which the spectrum stands clear of both its sides, strongest first."""
    scaled, _, _ = normalise_one(sample)
    power = np.abs(fft.rfft((scaled - scaled.mean()) * hann(sample.size))) ** 2
    sides = np.median(sliding_window_view(np.pad(power, _GUARD + _SIDE, "reflect"), _SIDE), axis=1)
    floor = np.maximum(sides[: power.size], sides[-power.size :]) + 1e-12 * power.max()
    # Noise passes t times its median with chance 2^−t. The median is itself uncertain, which the 1.6 allows for.
    clear = power > 1.6 * np.log2(power.size / FALSE_ALARMS) * floor
    around = np.pad(power, 1)
    bins = np.flatnonzero(clear & (power > around[:-2]) & (power >= around[2:]))
    bins = bins[bins >= _FEWEST_CYCLES]
    return (2 * np.pi * bins[np.argsort(-power[bins])] / sample.size).tolist()


def without_tones(
    samples: Array, times: Array, noise_sample: Array
) -> tuple[Array, Array, tuple[float, ...]]:
    """The samples and the noise sample without the latter's tones, and the frequencies that left the samples."""
    own_times, removed = np.arange(noise_sample.size, dtype=np.float64), []
    for omega in _peaks(noise_sample)[:MOST_TONES]:
        wander = _WANDER + np.pi / noise_sample.size / omega  # a peak is known to half a bin
        if not (shown := find_hum(noise_sample, own_times, omega, 1, wander).get(1)):
            continue
        noise_sample = noise_sample - shown.wave
        line = find_hum(samples, times, omega, 1, wander).get(1)
        if line and root_mean_square(line.wave) < LOUDEST * root_mean_square(shown.wave):
            samples = samples - line.wave
            removed.append(omega)
    return samples, noise_sample, tuple(sorted(removed))
