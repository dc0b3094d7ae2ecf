"""What every method is made of."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pywt

from ..noise.model import NoiseModel
from ..numerics.filter_banks import filter_bank
from ..options import OPTIONS, check_option
from ..results import Band, Ingredient
from ..thresholds import shrink
from ..validation import Array, Floats, Integers

GROUPS = NOTE, CLASSIC, BEYOND, OWN = "The note's", "Classic", "Beyond the note", "Your own"

HUGE = 1e9
"""In a method's units, where the signal lies within ±2. Any σ or θ above it has the same effect."""

PER_SIGNAL = ("noise_sample",)
"""Keywords that bring a method data, with a row for each row of `x`. They are not settings, so not `options`."""


class Ability(Enum):
    """What a method may be able to do beyond denoising."""

    TAKES_NOISE_SAMPLE = auto()
    TAKES_ERROR_BARS = auto()
    GIVES_INTERVAL = auto()
    FINDS_THE_NOISE = auto()  # it works out the kind of noise, and not only its σ


@dataclass
class Trace:
    """Collects the bands and the blend while a method runs on one signal."""

    bands: list[Band] = field(default_factory=list)
    blend: list[Ingredient] = field(default_factory=list)
    variance: Floats | None = None  # of the estimate at each sample, over that of the noise
    explains: bool = True  # False if only the variance is wanted, since the bands take many times its memory

    def add_band(
        self,
        name: str,
        span: tuple[float, float],
        coefficients: Array,
        threshold: float,
        *,
        mode: str = "soft",
        slope: float | None = None,
        wavelet: str | None = None,
        recompute: Callable[[], Array] | None = None,
        after: Array | None = None,
    ) -> None:
        """Record a band. With `recompute`, which must give `coefficients` again, they are not kept.

        `after` is what the method left of them, if that does not follow from the threshold.
        """
        left = shrink(coefficients, threshold, mode) if after is None else after
        radius, survivors = float(np.abs(left).sum()), int(np.count_nonzero(left))
        source = recompute or coefficients.astype(np.float64)
        size, theta = coefficients.size, float(threshold)
        band = Band(name, *span, size, radius, theta, survivors, mode, slope, wavelet, source, _after=after)
        self.bands.append(band)

    def rescale(self, scale: float) -> None:
        """Turn the bands from the method's units into the caller's."""
        self.bands = [
            replace(band, radius=band.radius * scale, threshold=band.threshold * scale, _scale=scale)
            for band in self.bands
        ]


Recorder = Callable[[Array, Trace], None]
"""Fills a trace, given a matrix with the one row that it belongs to."""


class Output(NamedTuple):
    """What a method returns for a matrix of signals: one row or value each, or None where it used none.

    A method that gives no `recorders` is run again for a row whose bands are asked for.
    """

    signal: Array
    sigma: Array | None
    level: Integers | None = None
    iterations: Integers | None = None
    noise: list[NoiseModel] | None = None
    recorders: list[Recorder] | None = None


class Context(NamedTuple):
    """For a method with a third positional argument: where 0 lies in each scaled row, and its share of threads."""

    zeros: Array
    workers: int


@dataclass(frozen=True)
class Method:
    """One entry of the registry.

    `function(x, trace, *, options...)` denoises each row of `x` on its own and must not change `x`. The
    rows come centred and scaled to about ±1, and the options come checked. `trace` is None, or a `Trace`
    to fill when `x` has one row. A third argument may be named `context` (see `Context`), or `units` for what 1
    stands for in each row. `own_choices` holds the values of those options for which this method takes others
    than `OPTIONS` lists.
    """

    name: str
    label: str
    summary: str
    function: Callable[..., Output]
    group: str = BEYOND
    own_choices: Mapping[str, tuple[str, ...]] = field(default_factory=dict, hash=False)
    abilities: frozenset[Ability] = frozenset()

    def can(self, ability: Ability) -> bool:
        return ability in self.abilities

    @cached_property
    def parameters(self) -> dict[str, inspect.Parameter]:
        """All that the function takes, by name."""
        return dict(inspect.signature(self.function).parameters)

    @cached_property
    def options(self) -> dict[str, Any]:
        """The function's keyword-only arguments and their defaults; None stands for automatic."""
        keywords = (p for p in self.parameters.values() if p.kind is p.KEYWORD_ONLY)
        return {p.name: p.default for p in keywords if p.name not in PER_SIGNAL}

    def choices(self, option: str) -> tuple[str, ...]:
        """The values that this method takes for `option`; empty unless they are a few names."""
        return self.own_choices.get(option, OPTIONS[option].choices)

    def check(self, option: str, value: Any, length: int) -> Any:
        """Return `value` if this method can take it for `option`, on signals of `length` samples."""
        return check_option(option, value, length, self.choices(option))


def deepest_useful_level(length: int, wavelet: str) -> int:
    """Below this level the wavelet is longer than the signal, so every coefficient feels the ends."""
    return max(pywt.dwt_max_level(length, filter_bank(wavelet).analysis_low.size), 1)


def by_level(x: Array, levels: Integers, run: Callable[[Any, int], Array]) -> Array:
    """Call `run(rows, level)` once for each level, with an index of the rows that have it."""
    if (levels == levels[0]).all():
        return run(slice(None), int(levels[0]))
    signal = np.empty_like(x)
    for level in np.unique(levels):
        signal[levels == level] = run(levels == level, int(level))
    return signal
