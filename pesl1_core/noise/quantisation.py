"""What a logger or a converter does to the samples: sample-and-hold, and rounding to a few levels."""

from dataclasses import replace

import numpy as np

from ..numerics.rounding import MAX_DIGITAL_LEVELS, Rounding
from ..validation import Array, Integers
from .hold import MIN_TRANSITION_SHARE
from .model import NoiseModel, with_spectrum
from .stft import run_lengths

MIN_READINGS = 32
"""With fewer runs of equal samples, their lengths cannot show that readings are held."""
MIN_DWELL = 6
"""A signal that stays on a level for fewer samples has a white rounding error."""


def _runs_with_transitions(samples: Array) -> Integers:
    """The length of each run of equal samples. A transition counts as the first sample of the run that it leads to.

    A transition is one sample that lies part of the way between two longer runs.
    """
    runs = run_lengths(samples)
    steps = np.diff(samples[runs.cumsum() - 1])
    is_transition = (runs[1:-1] == 1) & (runs[:-2] > 1) & (runs[2:] > 1) & (steps[:-1] * steps[1:] > 0)
    count = np.count_nonzero(is_transition)
    if count <= MIN_TRANSITION_SHARE * (steps.size - count):
        return runs
    return np.diff(runs.cumsum()[~np.pad(is_transition, 1)], prepend=0)


def find_hold_lengths(samples: Array) -> Integers | None:
    """How many samples each reading fills, if the runs of equal samples are multiples of one length."""
    if np.count_nonzero(samples[1:] == samples[:-1]) < 0.3 * samples.size:
        return None
    runs = _runs_with_transitions(samples)
    if not MIN_READINGS <= runs.size <= 0.55 * samples.size:
        return None
    shortest = np.quantile(runs[1:-1], 0.03, method="lower")
    single = runs[(runs >= shortest) & (runs <= shortest + max(1, shortest // 4))]
    hold, readings = single.mean(), samples[np.cumsum(runs) - 1]
    is_multiple = np.abs(runs - hold * np.round(runs / hold)) <= max(1, hold / 5)
    is_regular = shortest >= 2 and single.size >= 0.4 * runs.size and is_multiple.mean() > 0.85
    # A few levels are a digital signal, and steps of one size are a converter's on a slope.
    sizes = np.abs(np.diff(readings))
    is_digital = np.unique(readings).size <= MAX_DIGITAL_LEVELS
    if not is_regular or is_digital or np.mean(sizes < 1.25 * sizes.min()) > 0.9:
        return None
    parts = np.maximum(np.round(runs / hold), 1).astype(int)  # equal readings in a row share a run
    ends = np.interp(np.arange(parts.sum() + 1), np.r_[0, parts.cumsum()], np.r_[0, runs.cumsum()])
    return np.diff(ends.round().astype(int))


def rounding_noise(rounding: Rounding, may_be_coloured: bool) -> NoiseModel:
    """The noise of a coarse converter.

    The toggling between levels is white. The rest of the error is a sawtooth with one tooth a level, so its
    spectrum is flat up to that rate and falls as 1/ω² above. Flicker has the spectrum of a first-order
    autoregression.
    """
    omega = np.geomspace(np.pi / 1000, np.pi, 24)
    if rounding.flicker and may_be_coloured:
        sigma, rho = rounding.flicker
        power = sigma**2 * (1 - rho**2) / (1 - 2 * rho * np.cos(omega) + rho**2)
        return replace(with_spectrum(omega, np.log(power)), discrete="rounded")
    toggling = rounding.reversals / 2  # its variance, in steps²
    if not may_be_coloured or rounding.dwell < MIN_DWELL or toggling >= 1 / 12:
        return NoiseModel(rounding.sigma, discrete="rounded")
    # Noise s ahead of the converter makes it toggle with variance s/√π, and makes the whole error 1/12 + s².
    sawtooth = 1 / 12 + np.pi * toggling**2 - toggling
    corner = 2 * np.pi / rounding.dwell
    shape = np.minimum(1, (corner / omega) ** 2) * np.pi / (2 * corner)
    power = rounding.step**2 * (sawtooth * shape + toggling)
    return replace(with_spectrum(omega, np.log(power)), discrete="rounded")
