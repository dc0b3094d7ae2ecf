"""From a grid of cells, out of text or a worksheet, to tables of named fields, noting each line left out."""

import re
from functools import partial
from itertools import compress

import numpy as np
import pyarrow.compute as pc

from ..array_types import Flags, Integers
from ..model import MIN_SAMPLES, Field, Found, Layout, ReadError, Table
from ..phrases import counted, quoted, ranges, spans_of
from ..request import Limits, Overrides
from . import header as headers
from .alignment import align
from .blocks import gaps_between, other_tables, runs_of
from .cells import Cells
from .decimals import settle_decimals
from .grid import PADDING, STARTS_NUMERIC, Grid, matches
from .header_numbers import header_number_rows
from .non_data_rows import data_anchors
from .numerals import PLAIN_NUMBER, parse_numbers
from .preamble import preamble_of, title_of
from .rows import RowScan, data_rows

# A grid is transposed unasked only if it has fewer lines than this: a few long rows, and their settings.
MAX_LINES_TO_TRANSPOSE = 160


def read_grid(original: Grid, overrides: Overrides, limits: Limits) -> list[Found]:
    """Find the tables in a grid."""
    notices: list[str] = []
    whole = original.select(original.lines > overrides.skip) if overrides.skip else original
    if not len(whole):
        raise ReadError(f"Nothing is left of the file after skipping {counted(overrides.skip or 0, 'line')}.")
    oriented = _oriented(whole, False if overrides.wrapped else overrides.transpose, limits, notices)
    grid = oriented.select(oriented.lines > overrides.header) if overrides.header else oriented
    if not len(grid):
        raise ReadError(f"The file has no data below line {overrides.header}, which was given as the header.")
    finder = _TableFinder(original if oriented is whole else oriented, grid, overrides, limits)
    return [each.noting(*notices) for each in finder.tables()]


