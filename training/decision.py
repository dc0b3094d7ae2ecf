"""Fit the decision of `pesl1_core/noise/decision.py`. It needs the selector and the gate, so comes last."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy import special
from tqdm import tqdm

from pesl1_core.methods.adaptive import without_noise
from pesl1_core.noise.decision import BEST, HARM, SHARES, with_nothing
from pesl1_core.noise.estimate import hear_proposals
from pesl1_core.noise.proposals import PROPOSERS
from pesl1_core.numerics.network import Network
from pesl1_core.numerics.scaling import normalise_one
from pesl1_core.validation import Flags, Floats, Integers

from . import descent
from .problems import (
    BROAD_CORNERS,
    CLEAN_CORNERS,
    CORNERS,
    RARE_CORNERS,
    SLOW_CORNERS,
    Problem,
    corner_problem,
    fitted_problem,
)

PROBLEMS: dict[int, tuple[Callable[[Generator], Problem], float]] = {
    3: (fitted_problem, 8),
    5: (partial(corner_problem, CORNERS), 6),
    6: (partial(corner_problem, RARE_CORNERS), 3),
    7: (partial(corner_problem, SLOW_CORNERS), 2),
    8: (partial(corner_problem, BROAD_CORNERS), 1),
    9: (partial(corner_problem, CLEAN_CORNERS), 1),
}
"""By the number of their random stream: where the problems come from, and how many parts of the whole."""
HIDDEN, MEMBERS, BATCH = (64, 32), 4, 64
LEARNING_RATE, WEIGHT_DECAY = 3e-3, 0.3
JITTER = 0.5
"""The width of the uniform noise that is added to each standardised feature, so that no single one is relied on."""
LOSS_FACTOR, RUINOUS_LOSS = 4.0, 5.0
HARMFUL_LOSS = 1.5
"""In dB. The network predicts the probability that a proposal loses more than this."""
TEMPERATURE = 0.25
"""In dB. Actions whose expected costs are about this close are mixed."""
PRICES = {
    **{"steady": 0.0, "counts": 0.0, "growing": 0.2, "proportional": 0.25},
    **{"drifting": 0.45, "coloured": 0.4, "independent": 0.55},
}
"""In dB: what a model must gain over the plain one, so that noise is given the simplest name that fits it."""
PART_PRICE = 0.25
"""The same for removing a model's noise only in part, or not at all."""
UNNOTICED_ERROR = 3e-4
"""Where there is no noise, errors are measured against this share of the signal's σ."""


class Example(NamedTuple):
    """One problem's proposals by name, the evidence on each, and what each leaves.

    `products` has the mean products of the errors of the proposals' estimates, and last of the noisy samples', over the
    noise's variance. A mixture with weights w thus leaves wᵀ·products·w of the noise's variance.
    """

    names: tuple[str, ...]
    evidence: Floats
    products: Floats


def try_proposals(problem: Problem) -> Example:
    """Denoise the problem under each proposal."""
    noisy, centre, scale = normalise_one(problem.noisy)
    clean, zero = (problem.clean - centre) / scale, -centre / scale
    proposals, evidence = hear_proposals(noisy, zero)
    errors = np.array([*(without_noise(noisy, zero, model) for model in proposals.values()), noisy]) - clean
    if problem.kind == "over_decades":  # such curves are read on a log scale, so the relative error counts
        errors /= clean - zero
    products = errors @ errors.T / noisy.size
    if products[-1, -1] < 1e-20:
        products += (UNNOTICED_ERROR * clean.std()) ** 2
    return Example(tuple(proposals), evidence, products / products[-1, -1])


def example(draw_problem: Callable[[Generator], Problem], rng: Generator) -> Example:
    problem = draw_problem(rng)
    while not np.ptp(problem.noisy):
        problem = draw_problem(rng)
    return try_proposals(problem)


class Table(NamedTuple):
    """Examples as arrays indexed [example, proposal, …], with a place for every proposer.

    `costs` has a last axis for the actions. `best` is the place of the proposal that does best, or one past the last
    place if removing nothing does.
    """

    is_present: Flags
    evidence: Floats
    costs: Floats
    best: Integers
    harms: Flags


def gain_of(weights: Floats, products: Floats) -> Floats:
    """The gain in dB of the mixtures whose proposals have these `weights` along the last axis."""
    weights = np.concatenate([weights, 1 - weights.sum(axis=-1, keepdims=True)], axis=-1)
    return -10 * np.log10(np.maximum(np.vecdot(weights @ products, weights), 1e-6))


def cost_of(gain: Floats) -> Floats:
    """Minus the gain, with a loss counted `LOSS_FACTOR` times. Past `RUINOUS_LOSS`, a loss hardly grows any more."""
    return np.where(gain > 0, -gain, LOSS_FACTOR * RUINOUS_LOSS * np.log1p(np.abs(gain) / RUINOUS_LOSS))


