"""Counted events, whose variance equals their mean, and Anscombe's transform, which evens that out."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import ndimage, special

from ..validation import Array
from .model import NoiseModel
from .stft import MAX_NOISE_ENERGY, spread_rows
from .white import MEDIAN_OF_SQUARE

MIN_EVENTS = 12
_MAX_LATTICE_ERROR = 0.02  # of a step: more than printing a scaled count rounds away
_SQUARED_TAPS = [1, 16, 36, 16, 1]  # of a fourth difference, whose variance is these times the counts' means
_MAX_LOG_DISPERSION = 0.18
"""Dead time and a signal's own curvature move the log of variance over mean by this much."""


def _anscombe(counts: Array) -> Array:
    return 2 * np.sqrt(np.maximum(counts, 0) + 3 / 8)


@cache
def _moments() -> tuple[Array, Array, Array]:
    """Mean counts up to 100, and the exact mean and variance of their transform (Mäkitalo and Foi, 2011)."""
    means, counts = np.linspace(0, 10, 200) ** 2, np.arange(200.0)
    chances = np.exp(special.xlogy(counts, means[:, None]) - means[:, None] - special.gammaln(counts + 1))
    expected = chances @ _anscombe(counts)
    return means, expected, chances @ _anscombe(counts) ** 2 - expected**2


@dataclass(frozen=True)
class Counts:
    """Samples that are `zero` + `unit` × a Poisson count."""

    zero: float
    unit: float

    def stabilise(self, samples: Array) -> Array:
        """Samples whose noise has a variance of 1, or less where counts are few."""
        return _anscombe((samples - self.zero) / self.unit)

    def model(self, samples: Array) -> NoiseModel:
        """The noise of these samples. After `stabilise` it is taken to be as strong as in the busiest stretch."""
        means, _, variances = _moments()
        busiest = ndimage.uniform_filter1d(samples, min(32, samples.size)).max()
        sigma = np.sqrt(np.interp((busiest - self.zero) / self.unit, means, variances))
        return NoiseModel(float(sigma), transform=self, discrete="counts")

    def invert(self, estimate: Array) -> Array:
        """The mean whose transform has this expectation. The plain inverse would be too low."""
        means, expected, _ = _moments()
        counts = np.where(
            estimate > expected[-1], estimate**2 / 4 - 1 / 8, np.interp(estimate, expected, means)
        )
        return self.zero + self.unit * counts

    def sigma(self, amplitude: Array) -> Array:
        return np.sqrt(self.unit * np.maximum(amplitude - self.zero, 0))


def lattice_unit(values: Array) -> float | None:
    """The step of which all these values are whole multiples, if they are."""
    levels = np.unique(np.r_[0, values])
    if levels.size < 2:
        return None
    unit = np.diff(levels).min()
    for level in levels[1:][np.unique(np.geomspace(1, levels.size - 1, 12).astype(int)) - 1]:
        unit = level / max(round(level / unit), 1)  # a higher level gives the step more exactly
    multiples = levels / unit
    fits = multiples[-1] < 1e9 and np.abs(multiples - multiples.round()).max() < _MAX_LATTICE_ERROR
    return float(unit) if fits else None


def _scatters_like_counts(counts: Array) -> bool:
    """Whether variance and mean agree, both where the counts are low and where they are high."""
    scatter = np.diff(counts, 4) ** 2
    expected = np.convolve(counts, _SQUARED_TAPS, "valid")
    amplitude = ndimage.uniform_filter1d(counts, 9)[2:-2]
    usable = (expected > 0) & (scatter < MAX_NOISE_ENERGY * expected)  # sharp peaks are no noise
    if usable.sum() < max(0.75 * np.count_nonzero(expected), MIN_EVENTS):
        return False
    order = np.flatnonzero(usable)[np.argsort(amplitude[usable], kind="stable")]
    for part in (order, *np.array_split(order, 3)):
        weight = 1 / (amplitude[part] + 1)
        ratio = (weight @ scatter[part]) / (weight @ expected[part])
        if not ratio or abs(np.log(ratio)) > _MAX_LOG_DISPERSION + 5 / np.sqrt(part.size):
            return False
    return True


def find_counts(samples: Array, zero: float) -> Counts | None:
    """The samples as counts, if they are whole multiples of one step above `zero` and scatter as counts do."""
    if samples.min() < zero:
        return None
    values = spread_rows(samples).ravel() - zero
    unit = lattice_unit(values)
    # Pulses that all have one height are more likely a digital signal.
    if unit is None or np.count_nonzero(values) < MIN_EVENTS or values.max() < 1.5 * unit:
        return None
    return Counts(zero, unit) if _scatters_like_counts(np.round(values / unit)) else None


def assume_counts(samples: Array, zero: float) -> Counts:
    """The samples as counts on the caller's word. What one count is worth follows from their scatter."""
    if found := find_counts(samples, zero):
        return found
    values = spread_rows(samples).ravel() - zero
    expected = np.convolve(values, _SQUARED_TAPS, "valid")
    ratios = np.diff(values, 4)[expected > 0] ** 2 / expected[expected > 0]
    unit = float(np.median(ratios)) / MEDIAN_OF_SQUARE
    return Counts(zero, max(unit, 1e-12 * values.max()))
