"""The one decision about the noise: a small network weighs the proposals by the gain that it expects of each.

It sees each proposal's evidence in turn. An *action* is to remove one proposal's noise, whole or in part, or to remove
nothing. `make train` fits the network, `decision.npz`, on simulated problems, with a loss costing several times what an
equal gain earns.
"""

from typing import NamedTuple

import numpy as np
from scipy import special

from ..numerics import network
from ..validation import Floats

SHARES = np.array([1.0, 0.6, 0.3])
"""How much of a proposal's noise each of its actions removes."""
BEST, HARM = SHARES.size, SHARES.size + 1
"""The network's outputs are a score for each action, and then these two."""
MIN_WEIGHT_RATIO = 0.5
"""This share of the heaviest action's weight is taken off every action's. Most then vanish, so that one run of the
blend usually suffices. The rest fade in gradually, so that the weights do not jump when the samples change a little."""


class Decision(NamedTuple):
    """For each proposal: how much of its noise to remove, the probability that it is the best, and that it does harm.

    What `weights` lacks of 1 goes to the samples as they are, and what `probabilities` lacks to "there is no noise".
    """

    weights: Floats
    probabilities: Floats
    risks: Floats


def with_nothing(scores: Floats) -> Floats:
    """The softmax along the last axis, beside a last choice, to remove nothing, whose score is always 0."""
    return network.softmax(np.concatenate([scores, np.zeros_like(scores[..., :1])], axis=-1))


def from_scores(scores: Floats) -> Decision:
    """The decision that follows from the network's outputs, indexed [proposal, output]."""
    actions = with_nothing(scores[:, : SHARES.size].ravel())
    actions = np.maximum(actions - MIN_WEIGHT_RATIO * actions.max(), 0)
    weights = actions[:-1].reshape(-1, SHARES.size) @ SHARES / actions.sum()
    return Decision(weights, with_nothing(scores[:, BEST])[:-1], special.expit(scores[:, HARM]))


def score(evidence: Floats) -> Floats:
    """The network's outputs for each row of `evidence`."""
    net = network.load(__package__, "decision.npz")
    return network.scores(net, evidence @ net["w0"] + net["b0"]).astype(np.float64)
