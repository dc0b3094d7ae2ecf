"""The one test that every model of the noise must pass, because a wrong model erases signal.

What the model would remove has to look like its noise, and some signal has to stand clear of it. Each
statistic gives most weight to the times and frequencies at which the model claims the most noise.
"""

from typing import NamedTuple

import numpy as np
from scipy import fft, ndimage

from ..numerics.filters import hann
from ..validation import Array, Integers
from .model import Colour, NoiseModel
from .pilot import pilot
from .stft import excerpt_places, frame_places, frequencies, spectrogram
from .white import difference, filtered

MOST_OVERSTATED = 1.35
"""The factor by which a model's variance may exceed what is there, beyond chance. Unsteady real noise needs it."""
MOST_SKEW, KURTOSIS = 0.2, (-0.3, 0.7)
"""How far from Gaussian the removed part may be, beyond chance. The pilot leaves it some faint signal."""
CHANCE = 2.5
"""Standard errors that are put down to chance: about one true model in a hundred exceeds them."""
CLEAR = 8.0
"""In σ. Noise reaches 5 in a million coefficients, and the rest allows for a spectrum that is 4 dB too low."""
_QUIET = 5.0  # A bin counts as quiet by exp(−_QUIET × its energy over the model's).


class Acceptance(NamedTuple):
    """What the test found.

    Attributes
    ----------
    is_everywhere : bool
        Whether the samples are nowhere quieter than the model says. Noise fills every moment and frequency,
        whereas a signal leaves gaps between its edges, its knocks or its sinusoids.
    is_gaussian : bool
        Whether the removed part has a Gaussian's skew and kurtosis.
    detail, swing : float
        How far the largest event or line, and the largest slow swing, stand out of the noise, in its σ.
    """

    is_everywhere: bool
    is_gaussian: bool
    detail: float
    swing: float

    @property
    def clearance(self) -> float:
        """How far anything stands out of the noise, in its σ."""
        return max(self.detail, self.swing)

    @property
    def passes(self) -> bool:
        return self.is_everywhere and self.is_gaussian and self.clearance > CLEAR


def _overstatement_in_frames(rows: Array, weights: Array, colour: Colour, width: int) -> float:
    """The model's variance over the true one, as the share of quiet STFT bins shows it.

    If that ratio is f, a bin's energy is exponential with mean 1/f, and counts f / (f + _QUIET) on average.
    """
    power = colour.at(frequencies(width))
    quiet = np.exp(-_QUIET * np.minimum(spectrogram(rows, width) / power, 9))
    by_frame = weights[:, frame_places(rows.shape[1], width)].reshape(-1, width) @ hann(width) ** 2
    by_bin = np.minimum(power, 1)
    share = by_frame @ quiet @ by_bin / (by_frame.sum() * by_bin.sum())
    return float(_QUIET * share / (1.0001 - share))


def _overstatement_in_steps(rows: Array, weights: Array, colour: Colour) -> float:
    """The same from the steps between neighbours, which count √(f / (f + 2 _QUIET)) on average."""
    taps = difference(1)
    variance = np.average(colour.power(513), weights=np.abs(fft.rfft(taps, 1024)) ** 2)
    quiet = np.exp(-_QUIET * np.minimum(filtered(rows, taps) ** 2 / variance, 9))
    share = np.average(quiet, weights=np.minimum(weights[:, 1:], weights[:, :-1])) ** 2
    return float(2 * _QUIET * share / (1.0001 - share))


def _is_gaussian(removed: Array, weights: Array, count: float) -> bool:
    """`count` is the number of independent samples. They are clipped at 3.5σ, so that a few cannot decide."""
    weights = weights.ravel() / weights.sum()
    values = removed.ravel() - weights @ removed.ravel()
    limit = 3.5 * np.sqrt(weights @ values**2)
    values = values.clip(-limit, limit)
    squares = values * values
    variance = weights @ squares + 1e-30
    skew = weights @ (squares * values) / variance**1.5
    kurtosis = weights @ (squares * squares) / variance**2 - 3
    # The skew's standard error is √(6/count). The kurtosis strays twice as far upwards, and less downwards.
    chance = CHANCE * np.sqrt(6 / count)
    return bool(abs(skew) < MOST_SKEW + chance and KURTOSIS[0] - chance < kurtosis < KURTOSIS[1] + 2 * chance)


def _claimed_variance(model: NoiseModel, samples: Array, places: Integers) -> Array:
    """Weights up to 1 for the readings at `places`: the variance that the model claims there beyond its least."""
    if not model.transform and model.envelope is None:
        return np.ones(places.shape)
    course = ndimage.median_filter(samples, 7) if model.transform else samples
    variances = model.readings(model.sigmas_at(course))[places] ** 2
    excess = variances - variances.min() + 1e-9 * variances.max() + 1e-200
    return np.minimum(excess / np.quantile(excess, 0.97), 1)


def examine(model: NoiseModel, samples: Array) -> Acceptance:
    """Test whether `model`, which has some noise, may be used on `samples`."""
    places = excerpt_places(model.readings(samples))
    rows, weights = model.stabilise(samples)[places] / model.sigma, _claimed_variance(model, samples, places)
    # Uneven weights and correlated neighbours both lower the number of independent samples.
    count = weights.sum() ** 2 / np.sum(weights**2) / np.mean(model.colour.power(513) ** 2)
    split = pilot(rows, model.colour)
    # Counts and quantisation are not Gaussian and do have gaps. But their σ is predicted, not fitted.
    if model.discrete:
        return Acceptance(True, True, split.detail, split.swing)
    ratios = [
        _overstatement_in_frames(rows, weights, model.colour, w) for w in (32, 128, 512) if w <= rows.shape[1]
    ]
    ratios.append(_overstatement_in_steps(rows, weights, model.colour))
    is_everywhere = bool(max(ratios) < MOST_OVERSTATED * (1 + CHANCE * np.sqrt(4 / count)))
    return Acceptance(is_everywhere, _is_gaussian(split.removed, weights, count), split.detail, split.swing)
