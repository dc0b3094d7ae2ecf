"""Run a method, which expects one σ, on samples that each have their own.

Error bars vary in two ways, and each needs its own treatment.

- Their *trend* changes gradually, often with the signal and over decades. It is divided out of the steps between
  samples. That leaves a noise of one strength, and keeps a flat stretch flat.
- Around that trend, single samples are better or worse. The method gets the working response of iteratively
  reweighted least squares: a pilot estimate, plus each sample's residual times its weight. A poor sample is thus
  mostly replaced by what its neighbours suggest. The estimate then becomes the next pilot.
"""

from typing import Any

import numpy as np
from scipy import ndimage

from ..methods.run import Run, Runner
from ..numerics.scaling import normalise_one
from ..numerics.splines import evaluate, smoothing_spline
from ..validation import Array

MAX_BAR_RATIO = 1e4
"""An error bar this many times those around it says nothing, and one this many times smaller is exact."""
MAX_SHIFT_IN_BARS = 4.0
"""No estimate lies more error bars than this from its sample."""
_NEIGHBOURHOOD = 10  # σ in samples of the window in which weights are compared
_MAX_WEIGHT = 1.1  # a weight well above the local mean of 1 would overshoot; chosen on random signals
_TREND_WIDTHS = (1, 2, 4, 8, 16, 32)  # the σ, in samples, of each Gaussian window that is tried for the trend
_MAX_STEP_IN_SIGMAS = (
    1e3  # a stretch of exact samples would otherwise dwarf all the others once σ is divided out
)


def without_void_samples(samples: Array, error_bars: Array) -> tuple[Array, Array]:
    """The samples with those that say nothing bridged, and the error bars with NaN for them.

    Such a sample may be absurd, like the 9.9e37 with which a meter marks an overload. Even the smallest weight
    would let it spoil its neighbours.
    """
    logs = np.log(error_bars)
    around = ndimage.median_filter(logs, min(4 * _NEIGHBOURHOOD + 1, logs.size), mode="nearest")
    is_void = logs > around + np.log(MAX_BAR_RATIO)
    # A long run of marks sets the local median itself. Its values are equal, and its error bars begin with a leap.
    leaps = np.diff(logs, prepend=logs[0])
    level = np.cumsum(np.where(np.abs(leaps) > np.log(MAX_BAR_RATIO), leaps, 0))
    repeats = samples[1:] == samples[:-1]
    is_mark = np.r_[False, repeats] | np.r_[repeats, False]
    is_void |= is_mark & (level > np.quantile(level, 0.25, method="lower") + np.log(MAX_BAR_RATIO))
    # Beside exact samples every error bar is huge, so a void one must also exceed half the range of what is left.
    is_void &= error_bars > (np.ptp(samples[~is_void] / 2) or np.inf)
    if not is_void.any():
        return samples, error_bars
    places = np.arange(samples.size)
    return np.interp(places, places[~is_void], samples[~is_void]), np.where(is_void, np.nan, error_bars)


def within_reach(estimate: Array, samples: Array, error_bars: Array, strength: float) -> Array:
    """The estimate, moved to within a few error bars of each sample that has one."""
    with np.errstate(over="ignore"):
        reach = np.where(np.isnan(error_bars), np.inf, MAX_SHIFT_IN_BARS * max(strength, 1) * error_bars)
        return estimate.clip(samples - reach, samples + reach) if strength else samples


def _local_mean(values: Array) -> Array:
    return ndimage.gaussian_filter1d(values, _NEIGHBOURHOOD)


