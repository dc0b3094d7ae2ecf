"""Whether a run of values moves like an axis.

A *step* is the difference between one value and the next, and a *move* is a step that is not zero. The *usual
step* is the median size of the moves.
"""

import numpy as np

from ..array_types import Array, Flags, Integers

# A long column is judged by this many stretches of this many rows, which takes a millisecond.
SAMPLED_STRETCHES, STRETCH_ROWS = 16, 4000
# A column still runs one way if up to this share of its moves go backwards, as misprinted values make them.
MAX_BACKWARD_SHARE = 0.02
# The same for an axis that starts again for each run, where a run may have as few as ten rows.
MAX_BACKWARD_SHARE_WITH_RESTARTS = 0.1
# The same for a column whose name already says that it is an axis.
MAX_BACKWARD_SHARE_IF_NAMED = 0.2
# What happens in less than this share of the steps is rare: a move of a coarse reading, or a turn of a sweep.
RARE_STEP_SHARE = 0.05
# From this many moves on, one more may go backwards. Noise passes that test once in a thousand columns.
MIN_MOVES_TO_ALLOW_A_SLIP = 15
# A move of more than this many usual steps is a jump: neither noise nor a few dropped rows explain it.
JUMP_STEPS = 10
# The steps of a sweep are equal within this share of their size, which allows for rounding.
SWEEP_STEP_TOLERANCE = 0.02
# A rule that holds for this share of the rows holds for the column. The rest may be turns or dropped rows.
LARGE_MAJORITY = 0.9


def steps_of(values: Array) -> Array:
    """Return the differences between successive known values: of a long run, those of some stretches."""
    if len(values) <= SAMPLED_STRETCHES * STRETCH_ROWS:
        return np.diff(values[np.isfinite(values)])
    pieces = [piece[:STRETCH_ROWS] for piece in np.array_split(values, SAMPLED_STRETCHES)]
    return np.concatenate([np.diff(piece[np.isfinite(piece)]) for piece in pieces])


def share(flags: Flags) -> float:
    """Return the share of flags that are set; 0 if there are none."""
    return np.count_nonzero(flags) / max(1, len(flags))


def direction(steps: Array, tolerance: float = MAX_BACKWARD_SHARE) -> int:
    """Return 1 if the values rise, -1 if they fall, and 0 if they wander or hardly move.

    Repeats are allowed, and so are steps backwards up to a share `tolerance` of all moves.
    """
    up, down = int((steps > 0).sum()), int((steps < 0).sum())
    moves = up + down
    if moves < max(
        1, min(3, len(steps)), RARE_STEP_SHARE * len(steps)
    ):  # two moves agree by chance half the time
        return 0
    if min(up, down) > tolerance * moves + (moves >= MIN_MOVES_TO_ALLOW_A_SLIP):
        return 0
    return 1 if up > down else -1


def typical_step(steps: Array) -> float:
    """Return the median size of the steps that move; 0 if none does."""
    moving = np.abs(steps[steps != 0])
    return float(np.median(moving)) if len(moving) else 0.0


def restarts(values: Array, steps: Array) -> Integers:
    """Return the rows at which values that mostly run one way have jumped far back. `steps` may be a sample."""
    way = direction(steps, tolerance=MAX_BACKWARD_SHARE_WITH_RESTARTS)
    if not way:
        return np.empty(0, np.intp)
    rows = np.flatnonzero(values[1:] < values[:-1] if way > 0 else values[1:] > values[:-1]) + 1
    return (
        rows[np.abs(values[rows] - values[rows - 1]) > JUMP_STEPS * typical_step(steps)]
        if len(rows)
        else rows
    )


def is_sweep(steps: Array) -> bool:
    """Tell whether the values move in equal steps and seldom turn, as a clock or a voltage sweep does."""
    step = typical_step(steps)
    if not step or len(steps) < 3:
        return False
    turns = np.count_nonzero(np.diff(np.sign(steps)))
    return bool(
        share(np.abs(np.abs(steps) - step) <= SWEEP_STEP_TOLERANCE * step) > LARGE_MAJORITY
        and turns <= RARE_STEP_SHARE * len(steps)
    )


def is_outside(values: Array | float, others: Array, ranges: float = 1) -> bool:
    """Tell whether some values all lie to one side of others, by more than so many times the others' range."""
    low, high = np.fmin.reduce(others), np.fmax.reduce(others)
    margin = ranges * (high - low)
    return bool(np.min(values) > high + margin or np.max(values) < low - margin)


def roughness(values: Array, order: int = 1, axis: int = 0) -> float:
    """Return the mean size of the known differences of some order; NaN if there are none."""
    changes = np.abs(np.diff(values, order, axis))
    return float(np.divide(np.nansum(changes), np.isfinite(changes).sum()))
