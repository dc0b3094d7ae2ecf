"""What is done to one signal before its method runs, and undone afterwards."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..validation import Array, Integers
from .angles import rewrap, unwrap
from .fill import fill_gaps
from .grid import SampleGrid
from .hum import find_hum, is_separable
from .spikes import without_spikes
from .tones import without_tones


@dataclass(frozen=True, eq=False)
class Preprocessing:
    """The checked arguments of `denoise` that say what to do around the method.

    `noise_sample` and `error_bars` have a row for each signal.
    """

    has_gaps: bool
    fill: bool
    positions: Array | None
    period: float | None
    spikes: bool
    hum: float | None
    rate: float | None
    noise_sample: np.ndarray | None
    error_bars: Array | None

    @property
    def noise_is_shown(self) -> bool:
        return self.noise_sample is not None or self.error_bars is not None

    @property
    def is_needed(self) -> bool:
        steps = (self.has_gaps, self.period, self.spikes, self.hum)
        return any(steps) or self.positions is not None or self.noise_is_shown

    def for_part(self, take: Callable[[np.ndarray], Array]) -> "Preprocessing":
        """The same for the real or the imaginary part. A real noise sample serves both."""
        if self.noise_sample is None or not np.iscomplexobj(self.noise_sample):
            return self
        return replace(self, noise_sample=take(self.noise_sample))


@dataclass(frozen=True, eq=False)
class Preprocessed:
    """One signal without its gaps, in the order of its positions: as `given`, and as `samples` for the method.

    `spikes`, `hum` and `tones` are what was removed; the first two are None if they were not sought.
    """

    grid: SampleGrid
    given: Array
    samples: Array
    noise_sample: Array | None
    error_bars: Array | None
    spikes: Integers | None
    hum: tuple[float, ...] | None
    tones: tuple[float, ...]


def preprocess(row: Array, index: int, asked: Preprocessing) -> Preprocessed:
    """Prepare signal `index`, in which NaN marks a gap. Its noise sample goes through the same steps."""
    grid = SampleGrid.of(row, asked.positions)
    if grid.positions[0] == grid.positions[-1]:
        raise ValueError("The positions are all the same, so they give the samples no order. Leave them out.")
    if asked.hum and asked.rate:
        _require_separable(asked.hum, asked.rate, grid.times[-1])
    given, noise_sample, tones = row[grid.rows], None, tuple[float, ...]()
    samples, places, hum = _clean(given, grid.times, asked)
    if asked.noise_sample is not None:
        shown = asked.noise_sample[index]
        shown, _, _ = _clean(shown, np.arange(shown.size, dtype=np.float64), asked)
        samples, noise_sample, tones = without_tones(samples, grid.times, shown)
    error_bars = None if asked.error_bars is None else asked.error_bars[index, grid.rows]
    spikes = None if places is None else np.sort(grid.rows[places])
    return Preprocessed(grid, given, samples, noise_sample, error_bars, spikes, hum, tones)


def restore(estimate: Array, signal: Preprocessed, asked: Preprocessing) -> tuple[Array, Array]:
    """The estimate with the caller's order, gaps and range of angles, and the error of each filled gap."""
    grid, errors = signal.grid, np.zeros(0)
    whole = grid.spread(estimate)
    if asked.fill and grid.gaps.size:
        whole[grid.gaps], errors = fill_gaps(grid.positions, estimate, grid.gap_positions)
    if asked.period:
        whole = rewrap(whole, grid.spread_into_gaps(signal.given), asked.period)
    return whole, errors


def _clean(
    samples: Array, times: Array, asked: Preprocessing
) -> tuple[Array, Integers | None, tuple[float, ...] | None]:
    """The samples unwrapped and without hum and spikes; the spikes' places; and the hum's frequencies."""
    places = hum = None
    if asked.period:
        samples = unwrap(samples, asked.period)
    if asked.hum and asked.rate:
        lines = find_hum(samples, times, 2 * np.pi * asked.hum / asked.rate)
        samples = samples - sum(line.wave for line in lines.values())
        hum = tuple(order * asked.hum for order in lines)
    if asked.spikes:
        samples, places = without_spikes(samples)
    return samples, places, hum


def _require_separable(hum: float, rate: float, length: float) -> None:
    if not is_separable(2 * np.pi * hum / rate, length):
        raise ValueError(
            f"In {length / rate:.3g} s at {rate:g} samples a second, hum of {hum:g} Hz looks like a slow drift, so "
            "it cannot be told from the signal. Check the rate, or leave out hum."
        )
