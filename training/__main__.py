"""Fit networks of `adaptive` from nothing, put them into the package, and judge the result."""

import argparse
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import pesl1_core
from pesl1_core.numerics import network
from pesl1_core.numerics.threads import one_blas_thread
from pesl1_core.validation import Floats

from . import decision, descent, fingerprints, gate, selector
from .validation import RUNS, validate

PACKAGE = Path(pesl1_core.__file__).parent


class Fit(NamedTuple):
    """Where a network is kept, and how it is made: `train(signals, epochs, seed, workers)`."""

    path: Path
    train: Callable[[int, int, int, int], network.Network]
    fingerprint: Callable[[], Floats]
    signals: int
    epochs: int

    def record(self, seed: int) -> dict[str, object]:
        command = f"python -m training {self.path.stem} --seed {seed}"
        return {"command": command, "seed": seed, "signals": self.signals, "epochs": self.epochs}


FITS = {
    "selector": Fit(PACKAGE / "noise/selector.npz", selector.train, fingerprints.of_the_selector, 32_000, 24),
    "gate": Fit(PACKAGE / "methods/adaptive/gate.npz", gate.train, fingerprints.of_the_gate, 36_000, 12),
    "decision": Fit(PACKAGE / "noise/decision.npz", decision.train, fingerprints.of_the_decision, 21_000, 40),
}
"""Each is fitted on the results of those before it."""


@contextmanager
def restored_on_failure(*paths: Path) -> Iterator[None]:
    """Put the files back after an error or Ctrl+C, since an old network does not suit a new one before it.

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
    parser.add_argument("networks", nargs="+", choices=FITS, help="the networks to fit")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument(
        "--workers", type=int, default=os.cpu_count(), help="any number gives the same result"
    )
    arguments = parser.parse_args()
    seed, workers = arguments.seed, arguments.workers
    fits = [fit for name, fit in FITS.items() if name in arguments.networks]
    with one_blas_thread(), restored_on_failure(*(fit.path for fit in fits)):
        for fit in fits:
            net = fit.train(fit.signals, fit.epochs, seed, workers)
            descent.save(net, fit.path, fit.record(seed), fit.fingerprint())
            network.load.cache_clear()
    print("On families of signal outside the fit, by kind of noise (gains in dB):")
    for group, figures in validate(RUNS, seed, workers).items():
        print(f"{group}: {', '.join(f'{name} {value}' for name, value in figures.items())}")


if __name__ == "__main__":
    main()
