"""Find the tables that stand one above another in a grid.

An *anchor* is a row with a value in each of the table's usual columns (see `rows.py`), and a *break* is a blank
line or a line of text. The anchors are cut into *runs* wherever a break opens a new table. A table of another
shape has no anchors, so the lines that are left over get a scan of their own.
"""

import re
from contextlib import suppress

import numpy as np

from ..array_types import Flags, Integers
from ..model import MAX_EXAMINED_TABLES, MIN_SAMPLES, ReadError
from ..request import Limits
from . import trend, vocabulary
from .grid import INSPECTED_COLUMNS, STARTS_NUMERIC, matches
from .non_data_rows import data_anchors
from .rows import RowScan, data_rows

# The lines that are left over are searched this many times for tables of yet another shape.
MAX_SEARCH_DEPTH = 3


def runs_of(scan: RowScan) -> list[Integers]:
    """Return the anchors of each table that has the scan's core columns."""
    anchors = data_anchors(scan)
    openings = np.flatnonzero(np.diff(np.cumsum(scan.is_break)[anchors])) + 1
    is_double_spaced = len(openings) == len(anchors) - 1 and not scan.clashes[anchors[0] : anchors[-1]].any()
    if not len(openings) or is_double_spaced:
        return [anchors]
    breaks = _Breaks(scan, anchors, openings)
    opens = breaks.axis_starts_anew() if scan.direction else breaks.samples_start_anew()
    return np.split(anchors, openings[opens])


def other_tables(scan: RowScan, runs: list[Integers], limits: Limits, depth: int = 1) -> list[Integers]:
    """Return the anchors of the tables that stand before, between and after `runs`."""
    if depth > MAX_SEARCH_DEPTH or len(runs) > MAX_EXAMINED_TABLES:
        return []
    found: list[Integers] = []
    for start, stop in _leftovers(scan, runs):
        with suppress(ReadError):  # lines that start with digits may still hold no numbers
            rest = RowScan(scan.grid.select(np.arange(start, stop)), limits)
            inner = runs_of(rest)
            found += [start + run for run in inner + other_tables(rest, inner, limits, depth + 1)]
    return found


def _leftovers(scan: RowScan, runs: list[Integers]) -> list[tuple[int, int]]:
    """Return the stretches outside the runs' tables in which many lines start with a number or a date."""
    if not any(_has_samples(scan, *span) for span in gaps_between(runs, len(scan.grid))):
        return []  # which saves finding each table's rows
    tables = [data_rows(scan, run) for run in runs]
    return [span for span in gaps_between(tables, len(scan.grid)) if _has_samples(scan, *span)]


def gaps_between(tables: list[Integers], end: int) -> list[tuple[int, int]]:
    """Return the stretches of rows before, between and after some tables."""
    starts, stops = [0, *(rows[-1] + 1 for rows in tables)], [*(rows[0] for rows in tables), end]
    return list(zip(starts, stops, strict=True))


def _has_samples(scan: RowScan, start: int, stop: int) -> bool:
    if stop - start < MIN_SAMPLES:
        return False
    first, second = scan.columns[0], scan.columns[:2][-1]
    opens = [matches(column.text[start:stop], STARTS_NUMERIC) for column in (first, second)]
    return bool((opens[0] | (opens[1] & first.is_blank[start:stop])).sum() >= MIN_SAMPLES)


class _Breaks:
    """What speaks for a new table at each break. `openings` are the places among the anchors that follow one."""

    def __init__(self, scan: RowScan, anchors: Integers, openings: Integers) -> None:
        self.scan = scan
        # The rows of the two anchors before each break, and of the two after it.
        self.around = anchors[np.clip(openings + np.arange(-2, 2)[:, None], 0, len(anchors) - 1)]
        lengths = np.diff(openings, prepend=0, append=len(anchors))
        self.beside_a_table = np.maximum(lengths[:-1], lengths[1:]) >= MIN_SAMPLES
        self.equal_lengths = lengths[:-1] == lengths[1:]
        # A heading is a row with text over most core columns. Each piece between breaks has the last one above it.
        core = len(scan.core)
        labels = np.flatnonzero((scan.clashes > scan.hits) & (scan.clashes >= min(core, max(2, core / 2))))
        last = np.searchsorted(labels, anchors[np.append(0, openings)]) - 1
        self.has_heading = np.diff(last) > 0
        rows = np.append(labels, -1)[last]
        texts = {row: self._text(row) for row in np.unique(rows).tolist()}
        self.headings = np.array([texts[row] for row in rows.tolist()], object)

    def _text(self, row: int) -> str:
        return "\t".join(filter(None, self.scan.grid.row(row, most=INSPECTED_COLUMNS))) if row >= 0 else ""

    def axis_starts_anew(self) -> Flags:
        """Mark the breaks that open a new table, in a grid with an axis.

        There the axis goes far back, or the signals get other names, or the axis fails to carry on under a new
        heading.
        """
        before, jump, after = np.diff(self.scan.lead.values[self.around], axis=0) * self.scan.direction
        same_pace = (after <= 2 * before) & (before <= 2 * after)  # or one row was dropped
        carries_on = (jump >= 0) & ((jump <= trend.JUMP_STEPS * self.scan.step) | same_pace)
        goes_back = (jump < -trend.JUMP_STEPS * self.scan.step) & self.beside_a_table
        return goes_back | self._other_signals() | (~carries_on & (self._new_heading() | self._new_width()))

    def samples_start_anew(self) -> Flags:
        """Mark the breaks that open a new table, in a grid without an axis.

        A line of text may be a mere remark among the samples, so it needs a second piece of evidence.
        """
        heading = self._new_heading() & (self.equal_lengths | self._heading_like_the_first())
        leap = self._leap() & (self.has_heading | self.equal_lengths)
        return self._new_width() | (self.beside_a_table & (heading | leap))

    def _new_heading(self) -> Flags:
        return self.headings[1:] != self.headings[:-1]

    def _other_signals(self) -> Flags:
        """Mark the breaks where the axis's name comes again, with other names beside it."""
        axis = self.headings[0].partition("\t")[0]
        is_names = np.array([bool(axis) and text.partition("\t")[0] == axis for text in self.headings])
        return is_names[1:] & is_names[:-1] & self._new_heading() & vocabulary.is_axis_name(axis)

    def _heading_like_the_first(self) -> Flags:
        """Mark the headings that differ from the first only in a number or a letter, as "Trace B" does."""
        stems = {text: re.sub(r"\d+|\b[A-Z]\b", "", text) for text in set(self.headings)}
        return np.array([stems[text] == stems[self.headings[0]] for text in self.headings[1:]])

    def _new_width(self) -> Flags:
        """Mark the breaks with a heading under which the rows have another number of cells."""
        first, second, third, fourth = self.scan.grid.widths[self.around]
        return self.has_heading & (first == second) & (second != third) & (third == fourth)

    def _leap(self) -> Flags:
        """Mark the breaks across which some column moves much further than it does between rows."""
        leaps = np.zeros(len(self.has_heading), bool)
        for index in self.scan.core[:INSPECTED_COLUMNS]:
            values = self.scan.columns[index].values
            before, across, after = np.abs(np.diff(values[self.around], axis=0))
            usual = trend.typical_step(trend.steps_of(values[self.scan.anchors]))
            leaps |= across > trend.JUMP_STEPS * np.maximum(usual, np.minimum(before, after))
        return leaps
