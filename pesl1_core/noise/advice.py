"""What else to try: signs in the samples of a noise that this method or these settings do not allow for."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ..results import Advice
from ..validation import Array
from .estimate import estimate_noise
from .model import NoiseModel
from .proposals import Survey, coloured
from .report import doubt

MIN_ADVISED_PROBABILITY, MAX_ADVISED_RISK = 0.15, 0.2
"""Coloured noise is suggested if it is at least this likely to be the best reading, and at most this likely to harm.
After an ambiguous result only the caller can judge the risk, so it is enough that no other reading is more likely."""
MIN_REMOVED_SIGMA_RATIO = 0.2
"""Tell the caller that almost nothing was removed if the residual's σ is under this share of the noise's."""
MIN_REMOVED_STEP_RATIO = 0.01
"""Tell them so too if it is under this share of the usual step between samples, which no chart would show."""
_LOOKS = {
    "counts": "looks like counting noise",
    "growing": "seems to grow with the signal",
    "coloured": "looks coloured",
    "drifting": "seems to drift in strength",
    "independent": "does not look Gaussian",
    "repeated": "is repeated, since each reading is written several times",
}


def about_the_model(
    samples: Array, zero: float, handles_colour: bool, follow: dict[str, Any]
) -> Iterator[Advice]:
    """For a run that took the noise to be steady. `follow` are the options that find out what it is."""
    model = estimate_noise(samples, zero)
    if (
        model.share
        and model.reported_kind in _LOOKS
        and not (model.reported_kind == "coloured" and handles_colour)
    ):
        yield Advice(
            f"The noise {_LOOKS[model.reported_kind]}, which these settings do not allow for.", follow
        )


def about_the_ambiguity(model: NoiseModel, has_removed_hum_or_spikes: bool) -> Iterator[Advice]:
    """What the samples cannot settle. No option can be filled in for the caller, so these have none."""
    if model.kind == "none":
        said = "Nothing was removed, since no noise was found"
        if has_removed_hum_or_spikes:
            said = "No other noise was found"
        yield Advice(f"{said}. If there is some, give its σ (sigma).", {})
    elif model.ambiguous:
        yield Advice(doubt(model.share), {}, repeats_the_doubt=True)


class RunnerUp(NamedTuple):
    """What `noise="coloured"` would take for noise, and the selector's weight for white noise instead."""

    model: NoiseModel
    weight_of_white: float


def runner_up(samples: Array) -> RunnerUp | None:
    """None if the noise is plainly white."""
    survey = Survey(samples, 0.0)
    model = coloured(survey, insist=False)
    return RunnerUp(model, survey.weight_of_white) if model else None


def _may_be_coloured(model: NoiseModel) -> bool:
    for place, rival in enumerate(model.rivals):
        if rival.name == "coloured" and rival.probability >= MIN_ADVISED_PROBABILITY:
            return rival.risk <= MAX_ADVISED_RISK or (model.ambiguous and place == 0)
    return False


def about_doing_little(
    samples: Array, removed: float, model: NoiseModel, has_removed_hum_or_spikes: bool
) -> Iterator[Advice]:
    """For a run of `adaptive` that worked out the noise, and removed a root mean square of `removed`."""
    least = max(MIN_REMOVED_SIGMA_RATIO * model.sigma, MIN_REMOVED_STEP_RATIO * np.std(np.diff(samples)))
    if model.kind != "coloured" and _may_be_coloured(model):
        text = (
            "The slower wiggles were kept as signal. If you know them to be noise, say that it is coloured."
        )
        yield Advice(text, {"noise": "coloured"})
    elif removed < least and not (model.ambiguous or has_removed_hum_or_spikes):
        text = "Almost nothing was removed. If there is more noise, give a sample (noise_sample) or its σ (sigma)."
        yield Advice(text, {})
