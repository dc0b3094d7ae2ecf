"""The note's pyramids: split off a high-pass part h, project it, and add it back, x ← x − h + project(h)."""

from functools import cache, lru_cache, partial

import numpy as np

from ..bandwidth import choose_levels, power_spectrum
from ..numerics.filters import filter_centred, gain
from ..options import MAX_AUTOMATIC_ITERATIONS
from ..projections import project_rows
from ..sigma import given_or_estimated
from ..transform import band_span
from ..validation import Array, Integers
from .base import NOTE, Method, Output, Trace, by_level

# The iteration counts among which SURE chooses, and the number of frequency bins on which it is worked out.
_CANDIDATES = np.unique(np.geomspace(1, MAX_AUTOMATIC_ITERATIONS, 48).round().astype(np.int64))
_SPECTRUM_BINS = 2048


@cache
def pyramid_high_pass() -> Array:
    """The authors' 7 taps. Their sum of 5e-7 is removed, or an offset would drift as iterations add up."""
    from scipy.signal import remez

    taps = remez(7, [0, 0, 0.45, 0.5], [0, 1])
    return taps - taps.mean()


def stage_high_pass(stage: int) -> Array:
    """The complement of a Hamming-windowed sinc with cut-off π/2^stage and 2·2^stage + 1 taps."""
    half = 2**stage
    low = np.sinc(np.arange(-half, half + 1) / half) * np.hamming(2 * half + 1)
    taps = -low / low.sum()
    taps[half] += 1
    return taps


def pyramid_response(iterations: int | Integers, omega: Array) -> Array:
    """The gain of the pyramid's linear part, (1 − H(ω))^iterations."""
    return (1 - gain(pyramid_high_pass(), omega)) ** iterations


def multistage_response(level: int, omega: Array) -> Array:
    """The gain of the multistage pyramid's low-pass filters in a row."""
    return np.prod([1 - gain(stage_high_pass(stage), omega) for stage in range(1, level + 1)], axis=0)


def pyramid_step(x: Array, taps: Array, boundary: str, projection: str) -> tuple[Array, Array, float]:
    """Return x − h + project(h), then the first row's h and threshold."""
    high = filter_centred(x, taps, boundary)
    kept = project_rows(high, projection)
    smoother = x - high
    smoother[kept.row, kept.column] += kept.value
    return smoother, high[0], kept.threshold[0]


class _Replay:
    """Recomputes an iteration's high-pass part, since keeping all of them would fill the memory."""

    def __init__(self, x: Array, boundary: str, projection: str) -> None:
        self._step = partial(pyramid_step, taps=pyramid_high_pass(), boundary=boundary, projection=projection)
        self._first = self._latest = (0, x)

    def high_pass(self, index: int) -> Array:
        latest = self._latest
        done, x = latest if latest[0] <= index else self._first
        for _ in range(done, index):
            x = self._step(x)[0]
        self._latest = (index, x)
        return self._step(x)[1]


def _choose_iterations(
    x: Array, iterations: int | None, sigma: float | None
) -> tuple[Integers, Array | None]:
    """The caller's count for every row or else each row's own, and σ if that took one.

    A row's own count minimises SURE of the linear part G. In the DCT that is Σ (1 − G)²X² + 2σ² Σ G.
    """
    if iterations is not None:
        return np.full(len(x), iterations), None
    sigmas = given_or_estimated(x, sigma)
    starts, misfit, freedom = _sure_terms(x.shape[1])
    power = np.add.reduceat(power_spectrum(x), starts, axis=1)
    risk = np.einsum("rb,cb->rc", power, misfit) + 2 * sigmas[:, None] ** 2 * freedom
    return _CANDIDATES[risk.argmin(axis=1)], sigmas


@lru_cache(maxsize=8)
def _sure_terms(n: int) -> tuple[Integers, Array, Array]:
    """Where each group of DCT bins starts, then (1 − G)² in each group and Σ G for every candidate."""
    starts = np.arange(0, n, -(-n // _SPECTRUM_BINS))
    widths = np.diff(starts, append=n)
    response = pyramid_response(_CANDIDATES[:, None], np.pi * (starts + (widths - 1) / 2) / n)
    return starts, (1 - response) ** 2, response @ widths


def pes_pyramid(
    x: Array,
    trace: Trace | None,
    *,
    iterations: int | None = None,
    sigma: float | None = None,
    boundary: str = "symmetric",
    projection: str = "two-step",
) -> Output:
    """Repeat the step with the 7-tap filter. σ serves only to choose the iteration count."""
    counts, sigmas = _choose_iterations(x, iterations, sigma)
    taps, replay = pyramid_high_pass(), _Replay(x, boundary, projection)
    signal, done = x.copy(), 0
    for count in np.unique(counts):
        rows = signal[counts >= count]
        for index in range(done, count):
            rows, high, threshold = pyramid_step(rows, taps, boundary, projection)
            if trace:
                again = partial(replay.high_pass, index)
                trace.add_band(f"iteration {index + 1}", _pyramid_span(), high, threshold, recompute=again)
        signal[counts >= count], done = rows, count
    return Output(signal, sigmas, iterations=counts)


@cache
def _pyramid_span() -> tuple[float, float]:
    """The frequencies at which the 7-tap filter passes at least half."""
    omega = np.linspace(0, np.pi, 1025)
    return float(omega[np.argmax(gain(pyramid_high_pass(), omega) >= 0.5)]), np.pi


def pes_multistage(
    x: Array,
    trace: Trace | None,
    *,
    level: int | None = None,
    sigma: float | None = None,
    boundary: str = "symmetric",
    projection: str = "two-step",
) -> Output:
    """Take the step once at each of the cut-offs π/2, π/4, … π/2^L. σ serves only to choose L."""
    levels, sigmas = choose_levels(x, level, sigma)

    def run(rows: slice, depth: int) -> Array:
        signal = x[rows]
        for stage in range(1, depth + 1):
            signal, high, threshold = pyramid_step(signal, stage_high_pass(stage), boundary, projection)
            if trace:
                trace.add_band(f"stage {stage}", band_span(stage), high, threshold)
        return signal

    return Output(by_level(x, levels, run), sigmas, levels)


PYRAMID = Method(
    "pes-pyramid",
    "PES-ℓ1 pyramid",
    "The method behind the note's best column: a 7-tap high-pass part is projected, again and again.",
    pes_pyramid,
    NOTE,
)
MULTISTAGE = Method(
    "pes-multistage",
    "PES-ℓ1 multistage",
    "The note's block diagram: one projection at each of the cut-offs π/2, π/4, … π/2^L.",
    pes_multistage,
    NOTE,
)
