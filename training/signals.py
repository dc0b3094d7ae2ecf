"""All families of simulated signals, by name."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from pesl1_core.validation import Array, Floats

from .dense_signals import banded, crowded, digital, impacts, many_sinusoids, modulated
from .draws import log_uniform, standardised
from .everyday_signals import (
    activity,
    chord,
    erratic,
    events,
    intermittent,
    memoryless,
    responses,
    schedule,
    sticks,
    sweeps,
    textured,
    trend,
    undulating,
    walk,
)
from .sparse_signals import beats, chirps, marked, peaks, pieces, rough, singular, smooth, sound, steps, tones
from .unseen_signals import (
    barcode,
    chaos,
    clipped_audio,
    epidemic,
    fringes,
    nerve,
    speckle,
    stick_slip,
    tides,
    titration,
)

Family = Callable[[Generator, int], Floats]


def mixture(rng: Generator, n: int) -> Floats:
    """Two of the sparse families, added or one after the other."""
    simple = [family for family in SPARSE.values() if family is not mixture]
    first, second = (standardised(simple[i](rng, n)) for i in rng.integers(len(simple), size=2))
    if rng.random() < 0.3:
        return np.where(
            np.arange(n) < rng.uniform(0.2, 0.8) * n, first - first.mean(), second - second.mean()
        )
    return first + log_uniform(rng, 0.05, 1) * second


def _by_name(*families: Family) -> dict[str, Family]:
    return {family.__name__: family for family in families}


SPARSE = _by_name(smooth, steps, pieces, singular, peaks, tones, chirps, beats, sound, rough, marked, mixture)
DENSE = _by_name(digital, modulated, crowded, impacts, banded, many_sinusoids)
EVERYDAY = _by_name(trend, responses, textured, activity, sticks, erratic)
RARE = _by_name(intermittent, sweeps, memoryless, walk, chord, events, schedule, undulating)
UNSEEN = _by_name(
    chaos, barcode, speckle, fringes, stick_slip, clipped_audio, nerve, epidemic, tides, titration
)
FAMILIES = SPARSE | DENSE | UNSEEN | EVERYDAY | RARE


def random_signal(family: str, n: int, rng: Generator) -> Array:
    """Draw `n` samples of the family, with mean 0 and largest magnitude 1, in either direction and sign."""
    v = np.zeros(n)
    while np.ptp(v) < 1e-9:
        v = np.asarray(FAMILIES[family](rng, n), np.float64)
    v = rng.choice([-1, 1]) * (v - v.mean())[:: rng.choice([-1, 1])]
    return v / np.abs(v).max()