class _TableFinder:
    """`grid` holds the lines that may be data, and `original` also those that the caller passed over."""

    def __init__(self, original: Grid, grid: Grid, overrides: Overrides, limits: Limits) -> None:
        self.original, self.grid, self.overrides, self.limits = original, grid, overrides, limits

    def tables(self) -> list[Found]:
        scan, unsure_line, numbers = self._scan(self.grid)
        runs = [data_anchors(scan)] if self.overrides.table == 0 else runs_of(scan)
        others = [] if self.overrides.table == 0 else other_tables(scan, runs, self.limits)
        if len(runs) + len(others) == 1:
            return [Found.of(self._table(scan, runs[0], unsure_line, numbers))]
        self.grid = self.grid.select(~np.isin(self.grid.lines, numbers))  # as the scan has it
        runs = sorted(runs + others, key=lambda run: run[0])
        gaps = gaps_between(runs, len(self.grid))
        enough = min(MIN_SAMPLES, max(map(len, runs)))
        is_offered = [len(run) >= enough for run in runs]
        is_offered[0] |= bool(self.overrides.skip or self.overrides.header)  # the caller pointed at it
        notices = _apart_notices([self.grid.lines[run] for run in compress(runs, np.logical_not(is_offered))])
        notices += _header_number_notices(numbers)
        return [
            Found(title_of(self.grid, start, run[0]), len(run), partial(self._block, start, stop, notices))
            for run, (start, _), (_, stop) in compress(zip(runs, gaps, gaps[1:], strict=False), is_offered)
        ]

    def _scan(self, grid: Grid) -> tuple[RowScan, int | None, Integers]:
        """Scan a grid without the lines of whole numbers in its header.

        Also returns the first line whose cells `align` could not place, and the lines that were left out.
        """
        scan, unsure_line = self._aligned_scan(grid)
        rows = header_number_rows(scan) if self.overrides.skip is None else np.empty(0, np.int64)
        if len(rows):
            scan, unsure_line = self._aligned_scan(grid.select(np.delete(np.arange(len(grid)), rows)))
        return scan, unsure_line, grid.lines[rows]

    def _aligned_scan(self, grid: Grid) -> tuple[RowScan, int | None]:
        grid, unsure_line = align(grid) if grid.separator == " " else (grid, None)
        return RowScan(grid, self.limits), unsure_line

    def _block(self, start: int, stop: int, notices: list[str]) -> Table:
        """Read one of several tables by itself, so that the others' shapes do not count."""
        scan, unsure_line, numbers = self._scan(self.grid.select(np.arange(start, stop)))
        return self._table(scan, data_anchors(scan), unsure_line, numbers).noting(*notices)

    def _table(self, scan: RowScan, anchors: Integers, unsure_line: int | None, numbers: Integers) -> Table:
        grid, given = scan.grid, self.overrides.header
        if given and numbers.min(initial=grid.lines[0]) > self.grid.lines[0]:
            given = None  # the caller's header names only the first table
        notices = _header_number_notices(numbers)
        header, rows = _header(scan, data_rows(scan, anchors), self.original, given, notices)
        self.limits.check_shape(len(rows), 1)
        columns = [column.select(rows) for column in scan.columns]
        columns, decimal, guesses = settle_decimals(columns, self.overrides.decimal, grid.separator)
        columns, core = [column.without_remarks() for column in columns], set(scan.core)
        fields = [_field(index, column, header, index in core) for index, column in enumerate(columns)]
        skipped = ~scan.is_blank
        skipped[rows] = skipped[list(header.rows)] = False
        notices += guesses + _skip_notices(scan, skipped, rows, header)
        notices += _cell_notices(grid, rows, columns, fields)
        if unsure_line in grid.lines[rows]:
            notices.append(
                f"Some rows, the first on line {unsure_line}, have too few cells, and spaces do not show which "
                "are missing. The last ones were taken to be."
            )
        header_line = given or (int(grid.lines[header.rows[0]]) if header.rows else 0)
        above, below = np.arange(1, given or grid.lines[0]), self.grid.lines[self.grid.lines > grid.lines[-1]]
        spans = spans_of(np.union1d(numbers, np.concatenate([above, grid.lines[skipped], below])))
        layout = Layout("text", decimal=decimal, header=header_line, skipped=spans)
        preamble = preamble_of(self.original, grid.lines[rows[0]], columns_beside=scan.core[0])
        return Table(fields, layout, notices, grid.lines[rows], preamble=preamble)


def _oriented(grid: Grid, transpose: bool | None, limits: Limits, notices: list[str]) -> Grid:
    """Transpose a grid if the caller says so, or if only its rows are long enough to be signals."""
    wide = grid.widths > grid.widths.max() / 2
    is_short = (grid.widths > 1).sum() < MAX_LINES_TO_TRANSPOSE
    if transpose is None and is_short and grid.widths.max() >= MIN_SAMPLES:
        cells = pc.ascii_trim(grid.cells, PADDING)
        numbers, others = (grid.count(matches(cells, form)) for form in (PLAIN_NUMBER, r"[^-+.\d].*"))
        wide = numbers >= MIN_SAMPLES
        narrow = (grid.widths < MIN_SAMPLES) & (numbers > 0) & (others == 0)
        if transpose := bool(0 < wide.sum() < MIN_SAMPLES and narrow.sum() < MIN_SAMPLES):
            notices.append(
                "The table is much wider than long, so each row was read as a column. If the rows are one "
                "series, set wrapped; if the columns are the signals, set transpose to no."
            )
    if not transpose:
        return grid
    limits.check_shape(int(grid.widths.max()) - 1, int(wide.sum()))
    return grid.select(wide).transposed()


