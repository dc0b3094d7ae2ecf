"""Fit the gate of `adaptive`, which weighs the candidates. It needs the spectrum selector, so comes second."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from tqdm import tqdm

from pesl1_core.methods.adaptive import features
from pesl1_core.methods.adaptive.blend import gather
from pesl1_core.noise.colour import from_sample
from pesl1_core.noise.estimate import estimate_noise
from pesl1_core.noise.model import NoiseModel
from pesl1_core.numerics.network import Network
from pesl1_core.numerics.scaling import normalise
from pesl1_core.validation import Array, Floats

from . import descent
from .draws import Ranges, from_ranges, log_uniform
from .noises import NOISES, swelling
from .signals import DENSE, SPARSE, random_signal

CELLS_PER_SIGNAL = 64
HIDDEN, BATCH = (112, 56), 512
KINDS = {
    **{"white": 0.58, "correlated": 0.07, "band_limited": 0.09, "ambient": 0.09, "drifting": 0.01},
    **{"counts": 0.07, "shot_and_read": 0.02, "multiplicative": 0.01, "rounded": 0.06},
}
FAMILIES = (*SPARSE, *SPARSE, *DENSE, *["pieces"] * 4, "steps", "peaks", "marked", "mixture")
"""A family is drawn as often as it stands here."""
SMOOTHNESS = 0.12
"""The weight of the error's slope beside the error itself, so that smooth stretches come out smooth."""
_LENGTHS: Ranges = {(16, 200): 0.1, (200, 3000): 0.81, (3000, 15_000): 0.09}
_SIGMAS = {(1e-4, 0.01): 0.12, (0.01, 0.1): 0.33, (0.06, 0.5): 0.49, (0.5, 3): 0.06}  # over the signal's peak
_COLOURED = ("correlated", "band_limited", "ambient")
_READINGS = {
    **dict.fromkeys(_COLOURED, "coloured"),
    **dict.fromkeys(("shot_and_read", "multiplicative"), "growing"),
    **{"white": "steady", "rounded": "steady", "drifting": "drifting", "counts": "counts"},
}
"""The right value of the option `noise` for each kind. The decision is fitted after the gate, so cannot be asked."""


class Examples(NamedTuple):
    """Cells drawn from many signals, `CELLS_PER_SIGNAL` in a row from each.

    `errors` is indexed [cell, sample in cell, candidate], in units of the true σ. With the weights
    `share`, the cells of a signal give an unbiased estimate of its mean squared error.
    """

    features: np.ndarray
    errors: np.ndarray
    share: np.ndarray
    length: np.ndarray


def _draw_problem(rng: Generator, families: Sequence[str]) -> tuple[Floats, Array, NoiseModel]:
    """A clean signal, a noisy copy within ±2, and the noise as it is estimated or as a caller might describe it."""
    n, sigma = int(from_ranges(rng, _LENGTHS)), from_ranges(rng, _SIGMAS)
    kind, family = str(rng.choice(list(KINDS), p=list(KINDS.values()))), rng.choice(families)
    if kind == "ambient" and rng.random() < 0.5:  # such noise lies under long recordings, and is often loud
        n, sigma = int(log_uniform(rng, 3000, 15_000)), log_uniform(rng, 0.02, 0.3)
    usual = {"ambient": "sound", "rounded": "smooth"}.get(kind)
    if usual in families and rng.random() < 0.4:
        family = usual
    clean, noisy = NOISES[kind](rng, random_signal(family, n, rng) / sigma)
    if kind == "ambient" and rng.random() < 0.4:
        noisy = swelling(rng, clean, noisy)
    if not np.ptp(noisy):
        return _draw_problem(rng, families)
    (noisy,), centre, scale = scaled = normalise(np.array([noisy], np.float64))
    clean = (clean - centre.item()) / scale.item()
    noise, told = noisy - clean, rng.random()
    if kind in _COLOURED and told < 0.25 and n >= 64:
        return clean, noisy, from_sample(noise - noise.mean())
    if kind != "white" or told > 0.15:
        return clean, noisy, estimate_noise(noisy, scaled.zeros.item(), _READINGS[kind])
    return clean, noisy, NoiseModel(float(noise.std() * rng.lognormal(0, 0.02)))


def _true_noise(model: NoiseModel, clean: Floats, noisy: Array) -> Floats:
    """What a perfect blend would remove from the stabilised samples."""
    if model.transform:
        noisy = model.transform.stabilise(noisy)
        grid = np.linspace(noisy.min() - 3, noisy.max() + 3, 20_000)
        clean = np.interp(clean, model.transform.invert(grid), grid)
    return (noisy - clean) / (1 if model.envelope is None else model.envelope)


def systematic_sample(chances: np.ndarray, count: int, offset: float) -> np.ndarray:
    """`count` indices, each about as often as its chance says: evenly spaced points on the running sum.

    `offset`, from 0 to 1, shifts the points. The last index takes all that the others leave, since
    rounding can make the chances add up to a little less than 1.
    """
    return np.searchsorted(np.cumsum(chances)[:-1], (np.arange(count) + offset) / count)


