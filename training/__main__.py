"""Fit both networks of `adaptive` from nothing, score them, and put them into the package."""

import argparse
import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import numpy as np
from numpy.random import Generator

import pesl1_core
from benchmarks.markdown import print_table
from pesl1_core import denoise, snr
from pesl1_core.numerics import network
from pesl1_core.numerics.threads import one_blas_thread

from . import descent, gate, selector
from .draws import log_uniform
from .noises import NOISES
from .signals import FAMILIES, UNSEEN, random_signal

PACKAGE = Path(pesl1_core.__file__).parent
SELECTOR, GATE = PACKAGE / "noise/selector.npz", PACKAGE / "methods/adaptive/gate.npz"
SELECTOR_SIZE = {"signals": 32_000, "epochs": 24}
GATE_SIZE = {"signals": 36_000, "epochs": 12}
VALIDATION_SIGNALS = 40  # of each family


def validation_gain(family: str, rng: Generator) -> float:
    """The gain of `denoise` on a new signal, in white noise three times out of four."""
    kind = "white" if rng.random() < 0.75 else rng.choice(["correlated", "band_limited", "ambient"])
    shape = random_signal(family, int(log_uniform(rng, 250, 4000)), rng)
    clean, noisy = NOISES[kind](rng, shape / (shape.std() * log_uniform(rng, 0.01, 1)))
    return float(snr(clean, denoise(noisy).signal) - snr(clean, noisy))


def validate(seed: int) -> dict[str, dict[str, float]]:
    """The mean and the worst gain in dB for each family, and for those that were and were not fitted on."""
    gains = {
        family: list(
            descent.draw(partial(validation_gain, family), VALIDATION_SIGNALS, (seed, 4, i), 1, family)
        )
        for i, family in enumerate(FAMILIES)
    }
    fitted = [gain for family in FAMILIES if family not in UNSEEN for gain in gains[family]]
    unseen = [gain for family in UNSEEN for gain in gains[family]]
    gains |= {"all families in the fit": fitted, "all families outside it": unseen}
    return {
        name: {"mean": round(float(np.mean(v)), 2), "worst": round(min(v), 2)} for name, v in gains.items()
    }


@contextmanager
def restored_on_failure(*paths: Path) -> Iterator[None]:
    """Put the files back after an error or Ctrl+C, since the old gate does not suit a new selector.

    A process that is killed restores nothing; `git restore` then does.
    """
    before = {path: path.read_bytes() for path in paths if path.exists()}
    try:
        yield
    except BaseException:
        for path, content in before.items():
            path.write_bytes(content)
        raise


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m training", description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument(
        "--workers", type=int, default=os.cpu_count(), help="any number gives the same result"
    )
    arguments = parser.parse_args()
    seed, workers = arguments.seed, arguments.workers
    record, nets = {"command": f"python -m training --seed {seed}", "seed": seed}, {}
    with one_blas_thread(), restored_on_failure(SELECTOR, GATE):
        for path, train, size in ((SELECTOR, selector.train, SELECTOR_SIZE), (GATE, gate.train, GATE_SIZE)):
            nets[path] = train(size["signals"], size["epochs"], seed, workers), size
            descent.save(nets[path][0], path, record | size)
            network.load.cache_clear()
    scores = validate(seed)
    for path, (net, size) in nets.items():
        descent.save(net, path, record | size | {"validation gain in dB": scores})
    rows = [
        (name, "no" if name in UNSEEN or "outside" in name else "yes", *s.values())
        for name, s in scores.items()
    ]
    print_table("Gain on new signals (dB)", ["family", "fitted on", "mean", "worst"], rows)


if __name__ == "__main__":
    main()