def _header(
    scan: RowScan, rows: Integers, whole: Grid, line: int | None, notices: list[str]
) -> tuple[headers.Header, Integers]:
    """Return the header, and the data rows without it."""
    if line == 0:
        return headers.Header(), rows
    if line:
        row = max(0, int(np.searchsorted(whole.lines, line, side="right")) - 1)
        return headers.given_header(scan, headers.split_names(scan, whole.raw_row(row)), rows[0]), rows
    header = headers.find_header(scan, rows[0])
    if not header.rows and headers.is_numeric_header(scan, rows):
        notices.append(
            f"Line {scan.grid.lines[rows[0]]} is unlike the numbers below it and was read as the column "
            "names. If it is data, set the header to 0."
        )
        return headers.Header(scan.grid.row(rows[0]), [], (rows[0],)), rows[1:]
    return header, rows


def _field(index: int, column: Cells, header: headers.Header, is_core: bool) -> Field:
    name, unit = (labels[index] if index < len(labels) else "" for labels in (header.names, header.units))
    is_setting = unit and re.fullmatch(PLAIN_NUMBER, unit) and column.is_blank.all()  # "Start" over its value
    return column.as_field(index + 1, "" if is_setting else name, unit, is_core)


def _header_number_notices(lines: Integers) -> list[str]:
    if not len(lines):
        return []
    return [
        f"The whole numbers on {ranges(spans_of(lines))} were taken for a part of the header. If they are "
        "samples, set skip to 0."
    ]


def _apart_notices(lines: list[Integers]) -> list[str]:
    if not sum(map(len, lines)):
        return []
    return [
        f"Numbers on {ranges(spans_of(np.concatenate(lines)))} stand apart from the table and were skipped. "
        "To read another table, set the header to its line of names."
    ]


def _skip_notices(scan: RowScan, skipped: Flags, rows: Integers, header: headers.Header) -> list[str]:
    """Point out the skipped lines that could be mistaken for samples."""
    grid = scan.grid
    numeric = np.flatnonzero(skipped & (scan.hits > 0) & (scan.clashes == 0) & ~scan.has_margin_text)
    notices = _apart_notices([grid.lines[numeric]])
    # Outside the data, a line counts if it has values, and is below the names or looks like the next row.
    suspect = np.zeros(len(grid), bool)
    suspect[[max(rows[0] - 1, 0), min(rows[-1] + 1, len(grid) - 1)]] = True
    suspect = matches(scan.lead.text, STARTS_NUMERIC, suspect & (scan.hits >= len(scan.core) - 1))
    suspect[max(header.rows, default=rows[0]) : rows[0]] = True
    suspect &= scan.hits > 0
    suspect[rows[0] : rows[-1]] = True
    if len(among := np.setdiff1d(np.flatnonzero(skipped & suspect), numeric)):
        lines = ranges(spans_of(grid.lines[among]))
        notices.append(f"Skipped as text among the data: {lines} ({quoted(grid.text(among[0]))}).")
    return notices


def _cell_notices(grid: Grid, rows: Integers, columns: list[Cells], fields: list[Field]) -> list[str]:
    """Point out the cells of data rows that gave no value."""
    notices = []
    for column, field in zip(columns, fields, strict=True):
        for cells, noun, outcome in (
            (column.is_text & ~column.is_value, "unreadable cell", ", taken as missing"),
            (column.is_text & column.is_value, "value", " whose remark was left out"),
        ):
            if field.kind != "text" and cells.any():
                first = int(np.argmax(cells))
                notices.append(
                    f"Column {field.number} has {counted(int(cells.sum()), noun)}{outcome}; "
                    f"the first is {quoted(column.text[first].as_py())} on line {grid.lines[rows[first]]}."
                )
    long = rows[grid.widths[rows] > len(columns)]
    beyond = grid.select(long).columns(np.array([len(columns)]))
    extra = np.isfinite(parse_numbers(beyond))
    if extra.any():
        lines = ranges(spans_of(grid.lines[long[extra]]))
        notices.append(f"Numbers beyond column {len(columns)} were left out: {lines}. Check those rows.")
    return notices
