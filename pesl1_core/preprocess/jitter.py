"""Move unevenly placed samples along the signal onto even places, with their noise as it is.

Interpolating between samples would smooth the noise, and so hide it. Here each sample instead gets the
difference that a smooth pilot curve makes between its own place and its even one.
"""

import numpy as np
from scipy import ndimage

from ..numerics.splines import evaluate, smoothing_spline
from ..validation import Array

MAX_STEP_RATIO = 8
"""A step beyond this many usual ones is a break in the signal, and is not evened out."""
_DENSITY_WIDTH = 28
"""The even places follow changes in the samples' density that are slower than this many samples."""
_USUAL_STEP_WINDOW = 65
"""The usual step is the median of this many steps around."""


def _places(positions: Array) -> Array:
    """Where each sample lies, on a scale on which the even places are 0, 1, 2, …"""
    steps = np.diff(positions)
    moves = np.flatnonzero(steps)
    usual = ndimage.median_filter(steps[moves], min(_USUAL_STEP_WINDOW, moves.size), mode="reflect")
    steps[moves] = np.minimum(steps[moves], MAX_STEP_RATIO * usual)
    spread = ndimage.gaussian_filter1d(steps, _DENSITY_WIDTH, mode="reflect")  # keeps the sum
    own, even = (np.r_[0, np.cumsum(v)] for v in (steps, spread + 1e-9 * steps.mean()))
    return np.interp(own, even, np.arange(positions.size))


def _beside_jumps(samples: Array, correction: Array, misfit: Array) -> Array:
    """1 where the pilot misses a sharp feature and the correction does little good, falling to 0 around."""
    energy = ndimage.uniform_filter1d(misfit**2, 5)
    missed = ndimage.maximum_filter1d(energy > 5 * np.median(energy), 25)
    before, after = (
        ndimage.uniform_filter1d(np.pad(np.diff(v, 2), 1) ** 2, 33) for v in (samples, samples + correction)
    )
    return ndimage.uniform_filter1d(1.0 * (missed & (after > before / 2)), 9)


def _roughness(samples: Array) -> float:
    """The log of the usual size of second differences, summed over short and long spacings."""
    lags = [lag for lag in (1, 2, 4, 8, 16) if 4 * lag < samples.size]
    sizes = (
        np.sort(np.abs(samples[2 * lag :] - 2 * samples[lag:-lag] + samples[: -2 * lag])) for lag in lags
    )
    return float(sum(np.log(size[: size.size * 9 // 10].mean() + 1e-300) for size in sizes))


def jitter_correction(positions: Array, samples: Array) -> Array:
    """What to add to samples at rising `positions` so that they look evenly spaced.

    Steps between flat stretches need nothing, so there is none unless it makes the samples smoother.
    """
    places, size = _places(positions), samples.size
    centred = samples - samples.mean()
    pilot = smoothing_spline(places, centred, np.ones(size))
    fitted = evaluate(pilot, places)
    correction = evaluate(pilot, np.arange(size, dtype=np.float64)) - fitted
    correction *= 1 - _beside_jumps(centred, correction, centred - fitted)
    return correction if _roughness(centred + correction) < _roughness(centred) else np.zeros(size)
