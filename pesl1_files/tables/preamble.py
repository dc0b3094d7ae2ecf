"""The text above a table's rows."""

import re
from itertools import pairwise

import numpy as np

from ..phrases import quoted
from .grid import Grid
from .numerals import PLAIN_NUMBER

# Settings are looked for in this many lines at the top of a file, and in this many just above their table.
OPENING_LINES, NEAREST_LINES = 200, 300
PAIRED_LINES = 6  # this near to the table, a line of names may stand over a line of their values
BESIDE_LINES = 30  # some oscilloscopes write their settings to the left of the first rows
MAX_CELLS, MAX_LETTERS = 200, 2000  # enough for a line of JSON that holds all the settings


def preamble_of(grid: Grid, first_line: int, columns_beside: int) -> tuple[str, ...]:
    """Return the lines that may state something about the table that starts on `first_line`.

    Tabs part the cells. Settings beside the first rows, and names above their values, make lines too.
    """
    first = int(np.searchsorted(grid.lines, first_line))
    above = sorted({*range(min(first, OPENING_LINES)), *range(max(0, first - NEAREST_LINES), first)})
    rows = [grid.row(row, MAX_CELLS) for row in above]
    for names, values in pairwise(rows[-PAIRED_LINES:]):
        if not any(map(_is_number, names)):
            rows += [[name, value] for name, value in zip(names, values, strict=False) if _is_number(value)]
    if columns_beside > 1:
        rows += [grid.row(row, columns_beside) for row in range(first, min(first + BESIDE_LINES, len(grid)))]
    glue = " " if grid.separator == " " else "\t"
    return tuple(glue.join(filter(None, row))[:MAX_LETTERS] for row in rows if any(row))


def _is_number(cell: str) -> bool:
    return bool(re.fullmatch(PLAIN_NUMBER, cell[:MAX_LETTERS]))


def title_of(grid: Grid, start: int, first_row: int) -> str:
    """Describe a table by its first line, and by the opening of the last paragraph of text from row `start`."""
    opening = ""
    for row in range(first_row - 1, max(start, first_row - NEAREST_LINES) - 1, -1):
        text = grid.text(row).strip("#%/ ")
        if opening and not text:
            break
        opening = text or opening
    place = f"from line {grid.lines[first_row]}"
    return f"{quoted(opening, most=40)} {place}" if opening else place
