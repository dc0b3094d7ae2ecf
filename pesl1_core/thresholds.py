"""Soft and hard thresholding, and the classic rules that pick a threshold from the noise level σ."""

import math

import numpy as np

from .numerics.scaling import power_of_two_below
from .validation import Array

MODES = ("soft", "hard")


def shrink(band: Array, threshold: Array | float, mode: str = "soft") -> Array:
    """Zero the coefficients within ±θ; "soft" also moves the others towards 0 by θ (the note's Eq. 4)."""
    if mode == "hard":
        return band * (np.abs(band) > threshold)
    inside = np.minimum(band, threshold)
    np.maximum(inside, -threshold, out=inside)
    return np.subtract(band, inside, out=inside)


def universal_factor(n: int) -> float:
    """θ/σ = sqrt(2 ln n), about the largest of n Gaussian samples (Donoho and Johnstone, 1994)."""
    return math.sqrt(2 * math.log(n))


def minimax_factor(n: int) -> float:
    """θ/σ by MATLAB's fit to Donoho and Johnstone's minimax thresholds."""
    return 0.3936 + 0.1829 * math.log2(n) if n > 32 else 0.0


def least_sure(bands: Array, sigma: Array, spare: int = 0) -> tuple[Array, Array]:
    """For each row, the soft threshold with the least Stein's unbiased risk estimate (SURE), and that risk.

    SURE(θ) = Kσ² − 2σ²·#{|w| ≤ θ} + Σ min(w², θ²) rises between magnitudes, so its least value is at
    one of them or at 0 (Donoho and Johnstone, 1995). The `spare` largest are never chosen.
    """
    size = bands.shape[-1]
    ordered = np.abs(bands)
    ordered.sort(axis=-1)
    count = np.arange(1.0, size + 1)
    squares = ordered * ordered
    risk = squares.cumsum(axis=-1)
    squares *= size - count
    risk += squares
    risk -= np.multiply(2 * sigma[:, None] ** 2, count, out=squares)
    rows, best = np.arange(len(bands)), risk[:, : max(size - spare, 1)].argmin(axis=-1)
    saving = np.minimum(risk[rows, best], 0.0)
    return np.where(saving < 0, ordered[rows, best], 0.0), size * sigma**2 + saving


def least_sure_threshold(bands: Array, sigma: Array) -> Array:
    """The threshold of `least_sure` for bands of shape (…, K) and a σ for each, as (…, 1) and in any units."""
    rows, shape = bands.reshape(-1, bands.shape[-1]), (*bands.shape[:-1], 1)
    sigmas = np.broadcast_to(sigma, shape).ravel()
    # In units of the largest value, no square overflows.
    unit = power_of_two_below(np.maximum(np.abs(rows).max(axis=1), sigmas))
    return (unit * least_sure(rows / unit[:, None], sigmas / unit)[0]).reshape(shape)
