"""The strength of white noise, measured where the signal is weakest.

Any filter of unit norm passes white noise with its σ unchanged, and a signal only adds to that. So the samples
are viewed through several filters and spectrograms, and the lowest estimates count.
"""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..validation import Array, Floats
from .model import NoiseModel
from .stft import MAX_NOISE_ENERGY, MAX_QUIET_ENERGY, lowest, neighbours, spectrogram

WIDTHS = (16, 32, 128, 512, 2048)
PREDICTION_ORDER = 8
MEDIAN_OF_SQUARE = 0.455
"""The median of z² for a standard normal z."""


def difference(order: int) -> Array:
    """The filter of unit norm that takes `order` differences."""
    taps = np.array([(-1) ** k * math.comb(order, k) for k in range(order + 1)])
    return taps / np.sqrt(taps @ taps)


def filtered(rows: Floats, taps: Array) -> Floats:
    """The output of a filter at every sample that it covers whole."""
    return np.array([np.correlate(row, taps, "valid") for row in rows])


def sparsifying_filter(rows: Floats) -> Array:
    """A prediction-error filter of unit norm that cancels the signal between its events, such as knocks or edges.

    It is fitted by iteratively reweighted least squares, so the events themselves count for little.
    """
    steps, identity = np.diff(rows[:4, :4096]), np.eye(PREDICTION_ORDER)
    lagged = sliding_window_view(steps, PREDICTION_ORDER, axis=1).reshape(-1, PREDICTION_ORDER)
    weights = np.ones(len(lagged))
    for _ in range(4):
        gram = (lagged.T * weights) @ lagged
        taps = np.linalg.solve(gram + (1e-13 * gram[0, 0] + 1e-200) * identity, identity[-1])
        taps /= taps[-1]
        energy = (lagged @ taps) ** 2 + 1e-100
        weights = 1 / (1 + energy / (4 * np.partition(energy, energy.size // 2)[energy.size // 2]))
    taps = np.convolve(taps, [-1, 1])
    return taps / np.sqrt(taps @ taps)


def _quiet_variance(energy: Floats, efficiency: float) -> tuple[float, float]:
    """σ² from the bins whose neighbours look like noise alone, and its relative standard error.

    A bin's own energy plays no part in choosing it, so the choice does not bias the result.
    `efficiency` is the number of independent squared Gaussians that one bin is worth.
    """
    around = neighbours(energy).ravel()
    order = np.argsort(around.astype(np.float32))
    ordered, around = energy.ravel()[order], around[order]
    fewest = min(ordered.size, max(10, ordered.size // 10))
    count = max(fewest, ordered.size // 4)
    variance = 2 * np.partition(ordered[:count], count // 2)[count // 2]
    for _ in range(4):
        quiet = ordered[:count]
        quiet = quiet[quiet <= MAX_NOISE_ENERGY * variance]
        variance = quiet.sum() / max(quiet.size, 1)
        count = max(fewest, int(around.searchsorted(MAX_QUIET_ENERGY * variance)))
    return float(variance), (2 / (efficiency * count)) ** 0.5


def _through(rows: Floats, taps: Array) -> tuple[float, float]:
    variance, error = _quiet_variance(filtered(rows, taps).reshape(1, -1) ** 2, 0.4)
    return 1.02 * variance, error  # Leaving out the outliers takes 2 % from the variance of a real Gaussian.


def _between_events(rows: Floats, taps: Array) -> tuple[float, float]:
    """σ² from the samples near 0, for events so frequent that no sample has quiet neighbours.

    The outputs are taken for a mixture of the noise and of something far broader, fitted by expectation-maximisation.
    """
    energy = np.sort(filtered(rows, taps).ravel() ** 2)
    # The variances of the two parts, and the noise's share. A third of all z² lie below 0.186.
    narrow, broad, share = energy[energy.size // 3] / 0.186, energy.mean() * 3, 0.7
    if not 0 < narrow < broad / 6:  # one part describes it all, which the other views measure better
        return max(narrow, broad / 3 if narrow else 0.0), 1.0
    for _ in range(8):
        unlikeness = np.minimum(energy * (0.5 / narrow - 0.5 / broad), 50)
        odds = share / (1 - share) * np.sqrt(broad / narrow) * np.exp(-unlikeness)
        is_noise = odds / (1 + odds)
        share = min(max(is_noise.mean(), 0.05), 0.999)
        narrow = is_noise @ energy / is_noise.sum() + 1e-200
        broad = max((1 - is_noise) @ energy / (1 - is_noise).sum(), 9 * narrow)
    return float(narrow), float(np.sqrt(10 / (share * energy.size)))


def _lowest_of(estimates: list[tuple[float, float]]) -> NoiseModel:
    variance, error = np.array(estimates).T
    weight = lowest(variance, error)
    sigma = float(np.sqrt(weight @ variance / weight.sum()))
    return NoiseModel(sigma, standard_error=float(weight.max() ** -0.5))


def measure_white(rows: Floats, is_rounded: bool = False) -> NoiseModel:
    """White noise as strong as the quietest view of the excerpts.

    Equal neighbours among rounded samples are no sign of quiet, so the views that look for those are then left out.
    """
    length = rows.shape[1]
    widths = sorted({min(width, length // 2 * 2) for width in WIDTHS})
    estimates = [_through(rows, difference(order)) for order in (2, 4)]
    estimates += [_quiet_variance(spectrogram(rows, width), 1.0) for width in widths]
    if length >= 8 * PREDICTION_ORDER and not is_rounded:
        estimates.append(_between_events(rows, difference(1)))
        # Unless most steps between neighbours are larger than this noise makes them, there is nothing to cancel.
        usual_step = np.median(filtered(rows, difference(1)) ** 2)
        if usual_step > 1.3 * MEDIAN_OF_SQUARE * _lowest_of(estimates).sigma ** 2:
            estimates.append(_between_events(rows, sparsifying_filter(rows)))
    return _lowest_of(estimates)
