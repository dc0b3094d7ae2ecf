"""Random denoising problems, on which the decision about the noise is fitted and judged."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from pesl1_core.validation import Array

from .draws import Ranges, from_ranges, log_uniform, one_of
from .noises import NOISES, UNSEEN_NOISES, swelling
from .signals import DENSE, EVERYDAY, SPARSE, UNSEEN, random_signal

PLAIN = (
    "trend",
    "trend",
    "smooth",
    "smooth",
    "peaks",
    "peaks",
    "steps",
    "pieces",
    "tones",
    "beats",
    "singular",
)
"""The signals that most people bring, and so those that are most often seen in the rarer kinds of noise."""
NOISE_LIKE = (
    *DENSE,
    *DENSE,
    "digital",
    "rough",
    "erratic",
    "erratic",
    "responses",
    "responses",
    "textured",
    "activity",
)
FITTED = (*SPARSE, *DENSE, *EVERYDAY)
KINDS = {
    **{"white": 40, "absent": 3, "held": 1.5, "counts": 1.5, "rounded": 3},
    **{"correlated": 9, "band_limited": 5, "ambient": 4, "high_passed": 2.5},
    **{"drifting": 3, "in_passages": 4, "shot_and_read": 2.5, "multiplicative": 1.5, "over_decades": 2},
    **{"scattered": 4.5, "outcomes": 4, "heavy_tailed": 4, "lopsided": 3.5, "bounded": 1.5},
}
"""How often each kind of noise is drawn, in per cent."""
LENGTHS: Ranges = {(16, 48): 7, (48, 200): 15, (200, 700): 36, (700, 2500): 34, (2500, 12_000): 8}
NOISE_SIZES: Ranges = {(1e-4, 0.006): 4, (0.006, 0.06): 24, (0.06, 0.7): 64, (0.7, 4): 6.5, (30, 100): 1.5}
"""The noise's σ over the signal's. The last range is noise alone."""
FAINT_NOISE_SIZES: Ranges = {(1e-3, 0.006): 8, (0.006, 0.06): 50, (0.06, 0.5): 42}


class Problem(NamedTuple):
    family: str
    kind: str
    clean: Array
    noisy: Array


def make_problem(rng: Generator, family: str, kind: str, n: int, noise_size: float) -> Problem:
    shape = random_signal(family, n, rng)
    clean, noisy = NOISES[kind](rng, shape / (shape.std() * noise_size))
    if kind in ("white", "ambient", "correlated") and rng.random() < 0.06:
        noisy = swelling(rng, clean, noisy)
    if (
        kind in ("white", "band_limited", "heavy_tailed") and rng.random() < 0.4
    ):  # many quantities are positive
        offset = np.ptp(noisy) * rng.exponential(0.3) - noisy.min()
        clean, noisy = clean + offset, noisy + offset
    if kind in ("white", "band_limited", "correlated") and noise_size < 1 and rng.random() < 0.1:
        step = rng.uniform(0.2, 1.5)  # a converter that is fine enough for the noise
        noisy = step * np.round(noisy / step)
    return Problem(family, kind, np.asarray(clean, np.float64), np.asarray(noisy, np.float64))


def fitted_problem(rng: Generator) -> Problem:
    """A problem of the families and the kinds of noise that are in the fit."""
    kind, n = one_of(rng, KINDS), int(from_ranges(rng, LENGTHS))
    families: Sequence[str] = PLAIN if rng.random() < 0.7 else FITTED
    sizes = NOISE_SIZES
    # Signals that look like noise come mostly with faint white noise, which is where a wrong model costs most.
    if kind == "white" and rng.random() < 0.55:
        families, sizes = NOISE_LIKE, FAINT_NOISE_SIZES
    elif kind in ("white", "absent"):
        families = (*FITTED, "steps", "pieces", *["digital"] * (10 if kind == "absent" else 0))
    elif kind == "ambient" and rng.random() < 0.6:
        families, n = ("sound", "sound", "beats"), int(from_ranges(rng, {(2000, 12_000): 1}))
    if kind in ("correlated", "band_limited", "ambient", "high_passed", "held", "in_passages"):
        n = max(n, int(from_ranges(rng, {(100, 500): 1})))
    return make_problem(rng, str(rng.choice(families)), kind, n, from_ranges(rng, sizes))


class Corner(NamedTuple):
    """A range of problems in which signal and noise are easily mixed up."""

    families: tuple[str, ...]
    kinds: tuple[str, ...]
    lengths: tuple[float, float]
    noise_sizes: tuple[float, float]


_COLOURED = ("correlated", "band_limited", "ambient")
CORNERS = {
    # Short records that are nearly clean, and short noisy ones beside them.
    Corner(
        ("responses", "responses", "textured", "peaks", "beats", *DENSE), ("white",), (16, 160), (0.003, 0.1)
    ): 18,
    Corner(PLAIN, ("white",), (16, 160), (0.05, 0.7)): 7,
    # Rough or busy signals in faint noise, and plain signals in the noise that they resemble.
    Corner(("rough", "erratic", "erratic", "banded"), ("white",), (150, 4000), (0.005, 0.4)): 15,
    Corner(("textured", "activity", "banded", "sound"), ("white",), (300, 5000), (0.003, 0.1)): 12,
    Corner(("crowded", "crowded", "rough", "banded", "textured"), _COLOURED, (300, 2000), (0.003, 0.1)): 5,
    Corner(PLAIN, _COLOURED, (250, 3000), (0.05, 0.7)): 14,
    # Loud noise under sound and heartbeats.
    Corner(
        ("sound", "sound", "sound", "beats"), ("ambient", "crowd", "in_bursts"), (3000, 14_000), (0.2, 1.2)
    ): 7,
    # Levels without noise, and random outcomes that are nothing but levels.
    Corner(
        ("digital", "digital", "steps", "sticks", "beats", "responses"), ("absent",), (60, 2500), (1, 1)
    ): 8,
    Corner(("digital",), ("white", "white", "held"), (100, 2500), (0.003, 0.1)): 4,
    Corner(PLAIN, ("outcomes",), (100, 2500), (1, 1)): 4,
    # Noise alone.
    Corner(("smooth",), ("white", "white", "white", "bounded", "counts"), (16, 4000), (10, 100)): 3,
}
"""Of these `fitted_problem` alone would show the fit too few. The numbers say how often each is drawn."""


RARE_CORNERS = {
    # Signals that fill the band, or come and go, and noise that does the same.
    Corner(("intermittent",), ("white",), (200, 5000), (0.005, 0.4)): 26,
    Corner(("sweeps", "sweeps", "chirps", "tones"), ("white",), (64, 1500), (0.003, 0.6)): 20,
    Corner(("memoryless",), ("white",), (30, 4000), (0.01, 0.3)): 4,
    Corner(PLAIN, ("in_passages", "drifting", "drifting"), (200, 2500), (0.03, 0.6)): 10,
    # Noise that is hardly more than the arithmetic's error.
    Corner((*PLAIN, "pieces", "pieces", "steps"), ("white",), (100, 3000), (1e-10, 1e-4)): 12,
    # Single lines, which must stay, and curves that are rounded coarsely or fall through decades.
    Corner(("sticks", "marked"), ("white", "white", "shot_and_read"), (100, 3000), (0.01, 0.5)): 8,
    Corner(("smooth", "trend", "peaks"), ("rounded",), (300, 4000), (0.01, 0.3)): 8,
    Corner(("chirps", "tones", "smooth", "peaks"), ("over_decades",), (100, 1500), (1, 1)): 7,
    Corner(("smooth", "trend"), ("multiplicative", "shot_and_read"), (200, 2500), (1, 1)): 5,
}
"""Problems that `fitted_problem` never or hardly ever draws."""


SLOW_CORNERS = {
    Corner(("walk",), ("white",), (40, 5000), (0.002, 0.3)): 48,
    Corner(("activity",), ("white",), (500, 5000), (0.002, 0.08)): 20,
    Corner(PLAIN, ("correlated",), (250, 3000), (0.05, 0.7)): 17,
    Corner(("steps", "steps", "digital", "smooth", "beats"), ("flickering",), (500, 5000), (1, 1)): 15,
}
"""Slow wandering that is signal, and slow wandering that is noise."""


BROAD_CORNERS = {
    Corner(("chord",), ("white",), (300, 6000), (0.01, 0.4)): 35,
    Corner(("sweeps", "chirps"), ("white",), (100, 1500), (0.3, 1.2)): 15,
    Corner(
        ("singular", "singular", "steps", "peaks", "pieces"), ("band_limited",), (1000, 10_000), (0.005, 0.4)
    ): 35,
    Corner(("sound",), ("crowd", "ambient"), (5000, 14_000), (0.5, 1.3)): 15,
}
"""Signals that fill the whole band, and noise that fills only a part of it."""


CLEAN_CORNERS = {
    Corner(("events", "schedule"), ("absent", "absent", "white"), (40, 4000), (0.002, 0.1)): 65,
    Corner(("undulating",), ("absent", "white"), (100, 5000), (1e-5, 0.03)): 35,
}
"""Signals without noise, or nearly so, that look like random outcomes or like filtered noise."""


def corner_problem(corners: Mapping[Corner, float], rng: Generator) -> Problem:
    """A problem from one of the `corners`."""
    corner = one_of(rng, corners)
    family, kind = str(rng.choice(corner.families)), str(rng.choice(corner.kinds))
    return make_problem(
        rng, family, kind, int(log_uniform(rng, *corner.lengths)), log_uniform(rng, *corner.noise_sizes)
    )


def unseen_problem(rng: Generator) -> Problem:
    """A problem whose family of signal is outside the fit: in white noise, in the fit's other kinds, or in new ones."""
    others = {kind: odds for kind, odds in KINDS.items() if kind not in ("white", "absent")}
    kind = (one_of(rng, others), "white", str(rng.choice(list(UNSEEN_NOISES))))[rng.integers(3)]
    family, n = str(rng.choice(list(UNSEEN))), int(from_ranges(rng, LENGTHS))
    return make_problem(rng, family, kind, n, from_ranges(rng, NOISE_SIZES))
