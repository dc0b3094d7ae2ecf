"""The default's gain for each family of signal in each kind of noise, against stored figures.

`python -m benchmarks.scorecard` lists the cells that have fallen behind, which a mean would hide, and fails if there
are any. After a change that is meant, `python -m benchmarks.scorecard --tsv > benchmarks/scorecard.tsv` renews the
figures.
"""

import argparse
import csv
import zlib
from collections.abc import Iterator, Mapping
from itertools import product
from pathlib import Path

import numpy as np

from pesl1_core import denoise, snr
from training.problems import Problem, make_problem

from .markdown import print_table

Cell = tuple[str, str]
STORED = Path(__file__).with_suffix(".tsv")
FAMILIES = ("trend", "peaks", "steps", "beats", "epidemic", "tides", "titration", "nerve")
"""The last four are in no fit."""
KINDS = (
    *(
        "white",
        "heavy_tailed",
        "lopsided",
        "scattered",
        "outcomes",
        "counts",
        "shot_and_read",
        "over_decades",
    ),
    *("correlated", "band_limited", "high_passed", "drifting", "in_passages", "rounded", "held"),
    *("interference", "extremes", "fading", "clustered_counts", "averaged", "pulsating"),
)
"""The last six are in no fit."""
RUNS = ((60, 0.2), (300, 0.1), (300, 0.4), (1500, 0.1), (1500, 0.4))
"""The length, and the noise's σ over the signal's, of each run of a cell."""
MAX_SHORTFALL = 1.5
"""In dB. A cell has fallen behind if it gains this much less than its stored figure."""


def problems(family: str, kind: str) -> Iterator[Problem]:
    rng = np.random.default_rng(zlib.crc32(f"{family} {kind}".encode()))
    return (make_problem(rng, family, kind, n, size) for n, size in RUNS)


def mean_gain(cell: Cell) -> float:
    gains = [snr(p.clean, denoise(p.noisy).signal) - snr(p.clean, p.noisy) for p in problems(*cell)]
    return float(np.mean(gains))


def stored_gains() -> dict[Cell, float]:
    rows = csv.DictReader(STORED.read_text("utf-8").splitlines(), delimiter="\t")
    return {(row["family"], row["noise"]): float(row["gain"]) for row in rows}


def fallen_behind(gains: Mapping[Cell, float], stored: Mapping[Cell, float]) -> list[Cell]:
    return [cell for cell, gain in gains.items() if gain < stored[cell] - MAX_SHORTFALL]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--tsv", action="store_true", help="print the figures in the form in which they are stored"
    )
    as_tsv = parser.parse_args().tsv
    gains = {cell: mean_gain(cell) for cell in product(FAMILIES, KINDS)}
    if as_tsv:
        print("family\tnoise\tgain", *(f"{f}\t{k}\t{gain:.1f}" for (f, k), gain in gains.items()), sep="\n")
        return
    rows = [[kind, *(gains[family, kind] for family in FAMILIES)] for kind in KINDS]
    print_table("Gain by kind of noise and family of signal (dB)", ["noise", *FAMILIES], rows)
    stored = stored_gains()
    print(
        f"\nThe mean is {np.mean(list(gains.values())):.2f} dB, and {np.mean(list(stored.values())):.2f} is stored."
    )
    if behind := fallen_behind(gains, stored):
        rows = [[*cell, gains[cell], stored[cell]] for cell in behind]
        print_table("Cells that have fallen behind", ["family", "noise", "gain", "stored"], rows)
        raise SystemExit(1)


if __name__ == "__main__":
    main()
