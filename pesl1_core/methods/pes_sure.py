"""Tilt the cone: translation-invariant SURE soft thresholding, in the note's geometry."""

import numpy as np

from ..results import Output, Trace
from ..sigma import band_sigmas, given_or_estimated
from ..thresholds import shrink, sure_threshold
from ..transform import band_span, decompose, in_time_order, max_level, reconstruct
from ..validation import Array
from .base import Method

_DEEPEST_LEVEL = 7


def cone_slope(band: Array, threshold: float) -> float:
    """The slope α whose epigraph projection thresholds `band` at θ, from θ = α²‖soft(w, θ)‖₁."""
    radius = np.abs(shrink(band, threshold)).sum()
    if radius == 0:
        return np.inf if threshold else 0.0
    return float(np.sqrt(threshold / radius))


def pes_sure(
    x: Array,
    trace: Trace | None,
    *,
    level: int | None = None,
    wavelet: str = "db2",
    sigma: float | None = None,
    boundary: str = "symmetric",
    noise: str = "white",
) -> Output:
    """Project each undecimated band onto the cone whose slope minimises SURE.

    Slopes and thresholds correspond one to one, so the search runs over thresholds. No cone zeroes a
    whole band, so the largest coefficient is spared. SURE leaves a band of pure signal nearly alone, which
    makes a deep L safe: it depends on the length only.
    """
    level = level or min(_DEEPEST_LEVEL, max_level(x.shape[1]) - 3)
    bands, sigmas = decompose(x, wavelet, level, 2**level, boundary), given_or_estimated(x, sigma)
    for j, band_sigma in enumerate(band_sigmas(bands.details, sigmas, noise), 1):
        detail = bands.details[j - 1]
        threshold = sure_threshold(detail.reshape(len(x), -1), band_sigma, spare=1)
        if trace:
            band = in_time_order(detail[0])
            trace.add_band(f"w{j}", band_span(j), band, threshold[0], slope=cone_slope(band, threshold[0]))
        bands.details[j - 1] = shrink(detail, threshold[:, None, None])
    return Output(reconstruct(bands), sigmas, np.full(len(x), level))


METHOD = Method(
    "pes-sure",
    "PES-ℓ1 tilted cone",
    "Translation-invariant SURE soft thresholding in the note's geometry: each band gets its own slope.",
    pes_sure,
)
