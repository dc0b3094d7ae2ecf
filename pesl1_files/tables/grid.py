"""A ragged grid of text cells, held in one Arrow array so that a million rows stay quick."""

from __future__ import annotations

import unicodedata
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..array_types import Flags, Integers

PADDING = " \t\n\"'"
STARTS_NUMERIC = r"[-+.]?\d.*"
# Only the first columns of a wide table are inspected to tell what a row is.
INSPECTED_COLUMNS = 24
SAMPLE_SIZE = 2000  # this many cells or rows give any share to within about 2 %


@dataclass(frozen=True, eq=False)
class Grid:
    """Row r is `cells[starts[r] : starts[r] + widths[r]]`, and began on line `lines[r]` of the file."""

    cells: pa.Array
    starts: Integers
    widths: Integers
    lines: Integers
    separator: str | None = None

    def __len__(self) -> int:
        return len(self.starts)

    def columns(self, indices: Integers) -> pa.Array:
        """Return the cells of some columns, one after another, without padding; empty where a row is short."""
        places = (self.starts + indices[:, None]).ravel()
        absent = (self.widths <= indices[:, None]).ravel()
        cells = self.cells.take(pa.array(places, mask=absent if absent.any() else None))
        return pc.ascii_trim(cells.fill_null(""), PADDING)

    def raw_row(self, index: int, most: int | None = None) -> list[str]:
        """Return the first cells of a row with their padding."""
        width = self.widths[index] if most is None else min(self.widths[index], most)
        return self.cells.slice(self.starts[index], width).to_pylist()

    def row(self, index: int, most: int | None = None) -> list[str]:
        """Return the first cells of a row as a person would read them."""
        return [unquote(cell) for cell in self.raw_row(index, most)]

    def text(self, index: int) -> str:
        """Return the start of a row as one line."""
        return " ".join(self.row(index, INSPECTED_COLUMNS)).strip()

    def count(self, marked: Flags | Integers) -> Integers:
        """Count the marked cells of each row, or add up a number for each cell."""
        totals = np.append(0, np.cumsum(marked))
        return totals[self.starts + self.widths] - totals[self.starts]

    def select(self, rows: Integers | Flags) -> Grid:
        """Return some of the rows."""
        return replace(self, starts=self.starts[rows], widths=self.widths[rows], lines=self.lines[rows])

    def transposed(self) -> Grid:
        """Swap rows and columns."""
        place = np.arange(self.widths.max())[:, None]
        order = pa.array((self.starts + place).ravel(), mask=(place >= self.widths).ravel())
        return from_cells(self.cells.take(order).fill_null(""), np.full(len(place), len(self)))


def from_cells(cells: pa.Array, widths: Integers) -> Grid:
    """Build a grid from all its cells in reading order."""
    return Grid(cells, np.cumsum(widths) - widths, widths, np.arange(1, len(widths) + 1))


def unquote(cell: str) -> str:
    """Remove a cell's quotes, of either kind, and its spare blanks."""
    cell = cell.strip()
    if len(cell) > 1 and cell[0] == cell[-1] and cell[0] in "\"'":
        cell = cell[1:-1].replace(cell[0] * 2, cell[0])
    return unicodedata.normalize("NFC", " ".join(cell.split()))


def matches(cells: pa.Array, pattern: str, among: Flags | None = None) -> Flags:
    """Tell which cells match a regular expression as a whole, in either letter case; only those `among` can."""
    if among is not None:
        found = among.copy()
        found[among] = matches(cells.filter(among), pattern)
        return found
    if not len(cells):
        return np.zeros(0, bool)
    return pc.match_substring_regex(cells, f"^(?i:{pattern})$").to_numpy(zero_copy_only=False)


def matches_each(arrays: list[pa.Array], pattern: str) -> list[Flags]:
    """Apply `matches` to many arrays at the cost of compiling the pattern once."""
    if not arrays:
        return []
    found = matches(pa.concat_arrays(arrays), pattern)
    return [found[start:stop] for start, stop in pairwise(accumulate(map(len, arrays), initial=0))]


def holds(cells: pa.Array, sign: bytes) -> bool:
    """Tell quickly whether any cell has a sign in it."""
    _, offsets, data = cells.buffers()
    first, last = np.frombuffer(offsets, np.int32)[[cells.offset, cells.offset + len(cells)]]
    return last > first and sign in data[first:last].to_pybytes()


def sample_of(cells: pa.Array, most: int = SAMPLE_SIZE) -> pa.Array:
    """Return up to `most` cells from all over a column."""
    return cells if len(cells) <= most else cells.take(spread(len(cells), most))


def spread(count: int, most: int = SAMPLE_SIZE) -> Integers:
    """Pick up to `most` of `count` places, all over the range and in step with no period of the file."""
    if count <= most:
        return np.arange(count)
    golden = (5**0.5 - 1) / 2
    return np.unique((np.arange(most) * golden % 1 * count).astype(np.intp))
