"""Run a method, which needs an even row, on samples with gaps or uneven positions.

The samples are first closed up, which shows the method their real noise and nothing else. That breaks the
phase of an oscillation. So where they lie on a grid and the noise is white, the gaps are then filled from the
estimate and the whole grid is denoised, with a σ that still comes from the real samples alone.
"""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..methods.run import Run, Runner
from ..noise.estimate import estimate_noise
from ..noise.quantisation import find_hold_lengths
from ..numerics.scaling import normalise_one, root_mean_square
from ..sigma import estimate_sigma
from ..validation import Array, Integers
from .error_bars import denoise_weighted, within_reach, without_void_samples
from .held_gaps import with_holds_completed
from .jitter import jitter_correction
from .steps import Preprocessed

_MAX_ROUNDS = 6
"""The gaps are filled and the whole grid is denoised at most this many times."""
_ERROR_FACTOR = 4.0
"""The first fill's errors have long tails, so their median is multiplied by this to serve as a σ."""
_MAX_RESIDUAL_RATIO = 0.9
"""Another round follows while the real samples' residual falls below this share of σ."""


class Denoised(NamedTuple):
    """The estimate at the real samples, the run that gave it, and their places in that run.

    With error bars, `sigmas` is the noise that the run stands for at each of them.
    """

    estimate: Array
    run: Run
    nodes: Integers
    sigmas: Array | None = None


def _interpolated(nodes: Integers, values: Array, places: Integers) -> Array:
    from scipy.interpolate import Akima1DInterpolator

    scaled, centre, scale = normalise_one(values)
    return Akima1DInterpolator(nodes, scaled)(places.clip(max=nodes[-1])) * scale + centre


def _white_sigma(values: Array) -> float:
    scaled, _, scale = normalise_one(values)
    return estimate_sigma(scaled[None]).item() * scale


def _interpolation_error(nodes: Integers, samples: Array, estimate: Array, sigma: float) -> float:
    """How far the first fill may be off: as every other sample predicts the rest, or by the signal that was lost."""
    missed = np.median(np.abs(_interpolated(nodes[::2], estimate[::2], nodes[1::2]) - estimate[1::2]))
    removed = root_mean_square(samples - estimate)
    return max(_ERROR_FACTOR * float(missed), removed if _MAX_RESIDUAL_RATIO**2 * removed > sigma else 0.0)


def _on_the_grid(
    samples: Array,
    nodes: Integers,
    estimate: Array,
    sigma: float,
    run: Runner,
    options: dict[str, Any],
) -> tuple[Array, Run]:
    """Fill and denoise in turn. A gap also gets seeded noise, so that it looks like its neighbours.

    A poor fill would be kept as if it were fine detail, so the first rounds allow for its error as noise.
    """
    whole, rng = _interpolated(nodes, estimate, np.arange(nodes[-1] + 1)), np.random.default_rng(0)
    error = _interpolation_error(nodes, samples, estimate, sigma)
    may_lower_sigma = not options.keys() & {"sigma", "strength", "noise_sample"}
    for rounds_left in reversed(range(_MAX_ROUNDS)):
        is_sure = error < sigma / 2 or not rounds_left
        assumed = sigma if is_sure else float(np.hypot(sigma, error))
        padded = whole + min(sigma, np.ptp(samples)) * rng.standard_normal(whole.size)
        padded[nodes] = samples
        (whole,), done = run(padded[None], {**options, "sigma": assumed, "noise_sample": None})
        left, error = root_mean_square(samples - whole[nodes]), error / 2
        if done.models and may_lower_sigma and left < _MAX_RESIDUAL_RATIO * sigma:
            sigma = left / _MAX_RESIDUAL_RATIO**0.5
        elif is_sure:
            break
    return whole[nodes], done


def _jitter_correction(signal: Preprocessed, never_negative: bool) -> Array:
    # A held reading does not move with the times at which it is written again.
    if signal.grid.is_even or find_hold_lengths(signal.samples) is not None:
        return np.zeros(1)
    scaled, _, scale = normalise_one(signal.samples)
    correction = scale * jitter_correction(signal.grid.positions, scaled)
    if never_negative:
        correction = np.maximum(correction, -np.maximum(signal.samples, 0))
    return correction


def _with_error_bars(
    signal: Preprocessed, given_bars: Array, run: Runner, options: dict[str, Any]
) -> Denoised:
    """On a grid, a gap is a sample without an error bar, which counts for nothing."""
    samples, bars = without_void_samples(signal.samples, given_bars)
    nodes = signal.grid.nodes
    if nodes is None:
        nodes, correction = (
            np.arange(samples.size),
            _jitter_correction(replace(signal, samples=samples), False),
        )
        estimate, done, sigmas = denoise_weighted(samples + correction, bars, run, options)
        estimate = estimate - correction
    else:
        whole = np.interp(np.arange(nodes[-1] + 1), nodes, samples)
        whole_bars = np.full(whole.size, np.nan)
        whole_bars[nodes] = bars
        estimate, done, sigmas = denoise_weighted(whole, whole_bars, run, options)
        estimate, sigmas = estimate[nodes], sigmas[nodes]
    estimate = within_reach(estimate, signal.samples, given_bars, options.get("strength", 1))
    return Denoised(signal.grid.merge_ties(estimate), done, nodes, sigmas)


def denoise_preprocessed(signal: Preprocessed, run: Runner, options: dict[str, Any]) -> Denoised:
    """Denoise the real samples of one signal, wherever they lie."""
    if signal.error_bars is not None:
        return _with_error_bars(signal, signal.error_bars, run, options)
    samples, grid, choice = signal.samples, signal.grid, options.get("noise")
    if signal.noise_sample is not None:
        options = {**options, "noise_sample": signal.noise_sample[None]}
    are_counts = choice == "counts" and signal.given.min() >= 0
    if are_counts:  # taking out hum may have left some below 0
        samples = np.maximum(samples, 0)
    if not grid.is_even and grid.nodes is not None and (held := with_holds_completed(samples, grid.nodes)):
        (estimate,), done = run(held[0][None], options)
        return Denoised(estimate[held[1]], done, held[1])
    correction = _jitter_correction(signal, are_counts)
    (estimate,), first = run((samples + correction)[None], options)
    estimate = grid.merge_ties(estimate - correction)
    kind = first.models[0].reported_kind if first.models else options.get("noise", "white")
    if kind in ("counts", "growing") and samples.min() >= 0:
        estimate = np.maximum(estimate, 0)
    closed_up = Denoised(estimate, first, np.arange(samples.size))
    # An oscillation whose phase is broken looks like other noise than white, or like none, so such a guess is checked.
    is_doubtful = kind in ("coloured", "independent") or any(model.share < 1 for model in first.models)
    check_guess = is_doubtful and choice in (None, "auto") and signal.noise_sample is None
    if grid.is_even or grid.nodes is None or not (kind == "white" or check_guess):
        return closed_up
    sigma = _white_sigma(samples + correction) if check_guess else first.sigma.item()
    refined, last = _on_the_grid(samples, grid.nodes, estimate, sigma, run, options)
    if last.models:
        found = estimate_noise(last.data.rows[0], last.data.zeros.item()) if check_guess else first.models[0]
        if found.kind != "white":
            return closed_up
        # The last run was told its σ, but that σ is no surer than where it came from.
        model = replace(last.models[0], ambiguous=found.ambiguous, share=found.share, rivals=found.rivals)
        last = replace(last, models=[model])
        if found.share < 1:
            refined = samples + found.share * (refined - samples)
    return Denoised(refined, last, grid.nodes)
