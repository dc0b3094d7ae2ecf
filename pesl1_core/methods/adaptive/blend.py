"""Run every candidate on one block of samples, and blend them."""

from typing import NamedTuple

import numpy as np

from ...noise.model import NoiseModel
from ...numerics.scaling import power_of_two_below
from ...validation import Floats
from .candidate import Candidate
from .features import CELL, context, in_cells, local_features, refine
from .fourier import LONG_WINDOWS, SHORT_WINDOWS, continued, fourier_candidates
from .gate import gate_weights
from .non_local_means import non_local_candidate
from .piecewise_polynomials import LONG_PIECES, SHORT_PIECES, piece_candidates
from .post_filter import lost_features, ripples, within_the_noise
from .sinusoids import find_sinusoids, sinusoid_candidate
from .smoothers import smoother_candidates
from .wavelets import NAMES, wavelet_candidate

UNTOUCHED = "The samples as they are"
MAX_MOVE = 6.0
"""No candidate may move a sample by more than this many σ."""
FINE_DETAIL_LEVERAGE = 0.045
"""A leverage above this means that one of the four finest bands was kept."""
MIN_DETAILED_SHARE = 0.05
"""A block is smooth unless this share of its samples has fine detail. Noise alone gives 0.02."""
_SINGLE_PRECISION_RANGE = 2e4  # in σ; a larger signal needs double precision to keep its noise
_ROUNDING_STEP = 2.0**-12  # in σ


class Pool(NamedTuple):
    """All candidates: their names, and their `Candidate` arrays as `in_cells` lays them out."""

    names: list[str]
    removed: Floats
    leverage: Floats
    sinusoids: Floats  # the frequencies of those that were found


def _on_a_grid(samples: Floats) -> Floats:
    """Centred and finely rounded, so that the same signal in other units or with an offset gives the same numbers."""
    samples = samples - samples.mean()
    peak = np.abs(samples).max()
    step = _ROUNDING_STEP * power_of_two_below(min(peak, 1))
    samples = np.round(samples / step) * step
    return samples.astype(np.float32) if peak < _SINGLE_PRECISION_RANGE else samples


def gather(samples: Floats, noise: NoiseModel) -> Pool:
    """Run every candidate on `samples`, which are in units of σ.

    In a smooth block, those that look for fine detail would find none, so a wavelet estimate stands in for them.
    """
    samples, colour = _on_a_grid(samples), noise.colour
    haar, sym4 = (wavelet_candidate(samples, wavelet, colour) for wavelet in NAMES)
    has_detail = np.mean(sym4.leverage > FINE_DETAIL_LEVERAGE) > MIN_DETAILED_SHARE
    sinusoids, padded = find_sinusoids(samples, colour), continued(samples)
    sharp, guide = samples - haar.removed, samples - (haar.removed + sym4.removed) / 2
    candidates = [
        haar,
        sym4,
        sinusoid_candidate(samples, sinusoids, colour) if sinusoids.size else sym4,
        non_local_candidate(samples, guide, colour) if has_detail else sym4,
        *(fourier_candidates(padded, SHORT_WINDOWS, colour) if has_detail else [sym4] * len(SHORT_WINDOWS)),
        *fourier_candidates(padded, LONG_WINDOWS, colour),
        *smoother_candidates(samples, colour),
        *(piece_candidates(samples, sharp, SHORT_PIECES, colour) if has_detail else [haar]),
        *piece_candidates(samples, sharp, LONG_PIECES, colour),
        Candidate(UNTOUCHED, np.zeros_like(samples), np.ones_like(samples)),
    ]
    removed = in_cells([c.removed for c in candidates]).clip(-MAX_MOVE, MAX_MOVE)
    return Pool([c.name for c in candidates], removed, in_cells([c.leverage for c in candidates]), sinusoids)


def blend(samples: Floats, noise: NoiseModel) -> tuple[Floats, Pool, Floats]:
    """What the blend removes from `samples`, the candidates, and weights [sample, candidate]."""
    pool = gather(samples, noise)
    by_cell = gate_weights(local_features(pool.removed, pool.leverage), context(samples.size, noise))
    weights = refine(by_cell, len(by_cell) * CELL, CELL)
    removed = np.vecdot(weights.reshape(len(by_cell), CELL, -1), pool.removed.transpose(1, 0, 2))
    removed, weights = removed.ravel()[: samples.size], weights[: samples.size]
    # An estimated colour is that of the quietest moments, and real noise of such kinds has outliers of its own.
    if noise.is_gaussian and (noise.colour.is_white or not noise.standard_error):
        removed = within_the_noise(removed, noise)
    if noise.is_gaussian and noise.colour.is_white:
        removed = removed - lost_features(removed)
    return removed + ripples(samples - removed, noise.colour, pool.sinusoids), pool, weights
