"""A denoiser without settings: many estimates, blended by how well each does at each place."""

from collections.abc import Iterator

import numpy as np

from ...results import Output, Trace
from ...validation import Array
from ..base import Method
from .blend import UNTOUCHED, blend
from .blocks import block_starts, crossfade
from .candidate import Floats
from .explain import by_family, record_bands, record_blend
from .noise import Noise, measure_noise
from .wavelets import level_count

BLOCK, OVERLAP = 15_000, 512
"""Long signals go block by block, which keeps time linear and memory small."""
NEGLIGIBLE_SIGMA = 1e-12
"""Beside a signal of about ±1, noise below this is rounding error."""


def _denoise_row(samples: Array, noise: Noise, trace: Trace | None) -> Array:
    width = min(BLOCK, samples.size)
    overlap = min(OVERLAP, width // 2)
    starts = block_starts(samples.size, width, overlap)
    names: list[str] = []

    def blocks() -> Iterator[Floats]:
        for start in starts:
            removed, candidates, weights = blend(samples[start : start + width] / noise.sigma, noise)
            families = by_family(candidates, weights) if trace else {}
            names[:] = families
            yield np.array([removed, *families.values()])

    removed, *profiles = crossfade(blocks(), starts, samples.size, overlap)
    if trace:
        record_blend(trace, dict(zip(names, profiles, strict=True)))
    return samples - noise.sigma * removed.astype(np.float64)


def adaptive(x: Array, trace: Trace | None, *, sigma: float | None = None, noise: str = "white") -> Output:
    """Blend wavelet, Fourier, low-pass and piecewise-polynomial estimates with weights that vary in time.

    The weights are positive and sum to 1 at every sample. They come from each estimate's local SURE
    and its distance from the others. The level reported is the depth of the wavelet transforms.
    """
    signal, sigmas = x.copy(), np.empty(len(x))
    for row, samples in enumerate(x):
        found = measure_noise(samples, sigma, noise)
        sigmas[row] = found.sigma
        if found.sigma > NEGLIGIBLE_SIGMA:
            signal[row] = _denoise_row(samples, found, trace)
        elif trace:
            record_blend(trace, {UNTOUCHED: np.ones(samples.size)})
        if trace:
            record_bands(trace, samples, found)
    return Output(signal, sigmas, np.full(len(x), level_count(x.shape[1])))


METHOD = Method(
    "adaptive",
    "Adaptive blend",
    "Needs no settings: blends wavelet, Fourier and piecewise fits by how well each does at each place.",
    adaptive,
)
