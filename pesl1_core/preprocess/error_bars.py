"""Run a method, which expects one σ, on samples that each have their own.

The method gets the working response of iteratively reweighted least squares: a pilot estimate, plus each sample's
residual times its weight. A poor sample is thus mostly replaced by what its neighbours suggest, and the noise that is
left changes only slowly along the signal. That slow change is divided out, and the estimate becomes the next pilot.
"""

from typing import Any

import numpy as np
from scipy import ndimage

from ..methods.run import Run, Runner
from ..numerics.scaling import normalise_one
from ..numerics.splines import evaluate, smoothing_spline
from ..validation import Array

_WIDEST_RATIO = 1e6
"""An error bar this many times the median says nothing, and one this many times smaller is exact."""
_NEIGHBOURHOOD = 10  # σ in samples of the window in which weights are compared
_HEAVIEST = 1.1  # a weight well above the local mean of 1 would overshoot; chosen on random signals
_FARTHEST = 4.0  # no estimate lies more error bars than this from its sample


def _local_mean(values: Array) -> Array:
    return ndimage.gaussian_filter1d(values, _NEIGHBOURHOOD)


def _weights(bars: Array) -> Array:
    """1/σ² over its local mean, with the few largest cut back so that they do not silence their neighbours."""
    precision = bars**-2
    precision = np.minimum(
        precision, ndimage.rank_filter(precision, -3, 4 * _NEIGHBOURHOOD + 1, mode="mirror")
    )
    for _ in range(3):
        precision = np.minimum(precision, _HEAVIEST * _local_mean(precision))
    return precision / _local_mean(precision)


def denoise_weighted(
    samples: Array, error_bars: Array, run: Runner, options: dict[str, Any]
) -> tuple[Array, Run, Array]:
    """The estimate, the last run, and the σ that this run's noise stands for at each sample.

    A sample whose error bar is NaN is a placeholder.
    """
    known, typical = ~np.isnan(error_bars), float(np.nanmedian(error_bars))
    bars = np.clip(error_bars[known] / typical, 1 / _WIDEST_RATIO, _WIDEST_RATIO)
    weights = np.zeros(samples.size)
    weights[known] = _weights(bars)
    places = np.arange(samples.size, dtype=np.float64)
    sigmas = typical * np.sqrt(np.interp(places, places[known], _local_mean((weights[known] * bars) ** 2)))
    sigmas *= np.sqrt(np.maximum(_local_mean(1.0 * known), known.mean()))  # placeholders bring no noise
    reach = np.where(known, _FARTHEST * max(options.get("strength", 1), 1) * error_bars, np.inf)
    sigma = float(np.median(sigmas))
    gain = sigmas / sigma

    scaled, centre, scale = normalise_one(samples)
    estimate = evaluate(smoothing_spline(places, scaled, weights), places) * scale + centre
    for is_first in (True, False):
        pilot = estimate.clip(samples - reach, samples + reach)
        response = pilot + weights * (samples - pilot)
        if is_first:
            # The spline may still hold noise, so the gain is taken out of the steps, not of the residual.
            even = np.cumsum(np.diff(response, prepend=response[0]) / gain)
        else:
            even = pilot + (response - pilot) / gain
        (denoised,), done = run(even[None], {**options, "sigma": sigma})
        estimate = response - gain * (even - denoised)
    if options.get("strength") == 0:
        estimate = samples
    return estimate.clip(samples - reach, samples + reach), done, sigmas
