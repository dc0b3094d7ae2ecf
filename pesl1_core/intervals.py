"""How far an estimate may be from the clean signal, and the pointwise band that follows.

The constants are calibrated on the simulated kinds of signal and noise in `benchmarks/intervals.py`.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from .noise.advice import runner_up
from .noise.estimate import estimate_noise
from .noise.model import NoiseModel
from .validation import Array

DEGREES_OF_FREEDOM = 4
"""Errors over their standard error follow Student's t with this many."""
MODEL_ERROR = 1.4
"""The factor on the variance that allows for a noise model that is only roughly right."""
CHANCE_OF_RUNNER_UP = 0.3
"""How likely it is that the noise is coloured after all, where white noise was preferred."""
RULED_OUT = 0.95
"""The selector's weight for white noise at which that chance is dropped."""


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """At each sample, the standard error is the hypotenuse of `relative` × `sigmas` and `extra`.

    `sigmas` is the noise's σ, which for counts follows the signal.
    """

    relative: Array
    sigmas: Array
    extra: Array
    are_counts: bool

    def interval(self, estimate: Array, probability: float) -> tuple[Array, Array]:
        reach = _standard_errors_to_reach(probability)
        if not (self.are_counts and np.nanmax(self.sigmas) > 0):
            margin = reach * np.hypot(self.relative * self.sigmas, self.extra)
            return estimate - margin, estimate + margin
        peak = np.nanargmax(self.sigmas)
        one_count = self.sigmas[peak] * (self.sigmas[peak] / estimate[peak])
        below, above = (
            np.hypot(one_count * side, reach * self.extra)
            for side in _score_interval(np.maximum(estimate, 0) / one_count, reach * self.relative)
        )
        return np.maximum(estimate - below, 0), estimate + above


def _standard_errors_to_reach(probability: float) -> float:
    """The two-sided quantile of Student's t, scaled to a variance of 1."""
    deviation = np.sqrt(DEGREES_OF_FREEDOM / (DEGREES_OF_FREEDOM - 2))
    return float(special.stdtrit(DEGREES_OF_FREEDOM, (1 + probability) / 2) / deviation)


def _score_interval(counts: Array, z: Array) -> tuple[Array, Array]:
    """How far below and above the counts a mean μ may lie, within z√μ. Unlike z√counts, this is not 0 at 0."""
    shift = z**2 / 2
    width = np.sqrt(shift**2 + z**2 * counts)
    return width - shift, width + shift


def relative_errors(variance: Array, model: NoiseModel, strength: float) -> Array:
    """The standard error over the noise's σ at each sample, from the blend's `variance` at each reading."""
    if model.hold_lengths is not None:
        variance = variance.repeat(model.hold_lengths)
    variance = model.share**2 * variance + (1 - model.share) ** 2  # the noise that was kept is an error too
    if model.ambiguous:  # all that was removed may have been signal
        variance = variance + 1
    return np.sqrt(MODEL_ERROR * variance) * max(strength, 1)


def overlooked_noise(samples: Array, zero: float, model: NoiseModel) -> float:
    """The σ of a coloured noise that `model` may have left in the estimate, weighted by its probability."""
    if model.ambiguous:
        coloured, chance = estimate_noise(samples, zero, "coloured"), 1.0
    else:
        rival = runner_up(samples) if model.kind in ("white", "drifting") else None
        if not rival or rival.weight_of_white >= RULED_OUT:
            return 0.0
        coloured, chance = rival.model, CHANCE_OF_RUNNER_UP
    return float(np.sqrt(chance * max(coloured.sigma**2 - np.mean(model.sigmas**2), 0)))
