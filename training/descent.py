"""What the fits share: examples drawn on every core, a network's gradients, and the steps down them."""

import json
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import pairwise
from multiprocessing import get_context
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.random import Generator
from scipy import linalg
from tqdm import tqdm

from pesl1_core.numerics.network import Network, softmax
from pesl1_core.numerics.threads import one_blas_thread

T = TypeVar("T")

LEARNING_RATE, WEIGHT_DECAY = 2e-3, 0.03


def _seeded(make: Callable[[Generator], T], seed: Sequence[int], index: int) -> T:
    with one_blas_thread():
        return make(np.random.default_rng([*seed, index]))


def draw(
    make: Callable[[Generator], T], count: int, seed: Sequence[int], workers: int, label: str
) -> Iterator[T]:
    """Call `make` `count` times. Each call has a generator of its own, so any number of workers gives the same."""
    work, progress = partial(_seeded, make, seed), partial(tqdm, total=count, desc=label, disable=None)
    if workers == 1:
        yield from progress(map(work, range(count)))
        return
    with ProcessPoolExecutor(workers, get_context("spawn")) as pool:
        yield from progress(pool.map(work, range(count), chunksize=20))


def new_network(sizes: Sequence[int], rng: Generator) -> Network:
    """Random coefficients for three layers. The last starts small, so all outputs start about equal."""
    net: Network = {}
    for i, shape in enumerate(pairwise(sizes)):
        net[f"w{i}"] = rng.normal(0, (0.1 if i == 2 else 1) / shape[0] ** 0.5, shape).astype(np.float32)
        net[f"b{i}"] = np.zeros(shape[1], np.float32)
    return net


def forward(net: Network, inputs: np.ndarray) -> list[np.ndarray]:
    """The inputs, the two hidden layers and the scores."""
    layers = [inputs]
    for i in range(2):
        layers.append(np.maximum(layers[-1] @ net[f"w{i}"] + net[f"b{i}"], 0))
    return [*layers, layers[-1] @ net["w2"] + net["b2"]]


def backward(net: Network, layers: list[np.ndarray], slopes: np.ndarray) -> Network:
    """Backpropagate a loss that has these `slopes` by the scores."""
    found = {}
    for i in (2, 1, 0):
        found[f"w{i}"], found[f"b{i}"] = layers[i].T @ slopes, slopes.sum(axis=0)
        if i:
            slopes = (slopes @ net[f"w{i}"].T) * (layers[i] > 0)
    return found


def gradients(
    net: Network, inputs: np.ndarray, pull: Callable[[np.ndarray], np.ndarray], spread: float
) -> Network:
    """The gradients of a loss whose derivative by the softmax of the scores is `pull(weights)`.

    `spread` × the cross-entropy from equal weights is added, so that no output is written off early in the fit.
    """
    layers = forward(net, inputs)
    weights = softmax(layers[-1])
    pulled = pull(weights)
    slopes = weights * (pulled - np.vecdot(pulled, weights)[:, None])
    return backward(net, layers, slopes + spread * (weights - 1 / weights.shape[1]))


def averaged(nets: Sequence[Network]) -> Network:
    """One network whose scores are the mean of those of `nets`, which stand side by side in it."""
    w0, b0, w1, b1, w2, b2 = ([net[kind + layer] for net in nets] for layer in "012" for kind in "wb")
    first = {"w0": np.hstack(w0), "b0": np.hstack(b0), "w1": linalg.block_diag(*w1), "b1": np.hstack(b1)}
    return first | {"w2": np.vstack(w2) / len(nets), "b2": np.mean(b2, axis=0)}


class Adam:
    """Adam with decoupled weight decay, a warm-up, and a cap on the gradient's norm."""

    def __init__(self, net: Network, decay: float = WEIGHT_DECAY) -> None:
        self.decay = decay
        self.net, self.steps, self.usual_norm = net, 0, np.inf
        self.moments = {name: np.zeros((2, *values.shape), np.float32) for name, values in net.items()}

    def step(self, gradients: Network, rate: float) -> None:
        norm = float(np.sqrt(sum(np.vdot(g, g) for g in gradients.values())))
        capped = min(norm, 2 * self.usual_norm)
        self.usual_norm = 0.99 * self.usual_norm + 0.01 * capped if self.steps else norm
        self.steps += 1
        rate *= min(1, self.steps / 500)
        for name, gradient in gradients.items():
            mean, square = self.moments[name]
            gradient = gradient * (capped / norm) + 1e-12
            mean += 0.1 * (gradient - mean)
            square += 0.005 * (gradient * gradient - square)
            self.net[name] *= 1 - rate * self.decay
            self.net[name] -= rate * mean / (np.sqrt(square) + 1e-6)


def uncentred(net: Network, mean: np.ndarray) -> Network:
    """A network that was fitted on inputs less their `mean`, made to take them as they are."""
    return {**net, "b0": net["b0"] - mean @ net["w0"]}


def save(net: Network, path: Path, record: dict[str, Any], fingerprint: np.ndarray) -> None:
    """Store the coefficients in half precision, with a record of how they came about and what they were fitted for."""
    arrays: dict[str, Any] = {name: values.astype(np.float16) for name, values in net.items()}
    np.savez_compressed(
        path, **arrays, fingerprint=fingerprint.astype(np.float32), record=json.dumps(record, indent=1)
    )
