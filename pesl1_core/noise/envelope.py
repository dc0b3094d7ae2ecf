"""Noise whose strength changes along the signal, gradually or at a stroke.

The samples are cut into blocks, and the log of the noise's variance is taken for a hidden Markov chain: from block to
block it stays, takes a small step, or now and then jumps. The forward-backward algorithm gives its posterior.
"""

from typing import NamedTuple

import numpy as np

from ..numerics.network import softmax
from ..validation import Array
from .model import NoiseModel
from .white import MEDIAN_OF_SQUARE, difference

MIN_BLOCK_SIZE, MAX_BLOCKS, MIN_BLOCKS = 8, 1024, 6
STATE_SPACING, MAX_STATES = 0.3, 48
"""The chain's states are log variances this far apart, or further if more than `MAX_STATES` would be needed."""
STEP_CHANCES = np.array([0.0, 0.02, 0.12, 0.6])
"""The chances of a small step in each block that are tried. Their results are averaged by their likelihood."""
JUMPS_PER_SIGNAL = 0.3
"""How many jumps of the variance are expected before the samples are seen."""
EVENT_CHANCE = 0.03
"""The prior chance that a block is loud because of an edge or a peak of the signal."""
FREEDOM_PER_SAMPLE, MAX_FREEDOM = 0.4, 30
"""A Gaussian block's energy has this many degrees of freedom a sample, since fourth differences overlap. Real noise
is never steady enough to justify more than `MAX_FREEDOM`."""
MAX_VARIANCE_RATIO = 1e6
"""The variance is followed down to its largest value over this."""
_RESCALE_EVERY = 6  # blocks, in which the forward and backward chances cannot underflow


class Envelope(NamedTuple):
    """σ at each sample, and the log of the Bayes factor by which that beats one σ for all samples."""

    sigmas: Array
    evidence: float


def detail_energy(samples: Array) -> Array:
    """The squared fourth difference at each sample. Its mean is σ² for independent noise, and a cubic adds nothing."""
    energy = np.correlate(samples, difference(4), "valid") ** 2
    return np.concatenate([energy[2:0:-1], energy, energy[-2:-4:-1]])


def _block_means(energy: Array, size: int, trim: bool) -> Array:
    blocks = energy[: energy.size // size * size].reshape(-1, size)
    if (
        trim and size > MIN_BLOCK_SIZE
    ):  # in a long block, an edge of the signal should count as one loud sample
        usual = np.partition(blocks, size // 2)[:, size // 2, None] / MEDIAN_OF_SQUARE
        blocks = np.minimum(blocks, 12 * usual)
    return blocks.mean(axis=1)


def _transitions(states: int, blocks: int) -> Array:
    """For each of `STEP_CHANCES`, the symmetric matrix of the chances of going from one state to another."""
    neighbours = np.eye(states, k=1) + np.eye(states, k=-1)
    steps = np.eye(states) + STEP_CHANCES[:, None, None] / 2 * (neighbours - np.diag(neighbours.sum(axis=0)))
    jump = JUMPS_PER_SIGNAL / blocks
    return (1 - jump) * steps + jump / states


def _forward_backward(likelihood: Array) -> tuple[Array, float]:
    """The posterior [block, state] for a `likelihood` [block, state], and the log likelihood of the whole chain."""
    blocks, states = likelihood.shape
    transitions, both_ways = _transitions(states, blocks), np.stack([likelihood, likelihood[::-1]], axis=1)
    predicted = np.full((blocks + 1, STEP_CHANCES.size, 2, states), 1 / states)
    totals = np.ones((blocks, STEP_CHANCES.size, 2, 1))
    ones = np.ones((states, 1))
    for block in range(blocks):
        joint = predicted[block] * both_ways[block]
        if (blocks - 1 - block) % _RESCALE_EVERY == 0:
            joint /= np.matmul(joint, ones, out=totals[block])
        np.matmul(joint, transitions, out=predicted[block + 1])
    posterior = predicted[:-1, :, 0] * predicted[-2::-1, :, 1] * likelihood[:, None]
    by_chance = np.log(totals[:, :, 0, 0]).sum(axis=0)
    return softmax(by_chance) @ (posterior / (posterior @ ones)), float(by_chance.max())


def follow_sigma(energy: Array, is_gaussian: bool = True) -> Envelope | None:
    """The envelope of noise that has this `energy` at each sample, or None if there is too little to follow.

    Unless the noise `is_gaussian`, its energy scatters more, and a loud block is noise like any other.
    """
    size = max(MIN_BLOCK_SIZE, energy.size // MAX_BLOCKS)
    if energy.size < MIN_BLOCKS * size or not (means := _block_means(energy, size, is_gaussian)).any():
        return None
    log = np.log(np.maximum(means, means.max() / MAX_VARIANCE_RATIO if is_gaussian else means.mean() / 20))
    low, high = np.quantile(log, [0.1, 1])
    states = np.linspace(low, high, int(np.clip((high - low) / STATE_SPACING, 2, MAX_STATES)))
    # A mean of squares has a gamma distribution. This is its density over the log of the mean, with a peak of 1.
    shape = min(FREEDOM_PER_SAMPLE * size, MAX_FREEDOM) / (2 if is_gaussian else 4)
    excess = log[:, None] - states
    likelihood = np.exp(np.maximum(shape * (1 + excess - np.exp(excess)), -40))
    if is_gaussian:  # an event may have any size, so its density is spread over about five e-folds
        likelihood += EVENT_CHANCE / 5 * (excess > 0)
    posterior, log_likelihood = _forward_backward(likelihood)
    middles = (np.arange(means.size) + 0.5) * size - 0.5
    sigmas = np.interp(np.arange(energy.size), middles, posterior @ np.exp(states / 2))
    return Envelope(sigmas, log_likelihood - float(np.log(likelihood).sum(axis=0).max()))


def with_envelope(sigmas: Array, standard_error: float) -> NoiseModel:
    """White noise that has these σ."""
    sigma = float(np.sqrt(np.mean(sigmas**2)))
    return NoiseModel(sigma, standard_error=standard_error, envelope=sigmas / sigma)
