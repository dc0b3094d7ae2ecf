"""Small neural networks: the matrices w0, w1, w2 with the biases b0, b1, b2, and rectifiers between them."""

from functools import cache
from importlib.resources import files

import numpy as np

from ..validation import Floats

Network = dict[str, Floats]


@cache
def load(package: str, name: str) -> Network:
    """The coefficients in a package's .npz file. Its `record` and `fingerprint`, which are for tests, are left out."""
    with files(package).joinpath(name).open("rb") as file, np.load(file) as archive:
        return {key: archive[key].astype(np.float32) for key in archive.files if key[0] in "wb"}


def softmax(scores: Floats) -> Floats:
    """Positive weights that sum to 1 along the last axis."""
    weights = np.exp(np.maximum(scores - scores.max(axis=-1, keepdims=True), -30))
    return weights / weights.sum(axis=-1, keepdims=True)


def scores(net: Network, hidden: Floats) -> Floats:
    """Run the layers after the first, whose output `hidden` is overwritten."""
    for layer in (1, 2):
        np.maximum(hidden, 0, out=hidden)
        hidden = hidden @ net[f"w{layer}"]
        hidden += net[f"b{layer}"]
    return hidden