def tabulate(examples: Sequence[Example]) -> Table:
    shape, names = (len(examples), len(PROPOSERS)), list(PROPOSERS)
    is_present, gains = np.zeros(shape, bool), np.zeros((*shape, SHARES.size), np.float32)
    evidence = np.zeros((*shape, examples[0].evidence.shape[1]), np.float32)
    for row, each in enumerate(examples):
        places = [names.index(name) for name in each.names]
        is_present[row, places], evidence[row, places] = True, each.evidence
        gains[row, places] = gain_of(np.eye(len(places))[:, None] * SHARES[:, None], each.products)
    prices = np.array([PRICES[name] for name in names])[:, None] - PART_PRICE * (SHARES == 1)
    costs = (cost_of(gains) + prices).astype(np.float32)
    in_full = np.c_[np.where(is_present, costs[..., 0], np.inf), np.full(len(costs), HARMFUL_LOSS)]
    return Table(is_present, evidence, costs, in_full.argmin(axis=1), gains[..., 0] < -HARMFUL_LOSS)


def loss_and_slopes(scores: Floats, table: Table, temperature: float) -> tuple[float, Floats]:
    """The loss of the network's `scores` [example, proposal, output], and its derivative by them.

    The loss is the expected cost of an action that is drawn by its weight, less `temperature` times the entropy of the
    weights. At its minimum each weight is in proportion to exp(−expected cost / temperature). To that are added the
    cross-entropies of the two predictions: which proposal is best, and which do harm.
    """
    count, slopes = len(scores), np.zeros_like(scores)
    masked = np.where(table.is_present[..., None], scores, -np.inf)
    weights = with_nothing(masked[..., : SHARES.size].reshape(count, -1))
    costs = np.pad(table.costs.reshape(count, -1), ((0, 0), (0, 1))) + temperature * np.log(weights)
    expected = np.vecdot(weights, costs)
    slopes[..., : SHARES.size] = (weights * (costs - expected[:, None]))[:, :-1].reshape(table.costs.shape)
    chances, is_best = with_nothing(masked[..., BEST]), np.eye(scores.shape[1] + 1)[table.best]
    slopes[..., BEST] = (chances - is_best)[:, :-1]
    slopes[..., HARM] = special.expit(scores[..., HARM]) - table.harms
    misjudged = np.logaddexp(0, np.where(table.harms, -1, 1) * scores[..., HARM])[table.is_present].sum()
    loss = expected.sum() - np.sum(is_best * np.log(chances)) + misjudged
    return float(loss), slopes * table.is_present[..., None]


def fit_one(table: Table, epochs: int, rng: Generator) -> Network:
    rows = table.evidence[table.is_present]
    mean, spread = rows.mean(axis=0), np.maximum(rows.std(axis=0), 0.2)
    net = descent.new_network([mean.size, *HIDDEN, HARM + 1], rng)
    adam, batches = descent.Adam(net, WEIGHT_DECAY), max(len(table.best) // BATCH, 1)
    for epoch in tqdm(range(epochs), desc="decision: epochs", disable=None):
        for i, chosen in enumerate(np.array_split(rng.permutation(len(table.best)), batches)):
            left, batch = 1 - (epoch + i / batches) / epochs, Table._make(part[chosen] for part in table)
            inputs = (batch.evidence[batch.is_present] - mean) / spread
            inputs += JITTER * (rng.random(inputs.shape, np.float32) - 0.5)
            layers = descent.forward(net, inputs)
            scores = np.zeros((*batch.is_present.shape, HARM + 1), np.float32)
            scores[batch.is_present] = layers[-1]
            # A high temperature at first keeps an action from being written off before its evidence is understood.
            _, slopes = loss_and_slopes(scores, batch, TEMPERATURE + 3 * left**3)
            adam.step(descent.backward(net, layers, slopes[batch.is_present]), LEARNING_RATE * left)
    return descent.uncentred({**net, "w0": net["w0"] / spread[:, None]}, mean)


def fit(examples: Sequence[Example], epochs: int, rng: Generator) -> Network:
    """The mean of several networks, which errs less than one on signals that are unlike any in the fit."""
    table = tabulate(examples)
    return descent.averaged([fit_one(table, epochs, rng) for _ in range(MEMBERS)])


def train(signals: int, epochs: int, seed: int, workers: int) -> Network:
    examples: list[Example] = []
    whole = sum(parts for _, parts in PROBLEMS.values())
    for stream, (draw_problem, parts) in PROBLEMS.items():
        make, count = partial(example, draw_problem), round(signals * parts / whole)
        examples += descent.draw(make, count, (seed, stream), workers, "decision: signals")
    return fit(examples, epochs, np.random.default_rng(seed))
