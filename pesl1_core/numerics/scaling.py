"""Bring signals to about ±1 and back, so that no square overflows and no offset eats precision."""

from typing import NamedTuple

import numpy as np

from ..validation import Array


class Normalised(NamedTuple):
    """Rows within ±2, and the columns that undo it: original = rows × scale + centre."""

    rows: Array
    centre: Array
    scale: Array

    @property
    def zeros(self) -> Array:
        """Where the original 0 lies in each row."""
        return -(self.centre / self.scale)[:, 0]

    def take(self, rows: slice) -> "Normalised":
        return Normalised(self.rows[rows], self.centre[rows], self.scale[rows])


def power_of_two_below(size: Array | float) -> Array:
    """The largest power of two not above `size`; dividing by it rounds nothing."""
    return np.ldexp(1.0, np.frexp(size)[1] - 1)


def normalise(rows: Array) -> Normalised:
    """Centre each row on the middle of its range, which turns a constant into exact zeros, and scale it."""
    high, low = rows.max(axis=-1, keepdims=True) / 2, rows.min(axis=-1, keepdims=True) / 2
    centre, scale = high + low, power_of_two_below(high - low)
    centred = np.subtract(rows, centre, order="C")
    centred /= scale
    return Normalised(centred, centre, scale)


def normalise_one(samples: Array) -> tuple[Array, float, float]:
    """`normalise` for one signal: samples = scaled × scale + centre, returned as (scaled, centre, scale)."""
    (scaled,), centre, scale = normalise(samples[None])
    return scaled, centre.item(), scale.item()


def wrapped(angles: Array, period: float) -> Array:
    """The same angles within half a period of 0."""
    return angles - period * np.round(angles / period)


def root_mean_square(values: Array) -> float:
    peak = float(np.abs(values).max())
    return peak and peak * float(np.sqrt(np.mean((values / peak) ** 2)))
