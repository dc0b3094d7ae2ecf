"""Samples that wrap around, such as headings and phases."""

import numpy as np
from scipy import ndimage

from ..numerics.scaling import wrapped
from ..validation import Array

USUAL_PERIODS = (360.0, 2 * np.pi, 180.0, 24.0)
_WINDOWS = (1, 3, 7, 15, 31, 63)  # the widths, in samples, over which the local mean direction is tried


def unwrap(samples: Array, period: float) -> Array:
    """Put each sample on the turn nearest to the local mean direction.

    Going from sample to sample instead, one wild reading would shift all that follow by a whole turn.
    """
    if np.abs(wrapped(np.diff(samples), period)).max() < period / 3:
        return np.unwrap(samples, period=period)
    arrows = np.exp(2j * np.pi * samples / period)
    spin = np.angle(np.vdot(arrows[:-1], arrows[1:]))

    def course(window: int, rate: float) -> tuple[float, Array]:
        """How well the neighbours predict each sample, and their mean direction in turns."""
        steady = rate * np.arange(samples.size)
        still = arrows * np.exp(-1j * steady)
        total = ndimage.correlate1d(still, np.ones(window + 2), mode="constant")
        fit = np.cos(np.angle(still) - np.angle(total - still)).mean()
        return float(fit), (np.unwrap(np.angle(total)) + steady) / (2 * np.pi)

    fits = [course(window, rate) for window in _WINDOWS for rate in (0.0, spin)]
    guide = period * max(fits, key=lambda fit: fit[0])[1]
    return guide + wrapped(samples - guide, period)


def rewrap(estimate: Array, samples: Array, period: float) -> Array:
    """The estimate in the range that the samples use: from 0, around 0, or else on each sample's own turn."""
    for low in (0.0, -period / 2):
        if low <= np.nanmin(samples) and np.nanmax(samples) <= low + period:
            # The second remainder is for rounding, which can make the first a whole turn.
            return low + (estimate - low) % period % period
    return samples + wrapped(estimate - samples, period)


def likely_period(samples: Array) -> float | None:
    """A usual period at which the samples seem to wrap: they jump by nearly all of it, and never go past it."""
    steps = np.abs(np.diff(samples))
    for period in USUAL_PERIODS:
        low = 0.0 if samples.min() >= 0 else -period / 2
        is_within = samples.min() >= 1.001 * low and samples.max() <= low + 1.001 * period
        fills = is_within and np.ptp(samples) > 0.9 * period
        leaps = np.count_nonzero(steps > 0.75 * period)
        middling = np.count_nonzero((steps > 0.4 * period) & (steps <= 0.6 * period))
        if fills and leaps > middling and np.unique(samples[:: max(samples.size // 4096, 1)]).size > 4:
            return period
    return None
