"""A denoiser without settings: many estimates, blended by how well each does at each place."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...noise.colour import from_sample
from ...noise.estimate import estimate_noise
from ...noise.model import NEGLIGIBLE_SIGMA, NoiseModel
from ...numerics.blocks import block_starts, crossfade
from ...numerics.scaling import root_mean_square
from ...numerics.threads import in_order, one_blas_thread
from ...validation import Array, Floats
from ..base import Ability, Context, Method, Output, Trace
from .blend import UNTOUCHED, blend
from .explain import by_family, record_bands, record_blend
from .variance import blend_variance
from .wavelets import level_count

BLOCK, OVERLAP = 15_360, 512
"""Long signals go block by block, which keeps time linear and memory small. With its mirrored ends a block
has 2^14 samples, which the FFT takes fastest."""


def _noise_in(samples: Array, noise: NoiseModel, trace: Trace | None, workers: int) -> Array:
    """What the blend takes for noise."""
    width = min(BLOCK, samples.size)
    overlap = min(OVERLAP, width // 2)
    starts = block_starts(samples.size, width, overlap)
    families: list[dict[str, Floats]] = []
    variances: dict[int, Floats] = {}

    def run(start: int) -> tuple[Floats, dict[str, Floats]]:
        removed, pool, weights = blend(samples[start : start + width] / noise.sigma, noise)
        if trace:
            variances[start] = blend_variance(pool, weights, removed)
        return removed, by_family(pool.names, weights) if trace and trace.explains else {}

    def blocks() -> Iterator[Floats]:
        for removed, shares in in_order(run, starts, workers):
            families.append(shares)
            yield removed

    def profile(name: str) -> Floats:
        absent = np.zeros(width, np.float32)  # a block without tones has no sinusoids, for example
        return crossfade((block.get(name, absent) for block in families), starts, samples.size, overlap)

    removed = crossfade(blocks(), starts, samples.size, overlap)
    if trace:
        names = dict.fromkeys(name for block in families for name in block)
        record_blend(trace, {name: profile(name) for name in names})
        trace.variance = crossfade((variances[start] for start in starts), starts, samples.size, overlap)
    return noise.sigma * removed.astype(np.float64)


def _choose_model(
    samples: Array, zero: float, choice: str, sigma: float | None, sample: Array | None
) -> NoiseModel:
    """The noise as far as the caller has described it, and for the rest as the samples show it."""
    if sample is not None:
        return NoiseModel(float(sample.std())) if choice == "white" else from_sample(sample)
    if sigma is None:
        return estimate_noise(samples, zero, choice)
    if choice == "coloured":
        return replace(estimate_noise(samples, zero, choice), sigma=sigma, standard_error=0.0)
    return NoiseModel(sigma)


def _denoise_row(samples: Array, zero: float, noise: NoiseModel, trace: Trace | None, workers: int) -> Array:
    stabilised, estimate = noise.stabilise(samples), samples
    if noise.sigma > NEGLIGIBLE_SIGMA:
        estimate = noise.subtract(_noise_in(stabilised, noise, trace, workers), samples)
    elif trace:
        record_blend(trace, {UNTOUCHED: np.ones(stabilised.size)})
    if trace and trace.explains:
        record_bands(trace, stabilised, noise)
    return np.maximum(estimate, zero) if noise.transform and samples.min() >= zero else estimate


def adaptive(
    x: Array,
    trace: Trace | None,
    context: Context | None = None,
    *,
    sigma: float | None = None,
    noise: str = "auto",
    strength: float = 1.0,
    noise_sample: Array | None = None,
) -> Output:
    """Blend wavelet, Fourier, low-pass and piecewise-polynomial estimates with weights that vary in time.

    The weights are positive and sum to 1 at every sample. They come from each estimate's local SURE
    and its distance from the others. The level reported is the depth of the wavelet transforms.
    `noise_sample` has a row of the noise alone for each row of `x`, in the same scale and with mean 0.
    """
    zeros, workers = context or Context(np.zeros(len(x)), 1)
    if noise == "counts" and sigma is not None:
        raise ValueError(
            "Counts have a σ that follows the signal, so leave out sigma, or choose another noise."
        )
    if noise == "counts" and (x.min(axis=1) < zeros).any():
        raise ValueError(
            "Counts cannot be negative, but some samples are. If a background was subtracted, leave the noise on auto."
        )
    signal, models = np.empty_like(x), []
    with one_blas_thread():
        for row, (samples, zero) in enumerate(zip(x, zeros, strict=True)):
            sample = None if noise_sample is None else noise_sample[row]
            model = _choose_model(samples, zero, noise, sigma, sample)
            scaled = replace(model, sigma=min(strength, 1e9) * model.sigma)
            signal[row] = _denoise_row(samples, zero, scaled, trace, workers)
            models.append(replace(model, sigmas=model.sigmas_at(signal[row])))
    sigmas = np.array([root_mean_square(model.sigmas) for model in models])
    return Output(signal, sigmas, np.full(len(x), level_count(x.shape[1])), noise=models)


METHOD = Method(
    "adaptive",
    "Adaptive blend",
    "Works out what the noise is, then blends wavelet, Fourier and piecewise fits by how well each does where.",
    adaptive,
    own_choices={"noise": ("auto", "white", "coloured", "counts")},
    abilities=frozenset(Ability),
)
