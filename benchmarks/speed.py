"""Speed and memory as ratios to scikit-image in the same run, printed as Markdown."""

import importlib
import io
import itertools
import math
import subprocess
import sys
import tempfile
import time
import tracemalloc
import zipfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from skimage.restoration import cycle_spin, denoise_wavelet

from pesl1_core import METHODS, add_noise, denoise, make_signal, reproduce_table, threshold_rule
from pesl1_core.experiments.table1 import printed_rows
from pesl1_core.validation import Array

Work = Callable[[], object]

RELEASE = "b15b066"
_SAME_SETTINGS = {"level": 4, "iterations": 10}


def peer(x: Array) -> Array:
    """scikit-image's cycle spinning: 10 shifts, sym4, 4 levels, one worker."""
    return cycle_spin(x, denoise_wavelet, 9, func_kw={"wavelet": "sym4", "wavelet_levels": 4}, workers=1)


def noisy(n: int) -> Array:
    return add_noise(make_signal("piece-regular", n), 0.1, rng=0)


def best_times(*works: Work, rounds: int) -> list[float]:
    """The least time of each piece of work. They take turns, so that all meet the same machine."""
    times = np.empty((rounds, len(works)))
    for turn, index in np.ndindex(times.shape):
        start = time.perf_counter()
        works[index]()
        times[turn, index] = time.perf_counter() - start
    return times.min(axis=0).tolist()


def peak_bytes(work: Work) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def peer_on_the_table() -> None:
    for row in printed_rows():
        for x in add_noise(np.tile(make_signal(row.signal), (300, 1)), row.noise, rng=0):
            peer(x)


def against_the_peer() -> None:
    print("| work | ours | peer | our time / the peer's |\n| --- | --- | --- | --- |")
    short, long = noisy(1024), noisy(2**20)
    wavelet = partial(denoise, method="pes-wavelet", level=4, shifts=10)
    cases: list[tuple[str, Work, Work, int]] = [
        ("`pes-wavelet`, N = 1024", partial(wavelet, short), partial(peer, short), 200),
        ("`pes-wavelet`, N = 2^20", partial(wavelet, long), partial(peer, long), 5),
        ("Table 1, 300 trials", reproduce_table, peer_on_the_table, 2),
        ("`adaptive`, N = 1024", partial(denoise, short, "adaptive"), partial(peer, short), 30),
        ("`adaptive`, N = 2^20", partial(denoise, long, "adaptive"), partial(peer, long), 3),
        ("the same, `workers=2`", partial(denoise, long, workers=2), partial(peer, long), 3),
    ]
    for name, work, peer_work, rounds in cases:
        ours, theirs = best_times(work, peer_work, rounds=rounds)
        print(f"| {name} | {1e3 * ours:,.1f} ms | {1e3 * theirs:,.1f} ms | {ours / theirs:.2f} |")
    peak = peak_bytes(partial(denoise, long, "adaptive"))
    print(f"\n`adaptive` at N = 2^20 allocates at most {peak / 1e6:.0f} MB.\n")


def released_denoise(folder: Path) -> Callable[[Array], object]:
    """`denoise` as it was at RELEASE, unpacked from git into `folder` and imported under another name."""
    archive = subprocess.run(
        ["git", "archive", "--format=zip", RELEASE, "pesl1_core"], capture_output=True, check=True
    ).stdout
    with zipfile.ZipFile(io.BytesIO(archive)) as files:
        files.extractall(folder)
    (folder / "pesl1_core").rename(folder / "pesl1_released")
    sys.path.append(str(folder))
    return importlib.import_module("pesl1_released").denoise


def against_the_release() -> None:
    """Costly candidates are skipped where the signal is smooth, so a busy signal is timed too."""
    print(f"| `adaptive` over release {RELEASE} | time | memory |\n| --- | --- | --- |")
    busy = add_noise(np.tile(make_signal("ecg"), 1024), 0.1, rng=0)
    cases = {"N = 1024": (noisy(1024), 60), "N = 2^20": (noisy(2**20), 3), "N = 2^20, heartbeats": (busy, 3)}
    with tempfile.TemporaryDirectory() as folder:
        released = released_denoise(Path(folder))
        for name, (x, rounds) in cases.items():
            ours, theirs = partial(denoise, x), partial(released, x)
            times = best_times(ours, theirs, rounds=rounds)
            print(f"| {name} | {times[0] / times[1]:.2f} | {peak_bytes(ours) / peak_bytes(theirs):.2f} |")
    print()


def own_rules() -> None:
    """A rule from outside against `universal`, with the same θ and the same transform."""
    function = threshold_rule(lambda band: band.sigma * math.sqrt(2 * math.log(band.size)))
    rules = function, threshold_rule("sigma*sqrt(2*log(K))")
    print("| over `universal` | a function | a formula |\n| --- | --- | --- |")
    batch = np.tile(noisy(1024), (300, 1))
    cases = {
        "N = 1024": (noisy(1024), 200),
        "N = 2^20": (noisy(2**20), 5),
        "300 signals of 1024": (batch, 10),
    }
    for (name, (x, rounds)), shifts in itertools.product(cases.items(), (1, 10)):
        works = (
            partial(denoise, x, each, wavelet="sym4", level=5, shifts=shifts)
            for each in ("universal", *rules)
        )
        base, *times = best_times(*works, rounds=rounds)
        print(f"| {name}, `shifts={shifts}` | {times[0] / base:.2f} | {times[1] / base:.2f} |")
    print()


def growth() -> None:
    print("| N = 10^6 against 10^5 | time | memory |\n| --- | --- | --- |")
    signals = noisy(10**5), noisy(10**6)
    for name, method in METHODS.items():
        options: dict[str, Any] = {
            key: value for key, value in _SAME_SETTINGS.items() if key in method.options
        }
        small, large = (partial(denoise, x, name, **options) for x in signals)
        times = best_times(small, large, rounds=2 if name == "adaptive" else 7)
        print(f"| `{name}` | {times[1] / times[0]:.1f} | {peak_bytes(large) / peak_bytes(small):.1f} |")
    print()


def main() -> None:
    against_the_peer()
    if Path(".git").exists():
        against_the_release()
    own_rules()
    growth()


if __name__ == "__main__":
    main()
