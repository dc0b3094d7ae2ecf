"""Thresholding as many tests at once, with a bound on false discoveries (Abramovich and Benjamini, 1996).

Each detail coefficient is a test of the claim that it is only noise, and one that is kept although it is noise is a
false discovery. The coefficients of all bands are tested together, so all bands get the same threshold in units of σ.
"""

from collections.abc import Iterator

import numpy as np
from scipy.special import ndtri

from ..validation import Array
from .bandwise import Noisy, Shrunk, thresholded

FALSE_DISCOVERY_RATE = 0.05
"""The expected share of pure noise among the coefficients that are kept."""


def false_discovery(bands: list[Noisy]) -> Iterator[Shrunk]:
    """One hard threshold, in units of σ, from all detail bands of shift 0 together."""
    factor = _step_up(np.concatenate([band.in_sigmas[:, 0] for band in bands], axis=-1))[:, None, None]
    return (thresholded(band.coefficients, factor * band.sigma, "hard") for band in bands)


def _step_up(z: Array) -> Array:
    """Benjamini and Hochberg's rule: keep the k largest of m, for the last k whose p-value is below k·q/m.

    Here q is the false discovery rate. Returns each row's bound for that k, or for k = 1 if there is none.
    """
    count = z.shape[-1]
    bounds = -ndtri(FALSE_DISCOVERY_RATE * np.arange(1, count + 1) / (2 * count))
    passes = np.sort(z, axis=-1)[:, ::-1] > bounds
    return np.where(passes, bounds, bounds[0]).min(axis=-1)
