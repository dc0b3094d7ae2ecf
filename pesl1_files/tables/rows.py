"""Tell the data rows of a grid from its preamble, remarks and footer.

The commonest pattern of values gives the table's *core* columns, and rows that fill them all are *anchors*.
Anchors that belong to another table are set aside. The rows among and next to the remaining anchors are then
kept or skipped on the evidence of their cells and, where the first core column is an axis, of their place.
"""

import re

import numpy as np

from ..array_types import Flags, Integers
from ..model import MIN_SAMPLES, ReadError
from ..phrases import quoted
from ..request import Limits
from . import trend
from .cells import Cells, classify_columns
from .grid import INSPECTED_COLUMNS, STARTS_NUMERIC, Grid, matches, spread

COMMENT = r"(?:#|%|//|!|;).*"
GARBLED_NUMBER = r"[-+.]?\d\S*"  # a cell that starts like a number, such as "12.3x4"
# Up to this many lines of numbers beside a table may be strays, such as a count of points.
MAX_STRAY_LINES = 3
# A row carries an axis on if it is at most this many usual steps away, which allows for two dropped rows.
MAX_AXIS_GAP_STEPS = 3
# A value is foreign to a column if it lies outside the column's range by this many times that range.
FOREIGN_RANGES = 3
# The range of fewer samples than this says little about where the next one may lie.
MIN_SAMPLES_FOR_A_RANGE = 8
# A column holds fractions if less than this share of its cells are written as whole numbers. With two decimals
# and no trailing zeros, one cell in a hundred is whole by chance.
MAX_WHOLE_SHARE_OF_FRACTIONS = 0.01
# A table is double-spaced if more than this share of its lines are blank. Half would be, but for remarks.
MIN_BLANK_SHARE_IF_DOUBLE_SPACED = 0.4
# Lines above a table are tested one by one, which is slow, so only this many are.
MAX_LOOK_BACK_LINES = 100


class RowScan:
    """What each row of a grid holds in the table's core columns.

    Attributes
    ----------
    hits, clashes : ndarray
        For each row, how many of those cells hold a value, and how many hold text.
    lead : Cells
        The first core column.
    direction, step
        1 or −1 if that column rises or falls like an axis, and else 0; and its usual step.
    is_narrow, has_margin_text : ndarray
        The rows that end before the last core column, and those with unusual text left of the first.
    """

    def __init__(self, grid: Grid, limits: Limits) -> None:
        columns = _columns(grid, limits)
        self.grid, self.columns = grid, columns
        self.is_comment = _comments(columns)
        self.core, self.label_columns = _core_columns(columns, ~self.is_comment)
        core = [columns[index] for index in self.core]
        self.lead = core[0]
        self.hits = np.sum([column.is_value for column in core], axis=0) * ~self.is_comment
        self.clashes = np.sum([column.is_text for column in core], axis=0)
        self.is_blank = np.logical_and.reduce([column.is_blank for column in columns])
        self.is_narrow = grid.widths <= self.core[-1]
        self.has_margin_text = np.zeros(len(grid), bool)
        for index in set(range(self.core[0])) - set(self.label_columns):
            self.has_margin_text |= columns[index].is_text
        self.is_remark = self.is_comment | ((self.hits == 0) & ((self.clashes > 0) | self.has_margin_text))
        self.anchors = np.flatnonzero((self.hits == len(core)) & ~self.has_margin_text)
        self.is_break = self.is_remark | self.is_blank | (self.clashes > 0)
        steps = trend.steps_of(self.lead.values[self.anchors])
        if len(core) > 1 and not trend.direction(steps):  # another table's rows may hide an axis
            steps = trend.steps_of(self.lead.values[self._main_run()])
        self.direction = trend.direction(steps) if len(core) > 1 else 0
        if self.lead.kind != "number" and not self.direction:
            self.direction = 1 if (steps > 0).sum() >= (steps < 0).sum() else -1
        self.step = trend.typical_step(steps)

    def _main_run(self) -> Integers:
        """Return the anchors between two lines of text that make up half of all, or else all."""
        run = np.cumsum(self.is_remark | self.lead.is_text)[self.anchors]
        main = self.anchors[run == np.argmax(np.bincount(run, minlength=1))]
        return main if len(main) >= max(MIN_SAMPLES, len(run) / 2) else self.anchors

    def is_foreign(self, rows: Integers, others: Integers) -> bool:
        """Tell whether a few rows are unlike the others: whole numbers among fractions, or far outside."""
        others = others[spread(len(others))]
        for column in (self.columns[index] for index in self.core[:INSPECTED_COLUMNS]):
            ours = column.values[rows]
            if column.kind != "number" or not np.isfinite(ours).all():
                continue
            if (
                ours.any()
                and column.are_whole(rows).all()
                and column.are_whole(others).mean() < MAX_WHOLE_SHARE_OF_FRACTIONS
            ):
                return True
            if len(others) >= MIN_SAMPLES_FOR_A_RANGE and trend.is_outside(
                ours, column.values[others], FOREIGN_RANGES
            ):
                return True
        return False


