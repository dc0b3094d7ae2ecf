"""What the gate is told about each candidate: local error estimates, at several scales.

Samples are grouped in cells, and each further scale is `FACTOR` times as coarse as the last. Nothing here
depends on the signal's sign, offset or units. The bare factors only bring each feature to about ±1, and changing
any of them needs `make train`.
"""

from collections.abc import Sequence

import numpy as np

from ...noise.model import NoiseModel
from ...validation import Floats

CELL = 4  # samples that share their features
FACTOR = 4
SCALES = 5
PER_CANDIDATE = 3  # features at each scale
_PROBES = np.pi / np.array([1.4, 6, 24, 1.1, 3, 12, 60])  # where the gate is told the noise's power


def in_cells(rows: Sequence[Floats]) -> Floats:
    """Turn [candidate][sample] into [sample in cell, cell, candidate], mirroring to fill the last cell."""
    values = np.array(rows, np.float32)
    if extra := -values.shape[1] % CELL:
        values = np.pad(values, ((0, 0), (0, extra)), "symmetric")
    return np.ascontiguousarray(values.reshape(len(values), -1, CELL).T)


def _coarsen(values: Floats) -> Floats:
    if extra := -len(values) % FACTOR:
        values = np.concatenate([values, values[-1 - np.arange(extra) % len(values)]])
    return values.reshape(-1, FACTOR, *values.shape[1:]).mean(axis=1)


def _smooth(values: Floats) -> Floats:
    padded = np.concatenate([values[:1], values, values[-1:]])
    return 0.5 * values + 0.25 * (padded[:-2] + padded[2:])


def refine(values: Floats, length: int, factor: int = FACTOR) -> Floats:
    """Interpolate linearly along the first axis, to `length` points that are `factor` times as dense."""
    padded = np.concatenate([values[:1], values, values[-1:]])
    slopes = padded[1:] - padded[:-1]
    fine = np.empty((len(values), factor, *values.shape[1:]), values.dtype)
    for i in range(factor):
        shift = (i + 0.5) / factor - 0.5
        fine[:, i] = values + shift * (slopes[:-1] if shift < 0 else slopes[1:])
    return fine.reshape(-1, *values.shape[1:])[:length]


def _provisional_weights(risk: Floats) -> Floats:
    """Exponential weights on SURE over about 32 samples: the blend that the candidates are compared with."""
    score = -4 * _smooth(_coarsen(risk))
    weights = np.exp(np.maximum(score - score.max(axis=1, keepdims=True), -30))
    return refine(weights / weights.sum(axis=1, keepdims=True), len(risk))


def local_features(removed: Floats, leverage: Floats) -> list[Floats]:
    """For each scale, an array [place, feature]. The arguments come from `in_cells`.

    A candidate has three features: its SURE less that of the provisional blend, its squared distance
    from that blend, and its leverage.
    """
    leverage = leverage.mean(axis=0)
    risk = (removed * removed).mean(axis=0) + 2 * leverage
    weights = _provisional_weights(risk)
    distance = ((removed - np.vecdot(removed, weights)[..., None]) ** 2).mean(axis=0)
    sums = np.stack([risk - np.vecdot(risk, weights)[:, None], distance, leverage], axis=1)
    features = []
    for scale in range(SCALES):
        risk, distance, leverage = (_smooth(sums) if scale else sums).transpose(1, 0, 2)
        excess = np.copysign(np.log1p(np.abs(risk) * (4 << scale)), risk)
        sizes = (0.5 * np.log(values + 2e-3) + 1.5 for values in (distance, leverage))
        features.append(np.concatenate([0.6 * excess, *sizes], axis=1))
        sums = _coarsen(sums)
    return features


def context(n: int, noise: NoiseModel) -> Floats:
    """What holds for the whole signal: whether it is short, how sure σ is, and the noise's colour and kind."""
    colour = np.log(noise.colour.at(_PROBES))
    general = [8 / n**0.5, 4 * noise.standard_error, not noise.colour.is_white]
    kinds = [noise.discrete == "counts", noise.discrete == "rounded"]
    return np.r_[general, np.clip(0.5 * colour, -3, 3), kinds].astype(np.float32)
