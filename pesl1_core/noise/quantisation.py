"""What a logger or a converter does to the samples: sample-and-hold, and rounding to a few levels."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..validation import Array, Integers
from .model import NoiseModel, with_spectrum
from .stft import run_lengths

FEWEST_READINGS = 32
COARSE = 0.4
"""With this share of equal neighbours, the median rule for σ fails."""
SHORTEST_DWELL = 6
"""A signal that stays on a level for fewer samples has a white rounding error."""
_SOON = 8  # a step that is undone within this many samples may be noise


def find_hold_lengths(samples: Array) -> Integers | None:
    """How many samples each reading fills, if the runs of equal samples are multiples of one length."""
    if np.count_nonzero(samples[1:] == samples[:-1]) < 0.45 * samples.size:
        return None
    runs = run_lengths(samples)
    if runs.size < FEWEST_READINGS:
        return None
    shortest = np.quantile(runs[1:-1], 0.03, method="lower")
    single = runs[(runs >= shortest) & (runs <= shortest + max(1, shortest // 4))]
    hold, readings = single.mean(), samples[np.cumsum(runs) - 1]
    is_multiple = np.abs(runs - hold * np.round(runs / hold)) <= max(1, hold / 5)
    is_regular = shortest >= 2 and single.size >= 0.4 * runs.size and is_multiple.mean() > 0.85
    # A few levels are a digital signal, and steps of one size are a converter's on a slope.
    sizes = np.abs(np.diff(readings))
    if not is_regular or np.unique(readings).size <= 8 or np.mean(sizes < 1.25 * sizes.min()) > 0.9:
        return None
    parts = np.maximum(np.round(runs / hold), 1).astype(int)  # equal readings in a row share a run
    ends = np.interp(np.arange(parts.sum() + 1), np.r_[0, parts.cumsum()], np.r_[0, runs.cumsum()])
    return np.diff(ends.round().astype(int))


class Rounding(NamedTuple):
    """Samples on levels `step` apart, with an error of `sigma`, of which a share of `ties` equal their neighbour.

    `reversals` is the number of changes of direction a sample. `dwell` is the number of samples that the signal
    usually takes to climb through a level, or 0 if it jumps.
    """

    step: float
    sigma: float
    ties: float
    reversals: float
    dwell: float


def find_rounding(samples: Array) -> Rounding | None:
    """The rounding of the samples, or None if they are fine-grained or their levels are the signal itself.

    Rounding shows in one of two ways. Noise makes the reading toggle to a neighbouring level and back, most
    often for one sample. And a smooth curve passes level after level, at a pace that changes gradually.
    """
    places = np.flatnonzero(samples[1:] != samples[:-1])
    if not 8 <= places.size < 0.9 * samples.size:
        return None
    steps, gaps = samples[places + 1] - samples[places], np.diff(places)
    sizes, turns = np.abs(steps), steps[1:] * steps[:-1] < 0
    step = float(sizes.min())
    single, levels = np.mean(sizes < 1.25 * step), np.ptp(samples) / step + 1
    undone, dwells = turns & (gaps <= _SOON), np.diff(places[1:][~turns])
    toggles = np.count_nonzero(undone & (gaps == 1)) >= max(3, 0.3 * np.count_nonzero(undone))
    is_gradual = single > 0.8 and dwells.size >= 5
    # Steps of exactly equal length are a staircase that was meant.
    paces = np.abs(np.diff(np.log(dwells)))
    glides = is_gradual and turns.mean() < 0.4 and paces.any() and np.median(paces) < 0.5
    if single < 0.25 or levels < 2.5 or not (toggles or glides):
        return None
    # White noise gives neighbours a mean squared difference of 2σ². Crossing many levels adds an error of step²/12.
    brief = np.append(undone, False) | np.append(False, undone)
    variance = np.sum(np.minimum(sizes[brief], 3 * step) ** 2) / (2 * samples.size)
    sigma = np.sqrt(max(variance, step**2 / 12 if levels > 4.5 else 0.0))
    dwell = float(np.median(dwells)) if is_gradual else 0.0
    return Rounding(step, float(sigma), 1 - places.size / samples.size, turns.sum() / samples.size, dwell)


def rounding_noise(rounding: Rounding, may_be_coloured: bool) -> NoiseModel:
    """The noise of a coarse converter.

    The toggling between levels is white. The rest of the error is a sawtooth with one tooth a level, so its
    spectrum is flat up to that rate and falls as 1/ω² above.
    """
    toggling = rounding.reversals / 2  # its variance, in steps²
    if not may_be_coloured or rounding.dwell < SHORTEST_DWELL or toggling >= 1 / 12:
        return NoiseModel(rounding.sigma, discrete="rounded")
    # Noise s ahead of the converter makes it toggle with variance s/√π, and makes the whole error 1/12 + s².
    sawtooth = 1 / 12 + np.pi * toggling**2 - toggling
    omega, corner = np.geomspace(np.pi / 1000, np.pi, 24), 2 * np.pi / rounding.dwell
    shape = np.minimum(1, (corner / omega) ** 2) * np.pi / (2 * corner)
    power = rounding.step**2 * (sawtooth * shape + toggling)
    return replace(with_spectrum(omega, np.log(power)), discrete="rounded")
