"""Noise that grows with the signal: shot and read noise, scaled counts, a gain that fluctuates.

The variance is measured in groups of samples of about one amplitude, and a variance function is fitted to those.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import ndimage, optimize

from ..validation import Array, Floats, Integers
from .stft import MAX_NOISE_ENERGY
from .white import MEDIAN_OF_SQUARE, difference

MIN_SAMPLES, MIN_GROUP_SIZE = 100, 20
MIN_IMPROVEMENT = 6.0
"""How much a further term must lower χ² to be worth having. Chance gives that about once in 70 times."""
_MAX_NOISE_TILT = 0.7
"""Detail whose log power falls by more than this into the top octave is a signal's, not noise."""
_MAX_EXTRAPOLATION = 6.0
"""A square term is not carried beyond this multiple of the heights at which it was seen."""
_TOP_OCTAVE = difference(4)
_SECOND_OCTAVE = np.insert(_TOP_OCTAVE, [1, 2, 3, 4], 0)


@dataclass(frozen=True)
class VarianceFunction:
    """A variance of a + b·u + c·u² at the height u = sign × (amplitude − base), and of a below the base."""

    sign: int
    base: float
    a: float
    b: float
    c: float

    def sigma(self, amplitude: Array) -> Array:
        height = np.maximum(self.sign * (amplitude - self.base), 0)
        return np.sqrt(self.a + height * (self.b + self.c * height))

    @cached_property
    def _table(self) -> tuple[Array, Array, Array]:
        """Amplitudes across the scaled samples' range, ∫ dx/σ up to each, and the mean that this stands for."""
        side = np.geomspace(1e-3 * np.sqrt(self.a), 8, 800)
        amplitudes = self.base + np.r_[-side[::-1], 0, side]
        sigma = self.sigma(amplitudes)
        integral = np.r_[0, np.cumsum(np.diff(amplitudes) * 2 / (sigma[1:] + sigma[:-1]))]
        # The transform is concave, which lowers a mean by a quarter of the variance's slope.
        height = np.maximum(self.sign * (amplitudes - self.base), 0)
        return amplitudes, integral, amplitudes + self.sign * (self.b + 2 * self.c * height) / 4

    def stabilise(self, samples: Array) -> Array:
        amplitudes, integral, _ = self._table
        return np.interp(samples, amplitudes, integral)

    def invert(self, estimate: Array) -> Array:
        _, integral, means = self._table
        return np.interp(estimate, integral, means)


@dataclass(frozen=True)
class Proportional:
    """A σ in proportion to the height above `zero`, which the logarithm evens out over any number of decades."""

    zero: float

    def sigma(self, amplitude: Array) -> Array:
        return np.maximum(amplitude - self.zero, 0)

    def stabilise(self, samples: Array) -> Array:
        return np.log(samples - self.zero)

    def invert(self, estimate: Array) -> Array:
        """The geometric mean, which `NoiseModel.subtract` then scales up to the samples' total."""
        return self.zero + np.exp(np.minimum(estimate, np.log(2 - self.zero)))


class _Groups(NamedTuple):
    """Each group's mean amplitude, the noise's variance there, and the relative standard error of that."""

    amplitude: Array
    variance: Array
    error: Array


def _group_sizes(n: int) -> Integers:
    """Eighths of the ranks, and ever smaller groups towards both ends, where a growth shows most."""
    tails = [size for size in (n >> shift for shift in range(4, 10)) if size >= MIN_GROUP_SIZE]
    parts = min(8, n // MIN_GROUP_SIZE)
    even = [n * i // parts for i in range(parts + 1)]
    return np.diff(sorted({*even, *tails, *(n - size for size in tails)}))


def _trimmed_variances(energy: Array, sizes: Integers) -> Array:
    """The mean of each run of `sizes` energies, without its outliers."""
    starts = sizes.cumsum() - sizes
    medians = [np.sort(energy[i : i + n])[n // 2] for i, n in zip(starts, sizes, strict=True)]
    variance = np.array(medians) / MEDIAN_OF_SQUARE
    for _ in range(2):
        inlier = energy <= MAX_NOISE_ENERGY * variance.repeat(sizes)
        variance = np.add.reduceat(energy * inlier, starts) / np.add.reduceat(inlier, starts)
    return 1.02 * variance


def _groups(rows: Floats) -> _Groups:
    """The groups in which the top two octaves are as alike as in most; elsewhere detail hides the noise."""
    course = ndimage.uniform_filter1d(np.array([ndimage.median_filter(row, 7) for row in rows]), 5)
    amplitude = course[:, 4:-4].ravel()
    order, sizes = np.argsort(amplitude, kind="stable"), _group_sizes(amplitude.size)
    top, second = (
        _trimmed_variances(ndimage.correlate1d(rows, taps)[:, 4:-4].ravel()[order] ** 2, sizes)
        for taps in (_TOP_OCTAVE, _SECOND_OCTAVE)
    )
    means = np.add.reduceat(amplitude[order], sizes.cumsum() - sizes) / sizes
    error = np.sqrt(5 / sizes + 0.08**2)  # chance, and 8 % for what no simple function describes
    tilt, noisy = np.log((second + 1e-60) / (top + 1e-60)), top > 1e-20
    usual = min(np.sort(tilt[noisy])[int(0.4 * noisy.sum())], _MAX_NOISE_TILT) if noisy.any() else 0.0
    plain = noisy & (tilt < usual + 0.3 + 1.2 * error)
    return _Groups(means[plain], np.minimum(top, (top + second) / 2)[plain], error[plain])


def _fit(groups: _Groups, height: Array, terms: int) -> tuple[Array, float]:
    """The non-negative coefficients of a polynomial in `height` through the variances, and its misfit χ²."""
    design, fitted = np.vander(height, terms, increasing=True), groups.variance
    for _ in range(3):
        weight = 1 / (fitted * groups.error)
        coefficients = optimize.nnls(design * weight[:, None], groups.variance * weight)[0]
        fitted = np.maximum(design @ coefficients, 0.3 * groups.variance.min())
    misfit = float(np.sum((np.log(groups.variance / fitted) / groups.error) ** 2))
    return np.pad(coefficients, (0, 3 - terms)), misfit


def fit_variance_function(rows: Floats) -> VarianceFunction | None:
    """How the noise's variance follows the amplitude, or None if one σ describes the excerpts about as well."""
    if rows.size < MIN_SAMPLES or (groups := _groups(rows)).amplitude.size < 4:
        return None
    log = np.log(groups.variance)
    constant = float(np.sum(((log - np.average(log, weights=groups.error**-2)) / groups.error) ** 2))
    if constant < MIN_IMPROVEMENT:
        return None
    sign = 1 if np.cov(groups.amplitude, log)[0, 1] > 0 else -1
    base = sign * float((sign * groups.amplitude).min())
    height = sign * (groups.amplitude - base)
    straight, curved = _fit(groups, height, 2), _fit(groups, height, 3)
    within_reach = (sign * (rows - base)).max() < _MAX_EXTRAPOLATION * height.max()
    (a, b, c), misfit = curved if within_reach and curved[1] < straight[1] - MIN_IMPROVEMENT else straight
    # Below 3/8 b² the transform of shot noise would stretch the lowest counts apart.
    function = VarianceFunction(sign, base, max(a, 3 / 8 * b**2, 0.3 * groups.variance.min()), b, c)
    return function if misfit < constant - MIN_IMPROVEMENT else None