def example(rng: Generator, families: Sequence[str] = FAMILIES) -> Examples:
    """Run every candidate on one random problem."""
    while True:
        clean, noisy, model = _draw_problem(rng, families)
        true_sigma = np.sqrt(np.mean((noisy - clean) ** 2))
        sigmas = np.broadcast_to(model.sigmas_at(np.asarray(clean, np.float64)), clean.shape)
        if model.hold_lengths is None and 0.2 * true_sigma < np.sqrt(np.mean(sigmas**2)) < 2 * true_sigma:
            break  # No blend can mend a model that is further off.
    pool = gather(model.stabilise(noisy) / model.sigma, model)
    wanted = features.in_cells([_true_noise(model, clean, noisy) / model.sigma])
    errors = ((wanted - pool.removed) * features.in_cells([sigmas / true_sigma])).transpose(1, 0, 2)
    # Cells where the better candidates err most are drawn more often, and count less in return.
    squared = (errors**2).mean(axis=1)
    hardness = squared[:, np.argsort(squared.mean(axis=0))[:6]].mean(axis=1) + 1e-9
    chance = 0.5 * hardness / hardness.sum() + 0.5 / hardness.size
    cells = systematic_sample(chance, CELLS_PER_SIGNAL, rng.random())
    *finer, joined = features.local_features(pool.removed, pool.leverage)
    for values in reversed(finer):
        joined = np.hstack([values, features.refine(joined, len(values))])
    general = np.tile(features.context(noisy.size, model), (cells.size, 1))
    return Examples(
        np.hstack([joined[cells], general]).astype(np.float16),
        errors[cells].astype(np.float32),
        (1 / (chance[cells] * chance.size)).astype(np.float32),
        np.full(cells.size, noisy.size, np.float32),
    )


def by_signal(values: np.ndarray) -> np.ndarray:
    """The mean over each signal's cells."""
    return values.reshape(-1, CELLS_PER_SIGNAL).mean(axis=1)


class Loss:
    """The mean over signals of log MSE and log mean squared slope, by weighting each with 1 / its latest value."""

    def __init__(self, examples: Examples) -> None:
        self.examples, self.batch = examples, np.zeros(0, int)
        self.squares, self.scales = np.zeros((2, 2, len(examples.share)), np.float32)

    def reweigh(self) -> None:
        """Take the latest errors as the measure of each signal."""
        share, length = self.examples.share, by_signal(self.examples.length)
        mse, slope = (by_signal(squares * share) for squares in self.squares)
        # Harm counts double, and an error of less than a few samples' noise counts no further.
        importance = (
            np.where(mse > 0.9, 2, 1) / (mse + 2 / length),
            SMOOTHNESS / (slope + 0.02 * mse + 0.02 / length),
        )
        self.scales[:] = share * np.repeat(importance, CELLS_PER_SIGNAL, axis=1)

    def pull(self, weights: np.ndarray) -> np.ndarray:
        """The derivative by the weights of the cells in `batch`, up to a constant factor."""
        errors, (by_size, by_slope) = self.examples.errors[self.batch], self.scales[:, self.batch, None]
        blended = np.vecdot(errors, weights[:, None])
        steps = np.diff(blended)
        self.squares[:, self.batch] = (blended**2).mean(axis=1), (steps**2).mean(axis=1)
        bends = np.diff(steps, prepend=np.float32(0), append=np.float32(0))
        return np.einsum("bsk,bs->bk", errors, by_size * blended - by_slope * bends)


def descend(net: Network, examples: Examples, mean: Floats, epochs: int, fresh: bool, rng: Generator) -> None:
    """Improve `net`, which takes the features less their `mean`. A first pass only measures its errors."""
    adam, loss, batches = descent.Adam(net), Loss(examples), max(len(examples.share) // BATCH, 1)
    for epoch in tqdm(range(-1, epochs), desc="gate: epochs", disable=None if fresh else True):
        for i, loss.batch in enumerate(np.array_split(rng.permutation(len(examples.share)), batches)):
            left = min(1 - (epoch + i / batches) / epochs, 1)
            spread = 0.02 * left**6 if fresh else 0.0
            found = descent.gradients(net, examples.features[loss.batch] - mean, loss.pull, spread)
            if epoch >= 0:
                adam.step(found, descent.LEARNING_RATE * left * (1 if fresh else 0.4))
        loss.reweigh()


def draw_examples(signals: int, seed: int, workers: int) -> Examples:
    parts = descent.draw(example, signals, (seed, 2), workers, "gate: signals")
    return Examples(*map(np.concatenate, zip(*parts, strict=True)))


def fit(examples: Examples, epochs: int, rng: Generator) -> tuple[Network, Floats]:
    """A gate fitted from nothing, and the mean that it expects to be taken from the features."""
    mean = examples.features[::7].mean(axis=0, dtype=np.float64).astype(np.float32)
    net = descent.new_network([mean.size, *HIDDEN, examples.errors.shape[2]], rng)
    descend(net, examples, mean, epochs, True, rng)
    return net, mean


def train(signals: int, epochs: int, seed: int, workers: int) -> Network:
    return descent.uncentred(*fit(draw_examples(signals, seed, workers), epochs, np.random.default_rng(seed)))
