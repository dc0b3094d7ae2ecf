"""In a table lined up with spaces, put the cells of short rows under the right columns."""

from dataclasses import replace

import numpy as np
import pyarrow as pa

from .grid import Grid, matches, spread

Span = tuple[int, int]
MAX_PLACED_ROWS = 200_000  # short rows are placed one by one, and this many take seconds
ROWS_SAMPLED = 200  # plenty to find where a column usually starts and stops
# A column is lined up if this share of its cells start, or stop, at one place. A few long numbers may overflow.
MIN_ALIGNED_SHARE = 0.8


def align(grid: Grid) -> tuple[Grid, int | None]:
    """Return the grid, and the first line whose cells could not be placed with certainty."""
    is_data = matches(grid.columns(np.array([0])), r"\[?[-+.]?\d.*")
    if not is_data.any():
        return grid, None
    counts = np.bincount(grid.widths[is_data])
    width = int(np.flatnonzero(counts >= counts.max() / 3)[-1])  # short rows may be the commonest
    full = np.flatnonzero(is_data & (grid.widths == width))
    short = np.flatnonzero(is_data & (grid.widths < width) & (grid.widths > 1))
    short = short[short > full[0]]
    if not len(short):
        return grid, None
    columns = _column_spans([cell_spans(grid.raw_row(row)) for row in full[spread(len(full), ROWS_SAMPLED)]])
    rows, cells, unsure = [], [], []
    for row in short[:MAX_PLACED_ROWS].tolist():
        raw = grid.raw_row(row)
        spans = cell_spans(raw)
        if columns:  # one run of asterisks may stand for several missing cells
            spans = [span for span, cell in zip(spans, raw, strict=True) if cell.strip(" *")]
            raw = [cell for cell in raw if cell.strip(" *")]
        places = _places(spans, columns) if columns else _by_empty_cells(raw, width)
        if places is None:
            unsure.append(int(grid.lines[row]))
            continue
        by_place = dict(zip(places, raw, strict=True))
        rows.append(row)
        cells += [by_place.get(place, "") for place in range(width)]
    starts, widths = grid.starts.copy(), grid.widths.copy()
    starts[rows], widths[rows] = len(grid.cells) + width * np.arange(len(rows)), width
    all_cells = pa.concat_arrays([grid.cells, pa.array(cells, pa.string())])
    unsure += grid.lines[short[MAX_PLACED_ROWS:][:1]].tolist()
    return replace(grid, cells=all_cells, starts=starts, widths=widths), min(unsure, default=None)


def cell_spans(cells: list[str]) -> list[Span]:
    """Return where in its line each of a row's raw cells starts and stops."""
    spans, offset = [], 0
    for cell in cells:
        spans.append((offset + len(cell) - len(cell.lstrip()), offset + len(cell.rstrip())))
        offset += len(cell)
    return spans


def _column_spans(rows: list[list[Span]]) -> list[Span]:
    """Return the characters that each column covers; nothing if the columns are not lined up."""
    spans = np.array(rows)
    usual = np.median(spans, axis=0).astype(int)
    lined_up = ((spans == usual).mean(axis=0) > MIN_ALIGNED_SHARE).any(axis=1).all()
    return [(start, stop) for start, stop in usual.tolist()] if lined_up else []


def _places(cells: list[Span], columns: list[Span]) -> list[int] | None:
    places = []
    for start, stop in cells:
        under = [index for index, (left, right) in enumerate(columns) if start < right and left < stop]
        if len(under) != 1 or under[0] in places:
            return None
        places += under
    return places


def _by_empty_cells(cells: list[str], width: int) -> list[int] | None:
    """Where one space parts the cells, each further space stands for an empty cell."""
    parts = "".join(cells)[:-1].split(" ")
    places = [place for place, part in enumerate(parts) if part]
    return places if len(parts) == width and len(places) == len(cells) else None
