"""Cut text into a grid of cells at a known separator.

CSV libraries want rows of one width, and one kind of quote that always closes. Instrument files keep to
neither, so the cuts are found here, with array operations on the bytes.
"""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ..array_types import Flags, Integers
from ..tables.grid import Grid

Bytes = NDArray[np.uint8]
NEWLINE, SPACE, TAB, QUOTE = b'\n \t"'
# A name or a note in quotes may span this many lines. Two quotes that are further apart are no pair.
MAX_LINES_IN_A_CELL = 20


def split(text: bytes, separator: str) -> Grid:
    """Split UTF-8 text that ends in a line feed. A space as separator stands for any run of blanks."""
    if separator == " " and b"***" in text:  # Fortran fills a field with asterisks, right up to its neighbour
        text = re.sub(rb"(?<=\d)\*(?=\*\*)|(?<=\*\*)\*(?=-?\.?\d)", b" ", text)
    data = np.frombuffer(text, np.uint8).copy()
    joined = _join_broken_cells(text, data) if QUOTE in text else np.empty(0, np.intp)
    cuts = np.flatnonzero(_cut_marks(data, separator))
    for quote in b"\"'":
        if quote in text:
            cuts = cuts[~_inside_quotes(data, cuts, quote, separator)]
    ends_line = data[cuts] == NEWLINE
    if separator == " ":
        needed = _drop_indents(data, cuts, ends_line)
        cuts, ends_line = cuts[needed], ends_line[needed]
    data[cuts] = SPACE
    offsets = np.concatenate([[0], cuts + 1]).astype(np.int32)
    cells = pa.StringArray.from_buffers(len(cuts), pa.py_buffer(offsets), pa.py_buffer(data))
    ends = np.flatnonzero(ends_line) + 1
    starts = np.concatenate([[0], ends[:-1]])
    grid = Grid(cells, starts, ends - starts, np.arange(1, len(ends) + 1), separator)
    return replace(grid, lines=grid.lines + np.searchsorted(joined, offsets[starts])) if len(joined) else grid


def _cut_marks(data: Bytes, separator: str) -> Flags:
    """Mark the last byte of each cell: a separator, a line feed, or the blank just before a word."""
    marks = data == NEWLINE
    if separator != " ":
        return marks | (data == ord(separator))
    blank = (data == SPACE) | (data == TAB)
    marks[:-1] |= blank[:-1] & ~blank[1:] & ~marks[1:]
    return marks


def _drop_indents(data: Bytes, cuts: Integers, ends_line: Flags) -> Flags:
    """Tell which cuts to keep: the blanks that indent a line make no cell."""
    first_of_line = np.concatenate([[True], ends_line[:-1]])
    opening = data[np.concatenate([[0], cuts[:-1] + 1])]
    return ends_line | ~(first_of_line & ((opening == SPACE) | (opening == TAB)))


def _inside_quotes(data: Bytes, cuts: Integers, quote: int, separator: str) -> Flags:
    """Tell which cuts lie between a pair of quotes. An apostrophe or an inch sign opens no pair."""
    places = np.flatnonzero(data == quote)
    line = np.searchsorted(cuts[data[cuts] == NEWLINE], places)
    borders = np.zeros(256, bool)
    borders[[NEWLINE, SPACE, TAB, quote, ord(separator)]] = True
    can_open, can_close = borders[data[places - 1]], borders[data[places + 1]]
    count = np.bincount(line)
    rank = np.arange(len(places)) - (np.cumsum(count) - count)[line]
    pairs = np.flatnonzero((rank % 2 == 0)[:-1] & (line[:-1] == line[1:]) & can_open[:-1] & can_close[1:])
    edges = np.column_stack([places[pairs], places[pairs + 1]]).ravel()
    return np.searchsorted(edges, cuts) % 2 == 1


def _join_broken_cells(text: bytes, data: Bytes) -> Integers:
    """Blank out the line breaks inside quoted cells, and return where they were."""
    ends = np.flatnonzero(data == NEWLINE)
    unbalanced = np.flatnonzero(np.bincount(np.searchsorted(ends, np.flatnonzero(data == QUOTE))) % 2)
    joined: list[int] = []
    closed = -1
    for first, last in zip(unbalanced[:-1].tolist(), unbalanced[1:].tolist(), strict=True):
        if first > closed and last - first <= MAX_LINES_IN_A_CELL:
            opening, closing = text.rfind(b'"', 0, ends[first]), text.find(b'"', ends[last - 1])
            if _is_one_cell(text, opening, closing):
                joined.extend(ends[first:last].tolist())
                closed = last
    data[joined] = SPACE
    return np.array(joined, np.intp)


def _is_one_cell(text: bytes, opening: int, closing: int) -> bool:
    """Tell a cell of several lines from two unpaired quotes with rows of samples between them."""
    borders = b',;|\t\n "'
    swallows_samples = re.search(rb"\n *[-+.]?\d[-+\d.:/eET ]*[,;|\t ] *[-+.]?\d", text[opening:closing])
    return text[opening - 1] in borders and text[closing + 1] in borders and not swallows_samples