def data_rows(scan: RowScan, anchors: Integers) -> Integers:
    """Return the rows of the table that has these anchors."""
    before = scan.anchors[scan.anchors < anchors[0]].max(initial=-1)
    after = scan.anchors[scan.anchors > anchors[-1]].min(initial=len(scan.grid))
    others = np.setdiff1d(np.arange(before + 1, after), scan.anchors, assume_unique=True)
    keep = np.zeros(len(scan.grid), bool)
    keep[anchors] = True
    belong = _belong_on_an_axis if scan.direction else _belong_without_an_axis
    keep[others] = belong(scan, _Undecided(scan, others, anchors), anchors)
    return np.flatnonzero(keep)


def _columns(grid: Grid, limits: Limits) -> list[Cells]:
    """Classify the columns that more than a few rows reach.

    "A few" is 16 rows, or one in a thousand if that is more. In a short table it is a quarter of the rows,
    unless the table is a lone column with remarks.
    """
    widths = grid.widths[grid.widths > 1]
    few = min(MIN_SAMPLES, len(widths) // 4) if len(widths) > len(grid) // 10 else MIN_SAMPLES
    few = max(few, len(widths) // 1000)
    width = int(np.partition(widths, -few - 1)[-few - 1]) if len(widths) > few else 1
    limits.check_shape(0, width)
    limits.check_cells(len(grid) * width)
    columns = classify_columns(grid, width)
    if not any(column.kind == "number" and column.is_value.any() for column in columns):
        start = quoted(next(filter(None, map(grid.text, range(min(len(grid), MAX_LOOK_BACK_LINES)))), ""))
        raise ReadError(f"The file holds no column of numbers. It begins {start}.")
    return columns


def _comments(columns: list[Cells]) -> Flags:
    """Mark the lines that start with a comment sign, unless every line of values does."""
    is_comment = matches(columns[0].text, COMMENT, among=columns[0].is_text)
    has_value = np.logical_or.reduce([column.is_value for column in columns])
    others = (has_value & ~is_comment).sum()
    return is_comment & (0 < others >= min(MIN_SAMPLES, has_value.sum() / 2))


def _core_columns(columns: list[Cells], usable: Flags) -> tuple[list[int], list[int]]:
    """Return the columns that a typical data row fills with values, and those that it fills with text."""
    rows = np.flatnonzero(np.logical_or.reduce([column.is_value for column in columns]) & usable)
    rows = rows[spread(len(rows))]
    values = np.column_stack([column.is_value[rows] for column in columns])
    texts = np.column_stack([column.is_text[rows] for column in columns])
    _, first, pattern = np.unique(np.packbits(values, axis=1), axis=0, return_index=True, return_inverse=True)
    # A preamble's "key, value" lines may outnumber a short table's rows, so they count a tenth.
    # Rows with more values count for more, up to four, which already outweigh any list of settings.
    weight = np.minimum(values.sum(axis=1), 4) ** 2 * np.where(texts[:, 0], 0.1, 1)
    best = int(np.argmax(np.bincount(pattern.ravel(), weight)))
    texts = texts[pattern.ravel() == best]
    usual_text = texts.any(axis=0) if texts.any(axis=1).all() else 2 * texts.sum(axis=0) > len(texts)
    return np.flatnonzero(values[first[best]]).tolist(), np.flatnonzero(usual_text).tolist()


class _Undecided:
    """Rows that are not anchors, and where each lies among the anchors. Every attribute has an entry for each row."""

    def __init__(self, scan: RowScan, rows: Integers, anchors: Integers) -> None:
        after = np.searchsorted(anchors, rows)
        self.rows = rows
        self.previous = anchors[np.maximum(after - 1, 0)]
        self.following = anchors[np.minimum(after, len(anchors) - 1)]
        self.inside = (rows > anchors[0]) & (rows < anchors[-1])
        # A row adjoins an anchor if no remark lies between them.
        run = np.cumsum(scan.is_remark)
        joins_previous, joins_following = run[rows] == run[self.previous], run[rows] == run[self.following]
        self.adjoins = joins_previous | joins_following
        # Text to the left of the values is a marker amid samples, but a setting's name next to other remarks.
        amid = joins_following & np.where(self.inside, joins_previous, rows < anchors[0])
        is_placed = np.where(scan.has_margin_text[rows], amid, self.adjoins | self.inside)
        self.clean = is_placed & (scan.clashes[rows] == 0)


def _belong_on_an_axis(scan: RowScan, others: _Undecided, anchors: Integers) -> Flags:
    """Mark the undecided rows that hold samples, in a table with an axis.

    Such a row has its axis value in the right place, or has nothing wrong but that value, or has no text in any
    core column.
    """
    rows, inside, adjoins = others.rows, others.inside, others.adjoins
    hits, wide = scan.hits[rows], ~scan.is_narrow[rows]
    near = np.minimum(np.abs(rows - others.previous), np.abs(rows - others.following)) <= MIN_SAMPLES
    in_place = _in_place(scan, rows, others.previous, others.following) & (inside | adjoins | (near & wide))
    odd_time = inside | (adjoins & wide & (scan.lead.kind == "timestamp"))
    odd_time &= (hits == len(scan.core) - 1) & matches(scan.lead.text.take(rows), STARTS_NUMERIC)
    odd_time |= (rows == anchors[0] - 1) & _has_a_word_in_its_time(scan, anchors[0] - 1)
    may_lack_time = inside | _carries_on(scan, rows, others.clean, anchors)
    clean = others.clean & np.where(scan.lead.is_value[rows], wide, may_lack_time)
    return (hits > 0) & (in_place | odd_time | clean)


def _belong_without_an_axis(scan: RowScan, others: _Undecided, anchors: Integers) -> Flags:
    """Mark the undecided rows that hold samples, in a table without an axis.

    Such a row has no text in the core columns, or is only partly garbled. A row without any value may hold the
    place of a missing sample.
    """
    rows, inside, adjoins = others.rows, others.inside, others.adjoins
    hits, clashes, narrow = scan.hits[rows], scan.clashes[rows], scan.is_narrow[rows]
    clean = others.clean & (~scan.has_margin_text[rows] | (rows > _last_setting(scan, rows, anchors)))
    # Spaces cannot show an empty cell, so there a row with one was short before it was lined up.
    has_gap = np.logical_or.reduce([scan.columns[index].is_blank[rows] for index in scan.core])
    short = (hits > 0) & (narrow | (has_gap & (scan.grid.separator == " ")))
    # A few short rows on top are settings, unless the table has others like them.
    leading = rows[(rows < anchors[0]) & short & adjoins & clean]
    if 0 < len(leading) <= MAX_STRAY_LINES and (
        not (short & inside).any() or scan.is_foreign(leading, anchors)
    ):
        clean &= ~np.isin(rows, leading)
    garbled = adjoins & ~narrow & (clashes > 0) & (hits >= clashes) & (inside | scan.lead.is_value[rows])
    return np.where(hits > 0, clean | garbled, _all_missing(scan, rows, inside, adjoins))


def _has_a_word_in_its_time(scan: RowScan, row: int) -> bool:
    """Tell whether the row above the first anchor is a sample whose axis cell is like "about 0.0"."""
    if row < 0 or not scan.lead.is_text[row] or scan.hits[row] != len(scan.core) - 1:
        return False
    number = re.search(r"(?<!\w)[-+]?\d+(?:[.,]\d+)?", scan.lead.text[row].as_py())
    gap = scan.lead.values[row + 1] - float(number[0].replace(",", ".")) if number else np.nan
    return bool(0 < gap * scan.direction <= MAX_AXIS_GAP_STEPS * scan.step)


def _last_setting(scan: RowScan, rows: Integers, anchors: Integers) -> int:
    """Find the last row above the anchors that is blank or unlike them. Labelled rows up to it are settings."""
    for row in rows[rows < anchors[0]][::-1][:MAX_LOOK_BACK_LINES]:
        if scan.is_blank[row] or (scan.hits[row] and scan.is_foreign(np.array([row]), anchors)):
            return int(row)
    return -1


def _carries_on(scan: RowScan, rows: Integers, clean: Flags, anchors: Integers) -> Flags:
    """Mark the clean rows that carry the table on at either end with no break, and are like its rows."""
    breaks = rows[~clean | scan.is_blank[rows]]
    above = (rows < anchors[0]) & (rows > breaks[breaks < anchors[0]].max(initial=-1))
    below = (rows > anchors[-1]) & (rows < breaks[breaks > anchors[-1]].min(initial=len(scan.grid)))
    for end in (above, below):
        if 0 < end.sum() <= MAX_STRAY_LINES and scan.is_foreign(rows[end], anchors):
            end[:] = False
    return above | below


def _in_place(scan: RowScan, rows: Integers, previous: Integers, following: Integers) -> Flags:
    """Tell whether each row's axis value lies between its neighbours', or just beyond the table's end."""
    here, low, high = (scan.lead.values[some] * scan.direction for some in (rows, previous, following))
    step = MAX_AXIS_GAP_STEPS * scan.step
    low = np.where(rows < previous, high - step * (following - rows), low)
    high = np.where(rows > following, high + step * (rows - previous), high)
    # Above the table, a value beside text is more likely a date of export than a sample.
    heading = (rows < previous) & (scan.clashes[rows] >= scan.hits[rows]) & (here == high)
    return (low <= here) & (here <= high) & ~heading


def _all_missing(scan: RowScan, rows: Integers, inside: Flags, adjoins: Flags) -> Flags:
    """Mark the rows without a value that hold the place of a missing sample, in a table without an axis."""
    garbled = inside & (scan.grid.widths[rows] == 1) & matches(scan.lead.text.take(rows), GARBLED_NUMBER)
    candidate = (garbled | ~scan.is_remark[rows]) & ~scan.is_narrow[rows]
    blank = scan.is_blank[rows]
    double_spaced = (blank & inside & candidate).sum() > MIN_BLANK_SHARE_IF_DOUBLE_SPACED * (
        np.ptp(scan.anchors) + 1
    )
    spelled_out = matches(scan.lead.text.take(rows), r".*[a-z].*")
    if scan.label_columns:
        return candidate & ~blank & (inside | (adjoins & (rows > scan.anchors[0])))
    return candidate & np.where(blank, inside & ~double_spaced, inside | (adjoins & spelled_out))
