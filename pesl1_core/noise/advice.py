"""What else to try: signs in the samples of a noise that this method or these settings do not allow for."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ..results import Advice
from ..validation import Array
from .colour import select_spectrum
from .estimate import estimate_noise
from .proposals import needs_a_floor
from .floor import measure_floor
from .model import NEGLIGIBLE_SIGMA, NoiseModel
from .report import AMBIGUOUS
from .stft import excerpt_places
from .white import measure_white

LITTLE = 0.55
"""Coloured noise is worth a mention if less than this share of its σ was removed."""
SURELY_WHITE = 0.8
"""No colour is suggested if the selector gives white noise this weight or more."""
MILD = 3.5
"""After an ambiguous result, a colour is suggested up to this multiple of the white σ, which risks little."""
HARDLY = 0.2  # of the σ that was found: a removal below this is almost nothing
INVISIBLE = 0.01  # the same, of the usual step between samples
_LOOKS = {
    "counts": "looks like counting noise",
    "growing": "seems to grow with the signal",
    "coloured": "looks coloured",
    "drifting": "seems to drift in strength",
    "repeated": "is repeated, since each reading is written several times",
}


def about_the_model(
    samples: Array, zero: float, handles_colour: bool, follow: dict[str, Any]
) -> Iterator[Advice]:
    """For a run that took the noise to be steady. `follow` are the options that find out what it is."""
    kind = estimate_noise(samples, zero).reported_kind
    if kind in _LOOKS and not (kind == "coloured" and handles_colour):
        yield Advice(f"The noise {_LOOKS[kind]}, which these settings do not allow for.", follow)


def about_the_ambiguity(model: NoiseModel, lost_hum_or_spikes: bool) -> Iterator[Advice]:
    """What the samples cannot settle. No option can be filled in for the caller, so these have none."""
    if model.kind == "none":
        said = "Nothing was removed, since no noise was found"
        if lost_hum_or_spikes:
            said = "No other noise was found"
        yield Advice(f"{said}. If there is some, give its σ (sigma).", {})
    elif model.ambiguous:
        yield Advice(f"{AMBIGUOUS}.", {})


class RunnerUp(NamedTuple):
    """What `noise="coloured"` would take for noise, and how the white noise that was preferred stands beside it."""

    model: NoiseModel
    weight_of_white: float
    white_sigma: float


def runner_up(samples: Array) -> RunnerUp | None:
    """None if the noise is plainly white."""
    rows = samples[excerpt_places(samples)]
    white = measure_white(rows)
    if white.sigma <= NEGLIGIBLE_SIGMA or not needs_a_floor(rows, white):
        return None
    return RunnerUp(*select_spectrum(measure_floor(rows), rows, white), white.sigma)


def _may_be_coloured(samples: Array, removed: float, model: NoiseModel) -> bool:
    """Whether `noise="coloured"` would remove much more, and has a fair chance of being right."""
    if not (rival := runner_up(samples)):
        return False
    sigma = rival.model.sigma
    is_likely = rival.weight_of_white < SURELY_WHITE and sigma < 0.6 * samples.std()
    is_mild = model.ambiguous and sigma < MILD * rival.white_sigma
    return (is_likely or is_mild) and removed < LITTLE * sigma and examine(rival.model, samples).passes


def about_doing_little(
    samples: Array, removed: float, model: NoiseModel, lost_hum_or_spikes: bool
) -> Iterator[Advice]:
    """For a run of `adaptive` that took the noise for white, and removed a root mean square of `removed`."""
    is_little = removed < max(HARDLY * model.sigma, INVISIBLE * np.std(np.diff(samples)))
    if _may_be_coloured(samples, removed, model):
        text = (
            "The slower wiggles were kept as signal. If you know them to be noise, say that it is coloured."
        )
        yield Advice(text, {"noise": "coloured"})
    elif is_little and not (model.ambiguous or lost_hum_or_spikes):
        text = "Almost nothing was removed. If there is more noise, give a sample (noise_sample) or its σ (sigma)."
        yield Advice(text, {})
