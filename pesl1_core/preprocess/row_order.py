"""Positions that are less reliable than the order of the rows.

Rows with the same position are usually repeats of one measurement, and rows out of order are usually meant to be
sorted. But a logger may stamp its rows with the minute only, and its clock may be set back. Merging or sorting such
rows destroys the signal. So the samples are asked, and where they plainly follow the order of the rows, the positions
are changed to agree with it.
"""

import numpy as np
from scipy import ndimage, special

from ..numerics.scaling import normalise_one
from ..validation import Array, Flags, Integers

FALSE_ALARM_RATE = 1e-4
"""The probability with which each test finds an order among true repeats in independent Gaussian noise."""
MIN_SORTING_PENALTY = 2.0
"""Rows stay unsorted only if sorting would multiply the mean square step between neighbours by this much."""
MIN_EVENT_VARIANCE = 16.0
"""Rows with one stamp hold an event if they vary smoothly, with this many times the usual variance of such rows."""
MAX_REVERSAL_SHARE = 0.1
"""Positions that turn round at more than this share of their steps say nothing about the time between rows."""
ROW_ORDER_KEPT = (
    "Some positions repeat or go back, but the samples follow the order of their rows, so that order was kept. "
    "If those rows are repeats of one measurement, average them first."
)


def in_row_order(samples: Array, positions: Array) -> Array | None:
    """Positions under which the samples keep the order of their rows, or None if the given ones will do.

    NaN marks a missing sample or position.
    """
    placed = np.flatnonzero(np.isfinite(positions))
    own, values = positions[placed], samples[placed]
    steps, real = np.diff(own), ~np.isnan(values)
    if (steps > 0).all() or (steps < 0).all() or not steps.any():
        return None
    values[real] = normalise_one(values[real])[0]
    changed = _with_ties_spread(values, own)
    if _sorting_makes_rough(values[real], changed[real]):
        changed = _always_rising(changed)
    if changed is own:
        return None
    whole = positions.copy()
    whole[placed] = changed
    return whole


def _with_ties_spread(values: Array, positions: Array) -> Array:
    """The positions with each run of equal ones spread over its step, as far as the values ask for that."""
    steps = np.diff(positions)
    run = np.r_[0, np.cumsum(steps != 0)]
    counts, moves, real = np.bincount(run), steps[steps != 0], ~np.isnan(values)
    if counts.max() == 1:
        return positions
    resolution = float(np.quantile(np.abs(moves), 0.5, method="lower")) * (1 if np.median(moves) >= 0 else -1)
    everywhere, events = _order_within_runs(values[real], run[real], counts.size)
    if everywhere:
        return _spread_evenly(counts, moves, resolution)
    if not events.any():
        return positions
    share = (np.arange(run.size) - (counts.cumsum() - counts)[run]) / counts[run]
    room = np.minimum(np.abs(np.append(moves, resolution)), abs(resolution)) * np.sign(resolution)
    return positions + share * (room * events)[run]


def _order_within_runs(values: Array, run: Integers, count: int) -> tuple[bool, Flags]:
    """Whether the order of the rows matters within the runs as a whole, and which single runs hold an event.

    True repeats could stand in any order, which gives two tests. Their neighbours are no more alike than any other
    two of them (von Neumann's ratio), and they do not lean towards the runs before and after.
    """

    def by_run(each: Array) -> Array:
        return np.bincount(run, each, count).astype(np.float64)

    sizes = np.bincount(run, minlength=count)
    means = by_run(values) / np.maximum(sizes, 1)
    deviations = values - means[run]
    energy = by_run(deviations**2)
    varies = energy > 1e-24
    if not varies.any():
        return False, varies
    variances = energy / np.maximum(sizes - 1, 1)

    # The ratio has a mean of 2 and a variance of 4(m − 2)/(m² − 1) for m repeats. It is near 0 for a smooth curve.
    ratios = by_run(np.r_[0, np.diff(values) ** 2 * (np.diff(run) == 0)]) / np.where(varies, energy, 1)
    tested = varies & (sizes > 2)
    information = (sizes[tested] ** 2 - 1) / (4 * (sizes[tested] - 2))
    smoothness = (2 - ratios[tested]) @ information / np.sqrt(information.sum() or 1)

    offsets = (
        np.arange(values.size)
        - (by_run(np.arange(values.size, dtype=np.float64)) / np.maximum(sizes, 1))[run]
    )
    slopes = np.gradient(np.interp(np.arange(count), np.flatnonzero(sizes), means[sizes > 0]))
    lean = slopes @ by_run(offsets * deviations) / np.sqrt(slopes**2 @ (by_run(offsets**2) * variances) or 1)

    several = variances[sizes > 1]  # the noise may grow along the signal, so the nearby runs count too
    usual = np.zeros(count)
    usual[sizes > 1] = np.maximum(np.median(several), ndimage.median_filter(several, 15, mode="nearest"))
    is_large = variances > MIN_EVENT_VARIANCE * usual
    events = varies & is_large & (sizes > 3) & (ratios < 1.2)  # a jump before the last row gives just over 1
    return bool(max(smoothness, lean) > -special.ndtri(FALSE_ALARM_RATE)), events


def _spread_evenly(counts: Integers, moves: Array, resolution: float) -> Array:
    """Positions for runs of `counts` rows whose stamps are `moves` apart, and usually `resolution`."""
    is_break = np.abs(moves / resolution - 1) > 0.5
    is_whole = ~(np.r_[True, is_break] | np.r_[is_break, True])  # a run beside a break may be cut short
    whole = counts[is_whole] if is_whole.any() else counts
    spacing = resolution / np.where(is_whole, counts, np.maximum(counts, whole.mean()))
    if np.ptp(whole) <= 1:  # a steady pace that need not be a whole number of rows a stamp
        spacing = np.full(counts.size, resolution / whole.mean())
    steps = spacing.repeat(counts)
    steps[counts.cumsum()[:-1] - 1] += np.where(is_break, moves - resolution, 0)
    return np.r_[0, steps[:-1].cumsum()]


def _sorting_makes_rough(values: Array, positions: Array) -> bool:
    """Whether the neighbours that sorting would bring together differ plainly more than those that it would part."""
    order = np.argsort(positions, kind="stable")
    rank = np.argsort(order)
    joined = np.diff(values[order])[np.abs(np.diff(order)) > 1] ** 2
    parted = np.diff(values)[np.abs(np.diff(rank)) > 1] ** 2
    if not joined.size or not parted.size:
        return False
    # An F-test. Neighbouring differences share a sample, so each is worth two thirds of a degree of freedom.
    by_chance = special.fdtri(joined.size / 1.5, parted.size / 1.5, 1 - FALSE_ALARM_RATE)
    return bool(joined.mean() > max(MIN_SORTING_PENALTY, by_chance) * parted.mean())


def _always_rising(positions: Array) -> Array:
    """The distance travelled from row to row. A single step back is a clock that was set, and counts as a usual one."""
    steps = np.diff(positions)
    moving = np.flatnonzero(steps)
    turns = np.diff(np.sign(steps[moving])) != 0
    if turns.sum() > max(MAX_REVERSAL_SHARE * moving.size, 2):
        return np.arange(positions.size, dtype=np.float64)
    steps = np.abs(steps)
    steps[moving[1:-1][turns[:-1] & turns[1:]]] = np.median(steps[moving])
    return np.r_[0, steps.cumsum()]
