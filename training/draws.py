"""Random numbers and curves, from which the simulated signals and noises are built."""

from collections.abc import Mapping
from typing import TypeVar

import numpy as np
from numpy.random import Generator
from scipy import fft

from pesl1_core.validation import Floats

T = TypeVar("T")
Ranges = Mapping[tuple[float, float], float]
"""Ranges of a number, each with the odds that it is drawn from."""


def log_uniform(rng: Generator, low: float, high: float) -> float:
    """Draw a number whose logarithm is uniform between those of `low` and `high`."""
    return float(np.exp(rng.uniform(np.log(low), np.log(max(low, high)))))


def one_of(rng: Generator, odds: Mapping[T, float]) -> T:
    """Draw a key, with a chance in proportion to its value."""
    chances = np.array(list(odds.values()), float)
    return list(odds)[rng.choice(len(odds), p=chances / chances.sum())]


def from_ranges(rng: Generator, odds: Ranges) -> float:
    """Draw one of the ranges, and a number within it."""
    return log_uniform(rng, *one_of(rng, odds))


def how_many(rng: Generator, n: int, spacing: int = 24) -> int:
    """A number of features for `n` samples, which are about `spacing` apart or more."""
    return int(log_uniform(rng, 1, max(3, min(n / spacing, 30 + n / 100))) + 0.5)


def standardised(v: Floats) -> Floats:
    """Scale to a standard deviation of 1."""
    return v / (np.std(v) or 1.0)


def smooth_curve(rng: Generator, n: int, cycles: float) -> Floats:
    """A smooth Gaussian curve of unit size with about `cycles` swings."""
    k = np.arange(2 * n)
    spectrum = rng.standard_normal(2 * n) * np.exp(-0.5 * (k / (4 * cycles)) ** 2)
    return standardised(fft.idct(spectrum, norm="ortho"))[n // 2 : n // 2 + n]
