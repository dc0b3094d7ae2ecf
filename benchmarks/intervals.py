"""How often `Result.interval` holds the clean signal: `python -m benchmarks.intervals [FOLDER]`.

FOLDER adds real recordings, as `benchmarks.recordings` reads them. Their truth has noise of its own, which no band
should cover, so their figures are lower bounds. With `--memory`, it compares the band's memory with `denoise`'s.
"""

import argparse
import time
import tracemalloc
from collections.abc import Callable, Iterator
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from pesl1_core import SIGNALS, denoise, make_signal
from pesl1_core.validation import Floats
from training.draws import log_uniform
from training.noises import NOISES
from training.signals import FAMILIES, random_signal

from .markdown import print_table

LEVELS = (0.5, 0.8, 0.9, 0.95, 0.99)
_USUAL = LEVELS.index(0.95)
LENGTHS = (256, 512, 1024)
DRAWS = 2
LONG = 2_000_000
"""The length at which memory is measured."""
AMPLITUDES = (1.5, 30.0)
"""The range of the clean signal's standard deviation, in units of the noise's."""

Case = tuple[Floats, Floats, dict[str, Any]]  # clean, noisy, and the arguments of `denoise`


class Outcome(NamedTuple):
    """The share inside at each level, the 95 % band's width over the noise's own, and its time over denoising's."""

    inside: list[float]
    width: float
    cost: float


def with_error_bars(rng: Generator, clean: Floats) -> Case:
    bars = rng.lognormal(0, 0.7, clean.size)
    return clean, rng.normal(clean, bars), {"sigma": bars}


def with_gaps(rng: Generator, clean: Floats) -> Case:
    """A tenth of the samples is missing at random, and another tenth in one stretch."""
    places = np.arange(clean.size) / clean.size
    gaps = (rng.random(clean.size) < 0.1) | (np.abs(places - rng.random()) < 0.05)
    return clean, np.where(gaps, np.nan, rng.normal(clean)), {"nan_policy": "fill"}


def with_a_noise_sample(rng: Generator, clean: Floats) -> Case:
    kind = NOISES[rng.choice(["correlated", "band_limited"])]
    _, noise = kind(rng, np.zeros(clean.size + 1000))
    return clean, clean + noise[1000:], {"noise_sample": noise[:1000]}


def unaided(kind: str) -> Callable[[Generator, Floats], Case]:
    return lambda rng, clean: (*NOISES[kind](rng, clean), {})


SETTINGS = {kind.replace("_", " "): unaided(kind) for kind in NOISES} | {
    "error bars": with_error_bars,
    "filled gaps": with_gaps,
    "coloured, with a noise sample": with_a_noise_sample,
}


def measure(clean: Floats, noisy: Floats, arguments: dict[str, Any]) -> Outcome:
    start = time.process_time()
    result = denoise(noisy, **arguments)
    middle = time.process_time()
    bands = [result.interval(level) for level in LEVELS]
    cost = (time.process_time() - middle) / (middle - start)
    low, high = bands[_USUAL]
    own_width = 2 * 1.96 * np.sqrt(np.nanmean((noisy - clean) ** 2))
    inside = [float(np.mean((low <= clean) & (clean <= high))) for low, high in bands]
    width = np.median(high - low) / own_width if own_width else np.inf  # a signal may have no noise at all
    return Outcome(inside, float(width), cost)


def simulated(rng: Generator) -> Iterator[tuple[str, str, Outcome]]:
    for signal, setting, _ in product([*SIGNALS, *FAMILIES], SETTINGS, range(DRAWS)):
        n = int(rng.choice(LENGTHS))
        shape = make_signal(signal, n) if signal in SIGNALS else random_signal(signal, n, rng)
        clean = shape / shape.std() * log_uniform(rng, *AMPLITUDES)
        yield signal, setting, measure(*SETTINGS[setting](rng, clean))


def summary(name: str, outcomes: list[Outcome]) -> list[Any]:
    shares = 100 * np.mean([outcome.inside for outcome in outcomes], axis=0)
    width, cost = np.median([(outcome.width, outcome.cost) for outcome in outcomes], axis=0)
    return [name, *(f"{share:.0f}" for share in shares), width, cost]


def show(title: str, groups: dict[str, list[Outcome]]) -> None:
    everything = [outcome for outcomes in groups.values() for outcome in outcomes]
    rows = [summary(name, outcomes) for name, outcomes in (groups | {"**all**": everything}).items()]
    print_table(title, ["", *(f"{100 * level:g} %" for level in LEVELS), "width", "cost"], rows)


def recorded(path: Path) -> Outcome:
    with np.load(path) as case:
        return measure(case["truth"].astype(np.float64), case["noisy"].astype(np.float64), {})


def peak_megabytes(noisy: Floats, arguments: dict[str, Any]) -> tuple[float, float]:
    """The most memory that is allocated at once while denoising, and then while the band is worked out."""
    tracemalloc.start()
    result = denoise(noisy, **arguments)
    denoising = tracemalloc.get_traced_memory()[1]
    tracemalloc.reset_peak()
    result.interval()
    band = tracemalloc.get_traced_memory()[1]  # this includes the result, which is still held
    tracemalloc.stop()
    return denoising / 1e6, band / 1e6


def show_memory(rng: Generator) -> None:
    clean, rows = 10 * make_signal("doppler", LONG), []
    for setting in ("white", "counts", "error bars"):
        _, noisy, arguments = SETTINGS[setting](rng, clean)
        denoising, band = peak_megabytes(noisy, arguments)
        rows.append([setting, f"{denoising:.0f}", f"{band:.0f}", band / denoising])
    print_table(f"Peak memory on {LONG:,} samples (MB)", ["noise", "`denoise`", "`interval`", "ratio"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--memory", action="store_true", help="measure the band's memory instead")
    arguments = parser.parse_args()
    if arguments.memory:
        show_memory(np.random.default_rng(2024))
        return
    folder = arguments.folder
    by_signal: dict[str, list[Outcome]] = {}
    by_setting: dict[str, list[Outcome]] = {}
    for signal, setting, outcome in simulated(np.random.default_rng(2024)):
        by_signal.setdefault(signal, []).append(outcome)
        by_setting.setdefault(setting, []).append(outcome)
    show("Clean samples inside the band, by signal (%)", by_signal)
    show("Clean samples inside the band, by noise (%)", by_setting)
    if folder:
        paths = sorted(folder.glob("*.npz"))
        show(
            "True samples inside the band, on real recordings (%)",
            {path.stem: [recorded(path)] for path in paths},
        )


if __name__ == "__main__":
    main()
