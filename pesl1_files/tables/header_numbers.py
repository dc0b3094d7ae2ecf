"""Lines of whole numbers in a file's header, such as counts and flags, which have the shape of samples."""

import numpy as np

from ..array_types import Integers
from ..model import MIN_SAMPLES
from . import trend
from .grid import INSPECTED_COLUMNS, spread
from .rows import MAX_LOOK_BACK_LINES, MAX_WHOLE_SHARE_OF_FRACTIONS, RowScan

# A row carries the axis on if its step to the next row is within this share of the usual step. That allows for
# rounding and jitter, and not for a dropped row.
STEP_TOLERANCE = 0.4


def header_number_rows(scan: RowScan) -> Integers:
    """Return the rows of whole numbers that stand above a table of fractions and are no samples of it.

    A program may write its first samples as "0 0", so being whole is not enough. The rows must also have
    another number of cells than the table's, or be parted from it by text, or break the order of its axis.
    """
    nothing = np.empty(0, np.int64)
    core = [scan.columns[index] for index in scan.core[:INSPECTED_COLUMNS]]
    if len(core) < 2 or any(column.kind != "number" for column in core):
        return nothing
    is_whole = np.logical_and.reduce([column.are_whole(scan.anchors[:MIN_SAMPLES]) for column in core])
    count = int(np.argmin(is_whole))
    body = scan.anchors[count:]
    if not count or len(body) < MIN_SAMPLES:
        return nothing
    sample = body[spread(len(body))]
    if min(column.are_whole(sample).mean() for column in core) > MAX_WHOLE_SHARE_OF_FRACTIONS + 1 / len(
        sample
    ):
        return nothing

    steps = trend.steps_of(scan.lead.values[body])
    direction = trend.direction(steps)
    # For each whole row: how far the axis moves on to the next anchor, and whether it is as wide as the table.
    onward = np.diff(scan.lead.values[scan.anchors[: count + 1]]) * direction
    is_in_order = (onward > 0) | ((onward == 0) & (not direction or not steps.all()))
    fits = np.isin(scan.grid.widths[scan.anchors[:count]], scan.grid.widths[sample])
    carries_on = (
        fits
        & is_in_order
        & ((onward == 0) | np.isclose(onward, trend.typical_step(steps), STEP_TOLERANCE, 0))
    )
    while direction and count and carries_on[count - 1]:
        count -= 1
    if not count:
        return nothing

    rows, first_sample = scan.anchors[:count], scan.anchors[count]
    may_be_names = count == 1 and fits[0] and len({column.values[rows[0]] for column in core}) == len(core)
    is_parted = (scan.is_remark | (scan.clashes > 0))[rows[-1] : first_sample].any()
    if may_be_names or (fits[:count].all() and is_in_order[:count].all() and not is_parted):
        return nothing
    above = range(max(0, first_sample - MAX_LOOK_BACK_LINES), first_sample)
    return np.array([row for row in above if _holds_only_whole_numbers(scan, row)], np.int64)


def _holds_only_whole_numbers(scan: RowScan, row: int) -> bool:
    cells = [cell.lstrip("+-") for cell in scan.grid.row(row, INSPECTED_COLUMNS) if cell]
    return bool(cells) and all(map(str.isdecimal, cells))
