"""Whether a run of values moves like an axis."""

import numpy as np

from ..array_types import Array, Flags, Integers

STRETCHES, STRETCH = 16, 4000  # a long column is judged by this many steps, which takes a millisecond
# The share of moves that may go backwards: misprints; the restarts of runs of ten rows; any axis with a name.
MISPRINTS, RESTARTING, LOOSE = 0.02, 0.1, 0.2
SELDOM = 0.05  # of the steps: a coarse reading may move this rarely, and a sweep turn this often
ONE_SLIP = 15  # noise makes this many moves with at most one backwards once in a thousand columns
FAR = 10  # usual steps: more than noise or a few dropped rows explain
ALIKE, MOST = 0.02, 0.9  # a sweep's steps differ by rounding alone, but for its turns and a few dropped rows


def steps_of(values: Array) -> Array:
    """Return the differences between successive known values: of a long run, those of some stretches."""
    if len(values) <= STRETCHES * STRETCH:
        return np.diff(values[np.isfinite(values)])
    pieces = [piece[:STRETCH] for piece in np.array_split(values, STRETCHES)]
    return np.concatenate([np.diff(piece[np.isfinite(piece)]) for piece in pieces])


def share(flags: Flags) -> float:
    """Return the share of flags that are set; 0 if there are none."""
    return np.count_nonzero(flags) / max(1, len(flags))


def direction(steps: Array, tolerance: float = MISPRINTS) -> int:
    """Return 1 if the values rise, -1 if they fall, and 0 if they wander or hardly move.

    Repeats are allowed, and so are steps backwards up to a share `tolerance` of all moves.
    """
    up, down = int((steps > 0).sum()), int((steps < 0).sum())
    moves = up + down
    if moves < max(1, min(3, len(steps)), SELDOM * len(steps)):  # two moves agree by chance half the time
        return 0
    if min(up, down) > tolerance * moves + (moves >= ONE_SLIP):
        return 0
    return 1 if up > down else -1


def typical_step(steps: Array) -> float:
    """Return the median size of the steps that move; 0 if none does."""
    moving = np.abs(steps[steps != 0])
    return float(np.median(moving)) if len(moving) else 0.0


def restarts(values: Array, steps: Array) -> Integers:
    """Return the rows at which values that mostly run one way have jumped far back. `steps` may be a sample."""
    way = direction(steps, tolerance=RESTARTING)
    if not way:
        return np.empty(0, np.intp)
    rows = np.flatnonzero(values[1:] < values[:-1] if way > 0 else values[1:] > values[:-1]) + 1
    return rows[np.abs(values[rows] - values[rows - 1]) > FAR * typical_step(steps)] if len(rows) else rows


def is_sweep(steps: Array) -> bool:
    """Tell whether the values move in equal steps and seldom turn, as a clock or a voltage sweep does."""
    step = typical_step(steps)
    if not step or len(steps) < 3:
        return False
    turns = np.count_nonzero(np.diff(np.sign(steps)))
    return bool(share(np.abs(np.abs(steps) - step) <= ALIKE * step) > MOST and turns <= SELDOM * len(steps))


def is_outside(values: Array | float, others: Array, ranges: float = 1) -> bool:
    """Tell whether some values all lie to one side of others, by more than so many times the others' range."""
    low, high = np.fmin.reduce(others), np.fmax.reduce(others)
    margin = ranges * (high - low)
    return bool(np.min(values) > high + margin or np.max(values) < low - margin)


def roughness(values: Array, order: int = 1, axis: int = 0) -> float:
    """Return the mean size of the known differences of some order; NaN if there are none."""
    changes = np.abs(np.diff(values, order, axis))
    return float(np.divide(np.nansum(changes), np.isfinite(changes).sum()))
