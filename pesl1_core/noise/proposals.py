"""Each kind of noise proposes a model of the samples. `decision.py` then weighs the proposals.

Nothing is judged here. A kind keeps silent only where it does not apply, or where its model would be the same as the
plain one, which saves the time of weighing it.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pywt

from ..numerics.rounding import COARSE, Rounding, find_rounding
from ..sigma import median_sigma
from ..validation import Array
from .colour import select_spectrum
from .counts import find_counts
from .envelope import Envelope, detail_energy, follow_sigma, with_envelope
from .floor import WIDTHS, Floor, measure_floor
from .independent import independent_noise
from .model import NEGLIGIBLE_SIGMA, NoiseModel
from .quantisation import rounding_noise
from .stft import excerpt_places
from .variance_function import Proportional, fit_variance_function
from .white import measure_white

MIN_SAMPLES_FOR_A_FLOOR, MIN_SAMPLES_FOR_COLOUR = 2 * WIDTHS[0], 4 * WIDTHS[0]
MIN_DRIFT_EVIDENCE = 2.0
"""A drift is proposed from this log Bayes factor, which is about 7 to 1."""
MIN_SIGMA_RATIO = 1.05
"""Independent noise is proposed if its σ is this multiple of the plain model's. Less would change the gain by
under 0.1 dB."""
MIN_PROPORTIONAL_RANGE = 2.0
"""Proportional noise is proposed if the largest sample is this multiple of the smallest."""
MAX_TAIL_SIGMA_RATIO = 1.4
"""After a logarithm, a long tail raises σ by at most this factor over that of the quietest view. More is signal."""


def needs_a_floor(rows: Array, white: NoiseModel) -> bool:
    """False where the three finest wavelet bands have the white noise's σ, which spares most signals the work."""
    if rows.shape[1] < MIN_SAMPLES_FOR_COLOUR:
        return False
    bands = [band.ravel() for band in pywt.wavedec(rows, "sym4", level=3)[1:]]
    # The median rule has a relative standard error of 1.17/√n. Two of those are allowed, and 5 % for signal.
    return any(abs(median_sigma(band) / white.sigma - 1) > 0.05 + 2.3 / np.sqrt(band.size) for band in bands)


def _unevenness(samples: Array) -> float:
    """The log of the arithmetic over the geometric mean of the finest detail's energy, in eight stretches."""
    energy = detail_energy(samples)
    means = energy[: energy.size // 8 * 8].reshape(8, -1).mean(axis=1) + 1e-200
    return float(np.log(means.mean()) - np.log(means).mean())


@dataclass(eq=False)
class Survey:
    """Samples within ±2, in which 0 has moved to `zero`, and the measurements that several proposals share."""

    samples: Array
    zero: float
    weight_of_white: float = 1.0  # the spectrum selector's, once it has been asked

    @cached_property
    def rows(self) -> Array:
        return self.samples[excerpt_places(self.samples)]

    @cached_property
    def rounding(self) -> Rounding | None:
        return find_rounding(self.samples)

    @cached_property
    def white(self) -> NoiseModel:
        model = measure_white(self.rows, is_rounded=self.rounding is not None)
        # Flat stretches of rounded samples suggest less noise than the rounding itself makes.
        least = min(self.rounding.sigma, self.rounding.step / 12**0.5) if self.rounding else 0.0
        return replace(model, sigma=max(model.sigma, least, NEGLIGIBLE_SIGMA))

    @cached_property
    def floor(self) -> Floor:
        return measure_floor(self.rows)

    @cached_property
    def envelope(self) -> Envelope | None:
        return follow_sigma(detail_energy(self.samples))


def steady(survey: Survey, insist: bool, may_be_coloured: bool = True) -> NoiseModel:
    """The plain model: white noise of one strength, or a coarse converter's rounding."""
    if survey.rounding and survey.rounding.ties > COARSE:
        model = rounding_noise(survey.rounding, may_be_coloured)
        return replace(model, sigma=max(model.sigma, NEGLIGIBLE_SIGMA))
    return survey.white


def counts(survey: Survey, insist: bool) -> NoiseModel | None:
    found = find_counts(survey.samples, survey.zero)
    return found.model(survey.samples) if found else None


def coloured(survey: Survey, insist: bool) -> NoiseModel | None:
    rows, white = survey.rows, survey.white
    is_apt = insist or (white.sigma > NEGLIGIBLE_SIGMA and needs_a_floor(rows, white))
    if rows.shape[1] < MIN_SAMPLES_FOR_A_FLOOR or not is_apt:
        return None
    model, survey.weight_of_white = select_spectrum(survey.floor, rows, white)
    return model if insist or survey.weight_of_white < 1 else None


def drifting(survey: Survey, insist: bool) -> NoiseModel | None:
    if survey.envelope and (insist or survey.envelope.evidence > MIN_DRIFT_EVIDENCE):
        return with_envelope(survey.envelope.sigmas, survey.white.standard_error)
    return None


def growing(survey: Survey, insist: bool) -> NoiseModel | None:
    if not (function := fit_variance_function(survey.rows)):
        return None
    return replace(
        measure_white(function.stabilise(survey.rows), survey.rounding is not None), transform=function
    )


def proportional(survey: Survey, insist: bool) -> NoiseModel | None:
    low, high = survey.samples.min() - survey.zero, survey.samples.max() - survey.zero
    if low <= 0 or not (insist or high > MIN_PROPORTIONAL_RANGE * low):
        return None
    transform = Proportional(survey.zero)
    rows = transform.stabilise(survey.rows)
    if not insist and _unevenness(rows.ravel()) > _unevenness(survey.rows.ravel()):
        return None
    white = measure_white(rows, survey.rounding is not None)
    model = independent_noise(transform.stabilise(survey.samples), white.standard_error, may_drift=False)
    return replace(model, sigma=min(model.sigma, MAX_TAIL_SIGMA_RATIO * white.sigma), transform=transform)


def independent(survey: Survey, insist: bool) -> NoiseModel | None:
    least = 0.0 if insist else MIN_SIGMA_RATIO * survey.white.sigma
    model = independent_noise(survey.samples, survey.white.standard_error, may_drift=True, least_sigma=least)
    return model if model.sigma > least else None


PROPOSERS: dict[str, Callable[[Survey, bool], NoiseModel | None]] = {
    proposer.__name__: proposer
    for proposer in (steady, counts, coloured, drifting, growing, proportional, independent)
}
"""By the value of the option `noise` that asks for each. A proposer that is told to `insist` answers if it can."""


def propose(survey: Survey, white_only: bool = False) -> dict[str, NoiseModel]:
    """Every model that may explain the samples. The first is the plain one, beside which the others are judged.

    Counts stand alone: their variance was predicted from their mean and found to agree, not fitted.
    """
    found: dict[str, NoiseModel | None]
    if white_only:
        found = {"steady": steady(survey, False, may_be_coloured=False), "drifting": drifting(survey, False)}
    elif counted := counts(survey, False):
        return {"counts": counted}
    else:
        found = {name: each(survey, False) for name, each in PROPOSERS.items() if each is not counts}
    return {
        name: model for name, model in found.items() if model and (name == "steady" or model.kind != "none")
    }
