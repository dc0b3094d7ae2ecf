"""Cutting a signal into overlapping blocks, and joining the results without seams."""

from collections.abc import Iterable

import numpy as np

from ..validation import Floats


def block_starts(n: int, width: int, overlap: int) -> np.ndarray:
    """Evenly spaced starts of the fewest blocks that cover `n` samples and share `overlap` or more."""
    count = -(-(n - overlap) // (width - overlap))
    return np.linspace(0, n - width, count).round().astype(int)


def windows(values: np.ndarray, width: int) -> np.ndarray:
    """A read-only view [..., start, place] of every run of `width` values along the last axis.

    It is NumPy's `sliding_window_view` without the checks, which on a short signal take longer than the arithmetic.
    """
    values = np.ascontiguousarray(values)
    shape = (*values.shape[:-1], values.shape[-1] - width + 1, width)
    view = np.ndarray(shape, values.dtype, values, strides=(*values.strides, values.itemsize))
    view.flags.writeable = False
    return view


def taper(width: int, overlap: int) -> Floats:
    """A positive weight for each sample of a block, which rises over `overlap` samples from each end."""
    distance = np.minimum(np.arange(width), np.arange(width)[::-1]) + 1
    return np.minimum(distance / (overlap + 1), 1) ** 3


def crossfade(blocks: Iterable[Floats], starts: np.ndarray, n: int, overlap: int) -> Floats:
    """Join blocks along their last axis, trusting each least near its ends."""
    width = n - starts[-1]
    weight, coverage, total = taper(width, overlap), np.zeros(n), np.zeros(0)
    for start, block in zip(starts, blocks, strict=True):
        if not total.size:
            total = np.zeros((*block.shape[:-1], n), block.dtype)
        total[..., start : start + width] += block * weight.astype(block.dtype)
        coverage[start : start + width] += weight
    total /= coverage.astype(total.dtype)
    return total
