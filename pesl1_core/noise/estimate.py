"""Work out what the noise is.

Each kind of noise proposes a model if the samples show its signs. They are tried in this order:

1. sample-and-hold, after which each reading counts once;
2. noise that depends on the amplitude: counts, quantisation, a variance function;
3. noise that does not: coloured, non-stationary, and last white, which removes least.

Sample-and-hold, counts and quantisation are known by their own signs. Any other model must pass the test in
`acceptance.py`. Where the samples cannot decide, the model is marked as ambiguous, and removes less.
"""

from dataclasses import replace

import numpy as np
import pywt

from ..sigma import median_sigma
from ..validation import Array
from .acceptance import CLEAR, examine
from .colour import select_spectrum
from .counts import assume_counts, find_counts
from .envelope import follow_sigma
from .floor import WIDTHS, Floor, measure_floor, white_share
from .model import NEGLIGIBLE_SIGMA, NoiseModel
from .quantisation import COARSE, Rounding, find_hold_lengths, find_rounding, rounding_noise
from .stft import excerpt_places, spread_rows
from .variance_function import fit_variance_function
from .white import measure_white

SHORTEST_FOR_A_FLOOR, SHORTEST_FOR_COLOUR = 2 * WIDTHS[0], 4 * WIDTHS[0]
MAYBE_COLOURED = 0.6
"""A colour may be used if the selector gives white noise less than this weight."""
MOST_RISK = 2.0
"""In dB: that weight times what a wrong colour would cost, which must stay under what a right one usually gains.
An ambiguous colour is allowed half."""
LEAST_EXCESS = 1.12
"""A colour whose σ is less than this multiple of the white noise's (1 dB) is not worth the risk,
unless the floor rules out white noise."""
MUCH_TAKEN = 0.45
"""White noise is tested too if its σ is over this share of the samples' own (a fifth of their variance)."""
MOST_TAKEN = 0.75
"""A colour needs twice the usual clearance if its σ is over this share (more than half of the variance)."""
ONLY_NOISE = 5.0
"""In σ. If no coefficient reaches this, the samples are noise alone or a signal that is just like it."""
LEAST_SHARE, MOST_SHARE = 0.4, 0.8
"""Of a variance that may be signal, only a share in this range is taken for noise."""
UNSEEN_FLOOR = 0.4
"""A further factor where no flat floor is seen. On simulated signals it spares rough ones several dB, and costs
dense ones a few tenths."""


def estimate_noise(samples: Array, zero: float, choice: str = "auto") -> NoiseModel:
    """The noise in samples that lie within ±2, and in which 0 has moved to `zero`. `choice` is the option `noise`."""
    if not np.ptp(samples):
        return NoiseModel(0.0)
    if choice == "counts":
        return assume_counts(samples, zero).model(samples)
    if choice == "auto" and (lengths := find_hold_lengths(samples)) is not None:
        model = replace(_of_readings(samples[lengths.cumsum() - 1], zero, choice), hold_lengths=lengths)
        # Random levels with nothing under them are symbols or a converter's output, not a logger's noise.
        is_symbols = model.sigma > NEGLIGIBLE_SIGMA and examine(model, samples).clearance < CLEAR
        return NoiseModel(0.0, ambiguous=True) if is_symbols else model
    return _of_readings(samples, zero, choice)


def _of_readings(samples: Array, zero: float, choice: str) -> NoiseModel:
    """Try the kinds of noise that depend on the samples' values, and then those that are merely added."""
    # The variance of counts is predicted by their mean, not fitted, so no signal needs to stand clear of it.
    if choice == "auto" and (counts := find_counts(samples, zero)):
        return counts.model(samples)
    rounding = find_rounding(samples)
    if rounding and rounding.ties > COARSE:
        return _quantised(samples, choice, rounding)
    if choice == "auto" and (growing := _tested_variance_function(samples, rounding)):
        return growing
    model = _additive(samples, choice, rounding)
    # Flat stretches of rounded samples suggest less noise than the rounding itself makes.
    least = min(rounding.sigma, rounding.step / 12**0.5) if rounding else 0.0
    return replace(model, sigma=max(model.sigma, least))


def _quantised(samples: Array, choice: str, rounding: Rounding) -> NoiseModel:
    model = rounding_noise(rounding, may_be_coloured=choice != "white")
    if choice == "coloured":  # The noise ahead of the converter may be stronger than its rounding.
        return max(model, _assume_coloured(spread_rows(samples), model), key=lambda each: each.sigma)
    return replace(model, ambiguous=examine(model, samples).clearance < ONLY_NOISE)


def _tested_variance_function(samples: Array, rounding: Rounding | None) -> NoiseModel | None:
    """Noise that grows with the signal, if a variance function fits it and passes the test."""
    if not (function := fit_variance_function(samples[excerpt_places(samples)])):
        return None
    steady = _additive(function.stabilise(samples), "auto", rounding, is_stabilised=True)
    model = replace(steady, transform=function)
    # The function says that σ is now 1, so that is the claim to test. A far smaller σ means that the fit
    # followed a sinusoid.
    return model if model.sigma > 0.4 and examine(replace(model, sigma=1.0), samples).passes else None


