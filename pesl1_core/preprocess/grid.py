"""Which of a signal's samples are real, in which order they lie, and how far apart."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..validation import Array, Integers
from .row_order import in_row_order

_GRID_TOLERANCE = 0.1
"""A position within this share of a step of its place on an even grid counts as on it."""
MAX_GAP_NODES = 64
"""On the even grid, a longer gap is shortened to this many steps."""
MAX_NODES_A_SAMPLE = 8
"""A grid may have this many nodes for each real sample."""


def _usual(steps: Array) -> float:
    """The mean of the steps near the median, which is exact even where the positions are rounded."""
    median = np.quantile(steps, 0.5, method="lower")
    return float(steps[np.abs(steps - median) <= 0.5 * median].mean())


@dataclass(frozen=True, eq=False)
class SampleGrid:
    """`rows` are the real samples among the caller's `length`, in the order of their rising `positions`."""

    length: int
    rows: Integers
    positions: Array
    step: float
    """The usual distance between the caller's samples, gaps included."""
    gaps: Integers
    """The missing samples that have a position."""
    gap_positions: Array
    keeps_row_order: bool = False
    """Whether the caller's positions were changed, since the samples plainly follow the order of their rows."""

    @classmethod
    def of(cls, samples: np.ndarray, positions: Array | None) -> "SampleGrid":
        rows, step = np.flatnonzero(~np.isnan(samples)), 1.0
        reordered = None if positions is None else in_row_order(samples.real, positions)
        positions = positions if reordered is None else reordered
        if positions is None:
            positions = np.arange(samples.size, dtype=np.float64)
        else:
            rows = rows[np.argsort(positions[rows], kind="stable")]
            steps = np.diff(np.unique(positions[np.isfinite(positions)]))
            step = _usual(steps) if steps.size else 1.0
        gaps = np.flatnonzero(np.isnan(samples) & np.isfinite(positions))
        return cls(samples.size, rows, positions[rows], step, gaps, positions[gaps], reordered is not None)

    @cached_property
    def _steps(self) -> Integers | None:
        """Each step as a whole number of the shortest, if the positions lie on an even grid."""
        steps = np.diff(self.positions)
        if steps.min() <= 0:
            return None
        multiples = steps / np.median(steps[steps < 1.5 * steps.min()])
        on_grid = np.abs(multiples - multiples.round()).max() <= _GRID_TOLERANCE
        return np.minimum(multiples.round(), 2**40).astype(np.int64) if on_grid else None

    @property
    def is_even(self) -> bool:
        return self._steps is not None and self._steps.max() == 1

    @cached_property
    def nodes(self) -> Integers | None:
        """Each sample's node on an even grid that shortens long gaps; None unless they lie on such a grid."""
        if self._steps is None:
            return None
        nodes = np.r_[0, np.minimum(self._steps, MAX_GAP_NODES).cumsum()]
        return nodes if nodes[-1] < MAX_NODES_A_SAMPLE * nodes.size else None

    @cached_property
    def times(self) -> Array:
        """The positions from 0, in usual steps. A break longer than the whole signal is shortened."""
        return np.r_[0, np.minimum(np.diff(self.positions) / self.step, self.length).cumsum()]

    def merge_ties(self, estimate: Array) -> Array:
        """Samples at one position share one estimate."""
        group = np.r_[0, np.cumsum(np.diff(self.positions) > 0)]
        return (np.bincount(group, estimate) / np.bincount(group))[group]

    def spread(self, values: Array) -> Array:
        """Put values of the real samples back in the caller's order, with NaN in the gaps."""
        whole = np.full(self.length, np.nan)
        whole[self.rows] = values
        return whole

    def spread_into_gaps(self, values: Array) -> Array:
        """`spread`, with the gaps interpolated linearly."""
        whole = self.spread(values)
        whole[self.gaps] = np.interp(self.gap_positions, self.positions, values)
        return whole