def _trend(bars: Array) -> Array:
    """A moving geometric mean, over the window in which the neighbours predict each error bar best.

    It is constant unless that prediction explains a tenth of the variance of the logarithms.
    """
    logs = np.log(bars)
    # Beside exact samples, the trend drops by `MAX_BAR_RATIO` at once, and from there only by half at each sample.
    ramp = np.log(2) * np.arange(logs.size)
    from_the_left = np.maximum.accumulate(logs + ramp) - ramp
    from_the_right = np.maximum.accumulate((logs - ramp)[::-1])[::-1] + ramp
    logs = np.maximum(logs, np.maximum(from_the_left, from_the_right) - np.log(MAX_BAR_RATIO))
    typical = ndimage.median_filter(logs, 3, mode="nearest")
    logs = logs.clip(typical - 3, typical + 3)  # a lone extreme must not decide

    def error(width: int) -> float:
        kernel = np.exp(-0.5 * (np.arange(-4 * width, 4 * width + 1) / width) ** 2)
        kernel[4 * width] = 0
        return float(np.mean((ndimage.correlate1d(logs, kernel / kernel.sum(), mode="nearest") - logs) ** 2))

    least, width = min((error(width), width) for width in _TREND_WIDTHS)
    if least >= 0.9 * logs.var():
        return np.full(bars.size, np.median(bars))
    return np.exp(ndimage.gaussian_filter1d(typical, width, mode="nearest"))


def _weights(bars: Array) -> Array:
    """1/σ² over its local mean, with the few largest cut back so that they do not silence their neighbours."""
    precision = bars**-2
    precision = np.minimum(
        precision, ndimage.rank_filter(precision, -3, 4 * _NEIGHBOURHOOD + 1, mode="mirror")
    )
    for _ in range(3):
        precision = np.minimum(precision, _MAX_WEIGHT * _local_mean(precision))
    return precision / _local_mean(precision)


def _with_steps_divided(values: Array, gain: Array) -> Array:
    """A curve from 0 whose steps are those of `values`, each over the root mean square of `gain` at its two ends."""
    return np.r_[0, np.cumsum(np.diff(values) / (np.hypot(gain[1:], gain[:-1]) / np.sqrt(2)))]


def denoise_weighted(
    samples: Array, error_bars: Array, run: Runner, options: dict[str, Any]
) -> tuple[Array, Run, Array]:
    """The estimate, the last run, and the σ that this run's noise stands for at each sample.

    A sample whose error bar is NaN is a placeholder.
    """
    known, places = ~np.isnan(error_bars), np.arange(samples.size, dtype=np.float64)
    trend = np.interp(places, places[known], _trend(error_bars[known]))
    bars = np.clip(error_bars[known] / trend[known], 1 / MAX_BAR_RATIO, MAX_BAR_RATIO)
    weights = np.zeros(samples.size)
    weights[known] = _weights(bars)
    sigmas = trend * np.sqrt(np.interp(places, places[known], _local_mean((weights[known] * bars) ** 2)))
    sigmas *= np.sqrt(np.maximum(_local_mean(1.0 * known), known.mean()))  # placeholders bring no noise

    scaled, centre, scale = normalise_one(samples)
    estimate = evaluate(smoothing_spline(places, scaled, weights), places) * scale + centre
    steps = np.pad(np.abs(np.diff(scaled)), (1, 0), "edge")
    least = ndimage.maximum_filter1d(ndimage.median_filter(steps, 5), 9) / _MAX_STEP_IN_SIGMAS * scale
    sigma = float(np.median(np.maximum(sigmas, least)))
    gain, trend_gain = np.maximum(sigmas, least) / sigma, np.maximum(trend, least)
    trend_gain /= np.median(trend_gain)
    for is_first in (True, False):
        pilot = within_reach(estimate, samples, error_bars, options.get("strength", 1))
        response = pilot + weights * (samples - pilot)
        if is_first:  # The spline may still hold noise, so all of the gain is taken out of its steps too.
            even = _with_steps_divided(response, gain)
        else:
            even = _with_steps_divided(pilot, trend_gain) + (response - pilot) / gain
        (denoised,), done = run(even[None], {**options, "sigma": sigma})
        estimate = response - gain * (even - denoised)
    return estimate, done, sigmas
