"""What each of `adaptive`'s candidates is worth: `python -m benchmarks.ablation`.

A small gate is fitted with all of them. Then each is taken out in turn, and the gate is refitted briefly. The
table gives the loss in dB, in the mean and for the family of signals that loses most.
"""

from collections.abc import Collection
from functools import partial

import numpy as np

from pesl1_core.methods.adaptive.blend import gather
from pesl1_core.methods.adaptive.features import PER_CANDIDATE, SCALES
from pesl1_core.noise.model import NoiseModel
from pesl1_core.numerics import network
from pesl1_core.numerics.network import Network
from pesl1_core.validation import Floats
from training import descent, gate
from training.signals import FAMILIES

from .markdown import print_table

SIGNALS, SIGNALS_PER_FAMILY, EPOCHS = 6000, 60, 8


def validation_examples(family: str, workers: int) -> gate.Examples:
    parts = descent.draw(
        partial(gate.example, families=[family]), SIGNALS_PER_FAMILY, (0, 3), workers, family
    )
    return gate.Examples(*map(np.concatenate, zip(*parts, strict=True)))


def mean_gain(net: Network, mean: Floats, examples: gate.Examples) -> float:
    weights = network.softmax(network.scores(net, (examples.features - mean) @ net["w0"] + net["b0"]))
    squares = (np.vecdot(examples.errors, weights[:, None]) ** 2).mean(axis=1)
    return float(-10 * np.log10(gate.by_signal(squares * examples.share)).mean())


def gains_without(
    dropped: Collection[int], net: Network, mean: Floats, examples: gate.Examples, tests: list[gate.Examples]
) -> Floats:
    """The mean gain on each of `tests`, after a refit without the `dropped` candidates and their features."""
    kept = ~np.isin(np.arange(examples.errors.shape[2]), list(dropped))
    inputs = np.ones(mean.size, bool)
    inputs[: kept.size * PER_CANDIDATE * SCALES] = np.tile(kept, PER_CANDIDATE * SCALES)

    def reduced(whole: gate.Examples) -> gate.Examples:
        features, errors = whole.features.compress(inputs, axis=1), whole.errors.compress(kept, axis=2)
        return whole._replace(features=features, errors=errors)

    smaller = {**net, "w0": net["w0"][inputs], "w2": net["w2"][:, kept], "b2": net["b2"][kept]}
    smaller = {name: values.copy() for name, values in smaller.items()}
    gate.descend(smaller, reduced(examples), mean[inputs], 1, False, np.random.default_rng(0))
    return np.array([mean_gain(smaller, mean[inputs], reduced(test)) for test in tests])


def main() -> None:
    examples, tests = (
        gate.draw_examples(SIGNALS, 0, 2),
        [validation_examples(family, 2) for family in FAMILIES],
    )
    net, mean = gate.fit(examples, EPOCHS, np.random.default_rng(0))
    whole, rows = gains_without((), net, mean, examples, tests), []
    for index, name in enumerate(gather(10 * np.sin(np.arange(5000.0)), NoiseModel(1.0)).names):
        losses = whole - gains_without([index], net, mean, examples, tests)
        rows.append([index, name, losses.mean(), losses.max(), list(FAMILIES)[losses.argmax()]])
    print_table("The loss without each candidate (dB)", ["", "candidate", "mean", "most", "in family"], rows)


if __name__ == "__main__":
    main()
