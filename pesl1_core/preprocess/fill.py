"""Carry an estimate across its gaps, and say how far off that may be.

A gap is bridged by a straight line, bent by the curvature that both its sides show. How much of the bend to
trust is found by cross-validation: stretches of the same length are hidden in the estimate and bridged alike. So a
smooth signal gets the whole bend and a rough one the line. Past the ends, the last value is held.
"""

from typing import NamedTuple

import numpy as np

from ..numerics.scaling import normalise_one, root_mean_square
from ..validation import Array, Integers

_HIDDEN_STRETCHES = 512  # this many are bridged on trial for each length of gap
_SLOPE_SHARE = 0.25  # the slopes beside a gap are taken over this share of its length


class Bridge(NamedTuple):
    """At places in gaps: the line, the bend, and the rise across the gap that the outer slopes do not explain."""

    line: Array
    bend: Array
    jump: Array


def _bridge(positions: Array, values: Array, before: Integers, after: Integers, places: Array) -> Bridge:
    """Bridge from sample `before` to sample `after`, with Newton's divided differences."""
    t1, t2, last = positions[before], positions[after], positions.size - 1
    first = (np.searchsorted(positions, t1 - _SLOPE_SHARE * (t2 - t1), "right") - 1).clip(0)
    final = np.searchsorted(positions, t2 + _SLOPE_SHARE * (t2 - t1)).clip(max=last)
    t0, t3, slope = positions[first], positions[final], (values[after] - values[before]) / (t2 - t1)
    # The slopes beside the gap. Where too few samples lie there, the gap's own slope stands in.
    least = _SLOPE_SHARE / 2 * (t2 - t1)
    left = np.divide(values[before] - values[first], t1 - t0, out=slope.copy(), where=t1 - t0 > least)
    right = np.divide(values[final] - values[after], t3 - t2, out=slope.copy(), where=t3 - t2 > least)
    early, late = (slope - left) / (t2 - t0), (right - slope) / (t3 - t1)
    # The harmonic mean (van Leer's limiter) ignores a curvature that only one side shows, such as that of a step.
    curvature = np.divide(2 * early * late, early + late, out=np.zeros(places.size), where=early * late > 0)
    return Bridge(
        values[before] + slope * (places - t1),
        curvature * (places - t1) * (places - t2),
        (slope - (left + right) / 2) * (t2 - t1),
    )


def _cross_validate(positions: Array, values: Array, length: float) -> tuple[float, float]:
    """For gaps of this length: the share of the bend that predicts best, and the error that is left mid-gap."""
    middles = np.unique(np.linspace(1, positions.size - 2, _HIDDEN_STRETCHES).astype(np.int64))
    before = np.searchsorted(positions, positions[middles] - length / 2, "right") - 1
    after = np.searchsorted(positions, positions[middles] + length / 2)
    inside = (before >= 0) & (after < positions.size) & (before < after)
    middles, before, after = middles[inside], before[inside], after[inside]
    alike = positions[after] - positions[before] < 3 * length
    if np.count_nonzero(alike) < 8:  # no stretch of the estimate is as long, or as densely sampled
        return 0.0, np.sqrt(2) * values.std() if length > np.median(np.diff(positions)) else 0.0
    line, bend, _ = _bridge(positions, values, before[alike], after[alike], positions[middles[alike]])
    missed = values[middles[alike]] - line
    trust = float(np.clip(missed @ bend / (bend @ bend or 1), 0, 1))
    return trust, root_mean_square(missed - trust * bend)


def _root_variogram(positions: Array, values: Array, distances: Array) -> Array:
    """How much the estimate changes over each distance, in root mean square."""
    lags = np.geomspace(np.median(np.diff(positions)), np.ptp(positions), 24)
    starts = [
        positions[positions <= positions[-1] - lag][:: positions.size // _HIDDEN_STRETCHES + 1]
        for lag in lags[:-1]
    ]
    changes = [
        root_mean_square(np.interp(start + lag, positions, values) - np.interp(start, positions, values))
        for start, lag in zip(starts, lags[:-1], strict=True)
        if start.size
    ]
    return np.interp(distances, [0, *lags[: len(changes)]], np.maximum.accumulate([0, *changes]))


def fill_gaps(positions: Array, estimate: Array, places: Array) -> tuple[Array, Array]:
    """The estimate at `places`, and the standard error that bridging adds. It stays within the estimate's range."""
    positions, distinct = np.unique(positions, return_index=True)
    places, positions = ((each - positions[0]) / np.ptp(positions) for each in (places, positions))
    values, centre, scale = normalise_one(estimate[distinct])
    filled, errors = np.interp(places, positions, values), np.zeros(places.size)

    outside = np.maximum(-places, places - 1)
    if (outside > 0).any():
        errors[outside > 0] = _root_variogram(positions, values, outside[outside > 0])

    inner = np.flatnonzero(outside < 0)
    after = np.searchsorted(positions, places[inner])
    line, bend, jump = _bridge(positions, values, after - 1, after, places[inner])
    lengths = positions[after] - positions[after - 1]
    share = (positions[after] - places[inner]) / lengths
    depth, half_octaves = 4 * share * (1 - share), np.round(2 * np.log2(lengths))
    for half_octave in np.unique(half_octaves):
        own = half_octaves == half_octave
        trust, missed = _cross_validate(positions, values, 0.999 * lengths[own].max())
        filled[inner[own]] = line[own] + trust * bend[own]
        errors[inner[own]] = np.sqrt(depth[own] * (missed**2 + jump[own] ** 2 / 4))
    filled = (filled * scale + centre).clip(estimate.min(), estimate.max())
    return filled, errors * scale
