"""Gaps among readings that are each written several times (sample-and-hold)."""

import numpy as np

from ..noise.quantisation import find_hold_lengths
from ..noise.stft import run_lengths
from ..validation import Array, Integers


def with_holds_completed(samples: Array, nodes: Integers) -> tuple[Array, Integers] | None:
    """A row in which each held reading has all its samples again, and the places of `samples` in that row.

    `nodes` are their places on an even grid. A missing sample repeats a reading that is known, so it need not be
    estimated. Readings that are wholly missing are left out. None if the samples are not held.
    """
    runs = run_lengths(samples)
    if runs.size > 0.8 * samples.size:
        return None
    ends = runs.cumsum()
    first, last = nodes[ends - runs], nodes[ends - 1]
    # A gap between two readings is shared out so that their lengths become as equal as they can.
    spans, gaps = last - first + 1, first[1:] - last[:-1] - 1
    to_the_earlier = ((gaps + spans[1:] - spans[:-1]) // 2).clip(0, gaps)
    edges = np.r_[0, last[:-1] + 1 + to_the_earlier, nodes[-1] + 1]
    whole = samples[ends - 1].repeat(np.diff(edges))
    if (lengths := find_hold_lengths(whole)) is None:
        return None
    reading = np.arange(lengths.size).repeat(lengths)
    kept = np.isin(reading, reading[nodes])
    return whole[kept], kept.cumsum()[nodes] - 1
