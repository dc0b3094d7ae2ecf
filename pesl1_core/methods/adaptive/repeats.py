"""A candidate that averages each patch with others like it, for heartbeats and other repeated shapes."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .candidate import Candidate, Floats
from .noise import Colour
from .wavelets import Undecimated, sparse_candidate

NAME = "Averaged repeats"
PATCH = 96
REACH = 1200
"""How far to look on each side, in samples."""
MATCHES = 11
TOLERANCE = 0.35
"""The mean squared difference, in σ², at which a match counts half."""
_GROUP = 16


def _matches(guide: Floats, width: int) -> tuple[np.ndarray, Floats]:
    """Starts and distances of the patches most like each half-overlapping patch, itself first.

    Each stretch of half a patch offers only its best, so that the matches carry different noise.
    """
    hop = width // 2
    # One patch a column. Every other sample is enough to tell two patches apart.
    patches = sliding_window_view(guide, guide.size - width)[:width:2].copy()
    patches -= patches.mean(axis=0)
    energy = np.einsum("ij,ij->j", patches, patches)
    count, reach = energy.size // hop, REACH // hop
    span = min(count, 2 * reach + _GROUP)
    places, distances = np.empty((count, span), int), np.empty((count, span), guide.dtype)
    for first in range(0, count, _GROUP):
        rows, start = slice(first, first + _GROUP), hop * min(max(first - reach, 0), count - span)
        others = slice(start, start + span * hop)
        distance = (-2 * patches.T[::hop][rows]) @ patches[:, others]
        distance += energy[others]
        best = distance.reshape(-1, span, hop).argmin(axis=2) + hop * np.arange(span)
        places[rows], distances[rows] = start + best, np.take_along_axis(distance, best, axis=1)
    own = hop * np.arange(count)[:, None]
    distances = np.where(np.abs(places - own) < hop, np.inf, (distances + energy[own]) / hop)
    nearest = np.argsort(distances, axis=1, kind="stable")[:, :MATCHES]
    places, distances = (np.take_along_axis(v, nearest, axis=1) for v in (places, distances))
    return np.c_[own, places], np.c_[np.zeros(count, guide.dtype), distances]


def _overlap_add(patches: Floats) -> Floats:
    """Join half-overlapping patches, leaving out the first and the last half patch."""
    hop = patches.shape[1] // 2
    rise = (np.sin(np.pi / 2 * (np.arange(hop) + 0.5) / hop) ** 2).astype(patches.dtype)
    return (patches[1:, :hop] * rise + patches[:-1, hop:] * (1 - rise)).ravel()


def repeat_candidate(samples: Floats, guide: Floats, colour: Colour) -> Candidate:
    """Average the patches that look alike in `guide`, then denoise what noise is left with wavelets."""
    n, width = samples.size, min(PATCH, samples.size // 16 * 4)
    hop = width // 2
    padded, guide = (np.pad(v, (hop, -n % hop + 2 * hop), "symmetric") for v in (samples, guide))
    places, distances = _matches(guide, width)
    weights = 1 / (1 + (distances / TOLERANCE) ** 2)
    weights /= weights.sum(axis=1, keepdims=True)
    patches = sliding_window_view(padded, width)[places]
    change = (weights[:, None] @ patches)[:, 0] - patches[:, 0]
    change = _overlap_add(change - change.mean(axis=1, keepdims=True))[:n]
    left = _overlap_add(np.repeat(np.vecdot(weights, weights)[:, None], width, axis=1))[:n]
    rest = sparse_candidate(NAME, Undecimated(samples + change, "coif1", colour), left)
    return Candidate(NAME, rest.removed - change, rest.leverage * left)
