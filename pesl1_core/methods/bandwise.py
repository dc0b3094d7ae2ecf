"""Transform, shrink each detail band by a rule, and transform back: for rules that do more than choose one θ."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from ..sigma import band_sigmas, median_sigma, quantised_sigma
from ..thresholds import MODES, shrink
from ..transform import Decomposition, band_span, reconstruct
from ..validation import Array
from .base import Output, Trace

_LEAST_SIGMA = 1e-100  # stands in for σ = 0, so that a coefficient can be divided by it


class Noisy(NamedTuple):
    """One detail band as (signals, phases, coefficients), and its σ as (signals, 1, 1)."""

    coefficients: Array
    sigma: Array

    @property
    def in_sigmas(self) -> Array:
        """The magnitudes of the coefficients, in units of σ."""
        return np.abs(self.coefficients) / np.maximum(self.sigma, _LEAST_SIGMA)


class Shrunk(NamedTuple):
    """What a rule made of a band; the `threshold` is (signals, phases or 1, 1)."""

    coefficients: Array
    threshold: Array
    mode: str


Shrinker = Callable[[list[Noisy]], Iterable[Shrunk]]


def thresholded(band: Array, threshold: Array, mode: str) -> Shrunk:
    return Shrunk(shrink(band, threshold, mode), threshold, mode)


def shrink_bands(
    x: Array, trace: Trace | None, bands: Decomposition, rule: Shrinker, sigma: float | None, noise: str
) -> Output:
    """Apply `rule` to the detail `bands` of `x`, finest first. The trace shows shift 0."""
    sigmas = finest_sigma(x, bands.details[0]) if sigma is None else np.full(len(x), sigma)
    pairs = zip(bands.details, band_sigmas(bands.details, sigmas, noise), strict=True)
    noisy = [Noisy(detail, band_sigma[:, None, None]) for detail, band_sigma in pairs]
    for j, shrunk in enumerate(rule(noisy), 1):
        if trace:
            _record(trace, j, bands.details[j - 1][0, 0], shrunk, bands.bank.wavelet.name)
        bands.details[j - 1][:] = shrunk.coefficients
    return Output(reconstruct(bands), sigmas, np.full(len(x), len(noisy)))


def finest_sigma(x: Array, finest: Array) -> Array:
    """The textbook median rule on the method's own finest band, unless quantisation has emptied it."""
    return np.maximum(median_sigma(finest[:, 0]), quantised_sigma(x))


def _record(trace: Trace, j: int, before: Array, shrunk: Shrunk, wavelet: str) -> None:
    theta, after = shrunk.threshold[0, 0, 0], None if shrunk.mode in MODES else shrunk.coefficients[0, 0]
    trace.add_band(f"w{j}", band_span(j), before, theta, mode=shrunk.mode, wavelet=wavelet, after=after)
