"""Sample-and-hold: from one value a reading back to one a sample."""

import numpy as np

from ..validation import Array, Integers

MIN_TRANSITION_SHARE = 0.5
"""An instrument writes transitions if it does so at this share of the steps between its readings."""


def spread_readings(estimate: Array, lengths: Integers, samples: Array) -> Array:
    """The `estimate` of each reading, at each of the `lengths` samples that it fills.

    A logger that repeats its readings gets steps back. An instrument that writes a *transition*, which is one sample
    part of the way from a reading to the next, is drawing a continuous signal on a finer grid. It gets a curve through
    the middles of its readings.
    """
    from scipy.interpolate import PchipInterpolator

    ends = lengths.cumsum()
    first, last = samples[ends - lengths], samples[ends - 1]
    if np.count_nonzero(first != last) <= MIN_TRANSITION_SHARE * np.count_nonzero(np.diff(last)):
        return estimate.repeat(lengths)
    middles = ends - lengths / 2  # a reading's time begins and ends within a transition
    return PchipInterpolator(middles, estimate)(np.arange(samples.size).clip(middles[0], middles[-1]))
