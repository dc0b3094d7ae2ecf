"""Non-local means: a candidate that averages each patch with others like it, for heartbeats and other repeats."""

import numpy as np

from ...noise.model import Colour
from ...numerics.blocks import windows
from ...numerics.filters import extend
from ...validation import Floats
from .candidate import Candidate
from .wavelets import Undecimated, sparse_candidate

NAME = "Averaged repeats"
PATCH_WIDTH = 96
SEARCH_RADIUS = 1200
"""How far to look on each side, in samples."""
MATCHES = 11
HALF_WEIGHT_DISTANCE = 0.35
"""The mean squared difference, in σ², at which a match counts half."""
_GROUP = 16  # patches that are matched in one matrix product


def _patches(guide: Floats, hop: int) -> Floats:
    """Every patch as a column: every other sample, which is enough to tell two apart, and last their energy.

    The patches that start within one stretch of `hop` samples share a mean, which keeps the numbers small.
    """
    stretches = windows(guide, 3 * hop)[::hop]
    stretches = stretches - stretches.mean(axis=1, keepdims=True)
    patches = np.empty((hop + 1, len(stretches), hop), guide.dtype)
    patches[:hop] = windows(stretches, hop)[:, : 2 * hop : 2].transpose(1, 0, 2)
    lag = np.arange(3 * hop)[:, None] - np.arange(hop)
    members = ((lag >= 0) & (lag < 2 * hop) & (lag % 2 == 0)).astype(guide.dtype)
    patches[hop] = stretches**2 @ members - (stretches @ members) ** 2 / hop
    return patches.reshape(hop + 1, -1)


def _matches(guide: Floats, width: int) -> tuple[np.ndarray, Floats]:
    """Starts and distances of the patches most like each half-overlapping patch, itself first.

    Each stretch of half a patch offers only its best, so that the matches carry different noise.
    """
    hop = width // 2
    patches = _patches(guide, hop)
    own, energy = patches[:hop, ::hop].T, patches[hop, ::hop, None]
    count, reach = len(own), SEARCH_RADIUS // hop
    # ‖a − b‖² = ‖a‖² − 2a·b + ‖b‖², so one matrix product gives all but the first term, which is added last.
    targets = np.c_[-2 * (own - own.mean(axis=1, keepdims=True)), np.ones(count, guide.dtype)]
    span, index = min(count, 2 * reach + _GROUP), np.arange(count)
    starts = np.clip(index // _GROUP * _GROUP - reach, 0, count - span)
    offsets, least = np.empty((count, span), np.intp), np.empty((count, span), guide.dtype)
    for first in range(0, count, _GROUP):
        group, start = slice(first, first + _GROUP), starts[first]
        distance = (targets[group] @ patches[:, start * hop : (start + span) * hop]).reshape(-1, hop)
        best = distance.argmin(axis=1)
        offsets[group] = best.reshape(-1, span)
        least[group] = distance[np.arange(best.size), best].reshape(-1, span)
    ahead = starts[:, None] + np.arange(span) - index[:, None]
    least[(ahead == 0) | (ahead == -1)] = np.inf  # these mostly overlap the patch, and so share its noise
    nearest = np.argsort(least, axis=1, kind="stable")[:, :MATCHES]
    places = (starts[:, None] + nearest) * hop + offsets[index[:, None], nearest]
    distances = (least[index[:, None], nearest] + energy) / hop
    return np.c_[hop * index, places], np.c_[np.zeros(count, guide.dtype), distances]


def _overlap_add(patches: Floats) -> Floats:
    """Join half-overlapping patches, leaving out the first and the last half patch."""
    hop = patches.shape[1] // 2
    rise = (np.sin(np.pi / 2 * (np.arange(hop) + 0.5) / hop) ** 2).astype(patches.dtype)
    return (patches[1:, :hop] * rise + patches[:-1, hop:] * (1 - rise)).ravel()


def non_local_candidate(samples: Floats, guide: Floats, colour: Colour) -> Candidate:
    """Average the patches that look alike in `guide`, then denoise what noise is left with wavelets."""
    n, width = samples.size, min(PATCH_WIDTH, samples.size // 16 * 4)
    hop = width // 2
    padded, guide = (extend(v, hop, -n % hop + 2 * hop, "symmetric") for v in (samples, guide))
    places, distances = _matches(guide, width)
    weights = 1 / (1 + (distances / HALF_WEIGHT_DISTANCE) ** 2)
    weights /= weights.sum(axis=1, keepdims=True)
    patches = windows(padded, width)[places]
    change = (weights[:, None] @ patches)[:, 0] - patches[:, 0]
    change = _overlap_add(change - change.mean(axis=1, keepdims=True))[:n]
    left = _overlap_add(np.repeat(np.vecdot(weights, weights)[:, None], width, axis=1))[:n]
    rest = sparse_candidate(NAME, Undecimated(samples + change, "coif1", colour), left)
    return Candidate(NAME, rest.removed - change, rest.leverage * left)
