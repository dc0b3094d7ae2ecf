"""What a logger or a converter does to the samples: sample-and-hold, and rounding to a few levels."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from ..validation import Array, Integers
from .hold import MIN_TRANSITION_SHARE
from .model import NoiseModel, with_spectrum
from .stft import run_lengths

MIN_READINGS = 32
"""With fewer runs of equal samples, their lengths cannot show that readings are held."""
COARSE = 0.4
"""Rounding is coarse if this share of neighbours are equal. The median rule for σ then fails."""
MIN_DWELL = 6
"""A signal that stays on a level for fewer samples has a white rounding error."""
MAX_DIGITAL_LEVELS = 8
"""Samples with no more levels than this may be a digital signal, whose steps are not noise."""
MAX_TOGGLE_SAMPLES = 8
"""A step that is undone within this many samples may be noise."""
FLICKER_STEPS = 16
"""A reading flickers where it takes this many steps in a row among three levels. A random walk does so once in 86."""
MIN_FLICKER_SHARE = 0.25
"""Flicker is taken for noise if it fills this share of the samples."""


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


class Flicker(NamedTuple):
    """A slow noise that moves the reading among neighbouring levels: its σ, and the correlation of neighbours."""

    sigma: float
    correlation: float


def _find_flicker(samples: Array, places: Integers, step: float) -> Flicker | None:
    """The noise in the stretches where the reading flickers. `places` are the samples after which it changes."""
    levels = samples[np.r_[0, places + 1]]
    lengths = np.diff(np.r_[-1, places, samples.size - 1])
    if levels.size <= 2 * FLICKER_STEPS or np.ptp(levels) < (MAX_DIGITAL_LEVELS - 0.5) * step:
        return None
    size = FLICKER_STEPS + 1
    is_narrow = ndimage.maximum_filter1d(levels, size) - ndimage.minimum_filter1d(levels, size) < 2.5 * step
    is_narrow[: size // 2] = is_narrow[-(size // 2) :] = False
    flickers = ndimage.maximum_filter1d(is_narrow, size)
    own = lengths[flickers]
    # Noise stays on a level for a random time. Runs of nearly one length are a small wave that was meant.
    if own.sum() < MIN_FLICKER_SHARE * samples.size or own.std() < 0.6 * own.mean():
        return None
    weights = 1.0 * flickers * lengths
    total = ndimage.uniform_filter1d(weights, 2 * size)[flickers]
    means = ndimage.uniform_filter1d(weights * levels, 2 * size)[flickers] / total
    variance = np.average(np.minimum((levels[flickers] - means) ** 2, (2 * step) ** 2), weights=own)
    # Each run ends with a step of one level, and neighbours differ by 2σ²(1 − correlation) in mean square.
    correlation = 1 - step**2 / own.mean() / (2 * variance)
    return Flicker(float(np.sqrt(variance)), float(np.clip(correlation, 0, 0.99)))


class Rounding(NamedTuple):
    """Samples on levels `step` apart, with an error of `sigma`, of which a share of `ties` equal their neighbour.

    `reversals` is the number of changes of direction a sample. `dwell` is the number of samples that the signal
    usually takes to climb through a level, or 0 if it jumps. `flicker` is set if the noise is slower than the
    sampling.
    """

    step: float
    sigma: float
    ties: float
    reversals: float
    dwell: float
    flicker: Flicker | None = None


def find_rounding(samples: Array) -> Rounding | None:
    """The rounding of the samples, or None if they are fine-grained or their levels are the signal itself.

    Rounding shows in one of three ways. White noise makes the reading toggle to a neighbouring level and back, most
    often for one sample. A slower noise makes it flicker among a few levels, and stay on each for a random time.
    And a smooth curve passes level after level, at a pace that changes gradually.
    """
    places = np.flatnonzero(samples[1:] != samples[:-1])
    if not 8 <= places.size < 0.9 * samples.size:
        return None
    steps, gaps = samples[places + 1] - samples[places], np.diff(places)
    sizes, turns = np.abs(steps), steps[1:] * steps[:-1] < 0
    step = float(sizes.min())
    single, levels = np.mean(sizes < 1.25 * step), np.ptp(samples) / step + 1
    undone, dwells = turns & (gaps <= MAX_TOGGLE_SAMPLES), np.diff(places[1:][~turns])
    toggles = np.count_nonzero(undone & (gaps == 1)) >= max(3, 0.3 * np.count_nonzero(undone))
    is_gradual = single > 0.8 and dwells.size >= 5
    # Steps of exactly equal length are a staircase that was meant.
    paces = np.abs(np.diff(np.log(dwells)))
    glides = is_gradual and turns.mean() < 0.4 and paces.any() and np.median(paces) < 0.5
    flicker = None if toggles else _find_flicker(samples, places, step)
    if single < 0.25 or levels < 2.5 or not (toggles or glides or flicker):
        return None
    # White noise gives neighbours a mean squared difference of 2σ². Crossing many levels adds an error of step²/12.
    brief = np.append(undone, False) | np.append(False, undone)
    variance = np.sum(np.minimum(sizes[brief], 3 * step) ** 2) / (2 * samples.size)
    sigma = np.sqrt(max(variance, step**2 / 12 if levels > 4.5 else 0.0))
    dwell = float(np.median(dwells)) if is_gradual else 0.0
    ties, reversals = 1 - places.size / samples.size, turns.sum() / samples.size
    return Rounding(step, float(sigma), ties, reversals, dwell, flicker)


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