def _additive(
    samples: Array, choice: str, rounding: Rounding | None, is_stabilised: bool = False
) -> NoiseModel:
    """Noise that does not depend on the signal's amplitude: its strength, its colour and its envelope."""
    rows = samples[excerpt_places(samples)]
    white = measure_white(rows, is_rounded=rounding is not None)
    if choice == "coloured":
        return _assume_coloured(rows, replace(white, sigma=max(white.sigma, NEGLIGIBLE_SIGMA)))
    if white.sigma <= NEGLIGIBLE_SIGMA:
        return white
    floor = measure_floor(rows) if choice == "auto" and needs_a_floor(rows, white) else None
    if floor and not is_stabilised and (coloured := _tested_colour(samples, rows, white, floor)):
        return coloured
    drifting = _with_envelope(white, samples)
    model = drifting if drifting and examine(drifting, samples).passes else white
    if floor and (share := _share_under_a_falling_floor(floor, white)):
        # A variance function is itself evidence of noise, so under one more is removed.
        return _as_ambiguous(model, share * (1 if is_stabilised else UNSEEN_FLOOR))
    return _tested_white(white, samples) if model is white and choice == "auto" else model


def _share_under_a_falling_floor(floor: Floor, white: NoiseModel) -> float | None:
    """How much of `white` to take for noise, if the floor still falls at π and so may be a rough signal's.

    None if the floor is flat, or if the signal has gaps in which a far lower σ was measured.
    """
    if floor.power[-2:].min() < 1.5 * white.sigma**2 and (share := white_share(floor)) is not None:
        return min(max(share, LEAST_SHARE), MOST_SHARE)
    return None


def needs_a_floor(rows: Array, white: NoiseModel) -> bool:
    """False where the three finest wavelet bands have the white noise's σ, which spares most signals the work."""
    if rows.shape[1] < SHORTEST_FOR_COLOUR:
        return False
    bands = [band.ravel() for band in pywt.wavedec(rows, "sym4", level=3)[1:]]
    # The median rule has a relative standard error of 1.17/√n. Two of those are allowed, and 5 % for signal.
    return any(abs(median_sigma(band) / white.sigma - 1) > 0.05 + 2.3 / np.sqrt(band.size) for band in bands)


def _with_envelope(steady: NoiseModel, samples: Array) -> NoiseModel | None:
    """The same noise with a strength that changes along the signal, if it does."""
    if (sigmas := follow_sigma(samples, steady)) is None:
        return None
    sigma = float(np.sqrt(np.mean(sigmas**2)))
    return replace(steady, sigma=sigma, envelope=sigmas / sigma)


def _tested_colour(samples: Array, rows: Array, white: NoiseModel, floor: Floor) -> NoiseModel | None:
    """The selector's coloured noise, with an envelope or without, if it passes the test."""
    coloured, weight_of_white = select_spectrum(floor, rows, white, certain=False)
    matters = coloured.sigma >= LEAST_EXCESS * white.sigma or white_share(floor) is not None
    risk = weight_of_white * 20 * np.log10(coloured.sigma / white.sigma)
    if weight_of_white > MAYBE_COLOURED or risk > MOST_RISK or not matters:
        return None
    for model in filter(None, (_with_envelope(coloured, samples), coloured)):
        found, takes_most = examine(model, samples), model.sigma > MOST_TAKEN * samples.std()
        if not found.passes or (takes_most and found.clearance < 2 * CLEAR):
            continue
        # A rough signal has slow swings too, so those alone do not prove a colour.
        if found.detail > CLEAR and not takes_most:
            return model
        if risk < MOST_RISK / 2:
            return _as_ambiguous(model, MOST_SHARE)
    return None


def _as_ambiguous(model: NoiseModel, share: float) -> NoiseModel:
    """The model for samples that cannot decide: it says so, and takes only a share of its variance."""
    return replace(model, sigma=model.sigma * share**0.5, ambiguous=True)


def _tested_white(white: NoiseModel, samples: Array) -> NoiseModel:
    """White noise has no model to fall back on, so it is marked as ambiguous if it takes much and fails the test."""
    taken = white.sigma / samples.std()
    if taken < MUCH_TAKEN:
        return white
    found = examine(white, samples)
    if found.is_gaussian and found.is_everywhere:
        return replace(white, ambiguous=found.clearance < ONLY_NOISE)
    return _as_ambiguous(white, LEAST_SHARE if found.clearance < 2 * CLEAR else MOST_SHARE)


def _assume_coloured(rows: Array, white: NoiseModel) -> NoiseModel:
    """Coloured noise on the caller's word."""
    if rows.shape[1] < SHORTEST_FOR_A_FLOOR:
        return white
    return select_spectrum(measure_floor(rows), rows, white, certain=True)[0]
