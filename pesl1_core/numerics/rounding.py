"""Recognise samples that a converter has rounded to a few levels, and measure the error that this leaves."""

from typing import NamedTuple

import numpy as np
from scipy import ndimage

from ..validation import Array, Integers

COARSE = 0.4
"""Rounding is coarse if this share of neighbours are equal. The median rule for σ then fails."""
MAX_DIGITAL_LEVELS = 8
"""Samples with no more levels than this may be a digital signal, whose steps are not noise."""
MAX_TOGGLE_SAMPLES = 8
"""A step that is undone within this many samples may be noise."""
FLICKER_STEPS = 16
"""A reading flickers where it takes this many steps in a row among three levels. A random walk does so once in 86."""
MIN_FLICKER_SHARE = 0.25
"""Flicker is taken for noise if it fills this share of the samples."""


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
